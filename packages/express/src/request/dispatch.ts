/*
 * This folder takes a request through the app, in four steps:
 *
 * 1. Entrance (`entrance.ts`). It gets the canonical URL of its route, before anything has seen it.
 * 2. Match (`route-queue.ts`). Each router of ours that it comes to finds the routes that fit.
 * 3. Check (`check.ts`). This has the last word before any route, `all` or mount runs.
 * 4. Run (this file). Middleware runs in the order of adding, and the best route at its own position.
 *
 * The *canonical* path is the one spelling that guards need to know: `/admin` for `/%61dmin;x`. A
 * *runner-up* is the next best route, which gets a turn when the best one calls `next()`.
 *
 * Invariant: nothing runs unless all that is in front of it has been given its canonical path.
 */
import type { ServerResponse } from 'node:http';
import { addHeaders, depthOf } from '#core/adapter';
import { FittedLayer, layerOf, matchAnyPath } from '../framework/layers';
import { Router } from '../framework/router-package';
import type { LayerMatch, Next, Request, Runnable, Stack } from '../framework/router-package';
import type { Middleware, Registry } from '../routes/registry';
import { checkMiddleware, checkRoute, Refusal, Restart } from './check';
import { showEarly } from './entrance';
import { admit, fitMiddleware } from './fit-middleware';
import { giveUrlBack } from './give-url-back';
import type { Lookup } from './lookup';
import { MiddlewareQueue } from './middleware-queue';
import { answerMiss, sendMiss } from './miss';
import { baseOf, notePass, recordOf, restart, takePass, type Place } from './record';
import { addVary, prepareResponse, type Undo } from './response';
import { RouteQueue, type Turn } from './route-queue';
import { urlForIn } from './url-for';

/** The route, `all` or mount that has the request. */
interface Running {
  readonly place: Place;
  /** The key under which a pass is noted for a restart, if one is. */
  readonly path: string | undefined;
  readonly undo: Undo | undefined;
}

/** Runs a request through one router. `error` is one from in front, for its error middleware. */
export function dispatch(
  registry: Registry,
  req: Request,
  res: ServerResponse,
  next: Next,
  error?: unknown,
): void {
  const { routeMatch, url, urlFor } = req;
  req.originalUrl ||= req.url;
  req.urlFor = urlForIn(registry, req);

  const run = new Dispatch(registry, req, res, error);
  Router.prototype.handle.call(run, req, res, (error) => {
    // If a router around this one has a match, the URL is that router's to give back.
    const givesUrlBack = !error && !(routeMatch && req.url === url);
    run.leave(error, givesUrlBack, (error) => {
      if (error) return next(error);
      req.routeMatch = routeMatch;
      req.urlFor = urlFor ?? req.urlFor;
      next();
    });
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

  private readonly depth: number;
  private readonly middleware: MiddlewareQueue;
  private routes: RouteQueue | undefined = undefined;
  private running: Running | undefined = undefined;

  constructor(
    private readonly registry: Registry,
    private readonly req: Request,
    private readonly res: ServerResponse,
    private firstError: unknown,
  ) {
    this.params = registry.router.params;
    this.mergeParams = registry.router.mergeParams;
    this.depth = depthOf(baseOf(req));
    this.middleware = new MiddlewareQueue(registry, req);
  }

  match(pathname: string): LayerMatch {
    this.middleware.notePathname(pathname);
    return matchAnyPath();
  }

  handleRequest(req: Request, res: ServerResponse, next: Next): void {
    const error = this.firstError;
    this.firstError = undefined;
    this.handleError(error, req, res, next);
  }

  handleError(error: unknown, req: Request, res: ServerResponse, next: Next): void {
    let layer: Runnable | undefined;
    try {
      this.takeBack(error);
      layer = error ? this.nextErrorLayer() : this.nextLayer();
    } catch (thrown) {
      if (thrown instanceof Restart) return restart(req, res, thrown.url);
      this.stack.push(this);
      const { settings } = this.registry;
      if (thrown instanceof Refusal) return sendMiss(res, thrown.miss, settings, next);
      return next(error || thrown || new Error('A condition threw without an error.'));
    }
    if (layer) this.stack.push(layer, this);
    next(error);
  }

  /** The loop has ended, or a handler has called `next('router')`. */
  leave(error: unknown, givesUrlBack: boolean, next: Next): void {
    const { req, middleware } = this;
    try {
      this.takeBack(error, 'router');
      if (givesUrlBack && this.routes?.lookup.match)
        giveUrlBack(req, this.at(middleware.position + 1));
    } catch (thrown) {
      return thrown instanceof Restart ? restart(req, this.res, thrown.url) : next(thrown);
    }
    next(error);
  }

  private takeBack(error: unknown, signal?: 'router'): void {
    const { running } = this;
    this.running = undefined;
    running?.undo?.(error ? 'error' : 'passed-on');
    if (running?.path !== undefined) notePass(this.req, running.place, running.path, signal);
  }

  /** The middleware that fits, until it is the turn of a route. */
  private nextLayer(): Runnable | undefined {
    const { middleware } = this;
    const routes = this.routes?.isCurrent() ? this.routes : this.findRoutes();
    const turn = routes.peek();
    if (turn?.match) middleware.enter(turn.match.handler.scope, turn.match.params);

    for (let one; (one = middleware.next(turn?.position ?? Infinity, false));) {
      // A chain whose turn it is runs its `all` handlers along with the others.
      if (one.chain && routes.hasHadOrHasTurn(one.chain)) continue;
      const layer = this.middlewareLayer(one, routes.lookup);
      if (layer) return layer;
    }
    routes.shift();
    return turn && this.routeLayer(turn, this.at(middleware.position));
  }

  /** Error middleware gets the path as it is, and needs no check. */
  private nextErrorLayer(): Runnable | undefined {
    const { middleware } = this;
    for (let one; (one = middleware.next(Infinity, true));) {
      this.routes?.dropUpTo(middleware.position);
      const fit = one.path && middleware.pathsOf(one).fit(middleware.path(), 'sent');
      const layer = one.path
        ? fit && middleware.layerWithPath(one, fit)
        : middleware.layerWithoutPath(one);
      if (layer) return layer;
    }
    return undefined;
  }

  /** Matches the request, at first and whenever middleware has changed it. */
  private findRoutes(): RouteQueue {
    const { registry, req, middleware } = this;
    const isFirst = !this.routes;
    const routes = (this.routes = new RouteQueue(registry, req, middleware.position));
    const { outcome, match } = routes.lookup;
    middleware.leaveGroups();
    // A group's CORS middleware must see the preflights for its routes.
    if (!outcome.matched && outcome.wouldMatch)
      middleware.enter(outcome.wouldMatch.handler.scope, {});
    addVary(this.res, outcome.headers);
    // A 404 for a version that is left to the app still says which versions there are.
    if (!outcome.matched && outcome.supportedVersions && !routes.peek() && !this.res.headersSent) {
      addHeaders(this.res, outcome.headers);
    }
    if (match) req.routeMatch = match;
    if (match && isFirst) showEarly(req, this.at(middleware.position), match);
    return routes;
  }

  private routeLayer({ match, miss }: Turn, place: Place): Runnable {
    if (!match) return layerOf((req, res, next) => answerMiss(req, res, place, miss, next));
    const { req, res } = this;
    const { layer, position } = match.handler;
    const replay = this.replay(this.at(position), '');
    if (replay) return replay;

    checkRoute(req, place, match);
    req.routeMatch = match;
    const undo = prepareResponse(res, match.headers, match.mediaType);
    this.running = { place: this.at(position), path: '', undo };
    return new FittedLayer(layer!, match.params, Object.keys(match.params), match.pattern);
  }

  private middlewareLayer(one: Middleware, lookup: Lookup): Runnable | undefined {
    const { req, res, middleware } = this;
    if (!one.path) return middleware.layerWithoutPath(one);
    const paths = middleware.pathsOf(one);

    const place = this.at(one.position);
    const { sent, shown } = recordOf(req);
    const { plainAll } = lookup;
    // An `all` that is the best match has a suffix cut, unless it fits what was shown for another.
    const isBest = plainAll?.matched && plainAll.handler === one.position;
    if (isBest && (sent === shown || !paths.fit(middleware.path(), 'sent'))) {
      const replay = this.replay(place, plainAll.canonicalPath);
      if (replay) return replay;
      checkRoute(req, place, plainAll);
    }

    const path = middleware.path();
    const found = fitMiddleware(req, place, one, paths, path);
    const headers = found && admit(res, one, found.fit, lookup, middleware.isIn(one.scope));
    if (!headers) return undefined;
    const { claim } = found;
    const replay = claim.canonical !== path.text && this.replay(place, claim.canonical);
    if (replay) return replay;
    const wasRespelt = checkMiddleware(req, place, claim);
    const fit = wasRespelt ? paths.fit(middleware.path(), 'sent')! : found.fit;
    // The group's own guards come first. Then this has its turn again.
    if (middleware.enter(one.scope, fit.params)) return undefined;
    const undo = prepareResponse(res, headers, undefined);
    const isRespelt = sent !== recordOf(req).shown;
    this.running = { place, path: isRespelt ? claim.canonical : undefined, undo };
    return middleware.layerWithPath(one, fit);
  }

  /** What has passed the request on before a restart does so again without being run. */
  private replay(place: Place, path: string): Runnable | undefined {
    const pass = takePass(this.req, place, path);
    return pass && layerOf((_req, _res, next) => next(pass.signal));
  }

  private at(position: number): Place {
    return { registry: this.registry, depth: this.depth, position };
  }
}
