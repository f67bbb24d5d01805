// Prints what both adapters answer, and what the configs in the given folder say.
const { once } = require('node:events');
const express = require('express');
const fastify = require('fastify');
const { loadOptions } = require('bestmatch/config');
const { replaceRouter, router } = require('bestmatch/express');

const end = (_req, res) => res.end();

const withRoutes = (target) => target.get('/users/{id:[a-z]+}', end).get('/books', end);

async function onExpress(app) {
  const server = app
    .use('/users', express().put('/me', end))
    .use((error, _req, res, _next) => res.sendStatus(error.status))
    .listen(0, '127.0.0.1');
  await once(server, 'listening');
  const ask = async (method, path) =>
    (await fetch(`http://127.0.0.1:${server.address().port}${path}`, { method })).status;
  const statuses = [
    await ask('GET', '/users/me'),
    await ask('PUT', '/users/me'),
    await ask('PUT', '/books'),
  ];
  server.close().closeAllConnections();
  return statuses;
}

async function onFastify() {
  const app = fastify();
  await app.register(require('bestmatch/fastify'));
  app.get('/users/{id:int}', () => '');
  return [(await app.inject('/users/7')).statusCode, (await app.inject('/users/me')).statusCode];
}

async function main() {
  const configs = [];
  for (const extension of ['json', 'yaml', 'cjs', 'mjs']) {
    const env = { BESTMATCH_CONFIG: `routing.${extension}` };
    configs.push((await loadOptions({ cwd: process.argv[2], env })).contextPath);
  }
  console.log(
    JSON.stringify({
      express: await onExpress(express().use(withRoutes(router()))),
      replaced: await onExpress(withRoutes(replaceRouter(express()))),
      fastify: await onFastify(),
      configs,
    }),
  );
}

main();
