import { partFromPattern, SplitPath } from '#core/adapter';
import type { MountPart, TableRoute } from '#core/adapter';
import { conditionsText } from '#core/conditions/rules';
import type { OnePath } from '#core/middleware/middleware-path';
import type { Pattern } from '#core/pattern/pattern';
import { handleOf } from '../framework/apps';
import type { Middleware, Registry } from '../routes/registry';

/** A route of a bestmatch router, or something that was given to its `use`. */
export type Entry = { readonly position: number } & (
  { readonly route: TableRoute } | { readonly handle: unknown; parts(): readonly MountPart[] }
);

const knownParts = new WeakMap<Middleware, readonly MountPart[]>();

/** What a bestmatch router holds, in the order of adding. */
export function entriesOf(registry: Registry, withRoutes: boolean): Entry[] {
  const used = registry.middleware
    .filter(({ chain }) => !chain)
    .map((one) => ({
      position: one.position,
      handle: handleOf(one.layer),
      parts: () => knownParts.get(one) ?? knownParts.set(one, partsOf(one, registry)).get(one)!,
    }));
  if (!withRoutes) return used;
  const routes = registry.engine.routes.map((route) => ({
    position: route.handler.position,
    route,
  }));
  return [...used, ...routes].sort((a, b) => a.position - b.position);
}

function partsOf({ path, scope }: Middleware, { settings }: Registry): MountPart[] {
  const { grammar, alwaysUseFullPath: isFromRoot } = settings;
  if (!path) return [partFromPattern('', '', grammar)];
  const admits: MountPart['admits'] =
    conditionsText(scope.mapping) === ''
      ? undefined
      : (request, below) => scope.admit(request, below)?.matched ?? true;
  return (path.stranger['paths'] as OnePath[]).map((one) => {
    const { pattern, matcher } = one as unknown as { pattern: Pattern; matcher: unknown };
    const take = (text: string): string | undefined => {
      try {
        return one.fit(new SplitPath(text, settings), 'table')?.taken;
      } catch {
        // A variable cannot be decoded, and the layer will not run.
        return undefined;
      }
    };
    const source = one.source.replace(/\/(?:\*\*)?$/, '');
    return { source, pattern: matcher ? undefined : pattern, take, isFromRoot, admits };
  });
}
