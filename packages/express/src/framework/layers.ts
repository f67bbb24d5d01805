import type { ServerResponse } from 'node:http';
import { Router } from './router-package';
import type { Layer, LayerMatch, MatchOptions, PackageRouter, Route } from './router-package';
import type { Next, Request, Runnable } from './router-package';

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
 * On Express 4 a tracer wraps the app's kind of router, which has not made our layers. Its `route`
 * traces the last layer of the stack, so it is called on a stack that holds ours and takes no other.
 */
export function showToTracer(app: unknown, layers: readonly Layer[]): void {
  const own = (app as { _router?: object } | undefined)?._router;
  const route = own && Object.getPrototypeOf(own).route;
  if (!route?.__wrapped || traced.has(layers.at(-1)!)) return;
  for (const layer of layers.filter((one) => !traced.has(one))) {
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
export function addHandlers(route: Route, verb: string, handlers: readonly unknown[]): void {
  const verbs = Object.getPrototypeOf(route) as Record<string, (all: unknown) => void>;
  verbs[verb]?.call(route, handlers);
}

/** It throws an error with the status 400 if a variable cannot be decoded. */
export type Matcher = (path: string) => LayerMatch | false;

/** Express 5's own matcher, for a whole path as in a route or for its start as in `use`. */
export function expressMatcher(
  path: string | RegExp,
  extent: 'whole' | 'start',
  options: MatchOptions,
): Matcher {
  const router = new Router(options);
  // With these flags a RegExp would remember where its last match ended.
  const own = typeof path === 'string' ? path : new RegExp(path, path.flags.replace(/[gy]/g, ''));
  if (extent === 'whole') Router.prototype.route.call(router, own);
  else Router.prototype.use.call(router, own, () => {});
  const layer = router.stack[0]!;
  return (text) => layer.match(text);
}

/** A layer that has been found to fit, for the package's loop to run. */
export class FittedLayer implements Runnable, LayerMatch {
  readonly route: object | undefined;

  constructor(
    private readonly layer: Layer,
    readonly params: Record<string, unknown>,
    readonly keys: readonly string[],
    readonly pattern: unknown,
    readonly path = '',
  ) {
    this.route = layer.route;
  }

  /** Debug logs and tracers read this and `handle`. */
  get name(): string {
    return this.layer.name;
  }

  get handle(): unknown {
    return this.layer.handle;
  }

  match(): LayerMatch {
    return this;
  }

  handleRequest(req: Request, res: ServerResponse, next: Next): void {
    this.layer.handleRequest(req, res, next);
  }

  handleError(error: unknown, req: Request, res: ServerResponse, next: Next): void {
    this.layer.handleError(error, req, res, next);
  }
}

/** It takes nothing off the path, and has no variables. */
export function matchAnyPath(): LayerMatch {
  return { params: {}, path: '', keys: [], pattern: undefined };
}

/** A layer of our own that fits any path. */
export function layerOf(handle: Runnable['handleRequest']): Runnable {
  return {
    route: undefined,
    match: matchAnyPath,
    handleError: (error, _req, _res, next) => next(error),
    handleRequest(req, res, next) {
      try {
        handle(req, res, next);
      } catch (error) {
        next(error);
      }
    },
  };
}
