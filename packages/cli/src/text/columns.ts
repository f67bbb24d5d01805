import { paint, type Span } from './style';
import { widthOf } from './width';

const GAP = 2;

/** Aligns rows, as lines. A column with nothing under its heading is left out. */
export function columns(
  rows: readonly (readonly Span[])[],
  colour: boolean,
  headings?: readonly string[],
): string[] {
  const size = (cell: Span): number => widthOf(paint(cell, false));
  const used = (rows[0] ?? []).flatMap((_, i) => (rows.some((row) => size(row[i]!)) ? [i] : []));
  const all = headings ? [headings.map((text): Span => [text, 'bold']), ...rows] : rows;
  const widths = used.map((i) => all.reduce((most, row) => Math.max(most, size(row[i]!)), 0));
  return all.map((row) =>
    used
      .map((i, n) => paint(row[i]!, colour) + ' '.repeat(widths[n]! - size(row[i]!) + GAP))
      .join('')
      .trimEnd(),
  );
}
