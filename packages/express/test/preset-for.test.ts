/*
 * What worked in Express works under `presetFor`. Most of these tests build one app in both ways.
 * `integration/express/preset-for.test.ts` does so for drawn apps.
 */
import { expect } from 'chai';
import { presetFor, replaceRouter, router } from 'bestmatch/express';
import { deny, expectAnswers, mark, onEachExpress, say, showTrail } from './hosts';
import { answerOf, withServer } from './listeners';
import { warningsFrom } from './warnings';

const show = (req, res) =>
  res.json([req.trail, req.url, req.baseUrl, req.originalUrl, Object.entries(req.params)]);
const pass = (_req, _res, next) => next();

/** The ways to add routes. Each takes a function that fills an app or a router, and gives an app. */
function setupsFor(express, more = {}) {
  const options = () => ({ ...presetFor(express), ...more });
  const filled = (on, fill) => (fill(on), on);
  return {
    plain: (fill) => filled(express(), fill),
    app: (fill) => filled(replaceRouter(express(), options()), fill),
    router: (fill) => express().use(filled(router(options()), fill)),
  };
}

/** Expects each target to get Express's own answer, which it gives, with no warning at start-up. */
async function expectAsExpress(express, fill, targets) {
  let apps;
  const warnings = await warningsFrom(() => {
    apps = Object.values(setupsFor(express)).map((setup) => setup(fill));
  });
  expect(warnings).to.deep.equal([]);
  return withServer(async (ask) => {
    const answers = [];
    for (const target of targets) {
      const got = [];
      for (const app of apps) {
        const { status, headers, text } = await ask(app, target);
        got.push({ status, allow: headers?.allow, text: status === 200 ? text : undefined });
      }
      expect(got, target).to.deep.equal([got[0], got[0], got[0]]);
      answers.push(got[0].text ?? got[0].status);
    }
    return answers;
  });
}

/** Expects the given answers of a replaced app and of a router. */
async function expectOfBoth(express, fill, expected, more) {
  const { app, router } = setupsFor(express, { onConflict: 'ignore', ...more });
  for (const setup of [app, router]) await expectAnswers(setup(fill), expected);
}

onEachExpress('Under presetFor, a path', (express, version) => {
  const PATHS = [
    ['/pots/:id', '/pots/a%20b', '/POTS/7/', '/pots//7', '/pots/a%2Fb'],
    ['/:from-:to', '/a-b-c', '/a-'],
    [/^\/pots\/(\d+)(\.csv)?$/, '/pots/7', '/pots/7.csv', '/POTS/7'],
    [/pot/, '/teapots', '/pot/7', '*pot'],
    [['/pots/:id', /^\/cups\/(.+)/], '/pots/7', '/cups/7/8'],
    ...(version === 4
      ? [
          ['*', '/', '/a/b', '*'],
          ['/files/*', '/files/a/b.txt', '/files/', '/files'],
          ['/files/**', '/files/a/b'],
          ['/pots/:id?', '/pots', '/pots/7', '/pots/7/8'],
          ['/pots/:id(\\d+)', '/pots/7', '/pots/x'],
          ['/:name.:type?', '/a', '/a.b'],
          ['^/staff', '/staff', '/staff/list'],
          ['^/$', '/', '/a'],
          ['/crew|/staff', '/crew', '/staff', '/staff/list'],
          ['/colou?r+', '/color', '/colourr'],
        ]
      : [
          ['/files/*rest', '/files/a/b.txt', '/files/'],
          ['{*rest}', '/', '/a/b', '*'],
          ['/{*rest}', '/', '/a/b/'],
          ['/pots{/:id}', '/pots', '/pots/7'],
          ['/:name{.:type}', '/a', '/a.b.c'],
          ['/:"pot id"', '/7'],
        ]),
  ];
  for (const [path, ...targets] of PATHS) {
    it(`such as ${path} fits as in Express, with its params`, async () => {
      const [first] = await expectAsExpress(express, (on) => on.get(path, show), targets);
      expect(first).to.be.a('string');
      await expectAsExpress(express, (on) => on.use(path, show), targets);
      await expectAsExpress(express, (on) => on.all(path, show), targets);
    });
  }

  it("in a mapping is read as under syntax: 'auto'", () =>
    expectOfBoth(
      express,
      (on) =>
        on
          .get({ path: '/pots/{id:\\d+}' }, (req, res) => res.send(`pot ${req.params.id}`))
          .get({ path: '/cups/:id' }, (req, res) => res.send(`cup ${req.params.id}`))
          .get({ path: '/files/**' }, say('file')),
      { '/pots/7': 'pot 7', '/pots/x': 404, '/cups/7': 'cup 7', '/files/a/b': 'file' },
    ));
});

onEachExpress('Under presetFor, the URL', (express) => {
  const fill = (on) =>
    on.use(mark('once')).use('/staff', deny).get('/staff', show).get('/pots/:id', show).use(show);

  it('is never touched, and nothing restarts', () =>
    expectAsExpress(express, fill, [
      '/%73taff',
      '/staff;jsessionid=1',
      '//staff',
      '/pots/%61',
      '/pots/7;jsessionid=1',
      '/POTS/7/',
      '/pots/7#top',
      'http://localhost/pots/7',
    ]));

  it('means what it does to Express for a route that is given as a mapping too', () =>
    expectOfBoth(express, (on) => on.use(mark('once')).get({ path: '/staff' }, showTrail), {
      '/STAFF/': 'once',
      '/%73taff': 404,
      '/staff;jsessionid=1': 404,
    }));

  it('is made canonical for guards where an added option needs that', async () => {
    const byText = (req, res, next) => (req.originalUrl === '/wages' ? deny(req, res) : next());
    const showUrl = (req, res) => res.send(req.url);
    for (const given of [(path) => path, (path) => ({ path })]) {
      await expectOfBoth(
        express,
        (on) => {
          on.use(byText).use('/staff', deny);
          for (const path of ['/staff', '/wages', '/pots']) on.get(given(path), showUrl);
        },
        { '/staff.json': 401, '/wages.json': 401, '/pots.json?a': '/pots?a', '/POTS/': '/POTS/' },
        { suffixPatternMatch: ['json'] },
      );
    }
  });
});

onEachExpress('Under presetFor, the order of adding', (express) => {
  const me = say('me');
  const KEPT = {
    'the earlier route declares next': (on) =>
      on.get('/:id', (_req, res, _next) => res.send('first')).get('/me', me),
    'one of its handlers does': (on) => on.get('/:id', pass, say('first')).get('/me', me),
    'it declares no parameters, as a wrapper does': (on) =>
      on.get('/:id', (...all) => all[1].send('first')).get('/me', me),
    'it is an all()': (on) => on.all('/:id', say('first')).get('/me', me),
    'the later route is as wide': (on) => on.get('/:id', say('first')).get('/:name', me),
    'the later route repeats the path': (on) => on.get('/me', say('first')).get('/me', me),
    'the later route is a wider RegExp': (on) =>
      on.get(/^\/me$/, say('first')).get(/^\/([^/]+)$/, me),
    'a narrow RegExp comes before a variable': (on) =>
      on.get(/^\/m\w$/, say('first')).get('/:id', me),
    'a RegExp takes no more than the later literal': (on) =>
      on.get(/^\/me$/, say('first')).get('/me', me),
    'the routes only overlap': (on) => on.get('/m:rest', say('first')).get(/e$/, me),
    'the later route is in another router': (on) =>
      on.get('/:id', say('first')).use(router(presetFor(express)).get('/me', me)),
  };
  for (const [title, fill] of Object.entries(KEPT)) {
    it(`stays if ${title}`, async () => {
      expect(await expectAsExpress(express, fill, ['/me'])).to.deep.equal(['first']);
    });
  }

  it('lets a catch-all pass on what it lacks, and calls it no guard', async () => {
    const files = (req, res, next) => (req.params.file === 'a.css' ? res.send('file') : next());
    const fill = (on) => on.get('/assets/:file', files).get('/assets/made.js', say('made'));
    const answers = await expectAsExpress(express, fill, ['/assets/a.css', '/assets/made.js']);
    expect(answers).to.deep.equal(['file', 'made']);
  });

  it('gives way to a narrower route that was dead', () =>
    expectOfBoth(
      express,
      (on) => {
        on.get('/:a/:b', (req) => req.res.send('any')).get('/users/:id', say('user'));
        on.get('/users/me', me).post('/users/you', deny);
      },
      { '/users/me': 'me', '/users/7': 'user', '/users/you': 'user', '/pots/7': 'any' },
    ));

  it('runs the guards between the two routes, for the narrower one alone', () =>
    expectOfBoth(express, (on) => on.get('/:id', say('user')).use(deny).get('/me', me), {
      '/me': 401,
      '/7': 'user',
    }));

  it('comes back to the overtaken route if the narrower one passes on', () =>
    expectOfBoth(
      express,
      (on) => on.get('/:id', showTrail).use(mark('between')).get('/me', mark('me')).use(deny),
      { '/me': 'between me' },
    ));

  it('ranks mappings against each other, and against the route that Express would run', () =>
    expectOfBoth(
      express,
      (on) => {
        on.get({ path: '/**' }, say('any')).get('/users/:id', (_q, res, _next) => res.send('user'));
        on.get({ path: '/users/me' }, me).get({ path: '/users/me', query: 'all' }, say('all'));
      },
      { '/users/me': 'me', '/users/me?all': 'all', '/users/7': 'user', '/pots': 'any' },
    ));

  it('is told by the table, which says to give a mapping to a route that did not overtake', () => {
    const api = router(presetFor(express)).get('/users/:id', pass).get('/users/me', me);
    const request = { method: 'GET', url: '/users/me' };
    expect(api.table.match(request).pattern).to.equal('/users/:id');
    expect(JSON.stringify(api.table.explain(request))).to.include('mapping');
    const messages = api.table.conflicts().map(({ message }) => message);
    expect(messages).to.have.lengthOf(1);
    expect(messages[0]).to.include('/users/me').and.include('mapping');
  });
});

onEachExpress('Under presetFor, Express answers', (express) => {
  it('OPTIONS by itself', async () => {
    const fill = (on) => on.get('/pots/:id', show).put('/pots/new', show).all('/pots/:id', pass);
    const targets = ['OPTIONS /pots/new', 'OPTIONS /pots/7', 'OPTIONS /cups', 'DELETE /pots/7'];
    const [allowed] = await expectAsExpress(express, fill, targets);
    expect(allowed.split(/, ?/)).to.have.members(['GET', 'HEAD', 'PUT']);
  });

  it('400 for a broken escape in a variable, whatever the method', async () => {
    const fill = (on) => on.get('/pots/:id', show).get('/%zz', show);
    const targets = ['/pots/%zz', 'POST /pots/%E0', '/cups/%zz', '/%zz'];
    expect((await expectAsExpress(express, fill, targets)).slice(0, 3)).to.eql([400, 400, 404]);
  });

  it('dot segments as any others', async () => {
    const fill = (on) => on.get('/files/:name', show).get('/files/:dir/:name', show);
    const answers = await expectAsExpress(express, fill, ['/files/..', '/files/%2e%2e/a']);
    for (const answer of answers) expect(answer).to.be.a('string');
  });

  it('with param callbacks that run once for a value, in the order of the routes', async () => {
    const fill = (on) => {
      on.param('id', (req, res, next, id) => mark(id, id === 'no' && 'route')(req, res, next));
      on.get('/:id/b', pass).get('/a/:id', pass).get('/:x/:id', pass).use(showTrail);
    };
    expect(await expectAsExpress(express, fill, ['/a/b', '/a/no'])).to.deep.equal(['a b', 'no']);
  });

  for (const [setting, target] of [
    ['strict routing', '/pots/'],
    ['case sensitive routing', '/POTS'],
  ]) {
    it(`by '${setting}', if that is set before the first route`, async () => {
      const create = () => replaceRouter(express(), presetFor(express));
      for (const path of ['/pots', { path: '/pots' }]) {
        let app;
        const warnings = await warningsFrom(() => {
          app = create().enable(setting).get(path, say('pots'));
        });
        expect(warnings).to.deep.equal([]);
        await expectAnswers(app, { '/pots': 'pots', [target]: 404 });
      }
      let late;
      await warningsFrom(() => (late = create().use(pass).enable(setting).get('/pots', show)));
      expect(await answerOf(late, target)).to.be.a('string');
    });
  }
});

onEachExpress('Under presetFor, the stack', (express) => {
  const stackOf = (on) => on.stack ?? (on._router ?? on.router).stack;
  const remove = (on, path) =>
    stackOf(on).splice(
      stackOf(on).findIndex(({ route }) => route?.path === path),
      1,
    );
  const CREATE = {
    'an app': [express, () => replaceRouter(express(), presetFor(express))],
    'a router': [express.Router, () => router(presetFor(express))],
  };

  for (const [kind, [plain, ours]] of Object.entries(CREATE)) {
    const served = (on) => (on.listen ? on : express().use(on));

    it(`of ${kind} lists the layers where Express has them`, () => {
      const [expected, got] = [plain(), ours()].map((on) => {
        on.use(pass).get('/:id', show).use('/sub', express.Router()).all('/all', deny);
        on.route('/me').get(show).post(pass, show);
        return stackOf(on).map(({ name, route }) => [name, route?.path, { ...route?.methods }]);
      });
      expect(got).to.deep.equal(expected);
    });

    it(`of ${kind} loses a route with its layer, also after a request`, async () => {
      const on = ours().get('/pots', say('old')).get('/:id', say('id')).get('/me', say('me'));
      const app = served(on);
      await expectAnswers(app, { '/pots': 'old', '/me': 'me' });
      remove(on, '/pots');
      on.get('/pots', say('new'));
      remove(on, '/me');
      await expectAnswers(app, { '/pots': 'new', '/me': 'id' });
      expect(on.table.routes().flatMap(({ mapping }) => mapping.path)).to.have.members([
        '/:id',
        '/pots',
      ]);
    });

    it(`of ${kind} runs a layer that has been moved where it now stands`, async () => {
      const on = ours().get('/pots', say('pots')).get('/cups', say('cups'));
      // The front of Express 4's stack comes before `res` has Express's methods.
      on.use('/pots', (_req, res) => res.writeHead(401).end());
      const app = served(on);
      await expectAnswers(app, { '/pots': 'pots' });
      stackOf(on).unshift(stackOf(on).pop());
      await expectAnswers(app, { '/pots': 401, '/cups': 'cups' });
    });

    it(`of ${kind} can be replaced by a filtered copy`, async () => {
      const on = ours().get('/pots', say('pots')).get('/cups', say('cups'));
      const app = served(on);
      await expectAnswers(app, { '/pots': 'pots' });
      const owner = on.stack ? on : (on._router ?? on.router);
      owner.stack = owner.stack.filter(({ route }) => route?.path !== '/pots');
      await expectAnswers(app, { '/pots': 404, '/cups': 'cups' });
    });
  }
});

onEachExpress('Under presetFor, a request object with no method', (express) => {
  it('runs an all and no verb route, as in Express', (done) => {
    const ran = [];
    const note = (name) => (_req, _res, next) => next(void ran.push(name));
    const api = router(presetFor(express)).get('/a', note('get')).all('/a', note('all'));
    api({ url: '/a' }, {}, (error) => {
      expect([error, ran]).to.eql([undefined, ['all']]);
      done();
    });
  });
});
