export type { Condition } from './types/condition';
export type { TableChange, TableDiff } from './analysis/diff/change';
export type { AppTable } from './app-table/app-table';
export type { AppExplanation } from './app-table/explain';
export type { AppRoute } from './whole-app/app-route';
export { BestmatchError, type ErrorCode } from './errors/error';
export type { Conflict } from './analysis/conflicts/conflict';
export type { ExplainedRoute, Explanation } from './inspect/explain/explain';
export type { Suggestion } from './inspect/explain/suggestion';
export type { OpenApiDocument, OpenApiOptions } from './inspect/openapi/document';
export type { Deprecation, FullMapping, GroupMapping, Mapping, RouteMeta } from './types/mapping';
export type {
  ContentNegotiationOptions,
  Interceptor,
  LinkPrefix,
  Options,
  VersionFormat,
  VersioningOptions,
  VersionResolver,
  VersionSource,
} from './types/options';
export type { Comparator, PatternInfo } from './types/pattern';
export type { Params } from './types/params';
export { combinePatterns, parsePattern, patternComparator } from './standalone-patterns';
export type { ParsedPattern, PatternOptions } from './standalone-patterns';
export type { RequestView, RouteRequest } from './types/request';
export type { Match, MatchResult, Miss, MissCode, Route } from './types/result';
export { createRouteTable, diffTables, toOpenApi } from './table';
export type { RouteGroup, RouteTable, RouteTableView } from './table';
