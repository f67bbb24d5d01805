import type { TableRoute } from '#core/adapter';
import { partFromPattern, SplitPath, type MountPart } from '#core/stack';
import { handleOf } from '../framework/apps';
import type { ExpressLayer, Middleware, Registry } from '../routes/registry';
import { allRoutesOf, type AllRoute } from './all-routes';
import { partsOf, withEarlier } from './mount-path';

/** A route of a bestmatch router, or something that was given to its `use`. */
export type RegistryEntry =
  | { readonly position: number; readonly route: TableRoute }
  | AllRoute
  | { readonly position: number; readonly handle: unknown; parts(): readonly MountPart[] };

/** What a bestmatch router holds, in the order of its stack. */
export function entriesOf(registry: Registry, withRoutes: boolean): RegistryEntry[] {
  const used = (registry.expressStack?.entries() ?? registry.middleware)
    .filter(({ layer }) => !layer.route)
    .map((one) => ({
      position: one.position,
      handle: handleOf(one.layer),
      parts: () => mountPartsOf(one, registry),
    }));
  if (!withRoutes) return used;
  registry.refresh();
  const routes = registry.engine.routes.map((route) => ({
    position: route.handler.position,
    route,
  }));
  return [...used, ...allRoutesOf(registry), ...routes].sort((a, b) => a.position - b.position);
}

const knownParts = new WeakMap<Middleware, readonly MountPart[]>();

function mountPartsOf(one: Middleware | ExpressLayer, registry: Registry): readonly MountPart[] {
  if ('routes' in one) return partsOf(one.layer, Boolean(registry.options.caseSensitive));
  if (!knownParts.has(one)) knownParts.set(one, withEarlier(readParts(one, registry)));
  return knownParts.get(one)!;
}

function readParts({ path, scope }: Middleware, { settings }: Registry): MountPart[] {
  const { grammar, alwaysUseFullPath: isFromRoot } = settings;
  if (!path) return [partFromPattern('', '', grammar)];
  const admits: MountPart['admits'] = scope.hasConditions
    ? (request, below) => scope.admit(request, below)?.matched ?? true
    : undefined;
  return path.forOtherRequests.paths.map((one) => {
    const take = (text: string): string | undefined => {
      try {
        return one.fit(new SplitPath(text, settings), 'table')?.taken;
      } catch {
        // A variable cannot be decoded, and the layer will not run.
        return undefined;
      }
    };
    const source = one.source.replace(/\/(?:\*\*)?$/, '');
    return { source, pattern: one.exactPattern, take, isFromRoot, admits };
  });
}
