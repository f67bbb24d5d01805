import { ANY_TYPE, parameterOf, parseMediaType, splitOutsideQuotes } from './media-type';
import type { MediaType } from './media-type';

export interface Accepted {
  /** Most wanted first: by falling `q`, then fewer wildcards, then as written. */
  readonly wanted: readonly MediaType[];
  /** Those with `q=0`. */
  readonly refused: readonly MediaType[];
}

export const ANYTHING: Accepted = { wanted: [ANY_TYPE], refused: [] };

/** Skips the ranges that cannot be read. With none left, the client accepts anything. */
export function parseAccept(header: string | undefined): Accepted {
  if (header === undefined || header === '*/*') return ANYTHING;
  const wanted: { range: MediaType; quality: number }[] = [];
  const refused: MediaType[] = [];
  for (const text of splitOutsideQuotes(header, ',')) {
    const range = parseMediaType(text);
    if (!range) continue;
    const written = parameterOf(range, 'q') ?? '1';
    const quality = /^(?:\d+(?:\.\d*)?|\.\d+)$/.test(written) ? Number(written) : NaN;
    if (quality === 0) refused.push(range);
    else if (quality <= 1) wanted.push({ range, quality });
  }
  if (wanted.length + refused.length === 0) return ANYTHING;
  wanted.sort((a, b) => b.quality - a.quality || a.range.wildcards - b.range.wildcards);
  return { wanted: wanted.map(({ range }) => range), refused };
}
