import type { Pattern } from './pattern';
import { fitsSegment, foldCase, type Grammar } from './segment';

/** A path, topic or host name, cut at its separators. */
export interface Segments {
  /** The text of each segment, decoded. */
  readonly values: readonly string[];
  /** The values, folded if case is ignored. */
  readonly keys: readonly string[];
}

export function segmentsOf(values: readonly string[], grammar: Grammar): Segments {
  return { values, keys: grammar.caseSensitive ? values : values.map(foldCase) };
}

/**
 * Fits a pattern to a path. The result says where each segment of the pattern starts in the path,
 * and ends with the path's length. `/a/**` on `/a/x/y` gives `[0, 1, 3]`.
 *
 * A *run* is the segments between two double stars. Each run is placed as far left as it fits, and
 * the last one at the end. That leaves the most room for later runs, so no choice needs to be
 * undone and the time is linear.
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
