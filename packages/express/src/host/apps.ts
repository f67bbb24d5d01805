import type { Server, ServerResponse } from 'node:http';
import type { HostRequest, HostRoute } from './router-package';

/** A layer of Express 4 or 5. Before `router` 2.3, `match` left what it took in `path`. */
export interface AppLayer {
  readonly name: string;
  readonly handle: unknown;
  readonly route?: Pick<HostRoute, 'path' | 'methods'>;
  readonly path?: string;
  match(path: string): boolean | { readonly path: string };
}

export interface App {
  (req: HostRequest, res: ServerResponse): void;
  readonly parent?: App;
  readonly lazyrouter?: unknown;
  readonly _router?: { readonly stack: readonly AppLayer[] };
  readonly router: { readonly stack: readonly AppLayer[] };
}

/** Express tells an app from other middleware in the same way. */
export function isApp(value: unknown): value is App {
  return typeof value === 'function' && 'handle' in value && 'set' in value;
}

/** The layers of an app or a router. Other middleware has none. */
export function stackOf(handle: unknown): readonly AppLayer[] | undefined {
  // Reading `router` throws in Express 4.
  if (isApp(handle)) return (handle.lazyrouter ? handle._router : handle.router)?.stack ?? [];
  const { stack } = handle as { stack?: readonly Partial<AppLayer>[] };
  const isRouter =
    Array.isArray(stack) && (stack.length === 0 || typeof stack[0]?.match === 'function');
  return isRouter ? (stack as readonly AppLayer[]) : undefined;
}

/** The app that has the request, then each one that `app.use` has mounted it in. */
export function appsAround(req: HostRequest): App[] {
  const apps: App[] = [];
  for (let app = req.app; isApp(app) && !apps.includes(app); app = app.parent) apps.push(app);
  return apps;
}

type Listener = (req: HostRequest, res: ServerResponse) => void;

function listenersOf(req: HostRequest): Listener[] {
  const server = (req.socket as { server?: Server } | undefined)?.server;
  return (server?.listeners?.('request') ?? []) as Listener[];
}

/** The outermost app that can be found. One inside an `express.Router()` has no `parent`. */
export function rootApp(req: HostRequest): App | undefined {
  return listenersOf(req).find(isApp) ?? appsAround(req).at(-1);
}

/** Where the request came in. No guard can lie outside the server's only listener. */
export function entrance(req: HostRequest): Listener | undefined {
  const listeners = listenersOf(req);
  return listeners.length === 1 ? listeners[0] : rootApp(req);
}
