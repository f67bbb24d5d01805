// The tables and requests whose cost is measured at two sizes.
import { fresh } from './workload.mjs';

const fill = (text, bytes) => text.repeat(bytes / text.length);
const numbered = (bytes, item, separator) => {
  let text = item(0);
  for (let i = 1; text.length < bytes; i++) text += separator + item(i);
  return text;
};

/** The table would remember its answer to an Accept header that stayed the same. */
function newEachTime(ranges) {
  let count = 0;
  return {
    get accept() {
      return `c/d${count++},${ranges}`;
    },
  };
}

/** A route, a request of about so many bytes, and the status that it must get. */
export const awkwardInputs = {
  'several `**`': ['/**/a/**/a/**/b/**/c', (n) => ({ url: `${fill('/a', n)}/c` }), 404],
  '`{a}-{b}-{c}`': ['/{a}-{b}-{c}', (n) => ({ url: `/a-b-${fill('c', n)}` }), 200],
  '`*a*a*b`': ['/*a*a*b', (n) => ({ url: `/a${fill('b', n)}` }), 404],
  '`(a+)+b`': ['/{x:(a+)+b}', (n) => ({ url: `/${fill('a', n)}cb` }), 404],
  'regexes in a mixed segment': ['/{a:a+}{b:a+}{c:b}', (n) => ({ url: `/${fill('a', n)}cb` }), 404],
  'dots, under suffix matching': [
    '/{id:\\d+}',
    (n) => ({ url: `/${fill('1', n / 2)}${fill('.x', n / 2)}` }),
    200,
  ],
  semicolons: ['/{id}', (n) => ({ url: `/7${fill(';a=1', n)}` }), 200],
  escapes: ['/{id}', (n) => ({ url: `/${fill('%C3%A9', n)}` }), 200],
  'broken escapes': ['/**', (n) => ({ url: fill('/%F0%28', n) }), 400],
  'query keys': [
    { path: '/', query: 'q' },
    (n) => ({ url: `/?${numbered(n, (i) => `k${i}=1`, '&')}` }),
    400,
  ],
  'Accept ranges': [
    { path: '/', produces: 'text/csv' },
    (n) => ({ url: '/', headers: newEachTime(numbered(n, (i) => `a/b${i};q=0.${i % 10}`, ',')) }),
    406,
  ],
  'past `maxUrlLength` (×100)': ['/{id}', (n) => ({ url: `/${fill('a', n * 100)}` }), 414],
};

/** The mappings for each number, and a request that the last of them must answer. */
export const crowdedTables = {
  'hosts on one path': [
    (i) => ({ path: '/home', host: `t${i}.example.com` }),
    (n) => ({ path: '/home', headers: { host: `t${n}.example.com` } }),
  ],
  'versions on one path': [
    (i) => ({ path: '/home', version: `${i}+` }),
    (n) => ({ path: '/home', headers: { v: n } }),
  ],
  'query values on one path': [
    (i) => ({ path: '/', query: `Action=Action${i}` }),
    (n) => ({ path: `/?Action=Action${n}` }),
  ],
  'header values on one path': [
    (i) => ({ path: '/', headers: `SOAPAction=urn:action${i}` }),
    (n) => ({ path: '/', headers: { soapaction: `urn:action${n}` } }),
  ],
  'mixed siblings': [(i) => `/p${i}-{id}/x`, (n) => ({ path: `/p${n}-7/x` })],
  'literals beside a variable': [
    (i) => (i % 2 ? `/shop${i}/home` : `/{shop}/page-${i}`),
    (n) => ({ path: `/shop1/page-${n}` }),
  ],
  'tenant fallbacks beside routes': [
    (i) => (i % 2 ? { path: '/**', host: `t${i}.example.com` } : `/api/r${i}`),
    (n) => ({ path: `/api/r${n}` }),
  ],
  'repeats that call `next()`': [() => '/x', () => ({ path: '/x' })],
};

/** The mapping for each number, and a request for it. */
export const crowdedValues = {
  'a query value': [
    (i) => ({ path: '/', query: `Action=Action${i}` }),
    (i) => ({ url: fresh(`/?Action=Action${i}&Version=2016-11-15`) }),
  ],
  'a header value': [
    (i) => ({ path: '/', headers: `SOAPAction=urn:action${i}` }),
    (i) => ({ url: fresh('/'), headers: { soapaction: fresh(`urn:action${i}`) } }),
  ],
};

/** For a size of 1 or 10: how many routers are on `/api`, and a URL that the last of them serves. */
export const longRequests = {
  '100 routers on one prefix': (n) => ({ mounts: 10 * n, url: '/api/last/7' }),
  '100 routers, and a URL that is not canonical': (n) => ({
    mounts: 10 * n,
    url: '/api/l%61st/7;x',
  }),
  '15 KB of segments, 40 routers': (n) => ({
    mounts: 40,
    url: `/api/last${fill('/abc', 1500 * n)}`,
  }),
  '15 KB of escapes, 40 routers': (n) => ({
    mounts: 40,
    url: `/api/last${fill('/%61', 1500 * n)}`,
  }),
};
