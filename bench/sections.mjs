import { comparisons } from './apps.mjs';
import { kinds } from './kinds.mjs';
import { median, speedRatio, startWorker, takeTurns } from './process.mjs';
import { awkwardInputs, crowdedTables, crowdedValues, longRequests } from './shapes.mjs';
import { amount, ratio } from './table.mjs';
import { wholeRequests } from './whole-requests.mjs';

const TURNS = 9;
const PEERS = ['memoirist', 'find-my-way', 'rou3, compiled', 'Hono'];

/** A worker's answer to each question, in a process that has done nothing else. */
async function askEach(file, questions) {
  const worker = startWorker(`workers/${file}.mjs`);
  const [answers] = await takeTurns([worker], questions.length, (_, round) =>
    worker.ask(questions[round]),
  );
  return answers;
}

/** For the sections that time a small case and a large one: the large one's cost, and the growth. */
const smallAndLarge = (file, digits) => async (rows) =>
  (await askEach(file, namesOf(rows))).map(({ large, growth }) => [
    amount(large, digits),
    ratio(growth, 1),
  ]);

const namesOf = (rows) => rows.map(([name]) => name);

/** For each list of a lookup worker's arguments, its nanoseconds in each round. */
async function lookups(lists) {
  const workers = lists.map((list) => startWorker('workers/lookup.mjs', ...list));
  await Promise.all(workers.map((worker) => worker.ask('warm up')));
  return takeTurns(workers, TURNS);
}

/**
 * Each has a title, the headings of its columns, and its rows by name. `run` measures once. It is
 * given the rows that are wanted, as entries, and gives the cells of each.
 */
export const sections = {
  http: {
    title: "our server's CPU microseconds for a request, and our rate as a multiple of the other's",
    columns: ['App', 'µs', 'Rate'],
    rows: comparisons,
    run: wholeRequests,
  },

  lookup: {
    title: "our nanoseconds for a plain lookup, and our rate as a multiple of each peer's",
    columns: ['Routes', 'ns', ...PEERS],
    rows: { 998: 1000, '9,980': 10000 },
    async run(rows) {
      const cells = [];
      for (const [, size] of rows) {
        const [ours, ...theirs] = await lookups(['bestmatch', ...PEERS].map((one) => [one, size]));
        cells.push([amount(median(ours)), ...theirs.map((one) => ratio(speedRatio(ours, one)))]);
      }
      return cells;
    },
  },

  kinds: {
    title: "our rate as a multiple of find-my-way's on a plain request",
    columns: ['Request', 'Rate'],
    rows: kinds,
    async run(rows) {
      const [theirs, ...ours] = await lookups([
        ['find-my-way', 1000],
        ...namesOf(rows).map((kind) => ['bestmatch', 1000, kind]),
      ]);
      return ours.map((costs) => [ratio(speedRatio(costs, theirs))]);
    },
  },

  values: {
    title:
      'nanoseconds for a lookup among 1,000 routes on one path, and how many times that among 10',
    columns: ['Routes differ in', 'ns', 'Growth'],
    rows: crowdedValues,
    run: smallAndLarge('values', 0),
  },

  mounts: {
    title:
      'microseconds until the handler runs on Express, and how many times that at a tenth of the size',
    columns: ['Request', 'µs', 'Growth'],
    rows: longRequests,
    run: smallAndLarge('mounts', 0),
  },

  awkward: {
    title: 'microseconds for a match of 15 KB, and how many times that of 1.5 KB',
    columns: ['Input', 'µs', 'Growth'],
    rows: awkwardInputs,
    run: smallAndLarge('awkward', 1),
  },

  growth: {
    title: 'milliseconds with 5,000 routes on Express, and how many times those with 500',
    columns: ['Routes', 'Start-up', 'Growth', 'First request'],
    rows: crowdedTables,
    run: async (rows) =>
      (await askEach('growth', namesOf(rows))).map(([small, large]) => [
        amount(large.startUp),
        ratio(large.startUp / small.startUp, 1),
        amount(large.firstRequest),
      ]),
  },

  diff: {
    title: 'milliseconds for `diffTables` in a new process, and with ten times the routes',
    columns: ['Routes', 'ms', 'ms at ten times', 'Growth'],
    rows: { "GitHub's 999": undefined },
    async run() {
      const [[small], [large]] = [await askEach('diff', [1]), await askEach('diff', [10])];
      return [[amount(small), amount(large), ratio(large / small, 1)]];
    },
  },

  memory: {
    title: 'adding 9,980 routes to a bare table, and serving requests',
    columns: [
      'Router',
      'ms',
      'MB at start',
      'MB once each route has served',
      'MB after 200,000 URLs',
    ],
    rows: { bestmatch: undefined, 'find-my-way': undefined },
    async run(rows) {
      const answers = await Promise.all(namesOf(rows).map((name) => askEach('memory', [name])));
      return answers.map(([{ milliseconds, sizes }]) => [
        amount(milliseconds),
        ...sizes.map((bytes) => amount(bytes / 1e6, 1)),
      ]);
    },
  },

  load: {
    title: 'what loading an adapter adds, as a share of the time that its framework takes',
    columns: ['Adapter', 'Share'],
    rows: { 'bestmatch/express': undefined, 'bestmatch/fastify': undefined },
    run: async (rows) => (await askEach('load', namesOf(rows))).map((share) => [ratio(share)]),
  },
};
