/*
 * This folder takes a request through the app:
 *
 * 1. `entrance.ts` gives it the canonical URL of its route, before anything has seen it.
 * 2. Each router of ours that it comes to *dispatches* it (this file): it finds the best route, and
 *    runs the middleware in the order of adding, with that route at its own position.
 * 3. `check.ts` has the last word before any route, `all` or mount runs.
 *
 * The *canonical* path is the one spelling that guards need to know: `/admin` for `/%61dmin;x`. A
 * *runner-up* is the next best route, which gets a turn when the best one calls `next()`.
 *
 * Invariant: nothing runs unless all that is in front of it has been given its canonical path.
 */
import type { ServerResponse } from 'node:http';
import type { Miss } from 'bestmatch';
import {
  actionFor,
  depthOf,
  differsOnlyInCaseOrSlash,
  keepsSpelling,
  searchOf,
} from '#core/adapter';
import { SplitPath, toHttpError, type RouteMatch, type Scope } from '#core/adapter';
import { FittedLayer } from '../framework/layers';
import { Router } from '../framework/router-package';
import type {
  Layer,
  LayerMatch,
  Next,
  Request,
  Runnable,
  Stack,
} from '../framework/router-package';
import type { Endpoint, Middleware, Registry } from '../routes/registry';
import { check, giveUrlBack, Refusal, Restart, type Claim } from './check';
import { lookUp, tablePath, type Lookup } from './lookup';
import { fitMiddleware } from './middleware';
import { answerMiss, linkUnder, sendMiss } from './miss';
import { baseOf, currentPath, entranceOf, joinBase, pathIn, recordOf, restart } from './record';
import { show, type Place, type RequestRecord } from './record';
import { addVary, prepareResponse, type Undo } from './response';
import { routeAhead } from './route-ahead';
import { walkFrom } from './walk';

type Params = Record<string, unknown>;

/** The route or near miss whose turn comes next, after the middleware up to a position. */
type Due = { readonly position: number } & (
  | { readonly match: RouteMatch<Endpoint>; readonly layer: Layer }
  | { readonly match?: undefined; readonly miss: Miss }
);

/** Takes a request through one router. With an `error`, only its error middleware runs. */
export function dispatch(
  registry: Registry,
  req: Request,
  res: ServerResponse,
  next: Next,
  error?: unknown,
): void {
  req.originalUrl ||= req.url;
  const { routeMatch, urlFor } = req;
  const base = registry.settings.alwaysUseFullPath ? '' : baseOf(req);
  req.urlFor = (name, params, query) =>
    urlFor && !registry.engine.named.has(name)
      ? urlFor(name, params, query)
      : linkUnder(base, registry.table.url(name, params, query));

  const run = new Dispatch(registry, req, res, error);
  Router.prototype.handle.call(run, req, res, (signal) => {
    if (signal) return next(run.leaveWith(signal));
    if (req.routeMatch !== routeMatch) req.routeMatch = routeMatch;
    if (urlFor) req.urlFor = urlFor;
    run.leave(next);
  });
}

/**
 * The loop of the `router` package runs the layers, so that `param`, `mergeParams`, mount paths,
 * errors and tracing work as in Express. A dispatch is the last layer of the stack that the loop is
 * given. Each time it runs, it appends the layer that is next, and then itself again.
 */
class Dispatch implements Stack, Runnable {
  readonly stack: unknown[] = [this];
  readonly params: Stack['params'];
  readonly mergeParams: boolean | undefined;
  readonly route = undefined;
  readonly name = 'bestmatch';

  private readonly record: RequestRecord;
  private readonly depth: number;
  /** The match, and the request that it was made for. Middleware may change that. */
  private lookup: Lookup | undefined = undefined;
  private matchedFor = { sent: '', url: '', method: '' };
  private path: SplitPath | undefined = undefined;
  private pathname = '';
  /** The best route and then the runners-up, which are worked out only if it passes. */
  private matches: Iterator<RouteMatch<Endpoint>, void> | undefined = undefined;
  private due: Due | undefined = undefined;
  /** What is to be done when the layer that is running hands the request back. */
  private undo: Undo | undefined = undefined;
  private running: RouteMatch<Endpoint> | undefined = undefined;

  /** Of the next middleware. It goes back when the request enters a group. */
  private index = 0;
  /** The furthest that the request has come. */
  private position = -1;
  /** As in Express, what lies up to here is out of reach after a rewrite or an error. */
  private floor = -1;
  private readonly ran = new Set<Middleware | Endpoint>();
  /** The groups that it has entered, with the variables that it did so with. */
  private groups: Map<Scope, Params> | undefined = undefined;

  constructor(
    private readonly registry: Registry,
    private readonly req: Request,
    private readonly res: ServerResponse,
    private firstError: unknown,
  ) {
    this.params = registry.router.params;
    this.mergeParams = registry.router.mergeParams;
    this.record = recordOf(req);
    this.depth = depthOf(baseOf(req));
  }

  match(pathname: string): LayerMatch {
    this.pathname = pathname;
    return { params: {}, path: '', keys: NO_KEYS, pattern: undefined };
  }

  handleRequest(_req: Request, _res: ServerResponse, next: Next): void {
    const error = this.firstError;
    this.firstError = undefined;
    this.handleError(error, this.req, this.res, next);
  }

  handleError(error: unknown, req: Request, res: ServerResponse, next: Next): void {
    let layer: Runnable | undefined;
    try {
      this.undo?.(error ? 'error' : 'passed-on');
      if (error) this.floor = this.position;
      else this.plan();
      layer = this.nextLayer(!!error);
    } catch (thrown) {
      if (thrown instanceof Restart) return restart(req, res, thrown.url);
      this.stack.push(this);
      if (thrown instanceof Refusal)
        return sendMiss(res, thrown.miss, this.registry.settings, next);
      return next(error || thrown || new Error('A condition threw without an error.'));
    }
    if (layer) this.stack.push(layer, this);
    else this.position = Infinity;
    next(error);
  }

  /** The loop has ended, or a handler has called `next('router')`. */
  leave(next: Next): void {
    const { req, record } = this;
    let again: Restart | undefined;
    try {
      this.undo?.('passed-on');
      if (this.lookup?.match) again = giveUrlBack(req, this.placeAt(this.position + 1));
    } catch (error) {
      return next(error);
    }
    if (!again) return next();
    if (this.position < Infinity) record.exit = this.placeAt(this.position);
    restart(req, this.res, again.url);
  }

  leaveWith(error: unknown): unknown {
    this.undo?.('error');
    return error;
  }

  /** Sees to it that the right route is due: the best one at first, and a runner-up after it. */
  private plan(): void {
    const { req, record, lookup, running } = this;
    this.undo = this.running = undefined;
    if (running) this.noteTurn(running.handler.position);
    if (!lookup || this.isRewritten()) this.find();
    if (this.due || !this.matches) return;

    const isOver = record.exit?.registry === this.registry && record.exit.depth === this.depth;
    for (let next = this.matches.next(); !next.done && !isOver; next = this.matches.next()) {
      const { handler: endpoint, params } = next.value;
      const { position, layer, scope } = endpoint;
      if (!layer || position <= this.floor || this.ran.has(endpoint)) continue;
      if (this.hadTurn(position)) continue;
      this.due = { match: next.value, layer, position: Math.max(position, this.position) };
      if (scope.parent) this.enter(scope, params);
      break;
    }
    if (!lookup && !record.hasRestarted && record.sent === record.shown) this.showEarly(req);
  }

  private isRewritten(): boolean {
    const { req, record, matchedFor } = this;
    if (req.method !== matchedFor.method) return true;
    if (req.url === matchedFor.url && record.sent === matchedFor.sent) return false;
    // A new spelling from a router of ours stands for the same URL as before.
    currentPath(req);
    return record.sent !== matchedFor.sent || searchOf(req.url) !== searchOf(matchedFor.url);
  }

  private find(): void {
    const { registry, req } = this;
    this.due = this.matches = this.groups = undefined;
    this.floor = this.position;
    const lookup = (this.lookup = lookUp(registry, req));
    const { outcome, match } = lookup;
    this.matchedFor = { sent: this.record.sent, url: req.url, method: req.method };
    this.matches = inRankOrder(registry, lookup);
    if (match) req.routeMatch = match;
    addVary(this.res, outcome.headers);
    if (outcome.matched) return;

    const position = Math.max(registry.lastPosition, this.position);
    if (actionFor(outcome, registry.settings) !== 'next') this.due = { miss: outcome, position };
    // A group's CORS middleware must see the preflights for its routes.
    if (outcome.wouldMatch) this.enter(outcome.wouldMatch.handler.scope, {});
  }

  /** If the entrance has left the URL alone, the router's own middleware is spared a second run. */
  private showEarly(req: Request): void {
    const { registry } = this;
    const { match, request } = this.lookup!;
    if (!match || match.canonicalUrl === request.url || keepsSpelling(match, registry.settings))
      return;
    const path = currentPath(req);
    const ahead = routeAhead((one) => walkFrom(req, registry, one), path, req.method);
    if (!ahead || ahead.keepsSpelling || ahead.isWantedAsSent) return;
    const needsRestart = !differsOnlyInCaseOrSlash(path, ahead.canonical);
    if (needsRestart && ((registry.isApp && ahead.isFallback) || !entranceOf(req))) return;
    const canonical = tablePath(registry, req, ahead.canonical);
    this.checkAndShow(-1, { pattern: '', canonical, keepsSpelling: false });
  }

  /** The middleware that fits, until the route that is due has its turn. */
  private nextLayer(hasError: boolean): Runnable | undefined {
    const { middleware } = this.registry;
    const { exit } = this.record;
    const end =
      exit?.registry === this.registry && exit.depth === this.depth ? exit.position : Infinity;
    for (;;) {
      const { due } = this;
      const next = middleware[this.index];
      if (due && (!next || next.position > due.position)) {
        this.due = undefined;
        this.position = due.position;
        if (!hasError)
          return due.match ? this.routeLayer(due.match, due.layer) : this.missLayer(due.miss);
        continue;
      }
      if (!next || next.position > end) return undefined;
      this.index++;
      if (next.position > this.position) this.position = next.position;
      else if (this.ran.has(next) || (next.position <= this.floor && !next.scope.parent)) continue;
      if (hasError !== (next.layer.handle.length === 4)) continue;
      // A chain whose turn it is runs its `all` handlers along with the others.
      if (next.chain && (next.chain === due?.match?.handler || this.ran.has(next.chain))) continue;
      const layer = next.path ? this.pathLayer(next, hasError) : this.scopeLayer(next);
      if (!layer) continue;
      this.ran.add(next);
      return layer;
    }
  }

  private routeLayer(match: RouteMatch<Endpoint>, layer: Layer): Runnable {
    this.checkRoute(this.position, match);
    this.ran.add(match.handler);
    this.req.routeMatch = this.running = match;
    this.undo = prepareResponse(this.res, match.headers, match.mediaType);
    return new FittedLayer(layer, match.params, this.keysOf(match.params), match.pattern);
  }

  private missLayer(miss: Miss): Runnable {
    const place = this.placeAt(this.position);
    const handleRequest: Runnable['handleRequest'] = (req, res, next) => {
      try {
        answerMiss(req, res, place, miss, next);
      } catch (error) {
        next(error);
      }
    };
    return { route: undefined, match: (path) => this.match(path), handleRequest, handleError() {} };
  }

  /** Middleware without a path: the router's runs always, and a group's for the group's routes. */
  private scopeLayer({ scope, layer }: Middleware): Runnable | undefined {
    const params = scope.parent ? this.groups?.get(scope) : {};
    // The callbacks for a route's own variables wait until the group's guards have run.
    const keys = scope.parent ? this.keysOf(params, scope.variables) : NO_KEYS;
    return params && new FittedLayer(layer, { ...params }, keys, layer.rawPath);
  }

  private pathLayer(middleware: Middleware, hasError: boolean): Runnable | undefined {
    const { registry, req, record } = this;
    const { scope, position, chain, layer } = middleware;
    const { plainAll, match, request = req } = this.lookup ?? {};
    // A target such as `*` has no path to fit.
    if (!this.pathname.startsWith('/')) return undefined;
    const place = this.placeAt(position);
    const isMember = !scope.parent || !!this.groups?.has(scope);
    const paths = middleware.path![isMember ? 'member' : 'stranger'];
    // An `all` that is the best match has a suffix cut, unless it fits what was shown for another.
    const isBest = plainAll?.matched && plainAll.handler === position;
    if (isBest && (record.sent === record.shown || !paths.fit(this.splitPath(), 'sent'))) {
      if (this.hadTurn(position, plainAll.canonicalPath)) return undefined;
      this.checkRoute(position, plainAll);
    }
    const path = this.splitPath();
    const { fit, claim } = hasError
      ? { fit: paths.fit(path, 'sent'), claim: undefined }
      : (fitMiddleware(req, place, middleware, paths, path, this.due?.match ?? match) ?? {});
    if (!fit) return undefined;

    const admission = isMember ? undefined : scope.admit(request, fit.canonical);
    if (admission) addVary(this.res, admission.headers);
    if (admission && !admission.matched) return undefined;
    // It may be a guard, so a request that it cannot be run for must go no further.
    if (chain && plainAll && !plainAll.matched && plainAll.status !== 404)
      throw toHttpError(plainAll);
    if (fit.isBroken) throw new Refusal(400, 'BAD_PATH', BROKEN_ESCAPE);
    if (claim) {
      if (claim.canonical !== path.text && this.hadTurn(position, claim.canonical))
        return undefined;
      check(req, place, claim);
      if (scope.parent && this.enter(scope, fit.params)) return undefined;
      if (record.sent !== record.shown) this.noteTurn(position, claim.canonical);
      if (admission) this.undo = prepareResponse(this.res, admission.headers, undefined);
    }
    const taken = fit.taken.slice(registry.settings.alwaysUseFullPath ? baseOf(req).length : 0);
    return new FittedLayer(layer, fit.params, this.keysOf(fit.params), fit.pattern, taken);
  }

  private checkRoute(position: number, match: RouteMatch): void {
    const { pattern, canonicalPath: canonical } = match;
    const keeps = keepsSpelling(match, this.registry.settings);
    this.checkAndShow(position, { pattern, canonical, keepsSpelling: keeps });
  }

  private checkAndShow(position: number, claim: Claim): void {
    const canonical = check(this.req, this.placeAt(position), claim);
    if (canonical === undefined || claim.keepsSpelling) return;
    show(this.req, canonical);
    this.pathname = pathIn(this.req.url);
  }

  /** Says whether the group was new. If so, its middleware that was passed over gets its turn. */
  private enter(scope: Scope, params: Params): boolean {
    const groups = (this.groups ??= new Map());
    const known = groups.size;
    for (let group = scope; group.parent; group = group.parent) {
      if (!groups.has(group)) groups.set(group, params);
    }
    if (groups.size > known) this.index = 0;
    return groups.size > known;
  }

  private splitPath(): SplitPath {
    const { settings } = this.registry;
    const base = settings.alwaysUseFullPath ? baseOf(this.req) : '';
    const text =
      base === '' ? this.pathname : joinBase(base, this.pathname, pathIn(this.record.shown));
    return this.path?.text === text ? this.path : (this.path = new SplitPath(text, settings));
  }

  /** The variables that have `param` callbacks. */
  private keysOf(params: Params = {}, among?: readonly string[]): readonly string[] {
    const names = Object.keys(this.params);
    if (names.length === 0) return NO_KEYS;
    return (among ?? Object.keys(params)).filter((name) => names.includes(name));
  }

  private placeAt(position: number): Place {
    return { registry: this.registry, depth: this.depth, position };
  }

  /** After a restart, a route does not run again, nor a mount that would need the first URL. */
  private noteTurn(position: number, path = ''): void {
    (this.record.turns ??= new Set()).add(`${position} ${this.depth} ${path}`);
  }

  private hadTurn(position: number, path = ''): boolean {
    return this.record.earlierTurns?.has(`${position} ${this.depth} ${path}`) ?? false;
  }
}

const NO_KEYS: readonly string[] = Object.freeze([]);
const BROKEN_ESCAPE = 'Escape the path as UTF-8, and write a percent sign as %25.';

function* inRankOrder(
  { engine }: Registry,
  { request, outcome }: Lookup,
): Generator<RouteMatch<Endpoint>, void> {
  if (!outcome.matched) return;
  yield outcome;
  yield* engine.runnersUp(request, outcome);
}
