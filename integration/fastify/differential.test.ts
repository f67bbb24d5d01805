import { fastifyDefaults } from 'bestmatch/fastify';
import { expect } from 'chai';
import fc from 'fast-check';
import { runs } from '../support/runs';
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

const LONG = 'long'.repeat(5);
/** What Fastify reads in its own way, and the plugin only under the preset. */
const PRESET_VALUES = ['a;x=1', 'a;jsessionid=1', 'a%7E', LONG];

const requestsWith = (values) =>
  fc.record({
    method: fc.constantFrom('GET', 'GET', 'GET', 'HEAD', 'POST', 'PUT'),
    url: fc
      .tuple(
        fc.array(
          fc.tuple(fc.constantFrom('/', '/', '/', '/', '/', '//'), fc.constantFrom(...values)),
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

const presetServerOptions = fc
  .tuple(serverOptions, fc.boolean())
  .map(([own, useSemicolonDelimiter]) => ({
    ...own,
    useSemicolonDelimiter,
    maxParamLength: LONG.length - 1,
  }));

/** Gives whether the server took the route. */
async function tryToAdd(app, { prefix, method, ...route }, id) {
  const handler = ({ params, query, url }, reply) =>
    reply.header('x-seen', encodeURI(JSON.stringify({ id, params, query, url }))).send('');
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

async function seenBy(app, request, withUrl) {
  const { statusCode, headers } = await app.inject(request);
  if (statusCode !== 200) return statusCode;
  const { url, ...seen } = JSON.parse(decodeURI(headers['x-seen']));
  return withUrl ? { ...seen, url } : seen;
}

/** The kinds of empty parameter that Fastify takes and we do not, and a query that it changes. */
function differsOnPurpose({ id, params = {} }, table, target, server) {
  const { major, ignoreTrailingSlash, ignoreDuplicateSlashes } = server;
  if (id === undefined) return false;
  if (major === 4 && ignoreDuplicateSlashes && /;.*\/\//.test(target)) return true;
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
    for (const isPreset of [false, true]) {
      const same = isPreset ? 'params, query and URL under fastifyDefaults' : 'params and query';
      it(`runs the same handlers with the same ${same}`, async () => {
        const counts = { matches: 0, misses: 0, withParams: 0 };

        async function compare(options, table, sent) {
          // A route that Fastify refuses may be added in part, so a spare server finds those first.
          const spare = native(options);
          const [plain, app] = [
            native(options),
            await routed(
              { ...(isPreset && fastifyDefaults), onMismatch: 'next', onConflict: 'ignore' },
              options,
            ),
          ];
          for (const [id, route] of table.entries()) {
            if (!(await tryToAdd(spare, route, id))) continue;
            await tryToAdd(plain, route, id);
            expect(await tryToAdd(app, route, id), `took ${JSON.stringify(route)}`).to.equal(true);
          }
          for (const request of sent) {
            const withUrl = isPreset && !request.url.includes('%61');
            const expected = await seenBy(plain, request, withUrl);
            if (differsOnPurpose(expected, table, request.url, { ...options, major })) continue;
            // Fastify gives up at a long segment, even on the way to a route that would not fit.
            if (typeof expected === 'number' && request.url.includes(LONG)) {
              const { params: { '*': rest, ...named } = {} } = await seenBy(app, request);
              expect(Object.values(named)).not.to.contain(LONG);
              continue;
            }
            const what = JSON.stringify([request, options]);
            expect(await seenBy(app, request, withUrl), what).to.deep.equal(expected);
            counts[typeof expected === 'number' ? 'misses' : 'matches']++;
            if (Object.keys(expected.params ?? {}).length > 0) counts.withParams++;
          }
        }

        const tables = fc.array(routes, { minLength: 4, maxLength: 14, size: 'max' });
        const requests = requestsWith(isPreset ? [...VALUES, ...PRESET_VALUES] : VALUES);
        const servers = isPreset ? presetServerOptions : serverOptions;
        const batches = fc.array(requests, { minLength: 30, maxLength: 30 });
        const { numRuns, seed } = runs(80, 4);
        await fc.assert(fc.asyncProperty(servers, tables, batches, compare), {
          numRuns,
          seed,
          endOnFailure: true,
        });
        for (const [kind, count] of Object.entries(counts))
          expect(count, kind).to.be.above(numRuns * 3.75);
      });
    }
  },
);
