export type { Condition } from './conditions/custom';
export { BestmatchError, type ErrorCode } from './errors/error';
export type { Conflict } from './inspect/conflicts/conflict';
export type { ExplainedRoute, Explanation } from './inspect/explain/explain';
export type { Suggestion } from './inspect/explain/suggest';
export type { OpenApiDocument, OpenApiOptions } from './inspect/openapi/document';
export { toOpenApi } from './inspect/openapi/openapi';
export type { FullMapping, GroupMapping, Mapping } from './mapping/mapping';
export type {
  ContentNegotiationOptions,
  Options,
  VersionFormat,
  VersioningOptions,
  VersionResolver,
  VersionSource,
} from './options/options';
export type { Comparator } from './pattern/compare';
export type { Params } from './pattern/params';
export type { PatternInfo } from './pattern/pattern';
export { combinePatterns, parsePattern, patternComparator } from './pattern/standalone';
export type { ParsedPattern, PatternOptions } from './pattern/standalone';
export type { RequestView, RouteRequest } from './request/view';
export type { Match, MatchResult, Miss } from './table/result';
export type { Route } from './table/route';
export { createRouteTable } from './table/route-table';
export type { RouteGroup, RouteTable, RouteTableView } from './table/route-table';
