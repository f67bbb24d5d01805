import type { RouteTableView } from 'bestmatch';
import { handleOf, stackOf } from '../framework/apps';
import { registryOf } from '../routes/registry';

export interface MountedTable {
  readonly table: RouteTableView;
  /** What goes before its patterns, as the calls to `use` have it. Often empty. */
  readonly mount: string;
}

/** The tables of a router or an app and of all that is mounted in it, in the order of mounting. */
export function tablesIn(
  handle: unknown,
  outerMount = '',
  around: readonly unknown[] = [],
): MountedTable[] {
  if (around.includes(handle)) return [];
  const registry = registryOf(handle);
  const mount = registry?.settings.alwaysUseFullPath ? '' : outerMount;
  const inner = (stackOf(handle) ?? []).flatMap((layer) => {
    const { rawPath = '/…' } = layer as { rawPath?: unknown };
    return [rawPath].flat(Infinity).flatMap((path) => {
      const own = typeof path === 'string' ? path.replace(/\/$/, '') : String(path);
      return tablesIn(handleOf(layer), mount + own, [...around, handle]);
    });
  });
  return registry ? [{ table: registry.table, mount }, ...inner] : inner;
}
