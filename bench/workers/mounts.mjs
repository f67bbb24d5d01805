import assert from 'node:assert/strict';
import { once } from 'node:events';
import { Agent, get } from 'node:http';
import express from 'express';
import { replaceRouter, router } from 'bestmatch/express';
import { answerWith, compareSizes } from '../process.mjs';
import { longRequests } from '../shapes.mjs';

const agent = new Agent({ keepAlive: true });

/** Gives a function that times one request, from when the app gets it until its handler runs. */
async function timerFor({ mounts, url }) {
  const app = replaceRouter(express());
  let start;
  for (let i = 1; i <= mounts; i++) {
    const path = i === mounts ? '/last/**' : `/other${i}/**`;
    const answer = (_req, res) => res.json((performance.now() - start) * 1000);
    app.use('/api', router().get(path, answer));
  }
  const server = app.listen(0, '127.0.0.1');
  server.prependListener('request', () => (start ??= performance.now()));
  await once(server, 'listening');
  return async () => {
    start = undefined;
    const to = { host: '127.0.0.1', port: server.address().port, path: url, agent };
    const [response] = await once(get(to), 'response');
    assert.equal(response.statusCode, 200);
    return Number((await response.toArray()).join(''));
  };
}

answerWith(async (name) => {
  const sizes = [1, 10].map(longRequests[name]);
  const [small, large] = await Promise.all(sizes.map(timerFor));
  // Short requests need many more rounds before V8 has compiled their code.
  return compareSizes(small, large, sizes[1].url.length > 1000 ? 30 : 450);
});
