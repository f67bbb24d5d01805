// Serves one of the apps in `../apps.mjs`, and tells the CPU time that it has used.
// Usage: server.mjs APP SETUP, where SETUP is native, default, suffix, interceptors or preset.
import { executionAsyncResource } from 'node:async_hooks';
import { once } from 'node:events';
import { ADMIN_PATH, apps } from '../apps.mjs';
import { answerWith } from '../process.mjs';

// If a full collection comes early, while no tick is waiting, V8 forgets the shape of Node's tick
// objects, and `nextTick` is slow for the life of the process. That strikes some apps and spares
// others, by chance. So every app here holds on to one tick.
process.nextTick(() => (globalThis.firstTick = executionAsyncResource()));

const [appName, setup] = process.argv.slice(2);
const { framework, middleware, routers } = apps[appName];

const passOn = () => (_request, _response, next) => next();
const interceptors = Array.from({ length: 20 }, () => ({ path: '/admin/**', handler: passOn() }));
const options = { suffix: { suffixPatternMatch: ['json'] }, interceptors: { interceptors } }[setup];

/** The body shows which route ran and its last variable, so that the client can check both. */
const bodyOf = ({ id, names }, params) => ({ id, value: params[names.at(-1)] });

async function expressFactories() {
  const { default: express } = await import('express');
  if (setup === 'native') return { app: express(), createRouter: () => express.Router() };
  const { presetFor, replaceRouter, router } = await import('bestmatch/express');
  const given = setup === 'preset' ? presetFor(express) : options;
  // The app's interceptors cover the routers below it.
  const forRouters = setup === 'interceptors' ? undefined : given;
  return { app: replaceRouter(express(), given), createRouter: () => router(forRouters) };
}

async function startExpress() {
  const { app, createRouter } = await expressFactories();
  for (let i = 0; i < middleware; i++) app.use(passOn());
  for (const { prefix, routes } of routers) {
    const target = prefix ? createRouter() : app;
    for (const route of routes) {
      target[route.method.toLowerCase()](route.colonPath, (request, response) =>
        response.json(bodyOf(route, request.params)),
      );
    }
    if (prefix) app.use(prefix, target);
  }
  app.get(ADMIN_PATH, (_request, response) => response.end());
  const server = app.listen(0, '127.0.0.1');
  await once(server, 'listening');
  return server;
}

async function startFastify() {
  const app = (await import('fastify')).default();
  if (setup !== 'native') await app.register((await import('bestmatch/fastify')).plugin, options);
  for (let i = 0; i < middleware; i++) app.addHook('onRequest', passOn());
  for (const { prefix, routes } of routers) {
    const addRoutes = async (scope) => {
      for (const route of routes) {
        scope[route.method.toLowerCase()](
          route.colonPath,
          (request, reply) => void reply.send(bodyOf(route, request.params)),
        );
      }
    };
    app.register(addRoutes, { prefix });
  }
  app.get(ADMIN_PATH, (_request, reply) => void reply.send());
  await app.listen({ port: 0, host: '127.0.0.1' });
  return app.server;
}

const server = await (framework === 'Express' ? startExpress() : startFastify());
// The client's connections stay open while other servers have their turns.
server.keepAliveTimeout = 600_000;
answerWith(() => {
  const { user, system } = process.cpuUsage();
  return { port: server.address().port, microseconds: user + system };
});
