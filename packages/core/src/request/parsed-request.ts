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

const NO_HEADERS: RequestHeaders = Object.freeze({});

/** One request on its way through a table. */
export class ParsedRequest implements ComparedPath {
  readonly headers: RequestHeaders;
  /** Set by `select`, if the choice of route depends on it. */
  version: Version | undefined = undefined;
  /** The method that a CORS preflight asks about. Other requests have none. */
  preflightMethod: string | undefined = undefined;
  /** A user's function has been given a view of it. */
  viewed = false;
  private knownPath: RequestPath | undefined = undefined;
  private knownText: string | undefined = undefined;
  private knownQuery: Record<string, string> | undefined = undefined;
  private knownAccept: Accepted | undefined = undefined;
  private knownContentType: MediaType | undefined = undefined;
  private knownHostname: string | undefined = undefined;

  constructor(
    readonly source: RouteRequest,
    readonly settings: Settings,
    readonly url: string = source.url ?? '/',
    readonly method: string = source.method ?? 'GET',
  ) {
    this.headers = source.headers ?? NO_HEADERS;
    if (method === 'OPTIONS' && this.header('origin') !== undefined) {
      this.preflightMethod = this.header('access-control-request-method')?.trim().toUpperCase();
    }
  }

  /** Only a target that has a path gets as far as this. */
  get path(): RequestPath {
    return (this.knownPath ??= readPath(this.url, this.settings)!);
  }

  /** The decoded path. */
  get text(): string {
    return (this.knownText ??= `/${this.path.values.join('/')}`);
  }

  /** A pattern with a wildcard equals the path only if the path holds that very character. */
  isEqualled(pattern: Pattern): boolean {
    return (
      pattern.literal ||
      (/[*{%]/.test(this.url) && /[*{?]/.test(this.text) && pattern.source === this.text)
    );
  }

  header(name: string): string | undefined {
    return headerOf(this.headers, name);
  }

  get query(): Readonly<Record<string, string | undefined>> {
    if (this.knownQuery) return this.knownQuery;
    const query: Record<string, string> = Object.create(null);
    for (const [key, value] of new URLSearchParams(searchOf(this.url))) query[key] ??= value;
    return (this.knownQuery = query);
  }

  queryValues(name: string): readonly string[] {
    return new URLSearchParams(searchOf(this.url)).getAll(name);
  }

  get accept(): Accepted {
    return (this.knownAccept ??= parseAccept(this.header('accept')));
  }

  /** If there is one, and it can be read. */
  get contentType(): MediaType | undefined {
    return (this.knownContentType ??= parseMediaType(this.header('content-type') ?? ''));
  }

  /** In lower case, without a port or the dot of the root zone. */
  get hostname(): string {
    return (this.knownHostname ??= nameOf(
      this.source.hostname ?? this.header(':authority') ?? this.header('host') ?? '',
    ));
  }

  /** A preflight with the method that it asks about in place of OPTIONS. */
  asPreflighted(): ParsedRequest {
    const request = new ParsedRequest(this.source, this.settings, this.url, this.preflightMethod);
    request.preflightMethod = this.preflightMethod;
    return request;
  }
}

export function headerOf(headers: RequestHeaders, name: string): string | undefined {
  const value = Object.hasOwn(headers, name) ? headers[name] : undefined;
  if (value === undefined || typeof value === 'string') return value;
  return Array.isArray(value) ? value.join(', ') : String(value);
}

const [ZERO, NINE, COLON, DOT] = [0x30, 0x39, 0x3a, 0x2e];

/** By hand, because every request to a route with a `host` pays for it, and regexes are slower. */
function nameOf(authority: string): string {
  let end = authority.length;
  let at = end - 1;
  while (at > 0 && authority.charCodeAt(at) >= ZERO && authority.charCodeAt(at) <= NINE) at--;
  if (at >= 0 && authority.charCodeAt(at) === COLON) end = at;
  if (end > 0 && authority.charCodeAt(end - 1) === DOT) end--;
  return authority.slice(0, end).toLowerCase();
}
