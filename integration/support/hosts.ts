import { replaceRouter, router } from 'bestmatch/express';
import { plugin } from 'bestmatch/fastify';
import express5 from 'express';
import express4 from 'express4';
import fastify5 from 'fastify';
import fastify4 from 'fastify4';
import { once } from 'node:events';
import { Agent } from 'node:http';
import { send } from './http';

/**
 * A route is `{ mapping, group?, reply?, schema? }`. `reply(request)` gives `{ status?, type?, body }`. By
 * default a route answers with its index, its params and its match.
 */
async function replyOf(route, index, request) {
  const { params, routeMatch } = request;
  const {
    status = 200,
    type,
    body,
  } = (await route.reply?.(request)) ?? { body: { params, match: routeMatch } };
  // A header, so that the answer to HEAD says as much.
  const headers = {
    'x-route': String(index),
    'x-params': encodeURIComponent(JSON.stringify(params)),
  };
  return { status, body, headers: type ? { ...headers, 'content-type': type } : headers };
}

/** The two ways to use bestmatch on Express. Each gives the app, and what takes the routes. */
function withRouter(express, options, mount, middleware) {
  const api = router(options);
  const app = express().use(middleware);
  return { app: app.use(mount ?? '/', api), api };
}

function withReplacedRouter(express, options, mount, middleware) {
  const api = replaceRouter(express(), options).use(middleware);
  return { app: mount ? express().use(mount, api) : api, api };
}

const onExpress = (express, setUp) => async (options, routes, mount, errors) => {
  const { app, api } = setUp(express, options, mount, (_request, response, next) => {
    response.append('x-middleware', 'ran');
    next();
  });
  const add = (route, index) => {
    const { method, ...mapping } = route.mapping;
    const target = route.group ? api.group(route.group) : api;
    const handler = async (request, response) => {
      const { status, headers, body } = await replyOf(route, index, request);
      response.status(status).set(headers).send(body);
    };
    const run = (request, response, next) => void handler(request, response).catch(next);
    if (typeof method === 'string') target[method.toLowerCase()](mapping, run);
    else target.all(route.mapping, run);
  };
  routes.forEach(add);
  app.set('env', 'test');
  app.use((error, _request, _response, next) => {
    errors.push(error);
    next(error);
  });
  const server = app.listen(0, '127.0.0.1');
  await once(server, 'listening');
  return { server, table: api.table, add };
};

const onFastify = (fastify) => async (options, routes, mount, errors) => {
  const app = fastify();
  await app.register(plugin, options);
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', { parseAs: 'string' }, (_request, body, done) => done(null, body));
  app.addHook('onRequest', async (_request, reply) => {
    reply.header('x-middleware', [reply.getHeader('x-middleware') ?? [], 'ran'].flat().join(', '));
  });
  app.setErrorHandler((error) => {
    errors.push(error);
    throw error;
  });
  const addAll = (parent) =>
    routes.forEach((route, index) => {
      const { method, path, ...mapping } = route.mapping;
      const handler = async (request, reply) => {
        const { status, headers, body } = await replyOf(route, index, request);
        return reply.code(status).headers(headers).send(body);
      };
      const add = (scope) =>
        method
          ? scope.route({ method, url: path, mapping, handler, schema: route.schema })
          : scope.all(path, { mapping }, handler);
      if (!route.group) return add(parent);
      const { path: prefix, ...shared } = route.group;
      parent.register(async (scope) => void add(scope), { prefix, mapping: shared });
    });
  if (mount) app.register(async (scope) => addAll(scope), { prefix: mount });
  else addAll(app);
  await app.listen({ port: 0, host: '127.0.0.1' });
  return { server: app.server, table: app.routeTable };
};

/**
 * Runs `test(send, { table, errors, add })` against a real server with these routes, under the path
 * `options.mount` if there is one. `errors` are those that reached the framework's error handling.
 * Only Express has `add(route, index)`, since Fastify takes no route once it has started.
 */
const serving =
  (start) =>
  async ({ mount, ...options }, routes, test) => {
    const errors = [];
    const { server, ...app } = await start(
      { onConflict: 'ignore', ...options },
      routes,
      mount,
      errors,
    );
    const agent = new Agent({ keepAlive: true });
    try {
      await test((url, more) => send(server.address().port, { url, agent, ...more }), {
        ...app,
        errors,
      });
    } finally {
      agent.destroy();
      server.close();
    }
  };

export const hosts = {
  'Express 4': serving(onExpress(express4, withRouter)),
  'Express 5': serving(onExpress(express5, withRouter)),
  'Express 4 with replaceRouter': serving(onExpress(express4, withReplacedRouter)),
  'Express 5 with replaceRouter': serving(onExpress(express5, withReplacedRouter)),
  'Fastify 4': serving(onFastify(fastify4)),
  'Fastify 5': serving(onFastify(fastify5)),
};

/** A route for GET. */
export const get = (path, fields, reply) => ({
  mapping: { method: 'GET', path, ...fields },
  reply,
});

/** The index of the route that answered, or else the status. */
export const winner = ({ status, headers }) =>
  status === 200 ? Number(headers['x-route']) : status;

/** The warnings that Node is given while `action` runs. They are not printed. */
export async function warningsOf(action) {
  const warnings = [];
  const { emitWarning } = process;
  process.emitWarning = (warning) => void warnings.push(String(warning));
  try {
    await action();
  } finally {
    process.emitWarning = emitWarning;
  }
  return warnings.join('\n');
}
