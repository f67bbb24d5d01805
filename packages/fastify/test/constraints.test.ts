import { plugin } from 'bestmatch/fastify';
import { expect } from 'chai';
import { describeOnEachFastify, named, winner } from '../../../integration/fastify/servers';

const tier = (extra) => ({
  name: 'tier',
  storage: () => new Map(),
  validate: () => {},
  deriveConstraint: (req) => req.headers['x-tier'],
  ...extra,
});

describeOnEachFastify("Fastify's own constraints", ({ native, routed }) => {
  it('choose by host, and let a less specific route take what they refuse', async () => {
    const app = await routed();
    app.get('/users/me', { constraints: { host: 'a.example' } }, named('a'));
    app.get('/users/me', { constraints: { host: /^b\./ } }, named('b'));
    app.get('/users/{id}', named('any'));
    expect(await winner(app, '/users/me', { host: 'a.example' })).to.equal('a');
    expect(await winner(app, '/users/me', { host: 'b.example' })).to.equal('b');
    expect(await winner(app, '/users/me', { host: 'c.example' })).to.equal('any');
  });

  it('choose the highest version that fits, of any number', async () => {
    const app = await routed();
    for (let minor = 99; minor >= 0; minor--) {
      app.get(`/v/:id${minor}`, { constraints: { version: `1.${minor}.0` } }, named(`1.${minor}`));
    }
    expect(await winner(app, '/v/a', { 'accept-version': '1.x' })).to.equal('1.99');
    expect(await winner(app, '/v/a', { 'accept-version': '1.40.x' })).to.equal('1.40');
    expect(await winner(app, '/v/a', { 'accept-version': '2.x' })).to.equal(404);
    const response = await app.inject({
      method: 'HEAD',
      url: '/v/a',
      headers: { 'accept-version': '1.x' },
    });
    expect([response.statusCode, response.headers.vary]).to.deep.equal([200, 'accept-version']);
  });

  it('keep a request with Accept-Version from routes that have no version', async () => {
    const app = await routed();
    app.get('/users/me', named('plain'));
    app.get('/users/{id}', { constraints: { version: '1.0.0' } }, named('versioned'));
    expect(await winner(app, '/users/me')).to.equal('plain');
    expect(await winner(app, '/users/me', { 'accept-version': '1.x' })).to.equal('versioned');
    expect(await winner(app, '/users/me', { 'accept-version': '2.x' })).to.equal(404);
  });

  it('give no version to a route whose profile does not hold', async () => {
    const app = await routed();
    app.get('/v', { constraints: { version: '1.0.0' } }, named('stable'));
    app.get(
      '/v',
      { constraints: { version: '1.1.0' }, mapping: { profile: 'beta' } },
      named('beta'),
    );
    expect(await winner(app, '/v', { 'accept-version': '1.x' })).to.equal('stable');
  });

  const later = (req, context, done) => setImmediate(done, null, req.headers['x-tier']);
  for (const [how, create] of Object.entries({
    'given to the server': () => routed({}, { constraints: { tier: tier() } }),
    'that is asynchronous': () =>
      routed({}, { constraints: { tier: tier({ deriveConstraint: later }) } }),
    'added before the plugin': async () => {
      const app = native();
      app.addConstraintStrategy(tier());
      await app.register(plugin);
      return app;
    },
    'added after the plugin': async () => {
      const app = await routed();
      app.addConstraintStrategy(tier());
      return app;
    },
  })) {
    it(`follow a strategy ${how}`, async () => {
      const app = await create();
      app.get('/a/gold', { constraints: { tier: 'gold', host: 'a.example' } }, named('both'));
      app.get('/a/gold', { constraints: { tier: 'gold' } }, named('gold'));
      app.get('/a/{id}', named('any'));
      const requests = [
        { 'x-tier': 'gold', host: 'a.example' },
        { 'x-tier': 'gold' },
        { 'x-tier': 'tin' },
        {},
      ];
      const winners = await Promise.all(requests.map((headers) => winner(app, '/a/gold', headers)));
      expect(winners).to.deep.equal(['both', 'gold', 'any', 'any']);
    });
  }

  it('hold for a preflight, and count for more than a listed method', async () => {
    const app = await routed();
    app.all('/only', { constraints: { host: 'a.example' } }, named('only'));
    app.all('/*', { constraints: { host: 'a.example' } }, named('a'));
    app.all('/*', { constraints: { host: 'b.example' } }, named('b'));
    app.route({ method: ['GET', 'OPTIONS'], url: '/*', handler: named('any') });
    const preflight = {
      method: 'OPTIONS',
      origin: 'http://localhost',
      'access-control-request-method': 'GET',
    };
    for (const request of [preflight, {}]) {
      const hosts = ['a.example', 'b.example', 'c.example'];
      const winners = await Promise.all(
        hosts.map((host) => winner(app, '/only', { ...request, host })),
      );
      expect(winners).to.deep.equal(['only', 'b', 'any']);
    }
  });

  it('never let a preflight past the other conditions of an all route', async () => {
    const app = await routed();
    app.all(
      '/hook',
      { constraints: { host: 'a.example' }, mapping: { headers: 'X-Key' } },
      named('hook'),
    );
    const preflight = {
      method: 'OPTIONS',
      origin: 'http://localhost',
      'access-control-request-method': 'POST',
    };
    expect(await winner(app, '/hook', { ...preflight, host: 'a.example' })).to.equal(204);
    expect(await winner(app, '/hook', { host: 'a.example', 'x-key': 'k' })).to.equal('hook');
  });

  it('choose between a HEAD route and a GET route as they do in Fastify', async () => {
    const labelled = (label) => (request, reply) => reply.header('x-route', label).send();
    for (const app of [native(), await routed()]) {
      const on = (host) => ({ constraints: { host } });
      app.head('/', labelled('head')).head('/', on('b.example'), labelled('b head'));
      app.get('/', on('a.example'), labelled('a get')).get('/', on('b.example'), labelled('b get'));
      const labels = [];
      for (const host of ['a.example', 'b.example', 'c.example']) {
        labels.push(
          (await app.inject({ method: 'HEAD', url: '/', headers: { host } })).headers['x-route'],
        );
      }
      expect(labels).to.deep.equal(['a get', 'b head', 'head']);
    }
  });

  it('are only those that findRoute is given, and need no request', async () => {
    const peer = tier({ deriveConstraint: (req) => req.socket.remoteAddress });
    for (const app of [native(), await routed()]) {
      app.addConstraintStrategy(peer);
      app.get('/:inside', { constraints: { tier: '127.0.0.1' } }, named('inside'));
      app.get('/:outside', named('outside'));
      const names = [undefined, { unknown: 'a' }, { tier: '127.0.0.1' }].map((constraints) =>
        Object.keys(app.findRoute({ method: 'GET', url: '/7', constraints }).params),
      );
      expect(names.flat()).to.deep.equal(['outside', 'outside', 'inside']);
      expect(app.routeTable?.match({ url: '/7' }).pattern ?? '/:outside').to.equal('/:outside');
    }
  });

  it('count when the table is asked directly', async () => {
    const app = await routed();
    app.get('/', { constraints: { host: 'a.example' } }, named('a'));
    const matches = (host) => app.routeTable.match({ url: '/', headers: { host } }).matched;
    expect([matches('a.example'), matches('b.example')]).to.deep.equal([true, false]);
  });

  it('are refused when repeated, unknown or invalid', async () => {
    const app = await routed();
    const add = (constraints) => () => app.get('/', { constraints }, named('home'));
    add({ host: 'a.example' })();
    expect(add({ host: 'a.example' }))
      .to.throw()
      .with.property('code', 'BESTMATCH_DUPLICATE_ROUTE');
    expect(add({ colour: 'red' })).to.throw('No strategy');
    expect(add({ version: 1 })).to.throw('Version should be a string');
  });
});
