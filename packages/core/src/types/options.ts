import type { Deprecation, FullMapping, Mapping } from './mapping';
import type { ComparatorOption } from './pattern';
import type { RequestView, RouteRequest } from './request';

/** Finds the version that a request asks for. */
export type VersionResolver = (request: RequestView) => string | undefined;

export type VersionSource =
  | { header: string }
  | { query: string }
  | { variable: string }
  | { segment: number }
  | { mediaTypeParameter: string }
  /** A type with a place for the version: `'application/vnd.acme.v{version}+json'`. */
  | { mediaType: string }
  | VersionResolver;

export interface VersionFormat<Version = unknown> {
  /** Gives `undefined`, or throws, for text that is no version. */
  parse(text: string): Version | undefined;
  compare(a: Version, b: Version): number;
}

export interface VersioningOptions {
  from: VersionSource | readonly VersionSource[];
  /** For a request that names none: a version, `'latest'`, or a function that gives either. */
  default?: string | VersionResolver | undefined;
  supported?: string | readonly string[] | undefined;
  format?: 'number' | 'semver' | 'date' | VersionFormat | undefined;
  deprecated?: Readonly<Record<string, Deprecation>> | undefined;
  /** Sends `api-supported-versions` and `api-deprecated-versions`. */
  report?: boolean | undefined;
  /** Words that a client may send for a version, as in `{ latest: 'latest', stable: '2' }`. */
  aliases?: Readonly<Record<string, string>> | undefined;
  /** Whether a version between two supported ones is refused, or served as the earlier. */
  between?: 'refuse' | 'earlier' | undefined;
  /** A response header that names the release, such as `'API-Version'`. */
  echo?: string | undefined;
  /** A route with no `version` serves every supported one, unless it has `version: 'neutral'`. */
  allRoutes?: boolean | undefined;
}

export interface ContentNegotiationOptions {
  favorPathExtension?: boolean | undefined;
  favorParameter?: boolean | undefined;
  parameterName?: string | undefined;
  ignoreAcceptHeader?: boolean | undefined;
  defaultContentType?: string | readonly string[] | undefined;
  /** Media types by extension. */
  mediaTypes?: Readonly<Record<string, string>> | undefined;
}

/** Chooses the routes for a prefix: by a tag, by any of several tags, or by a function. */
export type PrefixTest = string | readonly string[] | ((mapping: FullMapping) => boolean);

/*
 * The next two function types are written as methods, whose parameters TypeScript compares both
 * ways. That lets `Options` be passed to an adapter, and an adapter's options to a table.
 */
type AnyHandler = { handle(...args: unknown[]): unknown }['handle'];

/** The path that a proxy cut off the front of the URL, or a function that finds it. */
export type LinkPrefix<Request = RouteRequest> =
  string | { find(request: Request): string | undefined }['find'];

/** A handler that runs right before the handlers of each route that it applies to. */
export interface Interceptor<Handler = AnyHandler> {
  /** The name that `routes`, `explain` and `diff` show. */
  name?: string | undefined;
  /** The canonical path must fit one of these patterns. Without them, any path will do. */
  path?: string | readonly string[] | undefined;
  /** The interceptor is skipped if the canonical path fits one of these patterns. */
  exclude?: string | readonly string[] | undefined;
  /** Chooses the routes that get the interceptor. The function is called once for each route. */
  when?:
    | ((mapping: FullMapping & { readonly meta: NonNullable<FullMapping['meta']> }) => boolean)
    | undefined;
  /** Express middleware, or a Fastify `onRequest` hook. */
  handler: Handler;
}

/** The options of a table, a router and the plugin. `docs/options.md` has their meaning. */
export interface Options {
  comparator?: ComparatorOption | undefined;
  caseSensitive?: boolean | undefined;
  suffixPatternMatch?: boolean | string | readonly string[] | undefined;
  trailingSlashMatch?: boolean | 'redirect' | undefined;
  removeSemicolonContent?: boolean | undefined;
  ignoreDuplicateSlashes?: boolean | undefined;
  contextPath?: string | undefined;
  prefixes?: Readonly<Record<string, PrefixTest>> | undefined;
  profiles?: string | readonly string[] | undefined;
  versioning?: VersioningOptions | undefined;
  contentNegotiation?: ContentNegotiationOptions | undefined;
  regex?: 'linear' | 'native' | undefined;
  /** Names for constraints, as in `{ sku: '[A-Z]{3}-\\d+' }` for `/items/{id:sku}`. */
  variableTypes?: Readonly<Record<string, string>> | undefined;
  maxUrlLength?: number | undefined;
  /** Whether routes know the file and line that added them. By default the first 500 do. */
  recordLocations?: boolean | undefined;
  onConflict?: 'warn' | 'throw' | 'ignore' | undefined;
  onMismatch?: 'error' | 'next' | 'respond' | undefined;
  /** Keeps the URL to the byte where the framework's own router would choose the same route. */
  preserveUrl?: boolean | undefined;
  syntax?: Mapping['syntax'] | undefined;
  alwaysUseFullPath?: boolean | undefined;
  /** The interceptors that apply to a route run in the order listed. A bare table runs none. */
  interceptors?: readonly Interceptor[] | undefined;
  /** Goes in front of the links of `urlFor`, and of our redirects. */
  linkPrefix?: LinkPrefix | undefined;
}
