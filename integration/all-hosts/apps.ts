/* Apps of several parts, written once and built on each framework. */
import { once } from 'node:events';
import { Agent } from 'node:http';
import { replaceRouter, router } from 'bestmatch/express';
import { plugin } from 'bestmatch/fastify';
import express5 from 'express';
import express4 from 'express4';
import fastify5 from 'fastify';
import fastify4 from 'fastify4';
import { warningsOf } from '../support/hosts';
import { send } from '../support/http';

/*
 * An app is `{ options, routes, native, rewrite, trustProxy }`.
 *
 * A route is `{ path, method, mapping, group, mount, guard, reply, passesOn }`, and needs only its
 * path. `mount` is `{ path, options, kind }`: a mounted router on Express, and a prefix on Fastify.
 * `guard` is a handler of the route's own that goes first. `reply(request)` gives the body.
 * `passesOn` makes the route call `next()` on Express. `native` lists the paths of GET routes that
 * stay with the framework, and `rewrite(url)` changes the URL before routing.
 */

const onExpress = (express) => async (described, seen) => {
  const { options, routes, native = [], rewrite, trustProxy = false } = described;
  const app = replaceRouter(express(), options).set('env', 'test').set('trust proxy', trustProxy);
  app.use((request, response, next) => {
    response.on('finish', () => seen.finished.push(request));
    if (rewrite) request.url = rewrite(request.url);
    next();
  });
  for (const path of native) {
    app.use(express.Router().get(path, (_request, response) => response.json('native')));
  }

  const routers = new Map();
  function routerAt(mount) {
    if (routers.has(mount)) return routers.get(mount);
    const inner = router({ onConflict: 'ignore', mergeParams: true, ...mount.options });
    const wrap = {
      router: () => inner,
      "Express's router": () => express.Router({ mergeParams: true }).use(inner),
      'sub-app': () => express().use(inner),
      function: () => (request, response, next) => inner(request, response, next),
    }[mount.kind ?? 'router'];
    app.use(mount.path.replace(/\{(\w+)\}/g, ':$1') || '/', wrap());
    return routers.set(mount, inner).get(mount);
  }
  for (const route of routes) {
    const { path, method = 'GET', mapping, group, mount, guard = [], reply, passesOn } = route;
    const owner = mount ? routerAt(mount) : app;
    const handler = (request, response, next) => {
      const body = reply?.(request) ?? path;
      return passesOn ? next() : response.json(body);
    };
    const target = group ? owner.group(group) : owner;
    target[method.toLowerCase()]({ ...mapping, path }, guard, handler);
  }
  const server = app.listen(0, '127.0.0.1');
  await once(server, 'listening');
  return server;
};

const onFastify = (fastify) => async (described, seen) => {
  const { options, routes, native = [], rewrite, trustProxy } = described;
  const app = fastify({ trustProxy, ...(rewrite && { rewriteUrl: ({ url }) => rewrite(url) }) });
  for (const path of native) app.get(path, async () => '"native"');
  await app.register(plugin, options);
  app.addHook('onResponse', async (request) => void seen.finished.push(request));
  for (const { path, method = 'GET', mapping, group, mount, guard = [], reply } of routes) {
    const handler = (request, response) =>
      void response.type('application/json').send(JSON.stringify(reply?.(request) ?? path));
    const { path: prefix = '', ...shared } = group ?? {};
    await app.register(
      async (scope) => scope.route({ method, url: path, mapping, onRequest: guard, handler }),
      { prefix: (mount?.path ?? '') + prefix, mapping: shared },
    );
  }
  await app.listen({ port: 0, host: '127.0.0.1' });
  return app.server;
};

/**
 * Runs `test(send, { finished, warnings })` against the app. `finished` are the requests that have
 * been answered, and `warnings` is what start-up said.
 */
const serving = (start) => async (described, test) => {
  const seen = { finished: [], warnings: '' };
  const agent = new Agent({ keepAlive: true });
  let server;
  const ask = (url, more) => send(server.address().port, { url, agent, ...more });
  try {
    seen.warnings = await warningsOf(async () => {
      server = await start(described, seen);
      // Express checks its routes on the first request, or soon after they are added.
      await ask('/', { method: 'PATCH' });
      await new Promise(setImmediate);
    });
    seen.finished.length = 0;
    await test(ask, seen);
  } finally {
    agent.destroy();
    server?.close();
  }
};

const FRAMEWORKS = {
  'Express 4': serving(onExpress(express4)),
  'Express 5': serving(onExpress(express5)),
  'Fastify 4': serving(onFastify(fastify4)),
  'Fastify 5': serving(onFastify(fastify5)),
};

/** Declares a suite once for each framework. */
export function describeOnEachFramework(title, suite) {
  for (const [name, serve] of Object.entries(FRAMEWORKS)) {
    describe(`${title}, on ${name}`, () => suite(serve, name.startsWith('Express')));
  }
}

/** A handler for both frameworks that adds a word to a list and goes on. */
export const noting = (list, word) => (_request, _response, next) => {
  list.push(word);
  next();
};
