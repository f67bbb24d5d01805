import type { Conflict } from './analysis/conflicts/conflict';
import { findConflicts } from './analysis/conflicts/conflicts';
import type { TableDiff } from './analysis/diff/change';
import { diffApps } from './analysis/diff/diff';
import type { AppTable } from './app-table/app-table';
import { Engine } from './engine/engine';
import { BestmatchError } from './errors/error';
import { quote } from './errors/text';
import { explain, type Explanation } from './inspect/explain/explain';
import type { OpenApiDocument, OpenApiOptions } from './inspect/openapi/document';
import { describeApi } from './inspect/openapi/openapi';
import { buildUrl } from './inspect/url/url';
import type { UrlValues } from './inspect/url/values';
import { resolveSettings } from './options/settings';
import type { FullMapping, GroupMapping, Mapping } from './types/mapping';
import type { Options } from './types/options';
import type { RouteRequest } from './types/request';
import type { MatchResult, Route } from './types/result';
import { appOfOneTable, DESCRIBE_API, WHOLE_APP, wholeAppOf } from './whole-app/app';

/** Something to add routes and groups to. */
export interface RouteGroup<Handler> {
  /** Gives the route, or `undefined` if its profile does not hold. */
  add(mapping: Mapping | string, handler: Handler): Route<Handler> | undefined;
  group(mapping?: GroupMapping | string): RouteGroup<Handler>;
}

/** What can be asked of a table. An adapter shows its table this way, and adds the routes itself. */
export interface RouteTableView<Handler = unknown> {
  /** Never throws on a request, but lets through what a condition or resolver of yours throws. */
  match(request: RouteRequest): MatchResult<Handler>;
  /** In the order of adding. */
  routes(): Route<Handler>[];
  /** Takes out a route, given itself or its name, and says whether it was there. */
  remove(route: Route<Handler> | string): boolean;
  /** What `match` gives, and why each route that fits the path won or lost. Not for clients' eyes. */
  explain(request: RouteRequest): Explanation<Handler>;
  /** The unreachable routes, then the ambiguous pairs, each with a request that shows it. */
  conflicts(): Conflict<Handler>[];
  /**
   * The path and query of a named route. Throws unless they lead back to that route and values.
   *
   * @example
   * table.url('showUser', { id: 'a/b' }, { tab: 'repos' }); // '/users/a%2Fb?tab=repos'
   */
  url<Variables extends UrlValues<Variables>, Query extends UrlValues<Query>>(
    name: string,
    params?: Variables,
    query?: Query | URLSearchParams,
  ): string;
}

export interface RouteTable<Handler = unknown>
  extends RouteGroup<Handler>, RouteTableView<Handler> {}

/**
 * Makes an empty table, for use with any server.
 *
 * @example
 * const table = createRouteTable<string>();
 * table.add({ method: 'GET', path: '/users/{id}' }, 'showUser');
 * table.match({ method: 'GET', url: '/users/7' }); // { matched: true, params: { id: '7' }, … }
 */
export function createRouteTable<Handler = unknown>(options?: Options): RouteTable<Handler> {
  const engine = new Engine<Handler>(resolveSettings(options));
  return Object.assign(viewOf(engine), groupOf(engine, undefined));
}

/**
 * An OpenAPI 3.1 document of what one API version serves.
 *
 * @example
 * toOpenApi(table, { version: '2', info: { title: 'Shop' } }).paths['/users/{id}'].get;
 */
export function toOpenApi(
  table: RouteTableView | AppTable,
  options: OpenApiOptions = {},
): OpenApiDocument {
  const describe: unknown = Object(table)[DESCRIBE_API];
  if (typeof describe === 'function') return describe(options) as OpenApiDocument;
  return refuseAsTable('toOpenApi', table);
}

/**
 * The requests that go elsewhere in one table than in another, with an example of each change.
 *
 * @example
 * diffTables(before, after).changes[0]; // { kind: 'moved', example: { url: '/users/me', … }, … }
 */
export function diffTables(
  before: RouteTableView | AppTable,
  after: RouteTableView | AppTable,
): TableDiff {
  return diffApps(
    wholeAppOf(before) ?? refuseAsTable('diffTables', before),
    wholeAppOf(after) ?? refuseAsTable('diffTables', after),
  );
}

function refuseAsTable(caller: string, value: unknown): never {
  throw new BestmatchError(
    'BESTMATCH_INVALID_SETUP',
    DESCRIBE_API in Object(value)
      ? `${caller} was given a table from another copy of bestmatch. Import both from one copy.`
      : `${caller} needs a table, not ${quote(value)}. Give it the result of createRouteTable, ` +
          "an Express router's table, tableOf(app) or a Fastify app's routeTable.",
  );
}

/** What users may ask of an engine. */
export function viewOf<Handler>(engine: Engine<Handler>): RouteTableView<Handler> {
  const view: RouteTableView<Handler> = {
    match: (request) => engine.match(request),
    routes: () => [...engine.routes],
    remove: (route) => engine.remove(route),
    explain: (request) => explain(engine, request),
    conflicts: () => findConflicts(engine),
    url: (name, params, query) => buildUrl(engine, name, params, query),
  };
  return Object.assign(view, {
    [DESCRIBE_API]: (options: unknown) => describeApi(appOfOneTable(engine), options),
    [WHOLE_APP]: () => appOfOneTable(engine),
  });
}

function groupOf<Handler>(
  engine: Engine<Handler>,
  group: FullMapping | undefined,
): RouteGroup<Handler> {
  return {
    add: (mapping, handler) => engine.add(mapping, handler, { group }),
    group: (mapping) => groupOf(engine, engine.group(mapping, group)),
  };
}
