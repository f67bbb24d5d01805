import { expect } from 'chai';
import fc from 'fast-check';
import { runs } from '../../../../integration/support/runs';
import { Engine } from '../../src/engine/engine';
import { ConflictSearch } from '../../src/analysis/conflicts/conflicts';
import { decidingCriterion } from '../../src/inspect/explain/deciding-criterion';
import { ParsedRequest } from '../../src/request/parsed-request';
import { select } from '../../src/select/select';
import { resolveSettings } from '../../src/options/settings';
import { viewOf } from '../../src/table';

/** Every list of one to `longest` of the items. */
function rows(items, longest) {
  const shorter = longest > 1 ? rows(items, longest - 1) : [];
  return [[], ...shorter].flatMap((row) => items.map((item) => [...row, item]));
}

function combinations(choices) {
  return Object.entries(choices).reduce(
    (all, [key, values]) =>
      all.flatMap((rest) => values.map((value) => (value ? { ...rest, [key]: value } : rest))),
    [{}],
  );
}

const pathsOf = (segments, longest) => rows(segments, longest).map((row) => `/${row.join('/')}`);

const patternOf = (segments, maxLength) =>
  fc
    .array(fc.constantFrom(...segments), { minLength: 1, maxLength })
    .map((row) => `/${row.map((text, i) => text.replace(/\{\*?v/, `$&${i}`)).join('/')}`);

const sometimes = (...values) => fc.option(fc.constantFrom(...values), { nil: undefined, freq: 2 });
const seldom = (...values) =>
  fc.oneof({ arbitrary: fc.constant(undefined), weight: 4 }, fc.constantFrom(...values));

/** Sends every request of a small world, and notes who ever wins and which pairs ever tie. */
function survey(engine, requests) {
  const winners = new Set();
  const ties = new Set();
  for (const request of requests) {
    const { matched, handler } = engine.match(request);
    if (!matched) continue;
    winners.add(handler);
    for (const loser of tiedWithWinner(engine, request)) ties.add(pairOf(handler, loser));
  }
  return { winners, ties };
}

/** The routes that pass every condition, and lose only by a step that says nothing of specificity. */
function tiedWithWinner(engine, source) {
  const request = new ParsedRequest(source, engine.settings);
  const { candidates } = engine.candidatesFor(request);
  const left = new Set(candidates);
  const winner = select(candidates, request, (rejected) => left.delete(rejected));
  left.delete(winner);
  const isArbitrary = ({ criterion }) => ['first-literal', 'text', 'adding'].includes(criterion);
  return [...left]
    .filter((other) => isArbitrary(decidingCriterion(winner, other, request)))
    .map(({ route }) => route.handler);
}

const pairOf = (a, b) => [a, b].sort().join(' and ');

function check({ options, mapping, requests, numRuns, findsAllUnreachable = false }) {
  const seen = { ambiguous: 0, unreachable: 0 };
  const mappings = fc.array(mapping, { minLength: 2, maxLength: 6, size: 'max' });
  const property = fc.property(options, mappings, fc.nat(7), (chosen, routes, removed) => {
    const engine = new Engine(resolveSettings(chosen));
    const table = viewOf(engine);
    // This search sees the routes one by one, as a start-up check does with late ones.
    const search = new ConflictSearch(engine);
    const foundLate = [];
    routes.forEach((route, i) => {
      try {
        engine.add(route, i);
      } catch (error) {
        if (error.code !== 'BESTMATCH_DUPLICATE_ROUTE') throw error;
      }
      foundLate.push(...search.run({ findsTies: true }).findings);
    });
    const summary = ({ kind, routes: [a, b] }) =>
      kind === 'ambiguous' ? pairOf(a.handler, b.handler) : a.handler;
    const certain = () => table.conflicts().filter(({ kind }) => kind !== 'suspicious');
    expect(foundLate.map(summary)).to.include.members(certain().map(summary));

    for (const request of requests.slice(0, 20)) table.match(request);
    if (removed < table.routes().length) table.remove(table.routes()[removed]);
    const { winners, ties } = survey(engine, requests);
    const reported = { ambiguous: [], unreachable: [] };
    for (const { kind, routes: named, example, message } of certain()) {
      const [first, second] = named.map(({ handler }) => handler);
      seen[kind]++;
      if (kind === 'ambiguous') {
        expect(table.match(example).handler, message).to.equal(first);
        expect(tiedWithWinner(engine, example), message).to.include(second);
        reported.ambiguous.push(pairOf(first, second));
      } else {
        expect([...winners], message).not.to.include(first);
        const own = table.explain(example).candidates.find(({ route }) => route === named[0]);
        expect(own.outcome, message).to.be.oneOf([
          'outranked',
          ...(second === undefined ? ['rejected'] : []),
        ]);
        reported.unreachable.push(first);
      }
    }
    expect(reported.ambiguous).to.include.members([...ties]);
    if (findsAllUnreachable) {
      const losers = table.routes().filter(({ handler }) => !winners.has(handler));
      expect(reported.unreachable).to.deep.equal(losers.map(({ handler }) => handler));
    }
  });
  fc.assert(property, runs(numRuns, 6));
  expect(seen.ambiguous, 'ambiguous pairs among the tables').to.be.above(0);
  expect(seen.unreachable, 'unreachable routes among the tables').to.be.above(0);
}

describe('conflicts, against every request of a small world', () => {
  const comparator = fc.constantFrom('ant', 'path-pattern', 'leftmost', 'narrowest');

  it('are exactly those found by trial, for literals, variables, methods and orders', () => {
    check({
      options: fc.record({ comparator }),
      mapping: fc.record({
        path: patternOf(['a', 'b', '{v}', '{v}'], 3),
        method: sometimes('GET', 'POST', ['GET', 'POST']),
        order: seldom(-1),
      }),
      requests: combinations({ url: pathsOf(['a', 'b', 'z'], 3), method: ['GET', 'POST', 'PUT'] }),
      numRuns: 300,
      findsAllUnreachable: true,
    });
  });

  it('are exactly those found by trial, for regexes that overlap in part', () => {
    // Each way to pass and fail these has a value of up to three of the characters below.
    const regexes = ['\\d+', '[a1]+', '[a1]{2}', '[ab]+1', 'a|b', 'a.+', '[a-z]+', 'int', 'slug'];
    const values = rows([...'abz12-~'], 3).map((row) => row.join(''));
    check({
      options: fc.record({ comparator }),
      mapping: fc.record({
        path: patternOf([...regexes.map((regex) => `{v:${regex}}`), 'a', 'b', '{v}1'], 1),
        order: sometimes(-1),
      }),
      requests: values.map((value) => ({ url: `/${value}` })),
      numRuns: 100,
      findsAllUnreachable: true,
    });
  });

  it('are all true, and miss no tie, for wildcards, constraints and mixed segments', () => {
    const path = patternOf(
      ['a', 'b', '{v}', '{v:\\d+}', '{v:int}', '{*v}', '*', '**', 'a*', '*b', '?', ''],
      3,
    );
    check({
      options: fc.record({ comparator }),
      mapping: fc.record({
        path: fc.oneof({ arbitrary: path, weight: 4 }, fc.tuple(path, path)),
        order: seldom(-1),
      }),
      requests: pathsOf(['a', 'b', 'ab', '7', 'zz', ''], 4).map((url) => ({ url })),
      numRuns: 50,
    });
  });

  it('are all true, and miss no tie, with suffixes and trailing slashes', () => {
    check({
      options: fc.record({
        comparator,
        suffixPatternMatch: fc.constantFrom(false, true, ['json'], ['json', 'xml']),
        trailingSlashMatch: fc.constantFrom(false, true, 'redirect'),
      }),
      mapping: fc.record({
        path: fc.oneof(
          patternOf(['a', 'a.json', '{v}', '{v:.+}', '{v}.json', '*', '**', ''], 2),
          patternOf(['a', '{v}'], 2),
        ),
        order: seldom(-1),
      }),
      requests: pathsOf(['a', 'z', 'a.json', 'z.json', 'a.xml', 'z.bat', 'a.json.json', ''], 3).map(
        (url) => ({ url }),
      ),
      numRuns: 150,
    });
  });

  it('are all true, and miss no tie, for hosts, queries, headers and media types', () => {
    const headers = combinations({
      host: ['a.test', 'z.test', 'other'],
      'x-mode': [undefined, 'on'],
      accept: [undefined, 'text/csv', 'text/html'],
      'content-type': ['text/plain', 'image/png'],
    });
    check({
      options: fc.constant({}),
      mapping: fc.record({
        path: fc.constantFrom('/a', '/a', '/{v}'),
        order: seldom(-1),
        host: seldom('a.test', '{name}.test'),
        query: sometimes('q', 'q=1', '!q', 'r'),
        headers: seldom('x-mode', 'x-mode!=on'),
        produces: seldom('text/csv', ['text/csv', 'text/html']),
        consumes: seldom('text/*', '!image/png'),
      }),
      requests: combinations({
        url: ['/a', '/z'].flatMap((path) =>
          ['', '?q=1', '?q=2', '?r', '?q=1&r', '?q=2&r'].map((search) => path + search),
        ),
        headers,
      }),
      numRuns: 80,
    });
  });

  // Routes name every second version, so requests also ask for those below, between and above.
  for (const [format, from, texts] of [
    ['number', { header: 'v' }, ['0', '1', '1.5', '2', '2.5', '3', '4']],
    [
      'semver',
      { mediaType: 'a/v{version}+json' },
      ['0.1.0', '1beta1', '1beta2', '1.0.0', '1.0.5', '1.1.0', '2.0.0'],
    ],
    [
      'date',
      { mediaTypeParameter: 'v' },
      [
        '2020-01-01',
        '2024-01-01-beta',
        '2024-01-01-rc',
        '2024-01-01',
        '2024-01-02',
        '2024-09-30.acacia',
        '2025-01-01',
      ],
    ],
  ]) {
    it(`are all true, and miss no tie, for ${format} versions`, () => {
      const [, one, , two, , three, four] = texts;
      const ranges = [one, `${one}+`, `${one}..${two}`, two, `${two}+`, `${two}..${three}`, three];
      const lists = [
        [one, three],
        [one, `${three}+`],
        [`${one}+`, two],
      ];
      const headersFor = (v) =>
        from.header ? { v } : { accept: from.mediaType ? `a/v${v}+json` : `*/*;v=${v}` };
      check({
        options: fc.record({
          comparator,
          versioning: fc.record({
            from: fc.constant(from),
            format: fc.constant(format),
            default: sometimes(two, 'latest', () => two),
            supported: seldom([two, three], [one, two, four]),
          }),
        }),
        mapping: fc.record({
          path: fc.constantFrom('/a/{v}', '/a/{v}', '/{v}/a', '/{v}/{w}'),
          method: seldom('GET'),
          order: seldom(-1),
          version: fc.constantFrom(undefined, ...ranges, ...lists),
        }),
        requests: combinations({
          url: pathsOf(['a', 'z'], 2),
          method: ['GET', 'PUT'],
          headers: [{}, ...texts.map(headersFor)],
        }),
        numRuns: 80,
      });
    });
  }
});
