import assert from 'node:assert/strict';
import { createRouteTable } from 'bestmatch';
import { answerWith, compareSizes } from '../process.mjs';
import { crowdedValues } from '../shapes.mjs';
import { seeded } from '../workload.mjs';

const BATCH = 2000;
const random = seeded(5);

/** Gives a function that times a batch of requests for random routes. */
function timerFor([mappingOf, requestOf], count) {
  const table = createRouteTable();
  for (let i = 0; i < count; i++) table.add(mappingOf(i), i);
  return () => {
    const wanted = Array.from({ length: BATCH }, () => Math.floor(random() * count));
    const requests = wanted.map(requestOf);
    const start = performance.now();
    const got = requests.map((request) => table.match(request).handler);
    const nanoseconds = ((performance.now() - start) * 1e6) / BATCH;
    assert.deepEqual(got, wanted);
    return nanoseconds;
  };
}

answerWith((name) => {
  const [small, large] = [10, 1000].map((count) => timerFor(crowdedValues[name], count));
  return compareSizes(small, large, 30);
});
