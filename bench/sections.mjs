import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { load } from './client.mjs';
import { kinds } from './kinds.mjs';
import { median, speedRatio, startWorker, takeTurns } from './process.mjs';
import { amount, ratio } from './table.mjs';
import { drawRequests, getRoutes, oneRoute, routesOf, seeded } from './workload.mjs';

const TURNS = 15;
const PEERS = ['memoirist', 'find-my-way', 'rou3, compiled', 'Hono'];

async function askOnce(file, question, ...args) {
  const [[result]] = await takeTurns([startWorker(file, ...args)], 1, (one) => one.ask(question));
  return result;
}

/** Each has a title, and a function that measures once and gives the rows of a table. */
export const sections = {
  lookup: {
    title: "Plain lookups: our nanoseconds, and our rate as a multiple of each peer's",
    async run() {
      const rows = [['Routes', 'ns', ...PEERS]];
      for (const size of [20, 1000, 10000]) {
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
    async run() {
      const names = Object.keys(kinds);
      const workers = names.map((kind) =>
        startWorker('workers/lookup.mjs', 'bestmatch', 1000, kind),
      );
      const peer = startWorker('workers/lookup.mjs', 'find-my-way', 1000);
      const [theirs, ...ours] = await takeTurns([peer, ...workers], TURNS);
      const [few, many] = ['10 hosts', '10,000 hosts'].map((name) => ours[names.indexOf(name)]);
      return [
        ['Request', 'ns', 'Rate'],
        ...names.map((name, i) => [
          name,
          amount(median(ours[i])),
          ratio(speedRatio(ours[i], theirs)),
        ]),
        ['10,000 hosts, against 10', '', ratio(speedRatio(many, few))],
      ];
    },
  },

  http: {
    title:
      "Whole requests: our server's CPU microseconds, and its rate as a multiple of a native app's",
    async run() {
      const withId = (one) => ({ ...one, url: `/${one.id}/${one.values.at(-1) ?? ''}` });
      // Each is an app, the routes that it is sent requests for, and any change to those.
      const apps = [
        ['bestmatch', getRoutes()],
        ['native', getRoutes()],
        ['one route', oneRoute()],
        ['bestmatch', oneRoute()],
        ['no lookup', getRoutes(), withId],
      ];
      const rows = [
        ['Framework', 'µs', 'Same routes', 'One route', 'One route, same requests', 'Ceiling'],
      ];
      const random = seeded(4);
      for (const [framework, count] of [
        ['Fastify', 2500],
        ['Express', 1000],
      ]) {
        const warmUp = 16;
        const workers = apps.map(([app]) => startWorker('workers/server.mjs', framework, app));
        const all = await takeTurns(workers, warmUp + 3 * TURNS, async (worker, i) => {
          const [, routes, change = (one) => one] = apps[i];
          const requests = drawRequests(routes, count, random).map(change);
          const before = await worker.ask();
          await load(before.port, requests);
          return ((await worker.ask()).microseconds - before.microseconds) / count;
        });
        const [ours, native, single, oursOnOne, ceiling] = all.map((rounds) =>
          rounds.slice(warmUp),
        );
        rows.push([
          framework,
          amount(median(ours), 1),
          ratio(speedRatio(ours, native)),
          ratio(speedRatio(ours, single)),
          ratio(speedRatio(oursOnOne, single)),
          ratio(speedRatio(ceiling, single)),
        ]);
      }
      return rows;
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
