import type { TableRoute } from '../mapping/route';
import { pathOf, searchOf } from '../path/read';
import type { Outcome, RouteMatch } from '../select/match';
import type { RouteRequest } from '../types/request';
import type { MountedRoute, MountedTable, WholeApp } from './app';
import { baseUnder } from './mount';
import { tablesNear } from './mount-index';

/** One table's answer to a request. */
export interface Destination {
  readonly table: MountedTable;
  /** The start of the request's path that the table does not see. */
  readonly base: string;
  /** The request as the table sees it. */
  readonly request: RouteRequest;
  readonly outcome: Outcome<unknown>;
  /** The element of the app's `routes` that won, if one did. */
  readonly winner: MountedRoute | undefined;
}

/**
 * Where an app sends a request, if all its middleware calls `next()` and leaves the URL alone. If
 * no route takes the request, this is the most informative miss. The result is `undefined` if the
 * path leads to no bestmatch table and no route.
 */
export function destinationOf(app: WholeApp, request: RouteRequest): Destination | undefined {
  return stopsOf(app, request).find(({ table }) => !table.passesOn);
}

/**
 * The answer of each table on a request's way. The winners come first, in the order in which they
 * would run. The misses follow, the most informative first.
 */
export function stopsOf(app: WholeApp, request: RouteRequest): Destination[] {
  const order = routeOrderOf(app);
  const winners: [index: number, stop: Destination][] = [];
  const misses: Destination[] = [];
  for (const table of tablesNear(app, request.url)) {
    const reached = reach(table, request);
    if (!reached) continue;
    const outcome = winnerIn(app, table, reached.request);
    if (outcome.matched) {
      const index = order.get(table)!.get(outcome.route)!;
      winners.push([index, { table, ...reached, outcome, winner: app.routes[index] }]);
    } else if (!table.isNative) misses.push({ table, ...reached, outcome, winner: undefined });
  }
  const inOrder = winners.sort(([a], [b]) => a - b).map(([, stop]) => stop);
  return [...inOrder, ...misses.sort((a, b) => weightOf(b) - weightOf(a))];
}

/** The request as a table sees it, if its path leads to the table's mount. */
export function reach(
  { engine, mount }: MountedTable,
  request: RouteRequest,
): Pick<Destination, 'base' | 'request'> | undefined {
  if (mount.parts.length === 0) return { base: '', request };
  const { url = '/', method, headers, hostname } = request;
  const path = pathOf(url);
  const base = path === undefined ? undefined : baseUnder(mount, path, request);
  if (base === undefined) return undefined;
  if (engine.settings.alwaysUseFullPath) return { base: '', request };
  const below = (path!.slice(base.length) || '/') + searchOf(url);
  return { base, request: { url: below, method, headers, hostname } };
}

function winnerIn(app: WholeApp, table: MountedTable, request: RouteRequest): Outcome<unknown> {
  const best = table.engine.matchUncached(request);
  return table.keepsOrder && best.matched ? inOrderOfAdding(app, table, request, best)[0]! : best;
}

/** A table's best match for a request and its runners-up, in the order of the app's stack. */
export function inOrderOfAdding(
  app: WholeApp,
  table: MountedTable,
  request: RouteRequest,
  best: RouteMatch,
): RouteMatch[] {
  const order = routeOrderOf(app).get(table)!;
  const all = [best, ...table.engine.runnersUp(request, best)];
  return all.sort((a, b) => order.get(a.route)! - order.get(b.route)!);
}

/**
 * How informative a miss is. A near miss beats a 404, and a 404 from a deeper mount beats another.
 */
function weightOf({ outcome, base }: Destination): number {
  return !outcome.matched && outcome.status !== 404 ? Number.MAX_VALUE : base.length;
}

type RouteOrder = Map<MountedTable, Map<TableRoute, number>>;

const knownOrders = new WeakMap<WholeApp, RouteOrder>();

/** The index of each route in the app's `routes`. */
function routeOrderOf(app: WholeApp): RouteOrder {
  let order = knownOrders.get(app);
  if (order) return order;
  order = new Map(app.tables.map((table) => [table, new Map()]));
  for (const [index, { table, route }] of app.routes.entries()) order.get(table)!.set(route, index);
  knownOrders.set(app, order);
  return order;
}
