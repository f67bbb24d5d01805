import { expect } from 'chai';
import fc from 'fast-check';
import { runs } from '../support/runs';
import { atTime } from '../../packages/core/test/support/clock';
import { get, hosts, winner } from '../support/hosts';

const SUNSET = '2030-01-01';
const SUNSET_HEADER = 'Tue, 01 Jan 2030 00:00:00 GMT';
const [BEFORE, AFTER] = [Date.parse(SUNSET) - 1, Date.parse(SUNSET)];
const RUN = runs(60);

const options = (versioning) => ({
  onMismatch: 'respond',
  versioning: { from: { header: 'V' }, supported: ['1', '2', '3'], ...versioning },
});
const asking = (v, more) => ({ headers: v === undefined ? {} : { v }, ...more });
const linking = (name, params, query) => (request) => ({
  body: { link: request.urlFor(name, params, query) },
});

for (const [name, serve] of Object.entries(hosts)) {
  describe(`a version's life on ${name}`, () => {
    it('gives one release for every spelling, and echoes it', () =>
      serve(
        options({ aliases: { old: '1' }, echo: 'API-Version' }),
        [get('/a', { version: '1+' })],
        async (send) => {
          for (const text of ['1', '01', 'v1.0', '1.0.0', 'old']) {
            const { headers, body } = await send('/a', asking(text));
            expect([body.match.release, headers['api-version']], text).to.eql(['1', '1']);
          }
        },
      ));

    for (const [from, path, url, headers] of [
      [{ header: 'V' }, '/a', '/a', { v: 'stable' }],
      [{ query: 'v' }, '/a', '/a?v=stable'],
      [{ variable: 'v' }, '/{v}/a', '/stable/a'],
      [{ segment: 0 }, '/*/a', '/stable/a'],
      [{ mediaTypeParameter: 'v' }, '/a', '/a', { accept: 'application/json;v=stable' }],
      [
        { mediaType: 'application/x.{version}+json' },
        '/a',
        '/a',
        { accept: 'application/x.Stable+json' },
      ],
      [() => 'stable', '/a', '/a'],
    ]) {
      it(`reads an alias from ${Object.keys(from)[0] ?? 'a function'}`, () =>
        serve(
          options({ from, aliases: { latest: 'latest', stable: '2' } }),
          ['1', '2', '3'].map((version) => get(path, { version })),
          async (send) => expect(winner(await send(url, { headers }))).to.equal(1),
        ));
    }

    it('serves a date between two releases as the earlier, with its notice', () =>
      serve(
        options({
          format: 'date',
          supported: ['2024-01-01', '2024-06-01'],
          deprecated: { '2024-01-01': { sunset: SUNSET } },
          between: 'earlier',
        }),
        [get('/a', { version: '2024-01-01' }), get('/a', { version: '2024-06-01' })],
        async (send) => {
          const { headers, body } = await send('/a', asking('2024-03-15'));
          expect(body.match).to.include({ version: '2024-03-15', release: '2024-01-01' });
          expect(headers).to.include({ 'x-route': '0', sunset: SUNSET_HEADER });
          for (const outside of ['2023-12-31', '2024-06-02'])
            expect((await send('/a', asking(outside))).body.code).to.equal('VERSION_UNSUPPORTED');
        },
      ));

    it('gives a route with no version the notices, refusals and release under allRoutes', () =>
      serve(
        options({ allRoutes: true, deprecated: { 1: { sunset: SUNSET } } }),
        [
          get('/a'),
          get('/a', { version: '3+' }),
          get('/b'),
          get('/health', { version: 'neutral' }),
        ],
        async (send) => {
          const { headers, body } = await send('/b', asking('01'));
          expect([headers.sunset, headers.vary, body.match.release]).to.eql([
            SUNSET_HEADER,
            'v',
            '1',
          ]);
          const answers = [];
          for (const [url, v] of [
            ['/a', '2'],
            ['/a', '3'],
            ['/b', '4'],
            ['/b'],
            ['/health', 'junk'],
          ])
            answers.push(winner(await send(url, asking(v))));
          expect(answers).to.eql([0, 1, 400, 400, 3]);
          expect((await send('/health', asking('1'))).headers).not.to.have.any.keys(
            'sunset',
            'vary',
          );
        },
      ));

    it('answers 410 from the very moment of an enforced sunset, whatever it has served', () =>
      serve(
        options({ deprecated: { 1: { sunset: SUNSET, enforce: true } }, report: true }),
        [get('/a', { version: '1+' })],
        async (send) => {
          await atTime(BEFORE, async () => {
            for (let i = 0; i < 3; i++) expect(winner(await send('/a', asking('1')))).to.equal(0);
            const { headers } = await send('/a', asking('2'));
            expect(headers['api-deprecated-versions']).to.equal('1');
          });
          await atTime(AFTER, async () => {
            const { status, headers, body } = await send('/a', asking('1'));
            expect([status, headers.sunset]).to.eql([410, SUNSET_HEADER]);
            expect(body).to.deep.include({
              title: 'Gone',
              code: 'GONE',
              supportedVersions: ['2', '3'],
            });
            const current = await send('/a', asking('2'));
            expect([winner(current), current.headers['api-deprecated-versions']]).to.eql([
              0,
              undefined,
            ]);
          });
        },
      ));

    for (const onMismatch of ['error', 'next']) {
      it(`raises the 410 of a retired route under onMismatch: '${onMismatch}'`, () =>
        serve(
          { onMismatch },
          [get('/a', { deprecated: { sunset: SUNSET, enforce: true } }), get('/**')],
          async (send, { errors }) => {
            expect(winner(await atTime(BEFORE, () => send('/a')))).to.equal(0);
            const { status, headers } = await atTime(AFTER, () => send('/a'));
            expect([status, headers.sunset, errors[0].code]).to.eql([410, SUNSET_HEADER, 'GONE']);
          },
        ));
    }

    it("sends the earlier of each date, and the route's links before the version's", () =>
      serve(
        options({
          deprecated: {
            1: { since: '2026-01-01', sunset: SUNSET, link: '/v1', sunsetLink: '/end' },
          },
        }),
        [
          get('/a', {
            version: '1+',
            deprecated: { since: '2025-01-01', sunset: '2031-01-01', link: '/a', successor: '/b' },
          }),
        ],
        async (send) =>
          expect((await send('/a', asking('1'))).headers).to.include({
            deprecation: '@1735689600',
            sunset: SUNSET_HEADER,
            link: '</a>; rel="deprecation", </end>; rel="sunset", </b>; rel="successor-version"',
          }),
      ));

    it('puts the notice of a version that has left supported on its 400', () =>
      serve(
        options({ supported: ['2'], deprecated: { 1: { sunset: SUNSET } } }),
        [get('/a', { version: '1' }), get('/a', { version: '2+' })],
        async (send) => {
          const { status, headers } = await send('/a', asking('v1'));
          expect([status, headers.sunset]).to.eql([400, SUNSET_HEADER]);
          expect((await send('/a', asking('0'))).headers).not.to.have.property('sunset');
        },
      ));

    it('starts without a conflict over the routes of such a version', () =>
      serve(
        {
          ...options({ supported: ['2'], deprecated: { 1: { sunset: SUNSET } } }),
          onConflict: 'throw',
        },
        ['1', '2+']
          .map((version) => get('/a', { version }))
          .concat(['1+', '2+'].map((version) => get('/b', { version }))),
        async (send, { table }) => {
          expect(winner(await send('/b', asking('2')))).to.equal(3);
          expect(table.conflicts()).to.eql([]);
        },
      ));

    it("links to the route that a shared name means in the request's version", () =>
      serve(
        options(),
        [
          get('/pots/{id}', { version: '1..2', name: 'pot' }),
          get('/vessels/{id}', { version: '3+', name: 'pot' }),
          get('/a', { version: '1+' }, linking('pot', { id: 4 })),
        ],
        async (send, { table }) => {
          expect((await send('/a', asking('2'))).body.link).to.equal('/pots/4');
          expect((await send('/a', asking('3'))).body.link).to.equal('/vessels/4');
          expect(table.remove('pot')).to.equal(true);
          expect(winner(await send('/pots/4', asking('1')))).to.equal(404);
          expect(winner(await send('/vessels/4', asking('3')))).to.equal(404);
        },
      ));

    for (const [from, prefix, url, given, link] of [
      [{ variable: 'v' }, '/{v}', '/v2/a', [], '/v2/pots/4'],
      [{ variable: 'v' }, '/{v}', '/v2/a', [{ v: 'v3' }], '/v3/pots/4'],
      [{ query: 'v' }, '', '/a?v=2', [], '/pots/4?v=2'],
      [{ query: 'v' }, '', '/a?v=2', [{}, { v: 3 }], '/pots/4?v=3'],
    ]) {
      it(`links from ${url} to ${link}`, () =>
        serve(
          options({ from }),
          [
            get(`${prefix}/pots/{id}`, { version: '1+', name: 'pot' }),
            get(`${prefix}/a`, { version: '1+' }, linking('pot', { id: 4, ...given[0] }, given[1])),
          ],
          async (send) => expect((await send(url)).body.link).to.equal(link),
        ));
    }

    it('takes several values if one version satisfies them all', () =>
      serve(
        options({
          from: [{ variable: 'major' }, { header: 'V' }, { query: 'v' }],
          format: 'semver',
          supported: ['1.1.0', '1.2.0', '2.0.0'],
        }),
        [get('/{major}/a', { version: '1.1+' })],
        async (send) => {
          for (const [url, v, answer] of [
            ['/v1/a', '1.1.0', '1.1.0'],
            ['/v1/a', ['1.1.0', 'v1.1.0'], '1.1.0'],
            ['/v1/a', ['1.1.0', '1.2.0'], 'VERSION_INVALID'],
            ['/v2/a', '1.1.0', 'VERSION_INVALID'],
            ['/v1/a?v=1.1.0', undefined, '1.1.0'],
            ['/v1/a?v=1.1.0&v=~1.1', undefined, '1.1.0'],
            ['/v1/a?v=1.1.0&v=1.2.0', undefined, 'VERSION_INVALID'],
          ]) {
            const { body } = await send(url, asking(v));
            expect(body.code ?? body.match.release, `${url} ${v}`).to.equal(answer);
          }
        },
      ));

    it("lists in Allow what the request's version can reach", () =>
      serve(
        options(),
        [get('/a', { version: '1+' }), { mapping: { method: 'DELETE', path: '/a', version: '2' } }],
        async (send) => {
          for (const [method, status] of [
            ['PUT', 405],
            ['OPTIONS', 204],
          ]) {
            for (const [v, allow] of [
              ['1', 'GET, HEAD, OPTIONS'],
              ['2', 'GET, HEAD, DELETE, OPTIONS'],
              ['3', 'GET, HEAD, OPTIONS'],
              [undefined, 'GET, HEAD, DELETE, OPTIONS'],
            ]) {
              const response = await send('/a', asking(v, { method }));
              expect([response.status, response.headers.allow], v).to.eql([status, allow]);
            }
          }
        },
      ));

    it('answers a preflight for a path with a final slash, where it redirects other requests', () =>
      serve(
        { trailingSlashMatch: 'redirect' },
        [{ mapping: { method: 'OPTIONS', path: '/a' } }],
        async (send) => {
          const headers = { origin: 'http://app.example', 'access-control-request-method': 'PUT' };
          expect(winner(await send('/a/', { method: 'OPTIONS', headers }))).to.equal(0);
          expect(winner(await send('/a/', { method: 'OPTIONS' }))).to.equal(308);
        },
      ));

    for (const [format, supported] of [
      ['number', ['1', '3']],
      ['semver', ['1.0.0', '3.0.0']],
      ['date', ['2024-01-01', '2024-06-01']],
    ]) {
      it(`serves a supported ${format} or answers 4xx, whatever junk it is sent`, () =>
        serve(
          options({
            from: [{ header: 'V' }, { query: 'v' }],
            format,
            supported,
            aliases: { latest: 'latest' },
            between: 'earlier',
            echo: 'API-Version',
            allRoutes: true,
          }),
          [get('/a')],
          async (send) => {
            const parts = [
              ...'1 2 v . , x * ^ - || % \xff latest lates __proto__ constructor'.split(' '),
              ...[' ', '2024-02-30', '2024-03-01', '0000-00-00', '9'.repeat(30)],
            ];
            const junk = fc
              .array(fc.constantFrom(...parts), { minLength: 1, maxLength: 3 })
              .map((texts) => texts.join(''));
            const isServedOrRefused = async (header, query) => {
              const search = query.map((text) => `v=${encodeURIComponent(text)}`).join('&');
              const { status, headers } = await send(`/a?${search}`, asking(header));
              if (status === 200) expect(supported).to.include(headers['api-version']);
              else expect(status).to.equal(400);
            };
            await fc.assert(
              fc.asyncProperty(junk, fc.array(junk, { maxLength: 2 }), isServedOrRefused),
              RUN,
            );
          },
        ));
    }
  });
}
