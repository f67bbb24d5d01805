import {
  ANY_TYPE,
  countedParameters,
  fits,
  parseMediaType,
  sharedParameters,
  splitOutsideQuotes,
} from './media-type';
import type { MediaType } from './media-type';

/** One entry of an Accept header. */
export interface AcceptedRange extends MediaType {
  /** The entry's `q`, from 0 to 1. */
  readonly weight: number;
}

export interface Accepted {
  /**
   * The entries with a weight above 0. They are sorted by weight, then by fewest wildcards, and
   * otherwise stay as written.
   */
  readonly wanted: readonly AcceptedRange[];
  /** All the entries, for `weightOf`. The list is empty if all have one weight, as is usual. */
  readonly weighted: readonly AcceptedRange[];
}

export const ANYTHING: Accepted = acceptOnly(ANY_TYPE);

export function acceptOnly(type: MediaType): Accepted {
  return { wanted: [withWeight(type, 1)], weighted: [] };
}

export function withWeight(range: MediaType, weight: number): AcceptedRange {
  const { type, subtype, essence, wildcards, parameters, values } = range;
  return { type, subtype, essence, wildcards, parameters, values, weight };
}

/** Skips the ranges that cannot be read. With none left, the client accepts anything. */
export function parseAccept(header: string | undefined): Accepted {
  if (header === undefined || header === '*/*') return ANYTHING;
  const ranges: AcceptedRange[] = [];
  for (const text of splitOutsideQuotes(header, ',')) {
    const range = parseMediaType(text);
    if (!range) continue;
    const written = range.values.get('q') ?? '1';
    const weight = /^(?:\d+(?:\.\d*)?|\.\d+)$/.test(written) ? Number(written) : NaN;
    if (weight <= 1) ranges.push(withWeight(range, weight));
  }
  if (ranges.length === 0) return ANYTHING;
  ranges.sort((a, b) => b.weight - a.weight || a.wildcards - b.wildcards);
  return {
    wanted: ranges.filter(({ weight }) => weight > 0),
    weighted: ranges[0]!.weight === ranges.at(-1)!.weight ? [] : ranges,
  };
}

/**
 * Each type gets the `q` of the most specific Accept entry that covers it (RFC 9110, section
 * 12.5.1). With `text/*, text/csv;q=0.1`, CSV gets 0.1 and HTML gets 1.
 */
export function weightOf(type: MediaType, { weighted }: Accepted): number {
  const weight = closestWeight(type, weighted);
  if (weight === 1) return 1;
  // An entry with a parameter that the type lacks may raise the type's weight, but never lower it:
  // `application/json;v=2;q=0` does not refuse plain JSON.
  const applying = weighted.filter(
    (range) => countedParameters(range) === sharedParameters(range, type),
  );
  return Math.max(weight, closestWeight(type, applying));
}

function closestWeight(type: MediaType, weighted: readonly AcceptedRange[]): number {
  let closest: AcceptedRange | undefined;
  for (const range of weighted) {
    if (!fits(range, type)) continue;
    const verdict = closest ? compareSpecificity(range, closest, type) : -1;
    // Among equally specific ranges the highest `q` counts, unless one refuses this very type.
    const refuses = verdict === 0 && range.weight === 0 && otherParameters(range, type) === 0;
    if (verdict < 0 || refuses) closest = range;
  }
  return closest?.weight ?? 1;
}

/** Negative if `a` is the more specific range for `type`. Both ranges fit that type. */
function compareSpecificity(a: MediaType, b: MediaType, type: MediaType): number {
  return (
    a.wildcards - b.wildcards ||
    sharedParameters(b, type) - sharedParameters(a, type) ||
    otherParameters(a, type) - otherParameters(b, type)
  );
}

/** How many parameters a range asks for besides those that it shares with `type`. */
function otherParameters(range: MediaType, type: MediaType): number {
  return range.values.size - Number(range.values.has('q')) - sharedParameters(range, type);
}
