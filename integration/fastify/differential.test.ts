import { expect } from 'chai';
import fc from 'fast-check';
import { describeOnEachFastify } from './servers';

/** `#` becomes the segment's position, so that no name repeats. */
const SEGMENTS = ['a', 'b', 'ab', 'A', 'a.png', 'a::b', 'é', ':p#', ':p#', ':p#', 'a:shared#'];
/**
 * Between two regexes that both fit and end alike, Fastify goes by the order of adding and we do
 * not. These end differently, and do not fit a value that would leave a parameter empty.
 */
const REGEX_SEGMENTS = [':n#(^\\d+$)', ':f#.png', ':x#-:y#.js'];
const ENDINGS = ['', '', '', '', '/', '/*', '/a*', '/:last?'];
const VALUES = [
  'a',
  'a',
  'b',
  'ab',
  'A',
  'AB',
  '7',
  'a.png',
  '1-2.js',
  'a:b',
  '%C3%A9',
  '%61',
  'a%2Fb',
  'a%25',
];

const paths = fc
  .tuple(
    fc.array(fc.constantFrom(...SEGMENTS, ...REGEX_SEGMENTS), { maxLength: 2 }),
    fc.constantFrom(...ENDINGS),
  )
  .map(
    ([segments, ending]) =>
      segments.map((text, i) => `/${text.replaceAll('#', i)}`).join('') + ending || '/',
  );

const routes = fc.record({
  method: fc.constantFrom('GET', 'GET', 'GET', 'POST', ['GET', 'PUT']),
  prefix: fc.constantFrom('', '', '', '/a', '/b/', '/:tenant'),
  url: paths,
  constraints: fc.constantFrom(
    {},
    {},
    {},
    {},
    { host: 'a.example' },
    { version: '1.0.0' },
    { version: '1.2.0' },
  ),
});

const requests = fc.record({
  method: fc.constantFrom('GET', 'GET', 'GET', 'HEAD', 'POST', 'PUT'),
  url: fc
    .tuple(
      fc.array(
        fc.tuple(fc.constantFrom('/', '/', '/', '/', '/', '//'), fc.constantFrom(...VALUES)),
        { maxLength: 3 },
      ),
      fc.constantFrom('', '', '', '/', '?q=1&q=2'),
    )
    .map(([segments, ending]) => (segments.flat().join('') + ending).replace(/^\/*/, '/')),
  headers: fc.constantFrom({}, {}, {}, { host: 'a.example' }, { 'accept-version': '1.x' }),
});

const serverOptions = fc.record({
  caseSensitive: fc.boolean(),
  ignoreTrailingSlash: fc.boolean(),
  ignoreDuplicateSlashes: fc.boolean(),
});

/** Gives whether the server took the route. */
async function tryToAdd(app, { prefix, method, ...route }, id) {
  const handler = ({ params, query }, reply) =>
    reply.header('x-seen', encodeURI(JSON.stringify({ id, params, query }))).send('');
  let added = true;
  const add = async (scope) => {
    try {
      scope.route({ ...route, method: structuredClone(method), handler });
    } catch {
      added = false;
    }
  };
  await app.register(add, { prefix });
  return added;
}

async function seenBy(app, request) {
  const { statusCode, headers } = await app.inject(request);
  return statusCode === 200 ? JSON.parse(decodeURI(headers['x-seen'])) : statusCode;
}

/** The kinds of empty parameter that Fastify takes and we do not. */
function differsOnPurpose({ id, params = {} }, table, target, { major, ignoreTrailingSlash }) {
  if (id === undefined) return false;
  const { prefix, url } = table[id];
  const hasRegex = /:[nfx]\d/.test(url);
  if (major === 4 && hasRegex && /\/(\/|\?|$)/.test(target)) return true;
  const empty = Object.keys(params).filter((name) => params[name] === '' && name !== '*');
  if (empty.length === 0) return false;
  const endsInParameter = /\/:\w+\??\/?$/.test(prefix + url);
  return (
    empty.some((name) => name.startsWith('shared')) || (ignoreTrailingSlash && endsInParameter)
  );
}

describeOnEachFastify(
  'an app in Fastify syntax, with the plugin and without',
  ({ major, native, routed }) => {
    it('runs the same handlers with the same params and query', async () => {
      const counts = { matches: 0, misses: 0, withParams: 0 };

      async function compare(options, table, sent) {
        // A route that Fastify refuses may be added in part, so a spare server finds those first.
        const spare = native(options);
        const [plain, app] = [
          native(options),
          await routed({ onMismatch: 'next', onConflict: 'ignore' }, options),
        ];
        for (const [id, route] of table.entries()) {
          if (!(await tryToAdd(spare, route, id))) continue;
          await tryToAdd(plain, route, id);
          expect(await tryToAdd(app, route, id), `took ${JSON.stringify(route)}`).to.equal(true);
        }
        for (const request of sent) {
          const expected = await seenBy(plain, request);
          if (differsOnPurpose(expected, table, request.url, { ...options, major })) continue;
          const what = JSON.stringify([request, options]);
          expect(await seenBy(app, request), what).to.deep.equal(expected);
          counts[expected === 404 ? 'misses' : 'matches']++;
          if (Object.keys(expected.params ?? {}).length > 0) counts.withParams++;
        }
      }

      const tables = fc.array(routes, { minLength: 4, maxLength: 14, size: 'max' });
      const batches = fc.array(requests, { minLength: 30, maxLength: 30 });
      await fc.assert(fc.asyncProperty(serverOptions, tables, batches, compare), {
        seed: Number(process.env.SEED ?? 4),
        numRuns: Number(process.env.RUNS ?? 80),
        endOnFailure: true,
      });
      for (const [kind, count] of Object.entries(counts)) expect(count, kind).to.be.above(300);
    });
  },
);
