import { Fit } from '../path/fit';
import type { Form } from '../path/form';
import type { Incoming } from '../request/incoming';
import { Candidate } from './candidate';
import { compareForms, compareText } from './rank';
import type { TableRoute } from './route';
import type { Entry } from './trie';

export type ResponseHeaders = Readonly<Record<string, string>>;

export const NO_HEADERS: ResponseHeaders = Object.freeze({});

/** All the routes that fit one path. */
export interface Place<Handler = unknown> {
  readonly candidates: readonly Candidate<Handler>[];
  /** `Vary`, which every answer for this path carries. */
  readonly headers: ResponseHeaders;
}

/** Tries each entry on the request's path, in the first form that fits. */
export function findPlace<Handler>(
  entries: readonly Entry<Handler>[],
  request: Incoming,
): Place<Handler> {
  const { path, settings } = request;
  const byRoute = new Map<TableRoute<Handler>, Form[]>();
  for (const entry of entries) {
    const form = entry.formsUnder(settings).find((tried) => Fit.of(tried, path));
    if (form) byRoute.set(entry.route, [...(byRoute.get(entry.route) ?? []), form]);
  }

  const candidates: Candidate<Handler>[] = [];
  const vary: string[] = [];
  for (const [route, forms] of byRoute) {
    if (forms.length > 1)
      forms.sort(
        (a, b) => compareForms(a, b, request) || compareText(a.written.source, b.written.source),
      );
    candidates.push(new Candidate(route, forms));
    for (const name of route.conditions.vary) if (!vary.includes(name)) vary.push(name);
  }
  const headers = vary.length > 0 ? Object.freeze({ vary: vary.sort().join(', ') }) : NO_HEADERS;
  return { candidates, headers };
}
