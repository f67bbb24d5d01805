import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import cors from 'cors';
import { rateLimit } from 'express-rate-limit';
import request from 'supertest';
import { router } from 'bestmatch/express';
import { deny, expectAnswers, onEachExpress, say } from '../../packages/express/test/hosts';

onEachExpress('A router among other packages', (express) => {
  const origin = 'https://app.example';
  const build = () => router({ suffixPatternMatch: ['json'] });
  const places = {
    'before the router': (middleware, api) => [express().use(middleware, api), api],
    'inside the router': (middleware, api) => [express().use(api.use(middleware)), api],
    'in a group': (middleware, api) => [express().use(api), api.group().use(middleware)],
  };

  for (const [place, arrange] of Object.entries(places)) {
    it(`lets cors answer preflights and mark responses ${place}`, async () => {
      const [app, routes] = arrange(cors({ origin: [origin] }), build());
      routes.put({ path: '/a', headers: 'X-Key', produces: 'text/csv' }, say('a'));
      await request(app)
        .options('/a')
        .set({ origin, 'access-control-request-method': 'PUT' })
        .expect(204)
        .expect('access-control-allow-origin', origin);
      await request(app)
        .put('/a;x')
        .set({ origin, 'x-key': '1' })
        .expect(200)
        .expect('access-control-allow-origin', origin)
        .expect('vary', /^(?=.*origin)(?=.*x-key)(?=.*accept)/i);
    });

    it(`gets the body from a parser ${place}, in any spelling`, async () => {
      const [app, routes] = arrange(express.json(), build());
      routes.post({ path: '/a', consumes: 'application/json' }, (req, res) => res.json(req.body));
      for (const url of ['/a', '/%61.json']) {
        await request(app).post(url).send({ name: 'x' }).expect(200, { name: 'x' });
      }
    });
  }

  const limiter = (limit) => rateLimit({ limit, validate: false });

  it('counts each spelling of a path against its rate limit, once', async () => {
    const expected = { '/login': 'in', '/%6Cogin': 'in', '/login.json': 'in', '/login;x': 429 };
    const outside = express()
      .use('/login', limiter(3))
      .use(build().get('/login', say('in')));
    await expectAnswers(outside, expected);
    const inside = express().use(build().use('/login', limiter(3)).get('/login', say('in')));
    await expectAnswers(inside, expected);
  });

  it("counts a respelt request once against the whole app's limit", async () => {
    const api = build().get('/a', say('a'));
    await expectAnswers(express().use(limiter(2), api), { '/a.json': 'a', '/%61': 'a', '/a': 429 });
    await expectAnswers(express().use(api.normalize, limiter(2), api), {
      '/a.json': 'a',
      '/a;x': 'a',
      '/a': 429,
    });
  });

  describe('with express.static', () => {
    let root;
    before(() => {
      root = mkdtempSync(join(tmpdir(), 'bestmatch-'));
      mkdirSync(join(root, 'docs'));
      writeFileSync(join(root, 'docs/index.html'), 'index');
      writeFileSync(join(root, 'a;b c.json'), 'file');
    });
    after(() => rmSync(root, { recursive: true }));

    it('leaves it the URL as sent, on either side of the router', async () => {
      const api = build().get('/users/{id}', say('user'));
      const files = express.static(root);
      for (const app of [express().use(files, api), express().use(api, files)]) {
        await expectAnswers(app, {
          '/a;b%20c.json': 'file',
          '/docs': 301,
          '/docs/': 'index',
          '/users/7.json': 'user',
        });
      }
    });

    it('mounts it under a pattern, and no other spelling gets past a guard', async () => {
      const api = build().use('/{version:v\\d}/files', express.static(root));
      await expectAnswers(express().use('/v0/files', deny).use(api), {
        '/v1/files/docs/': 'index',
        '/v0/files/docs/': 401,
        '/v0/%66iles/docs/': 404,
        '/v0/files;x/docs/': 404,
      });
    });
  });
});
