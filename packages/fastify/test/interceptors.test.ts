import { fastifyDefaults } from 'bestmatch/fastify';
import { expect } from 'chai';
import { describeOnEachFastify, named, winner } from '../../../integration/fastify/servers';

const deny = async (_request, reply) => reply.code(401).send();

describeOnEachFastify('interceptors', ({ routed }) => {
  it("run after the hooks of the route's scopes, in its scope, and before the body is read", async () => {
    const ran = [];
    async function handler(request) {
      await new Promise(setImmediate);
      ran.push(`interceptor ${this.prefix} ${request.body}`);
    }
    const app = await routed({ interceptors: [{ handler }, { path: '/api/7', handler }] });
    const api = async (scope) => {
      scope.addHook('onRoute', (options) => {
        options.onRequest = [async () => void ran.push('attached'), options.onRequest];
      });
      scope.post('/{id}', { onRequest: async () => void ran.push('own') }, named('api'));
      scope.addHook('onRequest', async () => void ran.push('scope'));
    };
    app.register(api, { prefix: '/api' });
    await app.inject({ method: 'POST', url: '/api/7', payload: { a: 1 } });
    const intercepted = 'interceptor /api undefined';
    expect(ran).to.eql(['scope', intercepted, intercepted, 'attached', 'own']);
  });

  it('add no hook to a route that they cannot apply to, and leave shared options alone', async () => {
    const app = await routed({ interceptors: [{ path: '/admin/**', handler: deny }] });
    const declared = {};
    app.addHook('onRoute', (options) => void (declared[options.url] ??= options));
    const shared = { onRequest: [] };
    app.get('/admin/:page', shared, named('admin'));
    app.get('/shop/:page', shared, named('shop'));
    expect(declared['/admin/:page'].onRequest).to.eql([deny]);
    expect(declared['/shop/:page'].onRequest).to.eql([]);
  });

  for (const prefixTrailingSlash of ['both', 'slash', 'no-slash']) {
    it(`run once for '/' under a prefix, with prefixTrailingSlash '${prefixTrailingSlash}'`, async () => {
      let runs = 0;
      const app = await routed({
        interceptors: [{ path: '/admin', handler: async () => void runs++ }],
      });
      const home = async (scope) => scope.get('/', { prefixTrailingSlash }, named('home'));
      app.register(home, { prefix: '/{section}' });
      for (const method of ['GET', 'HEAD']) {
        for (const url of ['/admin', '/admin/', '/shop', '/shop/']) {
          runs = 0;
          const { statusCode } = await app.inject({ method, url });
          const isGuarded = statusCode === 200 && url.startsWith('/admin');
          expect(runs, `${method} ${url}`).to.equal(Number(isGuarded));
        }
      }
    });
  }

  it("exclude no final slash that a variable of the prefix's own route has taken", async () => {
    const app = await routed({ interceptors: [{ exclude: '/files/open', handler: deny }] });
    const files = async (scope) =>
      scope.get('/', { prefixTrailingSlash: 'no-slash' }, named('file'));
    app.register(files, { prefix: '/files/{*name}' });
    expect(await winner(app, '/files/open')).to.equal('file');
    expect(await winner(app, '/files/open/')).to.equal(401);
  });

  it("cover routes in Fastify's syntax, under fastifyDefaults too", async () => {
    const interceptors = [
      { path: ['/files/private/**', '/teams/*/keys'], exclude: '/teams/open/**', handler: deny },
    ];
    const server = { caseSensitive: false, ignoreDuplicateSlashes: false };
    const app = await routed({ ...fastifyDefaults, interceptors }, server);
    app.get('/files/*', named('file'));
    app.get('/teams/:team/:what?', named('team'));
    for (const [url, expected] of [
      ['/files/public/a', 'file'],
      ['/FILES/Private/a', 401],
      ['/files/private%2Fa', 401],
      ['/teams/a', 'team'],
      ['/teams/open/keys', 'team'],
      ['/teams/a/keys', 401],
      ['/teams//keys', 401],
    ]) {
      expect(await winner(app, url), url).to.equal(expected);
    }
  });

  it('refuse a route whose when throws, rather than leave it open', async () => {
    const app = await routed({
      onConflict: 'ignore',
      interceptors: [{ when: ({ meta }) => meta.a.b, handler: deny }],
    });
    expect(() => app.get('/a', named('a')))
      .to.throw(/interceptor 'deny' threw for GET '\/a'.*mapping/)
      .with.property('cause')
      .that.is.instanceOf(TypeError);
    expect(await winner(app, '/a')).to.equal(404);
  });
});
