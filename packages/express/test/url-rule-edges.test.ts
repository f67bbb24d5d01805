/* Rarer ways in which a guard could be missed, or an honest request lost, as a URL is changed. */
import { once } from 'node:events';
import { expect } from 'chai';
import { expressDefaults, presetFor, replaceRouter, router } from 'bestmatch/express';
import { deny, onEachExpress, say } from './hosts';
import { answerOf } from './listeners';

const secret = say('secret');
const pass = (_req, _res, next) => next();
const notFound = (_req, res) => res.sendStatus(404);
const hidden = (handle) => (req, res, next) => handle(req, res, next);
const JSON_TYPE = { 'content-type': 'application/json' };

onEachExpress('A route that has passed a request on under its canonical URL', (express) => {
  const flagStyles = (req, _res, next) => next(void (req.isPublic = req.path.endsWith('.css')));
  const ifPublic = (req, _res, next) => next(req.isPublic ? undefined : 'route');

  for (const verb of ['get', 'all']) {
    it(`does not run as ${verb}() under the URL as sent, with the flags of that URL`, async () => {
      const api = router(expressDefaults)[verb]('/staff', ifPublic, secret);
      const app = express().use(flagStyles, api, notFound);
      expect(await answerOf(app, '/staff;jsessionid=.css')).to.equal(404);
    });
  }
});

onEachExpress('A guard that reads the tags in routeMatch', (express) => {
  const unlessPublic = (req, res, next) =>
    req.routeMatch?.route.mapping.tags.includes('public') ? next() : deny(req, res);

  it("is not shown a catch-all's while an all() is about to answer", async () => {
    for (const options of [{}, presetFor(express)]) {
      const app = replaceRouter(express(), options).use(unlessPublic).all('/wages', secret);
      app.get({ path: '/**', tags: 'public' }, say('shell'));
      expect(await answerOf(app, '/wages')).to.equal(401);
      expect(await answerOf(app, '/about')).to.equal('shell');
    }
  });
});

onEachExpress('After a restart', (express) => {
  const showBody = (req, res) => res.send(req.body.name);

  it('a parsed body is there for a GET request', async () => {
    const app = express().use(express.json(), hidden(router().get('/pots', showBody)));
    const headers = { ...JSON_TYPE, 'content-length': 14 };
    expect(await answerOf(app, 'GET /pots;x', headers, '{"name":"tea"}')).to.equal('tea');
  });

  it('a body that was not kept, since the URL looked plain, gets the request refused', async () => {
    const api = router({ caseSensitive: false }).post('/teaPots', showBody);
    const app = express().use(express.json());
    app.use(/^\/teaPots/, pass).use(api);
    expect(await answerOf(app, 'POST /teapots', JSON_TYPE, '{"name":"tea"}')).to.equal(400);
  });

  it('a body that was too large to keep gets the request refused', async () => {
    const app = express().use(express.json({ limit: '20mb' }), router().post('/:any', showBody));
    const body = JSON.stringify({ name: 'tea', rest: 'x'.repeat(11 * 2 ** 20) });
    expect(await answerOf(app, 'POST /pots;x', JSON_TYPE, body)).to.equal(400);
  });

  it("req emits 'close' once it has been answered", async () => {
    let closed;
    const api = router().get('/pots', (req, res) => {
      closed = once(req, 'close', { signal: AbortSignal.timeout(5000) });
      res.send('pots');
    });
    expect(await answerOf(express().use(pass, hidden(api)), '/pots;x')).to.equal('pots');
    await closed;
  });
});

onEachExpress(
  'Under presetFor, a mapping takes no spelling that a plain guard misses',
  (express) => {
    for (const [guarded, path, plain, target] of [
      ['/:org/staff', '/{org}/staff', '/a/staff', '/a\\b/staff#'],
      ['/:org/staff', '/{org}/staff', '/a/staff', 'http://localhost/a\\b/staff'],
      ["/ann's", "/ann's/pots", "/ann's/pots", "/ann's/pots#"],
      ['/caf%C3%A9', '/café/pots', '/caf%C3%A9/pots', '/caf%c3%a9/pots'],
      ['/staff', '/{area:staff}/pots', '/staff/pots', '/%73taff/pots'],
    ]) {
      it(`such as ${target} for ${path}`, async () => {
        const app = replaceRouter(express(), presetFor(express)).enable('case sensitive routing');
        app.use(guarded, deny).get({ path }, secret);
        expect(await answerOf(app, plain)).to.equal(401);
        expect(await answerOf(app, target)).to.be.oneOf([400, 401, 404]);
      });
    }
  },
);

onEachExpress('A doubled slash behind a mount', (express, version) => {
  if (version === 4) {
    it('meets the guard that it meets in Express, whose mount swallows it', async () => {
      const build = (app, api) => app.use('/api', api.use('/staff', deny).use(secret));
      expect(await answerOf(build(express(), express.Router()), '/api//staff')).to.equal(401);
      for (const options of [{}, expressDefaults]) {
        const app = build(replaceRouter(express(), options), router(options));
        expect(await answerOf(app, '/api//staff')).to.be.oneOf([400, 401]);
      }
    });
  }

  it('is taken out along with an escape in the path of a sub-app', async () => {
    const options = { ignoreDuplicateSlashes: true };
    const shop = replaceRouter(express(), options).use(router(options).get('/pots', say('pots')));
    const app = replaceRouter(express(), options).use('/shop', shop);
    expect(await answerOf(app, '/%73hop//pots')).to.equal('pots');
  });

  it('reaches a catch-all behind a listener that cuts a prefix', async () => {
    const api = router(expressDefaults).get('/{*rest}', say('any'));
    const app = replaceRouter(express().set('env', 'test'), expressDefaults);
    app.use(router(expressDefaults).use('/:org', api));
    const cutting = (req, res) => app(Object.assign(req, { url: req.url.slice(5) }), res);
    expect(await answerOf(cutting, '/site/acme//pots')).to.equal('any');
  });
});

onEachExpress('A runner-up that takes the suffix which the best route had cut', (express) => {
  it('runs only once middleware has seen that suffix', async () => {
    const denyKeys = (req, res, next) => (req.path.endsWith('.key') ? deny(req, res) : next());
    for (const preset of [{}, expressDefaults, presetFor(express)]) {
      const api = router({ ...preset, suffixPatternMatch: ['key'], onConflict: 'ignore' });
      api.get({ path: '/site' }, pass).get({ path: '/{*rest}', syntax: 'host' }, secret);
      expect(await answerOf(express().use(denyKeys, api), '/site.key')).to.equal(401);
    }
  });
});
