import { connect } from 'node:http2';
import { plugin } from 'bestmatch/fastify';
import { expect } from 'chai';
import supertest from 'supertest';
import {
  describeOnEachFastify,
  listen,
  named,
  rejection,
  winner,
} from '../../../integration/fastify/servers';
import { send } from '../../../integration/support/http';

const versioning = { from: { header: 'X-API-Version' }, default: '1' };

describeOnEachFastify('routing', ({ major, native, routed }) => {
  it('gives a request to the most specific route, whichever grammar it is in', async () => {
    const app = await routed();
    for (const url of ['/**', '/users/:id', '/users/{id:\\d+}/posts', '/users/me'])
      app.get(url, named(url));
    await app.ready();
    const get = (url) => supertest(app.server).get(url);
    await get('/users/me').expect({ route: '/users/me', params: {} });
    await get('/users/a%20b').expect({ route: '/users/:id', params: { id: 'a b' } });
    await get('/users/7/posts').expect({ route: '/users/{id:\\d+}/posts', params: { id: '7' } });
    await get('/users/x/posts').expect({ route: '/**', params: {} });
  });

  it('shows the match on the request, and the routes in the table', async () => {
    const app = await routed({ suffixPatternMatch: ['json'] });
    let seen;
    const handler = async (request) => ((seen = request), 'ok');
    app.get('/cars/{model}', handler);
    await app.inject('/cars/golf.json;color=red?a=1&a=2');

    expect(seen.routeMatch).to.include({ pattern: '/cars/{model}', extension: 'json', handler });
    expect(seen.routeMatch.matrix).to.deep.equal({ model: { color: ['red'] } });
    expect(seen.routeOptions.url).to.equal('/cars/{model}');
    expect(seen.url).to.equal('/cars/golf?a=1&a=2');
    expect(seen.originalUrl).to.equal('/cars/golf.json;color=red?a=1&a=2');
    expect({ ...seen.query }).to.deep.equal({ a: ['1', '2'] });
    expect(app.routeTable.routes().map(({ mapping }) => mapping.path)).to.deep.equal([
      ['/cars/{model}'],
    ]);
  });

  it('serves 100 versions of one path', async () => {
    const app = await routed({ versioning });
    const versions = Array.from({ length: 100 }, (_, i) => String(i + 1));
    for (const version of versions) app.get('/v', { mapping: { version } }, named(version));
    for (const version of versions) {
      expect(await winner(app, '/v', { 'x-api-version': version })).to.equal(version);
    }
  });

  it('leaves out a route whose profile does not hold, and its HEAD route', async () => {
    const app = await routed({ profiles: 'prod' });
    app.get('/debug', { mapping: { profile: 'dev' } }, named('debug'));
    app.get('/mode', { mapping: { profile: 'prod' } }, named('prod'));
    app.get('/mode', { mapping: { profile: 'dev' } }, (request, reply) => reply.code(418).send());
    expect(await winner(app, '/debug')).to.equal(404);
    expect(await winner(app, '/debug', { method: 'HEAD' })).to.equal(404);
    expect(await winner(app, '/mode')).to.equal('prod');
    expect((await app.inject({ method: 'HEAD', url: '/mode' })).statusCode).to.equal(200);
    expect(app.hasRoute({ method: 'GET', url: '/debug' })).to.equal(false);
  });

  it("adds a mapping's paths and methods to the route's own", async () => {
    const app = await routed();
    const mapping = { path: ['/people/{id}', '/users/{id}'], method: 'POST' };
    app.register(async (api) => api.get('/users/{id}', { mapping }, named('user')), {
      prefix: '/api',
    });
    expect(await winner(app, '/api/users/7')).to.equal('user');
    expect(await winner(app, '/api/people/7', { method: 'POST' })).to.equal('user');
    expect(await winner(app, '/people/7')).to.equal(404);
  });

  describe('all', () => {
    it('ranks below a listed method, and takes OPTIONS and preflights', async () => {
      const app = await routed();
      app.all('/ping', named('all'));
      app.get('/ping', named('get'));
      const preflight = { origin: 'http://localhost', 'access-control-request-method': 'GET' };
      expect(await winner(app, '/ping')).to.equal('get');
      expect(await winner(app, '/ping', { method: 'DELETE' })).to.equal('all');
      expect(await winner(app, '/ping', { method: 'OPTIONS', ...preflight })).to.equal('all');
      expect(app.routeTable.routes()[0].mapping.method).to.deep.equal([]);
    });

    it('takes no method that Fastify does not support', async () => {
      const app = await routed();
      app.all('/ping', named('all'));
      expect(await winner(app, '/ping', { method: 'PURGE' })).to.equal(404);
    });

    it("is narrowed by a mapping's methods", async () => {
      const app = await routed();
      app.all('/ping', { mapping: { method: ['GET', 'POST'] } }, named('ping'));
      expect(await winner(app, '/ping', { method: 'POST' })).to.equal('ping');
      expect((await app.inject({ method: 'HEAD', url: '/ping' })).statusCode).to.equal(200);
      expect(await winner(app, '/ping', { method: 'PUT' })).to.equal(405);
    });
  });

  describe('HEAD', () => {
    const head = (app, url, headers) => app.inject({ method: 'HEAD', url, headers });
    const labelled = (label) => (request, reply) => reply.header('x-route', label).send(label);

    it('goes to the version that GET goes to, and has its length but no body', async () => {
      const app = await routed({ versioning });
      app.get('/v', { mapping: { version: '1' } }, labelled('one'));
      app.get('/v', { mapping: { version: '2' } }, labelled('second'));
      const { headers, body } = await head(app, '/v', { 'x-api-version': '2' });
      expect(headers).to.include({ 'x-route': 'second', 'content-length': '6' });
      expect(body).to.equal('');
    });

    it('goes to a HEAD route, added before or after the GET route', async () => {
      const app = await routed();
      app.head('/a', labelled('head')).get('/a', labelled('get'));
      app.get('/b', labelled('get')).head('/b', labelled('head'));
      for (const url of ['/a', '/b'])
        expect((await head(app, url)).headers['x-route']).to.equal('head');
    });

    it('passes over a GET route that does not expose it', async () => {
      const app = await routed();
      app.get('/files/private', { exposeHeadRoute: false }, labelled('private'));
      app.get('/other', { exposeHeadRoute: false }, labelled('other'));
      app.get('/files/{name}', labelled('any'));
      expect((await head(app, '/files/private')).headers['x-route']).to.equal('any');
      expect((await head(app, '/other')).statusCode).to.equal(404);
    });
  });

  describe('groups', () => {
    it("joins nested prefixes and mappings, and lets a route's version replace its group's", async () => {
      const app = await routed({ versioning });
      const admin = async (scope) => {
        scope.get('/{id}', named('old'));
        scope.get('/{id}', { mapping: { version: '2+' } }, named('new'));
      };
      const tenant = async (scope) =>
        scope.register(admin, { prefix: '/admin', mapping: { query: 'q' } });
      app.register(tenant, { prefix: '/{tenant}', mapping: { version: '1', headers: 'X-Key' } });
      app.register(async (scope) => scope.get('/sibling', named('sibling')));

      const response = await app.inject({ url: '/acme/admin/7?q', headers: { 'x-key': 'k' } });
      expect(response.json()).to.deep.equal({ route: 'old', params: { tenant: 'acme', id: '7' } });
      expect(await winner(app, '/acme/admin/7?q', { 'x-key': 'k', 'x-api-version': '3' })).to.equal(
        'new',
      );
      expect(await winner(app, '/acme/admin/7', { 'x-key': 'k' })).to.equal(400);
      expect(await winner(app, '/acme/admin/7?q')).to.equal(404);
      expect(await winner(app, '/sibling')).to.equal('sibling');
    });

    it("keeps a path in Fastify's syntax as it is under a prefix in ours", async () => {
      const app = await routed();
      app.register(async (scope) => scope.get('/files/*', named('files')), { prefix: '/{tenant}' });
      const { params } = (await app.inject('/acme/files/a/b')).json();
      expect(params).to.deep.equal({ tenant: 'acme', '*': 'a/b' });
    });

    for (const [prefixTrailingSlash, bare, slashed] of [
      ['both', 200, 200],
      ['slash', 404, 200],
      ['no-slash', 200, 404],
    ]) {
      it(`serves '/' under a prefix as prefixTrailingSlash '${prefixTrailingSlash}' says`, async () => {
        const app = await routed();
        const options = { prefixTrailingSlash, mapping: { name: 'home' } };
        app.register(async (scope) => scope.get('/', options, named('home')), {
          prefix: '/{tenant}/docs',
        });
        for (const method of ['GET', 'HEAD']) {
          expect((await app.inject({ method, url: '/a/docs' })).statusCode).to.equal(bare);
          expect((await app.inject({ method, url: '/a/docs/' })).statusCode).to.equal(slashed);
        }
      });
    }

    it("redirects the second spelling of '/' under a prefix, if slashes redirect", async () => {
      const app = await routed({ trailingSlashMatch: 'redirect' });
      app.register(async (scope) => scope.get('/', named('home')), { prefix: '/docs' });
      for (const method of ['GET', 'HEAD']) {
        const { statusCode, headers } = await app.inject({ method, url: '/docs/?a=1' });
        expect([statusCode, headers.location]).to.deep.equal([308, '/docs?a=1']);
      }
    });

    it('puts the context path and a prefix by tag before the prefix of a plugin', async () => {
      const app = await routed({ contextPath: '/app', prefixes: { '/api': 'rest' } });
      const files = async (scope) => scope.get('/:id(\\d+)/*', named('file'));
      app.register(files, { prefix: '/files', mapping: { tags: 'rest' } });
      expect((await app.inject('/app/api/files/7/a/b')).json().params).to.deep.equal({
        id: '7',
        '*': 'a/b',
      });
      expect(await winner(app, '/files/7/a/b')).to.equal(404);
    });

    it("refuses a path in a plugin's mapping, and says where it goes", async () => {
      const app = await routed();
      const error = await rejection(app.register(async () => {}, { mapping: { path: '/api' } }));
      expect(error.message).to.contain('prefix');
    });
  });

  describe("the server's options", () => {
    const lenient = {
      caseSensitive: false,
      ignoreTrailingSlash: true,
      ignoreDuplicateSlashes: true,
    };

    it('are the defaults', async () => {
      const app = await routed({}, lenient);
      app.get('/code/{id}', named('code'));
      const response = await app.inject('/CODE//AbD/');
      expect(response.json()).to.deep.equal({ route: 'code', params: { id: 'AbD' } });
    });

    it("yield to the plugin's", async () => {
      const app = await routed({ caseSensitive: true }, lenient);
      app.get('/code/{id}', named('code'));
      expect(await winner(app, '/CODE/a')).to.equal(404);
    });

    it('rewrite the URL before it is matched', async () => {
      const rewriteUrl = ({ url }) => url.replace('/old', '/new');
      const app = await routed({}, { rewriteUrl });
      app.get('/new/{id}', async ({ url, originalUrl }) => ({ url, originalUrl }));
      expect((await app.inject('/old/7;x')).json()).to.deep.equal({
        url: '/new/7',
        originalUrl: '/old/7;x',
      });
    });

    it('parse the query', async () => {
      const app = await routed({}, { querystringParser: (text) => ({ text }) });
      app.get('/{id}', async (request) => request.query);
      expect((await app.inject('/7?a=1')).json()).to.deep.equal({ text: 'a=1' });
    });

    for (const [trustProxy, tenant] of [
      [false, 'direct'],
      [true, 'proxied'],
      ['127.0.0.1', 'proxied'],
    ]) {
      it(`give the ${tenant} host name when trustProxy is ${trustProxy}`, async () => {
        const app = await routed({}, { trustProxy });
        app.get('/', { mapping: { host: '{tenant}.example.com' } }, named('home'));
        const headers = {
          host: 'direct.example.com:80',
          'x-forwarded-host': 'proxied.example.com',
        };
        expect((await send(await listen(app), { url: '/', headers })).body.params).to.deep.equal({
          tenant,
        });
      });
    }

    it('may ask for HTTP/2', async () => {
      const app = await routed({}, { http2: true });
      const mapping = { host: '{tenant}.example.com', produces: 'text/csv' };
      app.get('/users/{id}', { mapping }, async ({ url, params }) => `${url},${params.tenant}`);
      const client = connect(`http://127.0.0.1:${await listen(app)}`);
      try {
        const stream = client.request({ ':path': '/users;x/7', ':authority': 'acme.example.com' });
        const headers = await new Promise((resolve) => stream.on('response', resolve));
        expect(headers).to.include({ 'content-type': 'text/csv; charset=utf-8', vary: 'accept' });
        expect((await stream.toArray()).join('')).to.equal('/users/7,acme');
      } finally {
        client.close();
      }
    });

    if (major >= 5) {
      it('may ask for a compiled router', async () => {
        const app = native({ routerOptions: { compile: true } }).get('/*', named('native'));
        await app.register(plugin);
        app.get('/users/{id}', named('user'));
        expect(await winner(app, '/users/7')).to.equal('user');
        expect(await winner(app, '/other')).to.equal('native');
      });
    }
  });
});
