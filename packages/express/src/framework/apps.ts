import type { Server, ServerResponse } from 'node:http';
import { isMountOf, searchOf } from '#core/adapter';
import type { Handle, Next, Request, Route } from './router-package';

/** A layer of Express 4 or 5. Before `router` 2.3, `match` left what it took in `path`. */
export interface AppLayer {
  readonly handle: unknown;
  readonly route?: Pick<Route, 'path' | 'methods'>;
  readonly path?: string;
  match(path: string): boolean | { readonly path: string };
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
  /** Express 4 has these two, and reading its `router` throws. */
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

/**
 * Express 4 reads the setting 'query parser' once, as it makes the app's router. If we are the ones
 * who have it made, the app has yet to set that, so its first layer reads it for each request.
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

/** The start of a path that a layer takes, if it fits. */
export function takenBy(layer: AppLayer, path: string): string | undefined {
  try {
    const match = layer.match(path || '/');
    if (!match) return undefined;
    const taken = match === true ? layer.path! : match.path;
    // On Express 4, a mount may also end at a dot.
    const endsAtDot = 'handle_request' in layer && path.startsWith(`${taken}.`);
    const fits = layer.route || endsAtDot || isMountOf(taken, path || '/');
    return fits ? taken.replace(/\/$/, '') : undefined;
  } catch {
    // A variable cannot be decoded, and Express will not run the layer.
    return undefined;
  }
}

/** The methods that a route lists, in upper case. One that takes them all lists none. */
export function methodsOf({ methods }: Pick<Route, 'methods'>): string[] {
  // `app.all` lists every method one by one.
  if (methods._all || (methods.trace && methods.connect)) return [];
  return Object.keys(methods).map((verb) => verb.toUpperCase());
}

/** Knows a function by the properties that it uses, which a minifier leaves alone. */
function recognizer(source: RegExp): (handle: unknown) => boolean {
  const known = new WeakMap<object, boolean>();
  const recognize = (handle: unknown): boolean => {
    // Tracers keep the function that they have wrapped here.
    const { __original } = handle as { __original?: unknown };
    if (__original) return recognize(__original);
    if (!known.has(handle as object)) known.set(handle as object, source.test(String(handle)));
    return known.get(handle as object)!;
  };
  return recognize;
}

/** Whether a handler is the closure in which `app.use` hides a sub-app. */
export const hidesApp = recognizer(/\.app\b[^]{0,200}\.handle\([^]{0,200}\.request\b/);

/** Whether a handler is from `express.static`. */
export const servesFiles = recognizer(/\.on\(.directory.,/);

const subApps = new WeakMap<object, App>();

/** What a layer runs: its handler, or the sub-app in it if that is known. */
export function handleOf(layer: { readonly handle: unknown }): unknown {
  return subApps.get(layer) ?? layer.handle;
}

export function noteSubApp(layer: { readonly handle: unknown } | undefined, app: App): void {
  if (layer && hidesApp(layer.handle)) subApps.set(layer, app);
}

/** The layer in which an app was mounted some time ago, if only one can be it. */
export function findMount({ parent, mountpath }: App): AppLayer | undefined {
  const closed = stackOf(parent)!.filter((layer) => hidesApp(handleOf(layer)));
  const path = String(mountpath).replace(/\/$/, '');
  const fitting = closed.length > 1 ? closed.filter((one) => takenBy(one, path) === path) : closed;
  return fitting.length === 1 ? fitting[0] : undefined;
}

/**
 * Has `app.use(handle)` call `onMount`. Express tells only a sub-app that it has been mounted, and
 * takes for one whatever has `handle` and `set`. It then hides that in a closure, which is undone.
 */
export function hearMounts(handle: object, onMount: (app: App, path: unknown) => void): void {
  function emit(this: App, _event: 'mount', app: App): void {
    const router = routerOf(app);
    // After `replaceRouter`, the layer has gone to another stack.
    if (!Object.hasOwn(router, 'use')) {
      router.stack.pop();
      router.use(this.mountpath, this);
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
  const server = (req.socket as { server?: Server } | undefined)?.server;
  return (server?.listeners?.('request') ?? []) as Listener[];
}

/** The outermost app that can be found. One inside an `express.Router()` has no `parent`. */
export function outermostApp(req: Request): App | undefined {
  const apps = new Set<App>();
  for (let app = req.app; isApp(app) && !apps.has(app); app = app.parent) apps.add(app);
  return listenersOf(req).find(isApp) ?? [...apps].at(-1);
}
