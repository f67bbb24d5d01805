import type { Matrix } from '../path/matrix';
import type { ResponseHeaders } from './place';
import type { Route } from './route';

/** The route that won. Most fields are getters that do their work on first use. */
export interface Match<Handler = unknown, Variables = Record<string, string>> {
  readonly matched: true;
  readonly handler: Handler;
  readonly route: Route<Handler>;
  /** The route's full pattern that fitted, as it was written. */
  readonly pattern: string;
  readonly params: Variables;
  /** As sent, not decoded. */
  readonly rawParams: Variables;
  /** What followed semicolons: by variable or literal, then by key. */
  readonly matrix: Matrix;
  /** What suffix matching cut off, without the dot. */
  readonly extension: string | undefined;
  /** The entry of `produces` that was chosen. */
  readonly mediaType: string | undefined;
  /** The version asked for, or the default, if a versioned route had it read. */
  readonly version: string | undefined;
  /** The plain spelling of the path. Guards should look at this one. */
  readonly canonicalPath: string;
  /** As sent. */
  readonly url: string;
  /** To add to the response, with names in lower case. */
  readonly headers: ResponseHeaders;
}

/** No route won. The status may also be 204, for OPTIONS, or 308, for a redirect. */
export interface Miss<Handler = unknown> {
  readonly matched: false;
  readonly status: number;
  /** To add to the response, with names in lower case. */
  readonly headers: ResponseHeaders;
  /** One sentence that tells the client what would work. */
  readonly detail: string;
  /** For a CORS preflight: the route for the method that it asks about. */
  readonly wouldMatch?: Route<Handler> | undefined;
}

export type MatchResult<Handler = unknown> = Match<Handler> | Miss<Handler>;
