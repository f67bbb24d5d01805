import type { ServerResponse } from 'node:http';
import { adapterSettings, checkOption } from '#core/adapter';
import { hearMounts, isApp, outermostApp } from './framework/apps';
import { useDictionaryMode } from './framework/dictionary';
import { showToTracer } from './framework/layers';
import {
  Router as PackageRouter,
  type Handle,
  type Next,
  type Request,
} from './framework/router-package';
import type { RouterOptions } from './options';
import type { Syntax } from './params';
import { dispatch } from './request/dispatch';
import { createNormalize, installEntrance, watchForSuffixes } from './request/entrance';
import { withAdders } from './routes/adders';
import { Registry } from './routes/registry';
import { noteServing, Startup } from './startup';
import type { OptionParams, Router, TypedOptions } from './types';

/**
 * Makes a router in which the most specific route wins, in whatever order routes were added.
 *
 * @example
 * const api = router();
 * api.get('/users/{id}', showUser);
 * api.get('/users/me', showMe); // wins for /users/me
 * app.use(api);
 */
export function router<
  Reading extends Syntax = 'auto',
  const Context extends string = '',
  Prefix extends string = '',
  Merges extends boolean = false,
>(
  options?: TypedOptions<Reading, Context, Prefix, Merges>,
): Router<OptionParams<Context, Prefix, Merges>, Reading>;
export function router(options: RouterOptions = {}): unknown {
  return createRouter(options).registry.router;
}

export function createRouter(options: RouterOptions): { registry: Registry; startup: Startup } {
  const given = adapterSettings(options, {}, ['mergeParams', 'strict']);
  const strict = checkOption.choice('strict', options.strict, [false, true]);
  const mergeParams = checkOption.choice('mergeParams', options.mergeParams, [false, true]);
  const overridden = strict && given.trailingSlashMatch === true;
  const settings = overridden ? { ...given, trailingSlashMatch: false } : given;
  if (settings.suffixPatternMatch) watchForSuffixes();

  const matchOptions = { caseSensitive: settings.grammar.caseSensitive, strict, mergeParams };
  const api = new PackageRouter(matchOptions);
  // A variable may be named `constructor`.
  api.params = Object.create(null);
  const registry = new Registry(settings, api, matchOptions);
  const startup = new Startup(registry);
  registry.onChange = () => startup.schedule();

  hearMounts(api, (app, path) => {
    installEntrance(app);
    startup.noteMount(app, path);
  });
  let normalize: Handle | undefined;
  Object.defineProperty(api, 'normalize', { get: () => (normalize ??= createNormalize()) });

  let lastApp: unknown;
  Object.assign(withAdders(api, registry, registry.root), {
    table: registry.table,
    handle(req: Request, res: ServerResponse, next: Next): void {
      if (typeof next !== 'function') {
        throw new TypeError(
          'argument callback is required: a router is middleware. Call it with (req, res, next), or app.use it.',
        );
      }
      noteServing();
      useDictionaryMode(req, res);
      // Inside an `express.Router()`, only a request tells a router which app it is in.
      if (req.app !== lastApp) {
        lastApp = req.app;
        for (const app of [lastApp, outermostApp(req)]) if (isApp(app)) installEntrance(app);
      }
      showToTracer(req.app, api.stack);
      dispatch(registry, req, res, next);
    },
  });
  return { registry, startup };
}
