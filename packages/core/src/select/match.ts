import type { Settings } from '../options/settings';
import { releaseOf } from '../options/versioning';
import { matrixOf } from '../path/matrix';
import { pathOf, searchOf } from '../path/read';
import type { Variables } from '../pattern/capture';
import { ParsedRequest } from '../request/parsed-request';
import type { Match, Miss, Matrix, ResponseHeaders } from '../types/result';
import type { Candidate } from './candidate';
import type { CandidateSet } from './candidate-set';
import { downloadGuard, negotiatedType, responseHeaders } from './response-headers';
import type { TableRoute } from '../mapping/route';

/** All of a match that does not depend on the text of the URL. The cache shares one among many. */
export interface Winner<Handler> {
  readonly handler: Handler;
  readonly candidate: Candidate<Handler>;
  readonly settings: Settings;
  readonly version: string | undefined;
  readonly release?: string | undefined;
  readonly mediaType: string | undefined;
  readonly headers: ResponseHeaders;
  /** Adapters read these three for every request. Copies save memory reads in a large table. */
  readonly routeIndex: number;
  readonly pattern: string;
  readonly added: Candidate['added'];
}

export type Outcome<Handler> = RouteMatch<Handler> | Miss<Handler>;

export function toWinner<Handler>(
  candidate: Candidate<Handler>,
  found: CandidateSet<Handler>,
  request: ParsedRequest,
): Winner<Handler> {
  return {
    handler: candidate.route.handler,
    candidate,
    settings: request.settings,
    version: request.version?.text,
    release: request.version && releaseOf(request.version, request.settings.versioning!),
    mediaType: negotiatedType(candidate, request),
    headers: responseHeaders(found, candidate, request),
    routeIndex: candidate.route.index,
    pattern: candidate.variant.written.source,
    added: candidate.added,
  };
}

/** Makes the match for any request. For most requests, the cache has a quicker way. */
export function matchOf<Handler>(
  winner: Winner<Handler>,
  request: ParsedRequest,
): RouteMatch<Handler> {
  return new RouteMatch(winner, request.url, winner.candidate.params(request), false, request);
}

export class RouteMatch<Handler = unknown> implements Match<Handler> {
  readonly matched: true;
  readonly handler: Handler;
  readonly params: Variables;
  readonly url: string;
  readonly #winner: Winner<Handler>;
  /** The path is known to hold no escape, semicolon, doubled slash or origin. */
  readonly #isPlainlySpelt: boolean;
  #request: ParsedRequest | undefined;
  #canonicalPath: string | undefined;
  #mount: string | { readonly mountPattern: string } | undefined;

  /** The cache usually passes no `request`. One is then made if a getter needs it. */
  constructor(
    winner: Winner<Handler>,
    url: string,
    params: Variables,
    isPlainlySpelt: boolean,
    request?: ParsedRequest,
  ) {
    this.matched = true;
    this.handler = winner.handler;
    this.params = params;
    this.url = url;
    this.#winner = winner;
    this.#isPlainlySpelt = isPlainlySpelt;
    this.#request = request;
  }

  get candidate(): Candidate<Handler> {
    return this.#winner.candidate;
  }

  get route(): TableRoute<Handler> {
    return this.candidate.route;
  }

  get routeIndex(): number {
    return this.#winner.routeIndex;
  }

  get pattern(): string {
    return this.#winner.pattern;
  }

  get fullPattern(): string {
    const { pattern } = this;
    const above = typeof this.#mount === 'object' ? this.#mount.mountPattern : this.#mount;
    const mount = above?.replace(/\/$/, '');
    if (!mount) return pattern;
    return pattern === '/' ? mount : mount + pattern;
  }

  /**
   * An adapter gives the pattern of the mounts above the table, such as `/shops/{shop}`. An object
   * is asked for that pattern only when `fullPattern` is read.
   */
  mountedAt(mount: string | { readonly mountPattern: string }): void {
    this.#mount = mount;
  }

  get rawParams(): Variables {
    const { candidate, request } = this;
    return candidate.withHostVariables(candidate.fit(request).rawParams(), request);
  }

  get matrix(): Matrix {
    return matrixOf(this.candidate.fit(this.request));
  }

  get extension(): string | undefined {
    if (this.#winner.added !== 'extension') return undefined;
    return this.plainEnding?.slice(1) ?? this.candidate.extension(this.request);
  }

  get mediaType(): string | undefined {
    return this.#winner.mediaType;
  }

  get version(): string | undefined {
    return this.#winner.version;
  }

  get release(): string | undefined {
    return this.#winner.release;
  }

  get canonicalPath(): string {
    if (this.isCanonical) return pathOf(this.url)!;
    if (this.#canonicalPath !== undefined) return this.#canonicalPath;
    const ending = this.plainEnding;
    return (this.#canonicalPath = ending
      ? pathOf(this.url)!.slice(0, -ending.length)
      : this.candidate.fit(this.request).canonicalPath());
  }

  /**
   * The `.json` or the `/` that has been added to a plainly spelt path in a case-sensitive table.
   * Without this ending, such a path is canonical.
   */
  private get plainEnding(): string | undefined {
    const { candidate, settings, added } = this.#winner;
    if (!this.#isPlainlySpelt || !settings.grammar.caseSensitive) return undefined;
    const { listed } = candidate.variant;
    const ending = added === 'slash' ? '/' : listed && `.${listed}`;
    const path = pathOf(this.url)!;
    return ending && path !== ending && path.endsWith(ending) ? ending : undefined;
  }

  /** What adapters show to guards: the canonical path and the query. It often equals `url`. */
  get canonicalUrl(): string {
    return this.isCanonical && !this.url.includes('#')
      ? this.url
      : this.canonicalPath + searchOf(this.url);
  }

  get headers(): ResponseHeaders {
    const { headers, candidate, added } = this.#winner;
    const hasAnyExtension = added === 'extension' && candidate.variant.listed === undefined;
    if (this.#isPlainlySpelt && !hasAnyExtension) return headers;
    const guard = downloadGuard(candidate, this.request);
    return guard ? { ...headers, ...guard } : headers;
  }

  /** Includes the getters, and leaves out the handler, which may be anything. */
  toJSON(): object {
    const { matched, pattern, params, rawParams, matrix, extension, mediaType } = this;
    const { fullPattern, version, release, canonicalPath, url, headers } = this;
    return {
      matched,
      pattern,
      fullPattern,
      params,
      rawParams,
      matrix,
      extension,
      mediaType,
      version,
      release,
      canonicalPath,
      url,
      headers,
    };
  }

  private get request(): ParsedRequest {
    return (this.#request ??= new ParsedRequest({ url: this.url }, this.#winner.settings));
  }

  /** A plainly spelt path that fitted as written can differ from the canonical one only in case. */
  private get isCanonical(): boolean {
    const { candidate, settings, added } = this.#winner;
    if (!this.#isPlainlySpelt || added !== 'nothing') return false;
    return (
      settings.grammar.caseSensitive ||
      !(/^[^?#A-Z]*[A-Z]/.test(this.url) || /[^ -@[-~]/.test(candidate.variant.pattern.source))
    );
  }
}
