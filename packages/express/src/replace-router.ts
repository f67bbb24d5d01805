import type { ServerResponse } from 'node:http';
import type { Application } from 'express';
import { BestmatchError, quote } from '#core/adapter';
import { installEntrance } from './canonical-url/entrance';
import { dispatch } from './dispatch/loop';
import { followQueryParser, isApp, noteSubApp, onRouterMade, routerOf } from './framework/apps';
import type { App } from './framework/apps';
import type { Handle, Layer, Next, PackageRouter, Request } from './framework/router-package';
import { readOptions, type Preset, type RouterOptions } from './options';
import type { Syntax } from './params';
import { isMapping } from './preset/adopt';
import { createRouter } from './router';
import { readUse, withAdders } from './routes/adders';
import type { Registry } from './routes/registry';
import type { OptionParams, PresetApp, PresetOptions, ReplacedApp, TypedOptions } from './types';

type Method = (...args: unknown[]) => unknown;
type AppMethods = Record<'get' | 'use' | 'route', Method>;

/** The app's settings that decide how its router reads paths, with the options that say the same. */
const ROUTING_SETTINGS = { 'case sensitive routing': 'caseSensitive', 'strict routing': 'strict' };

/**
 * Moves an app under `presetFor`. It runs as in Express, except that a narrower route which was
 * dead now runs, and it takes mappings.
 */
export function replaceRouter<App extends Application>(
  app: App,
  options: PresetOptions,
): PresetApp<App>;
/**
 * Has bestmatch rank the routes that are added to an app from now on. Call it first: what the app
 * already has stays Express's, and stands in front.
 *
 * @example
 * const app = replaceRouter(express());
 * app.get('/users/{id}', showUser);
 * app.get('/users/me', showMe); // wins for /users/me
 */
export function replaceRouter<
  App extends Application,
  Reading extends Syntax = 'auto',
  const Context extends string = '',
  Prefix extends string = '',
>(
  app: App,
  options?: TypedOptions<Reading, Context, Prefix, boolean>,
): ReplacedApp<App, OptionParams<Context, Prefix, false>, Reading>;
export function replaceRouter(app: unknown, options: RouterOptions | Preset = {}): unknown {
  if (!isApp(app)) {
    const message = `replaceRouter needs an app, not ${quote(app)}. Give it the result of express().`;
    throw new BestmatchError('BESTMATCH_INVALID_SETUP', message);
  }
  if (replaced.has(app)) {
    const message = "This app's router has been replaced already. Call replaceRouter once.";
    throw new BestmatchError('BESTMATCH_INVALID_SETUP', message);
  }
  const { express } = readOptions(options);
  replaced.add(app);
  return express ? adoptApp(app, options) : mountInApp(app, options);
}

const replaced = new WeakSet<App>();

/** Express makes an app's router when the first layer is added, so that earlier settings count. */
function adoptApp(app: App, options: RouterOptions): App {
  let registry: Registry | undefined;
  onRouterMade(app, (made) => {
    const own = made as unknown as PackageRouter & { caseSensitive: boolean; strict: boolean };
    own.caseSensitive ||= options.caseSensitive === true;
    own.strict ||= options.strict === true;
    const { caseSensitive, strict } = own;
    const { registry: created } = createRouter(
      readOptions({ ...options, caseSensitive, strict }),
      own,
    );
    registry = Object.assign(created, { isApp: true });
  });
  installEntrance(app);
  const own = (): Record<'all' | 'group', Method> => routerOf(app) as never;
  const { all } = app as unknown as Record<'all', Method>;
  Object.defineProperty(app, 'table', { get: () => own() && registry!.table, configurable: true });
  return Object.assign(app, {
    group: (mapping: unknown) => own().group(mapping),
    // Express's own `app.all` would add a mapping once for each method.
    all: (...args: unknown[]) =>
      isMapping(args[0]) ? (own().all(...args), app) : all.apply(app, args),
  });
}

function mountInApp(app: App, options: RouterOptions): App {
  followQueryParser(app);
  const settings = Object.entries(ROUTING_SETTINGS);
  const enabled = settings.filter(([name]) => app.enabled(name));
  const fromApp = Object.fromEntries(enabled.map(([, option]) => [option, true]));
  const { registry, startup } = createRouter(readOptions({ ...options, ...fromApp }));
  registry.isApp = true;

  mountAtEnd(app, registry);
  forwardAdders(app, registry);
  installEntrance(app);
  setImmediate(() => {
    for (const [name, option] of settings) {
      if (option in fromApp || !Object.hasOwn(app.settings, name) || !app.enabled(name)) continue;
      startup.notes.add(`${quote(name)} came too late to count. Enable it before replaceRouter.`);
    }
  });
  startup.noteMount(app, '/');
  return Object.assign(app, { table: registry.table });
}

/**
 * Mounts our router as one layer of the app's own. That layer gets errors too, for the error
 * middleware in it.
 */
function mountAtEnd(app: App, registry: Registry): void {
  const own = routerOf(app);
  // The two routers share their `param` callbacks. These lose their prototype, since a variable may
  // be named `constructor`.
  registry.router.params = Object.setPrototypeOf(own.params, null);
  own.use('/', registry.router);
  const handleError = (error: unknown, req: Request, res: ServerResponse, next: Next): void =>
    dispatch(registry, req, res, next, error);
  const layer = Object.assign(own.stack.at(-1)!, { handleError, handle_error: handleError });

  // If there is no other layer, Express 5's loop would only hand the request to this one.
  const handle: Handle = (req, res, done) =>
    own.stack.length === 1 && own.stack[0] === layer && req.url && done
      ? (layer as unknown as Layer).handleRequest(req, res, done)
      : Object.getPrototypeOf(own).handle.call(own, req, res, done);
  if (!app.lazyrouter) Object.assign(own, { handle });
}

function forwardAdders(app: App, registry: Registry): void {
  const own = routerOf(app);
  const methodsNow = ({ get, use, route }: AppMethods): AppMethods => ({ get, use, route });
  const { get, use } = methodsNow(app as unknown as AppMethods);
  const ours = methodsNow(withAdders(app, registry, registry.root) as unknown as AppMethods);
  Object.assign(app, {
    get: (...args: unknown[]) => (args.length === 1 ? get.call(app, args[0]) : ours.get(...args)),
    use(...args: unknown[]) {
      // With no handler, let Express throw its own error.
      if (args.flat(Infinity).every((one) => typeof one !== 'function')) use.apply(app, args);
      const { path = '/', handlers } = readUse(args);
      for (const handle of handlers) {
        // Express gives a sub-app its parent and its settings, and then calls `own.use`.
        (isApp(handle) ? use : ours.use).call(app, path, handle);
        if (isApp(handle)) noteSubApp(registry.middleware.at(-1)?.layer, handle);
      }
      return app;
    },
  });
  // A guard that is added through `app.router` must not land behind the routes that follow it.
  Object.assign(own, {
    route: ours.route,
    use: (...args: unknown[]) => (ours.use(...args), own),
  });
}
