import type { RouteRequest, RouteTableView } from 'bestmatch';
import { pathOf } from '#core/adapter';
import type { AppLayer } from '../host/apps';
import type { HostRequest } from '../host/router-package';
import { Surveyor, takesMethod, type Sight } from '../request/survey';

export interface Destination {
  /** The table that has most to say of the request, if the path leads to any. */
  readonly at: { table: RouteTableView; base: string; request: RouteRequest } | undefined;
  /** The paths of Express's own routes that get the request before any route of ours. */
  readonly hostRoutes: readonly string[];
}

/** Where a router or an app would send a request, if all its middleware called `next()`. */
export function destinationOf(handle: unknown, request: RouteRequest): Destination {
  const tables: Extract<Sight, { kind: 'table' }>[] = [];
  const hostRoutes: string[] = [];
  // A survey reads no more of a request than a table does.
  const surveyor = new Surveyor(request as HostRequest);
  for (const sight of surveyor.handle(handle, '', pathOf(request.url ?? '/') ?? '/', 0)) {
    if (sight.kind === 'route' && takesMethod(sight.methods, request.method ?? 'GET')) {
      const { route } = sight.id as AppLayer;
      if (route) hostRoutes.push(String(route.path));
    }
    if (sight.kind !== 'table') continue;
    tables.push(sight);
    if (sight.outcome.matched) break;
  }
  const best =
    tables.find(({ outcome }) => outcome.matched) ??
    tables.find(({ outcome }) => !outcome.matched && outcome.status !== 404) ??
    tables.toSorted((a, b) => b.base.length - a.base.length)[0];
  const at = best && { table: best.registry.table, base: best.base, request: best.request };
  return { at, hostRoutes };
}
