import { IncomingMessage, type ServerResponse } from 'node:http';
import { BestmatchError } from '#core/adapter';
import { createNormalize, installEntrance, watchUrlsFor } from './canonical-url/entrance';
import { dispatch } from './dispatch/loop';
import { hearMounts } from './framework/apps';
import { Router as ExpressRouter } from './framework/router-package';
import type { Handle, Next, PackageRouter, Request } from './framework/router-package';
import { readOptions, type Preset, type RouterOptions, type RouterSettings } from './options';
import type { Syntax } from './params';
import { adoptRouter } from './preset/adopt';
import { withAdders } from './routes/adders';
import { Registry } from './routes/registry';
import { Startup } from './startup';
import type { OptionParams, PresetOptions, PresetRouter, Router, TypedOptions } from './types';

/** Makes an `express.Router()` in which a narrower route is no longer dead, and that takes mappings. */
export function router(options: PresetOptions): PresetRouter;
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
export function router(options: RouterOptions | Preset = {}): unknown {
  if (options instanceof IncomingMessage) {
    const message = 'router has been used as middleware. Call it first: app.use(router()).';
    throw new BestmatchError('BESTMATCH_INVALID_SETUP', message);
  }
  const read = readOptions(options);
  const own = read.express?.Router(read.matchOptions) as PackageRouter | undefined;
  const { registry, startup, changesUrls } = createRouter(read, own);
  if (changesUrls) {
    hearMounts(registry.router, (app, path) => {
      installEntrance(app);
      startup.noteMount(app, path);
    });
  }
  return registry.router;
}

/** Under `presetFor`, `own` is the router of Express's that is to become ours. */
export function createRouter(
  { settings, matchOptions }: RouterSettings,
  own?: PackageRouter,
): { registry: Registry; startup: Startup; changesUrls: boolean } {
  const api = own ?? new ExpressRouter(matchOptions);
  const registry = new Registry(settings, api, matchOptions);
  const startup = new Startup(registry);
  registry.onChange = () => startup.schedule();
  const changesUrls = watchUrlsFor(settings, own !== undefined);
  let normalize: Handle | undefined;
  Object.defineProperty(api, 'normalize', { get: () => (normalize ??= createNormalize()) });
  if (own) {
    adoptRouter(registry);
    return { registry, startup, changesUrls };
  }

  // The callbacks get no prototype, since a variable may be named `constructor`.
  api.params = Object.create(null);
  Object.assign(withAdders(api, registry, registry.root), {
    table: registry.table,
    handle(req: Request, res: ServerResponse, next: Next): void {
      if (typeof next !== 'function') {
        throw new TypeError(
          'argument callback is required: a router is middleware. Call it with (req, res, next), or app.use it.',
        );
      }
      dispatch(registry, req, res, next);
    },
  });
  return { registry, startup, changesUrls };
}
