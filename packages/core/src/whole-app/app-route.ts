import type { Route } from '../types/result';
import { fullPatternOf, prefixOf, type MountedRoute } from './app';
import { interceptorsOf } from './interceptors';

/** A route of an app. The paths in its mapping start with those of its mounts. */
export interface AppRoute<Handler = unknown> extends Route<Handler> {
  /** The start of each path that comes from mounts, as it was written. `/…` is an unknown part. */
  readonly mount: string;
  /** True if the route is still the framework's own, and is not ranked. */
  readonly native: boolean;
  /**
   * The names of the interceptors that run before the route, for some or all of its paths, in
   * order.
   */
  readonly interceptors: readonly string[];
}

/** A mounted route as users see it. */
export function toAppRoute({ route, table }: MountedRoute): AppRoute {
  const { handler, mapping } = route;
  return {
    handler,
    mapping: { ...mapping, path: mapping.path.map((own) => fullPatternOf(table, own)) },
    get location() {
      return route.location;
    },
    mount: prefixOf(table).source,
    native: table.isNative,
    interceptors: interceptorsOf({ route, table }).map(({ interceptor }) => interceptor.name),
  };
}
