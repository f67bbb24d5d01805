/*
 * Compares one pattern of an interceptor with a route's pattern, or with the path of a request.
 * Both are a list of `PathPart`s, since a path is a pattern that has only literals.
 */
import type { Pattern } from '../pattern/pattern';
import { fitsSegment, foldCase, piecesOf, type Piece, type Segment } from '../pattern/segment';

/** One segment of a route's pattern or of a path. */
export interface PathPart {
  readonly segment: Segment;
  /** Whether the filter is to ignore case in this segment. */
  readonly ignoresCase: boolean;
  /** An empty value that a variable took, as Fastify's `/users/:id/keys` allows. */
  readonly isEmptyVariable?: boolean;
}

/** One pattern of an interceptor's `path` or `exclude`. */
export class PathFilter {
  constructor(
    /** The pattern, parsed as case-sensitive. */
    private readonly exact: Pattern,
    /** The pattern, parsed to ignore case. */
    private readonly folded: Pattern,
  ) {}

  /** True if the filter fits every path that the parts stand for. When in doubt, it is false. */
  covers(parts: readonly PathPart[]): boolean {
    return this.walk(parts, false);
  }

  /** True if the filter fits some path that the parts stand for. When in doubt, it is true. */
  overlaps(parts: readonly PathPart[]): boolean {
    return this.walk(parts, true);
  }

  /** After each part, `reached[i]` says whether the filter's first `i` segments can have taken it. */
  private walk(parts: readonly PathPart[], isSomeEnough: boolean): boolean {
    const { segments } = this.exact;
    const fits = isSomeEnough ? sharesValue : takesEveryValue;
    const count = segments.length;
    const skipDoubleStars = (reached: boolean[]): boolean[] => {
      for (let i = 0; i < count; i++) {
        if (reached[i] && segments[i]!.kind === 'double-star') reached[i + 1] = true;
      }
      return reached;
    };

    let reached = skipDoubleStars([true]);
    for (const part of parts) {
      const next: boolean[] = [];
      const own = (part.ignoresCase ? this.folded : this.exact).segments;
      for (let i = 0; i <= count; i++) {
        if (part.segment.kind === 'double-star' && isSomeEnough) {
          next[i] = Boolean(reached[i] || next[i - 1]);
        } else if (!reached[i] || i === count) continue;
        else if (own[i]!.kind === 'double-star') next[i] = true;
        else if (fits(own[i]!, part, i === count - 1)) next[i + 1] = true;
      }
      if (next.length === 0) return false;
      reached = skipDoubleStars(next);
    }
    return reached[count] === true;
  }
}

function takesEveryValue(own: Segment, part: PathPart, isLast: boolean): boolean {
  const { segment } = part;
  const takesAnyText = own.kind === 'star' || (own.kind === 'variable' && !own.constraint);
  switch (segment.kind) {
    case 'literal':
      if (segment.text !== '') return fitsText(own, segment.text, part.ignoresCase);
      // `/a/*` fits `/a/`, as it does in a route.
      if (own.kind === 'star' && isLast) return true;
      return part.isEmptyVariable ? takesAnyText || own.key === '' : own.key === '';
    case 'double-star':
      return false;
    case 'star':
      return own.kind === 'star';
    default:
      return takesAnyText || (own.kind === segment.kind && own.key === segment.key);
  }
}

function sharesValue(own: Segment, part: PathPart, isLast: boolean): boolean {
  const { segment, ignoresCase } = part;
  if (segment.kind === 'literal') return takesEveryValue(own, part, isLast);
  if (own.kind === 'literal' && segment.kind === 'variable') {
    // The route's `[A-Z]+` refuses `abc`, but takes `ABC`, which is the same if case is ignored.
    const hasOtherCases = ignoresCase && own.key !== own.text.toUpperCase();
    return hasOtherCases || (segment.constraint?.test(own.text) ?? true);
  }
  const [ownStart, ownEnd] = fixedEnds(own);
  const [start, end] = fixedEnds(segment);
  return (
    (start.startsWith(ownStart) || ownStart.startsWith(start)) &&
    (end.endsWith(ownEnd) || ownEnd.endsWith(end))
  );
}

function fitsText(segment: Segment, text: string, ignoresCase: boolean): boolean {
  return fitsSegment(segment, text, ignoresCase ? foldCase(text) : text);
}

/** The folded text that all values of a segment start and end with: `v` and `.js` for `v*.js`. */
function fixedEnds(segment: Segment): [start: string, end: string] {
  const pieces = piecesOf(segment);
  const textOf = (piece?: Piece): string => (piece?.kind === 'literal' ? foldCase(piece.text) : '');
  return [textOf(pieces[0]), textOf(pieces.at(-1))];
}
