import { expect } from 'chai';
import methodOverride from 'method-override';
import { expressDefaults, router } from 'bestmatch/express';
import { ask, deny, expectAnswers, mark, onEachExpress, say, showParams, showTrail } from './hosts';
import { warningsFrom } from './warnings';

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

  it("takes a guard's escapes, where its literal is a variable of the route", async () => {
    const api = (guard) =>
      router({ suffixPatternMatch: true })
        .use('/files/a@b', guard)
        .get('/files/{dir}/{name}', (req, res) => res.send(`${req.trail} ${req.url}`));
    await expectAnswers(express().use(api(mark('guard'))), {
      '/files/a%40b/x': 'guard /files/a@b/x',
      '/files/a%40b/x;m=1': 'guard /files/a@b/x',
      '/files/a%40b/x.json': 'guard /files/a@b/x',
      '/files/a@b/x.tar.gz': 'guard /files/a@b/x.tar',
      // Matching the guard's spelling would take a second suffix off.
      '/files/a%40b/x.tar.gz': 400,
    });
    await expectAnswers(express().use(api(deny)), {
      '/files/a%40b/x': 401,
      '/files/a%40b/x.tar.gz': 401,
    });
  });

  it('gets its suffix back for a later router that cuts none', async () => {
    const first = router({ suffixPatternMatch: true }).get('/files/a', mark('first'));
    await expectAnswers(express().use(first, router().get('/files/{name}', showParams)), {
      '/files/a.json': '{"name":"a.json"}',
    });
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

  it('is shown to guards on both sides of middleware that rewrites it', async () => {
    const api = router().get('/v1/{x}/y', showParams);
    const swapping = express()
      .use('/old/a', deny)
      .use(rewrite(/^\/old/, '/v1'));
    await expectAnswers(swapping.use('/v1/b', deny).use(api), {
      '/old/%61/y': 401,
      '/old/b;k/y': 401,
      '/old/%63/y': '{"x":"c"}',
    });
    const adding = express().use('/a', deny).use(rewrite(/^/, '/v1'), api);
    await expectAnswers(adding, { '/%61/y': 401, '/%63/y': '{"x":"c"}' });
  });

  it('is shown to a guard that stands before a rewrite inside the router', async () => {
    const api = router().use('/en/a', deny).use(rewrite(/^\/en/, '')).get('/{x}', showParams);
    await expectAnswers(express().use(api), { '/en/%61': 401, '/en/%62': '{"x":"b"}' });
  });

  it('keeps its one suffix and its matrix content across a rewrite', async () => {
    const api = router({ suffixPatternMatch: true }).get('/{dir}/{name}', (req, res) => {
      const { extension, matrix } = req.routeMatch;
      res.send(`${req.url} ${req.params.name} ${extension} ${matrix.name?.k}`);
    });
    await expectAnswers(express().use(rewrite(/^\/en/, ''), api), {
      '/en/d/a.tar.gz;k=v?q': '/d/a.tar?q a.tar gz v',
      // Which of the two did the rewrite leave in last place?
      '/en/a.gz/a.gz': 400,
    });
  });

  it('is refused if middleware has changed the method, which it may not do again', async () => {
    const app = express().use(methodOverride('_method'), router().delete('/a', say('a')));
    await expectAnswers(app, { 'POST /a?_method=DELETE': 'a', 'POST /a;x?_method=DELETE': 400 });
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

onEachExpress('A guard', (express) => {
  const secret = say('secret');
  const denyByText = (req, res, next) => (req.path.startsWith('/admin') ? deny(req, res) : next());

  for (const [path, target] of [
    ['/café', '/caf%C3%A9'],
    ['/my docs', '/my%20docs'],
    ['/c%2B%2B', '/c++'],
    ['/a;b', '/a%3Bb'],
  ]) {
    it(`on the app's ${path}, which Express never runs for ${target}, shuts the route`, async () => {
      const api = () => router(expressDefaults).get(`${path}/x`, secret);
      await expectAnswers(express().use(api()), { [`${target}/x`]: 'secret' });
      await warningsFrom(async () => {
        const { status } = await ask(express().use(path, deny).use(api()), `${target}/x`);
        expect(status).to.be.oneOf([401, 404]);
      });
    });
  }

  it('that Express can never run is named in one warning, and can be mended', async () => {
    const path = `/über${express.application.del ? 4 : 5}`;
    const target = encodeURI(path);
    const guarded = (at) => express().use(at, deny).use(router().get(path, secret));
    const warnings = await warningsFrom(() =>
      expectAnswers(guarded(path), { [target]: 404, [`${target}?again`]: 404 }),
    );
    expect(warnings).to.have.lengthOf(1);
    expect(warnings[0]).to.include(path).and.include('Escape accents');
    await expectAnswers(guarded(target), { [target]: 401 });
  });

  it('meets an escaped character in the literal of a mount or an all()', async () => {
    const routers = {
      '/%40me/x': router().use('/@me', express.Router().get('/x', secret)).get('/**', secret),
      '/%40me/y': router().all('/@me/y', secret).get('/**', secret),
      '/%40me/z': router().use('/@:user', router().get('/z', secret)),
    };
    for (const [target, api] of Object.entries(routers)) {
      await expectAnswers(express().use('/@me', deny).use(api), { [target]: 401 });
    }
  });

  it('in a router fits whatever a more lenient router behind it takes', async () => {
    const behind = [
      express.Router().get('/admin/x', secret),
      express().get('/admin/x', secret),
      router({ caseSensitive: false }).get('/admin/x', secret),
    ];
    for (const lenient of behind) {
      const guarded = () => router().use('/admin', deny);
      await expectAnswers(express().use(guarded().use(lenient)), { '/ADMIN/x': 401 });
      await expectAnswers(express().use(guarded(), lenient), { '/ADMIN/x': 401 });
    }
  });

  it('is not skipped by a later change of the method or the URL', async () => {
    for (const options of [{}, expressDefaults]) {
      const api = router(options).use('/admin', deny);
      api.use(methodOverride('_method'), rewrite('.html', '')).delete('/admin/x', secret);
      api.get('/admin/y', secret);
      for (const start of ['/admin', '/%61dmin', '/admin;x']) {
        for (const target of [`POST ${start}/x?_method=DELETE`, `${start}/y.html`]) {
          expect((await ask(express().use(api), target)).status, target).to.be.within(400, 404);
        }
      }
    }
  });

  it('in a router that minds case is not skipped on the way to one that does not', async () => {
    const changes = [methodOverride('_method'), rewrite('.html', '')];
    const guarded = () => router().use('/admin', deny);
    const native = express.Router().delete('/admin/x', secret);
    for (const app of [
      express().use(guarded().use(changes, native)),
      express().use(guarded(), changes).delete('/admin/x', secret),
      express().use(guarded()).use('/admin', router().use(changes).delete('/x', secret)),
    ]) {
      await expectAnswers(app, {
        'POST /ADMIN/x?_method=DELETE': 401,
        'DELETE /ADMIN/x.html': 401,
      });
    }
  });

  it('leaves another case alone if no router would take that for its path', async () => {
    const api = router().use('/admin', deny).use(mark('on')).get('/{name}', showParams);
    const app = express().use(api, say('not found'));
    await expectAnswers(app, { '/Admin': '{"name":"Admin"}', '/Admin/x': 'not found' });
  });

  it('that compares text gets the canonical URL, wherever normalize stands', async () => {
    const api = router().get('/admin/x', secret);
    const expected = { '/%61dmin/x': 401, '/;a/admin/x': 404, '/admin;a/x': 401 };
    await expectAnswers(express().use(denyByText, api), expected);
    await expectAnswers(express().use(denyByText, api.normalize, api), expected);
  });

  it('behind a mount gets the canonical mount path, though a router has given the URL back', async () => {
    const byText = (req, res, next) => (req.baseUrl === '/admin' ? deny(req, res) : next());
    const passing = (path) => router().get(path, mark('passing'));
    const inner = express.Router().use(passing('/x'), byText).get('/x', secret);
    const api = router().use(passing('/admin/x')).use('/admin', inner);
    expect((await ask(express().use(api), '/%61dmin/x')).status).to.be.oneOf([401, 404]);
  });

  it('that compares text is not passed by a slash that a mount swallows', async () => {
    const byText = (req, res, next) => (req.path === '/a/b' ? deny(req, res) : next());
    const app = express().use(byText).use('/a', router(expressDefaults).get('/b', secret));
    expect((await ask(app, '/a//b')).status).to.be.oneOf([401, 404]);
  });

  it('in the app around a sub-app gets the canonical URL too', async () => {
    const inner = express().use(router().get('/admin/x', secret));
    await expectAnswers(express().use(denyByText, inner), { '/%61dmin/x': 401 });
  });

  it('on a RegExp counts as run only where Express runs it', async () => {
    const api = router(expressDefaults).get('/a/b', secret);
    await expectAnswers(
      express()
        .use(/^\/a|\/b/, deny)
        .use(api),
      { '/A/b': 401 },
    );
  });

  it('that reads originalUrl gets the canonical URL', async () => {
    const api = router(expressDefaults).get('/admin/x', secret);
    const byOriginalUrl = (req, res, next) =>
      req.originalUrl.startsWith('/admin') ? deny(req, res) : next();
    await expectAnswers(express().use(byOriginalUrl, api), { '/%61dmin/x': 401 });
  });

  it('is no safer than in Express if it compares text in one case', async () => {
    const api = router(expressDefaults).get('/admin/x', secret);
    for (const routes of [api, express.Router().get('/admin/x', secret)]) {
      await expectAnswers(express().use(denyByText, routes), { '/ADMIN/x': 'secret' });
    }
  });
});

onEachExpress('Under expressDefaults, a URL', (express) => {
  const showRuns = (req, res) => res.send(`${req.trail} ${req.url}`);
  const routes = () => router(expressDefaults).get('/dir/', showRuns).get('/u/:name', showRuns);
  const asSent = ['/dir/', '/dir', '/U/a/', '/u/%7Ea', '/u/a;b', '/u/a%2Fb'];
  const expected = {
    ...Object.fromEntries(asSent.map((url) => [url, `once ${url}`])),
    '/%75/a': 'once /u/a',
  };

  it('that Express takes too stays as it was sent', () =>
    expectAnswers(express().use(mark('once'), routes()), expected));

  it('stays so for a runner-up that was added first', async () => {
    const api = router(expressDefaults).get('/:a', showRuns).get('/:a/{*rest}', mark('best'));
    await expectAnswers(express().use(mark('once'), api), { '/x/': 'once,best /x/' });
  });

  it('stays so behind a closure, unless a guard minds', async () => {
    const api = routes();
    const hidden = (req, res, next) => api(req, res, next);
    const app = express().use(mark('once'), hidden);
    await expectAnswers(app, { '/U/a/': 'once /U/a/', '/u/%7Ea': 'once /u/%7Ea' });
    const fussy = express().enable('case sensitive routing').use('/u', deny).use(hidden);
    await expectAnswers(fussy, { '/U/a': 401 });
  });

  it('keeps the slash that express.static looks for', async () => {
    const api = router(expressDefaults).use(express.static(__dirname)).get('/types', say('page'));
    await expectAnswers(express().use(api), { '/types/': 'page', '/types': 301 });
  });
});

onEachExpress('A restart', (express) => {
  /** The URLs that the app's first middleware sees for a target, and the answer. */
  async function passesOf(target, ...layers) {
    const urls = [];
    const app = express().use((req, _res, next) => next(void urls.push(req.url)), ...layers);
    const { status, text } = await ask(app, target);
    return [...urls, status === 200 ? text : status];
  }

  it('happens once where the entrance must leave the URL alone', async () => {
    const api = router({ suffixPatternMatch: true }).get('/a', showTrail).get('/{x}/b', showTrail);
    const layers = [mark('run'), express.static(__dirname), api];
    expect(await passesOf('/a;x', ...layers)).to.deep.equal(['/a', 'run']);
    expect(await passesOf('/a.json', ...layers)).to.deep.equal(['/a.json', '/a', 'run']);
    expect(await passesOf('/c/b;x', ...layers)).to.deep.equal(['/c/b;x', '/c/b', 'run']);
  });

  it('runs a route again that has passed the request on, if Express would for that URL', async () => {
    for (const signal of [undefined, 'router']) {
      const api = router().get('/a/{x}', mark('route', signal)).use(mark('late'));
      const answer = signal ? 'route' : 'route late';
      expect(await passesOf('/a/%62', api, showTrail)).to.deep.equal(['/a/b', '/a/%62', answer]);
      expect(await passesOf('/a;x/b', api, showTrail)).to.deep.equal(['/a/b', '/a;x/b', 'late']);
    }
  });

  it('is not followed by a third pass, if the URL is wanted as sent after all', async () => {
    const api = router({ suffixPatternMatch: true }).get('/{page}', mark('page'));
    const show = (req, res) => res.send(`${req.trail} ${req.url} ${res.get('x-first')}`);
    const note = (req, res, next) => next(void res.set('x-first', req.url));
    expect(await passesOf('/a.css', note, api, show)).to.deep.equal([
      '/a.css',
      '/a',
      'undefined /a.css /a.css',
    ]);
  });

  it("leaves the first pass's listeners on the response, which may free what it holds", async () => {
    let held = 0;
    let release;
    const released = new Promise((resolve) => (release = resolve));
    const hold = (_req, res, next) => {
      held++;
      res.on('finish', () => --held === 0 && release());
      next();
    };
    const api = router().get('/{page}', say('page'));
    expect(await passesOf('/a;x', hold, api)).to.deep.equal(['/a;x', '/a', 'page']);
    await released;
  });

  it('is refused once more than 10 MB of the body has been read', async () => {
    const api = router().post('/{page}', (req, res) => res.send(`${req.body.length}`));
    const app = express().use(express.raw({ type: () => true, limit: '20mb' }), api);
    const post = (size) => ask(app, 'POST /a;x', {}, Buffer.alloc(size));
    expect((await post(10 * 2 ** 20)).text).to.equal(`${10 * 2 ** 20}`);
    expect((await post(10 * 2 ** 20 + 1)).status).to.equal(400);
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

  it('finds a router inside its own', async () => {
    const api = router().use('/users', router().get('/{name}', showTrail));
    await expectAnswers(express().use(api.normalize, mark('once'), api), { '/users/%7Eb': 'once' });
  });

  it('changes the URLs that the entrance would leave alone', async () => {
    const api = router({ caseSensitive: false }).get('/{x}/b', (req, res) => res.send(req.trail));
    const note = (req, res, next) => mark(req.url)(req, res, next);
    await expectAnswers(express().use(api.normalize, note, api), {
      '/a/b;x': '["/a/b"]',
      '/a/B': '["/a/b"]',
    });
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
