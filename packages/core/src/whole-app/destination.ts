import type { TableRoute } from '../mapping/route';
import { pathOf, searchOf } from '../path/read';
import type { Outcome } from '../select/match';
import type { RouteRequest } from '../types/request';
import type { MountedRoute, MountedTable, WholeApp } from './app';
import { baseUnder } from './mount';

/** What one table makes of a request. */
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
 * Where an app sends a request, if all its middleware calls `next()` and leaves the URL alone.
 * If no route takes the request, this is the table that has most to say about why. There is no
 * destination if the path leads to no bestmatch table and no route.
 */
export function destinationOf(app: WholeApp, request: RouteRequest): Destination | undefined {
  const places = placesIn(app);
  let best: Destination | undefined;
  let bestPlace = Infinity;
  for (const table of app.tables) {
    const reached = reach(table, request);
    if (!reached) continue;
    const outcome = winnerIn(table, reached.request);
    const place = outcome.matched ? places.get(table)!.get(outcome.route)! : Infinity;
    const found = { table, ...reached, outcome, winner: app.routes[place] };
    if (place < bestPlace || (bestPlace === Infinity && explainsMore(found, best))) {
      best = found;
      bestPlace = place;
    }
  }
  return best;
}

/** The request as a table sees it, if its path leads to the table's mount. */
export function reach(
  { engine, mount }: MountedTable,
  request: RouteRequest,
): Pick<Destination, 'base' | 'request'> | undefined {
  if (mount.parts.length === 0) return { base: '', request };
  const { url = '/', method, headers, hostname } = request;
  const path = pathOf(url);
  const base = path === undefined ? undefined : baseUnder(mount, path);
  if (base === undefined) return undefined;
  if (engine.settings.alwaysUseFullPath) return { base: '', request };
  const below = (path!.slice(base.length) || '/') + searchOf(url);
  return { base, request: { url: below, method, headers, hostname } };
}

function winnerIn({ engine, keepsOrder }: MountedTable, request: RouteRequest): Outcome<unknown> {
  const best = engine.match(request);
  if (!keepsOrder || !best.matched) return best;
  return engine
    .runnersUp(request, best)
    .reduce((first, other) => (other.routeIndex < first.routeIndex ? other : first), best);
}

/** A near miss says more than a 404. Of two 404s, the one from the deeper mount says more. */
function explainsMore(miss: Destination, other: Destination | undefined): boolean {
  const isNear = ({ outcome }: Destination): boolean => !outcome.matched && outcome.status !== 404;
  if (miss.table.isNative) return false;
  return !other || (!isNear(other) && (isNear(miss) || miss.base.length > other.base.length));
}

type Places = Map<MountedTable, Map<TableRoute, number>>;

const knownPlaces = new WeakMap<WholeApp, Places>();

/** The index of each route in the app's `routes`. */
function placesIn(app: WholeApp): Places {
  let places = knownPlaces.get(app);
  if (places) return places;
  places = new Map(app.tables.map((table) => [table, new Map()]));
  for (const [place, { table, route }] of app.routes.entries())
    places.get(table)!.set(route, place);
  knownPlaces.set(app, places);
  return places;
}
