/*
 * Lays text out for a screen. A span is text with a tone, and a row is a list of spans. One column
 * of a table is its main one, such as the pattern. Labels stand before it, and details after it.
 *
 * No line is wider than the screen, and nothing is cut off. A table that is too wide gives its
 * main column what room is left. A row that needs more puts its details on a line of their own:
 *
 *     GET  /users/{id}            app.js:2
 *     GET  /repos/{owner}/{repo}/issues
 *                                 app.js:3
 *
 * If that leaves the main column too little, the details follow it as running text.
 */
import type { Screen } from './screen';
import { paint, sizeOf, wrapSpan, type Span } from './style';

type Row = readonly Span[];

interface Table {
  /** The index of the main column. */
  readonly main: number;
  readonly headings?: readonly string[];
  readonly indent?: number;
}

const GAP = 2;
const LEAST_MAIN_WIDTH = 32;

const spaces = (count: number): string => ' '.repeat(count);
const sum = (widths: readonly number[]): number => widths.reduce((all, one) => all + one + GAP, 0);

/** Aligns rows, as lines. A column with nothing under its heading is left out. */
export function columns(rows: readonly Row[], screen: Screen, table: Table): string[] {
  const { width = Infinity, colour } = screen;
  const { headings, indent = 0 } = table;
  const used = (rows[0] ?? []).flatMap((_, i) =>
    i === table.main || rows.some((row) => sizeOf(row[i]!) > 0) ? [i] : [],
  );
  const main = used.indexOf(table.main);
  const all = [...(headings ? [headings.map((text): Span => [text, 'bold'])] : []), ...rows].map(
    (row) => used.map((i) => row[i]!),
  );
  const widths = used.map((_, i) => all.reduce((most, row) => Math.max(most, sizeOf(row[i]!)), 0));
  const aligned = (row: Row, from: number, to?: number): string =>
    row
      .slice(from, to)
      .map((cell, i) => paint(cell, colour) + spaces(widths[from + i]! - sizeOf(cell) + GAP))
      .join('');

  const start = indent + sum(widths.slice(0, main));
  const room = Math.min(widths[main]!, width - start - sum(widths.slice(main + 1)));
  const leastRoom = Math.min(widths[main]!, LEAST_MAIN_WIDTH);

  const linesOf = (row: Row): string[] => {
    if (width - start < leastRoom) return flow(row, screen, spaces(indent), indent + GAP);
    const labels = spaces(indent) + aligned(row, 0, main);
    if (room < leastRoom) return flow(row.slice(main), screen, labels, start + GAP, start);
    const parts = sizeOf(row[main]!) <= room ? [row[main]!] : wrapSpan(row[main]!, width - start);
    const details = aligned(row, main + 1).trimEnd();
    if (details !== '' && sizeOf(parts.at(-1)!) > room) parts.push('');
    return parts.map((part, i) => {
      const line = (i === 0 ? labels : spaces(start)) + paint(part, colour);
      const hasDetails = details !== '' && i === parts.length - 1;
      return hasDetails ? line + spaces(room - sizeOf(part) + GAP) + details : line;
    });
  };
  // Details in running text stand under no heading.
  if (headings && room < leastRoom) all[0] = all[0]!.slice(0, main + 1);
  return all.flatMap(linesOf).map((line) => line.trimEnd());
}

/** One span as a paragraph. */
export function paragraph(span: Span, screen: Screen): string[] {
  return flow([span], screen, '', 0);
}

/**
 * Spans as running text after `lead`, which is `start` columns wide. A span that does not fit on a
 * line starts the next, at `indent`.
 */
function flow(
  spans: Row,
  { width = Infinity, colour }: Screen,
  lead: string,
  indent: number,
  start = lead.length,
): string[] {
  const lines = [lead];
  let at = start;
  for (const [n, span] of spans.filter((one) => sizeOf(one) > 0).entries()) {
    const gap = n === 0 ? 0 : GAP;
    const fits = at + gap + sizeOf(span) <= width;
    for (const [i, part] of (fits ? [span] : wrapSpan(span, width - indent)).entries()) {
      const staysOnLine = fits || (n === 0 && i === 0);
      const before = staysOnLine ? lines.pop()! + spaces(gap) : spaces(indent);
      lines.push(before + paint(part, colour));
      at = (staysOnLine ? at + gap : indent) + sizeOf(part);
    }
  }
  return lines;
}
