import { expect } from 'chai';
import fc from 'fast-check';
import { router } from 'bestmatch/express';
import { runs } from '../support/runs';
import { onEachExpress, serving } from '../../packages/express/test/hosts';
import { lenientOptions, respellings } from '../support/spellings';

const PATH = '/api/admin/secret';
const GUARDS = [
  (on, guard, base) => on.use('/api/admin'.slice(base.length) || '/', guard),
  (on, guard, base) => on.use(PATH.slice(base.length), guard),
  (on, guard, base) => on.all(PATH.slice(base.length), guard),
];
const ROUTES = [
  (api, handler, path) => api.get(path, handler),
  (api, handler, path) => api.get({ path, syntax: 'ant' }, handler),
  (api, handler, path) => api.all(path, handler),
  (api, handler, path) => api.get('/{*rest}', pass).get({ path, order: 1 }, handler),
  (api, handler, path) => api.get(path.replace(/secret$/, '{name:secret}'), handler),
];

/** Random spellings mix several changes, and most fit no route. These seldom miss. */
const ONE_CHANGE = [
  '/api/admin/%73ecret',
  '/api/ADMIN/secret/',
  '/api//admin/secret',
  `${PATH}.json`,
  `${PATH}#top`,
];

/** A variable keeps its case, so `SECRET` names something else than the guarded path does. */
function handler(req, res) {
  res.send(req.params.name ?? 'secret');
}

/** Express turns a backslash into a slash in these, and we do not. They may be refused outright. */
const hasTwoReadings = (target) => target.includes('\\') && /^http|#/i.test(target);

/**
 * A request restarts only once, and is refused if it needs two spellings. In `/%41PI/admin/secret`, a
 * first route on `/{*rest}` keeps the case that the second does not. In `/API//admin/secret`, a mount
 * on Express 4 takes the doubled slash first.
 */
function needsTwoSpellings(target, { options, routeAt }, version) {
  const path = target.replace(/^\w+:\/\/[^/]*/, '').replace(/%[\da-f]{2}/gi, unescape);
  const isRespeltFirst = routeAt === 3 || (version === 4 && path.includes('//'));
  return !options.caseSensitive && /[A-Z]/.test(path) && isRespeltFirst;
}

function pass(_req, _res, next) {
  next();
}

/**
 * Where the guard and the router stand. `guard` and `route` take what to add to, and the path that
 * it is mounted on. `ours` makes a router with the options under test.
 */
const LAYOUTS = {
  'before the router': ({ app, ours, guard, route }) => guard(app, '').use(route(ours(), '')),
  'before the router, with normalize': ({ app, ours, guard, route }) => {
    const api = route(ours(), '');
    guard(app.use(api.normalize), '').use(api);
  },
  'inside the router': ({ app, ours, guard, route }) => app.use(route(guard(ours(), ''), '')),
  'in a group': ({ app, ours, guard, route }) => {
    const api = ours();
    route(guard(api.group('/api'), '/api'), '/api');
    app.use(api);
  },
  'in a sibling': ({ app, ours, guard, route }) => app.use(guard(router(), ''), route(ours(), '')),
  'across a mount': ({ app, ours, guard, route }) =>
    guard(app, '').use('/api', route(ours(), '/api')),
  'across a mount, with normalize': ({ app, ours, guard, route }) => {
    const api = route(ours(), '/api');
    guard(app.use(api.normalize), '').use('/api', api);
  },
  'across a mount, with full paths': ({ app, ours, guard, route }) =>
    guard(app, '').use('/:any', route(ours({ alwaysUseFullPath: true }), '')),
  'outside a native router and a sub-app': ({ app, express, ours, guard, route }) => {
    const subApp = express().use(route(ours(), '/api'));
    guard(app, '').use('/api', express.Router().use(subApp));
  },
  'in a native router inside a sub-app': ({ app, express, native, ours, guard, route }) =>
    app.use('/api', express().use(guard(native(), '/api').use(route(ours(), '/api')))),
  'outside nested routers': ({ app, ours, guard, route }) =>
    guard(app, '').use(ours().use('/api', ours().use('/admin', route(ours(), '/api/admin')))),
  'between nested routers': ({ app, ours, guard, route }) =>
    app.use(guard(ours(), '').use('/api/admin', route(ours(), '/api/admin'))),
};

const setups = fc.record({
  options: lenientOptions,
  guardAt: fc.nat(GUARDS.length - 1),
  routeAt: fc.nat(ROUTES.length - 1),
  fussy: fc.boolean(),
});

onEachExpress('No spelling of a path gets past a guard', (express, version) => {
  function build(layout, { options, guardAt, routeAt, fussy }, isGuarded) {
    const guard = (req, res, next) => (req.headers.authorization ? next() : res.sendStatus(401));
    const app = express().set('case sensitive routing', fussy).set('strict routing', fussy);
    layout({
      app,
      express,
      native: () => express.Router({ caseSensitive: fussy, strict: fussy }),
      ours: (more) => router({ ...options, ...more, onConflict: 'ignore' }),
      guard: (on, base) => (isGuarded ? GUARDS[guardAt](on, guard, base) : on),
      route: (on, base) => ROUTES[routeAt](on, handler, PATH.slice(base.length)),
    });
    return app.set('env', 'test');
  }

  Object.entries(LAYOUTS).forEach(([name, layout], index) => {
    it(`that stands ${name}, and what the guard admits still arrives`, async () => {
      const { seed: first, numRuns } = runs(12, 100 * version);
      const seed = first + index;
      const spellings = fc.sample(respellings(PATH), { seed, numRuns: numRuns * 20 });
      let respeltArrivals = 0;

      for (const setup of fc.sample(setups, { seed, numRuns })) {
        // What reaches the handler of an app with no guard shows what there is to guard.
        const targets = [PATH, ...spellings.splice(0, 20), ...ONE_CHANGE];
        const open = await serving(build(layout, setup, false), async (get) => {
          const reached = [];
          for (const target of targets) {
            const { status, text } = await get(target);
            expect(status, target).to.be.below(500);
            if (text === 'secret') reached.push(target);
          }
          return reached;
        });
        expect(open).to.include(PATH);
        respeltArrivals += open.length - 1;

        await serving(build(layout, setup, true), async (get) => {
          for (const target of open) {
            const what = `${target} with ${JSON.stringify(setup)}`;
            const { status } = await get(target);
            if (status === 404 && hasTwoReadings(target)) continue;
            const mayBeRefused = needsTwoSpellings(target, setup, version);
            if (status === 400 && mayBeRefused) continue;
            expect(status, what).to.equal(401);
            const admitted = await get(target, { authorization: 'yes' });
            if (admitted.status === 400 && (mayBeRefused || hasTwoReadings(target))) continue;
            expect(admitted.text, what).to.equal('secret');
          }
        });
      }
      expect(respeltArrivals).to.be.above(numRuns * 2);
    });
  });
});
