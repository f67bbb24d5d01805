import assert from 'node:assert/strict';
import { once } from 'node:events';
import { get } from 'node:http';
import { setImmediate } from 'node:timers/promises';
import express from 'express';
import { router } from 'bestmatch/express';
import { answerWith } from '../process.mjs';

/** The mappings for each number, and a request that the last of them must answer. */
const tables = {
  'hosts on one path': [
    (i) => ({ path: '/home', host: `t${i}.example.com` }),
    (n) => ({ path: '/home', headers: { host: `t${n}.example.com` } }),
  ],
  'versions on one path': [
    (i) => ({ path: '/home', version: `${i}+` }),
    (n) => ({ path: '/home', headers: { v: n } }),
  ],
  'mixed siblings': [(i) => `/p${i}-{id}/x`, (n) => ({ path: `/p${n}-7/x` })],
  'literals beside a variable': [
    (i) => (i % 2 ? `/shop${i}/home` : `/{shop}/page-${i}`),
    (n) => ({ path: `/shop1/page-${n}` }),
  ],
  'tenant fallbacks beside routes': [
    (i) => (i % 2 ? { path: '/**', host: `t${i}.example.com` } : `/api/r${i}`),
    (n) => ({ path: `/api/r${n}` }),
  ],
  'repeats that call `next()`': [() => '/x', () => ({ path: '/x' })],
};

/** Milliseconds to add the routes to an Express router and check them, and for the first request. */
async function measure([mappingOf, requestOf], count) {
  const start = performance.now();
  const api = router({ recordLocations: false, versioning: { from: { header: 'V' } } });
  for (let i = 1; i < count; i++) api.get(mappingOf(i), (_req, _res, next) => next());
  api.get(mappingOf(count), (_req, res) => res.end());
  const app = express().use(api);
  await setImmediate();
  const startUp = performance.now() - start;

  const server = app.listen(0, '127.0.0.1');
  await once(server, 'listening');
  const sent = performance.now();
  const to = { host: '127.0.0.1', port: server.address().port, agent: false };
  const [response] = await once(get({ ...to, ...requestOf(count) }), 'response');
  const firstRequest = performance.now() - sent;
  assert.equal(response.resume().statusCode, 200);
  server.close();
  return { startUp, firstRequest };
}

process.removeAllListeners('warning');
answerWith(async () => {
  const results = {};
  for (const [name, table] of Object.entries(tables)) {
    await measure(table, 1000);
    results[name] = [];
    for (const count of [1000, 10000]) {
      globalThis.gc();
      results[name].push(await measure(table, count));
    }
  }
  return results;
});
