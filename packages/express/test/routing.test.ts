import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { expect } from 'chai';
import request from 'supertest';
import { expressDefaults, router } from 'bestmatch/express';
import { ask, deny, expectAnswers, mark, onEachExpress, say, showParams, showTrail } from './hosts';

onEachExpress('A router', (express) => {
  const appWith = (...handles) => express().use(...handles);

  it('runs the most specific route, in either order of adding', async () => {
    const paths = ['/**', '/users/{id}', '/users/me', '/users/:id/posts'];
    for (const order of [paths, paths.toReversed()]) {
      const api = router();
      for (const path of order) api.get(path, say(path));
      await expectAnswers(appWith(api), {
        '/users/me': '/users/me',
        '/users/7': '/users/{id}',
        '/users/7/posts': '/users/:id/posts',
        '/other': '/**',
      });
    }
  });

  it('shows the match, the full pattern and the mount path', async () => {
    const api = router({ suffixPatternMatch: ['json'] });
    api.group('/cars').get('/{model}', (req, res) => {
      const { pattern, matrix, extension } = req.routeMatch;
      const { params, baseUrl, url, originalUrl, route } = req;
      res.json({ pattern, matrix, extension, params, baseUrl, url, originalUrl, path: route.path });
    });
    await request(appWith('/v1', api))
      .get('/v1/cars/golf.json;color=red?a=1')
      .expect({
        pattern: '/cars/{model}',
        matrix: { model: { color: ['red'] } },
        extension: 'json',
        params: { model: 'golf' },
        baseUrl: '/v1',
        url: '/cars/golf?a=1',
        originalUrl: '/v1/cars/golf.json;color=red?a=1',
        path: '/cars/{model}',
      });
  });

  it('keeps the best route at its place among the middleware', async () => {
    const api = router().use(mark('a')).get('/{x}', showTrail).use(mark('b'));
    api.get('/late', showTrail).use(mark('c'));
    await expectAnswers(appWith(api), { '/early': 'a', '/late': 'a b' });
  });

  it('falls through in rank order and jumps no middleware on the way', async () => {
    const api = router({ onConflict: 'ignore' });
    api.get('/**', mark('open'));
    api.get('/a/b', mark('exact', 'route'), mark('skipped'));
    api.use(mark('guard'));
    api.get('/a/{x}', mark('variable'));
    api.use(mark('end'));
    await expectAnswers(appWith(api, showTrail), { '/a/b': 'exact guard variable open end' });
  });

  it('gives each runner-up its own params and match', async () => {
    const api = router().get('/a/{x}', mark('first'));
    api.get('/{*rest}', (req, res) => res.json([req.params, req.routeMatch.pattern]));
    await request(appWith(api))
      .get('/a/b')
      .expect([{ rest: '/a/b' }, '/{*rest}']);
  });

  it('chains routes that repeat a mapping', async () => {
    const api = router().get('/a/:x', mark('1')).get('/a/:y', mark('2')).get('/a/:z', showTrail);
    await expectAnswers(appWith(api), { '/a/b': '1 2' });
  });

  it('chains thousands of them', async () => {
    const api = router(expressDefaults);
    for (let i = 0; i < 3000; i++) api.get('/a', mark('x'));
    api.get('/a', (req, res) => res.send(`${req.trail.length}`));
    await expectAnswers(appWith(api), { '/a': '3000' });
  });

  it('takes a path that is a dot segment without its optional parts', async () => {
    const api = router(expressDefaults).get('/{*a}.{*b}', showParams);
    await expectAnswers(appWith(api), { '/x/y.z': '{"a":["x","y"],"b":["z"]}', '/.': 404 });
  });

  it('prefers the narrower of two patterns under expressDefaults', async () => {
    const api = router(expressDefaults);
    for (const path of ['/u/:name', '/u/:id.:format', '/u/:from-:to']) api.get(path, say(path));
    await expectAnswers(appWith(api), {
      '/u/1.json': '/u/:id.:format',
      '/u/1-3': '/u/:from-:to',
      '/u/b': '/u/:name',
    });
  });

  it("leaves the router on next('router'), and takes its match along", async () => {
    const api = router().get('/a', mark('a', 'router')).get('/**', say('open')).use(say('inner'));
    const app = appWith(api, (req, res) => res.send(`${req.trail} ${req.routeMatch}`));
    await expectAnswers(app, { '/a': 'a undefined' });
  });

  it('hands throws and rejections to error middleware, and to no runner-up', async () => {
    const api = router();
    api.get('/thrown', () => {
      throw new Error('thrown');
    });
    api.get('/rejected', () => Promise.reject(new Error('rejected')));
    api.get('/**', say('open'));
    api.use((error, req, res, _next) => res.send(`${error.message} ${req.routeMatch.pattern}`));
    await expectAnswers(appWith(api), {
      '/thrown': 'thrown /thrown',
      '/rejected': 'rejected /rejected',
    });
  });

  it('goes on to a runner-up once error middleware has cleared the error', async () => {
    const api = router().get('/a', mark('a', new Error('passing')));
    api.use(mark('skipped'), (_error, _req, _res, next) => next()).get('/**', showTrail);
    await expectAnswers(appWith(api), { '/a': 'a' });
  });

  it("hands what a condition throws to the router's error middleware", async () => {
    const broken = { kind: 'broken', match: () => JSON.parse('{') };
    const api = router().get({ path: '/a', conditions: broken }, say('a'));
    api.use(say('not reached'), (error, _req, res, _next) => res.send(error.name));
    await expectAnswers(appWith(api), { '/a': 'SyntaxError' });
  });

  it('calls a param callback once for a value, and lets it change or refuse it', async () => {
    const api = router().param('id', (req, res, next, id) => {
      req.params.id = `user ${id}`;
      mark('param', id === 'skip' ? 'route' : undefined)(req, res, next);
    });
    api.use('/users/:id', (_req, _res, next) => next());
    api.get('/users/{id}', (req, res) => res.send(`${req.trail} ${req.params.id}`));
    api.get('/**', say('open'));
    await expectAnswers(appWith(api), { '/users/7': 'param user 7', '/users/skip': 'open' });
  });

  it('takes variables named like the members of an object', async () => {
    const api = router().param('id', mark('id')).get('/{constructor}/{__proto__}', showParams);
    await expectAnswers(appWith(api), { '/a/b': '{"constructor":"a","__proto__":"b"}' });
  });

  it("merges the mount's variables only under mergeParams", async () => {
    const app = express();
    app.use('/on/:org', router({ mergeParams: true }).get('/{id}', showParams));
    app.use('/off/:org', router().get('/{id}', showParams));
    await expectAnswers(app, { '/on/x/7': '{"org":"x","id":"7"}', '/off/x/7': '{"id":"7"}' });
  });

  it('counts a trailing slash under strict', async () => {
    const api = router({ ...expressDefaults, strict: true }).get('/a', say('a'));
    api.get('/b/', say('b'));
    await expectAnswers(appWith(api), { '/a': 'a', '/a/': 404, '/b': 404, '/b/': 'b' });
  });

  it('serves HEAD from GET unless there is a route for it', async () => {
    const named = (name) => (_req, res) => res.set('x-route', name).end();
    const api = router().get(['/a', '/b'], named('get')).head('/b', named('head'));
    await request(appWith(api)).head('/a').expect('x-route', 'get');
    await request(appWith(api)).head('/b').expect('x-route', 'head');
  });

  it('takes routes that are added after the first request', async () => {
    const api = router().get('/{x}', say('variable'));
    const app = appWith(api);
    await expectAnswers(app, { '/a': 'variable' });
    api.get('/a', say('literal'));
    await expectAnswers(app, { '/a': 'literal' });
  });

  it('reads the host name through a trusted proxy', async () => {
    const app = appWith(router().get({ path: '/', host: '{tenant}.example.com' }, showParams));
    const headers = { 'x-forwarded-host': 'acme.example.com' };
    expect((await ask(app, '/', headers)).status).to.equal(404);
    app.set('trust proxy', true);
    expect((await ask(app, '/', headers)).text).to.equal('{"tenant":"acme"}');
  });

  it('runs a long row of middleware without overflowing the stack', async () => {
    const api = router().use(Array(6000).fill((_req, _res, next) => next()));
    await expectAnswers(appWith(api.get('/a', say('a'))), { '/a': 'a' });
  });

  it('shows the pattern on the tracing channel', async () => {
    const seen = [];
    const listen = ({ handler, route }) => handler === showTrail && seen.push(route);
    subscribe('tracing:express.router.request:start', listen);
    try {
      await ask(appWith(router().get(['/a', '/users/{id:\\d+}'], showTrail)), '/users/7');
    } finally {
      unsubscribe('tracing:express.router.request:start', listen);
    }
    expect(seen).to.deep.equal(['/users/{id:\\d+}']);
  });

  describe('with all()', () => {
    it('keeps the order of adding for a plain path', async () => {
      const api = router().get('/admin/open', say('open')).all('/admin/**', deny);
      api.get('/admin/secret', say('secret'));
      await expectAnswers(appWith(api), { '/admin/open': 'open', '/admin/secret': 401 });
    });

    it('serves every spelling of a plain path', async () => {
      const api = router({ suffixPatternMatch: true }).all('/ping/{id}', showParams);
      await expectAnswers(appWith(api), {
        'PUT /ping;a/7.json': '{"id":"7"}',
        'OPTIONS /ping/7.json.json': '{"id":"7.json"}',
        '/ping/%zz': 400,
      });
    });

    it('ranks a mapping object, and gives it OPTIONS if it names no method', async () => {
      const api = router().all({ path: '/a' }, say('any')).get('/a', say('get'));
      api.all({ path: '/b', method: ['PUT', 'POST'] }, say('listed'));
      await expectAnswers(appWith(api), {
        '/a': 'get',
        'OPTIONS /a': 'any',
        'POST /b': 'listed',
        '/b': 405,
      });
    });
  });

  describe('with route()', () => {
    it('runs the handlers of one chain in order, once', async () => {
      const api = router();
      api.route('/a/{x}').all(mark('all')).get(mark('get')).post(mark('post')).get(mark('again'));
      await expectAnswers(appWith(api, showTrail), {
        '/a/b': 'all get again',
        'POST /a/b': 'all post',
        'PUT /a/b': 405,
      });
    });

    it("skips the rest of the chain on next('route')", async () => {
      const api = router();
      api.route('/a').all(mark('all', 'route')).get(say('skipped'));
      await expectAnswers(appWith(api.get('/**', showTrail)), { '/a': 'all' });
    });

    it('lets a leading all() guard more specific routes, but not a trailing one', async () => {
      const api = router();
      api.route('/admin/{x}').all(deny).get(say('x'));
      api.route('/users/{id}').get(say('id')).all(say('refused'));
      api.get('/admin/me', say('me')).get('/users/me', say('me'));
      await expectAnswers(appWith(api), {
        '/admin/me': 401,
        '/users/me': 'me',
        'PUT /users/7': 'refused',
      });
    });

    it('gives a name to the chain, not to each method', () => {
      const api = router();
      api.route({ path: '/a/{x}', name: 'a' }).get(deny).post(deny);
      expect(api.table.url('a', { x: 'b' })).to.equal('/a/b');
    });
  });

  describe('when middleware rewrites the request', () => {
    const rewrite = (from, to) => (req, _res, next) => {
      req.url = req.url.replace(from, to);
      next();
    };

    it('matches the new URL against what follows, guards included', async () => {
      const api = router().get('/new/early', say('early')).use(rewrite('/old', '/new'));
      api.use('/new/secret', deny).get('/old/a', say('old')).get('/new/{x}', showParams);
      await expectAnswers(appWith(api), {
        '/old/a': '{"x":"a"}',
        '/old/early': '{"x":"early"}',
        '/old/secret': 401,
        '/old/%73ecret;x': 401,
        'POST /old/b': 405,
      });
    });

    it('matches a new method', async () => {
      const api = router().use((req, _res, next) => {
        req.method = 'DELETE';
        next();
      });
      api.post('/a', say('post')).delete('/a', say('delete'));
      await expectAnswers(appWith(api), { 'POST /a': 'delete', 'POST /a;x': 'delete' });
    });

    it('lets the rest of the app see the new URL', async () => {
      const api = router().get('/old', rewrite('/old', '/new'));
      const app = appWith(api).get('/new', say('new'));
      await expectAnswers(app, { '/old': 'new', '/old;x': 'new', '/old/': 'new' });
    });
  });
});

describe('A router without Express', () => {
  it('serves a bare Node server', async () => {
    const api = router().get('/a/{x}', (req, res) => res.end(req.params.x));
    const listener = (req, res) =>
      api(req, res, (error) => res.writeHead(error?.status ?? 404).end());
    await expectAnswers(listener, { '/a/b': 'b', '/a;x/b': 'b', 'PUT /a/b': 405, '/c': 404 });
  });
});
