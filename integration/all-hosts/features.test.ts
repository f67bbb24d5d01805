import { expect } from 'chai';
import { get, hosts, winner } from '../support/hosts';

const byHeader = { versioning: { from: { header: 'V' } } };

for (const [name, serve] of Object.entries(hosts)) {
  describe(`routing on ${name}`, () => {
    for (const [title, options, routes, answers] of [
      [
        'reads a version from a variable',
        { versioning: { from: { variable: 'version' } } },
        ['1+', '2+'].map((version) => get('{version}/getName', { version })),
        [
          ['/v5/getName', 1],
          ['/v1/getName', 0],
          ['/docs/getName', 404],
        ],
      ],
      [
        'reads a version from a segment',
        { versioning: { from: { segment: 1 } }, syntax: 'ant' },
        ['1..2', '3+'].map((version) => get('/api/v*/users', { version })),
        [
          ['/api/v2/users', 0],
          ['/api/v3/users', 1],
        ],
      ],
      [
        "lets a route's version replace its group's",
        byHeader,
        [get('/a', { version: '3' }), get('/b')].map((route) => ({
          ...route,
          group: { path: '/g', version: '1' },
        })),
        [
          ['/g/a', 0, { v: '3' }],
          ['/g/a', 404, { v: '1' }],
          ['/g/b', 1, { v: '1' }],
        ],
      ],
      [
        'serves 100 versions of one path',
        byHeader,
        Array.from({ length: 100 }, (_, i) => get('/items', { version: `${i}` })),
        Array.from({ length: 100 }, (_, i) => ['/items', i, { v: `${i}` }]),
      ],
      [
        'puts the context path and a prefix before a route, and leaves out an inactive profile',
        { contextPath: '/app', prefixes: { '/api': 'rest' }, profiles: ['dev'] },
        [
          get('/a', { tags: 'rest' }),
          get('/a', { profile: 'dev' }),
          get('/b', { profile: '!dev' }),
        ],
        [
          ['/app/api/a', 0],
          ['/app/a', 1],
          ['/app/b', 404],
          ['/a', 404],
        ],
      ],
      [
        'chooses by order, host and a custom condition',
        {},
        [
          get('/a'),
          get('/a', { host: '{tenant}.test' }),
          get('/**', {
            order: -1,
            conditions: { kind: 'closed', match: ({ query }) => 'closed' in query },
          }),
        ],
        [
          ['/a', 0],
          ['/a', 1, { host: 'acme.test:80' }],
          ['/a?closed', 2],
        ],
      ],
      [
        'refuses a bad URL and goes on',
        { maxUrlLength: 50 },
        [get('/a/{x}')],
        [
          ['/a/%', 400],
          ['/a/%F0%28', 400],
          ['/a/%2e%2e', 400],
          [`/a/${'x'.repeat(50)}`, 414],
          ['/a/x', 0],
        ],
      ],
      [
        'reads Accept as real clients send it',
        {},
        [get('/a', { produces: 'application/json' }), get('/a', { produces: 'text/html' })],
        [
          ['/a', 1, { accept: 'text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8' }],
          ['/a', 0, { accept: 'image/gif, image/jpeg, *; q=.2, */*; q=.2' }],
          ['/a', 1, { accept: 'TEXT/HTML;x="a,b"' }],
          ['/a', 0, { accept: '' }],
          ['/a', 0, { accept: '"/;=,' }],
          ['/a', 406, { accept: 'image/png' }],
        ],
      ],
      [
        'refuses a junk version',
        byHeader,
        [get('/a', { version: '1+' })],
        [['/a', 400, { v: '<\xff>' }]],
      ],
      [
        "leaves mismatches to the framework under onMismatch: 'next'",
        { onMismatch: 'next' },
        [get('/a', { query: 'q' })],
        [['/a', 404]],
      ],
    ]) {
      it(title, () =>
        serve(options, routes, async (send) => {
          for (const [url, answer, headers] of answers) {
            expect(
              winner(await send(url, { headers })),
              `${url} ${JSON.stringify(headers)}`,
            ).to.equal(answer);
          }
        }),
      );
    }

    it('shows the match on the request, and keeps the case of a value', () =>
      serve(
        { caseSensitive: false, suffixPatternMatch: ['json'] },
        [get('/code/{code}')],
        async (send) => {
          const { body } = await send('/CODE/AbD.json;a=1');
          expect(body.params).to.eql({ code: 'AbD' });
          expect(body.match).to.deep.include({
            pattern: '/code/{code}',
            canonicalPath: '/code/AbD',
            extension: 'json',
            matrix: { code: { a: ['1'] } },
          });
        },
      ));

    for (const suffixPatternMatch of [false, true, ['js'], ['json']]) {
      it(`keeps a handler's JSON 404 with suffixPatternMatch: ${JSON.stringify(suffixPatternMatch)}`, () => {
        const route = get('/resource/{name}', {}, () => ({ status: 404, body: { missing: true } }));
        return serve({ suffixPatternMatch }, [route], async (send) => {
          const { status, headers, body } = await send('/resource/script.js');
          expect([status, body]).to.eql([404, { missing: true }]);
          expect(headers['content-type']).to.match(/^application\/json/);
        });
      });
    }

    for (const [title, reply, type] of [
      ['a string', { body: 'a,b' }, /^text\/csv/],
      ['a buffer', { body: Buffer.from('a,b') }, /^text\/csv/],
      ['an object', { body: { a: 1 } }, /^application\/json/],
      ['a body with its own type', { type: 'text/x-own', body: 'a,b' }, /^text\/x-own/],
      ['an error', { status: 409, body: 'no' }, /^text\/(html|plain)/],
    ]) {
      it(`gives ${title} from a route that produces CSV the type ${type.source}`, () =>
        serve({}, [get('/a', { produces: 'text/csv' }, () => reply)], async (send) => {
          expect((await send('/a')).headers['content-type']).to.match(type);
        }));
    }

    it('sends the headers and the detail of a mismatch', () => {
      const route = { mapping: { method: 'POST', path: '/a', consumes: 'application/json' } };
      return serve({}, [route], async (send) => {
        const wrongMethod = await send('/a');
        expect([wrongMethod.status, wrongMethod.headers.allow]).to.eql([405, 'POST, OPTIONS']);
        const wrongType = await send('/a', {
          method: 'POST',
          headers: { 'content-type': 'text/csv' },
          body: 'a',
        });
        expect(wrongType.status).to.equal(415);
        expect(wrongType.headers).to.include({ accept: 'application/json', vary: 'content-type' });
        expect(wrongType.text).to.contain('Send a Content-Type of application/json.');
      });
    });

    it('sends deprecation headers, a harmless file name and a redirect', () => {
      const versioning = {
        from: { header: 'V' },
        default: '1',
        deprecated: { 1: { since: '2026-01-01' } },
      };
      const options = { versioning, suffixPatternMatch: true, trailingSlashMatch: 'redirect' };
      return serve(options, [get('/a/{x}', { version: '1+' })], async (send) => {
        expect((await send('/a/b.bat')).headers).to.include({
          deprecation: '@1767225600',
          'content-disposition': 'inline; filename=f.txt',
        });
        const { status, headers } = await send('/a/b/?q=1');
        expect([status, headers.location]).to.eql([308, '/a/b?q=1']);
      });
    });

    it("hands what a condition throws to the framework's error handling", () => {
      const match = () => {
        throw Object.assign(new Error('teapot'), { status: 418, statusCode: 418 });
      };
      return serve({}, [get('/a', { conditions: { kind: 'throws', match } })], async (send) => {
        expect((await send('/a')).status).to.equal(418);
      });
    });
  });
}
