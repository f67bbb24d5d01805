import {
  BestmatchError,
  findVersionGap,
  quote,
  usesOurGrammar,
  versionSpellings,
} from '#core/adapter';
import { middlewarePathsOf, runsFor } from '../framework/middleware';
import type { FindMyWay } from '../framework/router';
import type { Registry } from '../routes/registry';

/**
 * `@fastify/middie` matches its paths against the URL, and knows neither our grammar nor where
 * `contextPath` and `prefixes` put a route. Middleware that would run for no route at all is an
 * error. Where it misses only some, this gives a warning for each path.
 */
export function missedMiddleware(registry: Registry, router: FindMyWay): string[] {
  const { engine } = registry;
  const mountsOf = mountReader();
  const warnings = new Map<string, string>();
  for (const { route, url, context } of registry.endpoints()) {
    for (const mount of mountsOf(context.server)) {
      if (!covers(mount, url) || warnings.has(mount)) continue;
      const missed = `The middleware on ${quote(mount)} would not run for the route ${quote(url)}`;
      if (usesOurGrammar(mount)) {
        throw invalidSetup(
          `${missed}, since middie reads its braces differently. Write :name for {name}, in the prefix too, or call use without a path.`,
        );
      }
      const served = route.mapping.path;
      if (served.some((path) => covers(mount, path))) continue;

      const message = `${missed}, which is served at ${quote(served[0])}. Give use the full path, or call it without a path in the route's own plugin.`;
      const isUsed =
        router.routes.some(({ path }) => covers(mount, path)) ||
        engine.routes.some(({ mapping }) => mapping.path.some((path) => covers(mount, path)));
      if (!isUsed) throw invalidSetup(message);
      warnings.set(mount, message);
    }
  }
  return [...warnings.values()];
}

/** A warning for each middleware path that names one spelling of a version, such as `/v1/admin`. */
export function missedVersions(registry: Registry): string[] {
  const { settings } = registry;
  if (!settings.versioning) return [];
  const mountsOf = mountReader();
  const warnings = new Map<string, string>();
  for (const { route, url, context } of registry.endpoints()) {
    for (const path of mountsOf(context.server)) {
      if (warnings.has(path)) continue;
      const covers = (requestPath: string): boolean => runsFor(path, requestPath) !== 'no';
      const spellings = route.patterns.flatMap(({ pattern }) =>
        versionSpellings(route, pattern, settings, path),
      );
      const missed = findVersionGap(spellings, covers);
      if (missed === undefined) continue;
      warnings.set(
        path,
        `The middleware on ${quote(path)} does not cover the route ${quote(url)}, since a version has other spellings, as in ${quote(missed)}. Write :version in its place, or add a hook in the route's own plugin.`,
      );
    }
  }
  return [...warnings.values()];
}

/** Gives the paths of the middleware in a scope, and reads each scope once. */
function mountReader(): (scope: object) => readonly string[] {
  const byScope = new Map<object, string[]>();
  return (scope) => {
    let mounts = byScope.get(scope);
    if (!mounts) {
      mounts = middlewarePathsOf(scope).filter((path) => typeof path === 'string');
      byScope.set(scope, mounts);
    }
    return mounts;
  };
}

/** Whether a route's path is at or below a middleware's. `:id` and `{name}` count as equal. */
function covers(mount: string, path: string): boolean {
  const plain = (text: string): string =>
    `${text}/`.replace(/\/(?::\w+|\{[\w-]+(?::\w+)?\})(?=\/)/g, '/:');
  return plain(path).startsWith(plain(mount));
}

function invalidSetup(message: string): BestmatchError {
  return new BestmatchError('BESTMATCH_INVALID_SETUP', message);
}
