import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { kinds } from './kinds.mjs';
import { median, speedRatio, startWorker, takeTurns } from './process.mjs';
import { amount, ratio } from './table.mjs';
import { wholeRequests } from './whole-requests.mjs';
import { routesOf } from './workload.mjs';

const TURNS = 15;
const PEERS = ['memoirist', 'find-my-way', 'rou3, compiled', 'Hono'];

async function askOnce(file, question, ...args) {
  const [[result]] = await takeTurns([startWorker(file, ...args)], 1, (one) => one.ask(question));
  return result;
}

/**
 * Each has a title, and a function that measures once and gives the rows of a table. The function
 * is given a test for the names of the rows that `--only` asks for.
 */
export const sections = {
  http: {
    title: "Whole requests: the server's CPU microseconds, and our rate as a multiple of theirs",
    run: wholeRequests,
  },

  lookup: {
    title: "Plain lookups: our nanoseconds, and our rate as a multiple of each peer's",
    async run() {
      const rows = [['Routes', 'ns', ...PEERS]];
      for (const size of [1000, 10000]) {
        const workers = ['bestmatch', ...PEERS].map((name) =>
          startWorker('workers/lookup.mjs', name, size),
        );
        const [ours, ...theirs] = await takeTurns(workers, TURNS);
        const ratios = theirs.map((costs) => ratio(speedRatio(ours, costs)));
        rows.push([amount(routesOf(size).length), amount(median(ours)), ...ratios]);
      }
      return rows;
    },
  },

  kinds: {
    title:
      "Kinds of request: our nanoseconds, and our rate as a multiple of find-my-way's on a plain one",
    async run(isWanted) {
      const names = Object.keys(kinds).filter(isWanted);
      const workers = names.map((kind) =>
        startWorker('workers/lookup.mjs', 'bestmatch', 1000, kind),
      );
      const peer = startWorker('workers/lookup.mjs', 'find-my-way', 1000);
      const [theirs, ...ours] = await takeTurns([peer, ...workers], TURNS);
      return [
        ['Request', 'ns', 'Rate'],
        ...names.map((name, i) => [
          name,
          amount(median(ours[i])),
          ratio(speedRatio(ours[i], theirs)),
        ]),
      ];
    },
  },

  growth: {
    title:
      'Growth on Express: milliseconds with 10,000 routes, and how many times those with 1,000',
    async run() {
      const cells = ([small, large], key) => [
        amount(large[key]),
        ratio(large[key] / small[key], 1),
      ];
      return [
        ['Routes', 'Start-up', 'Growth', 'First request', 'Growth'],
        ...Object.entries(await askOnce('workers/growth.mjs')).map(([name, both]) => [
          name,
          ...cells(both, 'startUp'),
          ...cells(both, 'firstRequest'),
        ]),
      ];
    },
  },

  startup: {
    title: 'Adding 9,980 routes and serving the first request',
    async run() {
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
        const { milliseconds, atStart, warm, atEnd } = await askOnce(
          'workers/startup.mjs',
          'run',
          name,
        );
        rows.push([
          name,
          amount(milliseconds),
          ...[atStart, warm, atEnd].map((bytes) => amount(bytes / 1e6, 1)),
        ]);
      }
      return rows;
    },
  },

  load: {
    title: "Loading an adapter: milliseconds, and that as a multiple of its framework's",
    async run() {
      const worker = fileURLToPath(new URL('workers/load.mjs', import.meta.url));
      const results = JSON.parse(execFileSync(process.execPath, [worker]));
      return [
        ['Adapter', 'Milliseconds', 'Share'],
        ...Object.entries(results).map(([name, { adapterMilliseconds, fraction }]) => [
          `bestmatch/${name}`,
          amount(adapterMilliseconds, 1),
          ratio(fraction),
        ]),
      ];
    },
  },

  awkward: {
    title: 'Awkward input: microseconds a match',
    async run() {
      return [
        ['Input', '1.5 KB', '15 KB', 'Growth'],
        ...(await askOnce('workers/awkward.mjs')).map(({ name, small, large, growth }) => [
          name,
          amount(small, 1),
          amount(large, 1),
          ratio(growth, 1),
        ]),
      ];
    },
  },
};
