import { adapterSettings, Engine, viewOf } from '#core/adapter';
import type { Options } from 'bestmatch';
import type { FastifyInstance, FastifyPluginAsync, FastifyRequest } from 'fastify';
import fastifyPlugin from 'fastify-plugin';
import { internalsOf } from './host/internals';
import { Chooser } from './request/chooser';
import { typeProducedBodies } from './request/content-type';
import { dispatch, matchOf } from './request/dispatch';
import { NativeConstraints } from './routes/constraints';
import { watchGroups } from './routes/groups';
import { showTableRoutes } from './routes/listing';
import { NativeRoutes } from './routes/native-routes';
import { Registry } from './routes/registry';
import { checkWhenReady } from './startup/check';
import { claim } from './startup/claim';
import { pathReader } from './syntax/read-path';

/**
 * Routes every route that is added after it, so that the most specific one wins.
 *
 * @example
 * await app.register(plugin, { versioning: { from: { header: 'X-API-Version' }, default: '1' } });
 * app.get('/users/{id}', showUser);
 * app.get('/users/{id}', { mapping: { version: '2+' } }, showUserV2);
 */
export const plugin: FastifyPluginAsync<Options> = fastifyPlugin(install, {
  name: 'bestmatch',
  fastify: '^4.29.0 || ^5.0.0',
});

async function install(app: FastifyInstance, options: Options): Promise<void> {
  const internals = internalsOf(app);
  const { router } = internals;
  const settings = adapterSettings(options, {
    caseSensitive: Boolean(router.caseSensitive),
    trailingSlashMatch: Boolean(router.ignoreTrailingSlash),
    ignoreDuplicateSlashes: Boolean(router.ignoreDuplicateSlashes),
  });
  claim(router);

  const readPath = pathReader(router, settings);
  const engine = new Engine<unknown>(settings, { readPath });
  const constraints = new NativeConstraints(router);
  const registry = new Registry(engine, constraints);
  const natives = new NativeRoutes(router, readPath, settings);
  const chooser = new Chooser(engine, registry.endpoints, constraints, natives);

  app.decorate('routeTable', viewOf(engine));
  app.decorateRequest('routeMatch', {
    getter(this: FastifyRequest) {
      return matchOf(this.raw);
    },
  });
  watchGroups(app, engine);
  typeProducedBodies(app);
  registry.takeRoutes(app, router);
  dispatch(internals, chooser, settings);
  showTableRoutes(internals, engine, registry.endpoints, chooser);
  checkWhenReady(app, router, engine, registry.endpoints);
}
