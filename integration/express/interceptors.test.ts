import { once } from 'node:events';
import { presetFor, replaceRouter, router, tableOf } from 'bestmatch/express';
import { expect } from 'chai';
import express5 from 'express';
import express4 from 'express4';
import { send } from '../support/http';

const deny = (_request, response) => response.sendStatus(401);
const answer = (_request, response) => response.end();
const ADMIN = [{ path: '/admin/**', exclude: '/admin/login', handler: deny }];

async function statusesOf(app, urls) {
  const server = app.listen(0, '127.0.0.1');
  await once(server, 'listening');
  const found = {};
  try {
    for (const url of urls) {
      found[url] = (await send(server.address().port, { url })).status;
    }
  } finally {
    server.close();
  }
  return found;
}

async function expectStatuses(app, expected) {
  expect(await statusesOf(app, Object.keys(expected))).to.eql(expected);
}

for (const [major, express] of [
  [4, express4],
  [5, express5],
]) {
  for (const [mode, preset] of [
    ['by default', {}],
    ['under presetFor', presetFor(express)],
  ]) {
    describe(`interceptors on Express ${major}, ${mode}`, () => {
      const options = { ...preset, onConflict: 'ignore' };
      const guarded = () => replaceRouter(express(), { ...options, interceptors: ADMIN });

      it('cover a route however it is written', () => {
        const app = guarded();
        app.route('/admin/chain').get(answer);
        app.all('/admin/any', answer);
        app.get(['/list', '/admin/list'], answer);
        app.get(/^\/(admin|shop)\/regexp$/i, answer);
        app.get({ path: '/{section}/files/**' }, answer);
        app.get('/admin/:page', answer);
        return expectStatuses(app, {
          '/admin/chain': 401,
          '/admin/any': 401,
          '/admin/list': 401,
          '/ADMIN/regexp': 401,
          '/admin/files/a/b': 401,
          '/admin/users': 401,
          '/list': 200,
          '/shop/regexp': 200,
          '/shop/files/a/b': 200,
          '/admin/login': 200,
        });
      });

      it('allow for the case and the final slash that a route of its own accord ignores', async () => {
        const interceptors = [{ path: ['/pets/secret', '/vets/'], handler: deny }];
        const app = replaceRouter(express(), { ...options, interceptors });
        app.get(/^\/pets\/\w+\/?$/i, answer);
        app.get({ path: '/vets', syntax: 'host' }, answer);
        const expected = { '/pets/rex': 200, '/PETS/Secret': 401, '/pets/secret/': 401 };
        await expectStatuses(app, { ...expected, '/vets/': 401 });
      });

      it('exclude no spelling for which the handler gets another value', async () => {
        const seen = new Set();
        const note = ({ params }, response) => {
          seen.add(`${params.section ?? 'admin'} ${params.page}`);
          response.end();
        };
        const flat = guarded().get('/admin/:page', note);
        const inner = router({ ...options, mergeParams: true }).get('/:page', note);
        const interceptors = [{ exclude: '/admin/login', handler: deny }];
        const mounted = replaceRouter(express(), { ...options, interceptors }).use(
          '/:section',
          inner,
        );
        const endings = ['', ';x', ';jsessionid=1', '%3Bx', '.json', '%20', '%2F', '/', '//', '#a'];
        const urls = ['/admin', '/admin;x', '/admin;jsessionid=1', '/%61dmin', '/admin/'].flatMap(
          (front) => endings.map((ending) => `${front}/login${ending}`),
        );
        for (const app of [flat, mounted]) await statusesOf(app.set('env', 'test'), urls);
        expect([...seen]).to.eql(['admin login']);
      });

      it('tell the mounts of one router apart, through several levels', () => {
        const pages = router(options).get('/:page', answer);
        const between = express.Router().use('/admin', pages);
        const app = guarded()
          .use(['/shop', '/admin/a'], pages)
          .use(/^\/(?:admin\/)?b/, pages);
        app.use(router(options).use(between));
        return expectStatuses(app, {
          '/shop/users': 200,
          '/admin/a/users': 401,
          '/b/users': 200,
          '/admin/b/users': 401,
          '/ADMIN/users': 401,
          '/admin/login': 200,
          '/admin/LOGIN': 401,
        });
      });

      it('judge the path that a rewrite leads to', () => {
        const app = guarded().use((request, _response, next) => {
          request.url = request.url.replace('/staff', '/admin').replace('/admin/old', '/shop/new');
          next();
        });
        app.use('/:section', router(options).get('/:page', answer));
        return expectStatuses(app, { '/staff/users': 401, '/staff/login': 200, '/admin/old': 200 });
      });

      it("start their patterns at their router's mount, and end with that router", () => {
        const api = router({ ...options, interceptors: ADMIN });
        api.use('/:section', router(options).get('/users', answer));
        const app = express().use('/api', api);
        app.use('/api', router(options).get('/admin/beside', answer));
        return expectStatuses(app, {
          '/api/admin/users': 401,
          '/api/shop/users': 200,
          '/api/admin/beside': 200,
        });
      });

      it('cover a route that is added after the first request', async () => {
        const inner = router(options);
        const app = guarded().use('/admin', inner);
        await expectStatuses(app, { '/admin/late': 404 });
        inner.get('/late', answer);
        await expectStatuses(app, { '/admin/late': 401 });
      });

      it('cover a route whose method middleware has set in lower case', async () => {
        const app = guarded()
          .set('env', 'test')
          .use((request, _response, next) => next(void (request.method = 'put')));
        const [status] = Object.values(await statusesOf(app.put('/admin/a', answer), ['/admin/a']));
        expect(status).to.be.within(400, 499);
      });

      it('are named by explain just where they run', () => {
        const app = guarded().use('/admin', router(options).get('/:page', answer));
        const namesAt = (url) => tableOf(app).explain({ url }).interceptors;
        expect([namesAt('/admin/users'), namesAt('/admin/login')]).to.eql([['deny'], []]);
      });
    });
  }

  describe(`interceptors on Express ${major}, with alwaysUseFullPath`, () => {
    for (const outer of [false, true]) {
      for (const inner of [false, true]) {
        it(`cover a router below, with ${outer} above and ${inner} below`, () => {
          const front = outer ? '/api' : '';
          const interceptors = [
            { path: `${front}/admin/**`, exclude: `${front}/admin/login`, handler: deny },
          ];
          const pages = router({ alwaysUseFullPath: inner });
          pages.get(inner ? '/api/{section}/{page}' : '/{page}', answer);
          const api = router({ alwaysUseFullPath: outer, interceptors, onConflict: 'ignore' });
          return expectStatuses(express().use('/api', api.use(`${front}/:section`, pages)), {
            '/api/admin/users': 401,
            '/api/%61dmin;x/users': 401,
            '/api/admin/login': 200,
            '/api/shop/users': 200,
          });
        });
      }
    }
  });
}
