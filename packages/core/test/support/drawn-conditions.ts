/*
 * Tables with many conditions on a few paths, and requests that differ in little else. Most of these
 * requests meet an entry that an earlier one left in the cache, so an input that a rule has failed
 * to declare shows as a wrong answer.
 */
import fc from 'fast-check';
import { weighted } from './drawn';

const some = (...values) => fc.constantFrom(...values);
const rarely = (odds, ...values) => weighted([odds, undefined], [1, ...values]);

const rank = (level) => ({
  kind: 'rank',
  level,
  match: ({ headers }) => Number(headers.rank) >= level,
  compare: (other, { headers }) => (headers.lowest ? level - other.level : other.level - level),
});

/** None of them lists in `vary` what it reads. */
const CUSTOM = [
  { kind: 'key', match: ({ headers }) => headers.key === 'a' },
  { kind: 'query', match: ({ query }) => query.q === '1' },
  { kind: 'path', match: ({ path }) => path.length % 2 === 0 },
  { kind: 'params', match: ({ params }) => params.v === '2' || params.tenant === 'x' },
  rank(1),
  rank(2),
  [rank(1), { kind: 'method', match: ({ method }) => method !== 'COPY' }],
];

const SUNSET = { sunset: '2020-01-01', enforce: true };

/** `odds` says how rare each kind of condition is. */
const fieldsAt = (odds) => ({
  path: weighted([4, '/r', '/{v}'], [1, '/**', '/{*v}', '/v{v}', ['/r', '/{v}'], '/**/r']),
  method: weighted([6, 'GET'], [4, undefined, 'POST', 'PATCH', 'OPTIONS', 'COPY']),
  version: rarely(odds, '1', '1+', '2+', '2..3', 'neutral'),
  produces: rarely(odds, 'application/json', 'text/csv', 'application/json;profile=a'),
  consumes: rarely(
    odds,
    'application/json',
    '!text/plain',
    'multipart/form-data',
    'multipart/*',
    'multipart/related;type=a',
    'multipart/form-data;boundary=1',
  ),
  query: rarely(odds, 'q', '!q', 'q=1', 'q=2', 'q!=1', 'q=', 'q=a b', ['q=1', 'v=2']),
  headers: rarely(odds, 'Key', '!Key', 'Key=a', 'Key=b', 'Key!=a', 'Origin'),
  conditions: rarely(odds, ...CUSTOM),
  host: rarely(2 * odds, '{tenant}.test', 'x.test', '*.y.test', '**.test'),
  deprecated: rarely(12, SUNSET, { since: '2026-02-02' }),
});

export const mapping = fc.oneof(fc.record(fieldsAt(2)), fc.record(fieldsAt(7)));

/** Routes on one path that differ mostly in a value, so that they are searched by it. */
export const valueMapping = fc.record({
  ...fieldsAt(12),
  path: weighted([12, '/r'], [1, '/{v}']),
  method: weighted([8, 'GET'], [1, undefined, 'POST']),
  conditions: rarely(150, ...CUSTOM),
  query: weighted([1, undefined, 'q', 'q!=1'], [5, 'q=1', 'q=2', 'q=3', 'q=a b', ['v=2', 'q=1']]),
  headers: weighted([2, undefined, 'Key!=a'], [2, 'Key=a', 'Key=b', 'Key=c']),
});

const headers = fc.record(
  {
    v: some('1', '2', '2.5', '9', 'stable', '1, 2', 'junk'),
    accept: some('text/csv', '*/*', 'application/json;profile=b', 'application/json;v=2'),
    'content-type': some(
      'application/json',
      'application/json;v=1',
      'text/plain',
      ' ',
      'm',
      'multipart/form-data; boundary=1',
      'multipart/form-data; boundary=2;v=2',
      'Multipart/Related; boundary=3; type=a',
      'multipart/related; type=b',
    ),
    'content-length': some('0', '5'),
    host: some('x.test', 'X.test:80', '2.test', '1.test', 'a.y.test', 'other'),
    key: some('a', 'b', 'z', ''),
    rank: some('1', '2'),
    lowest: some('yes'),
    origin: some('http://x.test'),
    'access-control-request-method': some('GET', 'post', 'COPY'),
  },
  { requiredKeys: [] },
);

const url = fc
  .tuple(
    weighted([6, '/r'], [3, '/r.csv', '/r.json', '/1', '/2'], [2, '/r/', '/v1', '/v2', '/%32']),
    weighted(
      [3, ''],
      [4, '?q=1', '?q=2', '?q=1&v=2', '?v=1', '?format=csv'],
      [2, '?q', '?q=9', '?q=a+b', '?%71=1', '?q=2&q=1', '?v=2&v=1', '?v=2&v=2', '?q=1#'],
    ),
  )
  .map((parts) => parts.join(''));

const request = fc.record({
  method: weighted([5, 'GET'], [2, 'OPTIONS'], [3, 'POST', 'PATCH', 'COPY', 'HEAD']),
  url,
  headers,
  trustsProxy: weighted([5, false], [1, true]),
});

/** Runs of requests, each of which differs from the first of its run in one part. */
export const requests = fc
  .array(fc.tuple(request, fc.array(request, { minLength: 3, maxLength: 3 })), {
    minLength: 4,
    maxLength: 4,
  })
  .map((runs) =>
    runs.flatMap(([first, others]) => [
      first,
      ...others.flatMap((other) => [
        ...['method', 'url', 'trustsProxy'].map((key) => ({ ...first, [key]: other[key] })),
        { ...first, url: other.url.split('?')[0] + first.url.replace(/^[^?]*/, '') },
        { ...first, url: first.url.split('?')[0] + other.url.replace(/^[^?]*/, '') },
        ...Object.keys({ ...first.headers, ...other.headers }).map((name) => ({
          ...first,
          headers: { ...first.headers, [name]: other.headers[name] },
        })),
      ]),
    ]),
  );

export const options = fc.record({
  suffixPatternMatch: some(false, true, true, ['csv', 'json']),
  trailingSlashMatch: some(false, true, 'redirect'),
  contentNegotiation: fc.record({
    favorParameter: fc.boolean(),
    ignoreAcceptHeader: rarely(5, true),
  }),
  versioning: fc.record({
    from: some(
      { header: 'V' },
      { query: 'v' },
      { variable: 'v' },
      { variable: 'tenant' },
      { segment: 0 },
      { mediaTypeParameter: 'v' },
      ({ headers }) => headers.v,
      [({ params }) => params.v, { query: 'v' }],
    ),
    default: some('1', undefined, ({ headers }) => headers.rank),
    supported: some(['1', '2', '3']),
    deprecated: rarely(2, { 1: SUNSET }),
    aliases: some({ stable: '2' }),
    between: some('refuse', 'earlier'),
    echo: rarely(1, 'API-Version'),
    allRoutes: rarely(3, true),
    report: rarely(3, true),
  }),
});
