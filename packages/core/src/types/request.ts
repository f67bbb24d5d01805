export type RequestHeaders = Readonly<Record<string, string | readonly string[] | undefined>>;

/** What a table needs of a request. A Node `IncomingMessage` will do. */
export interface RouteRequest {
  /** In upper case. `GET` if left out. */
  readonly method?: string | undefined;
  /** As in `req.url`. */
  readonly url?: string | undefined;
  /** With names in lower case. */
  readonly headers?: RequestHeaders | undefined;
  /** Stands in for the Host header, as behind a proxy. It is read only if a route asks. */
  readonly hostname?: string | undefined;
  /**
   * True if `hostname` may come from X-Forwarded-Host. `Vary` then names that header on each path
   * that has a route with a `host`.
   */
  readonly trustsProxy?: boolean | undefined;
}

/** What a custom condition or a version resolver sees. */
export interface RequestView {
  readonly method: string;
  /** Decoded, and without matrix content. */
  readonly path: string;
  /** The variables of the route that is being tested. */
  readonly params: Readonly<Record<string, string>>;
  /** A repeated key gives its first value. */
  readonly query: Readonly<Record<string, string | undefined>>;
  readonly headers: RequestHeaders;
}
