/*
 * The *cursor* is a layer that tells Express's loop which layer is next. The loop is given a stack
 * that holds only the cursor. Each time the loop calls the cursor's `match`, the cursor appends the
 * next layer to that stack, and then itself again.
 *
 * `match` usually returns `false`, and the loop goes on to the appended layer. But `match` is not
 * told whether an error is pending. Where that matters, it reports a fit. The loop then calls
 * `handleRequest` or `handleError`, and the cursor chooses the layer there.
 */
import type { ServerResponse } from 'node:http';
import type { TableRoute } from '#core/adapter';
import { firstInOrder } from '#core/stack';
import { noRoute } from '../canonical-url/check';
import { intercept } from '../dispatch/interceptors';
import { sendMiss } from '../dispatch/miss';
import { Visit } from '../dispatch/visit';
import { endsInAnswer, matchLayer, methodsOf, type AppLayer } from '../framework/apps';
import { FittedLayer } from '../framework/layers';
import type { Handle, LayerMatch, Next, Request, ExpressRoute } from '../framework/router-package';
import type { Endpoint } from '../routes/registry';
import { LoopLayer, ReadyLayer } from './loop-layer';
import type { PathIndex } from './path-index';
import { PlainMatch } from './plain-match';
import type { PlainLayer, PresetStack } from './stack';

type ExpressHandle = (this: unknown, req: Request, res: ServerResponse, done: Next) => unknown;

/** Runs a request through a router under `presetFor`. `loop` is Express's own `handle`. */
export function runStack(
  stack: PresetStack,
  loop: ExpressHandle,
  req: Request,
  res: ServerResponse,
  done: Next,
): void {
  stack.follow();
  const { router } = stack.registry;
  const visit = new Visit(stack.registry, req, res);
  const { params, mergeParams, process_params } = router as typeof router & {
    process_params?: unknown;
  };
  const view = { stack: new Cursor(stack, visit).layers, params, mergeParams, process_params };
  loop.call(view, req, res, (error) => visit.leave(error, done));
}

/** What the cursor knows of errors as it chooses a layer. */
type Pending = 'error' | 'none' | 'unknown';

class Cursor extends LoopLayer {
  readonly layers: unknown[] = [this];
  readonly name = 'bestmatch';
  /** The plain layers that may fit `pathname`, and how many of them have been dealt with. */
  private candidates: readonly PlainLayer[] = [];
  private taken = 0;
  private pathname = '';
  /** The request's method, and the same in lower case. */
  private method = '';
  private verb = '';
  private index: PathIndex<PlainLayer> | undefined = undefined;
  /** The position of the last plain layer that has been dealt with. */
  private position = -1;
  private lastLayer: unknown = undefined;
  /**
   * Routes that a narrower route or a mapping has overtaken. They run if that passes the request
   * on.
   */
  private overtaken: PlainLayer[] | undefined = undefined;
  /** The position of the narrower route that overtook them. */
  private overtakerPosition = -1;
  /** The plain layers that the visit has run, since they fit by an option such as a suffix. */
  private runByVisit: Set<unknown> | undefined = undefined;
  /** True after a route has run. `routeMatch` is then cleared, unless an error is pending. */
  private hasRunRoute = false;

  constructor(
    private readonly stack: PresetStack,
    private readonly visit: Visit,
  ) {
    super(stack.dialect);
  }

  match(pathname: string): boolean | LayerMatch {
    const { stack, visit } = this;
    visit.state.frame = visit;
    stack.followEnd();
    if (pathname !== this.pathname || stack.index !== this.index) {
      this.pathname = pathname;
      this.index = stack.index;
      this.candidates = stack.index.find(pathname);
      this.taken = 0;
      while ((this.candidates[this.taken]?.position ?? Infinity) <= this.position) this.taken++;
    }
    if (!this.hasRunRoute && !this.needsLookup && this.appendPlain('unknown')) return false;
    this.params = {};
    return this.fits;
  }

  handleRequest(req: Request, res: ServerResponse, next: Next): void {
    this.handleError(undefined, req, res, next);
  }

  handleError(error: unknown, _req: Request, _res: ServerResponse, next: Next): void {
    const { visit } = this;
    if (this.hasRunRoute && !error) visit.show(undefined);
    this.hasRunRoute = false;
    try {
      if (!this.needsLookup || !this.appendOwn(error)) this.appendPlain(error ? 'error' : 'none');
    } catch (thrown) {
      this.layers.push(this);
      return visit.recover(thrown, error, next);
    }
    next(error);
  }

  /**
   * Express 4 sets a request's prototype in an app's second layer. A lookup waits for that, since
   * it may read `req.hostname`.
   */
  private get needsLookup(): boolean {
    const { stack } = this;
    return stack.needsLookup && (!stack.registry.isApp || 'app' in this.visit.req);
  }

  /** Appends a mapping or a group's middleware, if one comes before the next plain layer. */
  private appendOwn(error: unknown): boolean {
    const { visit, overtaken } = this;
    const isOvertakenDue = !!overtaken?.length && !this.isOutranked();
    const limit = isOvertakenDue
      ? this.position
      : (this.candidates[this.taken]?.position ?? Infinity);
    for (;;) {
      const layer = visit.next(error, limit);
      if (layer) {
        (this.runByVisit ??= new Set()).add(layer.layer);
        // The visit has checked the method already. The route is hidden from the loop, since
        // Express 4 cannot ask one of ours for its methods.
        if (layer.route) visit.req.route = layer.route;
        this.layers.push(
          Object.assign(new ReadyLayer(this.dialect, layer), { route: undefined }),
          this,
        );
        return true;
      }
      // The next best route is a plain one. Once Express has passed it, the mappings that rank
      // below it may run.
      const queued = error ? undefined : visit.routes!.peek();
      const isPast =
        queued?.isPlain && (queued.position < limit || queued.position <= this.position);
      if (!isPast || overtaken?.includes(queued.match!.handler as PlainLayer)) return false;
      visit.routes!.shift();
    }
  }

  /** True while a mapping or a redirect ranks above the plain routes that fit. */
  private isOutranked(): boolean {
    const queued = this.visit.routes?.peek();
    return (
      !!queued &&
      !queued.isPlain &&
      (!queued.miss || queued.miss.status === 308 || queued.miss.version !== undefined)
    );
  }

  /** Appends the next plain layer, if any. It gives `false` if the cursor has to be run first. */
  private appendPlain(pending: Pending): boolean {
    const { layers, visit } = this;
    do {
      const isOvertakenDue =
        !!this.overtaken?.length && this.position >= this.overtakerPosition && !this.isOutranked();
      const one = isOvertakenDue ? this.takeOvertaken() : this.candidates[this.taken];
      if (!one) {
        if (this.overtaken?.length && this.position < this.overtakerPosition) {
          this.overtakerPosition = -1;
          continue;
        }
        // After a router's last layer, Express lets the caller of `next` finish first.
        return pending !== 'unknown' || this.lastLayer !== this.stack.registry.router.stack.at(-1);
      }
      const { layer } = one;
      const next = !layer.route ? layer : this.isIdle(layer.route) ? undefined : this.fit(one);
      const route =
        next && layer.route && !isOvertakenDue ? one.routeFor(visit.req.method) : undefined;
      const waits =
        route &&
        next instanceof ReadyLayer &&
        pending !== 'error' &&
        this.mustWait(one, route, pending);
      if (waits === 'unknown') return false;
      if (!isOvertakenDue) {
        this.position = one.position;
        this.taken++;
      }
      if (waits) (this.overtaken ??= []).push(one);
      else if (next && !this.runByVisit?.has(layer)) {
        visit.layer = this.lastLayer = layer;
        layers.push(next, this);
        return true;
      }
    } while (!this.needsLookup);
    layers.push(this);
    return true;
  }

  /**
   * True if a route that fits is overtaken. No route is overtaken while an error is pending, so the
   * answer may be `'unknown'`.
   */
  private mustWait(
    one: PlainLayer,
    route: TableRoute<Endpoint>,
    pending: Pending,
  ): boolean | 'unknown' {
    if (one.position < this.overtakerPosition || this.isOutranked()) return true;
    if (route.ordered!.mayPassOn || this.taken + 1 === this.candidates.length) return false;
    const first = this.firstAmong(this.candidates.slice(this.taken));
    if (first === one) return false;
    if (pending === 'unknown') return pending;
    this.overtakerPosition = first.position;
    return true;
  }

  private takeOvertaken(): PlainLayer {
    const overtaken = this.overtaken!;
    const first = this.firstAmong(overtaken);
    return overtaken.splice(overtaken.indexOf(first), 1)[0]!;
  }

  /** Which of some layers the rule for overtaking runs first. */
  private firstAmong(layers: readonly PlainLayer[]): PlainLayer {
    const { method } = this.visit.req;
    const fitting = layers.filter(
      (one) =>
        one.layer.route &&
        !this.isIdle(one.layer.route) &&
        one.routeFor(method) &&
        this.fitsPath(one.layer),
    );
    if (fitting.length < 2) return layers[0]!;
    return firstInOrder(fitting, (one) => one.routeFor(method)!, this.stack.registry.settings);
  }

  /**
   * True if a route can be passed over because it is for other methods. That is never so for
   * OPTIONS and HEAD, which Express treats specially, or for a path with an escape, which may be
   * broken and give a 400.
   */
  private isIdle({ methods }: ExpressRoute): boolean {
    const { method } = this.visit.req;
    if (method === 'OPTIONS' || method === 'HEAD' || this.pathname.includes('%')) return false;
    if (method !== this.method) [this.method, this.verb] = [method, String(method).toLowerCase()];
    return !methods[this.verb] && !methods._all;
  }

  private fitsPath(layer: AppLayer): boolean {
    try {
      return matchLayer(layer, this.pathname) !== undefined;
    } catch {
      return false;
    }
  }

  /** Asks a route's own layer whether it fits. The loop then deals with its method. */
  private fit(one: PlainLayer): ReadyLayer | AppLayer | undefined {
    const layer: AppLayer = one.layer;
    let found: boolean | LayerMatch;
    try {
      found = layer.match(this.pathname);
    } catch {
      // A variable cannot be decoded. The loop will find the same, and raise Express's own error.
      return layer;
    }
    if (!found) return undefined;
    const { params, keys, pattern } = found === true ? (layer as Partial<LayerMatch>) : found;
    const fitted = new FittedLayer(one.layer, params!, [], pattern);
    return new ReadyLayer(this.dialect, fitted, keys, () => this.enterRoute(one, fitted));
  }

  /** The loop is about to run a plain route. */
  private enterRoute(one: PlainLayer, fitted: FittedLayer): void {
    const { visit } = this;
    const { method, url } = visit.req;
    const route = one.routeFor(method);
    if (route && this.stack.registry.settings.versioning?.allRoutes) fitted.run = this.refusal();
    else if (route) {
      const match = new PlainMatch(visit, route, fitted.params as never, url, fitted.pattern);
      visit.showPlain(match);
      this.hasRunRoute = true;
      if (visit.isIntercepted) intercept(visit, fitted, route, match);
    } else if (
      visit.isIntercepted &&
      methodsOf(one.layer.route!).length === 0 &&
      endsInAnswer(one.layer.route!)
    ) {
      intercept(visit, fitted, one.describeAsAll(), { url, canonicalPath: this.pathname });
    }
  }

  /**
   * Under `allRoutes`, the visit runs each plain route that serves the request's version. So one that
   * Express reaches must not run. It cannot be passed over either, since it may be a guard.
   */
  private refusal(): Handle {
    const { outcome } = this.visit.routes!.lookup;
    const miss = outcome.matched ? noRoute() : outcome;
    return (_req, res, next) => sendMiss(res, miss, this.stack.registry.settings, next);
  }
}
