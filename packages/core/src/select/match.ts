import type { Settings } from '../options/settings';
import { matrixOf } from '../path/matrix';
import { pathOf, searchOf } from '../path/read';
import type { Variables } from '../pattern/capture';
import { ParsedRequest } from '../request/parsed-request';
import type { Match, Miss, Matrix, ResponseHeaders } from '../types/result';
import type { Candidate } from './candidate';
import type { CandidateSet } from './candidate-set';
import { downloadGuard, negotiatedType, responseHeaders } from './response-headers';
import type { TableRoute } from '../mapping/route';

/** A winner at a place. Ordinary requests of one kind share one. */
export interface Win<Handler> {
  readonly handler: Handler;
  readonly candidate: Candidate<Handler>;
  readonly settings: Settings;
  readonly found: CandidateSet<Handler>;
  /** The URL is known to hold no escape, semicolon, doubled slash or origin. */
  readonly ordinary: boolean;
}

export type Outcome<Handler> = RouteMatch<Handler> | Miss<Handler>;

export class RouteMatch<Handler = unknown> implements Match<Handler> {
  readonly matched: true;
  readonly handler: Handler;
  readonly params: Variables;
  readonly url: string;
  readonly #win: Win<Handler>;
  #request: ParsedRequest | undefined;

  /** A winner that was known ahead comes with no `request`, and most never need one. */
  constructor(win: Win<Handler>, url: string, params: Variables, request?: ParsedRequest) {
    this.matched = true;
    this.handler = win.handler;
    this.params = params;
    this.url = url;
    this.#win = win;
    this.#request = request;
  }

  get candidate(): Candidate<Handler> {
    return this.#win.candidate;
  }

  get route(): TableRoute<Handler> {
    return this.candidate.route;
  }

  get pattern(): string {
    return this.candidate.variant.written.source;
  }

  get rawParams(): Variables {
    const { candidate, request } = this;
    return candidate.withHostVariables(candidate.fit(request).rawParams(), request);
  }

  get matrix(): Matrix {
    return matrixOf(this.candidate.fit(this.request));
  }

  get extension(): string | undefined {
    return this.candidate.added === 'extension'
      ? this.candidate.extension(this.request)
      : undefined;
  }

  get mediaType(): string | undefined {
    return negotiatedType(this.candidate, this.request);
  }

  get version(): string | undefined {
    return this.#request?.version?.text;
  }

  get canonicalPath(): string {
    return this.isPlain ? pathOf(this.url)! : this.candidate.fit(this.request).canonicalPath();
  }

  /** What adapters show to guards: the canonical path and the query. It often equals `url`. */
  get canonicalUrl(): string {
    return this.isPlain && !this.url.includes('#')
      ? this.url
      : this.canonicalPath + searchOf(this.url);
  }

  get headers(): ResponseHeaders {
    const { found, ordinary, candidate } = this.#win;
    const headers = responseHeaders(found, candidate, this.request);
    if (ordinary && candidate.added !== 'extension') return headers;
    const guard = downloadGuard(candidate, this.request);
    return guard ? { ...headers, ...guard } : headers;
  }

  /** The getters too, but not the handler, which may be anything. */
  toJSON(): object {
    const { matched, pattern, params, rawParams, matrix, extension, mediaType } = this;
    const { version, canonicalPath, url, headers } = this;
    return {
      matched,
      pattern,
      params,
      rawParams,
      matrix,
      extension,
      mediaType,
      version,
      canonicalPath,
      url,
      headers,
    };
  }

  private get request(): ParsedRequest {
    return (this.#request ??= new ParsedRequest({ url: this.url }, this.#win.settings));
  }

  /** An ordinary path that fitted as written can differ from the canonical one only in case. */
  private get isPlain(): boolean {
    const { ordinary, candidate, settings } = this.#win;
    if (!ordinary || candidate.added !== 'nothing') return false;
    return (
      settings.grammar.caseSensitive ||
      !(/^[^?#A-Z]*[A-Z]/.test(this.url) || /[^ -@[-~]/.test(candidate.variant.pattern.source))
    );
  }
}
