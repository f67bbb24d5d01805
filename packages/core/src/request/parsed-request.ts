/*
 * A request as the rules see it. Most routes look at nothing but the method and the path, so each
 * other part is parsed when a route first asks for it, and only once. The caller's own request is
 * never changed.
 */
import type { Settings } from '../options/settings';
import type { Version } from '../options/version-format';
import { readPath, searchOf, type RequestPath } from '../path/read';
import type { ComparedPath } from '../pattern/compare';
import type { Pattern } from '../pattern/pattern';
import { parseAccept, type Accepted } from '../http/accept';
import { parseMediaType, type MediaType } from '../http/media-type';
import type { RequestHeaders, RouteRequest } from '../types/request';
import { NEEDS_PARSING, soleQueryValue } from './query';
import type { UserCalls } from './user-calls';

const NO_REQUEST_HEADERS: RequestHeaders = Object.freeze({});

/** One request on its way through a table. */
export class ParsedRequest implements ComparedPath {
  readonly headers: RequestHeaders;
  /** Set by `select`, if the choice of route depends on it. */
  version: Version | undefined = undefined;
  /** The method that a CORS preflight asks about. Other requests have none. */
  preflightMethod: string | undefined = undefined;
  /** Set by the cache, to record which of the user's functions are called. */
  userCalls: UserCalls | undefined = undefined;
  private knownPath: RequestPath | undefined = undefined;
  private knownText: string | undefined = undefined;
  private knownQuery: Record<string, string> | undefined = undefined;
  private knownAccept: Accepted | undefined = undefined;
  private knownContentType: MediaType | undefined = undefined;
  private knownAuthority: string | undefined = undefined;
  private knownHostname: string | undefined = undefined;

  constructor(
    readonly source: RouteRequest,
    readonly settings: Settings,
    readonly url: string = source.url ?? '/',
    readonly method: string = source.method ?? 'GET',
  ) {
    this.headers = source.headers ?? NO_REQUEST_HEADERS;
    if (method === 'OPTIONS' && this.header('origin') !== undefined) {
      this.preflightMethod = this.header('access-control-request-method')?.trim().toUpperCase();
    }
  }

  /**
   * The path, split and decoded. A target without one, such as `*`, has been refused before this.
   */
  get path(): RequestPath {
    return (this.knownPath ??= readPath(this.url, this.settings)!);
  }

  /** The decoded path. */
  get text(): string {
    return (this.knownText ??= `/${this.path.values.join('/')}`);
  }

  /**
   * Whether the path equals a pattern that fits it. A literal pattern always does. `/a/*` does only
   * if the path is `/a/*` itself.
   */
  isEqualled(pattern: Pattern): boolean {
    return (
      pattern.literal ||
      (/[*{%]/.test(this.url) && /[*{?]/.test(this.text) && pattern.source === this.text)
    );
  }

  header(name: string): string | undefined {
    const value = this.headers[name];
    if (value === undefined || !Object.hasOwn(this.headers, name)) return undefined;
    if (typeof value === 'string') return value;
    return Array.isArray(value) ? value.join(', ') : String(value);
  }

  get query(): Readonly<Record<string, string | undefined>> {
    if (this.knownQuery) return this.knownQuery;
    const query: Record<string, string> = Object.create(null);
    const search = searchOf(this.url);
    if (search) for (const [key, value] of new URLSearchParams(search)) query[key] ??= value;
    return (this.knownQuery = query);
  }

  /** The value of a query key. A repeated key gives its first value. */
  queryValue(name: string): string | undefined {
    const value = soleQueryValue(this.url, name);
    return value === NEEDS_PARSING ? this.query[name] : value;
  }

  queryValues(name: string): readonly string[] {
    const value = soleQueryValue(this.url, name);
    if (value === NEEDS_PARSING) return new URLSearchParams(searchOf(this.url)).getAll(name);
    return value === undefined ? [] : [value];
  }

  get accept(): Accepted {
    return (this.knownAccept ??= parseAccept(this.header('accept')));
  }

  /** The Content-Type, if the request has one that can be read. */
  get contentType(): MediaType | undefined {
    return (this.knownContentType ??= parseMediaType(this.header('content-type') ?? ''));
  }

  /** Whether the request has neither a body nor a Content-Type. */
  get hasNoContent(): boolean {
    return (
      !this.header('content-type')?.trim() &&
      this.header('transfer-encoding') === undefined &&
      Number(this.header('content-length') ?? 0) === 0
    );
  }

  /** The host as it was given, with any port. */
  get authority(): string {
    return (this.knownAuthority ??=
      this.source.hostname ?? this.header(':authority') ?? this.header('host') ?? '');
  }

  get hostname(): string {
    return (this.knownHostname ??= hostnameOf(this.authority));
  }

  /** A copy of a preflight that has the method it asks about in place of OPTIONS. */
  asPreflighted(): ParsedRequest {
    const request = new ParsedRequest(this.source, this.settings, this.url, this.preflightMethod);
    request.preflightMethod = this.preflightMethod;
    return request;
  }
}

/** The host name in lower case, with no port or final dot: `Shop.com.:80` gives `shop.com`. */
export function hostnameOf(authority: string): string {
  const colon = authority.lastIndexOf(':');
  const hasPort = colon >= 0 && !/\D/.test(authority.slice(colon + 1));
  const name = hasPort ? authority.slice(0, colon) : authority;
  return (name.endsWith('.') ? name.slice(0, -1) : name).toLowerCase();
}
