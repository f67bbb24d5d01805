import type { ServerResponse } from 'node:http';
import type { Application } from 'express';
import { BestmatchError, isRecord, quote } from '#core/adapter';
import { followQueryParser, isApp, noteSubApp, routerOf, type App } from './framework/apps';
import type { Next, Request } from './framework/router-package';
import type { RouterOptions } from './options';
import type { Syntax } from './params';
import { dispatch } from './request/dispatch';
import { installEntrance } from './request/entrance';
import { createRouter } from './router';
import { readUse, withAdders } from './routes/adders';
import type { Registry } from './routes/registry';
import type { OptionParams, ReplacedApp, TypedOptions } from './types';

type Method = (...args: unknown[]) => unknown;
type Methods = Record<'get' | 'use' | 'route', Method>;

/** The app's settings that decide how its router reads paths, with the options that say the same. */
const ROUTING_SETTINGS = { 'case sensitive routing': 'caseSensitive', 'strict routing': 'strict' };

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
export function replaceRouter(app: unknown, options: RouterOptions = {}): unknown {
  if (!isApp(app)) {
    const message = `replaceRouter needs an app, not ${quote(app)}. Give it the result of express().`;
    throw new BestmatchError('BESTMATCH_INVALID_SETUP', message);
  }
  followQueryParser(app);
  if (Object.hasOwn(routerOf(app), 'use')) {
    const message = "This app's router has been replaced already. Call replaceRouter once.";
    throw new BestmatchError('BESTMATCH_INVALID_SETUP', message);
  }
  const settings = Object.entries(ROUTING_SETTINGS);
  const enabled = settings.filter(([name]) => app.enabled(name));
  const fromApp = Object.fromEntries(enabled.map(([, option]) => [option, true]));
  const { registry, startup } = createRouter(
    isRecord(options) ? { ...options, ...fromApp } : options,
  );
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

/** The router is one layer of the app's own. It takes errors too, for the error middleware in it. */
function mountAtEnd(app: App, registry: Registry): void {
  const own = routerOf(app);
  // Both share the `param` callbacks. A variable may be named `constructor`.
  registry.router.params = Object.setPrototypeOf(own.params, null);
  own.use('/', registry.router);
  const handleError = (error: unknown, req: Request, res: ServerResponse, next: Next): void =>
    dispatch(registry, req, res, next, error);
  Object.assign(own.stack.at(-1)!, { handleError, handle_error: handleError });
}

function forwardAdders(app: App, registry: Registry): void {
  const own = routerOf(app);
  const methodsNow = ({ get, use, route }: Methods): Methods => ({ get, use, route });
  const { get, use } = methodsNow(app as unknown as Methods);
  const ours = methodsNow(withAdders(app, registry, registry.root) as unknown as Methods);
  Object.assign(app, {
    get: (...args: unknown[]) => (args.length === 1 ? get.call(app, args[0]) : ours.get(...args)),
    use(...args: unknown[]) {
      // Express has its own words for this mistake.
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
