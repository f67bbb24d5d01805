import assert from 'node:assert/strict';
import { answerWith } from '../process.mjs';
import { routers } from '../routers.mjs';
import { drawRequests, routesOf, seeded } from '../workload.mjs';

const routes = routesOf(10000);
const random = seeded(3);

function usedBytes() {
  globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

function serve(find, requests) {
  for (const { method, url, id } of requests) assert.equal(find(method, url, 'none').id, id, url);
}

const serveEach = (find) =>
  routes.forEach((route) => serve(find, drawRequests([route], 1, random)));

answerWith(async (name) => {
  const build = await routers[name]();
  const first = drawRequests(routes, 1, random);
  const before = usedBytes();
  const start = performance.now();
  const find = build(routes);
  serve(find, first);
  const milliseconds = performance.now() - start;
  const atStart = usedBytes() - before;
  serveEach(find);
  const warm = usedBytes() - before;
  for (let i = 0; i < 200; i++) serve(find, drawRequests(routes, 1000, random));
  const atEnd = usedBytes() - before;
  // The router must still be alive when its heap is read.
  serve(find, first);
  return { milliseconds, sizes: [atStart, warm, atEnd] };
});
