import { plugin } from 'bestmatch/fastify';
import { expect } from 'chai';
import { describeOnEachFastify, listen, named, winner } from '../../../integration/fastify/servers';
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
});
