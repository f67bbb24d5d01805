/*
 * This folder answers for a whole app what `table.ts` answers for one table. It asks each mounted
 * table in `whole-app/`, and puts the paths of the mounts before what that table says.
 *
 * Invariant: the app is described anew for each call, so an answer is never out of date.
 */
import type { Conflict } from '../analysis/conflicts/conflict';
import { describeApi } from '../inspect/openapi/openapi';
import type { UrlValues } from '../inspect/url/values';
import type { RouteRequest } from '../types/request';
import { DESCRIBE_API, WHOLE_APP, type WholeApp } from '../whole-app/app';
import { toAppRoute, type AppRoute } from '../whole-app/app-route';
import { conflictsIn, withFullPaths } from './conflicts';
import { explainApp, toExplanation, type AppExplanation } from './explain';
import { urlIn } from './url';

/** What can be asked of all the routers of an app together. Every path starts at the app's root. */
export interface AppTable {
  /** The routes of every bestmatch router, in the order of the stack, once for each mount. */
  routes(): AppRoute[];
  /** The routes that are still the framework's own. */
  nativeRoutes(): AppRoute[];
  /** Where a request would go if all middleware called `next()`, and why. Not for clients' eyes. */
  explain(request: RouteRequest): AppExplanation;
  /** The conflicts within each router. */
  conflicts(): Conflict[];
  /** The path and query of a named route. `params` also fills the variables of its mounts. */
  url<Variables extends UrlValues<Variables>, Query extends UrlValues<Query>>(
    name: string,
    params?: Variables,
    query?: Query | URLSearchParams,
  ): string;
  /** What could not be seen, such as the path of a mount. Each is a sentence, for people. */
  unknown(): string[];
}

export function appTableOf(describe: () => WholeApp): AppTable {
  const routes = (isNative: boolean): AppRoute[] =>
    describe()
      .routes.filter(({ table }) => table.isNative === isNative)
      .map(toAppRoute);
  const table: AppTable = {
    routes: () => routes(false),
    nativeRoutes: () => routes(true),
    explain: (request) => toExplanation(explainApp(describe(), request)),
    conflicts: () => conflictsIn(describe()).map(withFullPaths),
    url: (name, params, query) => urlIn(describe(), name, params, query),
    unknown: () => [...describe().unknown],
  };
  return Object.assign(table, {
    [WHOLE_APP]: describe,
    [DESCRIBE_API]: (options: unknown) => describeApi(describe(), options),
  });
}
