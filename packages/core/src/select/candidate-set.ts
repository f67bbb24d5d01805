import { PathMatch } from '../path/path-match';
import type { Variant } from '../path/variant';
import type { ParsedRequest } from '../request/parsed-request';
import type { ResponseHeaders } from '../types/result';
import { Candidate } from './candidate';
import { compareVariants, compareText } from './rank';
import type { TableRoute } from '../mapping/route';
import type { IndexedPattern } from './trie';

export const NO_HEADERS: ResponseHeaders = Object.freeze({});

/** All the routes that fit one path. */
export interface CandidateSet<Handler = unknown> {
  readonly candidates: readonly Candidate<Handler>[];
  /** `Vary`, which every answer for this path carries. */
  readonly headers: ResponseHeaders;
}

/** Tries each entry on the request's path, in the first variant that fits. */
export function findCandidates<Handler>(
  entries: readonly IndexedPattern<Handler>[],
  request: ParsedRequest,
): CandidateSet<Handler> {
  const { path, settings } = request;
  const byRoute = new Map<TableRoute<Handler>, Variant[]>();
  for (const entry of entries) {
    const variant = entry.variantsUnder(settings).find((tried) => PathMatch.of(tried, path));
    if (variant) byRoute.set(entry.route, [...(byRoute.get(entry.route) ?? []), variant]);
  }

  const candidates: Candidate<Handler>[] = [];
  const vary: string[] = [];
  for (const [route, variants] of byRoute) {
    if (variants.length > 1)
      variants.sort(
        (a, b) => compareVariants(a, b, request) || compareText(a.written.source, b.written.source),
      );
    candidates.push(new Candidate(route, variants));
    for (const name of route.conditions.vary) if (!vary.includes(name)) vary.push(name);
  }
  const headers = vary.length > 0 ? Object.freeze({ vary: vary.sort().join(', ') }) : NO_HEADERS;
  return { candidates, headers };
}
