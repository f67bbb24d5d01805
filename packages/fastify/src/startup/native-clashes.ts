import { listOf, quote, type Engine } from '#core/adapter';
import type { FastifyInstance } from 'fastify';
import { isAutomaticHead } from '../host/internals';
import type { Router } from '../host/router';

const MOST_NAMED = 3;

/**
 * Asked as the plugin loads, this finds the routes that were written below a `register` call that
 * nobody awaited. Fastify finishes a route in the queue that loads plugins, and clears the default
 * body limit when it does. So a route that still has that limit is queued behind us.
 */
export function unawaitedRoutes(app: FastifyInstance, router: Router): string[] {
  const late = router.routes
    .filter(({ store }) => store.server === app && !isAutomaticHead(store))
    .filter(({ store }) => store._parserOptions?.limit === app.initialConfig.bodyLimit)
    .map(({ path }) => quote(path));
  if (late.length === 0) return [];
  const named = [...new Set(late)];
  if (named.length > MOST_NAMED) named.splice(MOST_NAMED, Infinity, 'others');
  return [
    `The bestmatch plugin had not loaded yet for ${listOf(named, 'and')}, so no option or mapping applies there. Write await app.register(plugin), or move such routes above it.`,
  ];
}

/** Fastify would have refused these as duplicates, had it seen both. */
export function repeatedNativeRoutes(engine: Engine<unknown>, router: Router): string[] {
  const native = new Set(
    router.routes
      .filter(
        ({ opts, store }) =>
          !isAutomaticHead(store) && Object.keys(opts.constraints ?? {}).length === 0,
      )
      .map(({ method, path }) => `${method} ${quote(path)}`),
  );
  if (native.size === 0) return [];
  return engine.routes
    .filter(({ conditions, mapping }) => conditions.methodOnly && mapping.order >= 0)
    .flatMap(({ mapping }) =>
      mapping.method.flatMap((method) => mapping.path.map((path) => `${method} ${quote(path)}`)),
    )
    .filter((route) => native.has(route))
    .map(
      (route) =>
        `${route} is unreachable: it repeats a route that the plugin does not handle. Remove one of them.`,
    );
}
