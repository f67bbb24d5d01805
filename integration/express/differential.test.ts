import { expect } from 'chai';
import express from 'express';
import fc from 'fast-check';
import { expressDefaults, replaceRouter, router } from 'bestmatch/express';
import { runs } from '../support/runs';
import { onEachExpress, serving } from '../../packages/express/test/hosts';

/** Pieces of a path in Express 5's syntax, each with texts that it may or may not take. */
const PIECES = [
  ['/a', ['/a', '/A']],
  ['/b.c', ['/b.c', '/bxc']],
  ['/a\\:b', ['/a:b']],
  ['/x%20y', ['/x%20y']],
  ['/:N', ['/a', '/7', '/x%20y', '/a%2Fb', '/a;b', '/%D0%BC', '/a+b', '/a.b', '/%7Ea']],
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

/** Every handler passes on, so the answer lists all that ran, with what each was shown. */
function fill(on, entries) {
  entries.forEach(({ verb, written }, index) => {
    on[verb](written.path, (req, res, next) => {
      const { params, baseUrl, url, path } = req;
      res.locals.ran.push({ index, baseUrl, url, path, params: { ...params }, verb });
      next();
    });
  });
  return on;
}

/** Beside other optional parts, it is open whether a wildcard takes a trailing slash. */
const isAmbiguous = ({ written: { path } }) =>
  path.includes('*') && /\{.*\{|\*.*\{|\{.*\}.*\*/.test(path);

const note = (req, res, next) =>
  next(void (res.locals.urls ??= []).push([req.url, req.path, req.baseUrl]));

// Paths are read as Express 5 reads them on both versions, so that is the router to compare with.
onEachExpress('Beside express.Router()', (framework, version) => {
  const appAround = (inner) =>
    framework()
      .use((_req, res, next) => next(void (res.locals.ran = [])), note)
      .use('/:org', note, inner, note)
      .use(note, (_req, res) => res.json(res.locals));

  const preset = { ...expressDefaults, onConflict: 'ignore' };
  const subjects = {
    'router(expressDefaults)': (options) => [
      express.Router(options),
      router({ ...preset, ...options }),
    ],
    'replaceRouter(app, expressDefaults)': ({ strict, caseSensitive }) => {
      const app = (make) =>
        make().set('strict routing', strict).set('case sensitive routing', caseSensitive);
      return [express.Router({ strict, caseSensitive }), replaceRouter(app(framework), preset)];
    },
  };

  for (const [name, create] of Object.entries(subjects)) {
    it(`${name} runs the same handlers, with the same params and URL in every layer`, async () => {
      const { seed, numRuns } = runs(100, version);
      const compared = { none: 0, one: 0, several: 0 };

      for (const { options, entries } of fc.sample(tables, { seed, numRuns })) {
        if (entries.some(isAmbiguous)) continue;
        const requests = entries.map(
          ({ verb, written }) => `${verb === 'post' ? 'POST' : 'GET'} /acme${written.target}`,
        );
        const answers = [];
        for (const inner of create(options)) {
          await serving(appAround(fill(inner, entries)), async (get) => {
            answers.push([]);
            for (const request of requests) answers.at(-1).push((await get(request)).body);
          });
        }
        const table = entries.map(({ verb, written }) => `${verb} ${written.path}`);
        requests.forEach((request, i) => {
          const [expected, actual] = answers.map((all) => all[i]);
          const routes = expected.ran.filter(({ verb }) => verb !== 'use').length;
          compared[['none', 'one'][routes] ?? 'several']++;
          // The one intended difference: of several routes, the most specific runs first.
          if (routes > 1) actual.ran.sort((a, b) => a.index - b.index);
          expect(actual, `${request} on ${JSON.stringify([options, table])}`).to.deep.equal(
            expected,
          );
        });
      }
      for (const count of Object.values(compared)) expect(count).to.be.above(numRuns / 20);
    });
  }
});
