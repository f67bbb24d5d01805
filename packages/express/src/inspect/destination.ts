/*
 * This folder is for the command, which loads an app and asks it questions: which tables it has,
 * and where it would send a request. Nothing here runs a handler.
 */
import type { RouteRequest, RouteTableView } from 'bestmatch';
import { pathOf, takesMethod } from '#core/adapter';
import type { Request } from '../framework/router-package';
import { NO_BASE, walk, type TableStep } from '../request/walk';

export interface Destination {
  /** The table that has most to say of the request, if the path leads to any. */
  readonly at: { table: RouteTableView; base: string; request: RouteRequest } | undefined;
  /** The paths of Express's own routes that get the request before any route of ours. */
  readonly hostRoutes: readonly string[];
}

/** Where a router or an app would send a request, if all its middleware called `next()`. */
export function destinationOf(handle: unknown, request: RouteRequest): Destination {
  const tables: TableStep[] = [];
  const hostRoutes: string[] = [];
  const { url = '/', method = 'GET' } = request;
  // A walk reads no more of a request than a table does.
  const req = { ...request, url, method } as Request;
  for (const step of walk(req, handle, NO_BASE, pathOf(url) ?? '/')) {
    if (step.kind === 'route' && !step.place && takesMethod(step.methods, method)) {
      hostRoutes.push(String(step.path));
    }
    if (step.kind !== 'table') continue;
    tables.push(step);
    if (step.lookup.outcome.matched) break;
  }
  const best =
    tables.find(({ lookup }) => lookup.outcome.matched) ??
    tables.find(({ lookup: { outcome } }) => !outcome.matched && outcome.status !== 404) ??
    tables.toSorted((a, b) => b.base.sent.length - a.base.sent.length)[0];
  if (!best) return { at: undefined, hostRoutes };
  const { place, base, lookup } = best;
  return {
    at: { table: place.registry.table, base: base.sent, request: lookup.request },
    hostRoutes,
  };
}
