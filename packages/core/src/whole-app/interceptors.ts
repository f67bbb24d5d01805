import type { ParsedInterceptor } from '../policy/interceptor';
import type { PlanStep } from '../policy/interceptors';
import type { RouteRequest } from '../types/request';
import { prefixOf, type MountedRoute, type MountedTable } from './app';
import { reach, type Destination } from './destination';
import { mountBelow, ROOT_MOUNT } from './mount';

/** The interceptors that run before a route for some or all of its paths, in order. */
export function interceptorsOf({ route, table }: MountedRoute): PlanStep[] {
  return coveringTables(table).flatMap((outer) => {
    const { interceptors } = outer.engine.settings;
    return interceptors!.planFor(route, table.engine.settings, mountBetween(outer, table)).steps;
  });
}

/** The interceptors that run for a request, in order. `destination` is where the app sends it. */
export function interceptorsAt(
  destination: Destination,
  request: RouteRequest,
): ParsedInterceptor[] {
  const { table, base, outcome } = destination;
  if (!outcome.matched) return [];
  return coveringTables(table).flatMap((outer) => {
    const { interceptors } = outer.engine.settings;
    const mount = mountBetween(outer, table);
    const plan = interceptors!.planFor(outcome.route, table.engine.settings, mount);
    const outerBase = reach(outer, request)!.base;
    if (base.length >= outerBase.length) return plan.select(outcome, base.slice(outerBase.length));
    // The route's table has `alwaysUseFullPath`, so it sees more of the path than the outer one.
    const { url, extension } = outcome;
    const canonicalPath = outcome.canonicalPath.slice(outerBase.length) || '/';
    return plan.select({ url, extension, canonicalPath });
  });
}

/**
 * The mounts between an outer table and an inner one, as a pattern in our grammar. For tables on
 * `/api` and `/api/orgs/:org`, that is `/orgs/{org}`. The result is `undefined` if it is not known.
 */
export function mountBetween(outer: MountedTable, inner: MountedTable): string | undefined {
  if (outer === inner) return '';
  if (prefixOf(outer).source === '') return prefixOf(inner).pattern;
  const parts = inner.mount.parts.slice(outer.mount.parts.length);
  const startsAtRoot = prefixOf(inner) !== inner.mount || parts.some((part) => part.isFromRoot);
  return startsAtRoot ? undefined : parts.reduce(mountBelow, ROOT_MOUNT).pattern;
}

/** The tables whose interceptors cover a table's routes, outermost first. */
function coveringTables(table: MountedTable): MountedTable[] {
  if (table.isNative || table.passesOn) return [];
  return [...table.above, table].filter(({ engine }) => engine.settings.interceptors);
}
