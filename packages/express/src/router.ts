import type { ServerResponse } from 'node:http';
import { adapterSettings, checkOption } from '#core/adapter';
import { conflictWatcher, noteServing } from './conflicts/watch';
import { Router as HostRouter, type HostRequest, type Next } from './host/router-package';
import type { RouterOptions } from './options';
import type { Syntax } from './params';
import { handle } from './request/handle';
import { normalizer } from './request/normalize';
import { withAdders } from './routes/adders';
import { Registry } from './routes/registry';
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
  const given = adapterSettings(options, {}, ['mergeParams', 'strict']);
  const strict = checkOption.choice('strict', options.strict, [false, true]);
  const mergeParams = checkOption.choice('mergeParams', options.mergeParams, [false, true]);
  const overridden = strict && given.trailingSlashMatch === true;
  const settings = overridden ? { ...given, trailingSlashMatch: false } : given;

  const hostOptions = { caseSensitive: settings.grammar.caseSensitive, strict, mergeParams };
  const host = new HostRouter(hostOptions);
  // A variable may be named `constructor`.
  host.params = Object.create(null);
  const registry = new Registry(settings, host, hostOptions);

  registry.onChange = conflictWatcher(registry);

  return Object.assign(withAdders(host, registry, registry.root), {
    table: registry.table,
    normalize: normalizer(registry),
    handle(req: HostRequest, res: ServerResponse, next: Next): void {
      if (typeof next !== 'function') {
        throw new TypeError(
          'A router is middleware. Call it with (req, res, next), or app.use it.',
        );
      }
      noteServing();
      handle(registry, req, res, next);
    },
    param(name: string, callback: unknown): unknown {
      registry.hasParamCallbacks = true;
      return HostRouter.prototype.param.call(host, name, callback);
    },
  });
}
