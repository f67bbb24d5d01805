import { isDeepStrictEqual } from 'node:util';
import { expect } from 'chai';
import express from 'express';
import fc from 'fast-check';
import { expressDefaults, router } from 'bestmatch/express';
import { onEachExpress, serving } from '../../packages/express/test/hosts';

/** Pieces of a path in Express 5's syntax, each with texts that it may or may not take. */
const PIECES = [
  ['/a', ['/a', '/A']],
  ['/b.c', ['/b.c', '/bxc']],
  ['/a\\:b', ['/a:b']],
  ['/x%20y', ['/x%20y']],
  ['/:N', ['/a', '/7', '/x%20y', '/a%2Fb', '/a;b', '/%D0%BC', '/a+b', '/a.b']],
  ['/:"N n"', ['/a']],
  ['/v:N', ['/v1', '/V1', '/v']],
  ['/:N.json', ['/a.json', '/a.b.JSON', '/.json']],
  ['/:N-:Nb', ['/a-b', '/a-b-c', '/a-', '/a--']],
  ['/:N{.:Nb}', ['/a', '/a.b', '/a.b.c']],
  ['{/:N}', ['', '/a']],
  ['{/a{/:N}}', ['', '/a', '/a/7']],
  ['/file{s}', ['/file', '/files']],
  ['/*N', ['/a', '/a/b', '/a%2Fb/c', '']],
  ['{/*N}', ['', '/a/b']],
  ['/{*N}', ['/a/b', '']],
  ['/*N.txt', ['/a.txt', '/a/b.txt']],
];

const pathWithTarget = fc
  .tuple(
    fc.array(
      fc
        .constantFrom(...PIECES)
        .chain(([piece, texts]) => fc.tuple(fc.constant(piece), fc.constantFrom(...texts))),
      { minLength: 1, maxLength: 3 },
    ),
    fc.constantFrom('', '', '', '/'),
    fc.constantFrom('', '', '/', '?q=/1'),
  )
  .map(([pieces, slash, ending]) => ({
    path: pieces.map(([piece], i) => piece.replaceAll('N', `p${i}`)).join('') + slash,
    target: (pieces.map(([, text]) => text).join('') + ending).replace(/^(?!\/)/, '/'),
  }));

const tables = fc.record({
  options: fc.record({
    strict: fc.boolean(),
    caseSensitive: fc.boolean(),
    mergeParams: fc.boolean(),
  }),
  entries: fc.array(
    fc.record({
      verb: fc.constantFrom('get', 'get', 'get', 'post', 'all', 'use'),
      written: pathWithTarget,
    }),
    { minLength: 1, maxLength: 5 },
  ),
});

/** Every handler passes on, so the answer lists all that ran. */
function fill(on, entries) {
  entries.forEach(({ verb, written }, index) => {
    on[verb](written.path, (req, res, next) => {
      const { params, baseUrl } = req;
      res.locals.ran.push({ index, baseUrl, params: { ...params }, isRoute: verb !== 'use' });
      if (req.routeMatch) res.append('canonical', req.routeMatch.canonicalPath);
      next();
    });
  });
  return on;
}

const routesIn = ({ ran }) => ran.flatMap(({ isRoute, index }) => (isRoute ? index : []));

const loosely = (path) => path.toLowerCase().replace(/\/$/, '');

// Host syntax is Express 5's on both versions, and so is the router to compare with.
onEachExpress('router(expressDefaults) beside express.Router()', (host, version) => {
  const appAround = (inner) =>
    host()
      .use((_req, res, next) => next(void (res.locals.ran = [])))
      .use('/:org', inner)
      .use((req, res) => res.json({ ran: res.locals.ran, url: req.url }));

  it('runs the same handlers with the same params', async () => {
    const numRuns = Number(process.env.RUNS ?? 150);
    const compared = { none: 0, one: 0, several: 0 };

    for (const { options, entries } of fc.sample(tables, { seed: version, numRuns })) {
      const [native, ours] = [
        express.Router(options),
        router({ ...expressDefaults, ...options, onConflict: 'ignore' }),
      ].map((inner) => appAround(fill(inner, entries)));

      await serving(
        (req, res) => (req.headers.native ? native : ours)(req, res),
        async (get) => {
          for (const { verb, written } of entries) {
            const method = verb === 'post' ? 'POST' : 'GET';
            const natively = async (url) =>
              (await get(`${method} /acme${url}`, { native: 'yes' })).body;
            const expected = await natively(written.target);
            const { body: actual, headers } = await get(`${method} /acme${written.target}`);
            const what = `${method} ${written.target} on ${JSON.stringify([options, entries.map(({ verb, written }) => `${verb} ${written.path}`)])}`;

            const routes = routesIn(expected).length;
            compared[['none', 'one'][routes] ?? 'several']++;
            if (routes > 1) actual.ran.sort((a, b) => a.index - b.index);
            const [sent] = written.target.split('?');
            const respelt = (headers.canonical?.split(', ') ?? []).filter((path) => path !== sent);
            if (respelt.length === 0) {
              expect(actual, what).to.deep.equal(expected);
              continue;
            }

            // The one intended difference: the other handlers see the path in a route's own case,
            // and without a trailing slash that the route lacks.
            const readings = [expected];
            for (const path of respelt) {
              expect(loosely(path), what).to.equal(loosely(sent));
              readings.push(await natively(path));
            }
            const inAll = expected.ran.filter((one) =>
              readings.every(({ ran }) => ran.some((other) => isDeepStrictEqual(one, other))),
            );
            expect(
              readings.flatMap(({ ran }) => ran),
              what,
            ).to.deep.include.members(actual.ran);
            expect(actual.ran, what).to.deep.include.members(inAll);
            const ranked = (body) => routesIn(body).filter((i) => entries[i].verb !== 'all');
            expect(ranked(actual), what).to.deep.equal(ranked(expected));
            expect(actual.url, what).to.equal(expected.url);
          }
        },
      );
    }
    for (const count of Object.values(compared)) expect(count).to.be.above(numRuns / 5);
  });
});
