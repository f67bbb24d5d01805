import { listOf, looksLikeMapping, quote, usesOurGrammar, type Engine } from '#core/adapter';
import type { FastifyInstance } from 'fastify';
import { isAutomaticHead, scopesAround } from '../framework/internals';
import type { FindMyWay } from '../framework/router';

const MOST_NAMED = 3;

/**
 * Finds the routes that were written below a `register` call that nobody awaited. Call this while
 * the plugin loads. Fastify finishes a route in the queue that loads plugins, and clears the
 * default body limit when it does. So a route that still has that limit is queued behind us.
 */
export function unawaitedRoutes(app: FastifyInstance, router: FindMyWay): string[] {
  const late = router.routes
    .filter(({ store }) => store.server === app && !isAutomaticHead(store))
    .filter(({ store }) => store._parserOptions?.limit === app.initialConfig.bodyLimit)
    .map(({ path }) => path);
  if (late.length === 0) return [];
  return [
    `The bestmatch plugin had not loaded yet for ${someOf(late)}, so no option or mapping applies there. Write await app.register(plugin), or move such routes above it.`,
  ];
}

/**
 * Watches for routes that are written for the plugin, in its grammar or with a mapping, and are
 * added outside its scope. The function that it gives says what has been found.
 */
export function watchOutside(app: FastifyInstance, router: FindMyWay): () => string[] {
  const withMapping: string[] = [];
  const groups: FastifyInstance[] = [];
  const isWithin = (scope: FastifyInstance, outer: FastifyInstance): boolean =>
    scope === outer || Object.prototype.isPrototypeOf.call(outer, scope);

  const around = scopesAround(app);
  around.at(-1)?.addHook('onRegister', (scope, { mapping }) => {
    if (!isWithin(scope, app) && looksLikeMapping(mapping)) groups.push(scope);
  });
  for (const scope of around) {
    scope.addHook('onRoute', function ({ url, mapping }) {
      if (looksLikeMapping(mapping) || groups.some((group) => isWithin(this, group))) {
        withMapping.push(url);
      }
    });
  }

  return () => {
    const paths = [...router.routes.map(({ path }) => path).filter(usesOurGrammar), ...withMapping];
    if (paths.length === 0) return [];
    return [
      `The bestmatch plugin does not see ${someOf(paths)}, outside its scope, so braces are text there and a mapping is ignored. Register the plugin on the app itself, or wrap the plugin that registers it in fastify-plugin.`,
    ];
  };
}

function someOf(paths: readonly string[]): string {
  const named = [...new Set(paths)].map((path) => quote(path));
  if (named.length > MOST_NAMED) named.splice(MOST_NAMED, Infinity, 'others');
  return listOf(named, 'and');
}

/** Names the routes that repeat a native one. Fastify would have refused them, had it seen both. */
export function repeatedNativeRoutes(engine: Engine<unknown>, router: FindMyWay): string[] {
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
