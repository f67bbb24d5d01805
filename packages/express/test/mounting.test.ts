import { expect } from 'chai';
import { router } from 'bestmatch/express';
import { ask, deny, expectAnswers, mark, onEachExpress, say, showParams, showTrail } from './hosts';

const where = (req, res) => res.send(`${req.baseUrl} ${req.url} ${JSON.stringify(req.params)}`);

onEachExpress('The path of a use()', (express) => {
  const cases = [
    ['/a', '/a/b?c', '/a /b?c {}'],
    ['/a/', '/a', '/a / {}'],
    ['/a', '/ab', 404],
    ['/a/**', '/a/b/c', '/a /b/c {}'],
    ['/{org:\\d+}/a', '/7/a/b', '/7/a /b {"org":"7"}'],
    ['/{org:\\d+}/a', '/x/a/b', 404],
    ['/:org', '/a%20b/c', '/a%20b /c {"org":"a b"}'],
    ['/:org', '/%zz/c', 400],
    ['/**/b', '/a/b/c/b', '/a/b /c/b {}'],
    ['/a/{*rest}', '/a/b/c', '/a/b/c / {"rest":"/b/c"}'],
    ['/a/*rest', '/a/b/c', '/a/b/c / {"rest":["b","c"]}'],
    ['/a{/:x}', '/a/b/c', '/a/b /c {"x":"b"}'],
    ['/мир', '/%D0%BC%D0%B8%D1%80/a', '/%D0%BC%D0%B8%D1%80 /a {}'],
    [['/a', '/{x}/b'], '/c/b', '/c/b / {"x":"c"}'],
    [/^\/v(\d)/, '/v2/a', '/v2 /a {"0":"2"}'],
    [/\/v\d/, '/a/v2/b', 404],
    [/^\/v/, '/v2/a', 404],
    ['/a', 'http://localhost/a/b', '/a http://localhost/b {}'],
    ['/a', 'OPTIONS *', 404],
  ];
  for (const [path, target, expected] of cases) {
    it(`${path} answers ${target} with ${expected}`, () =>
      expectAnswers(express().use(router().use(path, where)), { [target]: expected }));
  }

  it('lies under the context path', async () => {
    const api = router({ contextPath: '/shop/{id}' }).use('/a', where).use(where);
    await expectAnswers(express().use(api), {
      '/shop/7/a/b': '/shop/7/a /b {"id":"7"}',
      '/shop/7/c': '/shop/7 /c {"id":"7"}',
      '/a/b': 404,
    });
  });

  it('holds the mount path under alwaysUseFullPath, as routes do', async () => {
    const api = router({ alwaysUseFullPath: true, suffixPatternMatch: true });
    api.use('/api/admin', deny).use('/api/files', where);
    api.get('/api', say('root')).get('/api/{x}', where).get('/api/admin/x', say('x'));
    await expectAnswers(express().use('/api', api), {
      '/api': 'root',
      '/api/b.json': '/api /b {"x":"b"}',
      '/api/files/a/b': '/api/files /a/b {}',
      '/api/%61dmin/x': 401,
    });
  });

  it('mounts routers of either kind, and apps, at any depth', async () => {
    const leaf = router({ mergeParams: true }).get('/{id}', where);
    const native = express.Router({ mergeParams: true }).use('/c', leaf);
    const api = router()
      .use('/b/{org}', native)
      .use('/app', express().get('/x', say('app')));
    await expectAnswers(express().use('/a', api), {
      '/a/b/x/c/7': '/a/b/x/c /7 {"org":"x","id":"7"}',
      '/a/app/x': 'app',
    });
  });

  it('takes other spellings for a router of ours, and for nothing else', async () => {
    const inner = router().get('/{x}/y', where).use(say('middleware'));
    const api = router({ ignoreDuplicateSlashes: true }).use('/a', inner).use('/b', say('b'));
    await expectAnswers(express().use(api), {
      '/%61/x/y': '/a /x/y {"x":"x"}',
      '//a;k/x/y': '/a /x/y {"x":"x"}',
      '/a/other': 'middleware',
      '/%61/other': 404,
      '/%62': 404,
      '/b;k': 404,
    });
  });
});

onEachExpress('A group', (express) => {
  it('joins paths, methods and conditions', async () => {
    const api = router();
    const org = api.group('/orgs/{org}');
    org.get('/', showParams).group({ path: '/items', query: 'all' }).get('/:id', showParams);
    org.group({ method: 'POST' }).get('/both', say('both'));
    await expectAnswers(express().use(api), {
      '/orgs/x': '{"org":"x"}',
      '/orgs/x/items/7?all': '{"org":"x","id":"7"}',
      '/orgs/x/items/7': 400,
      '/orgs/x/both': 'both',
      'POST /orgs/x/both': 'both',
    });
  });

  it('runs its middleware for its own routes only, in the order of adding', async () => {
    const api = router().use(mark('first'));
    const closed = api.group('/api').use(mark('outer'));
    api.use(mark('between'));
    closed.group().use(mark('inner')).get('/inner', showTrail);
    closed.get('/outer', showTrail).use(mark('late'));
    api.group('/api').get('/open', showTrail);
    await expectAnswers(express().use(api), {
      '/api/inner': 'first outer between inner',
      '/api/outer': 'first outer between',
      '/api/open': 'first between',
    });
  });

  it('runs its guards wherever a prefix puts its routes', async () => {
    const api = router({ contextPath: '/c', prefixes: { '/{tenant}': 'rest' } });
    api.group('/a').use(deny).get({ path: '/x', tags: 'rest' }, say('a'));
    api.group('/b').use('/x', deny).get({ path: '/x', tags: 'rest' }, say('b'));
    api.group('/d').all('/**', deny).get({ path: '/x', tags: 'rest' }, say('d'));
    await expectAnswers(express().use(api), { '/c/t/a/x': 401, '/c/t/b/x': 401, '/c/t/d/x': 401 });
  });

  it('runs its guards before a route that is only the runner-up', async () => {
    const api = router();
    api.group('/a').use(mark('guard')).get('/{x}', showTrail);
    api.get('/a/b', mark('winner'));
    await expectAnswers(express().use(api), { '/a/b': 'winner guard' });
  });

  it('runs its guards before what is mounted in it', async () => {
    const api = router();
    const group = api.group('/a').use(mark('guard'));
    group.use('/files', showTrail).all('/any', showTrail).use(router().get('/nested', showTrail));
    await expectAnswers(express().use(api), {
      '/a/files/x': 'guard',
      '/a/any': 'guard',
      '/a/nested': 'guard',
      '/files/x': 404,
    });
  });

  it('guards a route that replaces one of its conditions', async () => {
    const api = router({ versioning: { from: { query: 'v' } } });
    const group = api.group({ version: '1' }).all('/a', deny);
    group.get({ path: '/a', version: '2' }, say('2'));
    await expectAnswers(express().use(api), { '/a?v=2': 401 });
  });

  it('mounts nothing for a request that fails its conditions', async () => {
    const api = router();
    api.group({ query: 'debug' }).use('/a', say('a')).all('/b', say('b'));
    await expectAnswers(express().use(api), {
      '/a?debug': 'a',
      '/b?debug': 'b',
      '/a': 404,
      '/b': 404,
    });
  });

  it('gives what it mounts the headers of its conditions', async () => {
    const versioning = { from: { header: 'X-V' }, deprecated: { 1: { since: '2026-01-01' } } };
    const api = router({ versioning });
    api.group({ version: '2+' }).use('/u', express.Router().get('/', say('new')));
    api.group({ version: '1' }).use('/u', express.Router().get('/', say('old')));
    const answers = [];
    for (const version of ['1', '2']) {
      const { text, headers } = await ask(express().use(api), '/u', { 'x-v': version });
      answers.push([text, headers.vary, headers.deprecation]);
    }
    expect(answers).to.deep.equal([
      ['old', 'x-v', '@1767225600'],
      ['new', 'x-v', undefined],
    ]);
  });

  it('runs its guards whenever its conditions hold, whatever the path', async () => {
    const api = router({ maxUrlLength: 30 });
    api.group({ host: '127.0.0.1' }).use('/files', deny);
    api.use('/files', say('file')).get('/other', say('other'));
    const paths = ['a', './a', 'x/../a', '%2e/a', '%zz', 'a'.repeat(40)];
    const denied = Object.fromEntries(paths.map((path) => [`/files/${path}`, 401]));
    await expectAnswers(express().use(api), denied);
    expect((await ask(express().use(api), '/files/./a', { host: 'b' })).text).to.equal('file');
  });

  it('adds nothing if its profile does not hold', async () => {
    const api = router({ profiles: 'prod' });
    api.group({ profile: 'dev' }).get('/a', say('a')).use('/b', say('b')).all('/c', say('c'));
    await expectAnswers(express().use(api), { '/a': 404, '/b': 404, '/c': 404 });
  });

  it("shows its variables to its guards, before a route's param callbacks run", async () => {
    const api = router().param('org', mark('org')).param('id', mark('id'));
    const guard = (req, res, next) => mark(`guard:${req.params.org}`)(req, res, next);
    api.group('/{org}').use(guard).get('/{id}', showTrail);
    await expectAnswers(express().use(api), { '/x/7': 'org guard:x id' });
  });

  it('handles the errors of its own routes only', async () => {
    const api = router().get('/a', mark('a', Object.assign(new Error(), { status: 418 })));
    api
      .group()
      .get('/{x}', mark('x', new Error()))
      .use((_error, _req, res, _next) => res.send('caught'));
    await expectAnswers(express().use(api), { '/a': 418, '/b': 'caught' });
  });

  it('shows its middleware the preflights for its routes', async () => {
    const api = router();
    api.group('/a').use(say('seen')).put('/x', say('put'));
    const headers = { origin: 'https://a.example', 'access-control-request-method': 'PUT' };
    expect((await ask(express().use(api), 'OPTIONS /a/x', headers)).text).to.equal('seen');
  });
});
