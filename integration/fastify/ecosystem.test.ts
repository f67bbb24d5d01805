import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fastifyDefaults, plugin } from 'bestmatch/fastify';
import { expect } from 'chai';
import supertest from 'supertest';
import { send } from '../support/http';
import { describeOnEachFastify, listen, named, winner } from './servers';

const ORIGIN = 'https://app.example';
const versioning = { from: { header: 'X-API-Version' }, default: '1' };

describeOnEachFastify("Fastify's official plugins", ({ native, official }) => {
  let root;
  before(() => {
    root = mkdtempSync(join(tmpdir(), 'bestmatch-'));
    mkdirSync(join(root, 'css'));
    writeFileSync(join(root, 'index.html'), 'home');
    writeFileSync(join(root, 'css', 'a b.css'), 'body {}');
  });
  after(() => rmSync(root, { recursive: true }));

  for (const order of ['before', 'after']) {
    describe(`registered ${order} ours`, () => {
      async function appWith(name, theirs, ours = {}) {
        const app = native();
        const steps = [
          [official(name), theirs],
          [plugin, ours],
        ];
        for (const step of order === 'before' ? steps : steps.reverse())
          await app.register(...step);
        return app;
      }
      const client = async (app) => supertest((await app.ready()).server);

      it('cors answers preflights, and marks matches and near misses', async () => {
        const app = await appWith('cors', { origin: [ORIGIN] }, { versioning });
        const mapping = { version: '2+', consumes: 'application/json' };
        app.put('/users/{id}', { mapping }, named('update'));
        const http = await client(app);
        const allowed = ['access-control-allow-origin', ORIGIN];
        const put = () => http.put('/users/7').set({ origin: ORIGIN, 'x-api-version': '2' });

        await http
          .options('/users/7')
          .set({ origin: ORIGIN, 'access-control-request-method': 'PUT' })
          .expect(204)
          .expect(...allowed);
        for (const [request, status] of [
          [() => put().send({}), 200],
          [() => put().type('text').send('a'), 415],
          [() => http.get('/users/7').set({ origin: ORIGIN, 'x-api-version': '2' }), 405],
        ]) {
          const { headers } = await request()
            .expect(status)
            .expect(...allowed);
          expect(headers.vary.toLowerCase().split(', ')).to.include.members([
            'origin',
            'x-api-version',
          ]);
        }
        await http.get('/nothing').expect(404);
      });

      it('static serves files beneath more specific routes', async () => {
        const app = await appWith('static', { root });
        app.get('/users/{id}', named('user'));
        app.get('/docs/**', (request, reply) => reply.sendFile('index.html'));
        const http = await client(app);
        await http.get('/').expect(200, 'home');
        await http.get('/css/a%20b.css').expect(200, 'body {}');
        await http.head('/css/a%20b.css').expect(200).expect('content-length', '7');
        await http.get('/docs/a/b').expect(200, 'home');
        await http.get('/users/7').expect({ route: 'user', params: { id: '7' } });
        await http.get('/missing.css').expect(404);
        await http.post('/css/a%20b.css').expect(404);
      });

      it('static redirects to its prefix with a slash', async () => {
        const http = await client(
          await appWith('static', { root, prefix: '/assets', redirect: true }),
        );
        await http.get('/assets').expect(301).expect('location', '/assets/');
        await http.get('/assets/').expect(200, 'home');
      });

      it('rate-limit counts every spelling against one route, and each version apart', async () => {
        const app = await appWith(
          'rate-limit',
          { global: false },
          { versioning, suffixPatternMatch: true },
        );
        const config = { rateLimit: { max: 2, timeWindow: 60_000 } };
        app.get('/login', { config, mapping: { version: '1' } }, named('one'));
        app.get('/login', { mapping: { version: '2' } }, named('two'));
        const http = await client(app);
        await http.get('/login').expect(200);
        await http.get('/login.json').expect(200);
        await http.get('/%6cogin;x').expect(429);
        await http.get('/login').set('x-api-version', '2').expect(200);
      });

      it('middie runs middleware once, with the URL beneath its path', async () => {
        const app = await appWith('middie', {}, { suffixPatternMatch: true });
        const seen = [];
        app.use('/users', (req, res, next) => (seen.push(req.url), next()));
        app.get('/users/{id}', async ({ url, originalUrl, routeMatch }) => [
          url,
          routeMatch.url,
          originalUrl,
        ]);
        await (
          await client(app)
        )
          .get('/users;x/7.json?a')
          .expect(['/users/7?a', '/users;x/7.json?a', '/users;x/7.json?a']);
        expect(seen).to.deep.equal(['/7?a']);
      });

      it('swagger lists the paths that are served, and nothing else', async () => {
        const app = await appWith('swagger', { openapi: {} }, { contextPath: '/api' });
        const schema = { summary: 'Shows a user' };
        app.get('/users/{id:\\d+}', { schema }, named('user'));
        app.get('/users/{id:\\d+}', { mapping: { profile: 'dev' } }, named('debug'));
        app.get('/debug', { mapping: { profile: 'dev' } }, named('debug'));
        app.get('/files/{v:\\d+}/{*path}', named('file')).get('/docs/**', named('docs'));
        app.get('/v2/{*name}/tags/{tag:int}', named('tag'));
        app.post('/jobs/{id}:run', named('run'));
        app.register(async (scope) => scope.get('/posts/:slug', named('post')), {
          prefix: '/{tenant}',
        });
        await app.ready();

        const { paths } = app.swagger();
        expect(paths).to.have.all.keys(
          '/api/users/{id}',
          '/api/files/{v}/{path}',
          '/api/docs/{*}',
          '/api/v2/{name}/tags/{tag}',
          '/api/jobs/{id}:run',
          '/api/{tenant}/posts/{slug}',
        );
        expect(paths['/api/users/{id}']).to.have.all.keys('get');
        expect(paths['/api/users/{id}'].get).to.include(schema);
      });
    });
  }

  it('http-proxy forwards each URL to the byte under fastifyDefaults', async () => {
    const upstream = createServer((req, res) => res.end(req.url));
    await new Promise((resolve) => upstream.listen(0, '127.0.0.1', resolve));
    try {
      const app = native();
      await app.register(plugin, fastifyDefaults);
      const address = `http://127.0.0.1:${upstream.address().port}`;
      await app.register(official('http-proxy'), { upstream: address, prefix: '/api' });
      app.get('/api/users/{id}', async () => 'own');
      const port = await listen(app);
      for (const url of [
        '/route/13.3,52.5;13.4,52.6',
        '/bucket/a//b/',
        '/cart;jsessionid=AB12',
        '/signed/a%7Eb%2Fc%c3%a9?key=1',
      ]) {
        expect((await send(port, { url: `/api${url}` })).text).to.equal(url);
      }
      expect((await send(port, { url: '/api/users/7' })).text).to.equal('own');
    } finally {
      upstream.close();
    }
  });

  it('autoload registers it from one folder, for the routes of another', async () => {
    const files = {
      'plugins/routing.cjs': `module.exports = require(${JSON.stringify(require.resolve('bestmatch/fastify'))}).default;
        module.exports.autoConfig = { suffixPatternMatch: true };`,
      'routes/users/index.cjs': `module.exports = async (app) => app.get('/{id}', async ({ params }) => ({ route: params.id }));
        module.exports.autoConfig = { mapping: { query: 'key' } };`,
    };
    for (const [name, text] of Object.entries(files)) {
      mkdirSync(dirname(join(root, name)), { recursive: true });
      writeFileSync(join(root, name), text);
    }
    const app = native();
    // As in an app that fastify-cli has generated, nothing is awaited.
    const generated = async (scope, options) => {
      for (const folder of ['plugins', 'routes']) {
        scope.register(official('autoload'), { dir: join(root, folder), options: { ...options } });
      }
    };
    app.register(generated, { skipOverride: false });
    expect([await winner(app, '/users/7.json?key'), await winner(app, '/users/7')]).to.eql([
      '7',
      400,
    ]);
  });

  it("swagger writes the same document for an app in Fastify's syntax", async () => {
    const documents = [];
    for (const withPlugin of [false, true]) {
      const app = native();
      if (withPlugin) await app.register(plugin);
      await app.register(official('swagger'), { openapi: {}, exposeHeadRoutes: true });
      for (const url of ['/a/:id(\\d+)', '/b/*', '/c/:x-:y', '/d::run']) app.get(url, named(url));
      app.register(async (scope) => scope.get('/', named('home')), { prefix: '/docs' });
      documents.push((await app.ready()).swagger());
    }
    expect(documents[1]).to.deep.equal(documents[0]);
  });
});
