import type { Pattern } from './pattern';
import { fitsSegment, foldCase, type Grammar } from './segment';

/** A path, topic or host name, cut at its separators. */
export interface Segments {
  /** Decoded. */
  readonly values: readonly string[];
  /** The values, folded if case is ignored. */
  readonly keys: readonly string[];
}

export function segmentsOf(values: readonly string[], grammar: Grammar): Segments {
  return { values, keys: grammar.caseSensitive ? values : values.map(foldCase) };
}

/**
 * Fits a pattern to a path. For each segment of the pattern, the result has the first segment of
 * the path that it takes; one more entry holds the path's length.
 *
 * The runs between double stars go as far left as they can, and the last one to the end. That
 * leaves the most for later runs, so no choice needs to be undone and the time is linear.
 */
export function align(
  pattern: Pattern,
  path: Segments,
  emptyVariables = false,
): number[] | undefined {
  const { segments } = pattern;
  const count = path.values.length;
  if (pattern.doubleStars === 0 && segments.length !== count) return undefined;

  const starts: number[] = [];
  let at = 0;
  for (let from = 0; from <= segments.length;) {
    let to = from;
    while (to < segments.length && segments[to]!.kind !== 'double-star') to++;
    const latest = count - (to - from);
    if (latest < at) return undefined;
    if (to === segments.length) at = latest;
    while (!runFits(pattern, from, to, path, at, emptyVariables)) {
      if (from === 0 || ++at > latest) return undefined;
    }
    for (let i = from; i < to; i++) starts.push(at++);
    starts.push(at);
    from = to + 1;
  }
  return starts;
}

function runFits(
  { segments }: Pattern,
  from: number,
  to: number,
  { values, keys }: Segments,
  start: number,
  emptyVariables: boolean,
): boolean {
  for (let i = from, at = start; i < to; i++, at++) {
    const segment = segments[i]!;
    if (fitsSegment(segment, values[at]!, keys[at]!)) continue;
    const takesNothing =
      segment.kind === 'star'
        ? i === segments.length - 1
        : emptyVariables && segment.kind === 'variable' && (segment.constraint?.test('') ?? true);
    if (values[at] !== '' || !takesNothing) return false;
  }
  return true;
}
