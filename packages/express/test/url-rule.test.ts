/*
 * Middleware sees what plain Express would show it, for the URL as sent or for the canonical URL,
 * and never a mix of the two. These are examples of each part of that rule, seen from outside.
 * `integration/express/url-rule.test.ts` holds the rule itself on drawn apps.
 */
import { expect } from 'chai';
import { expressDefaults, replaceRouter, router } from 'bestmatch/express';
import { ask, deny, expectAnswers, onEachExpress, say } from './hosts';
import { answerOf, withServer } from './listeners';
import { warningsFrom } from './warnings';

const secret = say('secret');
const pass = (_req, _res, next) => next();
const OPTIONS = { 'by default': {}, 'under expressDefaults': expressDefaults };

/** Middleware that adds to `seen` what `read` finds. The list outlives a restart. */
const watch = (seen, read) => (req, res, next) => {
  seen.push(read(req, res));
  next();
};

/** The entrance cannot look into a function, so a URL that must change there needs a restart. */
const hidden = (handle) => (req, res, next) => handle(req, res, next);

/** The two ways to use bestmatch. `fill` adds middleware and routes to what it is given. */
function eachSetup(express, options, fill) {
  return [
    fill(replaceRouter(express(), options)),
    express().use(fill(router(options))),
    express().use(hidden(fill(router(options)))),
  ];
}

onEachExpress('The one decision about a URL', (express) => {
  const CASES = [
    ['keeps a canonical URL', 'GET /users/7?a=%61;b', ['/users/7?a=%61;b'], 'user'],
    ['keeps a case and a slash that Express allows', 'GET /USERS/7/', ['/USERS/7/'], 'user'],
    ['keeps a URL that no route takes', 'GET /%6Eothing', ['/%6Eothing'], 404],
    ['rewrites an escaped letter at the entrance', 'GET /%75sers/7?a', ['/users/7?a'], 'user'],
    ['rewrites a session id at the entrance', 'GET /users/7;jsessionid=1', ['/users/7'], 'user'],
    ['restarts for a router in a function', 'GET /%69nner', ['/%69nner', '/inner'], 'inner'],
    ['refuses what it cannot restart', 'POST /%69nner', ['/%69nner'], 400],
  ];
  for (const [title, target, urls, answer] of CASES) {
    it(title, async () => {
      const seen = [];
      const app = express().use(watch(seen, (req) => req.url));
      app.use((req, _res, next) => next(void (req.method = 'GET')));
      app.use(router(expressDefaults).get('/users/:id', say('user')));
      app.use(hidden(router(expressDefaults).get('/inner', say('inner'))));
      expect(await answerOf(app, target)).to.equal(answer);
      expect(seen).to.deep.equal(urls);
    });
  }

  it('does not restart for a final slash behind a plain sub-app', async () => {
    const seen = [];
    const app = express().use(watch(seen, (req) => req.url));
    app.use((req, _res, next) => next(void (req.method = 'PUT')));
    app.use(express().get('/status', deny), router(expressDefaults).put('/pots/:id', say('put')));
    expect(await answerOf(app, 'POST /pots/3/')).to.equal('put');
    expect(seen).to.deep.equal(['/pots/3/']);
  });

  it('gives a doubled slash to the route that Express gives it to, in one pass', async () => {
    for (const target of ['//pot', '///pot', '//pot/']) {
      const seen = [];
      const app = replaceRouter(express(), expressDefaults).use(watch(seen, (req) => req.url));
      app.use(router(expressDefaults).get('/:name', say('one'))).get('/{*rest}', say('any'));
      expect(await answerOf(app, target), target).to.equal('any');
      expect(seen).to.deep.equal([target]);
    }
  });

  it("runs a chain's all() once, though its route is the runner-up", async () => {
    const seen = [];
    const app = replaceRouter(express(), expressDefaults);
    app
      .route('/pots/:id')
      .all(watch(seen, (req) => req.params.id))
      .get(say('pot'));
    app.get('/pots/new', pass);
    expect(await answerOf(app, '/pots/new')).to.equal('pot');
    expect(seen).to.deep.equal(['new']);
  });
});

onEachExpress('A guard runs wherever Express would run it', (express, version) => {
  const CASES = [
    ['all', /.*/, ['*', '*/../file.txt', '*file', '//file', '/a/../file']],
    ['use', /.*/, ['*', '*/../file.txt', '//file']],
    ['all', /file/, ['*/file', '/x;jsessionid=file', 'http://localhost/file']],
    ['all', /\.css$/, ['/page;jsessionid=.css']],
    ['use', '/:org', ['/;jsessionid=1', '/;jsessionid=1/x', '/../x']],
    ['all', '/files/:name', ['/files/;jsessionid=1', '/files/..', '/files/%2e']],
    ['use', '/files', ['/files//x', '/files/../x', '/files/%zz', 'http://localhost/files']],
    ['use', ['/a', /^\/b/], ['/a//', '/b/../c']],
    ...(version === 4
      ? [['use', /^\/report/, ['/report.csv', '/report.csv/1']]]
      : [['all', '{*rest}', ['*', '*/../file.txt']]]),
  ];
  for (const [verb, path, targets] of CASES) {
    it(`as ${verb}(${path}) does for ${targets.join(' and ')}`, async () => {
      const fill = (on) => on[verb](path, deny).use(secret);
      const apps = [{ syntax: 'host' }, expressDefaults].flatMap((options) =>
        eachSetup(express, options, fill),
      );
      for (const target of targets) {
        expect(await answerOf(fill(express()), target), `Express, ${target}`).to.equal(401);
        for (const app of apps) expect(await answerOf(app, target), target).to.be.oneOf([400, 401]);
      }
    });
  }

  it("as a catch-all in place of Express 4's * does for a target with no slash", async () => {
    const fill = (on) => on.all(version === 4 ? '/{*rest}' : '{*rest}', deny).use(secret);
    for (const app of eachSetup(express, expressDefaults, fill)) {
      expect(await answerOf(app, 'POST *')).to.be.oneOf([400, 401]);
      expect(await answerOf(app, '*/../file.txt')).to.be.oneOf([400, 401]);
    }
  });

  if (version === 5) return;
  for (const [verb, path, target] of [
    ['use', '^/staff', '/staff'],
    ['use', '/crew|/staff', '/crew'],
    ['use', '/crew|/staff', '/staff'],
    ['all', '/staff$', '/staff'],
    ['use', '/v\\d/staff', '/v2/staff'],
    ['use', ['/other', '^/staff'], '/staff'],
    ['use', /^\/staff/, '/staff.json'],
  ]) {
    it(`as ${verb}(${path}) does for ${target}, unless the path is refused`, async () => {
      const fill = (on) => on[verb](path, deny).get(target, secret);
      expect(await answerOf(fill(express()), target)).to.equal(401);
      for (const options of Object.values(OPTIONS)) {
        let apps;
        try {
          apps = eachSetup(express, options, fill);
        } catch (error) {
          expect(error.code).to.match(/^BESTMATCH_/);
          continue;
        }
        for (const app of apps) expect(await answerOf(app, target)).to.equal(401);
      }
    });
  }
});

onEachExpress('originalUrl', (express) => {
  const SENT = '/%73taff;jsessionid=.css?page=2';
  const CANONICAL = '/staff?page=2';
  const urls = (req) => [req.originalUrl, req.sentUrl];

  for (const [name, options] of Object.entries(OPTIONS)) {
    it(`is canonical for middleware, and as sent for the route's handlers, ${name}`, async () => {
      const seen = [];
      const look = watch(seen, urls);
      const fill = (on) =>
        on.use(look).use('/staff', look).all('/staff', look).get('/staff', look, secret);
      for (const app of eachSetup(express, options, fill)) {
        expect(await answerOf(app, SENT)).to.equal('secret');
        expect(seen.splice(0).slice(-4)).to.deep.equal([
          [CANONICAL, SENT],
          [CANONICAL, SENT],
          [CANONICAL, SENT],
          [SENT, SENT],
        ]);
      }
    });

    it(`cannot be used to get on an allow-list or off a deny-list, ${name}`, async () => {
      const unless = (isOpen) => (req, res, next) =>
        isOpen.test(req.originalUrl) ? next() : deny(req, res);
      for (const [isOpen, target] of [
        [/\.css$/, '/staff;jsessionid=.css'],
        [/^(?!\/staff)/i, '/%73taff'],
      ]) {
        const fill = (on) => on.use(unless(isOpen)).get('/staff', secret);
        const outside = express().use(unless(isOpen), router(options).get('/staff', secret));
        for (const app of [...eachSetup(express, options, fill), outside]) {
          expect(await answerOf(app, target), target).to.equal(401);
        }
      }
    });
  }

  it('is as sent once the response has gone, whoever answered', async () => {
    for (const guard of [pass, deny, (_req, _res, next) => next(new Error('refused'))]) {
      let logged;
      const logger = (req, res, next) => {
        logged = new Promise((done) => res.on('finish', () => done(req.originalUrl)));
        next();
      };
      const fill = (on) => on.use(logger).use('/staff', guard).get('/staff', secret);
      for (const app of eachSetup(express, {}, fill)) {
        await answerOf(app, SENT);
        expect(await logged).to.equal(SENT);
      }
    }
  });

  it('agrees with url again in middleware behind a route that has passed on', async () => {
    const seen = [];
    const look = watch(seen, (req) => [req.url, req.originalUrl]);
    const fill = (on) => on.get('/staff', pass).use(look).get('/:page', secret);
    for (const app of eachSetup(express, {}, fill)) {
      expect(await answerOf(app, SENT)).to.equal('secret');
      expect(seen.at(-1)).to.deep.equal([CANONICAL, CANONICAL]);
    }
  });

  it('is as sent again for what follows a router that has not answered', async () => {
    const app = express().use(router().get('/staff', pass));
    app.use((req, res) => res.json([req.url, req.originalUrl]));
    expect((await ask(app, SENT)).body).to.deep.equal([SENT, SENT]);
  });

  it('has sentUrl beside it for a canonical URL, below a mount and after a rewrite', async () => {
    const rewrite = (req, _res, next) => next(void (req.url = req.url.replace('/old', '/new')));
    const api = router().get('/x', (req, res) => res.send(urls(req).join(' ')));
    await expectAnswers(express().use(rewrite).use('/new', api), {
      '/new/x?a': '/new/x?a /new/x?a',
      '/old/x': '/old/x /old/x',
      '/old/%78': '/old/%78 /old/%78',
    });
  });
});

onEachExpress('The second pass of a restart', (express) => {
  const SENT = '/acme/staff;jsessionid=.css';
  const restarting = (...middleware) =>
    express().use(...middleware, hidden(router(expressDefaults).all('/:org/staff', showBody)));
  const showBody = (req, res) => res.send(req.body ?? 'secret');

  const symbol = Symbol('public');
  const marked = new WeakSet();
  const FLAGS = {
    'a property of req': [(req) => (req.isPublic = true), (req) => req.isPublic],
    'a symbol on req': [(req) => (req[symbol] = true), (req) => req[symbol]],
    'a hidden property of req': [
      (req) => Object.defineProperty(req, 'isPublic', { value: true }),
      (req) => req.isPublic,
    ],
    'a WeakSet of requests': [(req) => marked.add(req), (req) => marked.has(req)],
    'a header of req': [(req) => (req.headers['x-public'] = '1'), (req) => req.get('x-public')],
    'res.locals': [(_, res) => (res.locals.isPublic = true), (_, res) => res.locals.isPublic],
  };
  for (const [place, [set, isSet]] of Object.entries(FLAGS)) {
    it(`does not find a flag that the first left in ${place}`, async () => {
      const app = restarting(
        (req, res, next) => next(void (req.path.endsWith('.css') && set(req, res))),
        (req, res, next) => (isSet(req, res) ? next() : deny(req, res)),
      );
      expect(await answerOf(app, '/site.css')).to.equal(404);
      expect(await answerOf(app, SENT)).to.equal(401);
    });
  }

  it('runs middleware that skips a request which it has seen', async () => {
    const once = (req, res, next) => {
      if (req.wasChecked) return next();
      req.wasChecked = true;
      return req.path.endsWith('/staff') ? deny(req, res) : next();
    };
    expect(await answerOf(restarting(once), SENT)).to.equal(401);
  });

  it('runs a route again that noted something and passed on', async () => {
    const note = (req, _res, next) => next(void (req.user = 'ann'));
    const app = express().use(router().get('/:page', note));
    app.use(hidden(router().get('/staff', (req, res) => res.send(req.user))));
    expect(await answerOf(app, '/%73taff')).to.equal('ann');
  });

  it('keeps what the connection and the client gave', async () => {
    const seen = [];
    const look = watch(seen, (req, res) => [
      [req.method, req.httpVersion, req.ip, req.hostname, req.get('x-key'), { ...req.query }],
      [req.rawHeaders.includes('x-key'), req.res === res, res.req === req],
    ]);
    await answerOf(restarting(look), `PUT ${SENT}?a=1`, { 'x-key': 'k' });
    expect(seen).to.have.lengthOf(2);
    expect(seen[1]).to.deep.equal(seen[0]);
  });

  const TEXT = { 'content-type': 'text/plain' };
  const collect = (req, _res, next) => {
    let text = '';
    req.on('data', (chunk) => (text += chunk)).on('end', () => next(void (req.body = text)));
  };

  for (const size of [5, 90_000]) {
    const body = 'x'.repeat(size);

    it(`gets a body of ${size} bytes that the first has not read`, async () => {
      const slow = (_req, _res, next) => setTimeout(next, 5);
      for (const reader of [collect, express.text()]) {
        const api = router(expressDefaults).post('/:org/staff', reader, showBody);
        const app = express().use(slow, hidden(api));
        expect(await answerOf(app, `POST ${SENT}`, TEXT, body)).to.equal(body);
      }
    });

    it(`gets a body of ${size} bytes that a parser has read`, async () => {
      expect(await answerOf(restarting(express.text()), `POST ${SENT}`, TEXT, body)).to.equal(body);
    });

    it(`gets a body of ${size} bytes that was read by hand, or is refused`, async () => {
      const answer = await answerOf(restarting(collect), `POST ${SENT}`, TEXT, body);
      expect(answer).to.be.oneOf([body, 400]);
    });
  }

  it('ends an empty body again for middleware that waits for that', async () => {
    const drain = (req, _res, next) => req.resume().on('end', next);
    expect(await answerOf(restarting(drain), `POST ${SENT}`)).to.equal('secret');
  });

  it('leaves the connection fit for the next request, though nothing read the body', async () => {
    const app = restarting(pass);
    await withServer(async (get) => {
      for (let round = 0; round < 3; round++) {
        expect((await get(app, `POST ${SENT}`, TEXT, 'x'.repeat(300_000))).text).to.equal('secret');
      }
    });
  });
});

onEachExpress('A listener that wraps the app', (express) => {
  const metrics = () => {};
  const apps = () =>
    eachSetup(express, expressDefaults, (on) =>
      on.get('/staff', secret).get('/pots/:name', (req, res) => res.send(req.params.name)),
    );

  it('is given the canonical spelling of the whole URL, though it cuts a prefix', async () => {
    for (const app of apps()) {
      const seen = [];
      const cutting = (req, res) => {
        seen.push(req.url);
        if (!req.url.startsWith('/shop/')) return res.end('the private app');
        req.url = req.url.slice('/shop'.length);
        app(req, res);
      };
      expect(await answerOf(cutting, '/shop/pots/%74ea?a')).to.equal('tea');
      expect(seen).to.deep.equal(['/shop/pots/%74ea?a', '/shop/pots/tea?a']);
    }
  });

  it('is given no URL of its own making, if it adds a prefix', async () => {
    for (const app of apps()) {
      const seen = [];
      const adding = (req, res) => {
        seen.push(req.url);
        app(Object.assign(req, { url: `/pots${req.url}` }), res);
      };
      expect(await answerOf(adding, '/%74ea')).to.be.oneOf(['tea', 400]);
      expect(['/%74ea', '/tea']).to.include.members(seen);
    }
  });

  it('is not passed over as a guard, whatever other listeners the server has', async () => {
    for (const app of apps()) {
      const guard = (req, res) =>
        /^\/staff$/i.test(req.url) ? res.writeHead(401).end() : app(req, res);
      const late = (req, res) => setImmediate(guard, req, res);
      for (const listeners of [[guard], [guard, metrics], [metrics, guard], [late, metrics]]) {
        for (const target of ['/%73taff', '/staff;jsessionid=1']) {
          const refusals = listeners.length === 1 ? [401] : [400, 401];
          expect(await answerOf(listeners, target), target).to.be.oneOf(refusals);
        }
        expect(await answerOf(listeners, '/pots/tea')).to.equal('tea');
      }
    }
  });

  it('is not needed: an app that listens beside another listener still serves', async () => {
    for (const app of apps()) {
      expect(await answerOf([metrics, app], '/%73taff')).to.equal('secret');
      expect(await answerOf([app, metrics], '/%73taff')).to.equal('secret');
    }
  });
});

onEachExpress('routeMatch in middleware', (express) => {
  const wages = (on) => on.get('/wages', say('wages'));
  const MOUNTED = {
    'a router of ours': () => wages(router()),
    'an express.Router()': () => wages(express.Router()),
    'a sub-app': () => wages(express()),
    'a replaced sub-app': () => wages(replaceRouter(express())),
    'a router of ours in an express.Router()': () => express.Router().use(wages(router())),
    'an express.Router() in a router of ours': () => router().use(wages(express.Router())),
  };
  for (const [name, mounted] of Object.entries(MOUNTED)) {
    it(`is not the catch-all while ${name} has a route for the request`, async () => {
      const seen = [];
      const look = watch(seen, (req) => req.routeMatch?.pattern);
      const fill = (on) => on.use(look).use('/staff', look, mounted()).get('/**', say('shell'));
      for (const app of eachSetup(express, {}, fill)) {
        for (const target of ['/staff/wages', '/staff/%77ages']) {
          const answer = await answerOf(app, target);
          const patterns = seen.splice(0).slice(-2);
          if (target === '/staff/wages') expect(answer).to.equal('wages');
          if (answer === 'wages') expect([undefined, '/wages']).to.include.members(patterns);
        }
        expect(await answerOf(app, '/about')).to.equal('shell');
        expect(seen.splice(0)).to.deep.equal(['/**']);
      }
    });
  }

  it('is not a route that has passed the request on', async () => {
    const seen = [];
    const look = watch(seen, (req) => req.routeMatch?.pattern);
    const app = express().use(router().get('/a', pass).use(look).get('/**', pass), look, secret);
    expect(await answerOf(app, '/a')).to.equal('secret');
    expect(seen[0]).to.be.oneOf([undefined, '/**']);
    expect(seen[1]).to.equal(undefined);
  });
});

onEachExpress("A version's Vary and Link", (express) => {
  const versioning = {
    from: { header: 'x-rev' },
    deprecated: { 1: { link: 'https://example.test/upgrade' } },
  };
  const NEXT = '</pots?page=2>; rel="next"';
  const HANDLERS = {
    'res.set': (res) => res.set({ Vary: 'Cookie', Link: NEXT }).end(),
    'res.setHeader with lists': (res) =>
      res.setHeader('vary', ['Cookie']).setHeader('link', [NEXT]).end(),
    'res.vary and res.links': (res) => res.vary('Cookie').links({ next: '/pots?page=2' }).end(),
    'writeHead with an object': (res) => res.writeHead(200, { VARY: 'Cookie', link: NEXT }).end(),
    'writeHead with a reason': (res) =>
      res.writeHead(200, 'Fine', { Vary: 'Cookie', Link: NEXT }).end(),
    'writeHead with raw headers': (res) =>
      res.writeHead(200, ['Vary', 'Cookie', 'Link', NEXT]).end(),
    'a stream': (res) => res.set({ Vary: 'Cookie', Link: NEXT }).write('a', () => res.end()),
  };
  const headersFrom = async (handler) => {
    const app = replaceRouter(express(), { versioning });
    app.get({ path: '/pots', version: '1+' }, (_req, res) => handler(res));
    return (await ask(app, '/pots', { 'x-rev': '1' })).headers;
  };
  const namesIn = (vary) => vary.toLowerCase().split(/, */);

  for (const [way, handler] of Object.entries(HANDLERS)) {
    it(`are merged, once each, with those of ${way}`, async () => {
      const { vary, link } = await headersFrom(handler);
      expect(namesIn(vary)).to.have.members(['cookie', 'x-rev']);
      expect(link.match(/rel="\w+"/g)).to.have.members(['rel="next"', 'rel="deprecation"']);
    });
  }

  it('leave Vary: * as it is', async () => {
    expect((await headersFrom((res) => res.set('Vary', '*').end())).vary).to.equal('*');
  });

  it("leave a proxy's repeated headers as they are", async () => {
    const raw = ['Set-Cookie', 'a=1', 'Set-Cookie', 'b=2', 'Vary', 'Cookie', 'Vary', 'Origin'];
    const plain = express().use((_req, res) => res.writeHead(200, raw).end());
    const expected = (await ask(plain, '/')).headers;
    const headers = await headersFrom((res) => res.writeHead(200, raw).end());
    expect(headers['set-cookie']).to.include.members(expected['set-cookie']);
    expect(namesIn(headers.vary)).to.include.members(['x-rev', ...namesIn(expected.vary)]);
  });

  for (const onMismatch of ['next', 'error', 'respond']) {
    it(`cover what every router looked at for a miss, under '${onMismatch}'`, async () => {
      const app = express();
      app.use(router({ onMismatch: 'next' }).get({ path: '/pots', headers: 'x-beta' }, secret));
      app.use(router({ onMismatch }).get({ path: '/pots', headers: 'x-staff' }, secret));
      const { status, headers } = await ask(app, '/pots');
      expect(status).to.be.within(400, 404);
      expect(namesIn(headers.vary)).to.include.members(['x-beta', 'x-staff']);
    });
  }
});

onEachExpress('An honest request is served as in Express', (express) => {
  const show = (req, res) => res.json([req.baseUrl, req.url, req.originalUrl, { ...req.query }]);
  const setUrl = (urlOf) => (req, _res, next) => next(void (req.url = urlOf(req)));
  const toSearch = setUrl((req) => `/find?q=${req.params.word}`);

  /** Adds a route while the first request waits. */
  const addLate = (add) => (_req, _res, next) => setImmediate(() => next(void add()));

  const CASES = {
    'a route puts a space in the query': [
      '/word/tea%20pot',
      (on) => on.get('/word/:word', toSearch).get('/find', show),
    ],
    'a route puts a # in the query': [
      '/word/c%23',
      (on) => on.get('/word/:word', toSearch).get('/find', show),
    ],
    'middleware decodes the URL': [
      '/find?q=tea%20pot',
      (on) => on.use(setUrl((req) => decodeURI(req.url))).get('/find', show),
    ],
    'middleware copies originalUrl to url': [
      '/pots/1?a',
      (on) => on.use(setUrl((req) => req.originalUrl)).get('/pots/:id', show),
    ],
    'mounted middleware copies originalUrl to url, as a proxy does': [
      '/pots/1?a',
      (on, create) =>
        on.use(
          '/pots',
          setUrl((req) => req.originalUrl),
          create().get('/pots/pots/:id', show).get('/pots/:id', show),
        ),
    ],
    'its route is added while it waits': [
      '/pots',
      (on) => on.use(addLate(() => on.get('/pots', show))),
    ],
    'its router is added while it waits': [
      '/pots/1',
      (on, create) => on.use(addLate(() => on.use('/pots', create().get('/:id', show)))),
    ],
    'a guard and its route are added while it waits': [
      '/pots',
      (on) => on.use(addLate(() => on.use('/pots', say('guard')).get('/pots', show))),
    ],
    'its route is added while a route that passes on waits': [
      '/pots',
      (on) =>
        on.get(
          '/pots',
          addLate(() => on.get('/pots', show)),
        ),
    ],
  };
  for (const [title, [target, fill]] of Object.entries(CASES)) {
    it(`when ${title}`, async () => {
      const expected = await answerOf(fill(express(), express.Router), target);
      expect(expected).to.be.a('string');
      for (const each of Object.values(OPTIONS)) {
        const options = { ...each, onConflict: 'ignore' };
        for (const app of eachSetup(express, options, (on) => fill(on, () => router(options)))) {
          expect(await answerOf(app, target)).to.equal(expected);
        }
      }
    });
  }

  it('when middleware copies originalUrl to url, and the URL is not canonical', async () => {
    const fill = (on) => on.use(setUrl((req) => req.originalUrl)).get('/pots/:id', say('pot'));
    for (const app of eachSetup(express, expressDefaults, fill)) {
      await expectAnswers(app, { '/pots/%61': 'pot', '/pots/1;jsessionid=2': 'pot' });
    }
  });
});

onEachExpress("An empty router in front of an app's own routes", (express) => {
  const warningsFor = (api, ...paths) =>
    warningsFrom(() => {
      const app = express().use(api);
      for (const path of paths) app.get(path, secret);
    });

  it('gets a warning that names replaceRouter, if their order hides one', async () => {
    const warnings = await warningsFor(router(), '/pots/:id', '/pots/new');
    expect(warnings).to.have.lengthOf(1);
    expect(warnings[0]).to.include('replaceRouter').and.include('/pots/new');
  });

  it('gets none if their order hides nothing', async () => {
    expect(await warningsFor(router(), '/pots/new', '/pots/:id')).to.deep.equal([]);
  });
});
