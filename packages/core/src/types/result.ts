import type { FullMapping } from './mapping';

export interface SourceLocation {
  readonly file: string;
  readonly line: number;
}

/** A handler and the requests that it takes. */
export interface Route<Handler = unknown> {
  readonly handler: Handler;
  /** The mapping joined with its groups, prefix and context path. */
  readonly mapping: FullMapping;
  /** Where the route was added, if that was recorded. */
  readonly location: SourceLocation | undefined;
}

/** Matrix values by variable, then by key. A segment with no variable is listed under its text. */
export type Matrix = Record<string, Record<string, string[]>>;

export type ResponseHeaders = Readonly<Record<string, string>>;

/**
 * The route that won. Most fields are getters that do their work on first use.
 *
 * A match from this library has every field. Some are optional only so that a match which a program
 * builds itself, as in a test, may leave them out.
 */
export interface Match<Handler = unknown, Variables = Record<string, string>> {
  readonly matched: true;
  readonly handler: Handler;
  readonly route: Route<Handler>;
  /** The route's full pattern that fitted, as it was written. */
  readonly pattern: string;
  /** `pattern` with the patterns of its Express mounts in front. Use it to label metrics. */
  readonly fullPattern?: string;
  readonly params: Variables;
  /** The variables as they were sent, not decoded. */
  readonly rawParams: Variables;
  /** What followed semicolons: by variable or literal, then by key. */
  readonly matrix: Matrix;
  /** What suffix matching cut off, without the dot. */
  readonly extension: string | undefined;
  /** The entry of `produces` that was chosen, or the versioned type that stood for it. */
  readonly mediaType: string | undefined;
  /** The version asked for, or the default. `undefined` if the version had no part in routing. */
  readonly version: string | undefined;
  /** The version that serves the request, as `supported` spells it: `'1'` for `01` or `v1.0`. */
  readonly release?: string | undefined;
  /** The plain spelling of the path. Guards should look at this one. */
  readonly canonicalPath: string;
  /** The URL as it was sent. */
  readonly url: string;
  /** Headers to add to the response, with names in lower case. */
  readonly headers: ResponseHeaders;
}

/** Why no route won, in a form that stays the same from release to release. */
export type MissCode =
  | 'NOT_FOUND'
  | 'BAD_PATH'
  | 'URL_TOO_LONG'
  | 'METHOD_NOT_ALLOWED'
  | 'UNSUPPORTED_MEDIA_TYPE'
  | 'NOT_ACCEPTABLE'
  | 'QUERY_MISMATCH'
  | 'VERSION_MISSING'
  | 'VERSION_INVALID'
  | 'VERSION_UNSUPPORTED'
  | 'GONE';

/** No route won. The status may also be 204, for OPTIONS, or 308, for a redirect. */
export interface Miss<Handler = unknown> {
  readonly matched: false;
  readonly status: number;
  /** The 204 and the 308 have no code. */
  readonly code?: MissCode | undefined;
  /** The request's version, if one was read. */
  readonly version?: string | undefined;
  /** The request's version as the options spell it, if it is a supported or a deprecated one. */
  readonly release?: string | undefined;
  /** For a `VERSION_…` code: the versions that this path would serve, lowest first. */
  readonly supportedVersions?: readonly string[] | undefined;
  /** Headers to add to the response, with names in lower case. */
  readonly headers: ResponseHeaders;
  /** One sentence that tells the client what would work. */
  readonly detail: string;
  /** For a CORS preflight: the route for the method that it asks about. */
  readonly wouldMatch?: Route<Handler> | undefined;
}

export type MatchResult<Handler = unknown> = Match<Handler> | Miss<Handler>;
