import assert from 'node:assert/strict';
import { once } from 'node:events';
import { get } from 'node:http';
import { setImmediate } from 'node:timers/promises';
import express from 'express';
import { router } from 'bestmatch/express';
import { answerWith } from '../process.mjs';
import { crowdedTables } from '../shapes.mjs';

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
answerWith(async (name) => {
  const results = [];
  // The first only warms the code up.
  for (const count of [500, 500, 5000]) {
    globalThis.gc();
    results.push(await measure(crowdedTables[name], count));
  }
  return results.slice(1);
});
