import fc from 'fast-check';
import { lenientOptions } from '../../../../integration/support/spellings';

export const weighted = (...pairs) =>
  fc.oneof(
    ...pairs.map(([weight, ...values]) => ({ weight, arbitrary: fc.constantFrom(...values) })),
  );

const pattern = fc
  .tuple(
    fc.array(
      weighted(
        [10, 'a', 'b', 'Ab', 'abc', 'a.json', '1'],
        [6, '{_}', '{_}', '*'],
        [3, '{_:\\d+}', '{_:int}', '{_:slug}', '{_:.+}', 'a{_}', '*.json', '{_}.{__}', '?'],
        [1, '**', '{*_}', 'é', '', '.a', 'a b'],
      ),
      { maxLength: 3 },
    ),
    weighted([8, ''], [2, '/', '/**', '/{*rest}']),
  )
  .map(([segments, end]) => {
    const named = segments.map((segment, i) => `/${segment.replaceAll('_', `v${i}`)}`);
    return named.join('') + end || '/';
  });

const HOSTS = ['{tenant}.test', 'x.test', '**.test', 'x.*', ['y.test', '{sub}.y.test']];
const VERSIONS = ['1', '1+', '2+', '2..3', ['1', '3+']];
const hasKey = { kind: 'key', vary: ['Key'], match: ({ headers }) => 'key' in headers };

const conditions = {
  method: weighted([5, 'GET'], [3, undefined, 'POST', ['GET', 'PUT'], 'OPTIONS', 'HEAD', 'COPY']),
  order: weighted([12, undefined], [1, -1, 1]),
  version: weighted([3, undefined], [1, ...VERSIONS]),
  produces: weighted([6, undefined], [1, 'application/json', 'text/csv']),
  consumes: weighted([10, undefined], [1, 'application/json', 'text/*']),
  query: weighted([15, undefined], [1, 'q']),
  headers: weighted([20, undefined], [1, 'Key']),
  conditions: weighted([25, undefined], [1, hasKey]),
  host: weighted([6, undefined], [1, ...HOSTS]),
  deprecated: weighted([15, undefined], [1, { since: '2026-02-02' }]),
};

export const mapping = fc.record({
  path: fc.oneof({ weight: 5, arbitrary: pattern }, fc.tuple(pattern, pattern)),
  ...conditions,
});

/** Many routes on a few patterns, most of which differ in their version or host alone. */
export const crowdedMapping = fc.record({
  ...conditions,
  path: weighted([12, '/{v0}'], [1, '/a', '/**', '/{other}', ['/{v0}', '/a']]),
  method: weighted([8, 'GET'], [1, undefined, 'POST']),
  order: weighted([30, undefined], [1, -1]),
  conditions: weighted([100, undefined], [1, hasKey]),
  host: weighted([30, undefined], [1, ...HOSTS]),
  version: weighted(
    [1, undefined, ['1', '3+']],
    [9, '0+', '1', '1+', '1.5+', '2', '2+', '2..3', '4+', '22'],
  ),
});

const segment = weighted(
  [14, 'a', 'b', 'ab', 'Ab', 'abc', '1', '2', '22', 'zz'],
  [
    5,
    'a.json',
    'b.json',
    '1.json',
    'zz.JSON',
    'a.xml',
    'zz.x',
    'a.',
    'a.json.json',
    '1.2.csv',
    'a.x.y',
  ],
  [
    2,
    'a;x=1',
    'zz;jsessionid=1',
    '1.json;x.bat',
    ';x',
    '%61',
    '%C3%A9',
    'é',
    '%32',
    'a%20b',
    'a%2Ejson',
  ],
  [
    1,
    '',
    '.a',
    '..',
    '..;x',
    '%2e',
    '*',
    '%',
    '.json',
    'z%2Fz',
    '%2A',
    'a;%',
    'a;%61',
    'a\0',
    'ÿ',
    'a|',
  ],
);

const headers = fc.record(
  {
    v: weighted([3, '2'], [3, '1', 'v1', '3', '1.7', '0', '50'], [1, 'junk', '^1', '']),
    accept: weighted([
      1,
      'text/csv',
      '*/*',
      'application/json;q=0.1, */*',
      'image/png',
      'application/vnd.x.v2+json',
    ]),
    'content-type': weighted([
      1,
      'application/json',
      'text/plain',
      ' ',
      'junk',
      'application/vnd.x.v1+json',
    ]),
    'content-length': weighted([1, '0', '5']),
    host: weighted([
      1,
      'x.test',
      'X.test:80',
      'y.test',
      'z.test',
      'a.y.test',
      'x.org',
      'other',
      '',
    ]),
    key: fc.constant('1'),
  },
  { requiredKeys: [] },
);
const PREFLIGHT = { origin: 'http://x.test', 'access-control-request-method': 'GET' };

export const request = (longest) =>
  fc.record({
    method: weighted([8, 'GET'], [2, 'POST', 'HEAD', 'OPTIONS', 'COPY', 'DELETE', 'PUT', '']),
    url: fc
      .tuple(
        fc.array(segment, { minLength: 1, maxLength: longest, size: 'xsmall' }),
        weighted([6, ''], [2, '/', '?q=1', '/?q=a.b', '#x', '?v=2', '?format=csv']),
      )
      .map(([segments, end]) => `/${segments.join('/')}${end}`),
    headers: fc.oneof({ weight: 12, arbitrary: headers }, fc.constant(PREFLIGHT)),
  });

const pathOf = (one, longest) =>
  fc.array(one, { minLength: 1, maxLength: longest }).map((segments) => `/${segments.join('/')}`);

/** Literals that start alike, beside variables with and without a test. */
export const literalMapping = fc.record({
  path: pathOf(
    weighted([3, 's', 'sa', '{_}'], [1, 's.json', 's a', '.s', '{_:[a-z]+}', '{_:[^a-z]+}']),
    2,
  ).map((path) => path.replace('_', 'first').replace('_', 'second')),
});

/** Few enough that most come again in another spelling. `%C5%BF` is a long s, which folds to `s`. */
export const respeltRequest = fc.record({
  url: pathOf(
    fc
      .tuple(
        weighted([3, 's', 'sa', 'x'], [1, 'S', '%73', '%C5%BF', 's%20a', 's%2Fsa', '.s', 'sab']),
        weighted([8, ''], [2, '.json', ';v'], [1, '.xml', '.json;v', ';v?q', ';v#f', ';%', '.']),
      )
      .map((parts) => parts.join('')),
    2,
  ),
});

const versioning = fc.record({
  from: weighted(
    [4, { header: 'V' }],
    [
      2,
      { variable: 'v0' },
      { segment: 0 },
      { variable: 'tenant' },
      [{ query: 'v' }, { header: 'V' }],
    ],
    [1, ({ headers }) => headers.v, { mediaType: 'application/vnd.x.v{version}+json' }],
  ),
  default: weighted([2, '1'], [1, undefined, 'latest', ({ headers }) => headers.key]),
  deprecated: fc.constant({ 1: { since: '2026-01-01' } }),
  format: weighted([3, 'number'], [1, 'semver']),
  report: weighted([3, false], [1, true]),
});

export const options = fc
  .tuple(
    lenientOptions,
    fc.record({
      comparator: fc.constantFrom('ant', 'path-pattern', 'leftmost', 'narrowest'),
      contentNegotiation: fc.record({ favorParameter: fc.boolean() }),
      versioning,
    }),
    fc.constantFrom(undefined, ['xml', 'json'], ['json', 'json.json']),
  )
  .map(([lenient, others, suffixes]) => ({
    ...lenient,
    ...(suffixes && lenient.suffixPatternMatch ? { suffixPatternMatch: suffixes } : {}),
    ...others,
  }));
