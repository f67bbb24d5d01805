import { expect } from 'chai';
import { expressDefaults, router } from 'bestmatch/express';
import { ask, deny, expectAnswers, mark, onEachExpress, say, showParams, showTrail } from './hosts';

const showUrl = (req, res) => res.send(req.url);
const rewrite = (from, to) => (req, _res, next) => {
  req.url = req.url.replace(from, to);
  next();
};

onEachExpress('A URL that is not canonical', (express) => {
  it('passes each middleware once', async () => {
    const api = router().use(mark('inner')).get('/a', showTrail);
    await expectAnswers(express().use(mark('outer'), api), {
      '/a': 'outer inner',
      '/a;x': 'outer inner',
    });
  });

  it('loses one suffix only', async () => {
    const api = () => router({ suffixPatternMatch: true }).get('/{name}', showParams);
    const [plain, normalized] = [api(), api()];
    for (const app of [
      express().use(plain),
      express().use(normalized.normalize, normalized),
      express().use(router({ suffixPatternMatch: true }).use(api()).get('/{other}', deny)),
    ]) {
      await expectAnswers(app, { '/a.tar.gz': '{"name":"a.tar"}' });
    }
  });

  it('goes on to the app as it was sent if no route answers', async () => {
    const api = router({ suffixPatternMatch: true }).get('/a', mark('a')).use('/b', mark('b'));
    await expectAnswers(express().use('/m', api).use(showUrl), {
      '/m/%61.json;x?q': '/m/%61.json;x?q',
      '/m/a/': '/m/a/',
      '/m/b;x/c': '/m/b;x/c',
      'http://localhost/m/a': 'http://localhost/m/a',
    });
  });

  it('goes on as it was sent even if only a runner-up respelt it', async () => {
    const api = router(expressDefaults).get('/:x/b', mark('best')).get('/a/*rest', mark('next'));
    await expectAnswers(express().use(api).use(showUrl), { '/A/b': '/A/b' });
  });

  it('has its errors handled under the canonical path', async () => {
    const app = express().use(router().get('/a/b', mark('b', new Error('failed'))));
    app.use('/a', (error, _req, res, _next) => res.send(error.message));
    await expectAnswers(app, { '/%61/b': 'failed' });
  });

  it('passes once if it differs only in a case or slash that the app ignores', async () => {
    const api = router(expressDefaults).get('/b/c', showTrail);
    const sibling = router(expressDefaults).get('/other', deny);
    const app = express().use(mark('once'), sibling);
    app.use('/a', express().use(express.Router().use(api)));
    await expectAnswers(app, { '/A/B/C/': 'once' });
  });

  const fussyGuards = {
    'a case-sensitive app': () => express().enable('case sensitive routing').use('/a', deny),
    'a strict app': () => express().enable('strict routing').all('/a/b', deny),
    'a RegExp': () => express().use(/^\/a/, deny),
    'a strict router': () => express().use(express.Router({ strict: true }).all('/a/b', deny)),
    'a case-sensitive router of ours': () => express().use(router().use('/a', deny)),
    'a sibling app': () =>
      express().use(express().enable('case sensitive routing').use('/a', deny)),
  };
  for (const [name, guarded] of Object.entries(fussyGuards)) {
    it(`is shown in its own case and without a slash to ${name}`, async () => {
      const api = router(expressDefaults).get('/a/b', say('b'));
      await expectAnswers(guarded().use(api), { '/A/b/': 401 });
      await expectAnswers(guarded().use(express().use(api)), { '/A/b/': 401 });
    });
  }

  it('is shown to the guards of a runner-up that spells it otherwise', async () => {
    const api = () => router({ suffixPatternMatch: true }).get('/{x:.+}', mark('x'));
    const add = (to) => to.get({ path: '/admin', order: 1 }, showTrail);
    await expectAnswers(express().use('/admin', deny).use(add(api())), { '/admin.json': 401 });
    await expectAnswers(express().use(add(api().use('/admin', deny))), { '/admin.json': 401 });
    await expectAnswers(express().use(add(api())), { '/admin.json': 'x' });
  });

  it('is shown to the guards of an all() that spells it otherwise', async () => {
    const api = router({ caseSensitive: false }).all('/admin', say('admin')).get('/**', say('any'));
    const app = express().enable('case sensitive routing').use('/admin', deny).use(api);
    await expectAnswers(app, { '/ADMIN': 401, '/other': 'any' });
  });

  it('is refused once middleware has rewritten it, since guards on both sides may have missed it', async () => {
    const api = router().get('/v1/{x}/y', showParams);
    const swapping = express()
      .use('/old/a', deny)
      .use(rewrite(/^\/old/, '/v1'));
    await expectAnswers(swapping.use('/v1/b', deny).use(api), {
      '/old/%61/y': 400,
      '/old/b;k/y': 400,
      '/old/c/y': '{"x":"c"}',
    });
    const adding = express().use('/a', deny).use(rewrite(/^/, '/v1'), api);
    await expectAnswers(adding, { '/%61/y': 400, '/a/y': 401, '/c/y': '{"x":"c"}' });
  });

  it('is refused after a rewrite inside the router too', async () => {
    const api = router().use('/en/a', deny).use(rewrite(/^\/en/, '')).get('/{x}', showParams);
    await expectAnswers(express().use(api), { '/en/%61': 400, '/en/a': 401, '/en/b': '{"x":"b"}' });
  });

  it('is refused if middleware respells it on every pass', async () => {
    const app = express().use(rewrite(/$/, ';x'), router().get('/a', say('a')));
    await expectAnswers(app, { '/a': 400 });
  });

  it('meets the guards of each mount of a router that is mounted twice', async () => {
    const api = router().get('/b', say('b')).get('/a/b', mark('passing'));
    const app = express().use(api).use('/a/b', deny).use('/a', api);
    await expectAnswers(app, { '/a/%62': 401 });
  });

  it('is shown to guards outside an app that does not know its parent', async () => {
    const inner = express().use(router().get('/a', say('a')).get('/b', say('b')));
    const app = express().use('/a', deny).use(express.Router().use(inner));
    for (const listener of [app, (req, res) => app(req, res)]) {
      await expectAnswers(listener, { '/%61': 401, '/%62': 'b' });
    }
  });

  it('is shown to guards without the slash that a mount may swallow', async () => {
    const api = router({ ignoreDuplicateSlashes: true }).get('/b', say('b'));
    await expectAnswers(express().use('/a/b', deny).use('/a', api), { '/a//b': 401 });
  });

  it('is shown to guards in a form that Express splits as the router does', async () => {
    const api = () => router().get('/{org}/admin', say('admin'));
    for (const app of [
      express().use('/:org/admin', deny).use(api()),
      express().use(router().use('/{org}/admin', deny).use(api())),
    ]) {
      // Node's own parser refuses the raw character, but others let it through.
      const lenient = (req, res) =>
        app(Object.assign(req, { url: req.url.replace('~', '\xa0') }), res);
      await expectAnswers(lenient, { '/a\\b/admin#': 401, '/a\\b/admin?~': 401 });
    }
  });

  it('does not reach a wildcard whose guard would not know its canonical form', async () => {
    for (const [path, target] of [
      ['/files/*rest', '/%66iles//'],
      ['/a/*between/b', '/%61///b'],
    ]) {
      const api = router().all(path, deny).get(path, say('reached'));
      expect((await ask(express().use(api), target)).status).to.be.oneOf([401, 404]);
    }
  });

  it('goes no further than an all() that cannot be run for it', async () => {
    const api = router({ ...expressDefaults, maxUrlLength: 30 }).all('/admin/*rest', deny);
    await expectAnswers(express().use(api, say('reached')), {
      '/admin/../x': 400,
      '/admin/%zz': 400,
      [`/admin/${'x'.repeat(30)}`]: 414,
      '/other/../x': 'reached',
    });
  });

  it("meets the router's guards however a variable's value was escaped", async () => {
    const api = router().use('/мир', deny).use('/a@b', deny).get('/{x}/y', say('y'));
    await expectAnswers(express().use(api), { '/%d0%bc%d0%b8%d1%80/y': 401, '/a%40b/y': 401 });
  });
});

onEachExpress('normalize', (express) => {
  const build = () =>
    router({ suffixPatternMatch: true }).get('/cars/{model}', (req, res) => {
      const { extension, matrix } = req.routeMatch;
      res.send(`${req.trail} ${req.params.model} ${extension} ${matrix.model?.color}`);
    });
  const target = '/%63ars/golf.json;color=red';

  it('keeps the match that was made on the URL as sent', async () => {
    const api = build();
    await expectAnswers(express().use(api.normalize, mark('once'), api), {
      [target]: 'once golf json red',
    });
  });

  it('finds a router that is mounted further down', async () => {
    const api = build();
    const expected = { [`/v1${target}`]: 'once golf json red' };
    await expectAnswers(express().use(api.normalize, mark('once')).use('/v1', api), expected);
    await expectAnswers(express().use('/v1', api.normalize, mark('once'), api), expected);
  });

  it('leaves alone a URL that no route fits', async () => {
    const api = build();
    await expectAnswers(express().use(api.normalize, api, showUrl), { '/%61;x': '/%61;x' });
  });

  it('does not hide the URL from a guard that was put before it', async () => {
    const api = build();
    await expectAnswers(express().use('/cars', deny).use(api.normalize, api), { [target]: 401 });
  });
});
