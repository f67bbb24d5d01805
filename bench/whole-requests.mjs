import { apps, publicRoutes } from './apps.mjs';
import { clientOf } from './client.mjs';
import { median, speedRatio, startWorker } from './process.mjs';
import { amount, ratio } from './table.mjs';
import { drawRequests, seeded } from './workload.mjs';

const REQUESTS_A_TURN = { Express: 400, Fastify: 1000 };
const WARM_UP_TURNS = 24;
const ROUNDS = 15;

const serverKey = ({ app, setup }) => `${app} ${setup}`;
const sideKey = (side) => `${serverKey(side)} ${side.ending ?? ''}`;
const distinct = (items, keyOf) => [...new Map(items.map((item) => [keyOf(item), item])).values()];

/** The cells for some of the comparisons in `apps.mjs`. They share the servers that they can. */
export async function wholeRequests(wanted) {
  const sides = distinct(
    wanted.flatMap(([, { ours, theirs }]) => [theirs, ours]),
    sideKey,
  );
  const costs = new Map();
  // The servers of one app take turns with each other, and are gone before the next app's start.
  for (const app of new Set(sides.map((side) => side.app))) {
    const ofApp = sides.filter((side) => side.app === app);
    for (const [i, rounds] of (await measure(apps[app], ofApp)).entries())
      costs.set(sideKey(ofApp[i]), rounds);
  }
  return wanted.map(([, pair]) => {
    const [ours, theirs] = [pair.ours, pair.theirs].map((side) => costs.get(sideKey(side)));
    return [amount(median(ours)), ratio(speedRatio(ours, theirs))];
  });
}

/** For each side, the server's CPU microseconds for a request in each round. */
async function measure(app, sides) {
  const servers = new Map(
    distinct(sides, serverKey).map((side) => [
      serverKey(side),
      startWorker('workers/server.mjs', side.app, side.setup),
    ]),
  );
  const routes = publicRoutes(app);
  const random = seeded(4);
  const count = REQUESTS_A_TURN[app.framework];
  const clients = new Map();
  const turn = async (side) => {
    const server = servers.get(serverKey(side));
    const requests = drawRequests(routes, count, random);
    for (const request of requests) request.url += side.ending ?? '';
    const before = await server.ask();
    if (!clients.has(side)) clients.set(side, clientOf(before.port));
    await clients.get(side).send(requests);
    return ((await server.ask()).microseconds - before.microseconds) / count;
  };

  try {
    for (let i = 0; i < WARM_UP_TURNS; i++) await Promise.all(sides.map(turn));
    const costs = sides.map(() => []);
    for (let round = 0; round < ROUNDS; round++) {
      for (const [i, side] of sides.entries()) costs[i].push(await turn(side));
    }
    return costs;
  } finally {
    for (const client of clients.values()) client.close();
    await Promise.all([...servers.values()].map((server) => server.stop()));
  }
}
