import { BestmatchError, quote, usesOurGrammar } from '#core/adapter';
import { middlewarePathsOf } from '../framework/middleware';
import type { Router } from '../framework/router';
import type { Registry } from '../routes/registry';

/**
 * `@fastify/middie` matches its paths against the URL, and knows neither our grammar nor where
 * `contextPath` and `prefixes` put a route. Middleware that would run for no route at all is an
 * error. Where it misses only some, this gives a warning for each path.
 */
export function missedMiddleware(registry: Registry, router: Router): string[] {
  const { engine } = registry;
  const mountsByScope = new Map<object, string[]>();
  const warnings = new Map<string, string>();
  for (const { route, url, context } of registry.endpoints()) {
    const { server } = context;
    if (!mountsByScope.has(server)) mountsByScope.set(server, mountsOf(server));
    for (const mount of mountsByScope.get(server)!) {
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

function mountsOf(scope: object): string[] {
  return middlewarePathsOf(scope).filter((path) => typeof path === 'string');
}

/** Variables count as equal, whatever their names and grammars. */
function covers(mount: string, path: string): boolean {
  const plain = (text: string): string =>
    `${text}/`.replace(/\/(?::\w+|\{[\w-]+(?::\w+)?\})(?=\/)/g, '/:');
  return plain(path).startsWith(plain(mount));
}

function invalidSetup(message: string): BestmatchError {
  return new BestmatchError('BESTMATCH_INVALID_SETUP', message);
}
