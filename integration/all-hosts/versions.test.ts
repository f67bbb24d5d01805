import middie5 from '@fastify/middie';
import { router } from 'bestmatch/express';
import { plugin } from 'bestmatch/fastify';
import { expect } from 'chai';
import fc from 'fast-check';
import express5 from 'express';
import express4 from 'express4';
import fastify5 from 'fastify';
import fastify4 from 'fastify4';
import middie4 from 'fastify4-middie';
import request from 'supertest';
import { runs } from '../support/runs';
import { get, hosts, warningsOf, winner } from '../support/hosts';

const JSON_TYPE = 'application/json';
const acme = (version) => `application/vnd.acme.v${version}+json`;
const byHeader = (more) => ({ versioning: { from: { header: 'V' }, ...more } });
const at = (...versions) => versions.map((version) => get('/a', { version }));

const junk = fc
  .array(
    fc.constantFrom(
      ...'1 0 v . x * ^ ~ >= < - || + ; , = / " \\ % \xff'.split(' '),
      ...[' ', '2024-01-01', '9'.repeat(30), 'beta', '__proto__', ';q=', ';profile='],
    ),
    { maxLength: 5 },
  )
  .map((parts) => parts.join(''));
const junkType = fc.oneof(
  junk,
  junk.map(acme),
  junk.map((text) => JSON_TYPE + text),
);
const junkRequest = fc.record({
  url: fc.oneof(
    junk.map((v) => `/a?v=${encodeURIComponent(v)}`),
    fc.constantFrom('/a', '/a?v=1', '/a?v=2024-01-01'),
  ),
  headers: fc.record({ accept: junkType, 'content-type': junkType }, { requiredKeys: [] }),
});

for (const [name, serve] of Object.entries(hosts)) {
  describe(`versions on ${name}`, () => {
    for (const [title, options, routes, answers] of [
      [
        'orders pre-releases',
        byHeader({ format: 'semver' }),
        at('v1beta1+', '1+', '2.0.0-rc.1+', '2+'),
        { v1alpha1: 404, '1.0.0-beta.1': 0, '2.0.0-beta': 1, '2.0.0-rc.2': 2, '2.0.0': 3 },
      ],
      [
        "gives a range the highest of the routes' starts in it",
        byHeader({ format: 'semver' }),
        at('1.2.0', '1.4.0', '3.1.0'),
        { '1.x': 1, '~1.2': 0, '^1': 1, '*': 2, 3: 2, '2.x': 400, [`>=${'1'.repeat(5000)}`]: 400 },
      ],
      [
        'gives a range the highest supported version in it',
        byHeader({ format: 'semver', supported: ['1.2.0', '1.3.0'] }),
        at('1.2.0+', '1.4.0+'),
        { '1.x': 0, '1.4.0': 400 },
      ],
      [
        'reads the label of a date',
        byHeader({ format: 'date' }),
        at('2024-01-01-preview', '2024-01-01+', '2024-09-30'),
        {
          '2024-01-01-preview': 0,
          '2024-01-01': 1,
          '2024-09-30-preview': 1,
          '2024-09-30.acacia': 2,
        },
      ],
      [
        'lets one route serve several ranges',
        byHeader(),
        at(['1', '3+'], '2'),
        { 1: 0, 2: 1, 3: 0, 4: 0 },
      ],
    ]) {
      it(title, () =>
        serve(options, routes, async (send) => {
          for (const [v, answer] of Object.entries(answers))
            expect(winner(await send('/a', { headers: { v } })), v.slice(0, 30)).to.equal(answer);
        }),
      );
    }

    for (const [format, version] of [
      ['number', '1+'],
      ['semver', '1+'],
      ['date', '2024-01-01+'],
    ]) {
      it(`answers junk in place of a ${format} version or a media type without a 500`, () => {
        const from = [{ query: 'v' }, { mediaType: acme('{version}') }];
        const options = { versioning: { from, format, report: true }, onMismatch: 'respond' };
        const mapping = { method: 'POST', path: '/a', version, produces: JSON_TYPE };
        const routes = [{ mapping: { ...mapping, consumes: `${JSON_TYPE};profile=a` } }];
        return serve(options, routes, async (send) => {
          const property = fc.asyncProperty(junkRequest, async ({ url, headers }) => {
            const { status, body } = await send(url, { method: 'POST', headers, body: '{}' });
            expect(status).to.be.oneOf([200, 400, 404, 406, 415]);
            if (status !== 200) expect(body.code).to.be.a('string');
          });
          await fc.assert(property, runs(30, 13));
        });
      });
    }

    it("lists a group's several ranges as one string", () => {
      const route = { ...get('/a'), group: { path: '/g', version: ['1', '3+'] } };
      return serve(byHeader(), [route], async (send, { table }) => {
        expect(winner(await send('/g/a', { headers: { v: '4' } }))).to.equal(0);
        expect(table.routes()[0].mapping.version).to.equal('1, 3+');
      });
    });

    it('reads a vendor type from Accept, then Content-Type, and replies with it', () => {
      const routes = ['1', '2+'].map((version) => ({
        mapping: { method: 'POST', path: '/a', version, produces: JSON_TYPE, consumes: JSON_TYPE },
      }));
      const options = { versioning: { from: { mediaType: acme('{version}') } } };
      return serve(options, routes, async (send) => {
        const post = (accept, type) =>
          send('/a', { method: 'POST', headers: { accept, 'content-type': type }, body: '{}' });
        for (const [accept, type, answer, replied] of [
          [acme(1), JSON_TYPE, 0, acme(1)],
          [acme(3), acme(1), 1, acme(3)],
          ['*/*', acme(1), 0, JSON_TYPE],
        ]) {
          const response = await post(accept, type);
          expect(winner(response), accept).to.equal(answer);
          expect(response.headers['content-type'].split(';')[0]).to.equal(replied);
          expect(response.headers.vary).to.equal('accept, content-type');
        }
        expect(winner(await post(acme('junk'), JSON_TYPE))).to.equal(400);
      });
    });

    it("uses an account's pinned version, unless the request names one", () => {
      const options = byHeader({
        default: ({ headers }) => ({ ann: '1', bo: '2' })[headers.account],
      });
      return serve(options, at('1', '2'), async (send) => {
        for (const [headers, answer] of [
          [{ account: 'ann' }, 0],
          [{ account: 'bo' }, 1],
          [{ account: 'ann', v: '2' }, 1],
          [{ account: 'cy' }, 400],
        ]) {
          expect(winner(await send('/a', { headers })), JSON.stringify(headers)).to.equal(answer);
        }
      });
    });

    it('answers 500 for an async resolver, and tells the developer why', () =>
      serve({ versioning: { from: async () => '1' } }, at('1'), async (send, { errors }) => {
        expect(winner(await send('/a'))).to.equal(500);
        expect(errors[0].message).to.contain('not async');
      }));

    it("sends a route's or a group's notice together with the version's", () => {
      const deprecated = { sunset: '2027-01-01', link: '/why' };
      const routes = [
        get('/version', { version: '1' }),
        get('/route', { version: '1', deprecated }),
        { ...get('/a'), group: { path: '/group', deprecated } },
      ];
      const options = byHeader({ default: '1', deprecated: { 1: { since: '2026-01-01' } } });
      return serve(options, routes, async (send) => {
        const noticeAt = async (url) => {
          const { deprecation, sunset, link } = (await send(url)).headers;
          return [deprecation, sunset, link];
        };
        const own = [undefined, 'Fri, 01 Jan 2027 00:00:00 GMT', '</why>; rel="deprecation"'];
        expect(await noticeAt('/version')).to.eql(['@1767225600', undefined, undefined]);
        expect(await noticeAt('/route')).to.eql(['@1767225600', ...own.slice(1)]);
        expect(await noticeAt('/group/a')).to.eql(own);
      });
    });

    for (const onMismatch of ['error', 'respond']) {
      it(`reports the versions on matches and version misses under '${onMismatch}'`, () => {
        const options = byHeader({
          supported: ['1', '2', '3', '4'],
          deprecated: { 2: { since: '2026-01-01' } },
          report: true,
        });
        return serve({ ...options, onMismatch }, at('2+'), async (send) => {
          for (const [v, answer] of Object.entries({ 3: 0, '': 400, junk: 400, 9: 400, 1: 404 })) {
            const response = await send('/a', { headers: { v } });
            expect(winner(response), v).to.equal(answer);
            expect(response.headers, v).to.include({
              vary: 'v',
              'api-supported-versions': '3, 4',
              'api-deprecated-versions': '2',
            });
          }
        });
      });
    }
  });
}

const BY_VARIABLE = { versioning: { from: { variable: 'version' } } };
const ADMIN = { path: '/{version}/admin', version: '1+' };
const refuse = (_request, response) => response.writeHead(401).end();

for (const [name, express] of Object.entries({ 'Express 4': express4, 'Express 5': express5 })) {
  describe(`versions with other middleware on ${name}`, () => {
    const guardedAt = (path) => {
      const api = router(BY_VARIABLE).get(ADMIN, (_request, response) => response.end());
      return express().use(path, refuse).use(api);
    };

    it('warns that a guard on /v1/admin does not cover /{version}/admin', async () => {
      const warnings = await warningsOf(() =>
        request(guardedAt('/v1/admin')).get('/v1/admin').expect(401),
      );
      // Express 4 does not keep the path of a middleware, so only Express 5 can name it.
      const guard = express === express4 ? "app's middleware" : "app's middleware on '/v1/admin'";
      expect(warnings).to.contain(`${guard} does not cover`).and.contain('/{version}/admin');
    });

    it('runs a guard on /:version/admin for every spelling of a version', async () => {
      const app = guardedAt('/:version/admin');
      const warnings = await warningsOf(async () => {
        for (const version of ['v1', '1', 'V1.0'])
          await request(app).get(`/${version}/admin`).expect(401);
      });
      expect(warnings).to.equal('');
    });

    it('parses a versioned body once express.json is told of +json', () => {
      const api = router({ versioning: { from: { mediaType: acme('{version}') } } });
      api.post({ path: '/a', version: '2', consumes: JSON_TYPE }, ({ body }, response) =>
        response.json(body),
      );
      const app = express().use(express.json({ type: ['json', '+json'] }), api);
      return request(app).post('/a').type(acme(2)).send('{"a":1}').expect(200, { a: 1 });
    });
  });
}

for (const [name, fastify, middie] of [
  ['Fastify 4', fastify4, middie4],
  ['Fastify 5', fastify5, middie5],
]) {
  describe(`versions with other middleware on ${name}`, () => {
    it('warns that a guard on /v1/admin does not cover /{version}/admin', async () => {
      const app = fastify();
      await app.register(plugin, BY_VARIABLE);
      await app.register(middie);
      app.use('/v1/admin', refuse);
      app.get(ADMIN.path, { mapping: { version: ADMIN.version } }, async () => 'secret');
      const warnings = await warningsOf(() => app.ready());
      expect(warnings).to.contain('/v1/admin').and.contain('/{version}/admin');
    });
  });
}
