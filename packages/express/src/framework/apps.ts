import type { Server, ServerResponse } from 'node:http';
import { searchOf } from '#core/adapter';
import { isMountOf } from '#core/stack';
import type { Handle, LayerMatch, Next, Request, ExpressRoute } from './router-package';

/** A layer of Express 4 or 5. */
export interface AppLayer {
  readonly handle: unknown;
  readonly route?: Pick<ExpressRoute, 'path' | 'methods' | 'stack'>;
  /** The path as it was given. Express keeps it from `router` 2.3 on, and we add it where we can. */
  rawPath?: unknown;
  /** Before `router` 2.3, `match` returns `true`, and leaves its result in `path` and `params`. */
  readonly path?: string;
  readonly params?: Record<string, unknown>;
  match(path: string): boolean | LayerMatch;
}

/** The router that an app has made for itself. */
export interface AppRouter {
  readonly stack: AppLayer[];
  readonly params: Record<string, unknown>;
  use(path: unknown, handle: unknown): unknown;
}

export type Listener = (req: Request, res: ServerResponse, done?: Next) => void;

export interface App extends Listener {
  handle: Listener;
  readonly request: object;
  readonly settings: Record<string, unknown>;
  readonly parent?: App;
  readonly mountpath: unknown;
  readonly router: AppRouter;
  /** Express 4 has `_router` and `lazyrouter`. Reading its `router` throws. */
  readonly _router?: AppRouter;
  lazyrouter?(): void;
  on(event: 'mount', listener: (parent: App) => void): unknown;
  enabled(setting: string): boolean;
}

export function isApp(value: unknown): value is App {
  return typeof value === 'function' && 'handle' in value && 'settings' in value;
}

export function routerOf(app: App): AppRouter {
  app.lazyrouter?.();
  return app._router ?? app.router;
}

/** Express 4 has no router until something is added. */
export function existingRouterOf(app: App): AppRouter | undefined {
  return app.lazyrouter ? app._router : app.router;
}

/** Calls `listener` once with an app's router, without having Express make that any sooner. */
export function onRouterMade(app: App, listener: (router: AppRouter) => void): void {
  let isTold = false;
  const tell = (router: AppRouter): AppRouter => {
    const isFirst = !isTold;
    isTold = true;
    if (isFirst) listener(router);
    return router;
  };
  const { lazyrouter, _router } = app;
  if (_router) tell(_router);
  else if (lazyrouter) app.lazyrouter = () => void (lazyrouter.call(app), tell(app._router!));
  else {
    const { get } = Object.getOwnPropertyDescriptor(app, 'router')!;
    Object.defineProperty(app, 'router', { get: () => tell(get!.call(app)) });
  }
}

/**
 * Express 4 reads the setting 'query parser' once, when it makes the app's router. `replaceRouter`
 * has the router made before the app can set that. So this makes the router's first layer read the
 * setting for each request.
 */
export function followQueryParser(app: App): void {
  if (!app.lazyrouter || app._router) return;
  const layer = routerOf(app).stack[0]!;
  const parseAsAtFirst = layer.handle as Handle;
  const handle: Handle = (req, res, next) => {
    const parse = app.settings['query parser fn'];
    if (typeof parse === 'function') req.query ||= parse(searchOf(req.url).slice(1));
    parseAsAtFirst(req, res, next);
  };
  Object.assign(layer, { handle });
}

/** The layers of an app or a router. Other middleware has none. */
export function stackOf(handle: unknown): readonly AppLayer[] | undefined {
  // Express 4 starts an app's stack with two layers of its own, which set up the request.
  if (isApp(handle))
    return (handle.lazyrouter ? handle._router?.stack.slice(2) : handle.router.stack) ?? [];
  const { stack } = handle as { stack?: readonly Partial<AppLayer>[] };
  const isRouter =
    Array.isArray(stack) && (stack.length === 0 || typeof stack[0]?.match === 'function');
  return isRouter ? (stack as readonly AppLayer[]) : undefined;
}

/** What a layer finds in a path, if Express would run it. It throws if a variable cannot be decoded. */
export function matchLayer(
  layer: AppLayer,
  path: string,
  isRoute = !!layer.route,
): Pick<LayerMatch, 'path' | 'params'> | undefined {
  const match = layer.match(path);
  if (!match) return undefined;
  const found = match === true ? { path: layer.path!, params: layer.params! } : match;
  if (isRoute || isMountOf(found.path, path)) return found;
  // On Express 4, a mount may also end at a dot.
  return 'handle_request' in layer && path.startsWith(`${found.path}.`) ? found : undefined;
}

/** The start of a path that a layer takes, without a final slash, if the layer fits. */
export function takenBy(layer: AppLayer, path: string): string | undefined {
  try {
    const taken = matchLayer(layer, path || '/')?.path;
    return taken?.endsWith('/') ? taken.slice(0, -1) : taken;
  } catch {
    // A variable cannot be decoded, and Express will not run the layer.
    return undefined;
  }
}

/** The methods that a route lists, in upper case. One that takes them all lists none. */
export function methodsOf({ methods }: Pick<ExpressRoute, 'methods'>): string[] {
  // `app.all` lists every method one by one.
  if (methods._all || (methods.trace && methods.connect)) return [];
  return Object.keys(methods).map((verb) => verb.toUpperCase());
}

/** A route cannot call `next` if each of its handlers for a verb declares one or two parameters. */
export function mayPassOn(
  { stack, methods }: Pick<ExpressRoute, 'stack' | 'methods'>,
  verb: string,
): boolean {
  const served = verb === 'head' && !methods.head ? 'get' : verb;
  return stack.some(
    ({ method = served, handle }) =>
      method === served && handle.length !== 1 && handle.length !== 2,
  );
}

/** True if a route's last handler declares one or two parameters, so that no request gets past it. */
export function endsInAnswer({ stack }: Pick<ExpressRoute, 'stack'>): boolean {
  for (let i = stack.length - 1; i >= 0; i--) {
    const arity = stack[i]!.handle.length;
    if (arity < 4) return arity === 1 || arity === 2;
  }
  return false;
}

/**
 * Makes a test that recognises a function by its source. `source` names only properties, which a
 * minifier leaves alone.
 */
function recognizer(source: RegExp): (handle: unknown) => boolean {
  const known = new WeakMap<object, boolean>();
  const recognize = (handle: unknown): boolean => {
    let answer = known.get(handle as object);
    if (answer !== undefined) return answer;
    // Tracers keep the function that they have wrapped here.
    const { __original } = handle as { __original?: unknown };
    answer = __original ? recognize(__original) : source.test(String(handle));
    known.set(handle as object, answer);
    return answer;
  };
  return recognize;
}

/** Whether a handler is the closure in which `app.use` hides a sub-app. */
export const hidesApp = recognizer(/\.app\b[^]{0,200}\.handle\([^]{0,200}\.request\b/);

/** Whether a handler is from `express.static`. */
export const servesFiles = recognizer(/\.on\(.directory.,/);

const subApps = new WeakMap<object, App>();

/** What a layer runs: its handler, or the sub-app that the handler hides. */
export function handleOf(layer: { readonly handle: unknown }): unknown {
  if (!hidesApp(layer.handle)) return layer.handle;
  const app = subApps.get(layer) ?? findSubApp(layer.handle);
  if (app) subApps.set(layer, app);
  return app ?? layer.handle;
}

export function noteSubApp(
  layer: { handle: unknown; rawPath?: unknown } | undefined,
  app: App,
): void {
  if (!layer || !hidesApp(layer.handle)) return;
  subApps.set(layer, app);
  layer.rawPath ??= app.mountpath;
}

/**
 * Finds the sub-app in a closure, by calling the closure with a stand-in request. An app gives a
 * request its own prototype before any middleware runs, and that prototype names the app. The
 * stand-in then throws when its URL is read, so no middleware runs.
 */
function findSubApp(closure: unknown): App | undefined {
  const { __original } = closure as { __original?: unknown };
  if (__original) return findSubApp(__original);
  let found: unknown;
  const req = {
    ...{ method: 'GET', originalUrl: '/', headers: {}, query: {} },
    app: { request: {}, response: {} },
    get url(): string {
      found ??= Object.getPrototypeOf(this).app;
      if (found) throw new Error('The sub-app has been found.');
      return '/';
    },
  };
  try {
    (closure as (...args: unknown[]) => void)(req, { setHeader() {} }, () => {});
  } catch {
    // Express 5 lets the error above through.
  }
  found ??= Object.getPrototypeOf(req).app;
  return isApp(found) ? found : undefined;
}

/**
 * Makes `app.use(handle)` call `onMount`. Express reports a mount only to a sub-app, which is
 * anything that has `handle` and `set`. So `handle` poses as one. Express then hides it in a
 * closure, and this puts `handle` itself back in the stack.
 */
export function hearMounts(handle: object, onMount: (app: App, path: unknown) => void): void {
  function emit(this: App, _event: 'mount', app: App): void {
    const router = routerOf(app);
    // After `replaceRouter`, the layer may have gone to another stack.
    if (hidesApp(router.stack.at(-1)!.handle)) {
      router.stack.pop();
      router.use(this.mountpath, this);
      router.stack.at(-1)!.rawPath ??= this.mountpath;
    }
    onMount(app, this.mountpath);
  }
  const method = { writable: true, configurable: true };
  Object.defineProperties(handle, {
    set: { ...method, value: () => handle },
    emit: { ...method, value: emit },
  });
}

/** The `request` listeners of the server that a request came to, if there is one. */
export function listenersOf(req: Request): Listener[] {
  const server = serverOf(req);
  const waitsToSend = req.headers.expect && server?.listenerCount?.('checkContinue');
  return (server?.listeners?.(waitsToSend ? 'checkContinue' : 'request') ?? []) as Listener[];
}

export function serverOf(req: Request): Server | undefined {
  return (req.socket as { server?: Server } | undefined)?.server;
}

/** The outermost app that can be found. One inside an `express.Router()` has no `parent`. */
export function outermostApp(req: Request): App | undefined {
  const apps = new Set<App>();
  for (let app = req.app; isApp(app) && !apps.has(app); app = app.parent) apps.add(app);
  return listenersOf(req).find(isApp) ?? [...apps].at(-1);
}
