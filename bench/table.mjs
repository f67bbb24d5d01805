import { median } from './process.mjs';

const number = (value, digits) =>
  value.toLocaleString('en', { minimumFractionDigits: digits, maximumFractionDigits: digits });

/** A cell that shows the median of the runs. */
export const amount = (value, digits = 0) => ({ value, digits });

/** A cell that shows the median of the runs, and their range. */
export const ratio = (value, digits = 2) => ({ value, digits, isRatio: true });

/** Prints several runs of one table as Markdown. A cell is text, an `amount` or a `ratio`. */
export function printTable(title, runs) {
  const rows = runs[0].map((row, r) => row.map((_, c) => summary(runs.map((run) => run[r][c]))));
  const widths = rows[0].map((_, i) => Math.max(...rows.map((row) => row[i].length)));
  const lines = [rows[0], widths.map((width) => '-'.repeat(width)), ...rows.slice(1)].map(
    (row) => `| ${row.map((cell, i) => cell.padEnd(widths[i])).join(' | ')} |`,
  );
  console.log(`\n${title}\n\n${lines.join('\n')}`);
}

function summary(cells) {
  if (typeof cells[0] === 'string') return cells[0];
  const [{ digits, isRatio }] = cells;
  const values = cells.map(({ value }) => value);
  const [middle, low, high] = [median(values), Math.min(...values), Math.max(...values)].map(
    (value) => number(value, digits),
  );
  if (!isRatio) return middle;
  return values.length > 1 ? `${middle}× (${low}–${high})` : `${middle}×`;
}
