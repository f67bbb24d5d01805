import assert from 'node:assert/strict';
import { createRouteTable } from 'bestmatch';
import { answerWith, median, speedRatio } from '../process.mjs';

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
const inputs = {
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

function microseconds(table, request, status, count) {
  const start = performance.now();
  for (let i = 0; i < count; i++) {
    const result = table.match(request);
    assert.equal(result.status ?? 200, status);
    assert.ok(!result.matched || (result.matrix && result.canonicalPath && result.headers));
  }
  return ((performance.now() - start) * 1000) / count;
}

answerWith(() =>
  Object.entries(inputs).map(([name, [mapping, requestOf, status]]) => {
    const table = createRouteTable({ suffixPatternMatch: name.includes('suffix') });
    table.add(mapping, name);
    const [short, long] = [requestOf(1500), requestOf(15000)];
    // The sizes take turns, so that a change in the machine's load reaches both alike.
    const rounds = Array.from({ length: 40 }, () => [
      microseconds(table, short, status, 50),
      microseconds(table, long, status, 5),
    ]).slice(10);
    const [small, large] = [0, 1].map((i) => rounds.map((round) => round[i]));
    return { name, small: median(small), large: median(large), growth: speedRatio(small, large) };
  }),
);
