/* Real packages that guard by `originalUrl`, or that hook into the response, across a restart. */
import { createHmac } from 'node:crypto';
import { setImmediate as nextTurn } from 'node:timers/promises';
import compression from 'compression';
import cookieParser from 'cookie-parser';
import { expect } from 'chai';
import { expressjwt } from 'express-jwt';
import * as validator from 'express-openapi-validator';
import session from 'express-session';
import morgan from 'morgan';
import request from 'supertest';
import vhost from 'vhost';
import { expressDefaults, replaceRouter, router } from 'bestmatch/express';
import { ask, expectAnswers, onEachExpress, say } from '../../packages/express/test/hosts';
import { answerOf } from '../../packages/express/test/listeners';

const KEY = 'a key for tests';

function bearer(claims) {
  const encode = (part) => Buffer.from(JSON.stringify(part)).toString('base64url');
  const signed = `${encode({ alg: 'HS256', typ: 'JWT' })}.${encode(claims)}`;
  const signature = createHmac('sha256', KEY).update(signed).digest('base64url');
  return { authorization: `Bearer ${signed}.${signature}` };
}

const apiSpec = () => ({
  openapi: '3.0.3',
  info: { title: 'Pots', version: '1' },
  components: { securitySchemes: { staff: { type: 'apiKey', in: 'header', name: 'x-staff' } } },
  paths: {
    '/pots': {
      post: {
        security: [{ staff: [] }],
        requestBody: {
          content: { 'application/json': { schema: { type: 'object', required: ['size'] } } },
        },
        responses: { 200: { description: 'The pot' } },
      },
    },
  },
});

onEachExpress('Packages in front of a route', (express) => {
  /** Each takes the middleware and a function that adds the routes. */
  const WAYS = {
    'when the entrance rewrites the URL': (middleware, addRoutes) =>
      addRoutes(replaceRouter(express(), expressDefaults).use(middleware)),
    'when the request restarts': (middleware, addRoutes) =>
      express().use(middleware, vhost('127.0.0.1', addRoutes(router(expressDefaults)))),
  };
  const SPELLINGS = ['/pots', '/%70ots', '/pots;jsessionid=.css'];

  for (const [way, build] of Object.entries(WAYS)) {
    describe(way, () => {
      for (const unless of [{ ext: ['css'] }, { path: [/^(?!\/pots)/i] }]) {
        it(`express-jwt guards every spelling, with ${Object.keys(unless)} as its exception`, async () => {
          const jwt = expressjwt({ secret: KEY, algorithms: ['HS256'] }).unless(unless);
          const app = build([jwt], (on) =>
            on.get('/pots', (req, res) => res.send(req.auth?.sub)).get('/site.css', say('style')),
          );
          await expectAnswers(app, { '/site.css': 'style' });
          for (const target of SPELLINGS) {
            expect(await answerOf(app, target), target).to.equal(401);
            expect(await answerOf(app, target, bearer({ sub: 'ann' })), target).to.equal('ann');
          }
        });
      }

      it('express-openapi-validator checks the key and the body of every spelling', async () => {
        const validate = validator.middleware({ apiSpec: apiSpec(), ignoreUndocumented: true });
        const app = build([express.json(), validate], (on) =>
          on.post('/pots', (req, res) => res.send(`size ${req.body.size}`)),
        );
        const json = { 'content-type': 'application/json' };
        const staff = { ...json, 'x-staff': 'yes' };
        for (const url of SPELLINGS) {
          expect(await answerOf(app, `POST ${url}`, json, '{"size":2}'), url).to.equal(401);
          expect(await answerOf(app, `POST ${url}`, staff, '{}'), url).to.equal(400);
          expect(await answerOf(app, `POST ${url}`, staff, '{"size":2}'), url).to.equal('size 2');
        }
      });

      for (const path of ['/', '/pots']) {
        it(`express-session gives one cookie for ${path}, and finds that session again`, async () => {
          const store = new session.MemoryStore();
          const options = { secret: KEY, store, resave: false, saveUninitialized: true };
          const app = build([session({ ...options, cookie: { path } })], (on) =>
            on.get('/pots', (req, res) => {
              req.session.visits = (req.session.visits ?? 0) + 1;
              res.send(`visit ${req.session.visits}`);
            }),
          );
          const first = await ask(app, '/%70ots');
          expect(first.text).to.equal('visit 1');
          expect(first.headers['set-cookie']).to.have.lengthOf(1);
          const cookie = first.headers['set-cookie'][0].split(';')[0];
          for (const [index, url] of SPELLINGS.entries()) {
            expect(await answerOf(app, url, { cookie })).to.equal(`visit ${index + 2}`);
          }
          expect(Object.keys(store.sessions)).to.have.lengthOf(1);
        });
      }

      it('morgan logs each request once, with the URL as it was sent', async () => {
        const lines = [];
        const stream = { write: (line) => lines.push(line.trim()) };
        const app = build([morgan(':url :status', { stream })], (on) => on.get('/pots', say('ok')));
        for (const url of SPELLINGS) await ask(app, url);
        await nextTurn();
        expect(lines).to.deep.equal(SPELLINGS.map((url) => `${url} 200`));
      });

      it('compression packs the answer once, and cookie-parser reads the cookies', async () => {
        const app = build([compression(), cookieParser(KEY)], (on) =>
          on.get('/pots', (req, res) => res.send(req.cookies.pot.repeat(1000))),
        );
        for (const url of SPELLINGS) {
          await request(app)
            .get(url)
            .set({ cookie: 'pot=tea', 'accept-encoding': 'gzip' })
            .expect('content-encoding', 'gzip')
            .expect('vary', 'Accept-Encoding')
            .expect(200, 'tea'.repeat(1000));
        }
      });
    });
  }
});
