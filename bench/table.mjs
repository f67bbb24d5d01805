import { median } from './process.mjs';

/** With more figures than this in a row, each Node gets rows of its own, and not columns. */
const MOST_SIDE_BY_SIDE = 2;

const number = (value, digits) =>
  value.toLocaleString('en', { minimumFractionDigits: digits, maximumFractionDigits: digits });

/** A cell that shows the median of the runs. */
export const amount = (value, digits = 0) => ({ value, digits });

/** A cell that shows the median of the runs, and their range. */
export const ratio = (value, digits = 2) => ({ value, digits, isRatio: true });

/** Prints a table as Markdown. For each Node there are runs, and a run has the cells of each row. */
export function printTable([heading, ...columns], names, results) {
  const cellsOf = ({ runs }, row) => columns.map((_, c) => summary(runs.map((run) => run[row][c])));
  const rows =
    columns.length <= MOST_SIDE_BY_SIDE
      ? [
          [heading, ...results.flatMap(({ node }) => columns.map((one) => `${one}, Node ${node}`))],
          ...names.map((name, row) => [name, ...results.flatMap((one) => cellsOf(one, row))]),
        ]
      : [
          ['Node', heading, ...columns],
          ...results.flatMap((one) =>
            names.map((name, row) => [one.node, name, ...cellsOf(one, row)]),
          ),
        ];
  const widths = rows[0].map((_, i) => Math.max(...rows.map((row) => row[i].length)));
  for (const row of [rows[0], widths.map((width) => '-'.repeat(width)), ...rows.slice(1)])
    console.log(`| ${row.map((cell, i) => cell.padEnd(widths[i])).join(' | ')} |`);
}

function summary(cells) {
  const [{ digits, isRatio }] = cells;
  const values = cells.map(({ value }) => value);
  const [middle, low, high] = [median(values), Math.min(...values), Math.max(...values)].map(
    (value) => number(value, digits),
  );
  if (!isRatio) return middle;
  return values.length > 1 ? `${middle}× (${low}–${high})` : `${middle}×`;
}
