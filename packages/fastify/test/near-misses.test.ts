import { plugin } from 'bestmatch/fastify';
import { expect } from 'chai';
import {
  describeOnEachFastify,
  listen,
  logTo,
  named,
  winner,
} from '../../../integration/fastify/servers';
import { send } from '../../../integration/support/http';

const MISSES = [
  [400, { method: 'POST', url: '/items' }],
  [400, { method: 'GET', url: '/items/%2e%2e' }],
  [405, { method: 'DELETE', url: '/items' }],
  [406, { method: 'GET', url: '/items', headers: { accept: 'image/png' } }],
  [414, { method: 'GET', url: `/items/${'a'.repeat(300)}` }],
  [
    415,
    { method: 'PUT', url: '/items', headers: { 'content-type': 'application/json' }, body: '{' },
  ],
  [204, { method: 'OPTIONS', url: '/items' }],
];

function addItems(app) {
  app.get('/items', { mapping: { produces: 'text/csv' } }, named('list'));
  app.get('/items/{id}', named('item'));
  app.post('/items', { mapping: { query: 'confirm' } }, named('create'));
  app.put('/items', { mapping: { consumes: 'text/plain' } }, named('replace'));
}

describeOnEachFastify('near misses', ({ native, routed }) => {
  it('are answered after the onRequest hooks, and before the body is read', async () => {
    const app = await routed({ maxUrlLength: 200 });
    addItems(app);
    const calls = [];
    for (const name of ['onRequest', 'preHandler', 'onError', 'onSend']) {
      app.addHook(name, async () => void calls.push(name));
    }
    const port = await listen(app);
    for (const [status, request] of MISSES) {
      expect((await send(port, request)).status, request.url).to.equal(status);
      expect(calls.splice(0)).to.deep.equal([
        'onRequest',
        ...(status === 204 ? [] : ['onError']),
        'onSend',
      ]);
    }
  });

  it("count as no route under onMismatch: 'next'", async () => {
    const app = await routed({ maxUrlLength: 200, onMismatch: 'next' });
    addItems(app);
    app.removeAllContentTypeParsers();
    const port = await listen(app);
    for (const [, request] of MISSES) expect((await send(port, request)).status).to.equal(404);
  });

  it('yield to a route that was added before the plugin', async () => {
    const app = native();
    app.removeAllContentTypeParsers();
    app.addContentTypeParser('*', (request, payload, done) => done(null));
    app.all('/*', named('native'));
    await app.register(plugin, { maxUrlLength: 200 });
    addItems(app);
    const port = await listen(app);
    for (const [, request] of MISSES)
      expect((await send(port, request)).body.route).to.equal('native');
  });

  it('say what would work', async () => {
    const app = await routed();
    addItems(app);
    const response = await app.inject({ method: 'DELETE', url: '/items' });
    expect(response.headers).to.include({ allow: 'GET, HEAD, POST, PUT, OPTIONS' });
    expect(response.json().message).to.match(/^Use GET, /);
  });

  const ok = named('ok');
  const forAdmin = { constraints: { host: 'admin.example' } };
  for (const [what, addRoutes, allow, addNative] of [
    ["another host's route", (app) => app.get('/x', ok).post('/x', forAdmin, ok), 'GET, HEAD'],
    [
      'a GET route with no HEAD route',
      (app) => app.get('/x', { exposeHeadRoute: false }, ok),
      'GET',
    ],
    [
      'a native route',
      (app) => app.post('/x', ok),
      'GET, HEAD, POST',
      (app) => app.get('/:any', ok),
    ],
  ]) {
    it(`list in Allow exactly what is served, given ${what}`, async () => {
      const app = native();
      addNative?.(app);
      await app.register(plugin);
      addRoutes(app);
      for (const method of ['GET', 'HEAD', 'POST']) {
        const { statusCode } = await app.inject({ method, url: '/x' });
        expect(statusCode === 200, method).to.equal(allow.includes(method));
      }
      const [refusal, options] = await Promise.all(
        ['PUT', 'OPTIONS'].map((method) => app.inject({ method, url: '/x' })),
      );
      expect([refusal.headers.allow, options.headers.allow]).to.eql(
        Array(2).fill(`${allow}, OPTIONS`),
      );
      expect(refusal.json().message).to.equal(`Use ${allow} or OPTIONS for this path.`);
    });
  }

  it("are a 404 where every route on the path is another host's", async () => {
    const app = await routed();
    app.post('/x', forAdmin, ok);
    for (const method of ['PUT', 'OPTIONS']) {
      const { statusCode, headers } = await app.inject({ method, url: '/x' });
      expect([statusCode, headers.allow]).to.deep.equal([404, undefined]);
    }
    expect(await winner(app, '/x', { method: 'PUT', host: 'admin.example' })).to.equal(405);
  });

  const versioning = { from: { header: 'X-V' }, supported: ['1', '2'], report: true };

  it('reach the error handler with a code, and with the versions that there are', async () => {
    const app = await routed({ versioning });
    app.setErrorHandler(({ code, supportedVersions }, request, reply) =>
      reply.send({ code, supportedVersions }),
    );
    app.get('/v', { mapping: { version: '1+' } }, ok);
    expect((await app.inject({ url: '/v', headers: { 'x-v': '9' } })).json()).to.deep.equal({
      code: 'VERSION_UNSUPPORTED',
      supportedVersions: ['1', '2'],
    });
    expect((await app.inject({ method: 'PUT', url: '/v' })).json()).to.eql({
      code: 'METHOD_NOT_ALLOWED',
    });
  });

  it("are answered as problem details under onMismatch: 'respond', past any error handler", async () => {
    const entries = [];
    const app = await routed({ maxUrlLength: 200, onMismatch: 'respond' }, logTo(entries, 'info'));
    app.setErrorHandler((error, request, reply) => reply.code(500).send());
    app.addHook('onRequest', async (request, reply) => void reply.header('x-hook', 'ran'));
    addItems(app);
    const port = await listen(app);
    for (const [status, request] of MISSES.filter(([own]) => own >= 400)) {
      const response = await send(port, request);
      expect(response.headers).to.include({
        'content-type': 'application/problem+json',
        'x-hook': 'ran',
      });
      expect([response.status, response.body.status]).to.deep.equal([status, status]);
      expect(response.body).to.have.all.keys('title', 'status', 'detail', 'code');
    }
    expect(entries.filter(({ err }) => err)).to.deep.equal([]);
    expect((await app.inject('/nothing')).json().message).to.equal('Route GET:/nothing not found');
  });

  it("leave a version's 404 to the not-found handler, with the versions in its headers", async () => {
    const app = await routed({ versioning });
    app.setNotFoundHandler((request, reply) => reply.code(404).send('own'));
    app.get('/v', { mapping: { version: '2+' } }, ok);
    const { body, headers } = await app.inject({ url: '/v', headers: { 'x-v': '1' } });
    expect([body, headers['api-supported-versions'], headers.vary]).to.eql(['own', '2', 'x-v']);
  });

  it('go to the error handler of the scope that would answer a 404', async () => {
    const app = await routed();
    const handleAs = (label) => (error, request, reply) =>
      reply.send(`${label} ${error.statusCode}`);
    app.setErrorHandler(handleAs('root'));
    addItems(app);
    const api = async (scope) => {
      scope.setErrorHandler(handleAs('api'));
      scope.setNotFoundHandler(named('none'));
      addItems(scope);
    };
    app.register(api, { prefix: '/api' });
    for (const [url, body] of [
      ['/items', 'root 405'],
      ['/api/items', 'api 405'],
    ]) {
      const response = await app.inject({ method: 'DELETE', url });
      expect(response).to.include({ statusCode: 405, body });
      expect(response.headers).to.have.property('allow');
    }
  });

  it('leave Vary on a 404, since other headers would have found a route', async () => {
    const app = await routed();
    app.get('/beta', { mapping: { headers: 'X-Beta' } }, named('beta'));
    const { statusCode, headers } = await app.inject('/beta');
    expect([statusCode, headers.vary]).to.deep.equal([404, 'x-beta']);
  });

  it('leave a URL that cannot be decoded to Fastify, which refuses it before any hook', async () => {
    const frameworkErrors = (error, request, reply) => reply.code(400).send(error.code);
    const app = await routed({}, { frameworkErrors });
    app.addHook('onRequest', async (request) => void decodeURI(request.url));
    addItems(app);
    const port = await listen(app);
    for (const url of ['/items/100%', '/nothing/%F0%28']) {
      expect(await send(port, { url })).to.include({ status: 400, text: 'FST_ERR_BAD_URL' });
    }
  });

  it('refuse a broken escape in matrix content', async () => {
    const app = await routed();
    addItems(app);
    expect((await send(await listen(app), { url: '/items/7;a=%' })).status).to.equal(400);
  });

  for (const thrown of [new Error('The flag store is down.'), undefined]) {
    it(`send ${thrown ? 'an error' : 'undefined'}, thrown by a condition, to the error handler and to no route`, async () => {
      const app = native();
      app.get('/*', named('native'));
      await app.register(plugin, { onMismatch: 'next' });
      const errors = [];
      app.setErrorHandler((error, request, reply) => (errors.push(error), reply.code(503).send()));
      const match = () => {
        throw thrown;
      };
      app.get('/flag', { mapping: { conditions: { kind: 'flag', match } } }, named('flag'));
      expect(await winner(app, '/flag')).to.equal(503);
      expect(errors.map((error) => (thrown ? error : error.cause))).to.deep.equal([thrown]);
      expect(await winner(app, '/other')).to.equal('native');
    });
  }

  it('send an error to the error handler if a resolver throws while Allow is checked', async () => {
    // The table calls the resolver for its 405, and the plugin calls it again for `Allow`.
    let calls = 0;
    const from = () => {
      if (++calls > 1) throw new Error('The account store is down.');
      return '1';
    };
    const app = await routed({ versioning: { from }, onConflict: 'ignore' });
    app.setErrorHandler((error, request, reply) => reply.code(503).send(error.message));
    app.get('/users', { mapping: { version: '1' } }, named('users'));
    expect(await app.inject({ method: 'POST', url: '/users' })).to.include({
      statusCode: 503,
      body: 'The account store is down.',
    });
  });
});
