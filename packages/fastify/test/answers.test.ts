import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { fastifyDefaults, plugin } from 'bestmatch/fastify';
import { expect } from 'chai';
import {
  describeOnEachFastify,
  describeOnFastify51Too,
} from '../../../integration/fastify/servers';
import { listen, named, winner } from '../../../integration/fastify/servers';
import { send } from '../../../integration/support/http';

describeOnEachFastify('Vary', ({ native, routed }) => {
  it('stays when a native route outranks the route that the headers left', async () => {
    const app = native();
    app.get('/docs/*', named('native'));
    await app.register(plugin);
    app.get('/docs/{page}', { mapping: { produces: 'application/json' } }, named('json'));
    app.get('/**', named('any'));
    const response = await app.inject({ url: '/docs/a', headers: { accept: 'text/html' } });
    expect([response.json().route, response.headers.vary]).to.eql(['native', 'accept']);
  });

  it('stays on the 404 for a route that Fastify rules out', async () => {
    const app = await routed();
    app.get('/a', { exposeHeadRoute: false, mapping: { headers: 'X-Beta' } }, named('a'));
    const response = await app.inject({ method: 'HEAD', url: '/a', headers: { 'x-beta': '1' } });
    expect([response.statusCode, response.headers.vary]).to.eql([404, 'x-beta']);
  });

  it('names Accept-Version when that header keeps a request from a route', async () => {
    const app = await routed();
    app.get('/new', { constraints: { version: '1.0.0' } }, named('new'));
    app.get('/plain', named('plain'));
    const response = await app.inject({ url: '/plain', headers: { 'accept-version': '1.0.0' } });
    expect([response.statusCode, response.headers.vary]).to.eql([404, 'accept-version']);
  });

  for (const headers of [
    { Vary: 'Origin' },
    ['Vary', 'Origin', 'X-A', '1'],
    [['Vary', 'Origin']],
  ]) {
    it(`adds to what a handler gives to writeHead as ${JSON.stringify(headers)}`, async () => {
      const app = await routed();
      app.get('/a', { mapping: { produces: 'text/plain' } }, (_request, reply) => {
        reply.hijack().raw.writeHead(200, headers).end();
      });
      expect((await send(await listen(app), { url: '/a' })).headers.vary).to.equal(
        'Origin, accept',
      );
    });
  }
});

describeOnEachFastify('a broken escape', ({ native, routed }) => {
  it('goes to the error handler of its scope as BAD_PATH, and hooks can decode its URL', async () => {
    const app = native();
    app.get('/health', named('health'));
    await app.register(plugin);
    const seen = [];
    app.addHook('onRequest', async ({ url, originalUrl }) => {
      seen.push(decodeURI(url), originalUrl);
    });
    const api = async (scope) => {
      scope.setErrorHandler((error, _request, reply) => reply.send(`api ${error.code}`));
      scope.setNotFoundHandler(named('none'));
      scope.get('/users/{id}', named('user'));
    };
    app.register(api, { prefix: '/api' });
    const response = await send(await listen(app), { url: '/api/users/%zz' });
    expect(response).to.include({ status: 400, text: 'api BAD_PATH' });
    expect(seen).to.eql(['/api/users/%zz', '/api/users/%zz']);
  });

  for (const options of [{ followServer: true }, { onMismatch: 'next' }]) {
    it(`gets Fastify's own answer under ${JSON.stringify(options)}`, async () => {
      const app = await routed(options);
      app.get('/users/{id}', named('user'));
      const { status, body } = await send(await listen(app), { url: '/users/%zz' });
      expect([status, body.code]).to.eql([400, 'FST_ERR_BAD_URL']);
    });
  }
});

describeOnEachFastify('a target with an origin', ({ native, routed }) => {
  it('gets the status under fastifyDefaults that it gets from Fastify', async () => {
    const ports = [];
    for (const app of [native(), await routed(fastifyDefaults)]) {
      ports.push(await listen(app.get('/admin', named('admin')).get('/', named('home'))));
    }
    for (const origin of [
      'http://a',
      'HTTP://a',
      'https://a:1',
      'ftp://a',
      'http://',
      'http://a:x',
    ]) {
      for (const rest of ['/admin', '/admin#top', '/admin?a=1', '/', '', '?a=1']) {
        const url = origin + rest;
        const [theirs, ours] = await Promise.all(ports.map((port) => send(port, { url })));
        expect(ours.status, url).to.equal(theirs.status);
      }
    }
  });
});

describeOnFastify51Too('a host condition', ({ routed }) => {
  for (const trustProxy of [false, true]) {
    it(`reads the host, or the lack of one, with trustProxy ${trustProxy}`, async () => {
      const app = await routed({}, { trustProxy });
      app.get('/cart', { mapping: { host: '{shop}.example' } }, async ({ params }) => params.shop);
      const port = await listen(app);
      const headers = { host: 'own.example:80', 'x-forwarded-host': 'proxied.example' };
      const response = await send(port, { url: '/cart', headers });
      expect(response.text).to.equal(trustProxy ? 'proxied' : 'own');

      const socket = connect(port, '127.0.0.1');
      socket.write('GET /cart HTTP/1.0\r\n\r\n');
      expect(await text(socket)).to.match(/^HTTP\/1.1 404/);
    });
  }
});

describeOnEachFastify('a retired version', ({ native }) => {
  const versioning = {
    from: { header: 'X-API-Version' },
    supported: ['1', '2'],
    aliases: { latest: 'latest' },
    echo: 'API-Version',
    deprecated: { 1: { sunset: '2020-01-01', enforce: true, successor: '/v2' } },
  };
  const inVersion = (version) => ({ 'x-api-version': version });

  async function start(options) {
    const app = native();
    app.get('/*', named('native fallback'));
    app.get('/pets/mine', named('native'));
    await app.register(plugin, { ...options, versioning });
    app.addHook('onRequest', async (_request, reply) => void reply.header('link', '</a>; rel=a'));
    app.get('/pets/{id}', { mapping: { version: '1+' } }, named('pet'));
    return app;
  }

  for (const options of [{}, { onMismatch: 'respond' }, fastifyDefaults]) {
    it(`gets a 410 with its notice under ${JSON.stringify(options)}`, async () => {
      const app = await start(options);
      const response = await app.inject({ url: '/pets/7', headers: inVersion('1') });
      expect([response.statusCode, response.json().code]).to.eql([410, 'GONE']);
      expect(response.headers).to.include({
        sunset: 'Wed, 01 Jan 2020 00:00:00 GMT',
        link: '</a>; rel=a, </v2>; rel="successor-version"',
        vary: 'x-api-version',
      });
    });
  }

  it('leaves a request to a native route that outranks the retired one', async () => {
    expect(await winner(await start(), '/pets/mine', inVersion('1'))).to.equal('native');
  });

  it('is not served by a runner-up either', async () => {
    const app = await start();
    app.get('/vets/me', { exposeHeadRoute: false }, named('me'));
    app.get('/vets/{id}', { mapping: { version: '1+' } }, (_request, reply) =>
      reply.code(202).send(),
    );
    const statusIn = async (version) =>
      (await app.inject({ method: 'HEAD', url: '/vets/me', headers: inVersion(version) }))
        .statusCode;
    expect(await statusIn('2')).to.equal(202);
    expect(await statusIn('1')).not.to.equal(202);
  });

  it('does not affect the next version, which an alias reaches and echo names', async () => {
    const app = await start();
    const { statusCode, headers } = await app.inject({
      url: '/pets/7',
      headers: inVersion('latest'),
    });
    expect([statusCode, headers['api-version'], headers.sunset]).to.eql([200, '2', undefined]);
  });
});

describeOnEachFastify("an app's own urlFor and routeMiss", ({ routed }) => {
  it('stay its own, whether they are decorators or are assigned', async () => {
    const app = await routed();
    app.decorateRequest('urlFor', () => 'own link');
    app.decorateRequest('routeMiss', null);
    app.addHook('onRequest', async (request) => void (request.routeMiss = 'own miss'));
    app.get('/a', async (request) => [request.urlFor(), request.routeMiss]);
    expect((await app.inject('/a')).json()).to.eql(['own link', 'own miss']);
  });
});
