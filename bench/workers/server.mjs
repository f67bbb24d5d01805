import { executionAsyncResource } from 'node:async_hooks';
import { once } from 'node:events';
import { answerWith } from '../process.mjs';
import { oneRoute, routesOf } from '../workload.mjs';
import { expressWithNoLookup, removeFastifyLookup } from './no-lookup.mjs';

// If a full collection comes early, while no tick is waiting, V8 forgets the shape of Node's tick
// objects, and `nextTick` is slow for the life of the process. That strikes some apps and spares
// others, by chance. So every app here holds on to one tick.
process.nextTick(() => (globalThis.firstTick = executionAsyncResource()));

const [framework, kind] = process.argv.slice(2);
const routes = kind === 'one route' ? oneRoute() : routesOf(1000);
const pathOf = (route) => (kind === 'bestmatch' ? route.path : route.colonPath);

/** The body shows which route ran and its last variable, so that the client can check both. */
const bodyOf = ({ id, names }, params) => ({ id, value: params[names.at(-1)] });

async function expressRouter(express) {
  const handlerOf = (route) => (request, response) => response.json(bodyOf(route, request.params));
  if (kind === 'no lookup') return expressWithNoLookup(express, routes, handlerOf);
  const api =
    kind === 'bestmatch' ? (await import('bestmatch/express')).router() : express.Router();
  // Express runs the first route that fits, so the most specific must go first.
  for (const route of routes.toSorted((a, b) => a.names.length - b.names.length)) {
    api[route.method.toLowerCase()](pathOf(route), handlerOf(route));
  }
  return api;
}

async function startExpress() {
  const { default: express } = await import('express');
  const api = await expressRouter(express);
  const server = express().use(api).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return server;
}

async function startFastify() {
  if (kind === 'no lookup') removeFastifyLookup(routes);
  const app = (await import('fastify')).default();
  if (kind === 'bestmatch') await app.register((await import('bestmatch/fastify')).plugin);
  for (const route of routes) {
    app[route.method.toLowerCase()](
      pathOf(route),
      (request, reply) => void reply.send(bodyOf(route, request.params)),
    );
  }
  await app.listen({ port: 0, host: '127.0.0.1' });
  return app.server;
}

const server = await (framework === 'Express' ? startExpress() : startFastify());
answerWith(() => {
  const { user, system } = process.cpuUsage();
  return { port: server.address().port, microseconds: user + system };
});
