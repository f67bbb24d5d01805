import type { Registry } from './registry';
import { checkHandlers, RouteChain, VERBS } from './route-chain';
import type { Scope } from './scope';

/** Gives `target` the methods that a router and a group have in common. */
export function withAdders<Target extends object>(
  target: Target,
  registry: Registry,
  scope: Scope,
): Target {
  const route = (path: unknown): RouteChain => new RouteChain(registry, scope, path);
  const verbs = VERBS.map((verb) => [
    verb,
    (path: unknown, ...handlers: unknown[]): Target => {
      route(path).add(verb, handlers);
      return target;
    },
  ]);
  return Object.assign(target, Object.fromEntries(verbs), {
    route,
    group: (mapping: unknown) => withAdders({}, registry, registry.addGroup(scope, mapping)),
    use(...args: unknown[]): Target {
      const hasPath = args.length > 1 && typeof [args[0]].flat(Infinity)[0] !== 'function';
      const path = hasPath ? (args.shift() ?? []) : undefined;
      for (const handle of checkHandlers('use', args)) registry.addUse(scope, path, handle);
      return target;
    },
  });
}
