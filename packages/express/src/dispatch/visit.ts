import type { ServerResponse } from 'node:http';
import { addHeaders } from '#core/adapter';
import { restart } from '../canonical-url/apply';
import { checkExit, checkHandler, checkRouter, notePassedOn } from '../canonical-url/check';
import { BadUrl, Restart } from '../canonical-url/check';
import { wantedByRoute } from '../canonical-url/facts';
import { checkGuardsCanRun, hasTwoSpellings } from '../canonical-url/misspelt-guard';
import { endsInAnswer } from '../framework/apps';
import { showToTracer, type FittedLayer } from '../framework/layers';
import type { Next, Request } from '../framework/router-package';
import { baseBelow, fitAsSent, leadsNowhere } from '../request/fit';
import type { Lookup } from '../request/lookup';
import { currentPath, recordOf } from '../request/record';
import type { Endpoint, Middleware, Registry } from '../routes/registry';
import { admit, checkMiddleware, fitMiddleware } from './fit-middleware';
import { Frame } from './frame';
import { intercept, type Matched } from './interceptors';
import { MiddlewareQueue } from './middleware-queue';
import { sendMiss } from './miss';
import { stateOf, type RequestState } from './request-state';
import { addVary, prepareResponse } from './response';
import { missLayer, prepareRoute, type Running } from './route-layer';
import { RouteQueue } from './route-queue';
import { showMatch, type ShownMatch } from './show-match';

/** One request in one router. It chooses the layer that runs next. */
export class Visit extends Frame {
  readonly state: RequestState;
  routes: RouteQueue | undefined = undefined;
  private readonly middleware: MiddlewareQueue;
  /** The middleware that asked for a restart. It is tried again if this pass is resumed. */
  private waiting: Middleware | undefined = undefined;
  private running: Running | undefined = undefined;
  /** The chains whose `all` handlers have run as middleware, and called `next()`. */
  private passedChains: Set<Endpoint> | undefined = undefined;
  /** What this router has put in `req.routeMatch`. */
  private shown: ShownMatch | undefined = undefined;

  constructor(registry: Registry, req: Request, res: ServerResponse) {
    const state = stateOf(req, res, registry);
    super(registry, req, res, state.frame);
    this.state = state;
    state.frame = state.linkFrame = this;
    this.middleware = new MiddlewareQueue(this);
    if (!registry.isPreset) showToTracer(req.app, registry.router);
  }

  /**
   * Returns the next layer to run, up to the position `limit`. `signal` is what the last layer
   * passed to `next`.
   */
  next(signal: unknown, limit = Infinity): FittedLayer | undefined {
    if (this.running) this.takeBack(signal);
    this.state.frame = this;
    this.mount = undefined;
    const layer = signal && signal !== 'route' ? this.nextErrorLayer(limit) : this.nextLayer(limit);
    this.layer = layer?.layer;
    return layer;
  }

  /**
   * Handles what the method `next` has thrown. `error` is any error that the request had before.
   */
  recover(thrown: unknown, error: unknown, next: Next): void {
    const { req, res } = this;
    if (thrown instanceof Restart) return restart(req, res, thrown.path, () => next(error));
    this.waiting = undefined;
    if (!(thrown instanceof BadUrl)) {
      return next(error || thrown || new Error('A condition threw without an error.'));
    }
    this.state.noteMiss(thrown.miss);
    sendMiss(res, thrown.miss, this.registry.settings, next);
  }

  /** Leaves the router, because no layer is left or a handler has called `next('router')`. */
  leave(error: unknown, done: Next): void {
    const { req, res, state } = this;
    const outer = this.outer as Visit | undefined;
    if (this.running) this.takeBack(error);
    // The URL as sent may have to come back. If an outer router has a match, that router sees to
    // it.
    if (!error && this.routes?.lookup.match && recordOf(req).sentPaths && !outer?.hasMatch()) {
      try {
        checkExit(req, res, {
          registry: this.registry,
          base: this.base,
          position: this.position + 1,
        });
      } catch (thrown) {
        return thrown instanceof Restart ? restart(req, res, thrown.path, done) : done(thrown);
      }
    }
    state.frame = outer;
    if (!error) {
      state.linkFrame = outer ?? this;
      this.show(undefined);
    }
    done(error);
  }

  private hasMatch(): boolean {
    return !!this.routes?.lookup.match || !!(this.outer as Visit | undefined)?.hasMatch();
  }

  private takeBack(signal: unknown): void {
    const { fitted, chain, path, undoHeaders, undoUrl } = this.running!;
    const isError = !!signal && signal !== 'route';
    this.running = undefined;
    undoUrl?.();
    undoHeaders?.(isError ? 'error' : 'passed-on');
    if (isError) return;
    notePassedOn(this.req, fitted.layer, path ?? currentPath(this.req));
    if (chain) this.state.keepMiss();
    if (chain && !signal) (this.passedChains ??= new Set()).add(chain);
  }

  /** Returns the next middleware that fits and comes before the best route, or else that route. */
  private nextLayer(limit: number): FittedLayer | undefined {
    const { middleware } = this;
    const routes = this.routes?.isCurrent ? this.routes : this.findRoutes();
    const queued = routes.peek();
    const { plainAll } = routes.lookup;
    const isAllAhead = plainAll?.matched && plainAll.handler > this.position;
    this.show(queued ? queued.match : isAllAhead ? plainAll : undefined);
    if (queued?.match) middleware.enter(queued.match.handler.scope, queued.match.params);

    const until = queued && queued.position < limit ? queued.position : limit;
    while ((this.waiting ??= middleware.next(until, false))) {
      const one = this.waiting;
      // When a route of a `route()` chain runs, the chain runs its own `all` handlers.
      const isChainNext = one.chain && routes.isRunOrNext(one.chain);
      const layer = isChainNext ? undefined : this.middlewareLayer(one, routes.lookup);
      this.waiting = undefined;
      if (layer) return layer;
    }
    if (!queued || queued.position > limit || queued.isPlain) return undefined;
    if (queued.match) {
      this.running = prepareRoute(
        this,
        queued.match,
        !!this.passedChains?.has(queued.match.handler),
      );
    }
    routes.shift();
    if (!queued.match) return missLayer(this, queued.miss);
    if (!this.running) return this.nextLayer(limit);
    this.state.noteMiss(undefined);
    return this.running.fitted;
  }

  /** Error middleware gets the path as it is, and needs no check. */
  private nextErrorLayer(limit: number): FittedLayer | undefined {
    const { middleware, req, registry } = this;
    for (let one; (one = middleware.next(limit, true));) {
      this.routes?.dropUpTo(this.position);
      const fit =
        one.path && fitAsSent(req, registry, one, middleware.path(), middleware.isIn(one.scope));
      const layer = one.path
        ? fit && middleware.layerWithPath(one, fit)
        : middleware.layerWithoutPath(one);
      if (layer) return layer;
    }
    if (limit !== Infinity) this.routes?.dropUpTo(limit);
    return undefined;
  }

  /** Matches the request, at first and whenever middleware has changed it. */
  private findRoutes(): RouteQueue {
    const { req, res, middleware } = this;
    const isFirst = !this.routes;
    const routes = (this.routes = new RouteQueue(this, this.routes));
    const { outcome, match } = routes.lookup;
    middleware.leaveGroups();
    addVary(res, outcome.headers);
    if (!outcome.matched) {
      this.state.noteMiss(outcome);
      // A group's CORS middleware must see the preflights for its routes.
      if (outcome.wouldMatch) middleware.enter(outcome.wouldMatch.handler.scope, {});
      // A 404 for a version that is left to the app still says which versions there are.
      if (outcome.supportedVersions && !routes.peek() && !res.headersSent)
        addHeaders(res, outcome.headers);
    }
    if (match && isFirst && !this.isCanonical(match)) checkRouter(req, res, this, match);
    return routes;
  }

  /** Under `presetFor`, sets `req.routeMatch` for a plain route that is about to run. */
  showPlain(match: ShownMatch): void {
    this.req.routeMatch = this.shown = match;
    this.state.noteMiss(undefined);
  }

  show(match: ShownMatch | undefined): void {
    if (match === this.shown) return;
    this.shown = match;
    let frame = this as Visit | undefined;
    while (frame && !frame.shown) frame = frame.outer as Visit | undefined;
    if (frame) showMatch(frame, frame.shown!, this.state, frame.middleware);
    else this.req.routeMatch = undefined;
  }

  private middlewareLayer(one: Middleware, lookup: Lookup): FittedLayer | undefined {
    const { req, res, middleware, registry } = this;
    if (!one.path) return middleware.layerWithoutPath(one);
    const [path, isInGroup] = [middleware.path(), middleware.isIn(one.scope)];
    if (leadsNowhere(one, path, req.url)) return undefined;

    // `all('/a')` takes `/a.json` only once the suffix is cut, so it may need a restart. It needs
    // none if the URL has been respelt already, and the `all` fits the result.
    const { plainAll } = lookup;
    const best = plainAll?.matched && plainAll.handler === one.position ? plainAll : undefined;
    if (
      best?.extension !== undefined &&
      !(recordOf(req).sentPaths && fitAsSent(req, registry, one, path, isInGroup))
    ) {
      checkHandler(req, res, wantedByRoute(req, this, best, currentPath(req))!, one.layer);
    }

    const fitted = fitMiddleware(this, one, path, isInGroup);
    const headers = fitted && admit(this, one, fitted.fit, lookup, isInGroup);
    const fit = headers && checkMiddleware(this, one, fitted, path);
    if (!fit) return undefined;
    const { wantedUrl } = fitted;
    if (hasTwoSpellings(fit.pattern)) checkGuardsCanRun(req, this, fit.pattern, fit.canonical);
    // On entering a group, the group's own guards run first. This middleware is tried again after
    // them.
    if (middleware.enter(one.scope, fit.params)) return undefined;

    const layer = middleware.layerWithPath(one, fit);
    const undoHeaders = prepareResponse(res, headers, undefined);
    const isRespelt = recordOf(req).sentPaths !== undefined;
    if (undoHeaders || one.chain) {
      this.running = {
        fitted: layer,
        chain: one.chain,
        path: wantedUrl?.path,
        undoHeaders,
        undoUrl: undefined,
      };
    }
    // The URL as sent may come back while the request is inside the mount, so note now that the
    // mount has run.
    if (isRespelt) notePassedOn(req, one.layer, wantedUrl?.path ?? currentPath(req));
    if (one.chain)
      this.interceptAll(one, layer, best ?? { url: path.text, canonicalPath: fit.canonical });
    else
      this.mount = { layer: one.layer, fit, base: baseBelow(registry, this.base, one, path, fit) };
    return layer;
  }

  /**
   * An `all` that cannot pass a request on is a route and not a guard, so interceptors run before
   * it.
   */
  private interceptAll(one: Middleware, layer: FittedLayer, match: Matched): void {
    if (this.isIntercepted && endsInAnswer(one.layer.route!))
      intercept(this, layer, one.route!, match);
  }
}
