import assert from 'node:assert/strict';
import { answerWith } from '../process.mjs';
import { routers, seen } from '../routers.mjs';
import { drawRequests, routesOf, seeded } from '../workload.mjs';

const BATCH = 1000;
const BATCHES_A_TURN = 30;
const WARM_UP_TURNS = 5;

const [name, size] = process.argv.slice(2);
const routes = routesOf(Number(size));
const find = (await routers[name]())(routes);
const random = seeded(2);

/** The options must have work to do: half of the URLs get a suffix, and half a capital letter. */
function useOptions(url) {
  const cased = random() < 0.5 ? url : url.replace(/[a-z]/, (letter) => letter.toUpperCase());
  return random() < 0.5 || url === '/' ? cased : `${cased}.json`;
}
const respell = name.includes('options on') ? useOptions : undefined;

for (const route of routes) {
  for (let i = 0; i <= route.names.length; i++) {
    const [{ method, url, names, values }] = drawRequests([route], 1, random, respell);
    assert.equal(find(method, url, names[i] ?? 'none').id, route.id, url);
    assert.equal(seen.value, values[i], url);
  }
}

function timeBatch(methods, urls, names) {
  let sum = 0;
  const start = process.hrtime.bigint();
  for (let i = 0; i < urls.length; i++) {
    sum += find(methods[i], urls[i], names[i]).id + (seen.value?.length ?? 0);
  }
  return { nanoseconds: Number(process.hrtime.bigint() - start), sum };
}

// A handler names its variable in its source, and Node's parser has one string for each method.
const interned = (text) => Object.keys({ [text]: true })[0];

function turn() {
  let total = 0;
  for (let i = 0; i < BATCHES_A_TURN; i++) {
    const requests = drawRequests(routes, BATCH, random, respell);
    const { nanoseconds, sum } = timeBatch(
      requests.map(({ method }) => interned(method)),
      requests.map(({ url }) => url),
      requests.map(({ names }) => interned(names.at(-1) ?? 'none')),
    );
    assert.equal(
      sum,
      requests.reduce((all, { id, values }) => all + id + (values.at(-1)?.length ?? 0), 0),
    );
    total += nanoseconds;
  }
  return total / BATCH / BATCHES_A_TURN;
}

let warm = false;
answerWith(() => {
  for (let i = 0; !warm && i < WARM_UP_TURNS; i++) turn();
  warm = true;
  return turn();
});
