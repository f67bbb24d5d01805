/*
 * The Fastify plugin. The plugin takes the routes that Fastify hands to its router, puts them in
 * the core's table, and answers the router's lookups from there. Fastify still builds every route
 * and runs every request, so hooks, schemas and scopes work as before.
 *
 * The "router" is Fastify's own, find-my-way. A "native route" is one that stays with it, because
 * it was added before the plugin or outside its scope. A "scope" is a Fastify instance as one
 * plugin sees it.
 *
 * A request is routed once, before its first hook, and no rule of routing lives here. Imports point
 * down this list: `startup`, `inspect`, `request`, `routes`, `syntax`, `framework`.
 */
import { BestmatchError, viewOf } from '#core/adapter';
import type { RouteRequest, RouteTableView } from 'bestmatch';
import type { FastifyInstance, FastifyPluginAsync } from 'fastify';
import fastifyPlugin from 'fastify-plugin';
import { internalsOf } from './framework/internals';
import { showTableRoutes } from './inspect/listing';
import { describeSchemas } from './inspect/openapi';
import type { PluginOptions } from './options';
import { Chooser } from './request/chooser';
import { decorateRequests } from './request/decorators';
import { dispatch } from './request/dispatch';
import { UrlReader } from './request/url-reader';
import { NativeRoutes } from './routes/native-routes';
import { Registry } from './routes/registry';
import { pluginSettings } from './settings';
import { checkWhenReady } from './startup/check';
import { checkSetup } from './startup/check-setup';
import { pathReader } from './syntax/read-path';

/**
 * Routes every route that is added after it, so that the most specific one wins.
 *
 * @example
 * await app.register(plugin, { versioning: { from: { header: 'X-API-Version' }, default: '1' } });
 * app.get('/users/{id}', showUser);
 * app.get('/users/{id}', { mapping: { version: '2+' } }, showUserV2);
 */
export const plugin: FastifyPluginAsync<PluginOptions> = fastifyPlugin(install, {
  name: 'bestmatch',
  fastify: '^4.28.0 || ^5.0.0 || ^6.0.0-alpha.4',
});

async function install(app: FastifyInstance, options: PluginOptions): Promise<void> {
  if (typeof app?.addHook !== 'function') {
    const message = 'The plugin is not for you to call. Write await app.register(plugin, options).';
    throw new BestmatchError('BESTMATCH_INVALID_SETUP', message);
  }
  const internals = internalsOf(app);
  const { router } = internals;
  const settings = pluginSettings(options, router);
  checkSetup(router);

  const readPath = pathReader(router, settings);
  const openApi = describeSchemas(() => registry);
  const registry: Registry = new Registry(router, settings, { readPath, openApi });
  const urls = new UrlReader(router, settings);
  const natives = new NativeRoutes(router, readPath, settings);
  const chooser = new Chooser(registry, natives, router);
  const table = withServerUrls(viewOf(registry.engine), urls);

  app.decorate('routeTable', table);
  decorateRequests(app, registry.engine);
  registry.takeRoutes(app);
  dispatch(internals, registry, chooser, urls);
  showTableRoutes(internals, registry, chooser, urls);
  checkWhenReady(app, router, registry, natives);
}

/** Makes `match` and `explain` read a URL as the server does. */
function withServerUrls(view: RouteTableView, urls: UrlReader): RouteTableView {
  const { match, explain } = view;
  const read = (request: RouteRequest): RouteRequest => {
    const { url: sent = '/', method, headers, hostname, trustsProxy } = request;
    const url = sent.includes(';') ? urls.forTable(sent) : sent;
    return url === sent ? request : { url, method, headers, hostname, trustsProxy };
  };
  view.match = (request) => match(read(request));
  view.explain = (request) => explain(read(request));
  return view;
}
