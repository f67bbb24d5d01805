import { writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { barChart } from './chart.mjs';
import { load } from './client.mjs';
import { median, speedRatio, startWorker, takeTurns } from './process.mjs';
import { drawRequests, getRoutes, routesOf, seeded } from './workload.mjs';

const SIZES = [20, 1000, 10000];
const { values: flags, positionals: wanted } = parseArgs({
  options: { chart: { type: 'string' } },
  allowPositionals: true,
});

const number = (value, digits = 0) =>
  value.toLocaleString('en', { minimumFractionDigits: digits, maximumFractionDigits: digits });
const times = (ratio) => `${number(ratio, 2)}×`;
const megabytes = (bytes) => number(bytes / 1e6, 1);

function printTable(title, rows) {
  const widths = rows[0].map((_, i) => Math.max(...rows.map((row) => row[i].length)));
  const lines = [rows[0], widths.map((width) => '-'.repeat(width)), ...rows.slice(1)].map(
    (row) => `| ${row.map((cell, i) => cell.padEnd(widths[i])).join(' | ')} |`,
  );
  console.log(`\n${title}\n\n${lines.join('\n')}`);
}

/** The first of `names` against each of the others, at every size. */
async function compareLookups(title, names) {
  const rows = [['Routes', ...names]];
  const groups = [];
  for (const size of SIZES) {
    const workers = names.map((name) => startWorker('workers/lookup.mjs', name, size));
    const costs = await takeTurns(workers, 15);
    const cells = costs.map(
      (cost, i) => number(median(cost)) + (i > 0 ? ` (${times(speedRatio(costs[0], cost))})` : ''),
    );
    const count = number(routesOf(size).length);
    rows.push([count, ...cells]);
    groups.push({
      title: `${count} routes`,
      bars: names.map((name, i) => ({ name, value: 1000 / median(costs[i]) })),
    });
  }
  printTable(`${title}: nanoseconds a lookup (and our rate as a multiple of the peer's)`, rows);
  return groups;
}

const sections = {
  async lookup() {
    const names = ['bestmatch', 'memoirist', 'find-my-way', 'rou3, compiled', 'Hono'];
    const groups = await compareLookups('Default options', names);
    if (flags.chart)
      writeFileSync(flags.chart, barChart('Million lookups a second (more is better)', groups));
  },

  options: () =>
    compareLookups('Suffixes, case ignored and a header version', [
      'bestmatch, options on',
      'find-my-way',
    ]),

  async http() {
    const kinds = ['bestmatch', 'native', 'one route'];
    const rows = [['Host', ...kinds]];
    const single = [{ id: 0, method: 'GET', path: '/users/{id}', names: ['id'] }];
    const routes = getRoutes();
    const random = seeded(4);
    for (const [host, count] of [
      ['Fastify', 10000],
      ['Express', 3000],
    ]) {
      const warmUp = 6;
      const workers = kinds.map((kind) => startWorker('workers/server.mjs', host, kind));
      const all = await takeTurns(workers, warmUp + 25, async (worker, i) => {
        const requests = drawRequests(kinds[i] === 'one route' ? single : routes, count, random);
        const before = await worker.ask();
        await load(before.port, requests);
        return ((await worker.ask()).microseconds - before.microseconds) / count;
      });
      const costs = all.map((rounds) => rounds.slice(warmUp));
      rows.push([
        host,
        ...costs.map((cost) => `${number(median(cost), 1)} (${times(speedRatio(cost, costs[1]))})`),
      ]);
    }
    printTable(
      `Whole requests to the ${routes.length} GET routes of ${routesOf(1000).length}: server CPU microseconds (and the rate against native)`,
      rows,
    );
  },

  async startup() {
    const rows = [
      [
        'Router',
        'Milliseconds',
        'MB at start',
        'MB once each route has served',
        'MB after a million URLs',
      ],
    ];
    for (const name of ['bestmatch', 'find-my-way']) {
      const runs = [];
      for (const question of ['million', 'start', 'start']) {
        const [[run]] = await takeTurns([startWorker('workers/startup.mjs', name)], 1, (worker) =>
          worker.ask(question),
        );
        runs.push(run);
      }
      const [{ atStart, warm, atEnd }] = runs;
      rows.push([
        name,
        number(median(runs.map((run) => run.milliseconds))),
        ...[atStart, warm, atEnd].map(megabytes),
      ]);
    }
    printTable(
      `Adding ${number(routesOf(10000).length)} routes and serving the first request`,
      rows,
    );
  },

  async awkward() {
    const [[results]] = await takeTurns([startWorker('workers/awkward.mjs')], 1);
    printTable('Awkward input: microseconds a match', [
      ['Input', '1.5 KB', '15 KB', 'Growth'],
      ...results.map(({ name, small, large, growth }) => [
        name,
        number(small, 1),
        number(large, 1),
        `${number(growth, 1)}×`,
      ]),
    ]);
  },
};

const unknown = wanted.find((name) => !Object.hasOwn(sections, name));
if (unknown)
  throw new Error(
    `There is no section ${unknown}. Write any of: ${Object.keys(sections).join(' ')}`,
  );

console.log(`Node ${process.versions.node}, ${cpus().length} cores of ${cpus()[0].model}`);
for (const name of wanted.length > 0 ? wanted : Object.keys(sections)) await sections[name]();
