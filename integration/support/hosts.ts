import { router } from 'bestmatch/express';
import { plugin } from 'bestmatch/fastify';
import express5 from 'express';
import express4 from 'express4';
import fastify5 from 'fastify';
import fastify4 from 'fastify4';
import { once } from 'node:events';
import { Agent } from 'node:http';
import { send } from './http';

/**
 * A route is `{ mapping, group?, reply? }`. `reply(request)` gives `{ status?, type?, body }`. By
 * default a route answers with its index, its params and its match.
 */
function replyOf(route, index, request) {
  const { params, routeMatch } = request;
  const {
    status = 200,
    type,
    body,
  } = route.reply?.(request) ?? { body: { params, match: routeMatch } };
  // A header, so that the answer to HEAD says as much.
  const headers = {
    'x-route': String(index),
    'x-params': encodeURIComponent(JSON.stringify(params)),
  };
  return { status, body, headers: type ? { ...headers, 'content-type': type } : headers };
}

const onExpress = (express) => async (options, routes) => {
  const api = router(options);
  routes.forEach((route, index) => {
    const { method, ...mapping } = route.mapping;
    const target = route.group ? api.group(route.group) : api;
    const handler = (request, response) => {
      const { status, headers, body } = replyOf(route, index, request);
      response.status(status).set(headers).send(body);
    };
    if (typeof method === 'string') target[method.toLowerCase()](mapping, handler);
    else target.all(route.mapping, handler);
  });
  const app = express().set('env', 'test').use(api);
  const server = app.listen(0, '127.0.0.1');
  await once(server, 'listening');
  return server;
};

const onFastify = (fastify) => async (options, routes) => {
  const app = fastify();
  await app.register(plugin, options);
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', { parseAs: 'string' }, (_request, body, done) => done(null, body));
  routes.forEach((route, index) => {
    const { method, path, ...mapping } = route.mapping;
    const handler = (request, reply) => {
      const { status, headers, body } = replyOf(route, index, request);
      reply.code(status).headers(headers).send(body);
    };
    const add = (scope) =>
      method
        ? scope.route({ method, url: path, mapping, handler })
        : scope.all(path, { mapping }, handler);
    if (!route.group) return add(app);
    const { path: prefix, ...shared } = route.group;
    app.register(async (scope) => void add(scope), { prefix, mapping: shared });
  });
  await app.listen({ port: 0, host: '127.0.0.1' });
  return app.server;
};

/** Runs `test` with a function that sends a request to a real server with these routes. */
const serving = (start) => async (options, routes, test) => {
  const server = await start({ onConflict: 'ignore', ...options }, routes);
  const agent = new Agent({ keepAlive: true });
  try {
    await test((url, more) => send(server.address().port, { url, agent, ...more }));
  } finally {
    agent.destroy();
    server.close();
  }
};

export const hosts = {
  'Express 4': serving(onExpress(express4)),
  'Express 5': serving(onExpress(express5)),
  'Fastify 4': serving(onFastify(fastify4)),
  'Fastify 5': serving(onFastify(fastify5)),
};
