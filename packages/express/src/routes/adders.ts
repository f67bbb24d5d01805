import type { Scope } from '#core/stack';
import type { Registry } from './registry';
import { checkHandlers, RouteChain, VERBS } from './route-chain';

/** Gives `target` the methods that a router, a group and a replaced app have in common. */
export function withAdders<Target extends object>(
  target: Target,
  registry: Registry,
  scope: Scope,
): Target {
  const verbs = VERBS.map((verb) => [
    verb,
    (path: unknown, ...handlers: unknown[]): Target => {
      new RouteChain(registry, scope, path, false).add(verb, handlers);
      return target;
    },
  ]);
  return Object.assign(target, Object.fromEntries(verbs), {
    route: (path: unknown) => new RouteChain(registry, scope, path, true),
    group: (mapping: unknown) => withAdders({}, registry, scope.group(mapping)),
    use(...args: unknown[]): Target {
      const { path, handlers } = readUse(args);
      for (const handle of handlers) registry.addUse(scope, path, handle);
      return target;
    },
  });
}

/** The arguments of `use`. As in Express, the first is the path unless it is a handler. */
export function readUse([first, ...rest]: readonly unknown[]): {
  path: unknown;
  handlers: unknown[];
} {
  const isHandler = typeof [first].flat(Infinity)[0] === 'function';
  // A handler whose import has failed is no path either.
  const hasPath = !isHandler && (rest.length === 0 || (first !== undefined && first !== null));
  const handlers = checkHandlers('use', hasPath ? rest : [first, ...rest]);
  return { path: hasPath ? first : undefined, handlers };
}
