import type { ServerResponse } from 'node:http';
import { Router } from './router-package';
import type {
  Layer,
  LayerMatch,
  MatchOptions,
  PackageRouter,
  ExpressRoute,
} from './router-package';
import type { Handle, Next, Request } from './router-package';

/**
 * Tracers such as OpenTelemetry wrap `use` and `route`, and name spans after the path argument. The
 * package would refuse a string in our grammar, but it leaves a RegExp alone, and tracers print it.
 */
class Label extends RegExp {
  constructor(private readonly text: string) {
    super('');
  }

  /** OpenTelemetry drops a route that has no `:` or `*` in it, unless the URL starts with it. */
  override toString(): string {
    return /[:*]/.test(this.text) ? this.text : this.text.replace(/\{([^{}/]+)\}/g, ':$1');
  }
}

const traced = new WeakSet<Layer>();

/**
 * Lets a tracer wrap our layers on Express 4. There it hooks Express 4's `route`, which has not
 * made them. The hook wraps the last layer of a stack, so it is called on a stand-in stack that
 * holds only one of ours.
 */
export function showToTracer(app: unknown, router: PackageRouter): void {
  const own = (app as { _router?: object } | undefined)?._router;
  const route = own && Object.getPrototypeOf(own).route;
  if (!route?.__wrapped || traced.has(router.stack.at(-1)!)) return;
  for (const layer of router.stack.filter((one) => !traced.has(one))) {
    traced.add(layer);
    route.call({ stack: Object.assign([layer], { push() {} }) }, new Label(String(layer.rawPath)));
  }
}

/** Adds middleware to a router's stack. We do the matching, so `path` is only for show. */
export function addUseLayer(router: PackageRouter, path: unknown, handle: unknown): Layer {
  Router.prototype.use.call(router, path === '/' ? path : new Label(String(path)), handle);
  return Object.assign(router.stack.at(-1)!, { rawPath: path });
}

/** Adds a route with no handlers yet to a router's stack. Here too `path` is only for show. */
export function addRouteLayer(router: PackageRouter, path: unknown): Layer {
  Router.prototype.route.call(router, new Label(String(path))).path = path;
  return Object.assign(router.stack.at(-1)!, { rawPath: path });
}

/** `verb` is in lower case, or `all`. */
export function addHandlers(route: ExpressRoute, verb: string, handlers: readonly unknown[]): void {
  const verbs = Object.getPrototypeOf(route) as Record<string, (all: unknown) => void>;
  verbs[verb]?.call(route, handlers);
}

/** A matcher throws an error with the status 400 if a variable cannot be decoded. */
export type Matcher = (path: string) => LayerMatch | false;

/** A route fits a whole path, and a `use` fits its start. */
export type Extent = 'whole' | 'start';

type LayerClass = new (path: unknown, options: object, handle: unknown) => Layer;

/** A layer that serves only to match a path. It is of the same Express as the layer `like`. */
export function matchingLayer(
  path: string | RegExp,
  extent: Extent,
  { caseSensitive, strict }: MatchOptions,
  like: object = sampleLayer,
): Layer {
  // With these flags a RegExp would remember where its last match ended.
  const own = typeof path === 'string' ? path : new RegExp(path, path.flags.replace(/[gy]/g, ''));
  const end = extent === 'whole';
  const options = { sensitive: caseSensitive, strict: strict && end, end };
  return new (like.constructor as LayerClass)(own, options, () => {});
}

/** Express 5's own matcher. */
export function expressMatcher(
  path: string | RegExp,
  extent: Extent,
  options: MatchOptions,
): Matcher {
  const layer = matchingLayer(path, extent, options);
  return (text) => layer.match(text);
}

/** A layer that has been found to fit, for a loop to run. */
export class FittedLayer implements LayerMatch {
  readonly route: ExpressRoute | undefined;
  /** If set, this runs in place of the layer's own handler. */
  run: Handle | undefined = undefined;

  constructor(
    readonly layer: Layer,
    readonly params: Record<string, unknown>,
    readonly keys: readonly string[],
    readonly pattern: unknown,
    readonly path = '',
  ) {
    this.route = layer.route;
  }

  /**
   * Puts a handler in front of what the layer runs. If that passes an error or `'route'` to `next`,
   * the rest is skipped.
   */
  runFirst(first: Handle): void {
    const { layer, run = (req, res, next) => runLayer(layer, req, res, next) } = this;
    const both: Handle = (req, res, done) =>
      first(req, res, (signal) => (signal ? done(signal) : run(req, res, done)));
    this.run = both;
  }

  handleRequest(req: Request, res: ServerResponse, next: Next): void {
    if (this.run) this.run(req, res, next);
    else runLayer(this.layer, req, res, next);
  }
}

/** Runs a layer of Express 4 or 5. */
function runLayer(layer: Layer, req: Request, res: ServerResponse, next: Next): void {
  if (layer.handleRequest) layer.handleRequest(req, res, next);
  else (layer as unknown as { handle_request: Handle }).handle_request(req, res, next);
}

/** A layer that is in no stack. Like any layer, it hands what its handler throws to `next`. */
export function layerOf(handle: unknown): Layer {
  const router = { stack: [] as Layer[] } as PackageRouter;
  Router.prototype.use.call(router, '/', handle);
  return router.stack[0]!;
}

const sampleLayer = layerOf(() => {});
