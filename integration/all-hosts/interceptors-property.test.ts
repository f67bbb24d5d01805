import { expect } from 'chai';
import fc from 'fast-check';
import { runs } from '../support/runs';
import { lenientOptions, respellings } from '../support/spellings';
import { describeOnEachFramework, noting } from './apps';

/** Patterns, each with a regex that says the same, so that the test shares no code with the rules. */
const PATTERNS = {
  '/**': /^/,
  '/admin': /^\/admin$/,
  '/admin/**': /^\/admin(\/|$)/,
  '/admin/*': /^\/admin\/[^/]*$/,
  '/admin/login': /^\/admin\/login$/,
  '/admin/users': /^\/admin\/users$/,
  '/{any}/login': /^\/[^/]+\/login$/,
  '/**/log*': /\/log[^/]*$/,
  '/**/*.json': /\.json$/,
  '/shop/**': /^\/shop(\/|$)/,
};
const PATHS = ['/admin', '/admin/login', '/admin/users', '/admin/users/login', '/shop/login'];

const somePatterns = fc.uniqueArray(fc.constantFrom(...Object.keys(PATTERNS)), { maxLength: 2 });
const anyInterceptor = fc.record({
  path: somePatterns,
  exclude: somePatterns,
  skipsPublic: fc.boolean(),
});

/** A route is put below `front` by a mount, a group or the option `prefixes`. */
const anyRoute = fc.record({
  front: fc.constantFrom('', '/admin', '/admin', '/{section}'),
  by: fc.constantFrom('mount', 'mount', 'group', 'prefix'),
  path: fc.constantFrom('/', '/login', '/users', '/{page}', '/{page}/login', '/{*rest}'),
  isPublic: fc.boolean(),
  passesOn: fc.boolean(),
});
const fullPatternOf = ({ front, path }) => (front !== '' && path === '/' ? front : front + path);

const anyApp = fc.record({
  outer: lenientOptions,
  inner: lenientOptions,
  kind: fc.constantFrom('router', "Express's router", 'function'),
  interceptors: fc.array(anyInterceptor, { minLength: 2, maxLength: 5 }),
  // The order of this list is the order of adding.
  routes: fc.uniqueArray(anyRoute, {
    minLength: 3,
    maxLength: 7,
    selector: (route) => fullPatternOf(route).replace(/\{\w+\}/g, '{}'),
  }),
});
const anyUrl = fc
  .constantFrom(...PATHS)
  .chain((path) => fc.oneof(fc.constant(path), respellings(path)));

/**
 * The path as a handler knows it: the route's pattern, filled with the values that it was given.
 * The root of a mount has a second path, with a final slash.
 */
function pathsSeenBy({ front, by, path }, params, isExpress) {
  const fill = (pattern) =>
    pattern.replace(/\/\{(\*?)(\w+)\}/g, (_, isRest, name) =>
      isRest ? params[name] : `/${encodeURIComponent(params[name])}`,
    );
  const [base, own] = [fill(front), fill(path)];
  const isRoot = isExpress ? by === 'mount' && own === '/' : by !== 'prefix' && path === '/';
  if (isRoot && base !== '') return [base, `${base}/`];
  return [(path === '/' ? base : base + own) || '/'];
}

/** Whether an interceptor has to run, must not run, or may do either since the path is in doubt. */
function expected({ path, exclude, skipsPublic }, { route, paths, extension, url }, ignoresCase) {
  if (skipsPublic && route.isPublic) return false;
  const fits = (patterns, text) => patterns.some((pattern) => PATTERNS[pattern].test(text));
  const spellings = ignoresCase ? [...paths, ...paths.map((text) => text.toLowerCase())] : paths;
  const isOnPath = path.length === 0 || spellings.some((text) => fits(path, text));
  if (isOnPath && !fits(exclude, paths[0])) return true;
  const isPlain = /^(\/[a-z]+)+$/.test(paths[0]) && extension === undefined;
  return isPlain && !/(?<!:)\/(;[^/]*)?\//.test(url) ? false : undefined;
}

function describeApp({ outer, inner, kind, interceptors, routes }, trace, isExpress) {
  const mounts = {};
  return {
    options: {
      ...outer,
      onConflict: 'ignore',
      prefixes: { '/admin': 'at /admin', '/{section}': 'at /{section}' },
      interceptors: interceptors.map(({ path, exclude, skipsPublic }, index) => ({
        path: path.length > 0 ? path : undefined,
        exclude,
        when: skipsPublic ? ({ meta }) => !meta.isPublic : undefined,
        handler: noting(trace, index),
      })),
    },
    routes: routes.map((route) => {
      const { front, by, path, isPublic, passesOn } = route;
      return {
        path,
        passesOn,
        mapping: { meta: { isPublic }, tags: by === 'prefix' ? `at ${front}` : [] },
        group: by === 'group' && front !== '' ? { path: front } : undefined,
        mount:
          by === 'mount' ? (mounts[front] ??= { path: front, kind, options: inner }) : undefined,
        reply: ({ params, routeMatch: { extension } }) =>
          void trace.push({ route, paths: pathsSeenBy(route, params, isExpress), extension }),
      };
    }),
  };
}

describeOnEachFramework('any interceptor', (serve, isExpress) => {
  it('runs once before each route that it applies to, and before no other', async function () {
    this.timeout(0);
    const counts = { ran: 0, didNotRun: 0, respelt: 0, runnersUp: 0 };

    function checkTrace(app, url, trace) {
      let before = [];
      let routesRun = 0;
      for (const entry of trace) {
        if (typeof entry === 'number') {
          before.push(entry);
          continue;
        }
        const own = isExpress && entry.route.by === 'mount' ? app.inner : app.outer;
        const ignoresCase = !app.outer.caseSensitive || !own.caseSensitive;
        const wanted = app.interceptors.flatMap((interceptor, index) => {
          const answer = expected(interceptor, { ...entry, url }, ignoresCase);
          if (answer !== undefined) counts[answer ? 'ran' : 'didNotRun']++;
          return (answer ?? before.includes(index)) ? [index] : [];
        });
        expect(before, `${url}, seen as ${entry.paths[0]} by ${fullPatternOf(entry.route)}`).to.eql(
          wanted,
        );
        if (!PATHS.includes(url)) counts.respelt++;
        if (routesRun++ > 0) counts.runnersUp++;
        before = [];
      }
      expect(before, `${url} after the last route`).to.eql([]);
    }

    const someUrls = fc.array(anyUrl, { minLength: 25, maxLength: 25 });
    const property = fc.asyncProperty(anyApp, someUrls, (app, urls) => {
      const trace = [];
      return serve(describeApp(app, trace, isExpress), async (send) => {
        for (const url of urls) {
          trace.length = 0;
          expect((await send(url)).status, url).to.be.below(500);
          checkTrace(app, url, trace);
        }
      });
    });
    const { numRuns, seed } = runs(60, 20261224);
    await fc.assert(property, {
      numRuns,
      seed,
      endOnFailure: true,
    });

    const { runnersUp, ...others } = counts;
    for (const [name, count] of Object.entries(others))
      expect(count, name).to.be.above((numRuns * 5) / 3);
    if (isExpress) expect(runnersUp).to.be.above(numRuns / 3);
  });
});
