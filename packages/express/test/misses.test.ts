import { expect } from 'chai';
import { router } from 'bestmatch/express';
import { ask, expectAnswers, mark, onEachExpress, say } from './hosts';

onEachExpress('A near miss', (express) => {
  const getA = (options) => router(options).get('/a', say('get'));

  it("is raised through the app's error handling, past its handler for 404", async () => {
    const app = express().use(getA(), (_req, res) => res.sendStatus(404));
    app.use((error, _req, res, _next) => res.status(error.status).send(error.message));
    const { status, headers, text } = await ask(app, 'PUT /a');
    expect([status, headers.allow]).to.deep.equal([405, 'GET, HEAD, OPTIONS']);
    expect(text).to.equal('Use GET, HEAD or OPTIONS for this path.');
  });

  it("comes after the router's middleware and before its error middleware", async () => {
    const api = router().use(mark('before')).get('/a', say('get')).use(say('not found'));
    api.use((error, req, res, _next) => res.send(`${req.trail} ${error.status}`));
    await expectAnswers(express().use(api), { 'PUT /a': 'before 405' });
  });

  const put = say('put');
  const others = {
    'a native route': (api) => express().use(api).put('/a', put),
    'a native router': (api) => express().use(api, express.Router().put('/:x', put)),
    'a sibling': (api) => express().use(api, router().put('/{x}', put)),
    "a sibling's all()": (api) => express().use(api, router().all('/a', put)),
    'a nested router': (api) => express().use(api.use('/a', router().put('/', put))),
    'a nested native router': (api) => express().use(api.use(express.Router().put('/a', put))),
    'the router around it': (api) => express().use(router().use(api).put('/a', put)),
    'a sub-app': (api) => express().use(api, express().put('/a', put)),
    'the app around its own': (api) => express().use(express().use(api)).put('/a', put),
    'a route after a wrapper that hides it': (api) =>
      express()
        .use((req, res, next) => api(req, res, next))
        .put('/a', put),
  };
  for (const [name, build] of Object.entries(others)) {
    it(`yields to ${name}`, () => expectAnswers(build(getA()), { 'PUT /a': 'put', '/a': 'get' }));
  }

  it('does not yield to routes that have had their turn or want another method', async () => {
    const app = express().all('/m/a', mark('guard')).use('/m', express().use(getA()));
    app.use('/elsewhere', express()).post('/m/a', put).use('/m', router().patch('/a', put));
    const { status, headers } = await ask(app, 'PUT /m/a');
    expect([status, headers.allow]).to.deep.equal([405, 'GET, HEAD, OPTIONS, POST, PATCH']);
  });

  it('leaves the answer to a sibling that has the method', async () => {
    const app = express().use(getA(), router().put({ path: '/a', query: 'id' }, put));
    await expectAnswers(app, { 'PUT /a': 400 });
  });

  it("is no route at all under onMismatch: 'next'", async () => {
    const app = express().use(getA({ onMismatch: 'next' }), say('app'));
    await expectAnswers(app, { 'PUT /a': 'app', 'OPTIONS /a': 'app' });
  });

  it('answers OPTIONS unless a later route does', async () => {
    const { status, headers } = await ask(express().use(getA()), 'OPTIONS /a');
    expect([status, headers.allow]).to.deep.equal([204, 'GET, HEAD, OPTIONS']);
    await expectAnswers(express().use(getA()).options('/a', put), { 'OPTIONS /a': 'put' });
  });

  it('adds to the Vary that middleware has set', async () => {
    const api = router().get({ path: '/a', produces: 'text/csv' }, put);
    const app = express().use((_req, res, next) => next(void res.vary('Origin')), api);
    const { status, headers } = await ask(app, '/a', { accept: 'image/png' });
    expect([status, headers.vary.toLowerCase()]).to.deep.equal([406, 'origin, accept']);
  });

  it('gives a 4xx for a URL that cannot be read', async () => {
    const api = router({ maxUrlLength: 40 }).use('/{x}', mark('x')).get('/{x}/y', put);
    await expectAnswers(express().use(api), {
      '/%zz/y': 400,
      '/../y': 400,
      ['/a/y?'.padEnd(41, 'x')]: 414,
    });
  });

  const redirects = [
    ['/m', '/m/a/?q=1', '/m/a?q=1'],
    ['/:org', '/\\evil.example/a/', '/%5Cevil.example/a'],
    [/^\/\/[^/]+/, '//evil.example/a/', '/evil.example/a'],
  ];
  for (const [mount, target, location] of redirects) {
    it(`redirects ${target} to ${location}`, async () => {
      const app = express().use(mount, getA({ trailingSlashMatch: 'redirect' }));
      const { status, headers } = await ask(app, target);
      expect([status, headers.location]).to.deep.equal([308, location]);
    });
  }

  it('puts the mount path in a redirect once under alwaysUseFullPath', async () => {
    const api = router({ trailingSlashMatch: 'redirect', alwaysUseFullPath: true });
    const { headers } = await ask(express().use('/m', api.get('/m/a', put)), '/m/a/');
    expect(headers.location).to.equal('/m/a');
  });
});
