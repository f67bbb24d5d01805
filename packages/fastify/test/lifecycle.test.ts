import { Readable } from 'node:stream';
import { plugin } from 'bestmatch/fastify';
import { expect } from 'chai';
import { describeOnEachFastify, logTo, named, winner } from '../../../integration/fastify/servers';

const HOOKS = [
  'onRequest',
  'preParsing',
  'preValidation',
  'preHandler',
  'preSerialization',
  'onSend',
  'onResponse',
];

describeOnEachFastify('the life of a request', ({ native, routed }) => {
  it('runs the same hooks in the same order, with the same params, as without the plugin', async () => {
    async function trace(withPlugin) {
      const calls = [];
      const hook = (label) => async (request) => void calls.push(`${label} ${request.params.id}`);
      const addAll = (scope, label) =>
        HOOKS.forEach((name) => scope.addHook(name, hook(`${label} ${name}`)));
      const app = native();
      addAll(app, 'before');
      if (withPlugin) await app.register(plugin);
      addAll(app, 'after');
      app.register(async (sibling) => addAll(sibling, 'sibling'));
      app.register(async (scope) => {
        addAll(scope, 'scope');
        const own = Object.fromEntries(HOOKS.map((name) => [name, hook(`route ${name}`)]));
        scope.get('/users/:id', own, named('user'));
      });
      await app.inject('/users/7');
      await new Promise(setImmediate);
      return calls;
    }
    const calls = await trace(true);
    expect(calls).to.have.length(4 * HOOKS.length);
    expect(calls).to.deep.equal(await trace(false));
  });

  it("validates and serializes by each route's own schema", async () => {
    const app = await routed();
    const properties = { id: { type: 'integer' } };
    const schema = {
      params: { type: 'object', properties },
      response: { 200: { type: 'object', properties } },
    };
    const handler = async ({ params }) => ({ id: params.id, secret: 's' });
    app.get('/users/{id}', { schema }, handler);
    app.get('/users/{id}', { mapping: { query: 'raw' } }, handler);
    expect((await app.inject('/users/7')).json()).to.deep.equal({ id: 7 });
    expect((await app.inject('/users/x')).json()).to.include({ code: 'FST_ERR_VALIDATION' });
    expect((await app.inject('/users/x?raw')).json()).to.deep.equal({ id: 'x', secret: 's' });
  });

  it("keeps a scope's decorators, error handler and not-found handler", async () => {
    const app = await routed();
    const api = async (scope) => {
      scope.decorate('label', 'api');
      scope.setErrorHandler((error, request, reply) => reply.code(418).send(error.message));
      scope.setNotFoundHandler((request, reply) => reply.code(404).send(`no ${request.url}`));
      scope.get('/fail/{id}', function () {
        throw new Error(this.label);
      });
      scope.get('/gone/{id}', (request, reply) => reply.callNotFound());
    };
    app.register(api, { prefix: '/api' });
    expect(await app.inject('/api/fail/1')).to.include({ statusCode: 418, body: 'api' });
    expect(await app.inject('/api/gone/1')).to.include({ statusCode: 404, body: 'no /api/gone/1' });
    expect(await app.inject('/api/%61;x')).to.include({ statusCode: 404, body: 'no /api/%61;x' });
    expect((await app.inject('/other')).json().message).to.equal('Route GET:/other not found');
  });

  it('logs a request once, under its canonical URL', async () => {
    const entries = [];
    const app = await routed({}, logTo(entries, 'info'));
    app.get('/users/{id}', named('user'));
    await app.inject('/users;x/7');
    expect(entries.flatMap(({ req }) => req?.url ?? [])).to.deep.equal(['/users/7']);
  });

  describe('onRoute hooks', () => {
    it('see the URL as written, and may change it and the mapping', async () => {
      const app = await routed();
      const seen = [];
      app.addHook('onRoute', (route) => {
        seen.push(`${route.method} ${route.url}`);
        route.url = `/v1${route.url}`;
        route.mapping = { query: 'key' };
      });
      app.get('/users/{id:\\d+}', named('user'));
      expect(seen).to.deep.equal(['GET /users/{id:\\d+}', 'HEAD /users/{id:\\d+}']);
      expect(await winner(app, '/v1/users/7?key')).to.equal('user');
      expect(await winner(app, '/v1/users/7')).to.equal(400);
    });

    it('may add a route of their own on the same URL', async () => {
      const app = await routed();
      app.addHook('onRoute', function ({ method, url, mapping }) {
        if (method === 'POST' && !mapping)
          this.post(url, { mapping: { query: 'dry' } }, named('dry'));
      });
      app.post('/jobs/{id}', named('real'));
      expect(await winner(app, '/jobs/1', { method: 'POST' })).to.equal('real');
      expect(await winner(app, '/jobs/1?dry', { method: 'POST' })).to.equal('dry');
    });
  });

  describe('produces', () => {
    const CSV = 'text/csv';
    const JSON_TYPE = 'application/json; charset=utf-8';
    const PLAIN = 'text/plain; charset=utf-8';
    for (const [what, handler, type] of [
      ['types a string', async () => 'a,b', `${CSV}; charset=utf-8`],
      ['types a buffer', async () => Buffer.from('a,b'), CSV],
      ['types a stream', (request, reply) => reply.send(Readable.from(['a,b'])), CSV],
      ['leaves an object as JSON', async () => ({ a: 1 }), JSON_TYPE],
      ["leaves the handler's own type", (request, reply) => reply.type(PLAIN).send('a'), PLAIN],
      ['leaves the type of a 404', (request, reply) => reply.code(404).send('none'), PLAIN],
      ['leaves the type of an error', () => Promise.reject(new Error('no')), JSON_TYPE],
      ['gives an empty reply no type', (request, reply) => reply.send(), undefined],
    ]) {
      it(what, async () => {
        const app = await routed();
        app.get('/own', { mapping: { produces: CSV } }, handler);
        app.register(async (scope) => scope.get('/grouped', handler), {
          mapping: { produces: CSV },
        });
        for (const url of ['/own', '/grouped']) {
          expect((await app.inject(url)).headers['content-type'], url).to.equal(type);
        }
      });
    }

    it('types the answer to HEAD as that to GET', async () => {
      const app = await routed();
      app.get('/r', { mapping: { produces: ['text/csv', 'application/xml'] } }, async () => '<a/>');
      const { headers } = await app.inject({
        method: 'HEAD',
        url: '/r',
        headers: { accept: 'application/xml' },
      });
      expect(headers['content-type']).to.equal('application/xml');
    });

    it('is the only thing that gives a route a hook', async () => {
      const app = await routed();
      app.get('/plain/{id}', { mapping: { query: 'q' } }, named('plain'));
      await app.ready();
      expect(app.printRoutes({ includeHooks: true, method: 'GET' })).not.to.contain('•');
    });
  });

  describe('the headers of a match', () => {
    const deprecated = { 1: { since: '2026-01-01', link: 'https://example.com/v1' } };
    const versioning = { from: { header: 'X-V' }, default: '1', deprecated };
    const own = { vary: 'Cookie', link: '</next>; rel="next"' };
    for (const [body, handler] of [
      ['text', (request, reply) => reply.headers(own).send('a')],
      ['a stream', (request, reply) => reply.headers(own).send(Readable.from(['a']))],
    ]) {
      it(`join the handler's Vary and Link when it sends ${body}`, async () => {
        const app = await routed({ versioning });
        app.get('/v', { mapping: { version: '1' } }, handler);
        const { headers } = await app.inject('/v');
        expect(headers).to.include({
          vary: 'Cookie, x-v',
          link: '</next>; rel="next", <https://example.com/v1>; rel="deprecation"',
          deprecation: '@1767225600',
        });
      });
    }
  });
});
