import type { Registry } from './registry';
import { checkHandlers, RouteChain, VERBS } from './route-chain';
import type { Scope } from './scope';

/** Gives `target` the methods that a router and a group have in common. */
export function withAdders<Target extends object>(
  target: Target,
  registry: Registry,
  scope: Scope,
): Target {
  const verbs = VERBS.map((verb) => [
    verb,
    (path: unknown, ...handlers: unknown[]): Target => {
      new RouteChain(registry, scope, path).add(verb, handlers);
      return target;
    },
  ]);
  return Object.assign(target, Object.fromEntries(verbs), {
    route(path: unknown): RouteChain {
      registry.checkPaths(scope, path);
      return new RouteChain(registry, scope, path);
    },
    group: (mapping: unknown) => withAdders({}, registry, registry.addGroup(scope, mapping)),
    use(...args: unknown[]): Target {
      const path = startsWithPath(args) ? args.shift() : undefined;
      for (const handle of checkHandlers('use', args)) registry.addUse(scope, path, handle);
      return target;
    },
  });
}

/** What is neither a path nor a handler is reported as whichever its place suggests. */
function startsWithPath([first, ...rest]: readonly unknown[]): boolean {
  if (first === undefined || first === null) return false;
  const [item] = [first].flat(Infinity);
  return typeof item === 'string' || (typeof item !== 'function' && rest.length > 0);
}
