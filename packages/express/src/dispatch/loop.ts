/*
 * This folder takes a request through one of our routers.
 *
 * - A *visit* (`visit.ts`) says which layer is next. Middleware runs in the order of adding, and the
 *   best route at its own position. A *runner-up* is the next best route, which has its turn when
 *   the best one calls `next()`.
 * - The *loop* (this file) runs each of those layers as Express does: it sets `req.params`, calls the
 *   `param` callbacks, and takes a mount's path off `req.url`.
 *
 * Invariant: a route, an `all` or a mount runs only once `canonical-url/check.ts` has let it.
 */
import type { ServerResponse } from 'node:http';
import type { FittedLayer } from '../framework/layers';
import { matchedRoute, tracing, type Next, type Request } from '../framework/router-package';
import type { Registry } from '../routes/registry';
import { mergeParams, ParamCalls } from './params';
import { Visit } from './visit';

/** After this many layers that call `next` at once, the loop lets the call stack unwind. */
const MAX_SYNC = 100;

/**
 * Runs a request through one router. If `error` is set, only the router's error middleware runs.
 */
export function dispatch(
  registry: Registry,
  req: Request,
  res: ServerResponse,
  done: Next,
  error?: unknown,
): void {
  new Loop(registry, req, res, done).next(error);
}

class Loop {
  readonly next: Next = this.step.bind(this);
  private readonly visit: Visit;
  /** What the router around this one had put on the request. */
  private readonly outerBase: string | undefined;
  private readonly outerParams: unknown;
  private readonly outerNext: unknown;
  /** Each router has a hidden class of its own, so reading this for every layer would be slow. */
  private readonly mergesParams: boolean | undefined;
  /** The layer that ran last, and what `req.url` was while it did. */
  private layer: FittedLayer | undefined = undefined;
  private urlBelow = '';
  private cut: { origin: string; path: string; hasAddedSlash: boolean } | undefined = undefined;
  private paramCalls: ParamCalls | undefined = undefined;
  private sync = 0;

  constructor(
    private readonly registry: Registry,
    private readonly req: Request,
    private readonly res: ServerResponse,
    private readonly done: Next,
  ) {
    this.outerBase = req.baseUrl;
    this.outerParams = req.params;
    this.outerNext = req.next;
    this.mergesParams = registry.router.mergeParams;
    req.next = this.next;
    if (this.outerBase === undefined) req.baseUrl = '';
    req.originalUrl ||= req.url;
    this.visit = new Visit(registry, req, res);
  }

  private step(signal: unknown): void {
    const { req, visit, next } = this;
    if (this.cut) this.putMountBack();
    if (signal === 'router') return void setImmediate(() => this.leave(undefined));
    if (++this.sync > MAX_SYNC) {
      this.sync = 0;
      return void setImmediate(next, signal);
    }
    const error = signal === 'route' ? undefined : signal;
    if (error) tracing.recordError(req, error);

    let layer: FittedLayer | undefined;
    try {
      layer = visit.next(signal);
    } catch (thrown) {
      return visit.recover(thrown, error, next);
    }
    if (layer) return this.start(layer, error);
    // As in Express, the caller of `next` in a router's last layer finishes first.
    if (this.layer && this.layer.layer === this.registry.router.stack.at(-1)) {
      setImmediate(() => this.leave(error));
    } else this.leave(error);
  }

  private start(layer: FittedLayer, error: unknown): void {
    const { req } = this;
    const { router } = this.registry;
    this.layer = layer;
    if (layer.route) req.route = layer.route;
    if (tracing.shouldTrace(tracing.requestChannel)) Reflect.set(req, matchedRoute, layer.pattern);
    req.params = this.mergesParams ? mergeParams(layer.params, this.outerParams) : layer.params;
    for (const name of layer.keys) {
      if (!router.params[name]) continue;
      this.paramCalls ??= new ParamCalls(router.params, req, this.res);
      return this.paramCalls.run(layer, (signal) =>
        signal ? this.next(error || signal) : this.run(layer, error),
      );
    }
    this.run(layer, error);
  }

  private run(layer: FittedLayer, error: unknown): void {
    const { req, res, next } = this;
    if (layer.path !== '') this.cutMount(layer.path);
    if (error) layer.layer.handleError(error, req, res, next);
    else layer.handleRequest(req, res, next);
    this.sync = 0;
  }

  private cutMount(path: string): void {
    const { req } = this;
    const { url } = req;
    const origin = url.startsWith('/') ? '' : (/^[^?/]*:\/\/[^/]*(?=\/)/.exec(url)?.[0] ?? '');
    const rest = url.slice(origin.length + path.length);
    const hasAddedSlash = origin === '' && !rest.startsWith('/');
    this.cut = { origin, path, hasAddedSlash };
    req.url = this.urlBelow = hasAddedSlash ? `/${rest}` : origin + rest;
    req.baseUrl = (this.outerBase ?? '') + (path.endsWith('/') ? path.slice(0, -1) : path);
  }

  private putMountBack(): void {
    const { req } = this;
    const { origin, path, hasAddedSlash } = this.cut!;
    const { url } = req;
    // The slash that `cutMount` added stays if the middleware has rewritten the path behind it.
    const dropsSlash =
      hasAddedSlash && (url === this.urlBelow || path.endsWith('/') || /^\/(?:\?|$)/.test(url));
    req.url = origin + path + url.slice(origin.length + (dropsSlash && url[0] === '/' ? 1 : 0));
    req.baseUrl = this.outerBase ?? '';
    this.cut = undefined;
  }

  private leave(error: unknown): void {
    const { req } = this;
    this.visit.leave(error, (error) => {
      req.baseUrl = this.outerBase;
      req.params = this.outerParams;
      req.next = this.outerNext;
      this.done(error);
    });
  }
}
