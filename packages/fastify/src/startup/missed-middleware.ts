import { BestmatchError, quote, usesOurGrammar, type Engine } from '#core/adapter';
import { bySymbol } from '../host/internals';
import type { Router } from '../host/router';
import type { Endpoint } from '../routes/endpoint';

/**
 * `@fastify/middie` matches its paths against the URL, and knows neither our grammar nor where
 * `contextPath` and `prefixes` put a route. Middleware that would run for no route at all is an
 * error. Where it misses only some, this gives a warning for each path.
 */
export function missedMiddleware(
  engine: Engine<unknown>,
  endpoints: readonly Endpoint[],
  router: Router,
): string[] {
  const mountsByScope = new Map<object, string[]>();
  const warnings = new Map<string, string>();
  for (const { index, url, context } of endpoints) {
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
      const served = engine.routes[index]!.mapping.path;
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

/** The paths given to `use` that apply in a scope, with its prefix. */
function mountsOf(scope: object | null): string[] {
  if (!scope) return [];
  const middleware = bySymbol<[path: unknown][]>(scope, 'fastify-middie-middlewares');
  if (!middleware) return mountsOf(Object.getPrototypeOf(scope));
  return middleware
    .flatMap(([path]) => path)
    .filter((path) => typeof path === 'string')
    .map((path) => path.replace(/\/$/, ''));
}

/** Variables count as equal, whatever their names and grammars. */
function covers(mount: string, path: string): boolean {
  const plain = (text: string): string => `${text}/`.replace(/\/(?::\w+|\{[\w-]+\})(?=\/)/g, '/:');
  return plain(path).startsWith(plain(mount));
}

function invalidSetup(message: string): BestmatchError {
  return new BestmatchError('BESTMATCH_INVALID_SETUP', message);
}
