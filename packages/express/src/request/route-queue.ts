import type { Miss } from 'bestmatch';
import { actionFor, searchOf, type RouteMatch } from '#core/adapter';
import type { Request } from '../framework/router-package';
import type { Endpoint, Registry } from '../routes/registry';
import { lookUp, type Lookup } from './lookup';
import { currentPath, recordOf } from './record';

/** A route to run or a near miss to raise, once the middleware up to `position` has run. */
export type Turn = { readonly position: number } & (
  | { readonly match: RouteMatch<Endpoint>; readonly miss?: undefined }
  | { readonly match?: undefined; readonly miss: Miss }
);

/** The routes of one router that fit a request, best first. */
export class RouteQueue {
  readonly lookup: Lookup;
  private readonly matchedFor: { sent: string; url: string; method: string };
  private first: Turn | undefined = undefined;
  /** They are worked out only if the best route passes. */
  private runnersUp: Iterator<RouteMatch<Endpoint>> | undefined = undefined;
  private readonly hadTurn = new Set<Endpoint>();

  constructor(
    private readonly registry: Registry,
    private readonly req: Request,
    /** As in Express, a rewrite or an error leaves out of reach what has been passed already. */
    private passed: number,
  ) {
    const { outcome } = (this.lookup = lookUp(registry, req));
    this.matchedFor = { sent: recordOf(req).sent, url: req.url, method: req.method };
    if (outcome.matched) this.first = this.turnOf(outcome);
    else if (actionFor(outcome, registry.settings) !== 'next') {
      this.first = { position: registry.lastPosition, miss: outcome };
    }
  }

  /** Whether the request still has the method and the URL that it was matched for. */
  isCurrent(): boolean {
    const { req, matchedFor } = this;
    const record = recordOf(req);
    if (req.method !== matchedFor.method) return false;
    if (req.url === matchedFor.url && record.sent === matchedFor.sent) return true;
    // A new spelling from a router of ours stands for the same URL as before.
    currentPath(req);
    return record.sent === matchedFor.sent && searchOf(req.url) === searchOf(matchedFor.url);
  }

  peek(): Turn | undefined {
    const { request, outcome } = this.lookup;
    while (!this.first && outcome.matched) {
      this.runnersUp ??= this.registry.engine.runnersUp(request, outcome).values();
      const next = this.runnersUp.next();
      if (next.done) break;
      this.first = this.turnOf(next.value);
    }
    return this.first;
  }

  shift(): void {
    if (this.first?.match) this.hadTurn.add(this.first.match.handler);
    this.first = undefined;
  }

  dropUpTo(position: number): void {
    this.passed = position;
    if (this.first && this.first.position <= position) this.first = undefined;
  }

  hasHadOrHasTurn(endpoint: Endpoint): boolean {
    return endpoint === this.first?.match?.handler || this.hadTurn.has(endpoint);
  }

  /** The methods of a `route()` chain share one endpoint, which has one turn. */
  private turnOf(match: RouteMatch<Endpoint>): Turn | undefined {
    const { layer, position } = match.handler;
    const isInReach = layer && position > this.passed && !this.hadTurn.has(match.handler);
    return isInReach ? { position, match } : undefined;
  }
}
