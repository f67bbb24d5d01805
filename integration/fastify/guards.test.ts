import { Agent } from 'node:http';
import { fastifyDefaults, plugin } from 'bestmatch/fastify';
import { expect } from 'chai';
import fc from 'fast-check';
import { runs } from '../support/runs';
import { send } from '../support/http';
import { lenientOptions, respellings } from '../support/spellings';
import { describeOnEachFastify, listen, logTo, named, rejection } from './servers';

const KEY = { 'x-key': 'open' };

const middleware = (req, res, next) => (req.headers['x-key'] ? next() : res.writeHead(401).end());

/** Each knows only the plain spelling, as guards that people write do. */
const hookFor = (isGuarded) => async (request, reply) => {
  if (isGuarded(request.url.split('?')[0]) && !request.headers['x-key'])
    return reply.code(401).send();
};
const adminHook = hookFor((path) => path === '/admin' || path.startsWith('/admin/'));

const serverOptions = fc.record({
  caseSensitive: fc.boolean(),
  ignoreTrailingSlash: fc.boolean(),
  ignoreDuplicateSlashes: fc.boolean(),
  useSemicolonDelimiter: fc.boolean(),
  rewriteUrl: fc.constantFrom(undefined, undefined, ({ url }) => url.replace(/^\/old/, '/admin')),
});

/** Whether Fastify alone refuses a target for its origin, or for a fragment after one. */
async function refusesOrigin(app, url) {
  if (url.startsWith('/')) return false;
  app.get('/', named('root'));
  const atRoot = url.replace(/(?<=:\/\/[^/]*)\/[^?#]*/, '/');
  return (await send(await listen(app), { url: atRoot })).status !== 200;
}

describeOnEachFastify('guards', ({ major, native, routed, official }) => {
  const middie = official('middie');
  const useMiddie = async (scope, path) => {
    await scope.register(middie);
    scope.use(path, middleware);
  };
  const ANY_ROUTE = ['/secret', '/{id}', '/:id', '/:id(^.*e.*$)', '/*', '/**', '/{*rest}'];

  const IN_FASTIFY_SYNTAX = { '/{id}': '/:id', '/**': '/*', '/{*rest}': '/*' };

  /** By when each step runs: before the plugin, after it, or in the scope with the prefix. */
  const GUARDS = {
    'a hook before the plugin': {
      before: (app) => app.addHook('onRequest', adminHook),
      readsUrl: true,
    },
    'a hook after the plugin': {
      after: (app) => app.addHook('preHandler', adminHook),
      readsUrl: true,
    },
    'a hook on one exact path': {
      before: (app) =>
        app.addHook(
          'onRequest',
          hookFor((path) => path === '/admin/secret'),
        ),
      routes: ['/secret'],
      readsUrl: true,
    },
    'a hook that onRoute attaches by URL': {
      after: (app) =>
        app.addHook('onRoute', (route) => {
          if (route.url.startsWith('/admin/')) route.preHandler = hookFor(() => true);
        }),
    },
    'a hook that reads routeOptions.url': {
      before: (app) =>
        app.addHook('onRequest', (request, reply, done) => {
          const isGuarded = request.routeOptions.url?.startsWith('/admin/');
          return isGuarded ? middleware(request.raw, reply.raw, done) : done();
        }),
    },
    'middleware on a list of paths': { after: (app) => useMiddie(app, ['/other', '/admin']) },
    'middleware with a variable': {
      after: (app) => useMiddie(app, '/:area/secret'),
      routes: ['/secret'],
    },
    'middleware before the plugin': { before: (app) => useMiddie(app, '/admin') },
    'middleware after the plugin': { after: (app) => useMiddie(app, '/admin') },
    'middleware inside the prefix': { inside: (scope) => useMiddie(scope, '/') },
    'middleware across the prefix': {
      before: (app) => useMiddie(app, '/admin/secret'),
      routes: ['/secret'],
    },
  };

  const MODES = {
    'by default': lenientOptions,
    'under preserveUrl': lenientOptions.map((own) => ({ ...own, preserveUrl: true })),
    'under fastifyDefaults': fc.oneof(
      fc.constant(fastifyDefaults),
      lenientOptions.map((own) => ({ ...fastifyDefaults, ...own })),
    ),
  };

  for (const [mode, anyOptions] of Object.entries(MODES)) {
    for (const [guard, setup] of Object.entries(GUARDS)) {
      const { before, after, inside, routes = ANY_ROUTE, readsUrl } = setup;
      // A URL that is kept as sent can get past such a hook, but only if it does so in Fastify alone.
      const isAsSafeAsFastify = readsUrl && mode !== 'by default';
      const spelling = isAsSafeAsFastify ? 'no new spelling' : 'no spelling';

      it(`${mode}, ${spelling} gets past ${guard}, and what it admits arrives`, async () => {
        // With or without us, middie 8 puts a scope's prefix before the paths that it inherits.
        const flat = major === 4 && guard.startsWith('middleware') && !inside;
        const respelled = new Set();
        const targets = fc.array(respellings('/admin/secret'), { minLength: 20, maxLength: 20 });

        async function serve(options, server, route, handler) {
          const app = native(server);
          await before?.(app);
          if (options) await app.register(plugin, options);
          await after?.(app);
          const admin = async (scope) => {
            await inside?.(scope);
            scope.get(flat ? `/admin${route}` : route, handler);
          };
          app.register(admin, { prefix: flat ? '' : '/admin' });
          return { app, port: await listen(app) };
        }

        async function check(options, server, route, urls) {
          let handled = 0;
          const { app, port } = await serve(options, server, route, async () => String(++handled));
          const agent = new Agent({ keepAlive: true });
          let plain;
          try {
            for (const target of urls) {
              const url = server.rewriteUrl ? target.replace(/^\/admin/, '/old') : target;
              const { status } = await send(port, { url, agent });
              if (handled > 0 && isAsSafeAsFastify) {
                plain ??= await serve(
                  undefined,
                  server,
                  IN_FASTIFY_SYNTAX[route] ?? route,
                  named('plain'),
                );
                // `/admin/**` takes `/admin` too, which no one route of Fastify's does.
                const isBare = route in IN_FASTIFY_SYNTAX && /admin\/*(?:[;?]|$)/i.test(target);
                const { status: without } = await send(plain.port, { url, agent });
                if (!isBare) expect(without, `${url} in Fastify alone`).to.equal(200);
                handled = 0;
                continue;
              }
              expect(handled, `${url} ran the handler`).to.equal(0);
              expect(status, url).to.be.within(300, 499);
              if (!app.routeTable.match({ url: target }).matched) continue;
              if (options.followServer && (await refusesOrigin(native(server), url))) continue;

              expect(status, url).to.equal(401);
              await send(port, { url, agent, headers: KEY });
              expect(handled--, `${url} was admitted`).to.equal(1);
              if (!target.startsWith('/admin/')) respelled.add(url);
            }
          } finally {
            agent.destroy();
          }
        }

        const anyRoute = fc.constantFrom(...routes);
        const property = fc.asyncProperty(anyOptions, serverOptions, anyRoute, targets, check);
        await fc.assert(property, {
          ...runs(mode === 'by default' ? 24 : 16, 20261221),
          endOnFailure: true,
        });
        expect(respelled.size, 'spellings that a plain guard would have missed').to.be.above(
          mode === 'by default' ? 20 : 3,
        );
      });
    }
  }

  for (const [what, route, mount, url, options, server] of [
    ['an empty parameter', '/t/:id/admin', /^\/t\/[^/]*\/admin/, '/t//admin', {}, {}],
    [
      'a trailing slash that the server ignores',
      '/admin/',
      /^\/admin\//,
      '/admin',
      {},
      { ignoreTrailingSlash: true },
    ],
  ]) {
    it(`sees the path as the route spells it, given ${what}`, async () => {
      const app = await routed(options, server);
      app.addHook(
        'onRequest',
        hookFor((path) => mount.test(path)),
      );
      app.get(route, named(route));
      const port = await listen(app);
      expect((await send(port, { url })).status).to.equal(401);
      expect((await send(port, { url, headers: KEY })).status).to.equal(200);
    });
  }

  it('is not cut short by a kept semicolon, where the server ends paths at one', async () => {
    const app = await routed({ removeSemicolonContent: false }, { useSemicolonDelimiter: true });
    await useMiddie(app, '/t/:id/admin');
    app.get('/t/{id}/admin', named('admin'));
    const port = await listen(app);
    expect((await send(port, { url: '/t/a;b/admin' })).status).to.equal(401);
    expect((await send(port, { url: '/t/a;b/admin', headers: KEY })).body.params).to.deep.equal({
      id: 'a;b',
    });
  });

  for (const [mode, options] of Object.entries({ 'by default': {}, fastifyDefaults })) {
    it(`on one value of a variable is not passed by an escaped delimiter, ${mode}`, async () => {
      const app = await routed(options, { useSemicolonDelimiter: false });
      const names = ['ann@example.com', 'a,b=c', 'a;b', 'r&d'];
      await useMiddie(
        app,
        names.map((name) => `/:team/${name}`),
      );
      app.get('/{team}/{name}/keys', async ({ url }) => url);
      for (const name of names) {
        const { statusCode } = await app.inject(`/t/${encodeURIComponent(name)}/keys`);
        expect(statusCode, name).to.equal(401);
      }
      const unguarded = '/t%3A1/bob%40example.com/keys?to=%40';
      expect((await app.inject(unguarded)).body).to.equal(unguarded);
    });
  }

  it('never has a second suffix taken off behind its back', async () => {
    const app = await routed({ suffixPatternMatch: ['json'] });
    await useMiddie(app, '/files/secret');
    app.get('/files/secret', named('secret')).get('/files/{name}', named('public'));
    const { body } = await send(await listen(app), { url: '/files/secret.json.json' });
    expect(body?.route).not.to.equal('secret');
  });

  describe('middleware that could not follow a route', () => {
    async function guardedScope(scope) {
      await useMiddie(scope, '/');
      scope.get('/secret', named('secret'));
    }

    it('stops the start if the context path moves every route from under it', async () => {
      const app = await routed({ contextPath: '/app' });
      app.register(guardedScope, { prefix: '/admin' });
      const error = await rejection(app.ready());
      expect(error.code).to.equal('BESTMATCH_INVALID_SETUP');
      expect(error.message).to.contain("'/admin'").and.contain("'/app/admin/secret'");
    });

    it('stops the start if its prefix is in our grammar', async () => {
      const app = await routed();
      app.register(guardedScope, { prefix: '/{tenant}' });
      expect((await rejection(app.ready())).message).to.contain('Write :name for {name}');
    });

    it('is reported if a prefix moves one of its routes', async () => {
      const entries = [];
      const app = await routed({ prefixes: { '/api': 'rest' } }, logTo(entries));
      await useMiddie(app, '/admin');
      app.get('/admin/page', named('page'));
      app.get('/admin/data', { mapping: { tags: 'rest' } }, named('data'));
      await app.ready();
      expect(entries.map(({ msg }) => msg).join()).to.contain("'/api/admin/data'");
    });

    for (const [mount, path, missed] of [
      ['/v1/admin', '/{version}/admin', '/1/admin'],
      ['/v7', '/{version}/admin', '/7/admin'],
      ['/api/v1/acme', '/api/v{version}/{tenant}/admin', '/api/v1.0/acme/admin'],
      ['/:version/admin', '/{version}/admin'],
      ['/v1/other', '/{version}/admin'],
      ['/v1/admin', '/{version:v\\d}/admin'],
    ]) {
      const verdict = missed ? `is reported, since ${missed} gets past it` : 'is not reported';
      it(`on ${mount}, before the route ${path}, ${verdict}`, async () => {
        const entries = [];
        const options = { versioning: { from: { variable: 'version' } }, onConflict: 'throw' };
        const app = await routed(options, logTo(entries));
        await useMiddie(app, mount);
        app.get(path, { mapping: { version: '1+' } }, named('admin'));
        await app.ready();
        expect(entries).to.have.length(missed ? 1 : 0);
        if (!missed) return;
        expect(entries[0].msg).to.contain(`'${mount}'`).and.contain(`'${missed}'`);
        expect((await app.inject(missed)).statusCode).to.equal(200);
      });
    }

    it('is no concern if it has the full path', async () => {
      const entries = [];
      const app = await routed({ contextPath: '/app' }, logTo(entries));
      await useMiddie(app, '/app/admin');
      app.get('/admin/secret', named('secret'));
      expect((await app.inject('/app/admin;x/secret')).statusCode).to.equal(401);
      expect(entries).to.deep.equal([]);
    });
  });
});
