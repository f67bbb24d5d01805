import type { Miss } from 'bestmatch';
import { actionFor, type RouteMatch } from '#core/adapter';
import { escapesLiteral, needsOption } from '#core/stack';
import { lookUp, type Lookup } from '../request/lookup';
import type { Endpoint } from '../routes/registry';
import type { Frame } from './frame';

/** A route to run or a near miss to raise, once the middleware up to `position` has run. */
export type QueuedRoute = {
  readonly position: number;
  /** Under `presetFor`, it is a plain route, which Express fits and runs in its own order. */
  readonly isPlain: boolean;
} & (
  | { readonly match: RouteMatch<Endpoint>; readonly miss?: undefined }
  | { readonly match?: undefined; readonly miss: Miss }
);

/** The routes of one router that fit a request, best first. */
export class RouteQueue {
  readonly lookup: Lookup;
  private readonly url: string;
  private readonly method: string;
  private readonly changeCount: number;
  private first: QueuedRoute | undefined = undefined;
  /** The runners-up are worked out only if the best route passes the request on. */
  private runnersUp: Iterator<RouteMatch<Endpoint>> | undefined = undefined;
  private alreadyRun: Set<Endpoint> | undefined = undefined;
  /**
   * Routes up to this position cannot run. As in Express, a request does not go back to them after
   * a rewrite or an error.
   */
  private passed: number;

  /** `before` is the queue that this one replaces. */
  constructor(
    private readonly frame: Frame,
    before: RouteQueue | undefined,
  ) {
    const { registry, req, base } = frame;
    this.url = req.url;
    this.method = req.method;
    this.changeCount = registry.changeCount;
    const isSameRequest = before?.url === this.url && before.method === this.method;
    this.passed = isSameRequest ? before.passed : frame.position;
    if (isSameRequest) this.alreadyRun = before.alreadyRun;

    const { outcome } = (this.lookup = lookUp(registry, req, base.sent, this.url));
    if (outcome.matched) this.first = this.toQueued(outcome);
    else if (actionFor(outcome, registry.settings) !== 'next') {
      this.first = { position: registry.lastPosition, miss: outcome, isPlain: false };
    }
  }

  /** False once middleware has changed the method or the URL, or a route has been added. */
  get isCurrent(): boolean {
    const { req, registry } = this.frame;
    return (
      req.url === this.url &&
      req.method === this.method &&
      registry.changeCount === this.changeCount
    );
  }

  peek(): QueuedRoute | undefined {
    const { request, outcome } = this.lookup;
    while (!this.first && outcome.matched) {
      this.runnersUp ??= this.frame.registry.engine.runnersUp(request, outcome).values();
      const next = this.runnersUp.next();
      if (next.done) break;
      this.first = this.toQueued(next.value);
    }
    return this.first;
  }

  shift(): void {
    if (this.first?.match) (this.alreadyRun ??= new Set()).add(this.first.match.handler);
    this.first = undefined;
  }

  dropUpTo(position: number): void {
    this.passed = position;
    if (this.first && this.first.position <= position) this.first = undefined;
  }

  isRunOrNext(endpoint: Endpoint): boolean {
    return endpoint === this.first?.match?.handler || !!this.alreadyRun?.has(endpoint);
  }

  /**
   * Returns nothing for a route that cannot run. The methods of a `route()` chain share one
   * endpoint, which runs once.
   */
  private toQueued(match: RouteMatch<Endpoint>): QueuedRoute | undefined {
    const { layer, position } = match.handler;
    if (!layer || position <= this.passed || this.alreadyRun?.has(match.handler)) return undefined;
    const { isPreset, settings } = this.frame.registry;
    if (!isPreset || needsOption(match, settings)) return { position, match, isPlain: false };
    // To Express, `/%61dmin` is not `/admin`.
    if (escapesLiteral(match, settings)) return undefined;
    return { position, match, isPlain: !!match.route.ordered && match.version === undefined };
  }
}
