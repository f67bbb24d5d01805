import assert from 'node:assert/strict';
import { drawKind, kinds } from '../kinds.mjs';
import { answerWith } from '../process.mjs';
import { routers, seen } from '../routers.mjs';
import { interned, routesOf, seeded } from '../workload.mjs';

const BATCH = 1000;
const BATCHES_A_TURN = 4;
const WARM_UP_TURNS = 18;

const [name, size, kindName = 'plain'] = process.argv.slice(2);
const kind = kinds[kindName];
const all = routesOf(Number(size));
const find = (await routers[name]())(all, kind);
const routes = all.filter((route) => kind.to?.(route, all) ?? true);
const random = seeded(2);

for (const route of routes) {
  const [{ id, method, url, headers, names, values }] = drawKind(kind, [route], 1, random);
  // A kind may say what the last variable alone should be.
  for (let i = 1; i <= Math.max(1, values.length); i++) {
    assert.equal(
      find(interned(method), url, interned(names.at(-i) ?? 'none'), headers).id,
      id,
      url,
    );
    assert.equal(seen.value, values.at(-i), url);
  }
}

function timeBatch(methods, urls, names, headers) {
  let sum = 0;
  const start = process.hrtime.bigint();
  for (let i = 0; i < urls.length; i++) {
    sum += find(methods[i], urls[i], names[i], headers[i]).id + (seen.value?.length ?? 0);
  }
  return { nanoseconds: Number(process.hrtime.bigint() - start), sum };
}

function turn() {
  let total = 0;
  for (let i = 0; i < BATCHES_A_TURN; i++) {
    const requests = drawKind(kind, routes, BATCH, random);
    const { nanoseconds, sum } = timeBatch(
      requests.map(({ method }) => interned(method)),
      requests.map(({ url }) => url),
      requests.map(({ names }) => interned(names.at(-1) ?? 'none')),
      requests.map(({ headers }) => headers),
    );
    assert.equal(
      sum,
      requests.reduce((total, { id, values }) => total + id + (values.at(-1)?.length ?? 0), 0),
    );
    total += nanoseconds;
  }
  return total / BATCH / BATCHES_A_TURN;
}

answerWith((question) => {
  if (question === 'warm up') for (let i = 1; i < WARM_UP_TURNS; i++) turn();
  return turn();
});
