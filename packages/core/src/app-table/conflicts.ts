import type { Conflict } from '../analysis/conflicts/conflict';
import { findConflicts } from '../analysis/conflicts/conflicts';
import { exampleOf } from '../analysis/examples/paths';
import { quote } from '../errors/text';
import type { TableRoute } from '../mapping/route';
import { escapeSegment } from '../path/escape';
import { prefixOf, type MountedTable, type WholeApp } from '../whole-app/app';
import { toAppRoute } from '../whole-app/app-route';
import { partsInPath, withoutRest, type Mount, type MountPart } from '../whole-app/mount';

/** A conflict as its own table reports it. */
export interface MountedConflict {
  readonly conflict: Conflict;
  readonly table: MountedTable;
}

/**
 * The conflicts in each table. A router that is mounted twice is reported once, under its first
 * mount.
 */
export function conflictsIn({ tables }: WholeApp): MountedConflict[] {
  const seen = new Set<unknown>();
  return tables.flatMap((table) => {
    if (table.keepsOrder || seen.has(table.engine)) return [];
    seen.add(table.engine);
    return findConflicts(table.engine).map((conflict) => ({ conflict, table }));
  });
}

export function withFullPaths({ conflict, table }: MountedConflict): Conflict {
  const mount = prefixOf(table);
  const { routes, example, message } = conflict;
  return {
    ...conflict,
    routes: routes.map((route) => toAppRoute({ route: route as TableRoute, table })),
    example: { ...example, url: examplePath(mount) + example.url },
    message: mount.source === '' ? message : `Under ${quote(mount.source)}: ${message}`,
  };
}

/** A path that a mount takes. A part whose pattern is unknown is shown as it was written. */
function examplePath(mount: Mount): string {
  const pathOf = ({ source, pattern }: MountPart): string => {
    const values = pattern && exampleOf(withoutRest(pattern));
    return values?.map((value) => `/${escapeSegment(value)}`).join('') ?? source;
  };
  return partsInPath(mount).map(pathOf).join('');
}
