import { piecesOf, type Segment } from '../../pattern/segment';
import { END, type Column } from './prefix-index';

/** What the index knows of a route's variant. A missing host or value could be anything. */
export interface OverlapKey {
  readonly path: readonly Segment[];
  readonly host: readonly Segment[] | undefined;
  /** Two variants can tie only if the rank of one is a prefix of the rank of the other. */
  readonly rank: string;
  /** The values that a request must send, by query key or header. */
  readonly values: ReadonlyMap<string, string>;
}

/** How many segments the index looks at. Patterns that differ only deeper are compared in pairs. */
const PATH_DEPTH = 10;
const HOST_DEPTH = 5;
const FROM_THE_END = 3;

const fromLeft = (count: number): number[] => Array.from({ length: count }, (_, i) => i);
const fromRight = (count: number): number[] => fromLeft(count).map((i) => -1 - i);

/**
 * Two overlap keys that disagree in one of these columns share no request, or cannot tie in the
 * case of `rank`. The columns that most often disagree come first.
 */
export const COLUMNS: readonly Column<OverlapKey>[] = [
  ...fromLeft(PATH_DEPTH).map(column('path', leadingText)),
  ...fromRight(HOST_DEPTH).map(column('host', leadingText)),
  ({ rank }) => rank,
  ...fromRight(FROM_THE_END).map(column('path', leadingText)),
  ...[-1, ...fromLeft(PATH_DEPTH)].map(column('path', trailingText)),
  ...[leadingText, trailingText].map((textOf) => column('host', textOf)(0)),
];

/** The column for a query key or header by whose value many routes differ, as in `?Action=`. */
export function valueColumn(name: string): Column<OverlapKey> {
  return ({ values }) => (values.has(name) ? values.get(name)! + END : '');
}

/**
 * Makes the column for the segment at a position. A negative position counts from the end. The
 * column gives a slash and the segment's text, `END` if there is no such segment, or `''` if a `**`
 * hides which segment it is.
 */
function column(
  part: 'path' | 'host',
  textOf: (segment: Segment) => string,
): (position: number) => Column<OverlapKey> {
  return (position) => (key) => {
    const segments = key[part];
    if (!segments) return '';
    const steps = position < 0 ? -position : position + 1;
    for (let i = 0; i < steps; i++) {
      const segment = segments[position < 0 ? segments.length - 1 - i : i];
      if (!segment) return END;
      if (segment.kind === 'double-star') return '';
    }
    return `/${textOf(segments.at(position)!)}`;
  };
}

/** The text with which every value of the segment starts. */
function leadingText(segment: Segment): string {
  if (segment.kind === 'literal') return segment.key + END;
  let text = '';
  for (const piece of piecesOf(segment)) {
    if (piece.kind !== 'literal') break;
    text += piece.key;
  }
  return text;
}

/** The text with which every value of the segment ends, backwards: `nosj.` for `{name}.json`. */
function trailingText(segment: Segment): string {
  const pieces = piecesOf(segment);
  let text = '';
  for (let i = pieces.length - 1; pieces[i]?.kind === 'literal'; i--) {
    const { key } = pieces[i]!;
    for (let at = key.length - 1; at >= 0; at--) text += key[at];
  }
  return segment.kind === 'literal' ? text + END : text;
}
