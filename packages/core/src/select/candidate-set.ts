import type { Conditions } from '../conditions/rules';
import type { Variant } from '../path/variant';
import type { ParsedRequest } from '../request/parsed-request';
import type { ResponseHeaders } from '../types/result';
import { Candidate } from './candidate';
import { compareVariants, compareText } from './rank';
import type { TableRoute } from '../mapping/route';
import type { IndexedPattern } from './trie';

export const NO_HEADERS: ResponseHeaders = Object.freeze({});

/** The routes that fit one path. */
export interface CandidateSet<Handler = unknown> {
  readonly candidates: readonly Candidate<Handler>[];
  /** `Vary`, which every answer for this path carries. */
  readonly headers: ResponseHeaders;
}

/** Tries each pattern on the request's path. A route with several that fit is one candidate. */
export function findCandidates<Handler>(
  entries: readonly IndexedPattern<Handler>[],
  request: ParsedRequest,
): CandidateSet<Handler> {
  const { path, settings } = request;
  const byRoute = new Map<TableRoute<Handler>, Variant[]>();
  for (const entry of entries) {
    const variant = entry.variantOn(path, settings);
    if (variant && !byRoute.get(entry.route)?.push(variant)) byRoute.set(entry.route, [variant]);
  }
  const bestFirst = (a: Variant, b: Variant): number =>
    compareVariants(a, b, request) || compareText(a.written.source, b.written.source);
  const candidates: Candidate<Handler>[] = [];
  for (const [route, variants] of byRoute)
    candidates.push(new Candidate(route, variants.sort(bestFirst)));
  const conditions = candidates.map((candidate) => candidate.conditions);
  return { candidates, headers: varyHeader(conditions, request) };
}

export function varyHeader(all: readonly Conditions[], request: ParsedRequest): ResponseHeaders {
  let names: Set<string> | undefined;
  for (const { vary } of all) for (const name of vary) (names ??= new Set()).add(name);
  if (all.some(({ hosts }) => hosts) && request.source.trustsProxy)
    (names ??= new Set()).add('x-forwarded-host');
  return names ? Object.freeze({ vary: [...names].sort().join(', ') }) : NO_HEADERS;
}
