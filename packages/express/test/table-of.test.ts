import { expect } from 'chai';
import fc from 'fast-check';
import vhost from 'vhost';
import { diffTables, toOpenApi } from 'bestmatch';
import { presetFor, replaceRouter, router, tableOf } from 'bestmatch/express';
import { runs } from '../../../integration/support/runs';
import { mountPatternOf } from '../src/inspect/mount-path';
import { findNamedRoute } from '../src/inspect/table-of';
import { registryOf } from '../src/routes/registry';
import { onEachExpress, say, serving } from './hosts';

const end = say('');
const pass = (_req, _res, next) => next();
const pathsOf = (routes) => routes.flatMap(({ mapping }) => mapping.path);
const named = (name, path, options) => router(options).get({ name, path }, end);

onEachExpress('tableOf', (express, version) => {
  const lastLayer = (outer) => outer.stack.at(-1);

  it('lists the routes of every router with their full paths, in the order of the stack', () => {
    const teams = router().get('/', end).use('/{team}', router().get('/members', end));
    const app = replaceRouter(express())
      .get('/first', end)
      .use('/orgs/:org', express.Router().use(['/teams', '/groups'], teams))
      .use('/shop', express().use(express.Router().use(router().get('/cart', end))))
      .use('/full', router({ alwaysUseFullPath: true }).get('/full/a', end))
      .get('/last', end);
    expect(pathsOf(tableOf(app).routes())).to.eql([
      '/first',
      '/orgs/:org/teams',
      '/orgs/:org/teams/{team}/members',
      '/orgs/:org/groups',
      '/orgs/:org/groups/{team}/members',
      '/shop/cart',
      '/full/a',
      '/last',
    ]);
    expect(tableOf(app).routes()[1]).to.include({ mount: '/orgs/:org/teams', native: false });
    expect(tableOf(app).unknown()).to.eql([]);
  });

  it('reads the stack of an app under presetFor, with its mappings and its plain routes', () => {
    const preset = presetFor(express);
    const app = replaceRouter(express(), preset);
    app.get('/a/:id', end).use('/in', router(preset).get('/b', end)).get({ path: '/c/{id}' }, end);
    app.all('/d', pass);
    expect(pathsOf(tableOf(app).routes())).to.eql(['/a/:id', '/in/b', '/c/{id}', '/d']);
    expect(tableOf(app).explain({ url: '/d' }).result.matched).to.equal(true);
  });

  it('lists a plain `all` that answers, with its interceptors, and leaves a guard out', () => {
    const api = router({ interceptors: [{ name: 'auth', handler: pass }], onConflict: 'ignore' });
    api.all('/admin/**', pass).all('/rpc', end);
    const routes = tableOf(api).routes();
    expect(routes.map(({ mapping, interceptors }) => [...mapping.path, ...interceptors])).to.eql([
      ['/rpc', 'auth'],
    ]);
    expect(toOpenApi(tableOf(api)).paths).to.eql({});
  });

  it('says so where vhost hides an app', () => {
    const app = express().use(vhost('shop.test', express().use(router().get('/a', end))));
    expect(tableOf(app).unknown().join()).to.include('hidden in a function');
  });

  it('sees a route that is added after it was made', () => {
    const api = router();
    const table = tableOf(express().use('/api', api));
    api.get('/late', end);
    expect(pathsOf(table.routes())).to.eql(['/api/late']);
  });

  it("sees a change to Express's own routes", () => {
    const legacy = express.Router();
    const chain = legacy.route('/a').get(end);
    const methods = () =>
      tableOf(legacy)
        .nativeRoutes()
        .flatMap(({ mapping }) => mapping.method);
    expect(methods()).to.eql(['GET']);
    chain.put(end);
    expect(methods()).to.eql(['GET', 'PUT']);
    legacy.stack.pop();
    expect(methods()).to.eql([]);
  });

  it('refuses what is no app or router', () => {
    for (const wrong of [undefined, {}, pass, router().table]) {
      expect(() => tableOf(wrong)).to.throw('tableOf needs an Express app or router');
    }
  });

  for (const path of ['/a', '/a.b/c-d', '/orgs/:org', '/:a/x/:b', /^\/v\d/]) {
    it(`knows the mount path ${path}`, () => {
      expect(mountPatternOf(lastLayer(express.Router().use(path, pass)))).to.equal(String(path));
    });
  }

  it('knows which path of a list took a request, and gives none for the root', () => {
    const layer = lastLayer(express.Router().use(['/a/', '/b/:id'], pass));
    expect([mountPatternOf(layer, '/A'), mountPatternOf(layer, '/b/7')]).to.eql(['/a', '/b/:id']);
    expect(mountPatternOf(lastLayer(express.Router().use(pass)))).to.equal('');
  });

  if (version === 4) {
    it("reads a mount's constraint back", () => {
      const app = express().use(express.Router().use('/:lang(en|de)', named('a', '/a')));
      expect(pathsOf(tableOf(app).routes())).to.eql(['/:lang(en|de)/a']);
      expect(() => tableOf(app).url('a', { lang: 'fr' })).to.throw('must match en|de');
    });

    it('shows the RegExp of a mount whose path it cannot read back', () => {
      const layer = lastLayer(express.Router().use('/:a.:b?', pass));
      expect(mountPatternOf(layer)).to.equal(String(layer.regexp));
    });
  } else {
    it('says so where Express has kept no path, and still follows a request there', () => {
      const outer = express.Router().use('/api', named('a', '/a'));
      // Before version 2.3 of the router package, a layer had no such field.
      delete lastLayer(outer).rawPath;
      const table = tableOf(outer);
      expect(pathsOf(table.routes())).to.eql(['/…/a']);
      expect(table.unknown().join()).to.include('has not kept the path of a mount');
      expect(table.explain({ url: '/api/a' }).result.matched).to.equal(true);
      expect(() => table.url('a')).to.throw("mounted on '/…'");
      expect(diffTables(table, table).complete).to.equal(false);
    });
  }

  it('says so where a router is mounted in itself', () => {
    const api = router().get('/a', end);
    expect(tableOf(api.use('/again', api)).unknown().join()).to.include('mounted in itself');
  });

  it("keeps Express's own routes apart, and explains a request that one of them takes", () => {
    const legacy = express.Router().get('/:id', end).get('/me', end);
    const table = tableOf(express().use('/users', legacy).use(router().get('/users/me', end)));
    expect(pathsOf(table.routes())).to.eql(['/users/me']);
    expect(pathsOf(table.nativeRoutes())).to.eql(['/users/:id', '/users/me']);

    const { result, candidates } = table.explain({ url: '/USERS/me/' });
    expect(result).to.deep.include({ fullPattern: '/users/:id', params: { id: 'me' } });
    expect(result.route.native).to.equal(true);
    expect(candidates.map(({ outcome }) => outcome)).to.eql(['won', 'outranked']);
    expect(table.explain({ url: '/users/me' }).candidates[2].route.native).to.equal(false);
  });

  it("looks past a route of Express's that is written as a guard, but gives no 404 for it", () => {
    const app = express().all(version === 4 ? '/admin/*' : '/admin/*rest', pass);
    const table = tableOf(app.use(router().get('/admin/users', end)));
    expect(table.explain({ url: '/admin/users' }).result.route.native).to.equal(false);
    expect(table.explain({ url: '/admin/users', method: 'PUT' }).result.status).to.equal(405);
    expect(table.explain({ url: '/admin/other' }).result.route.native).to.equal(true);
  });

  it('names the interceptors of a route and of a request, the outer ones first', () => {
    const inner = router({ interceptors: [{ name: 'audit', handler: pass }] }).get('/{page}', end);
    const auth = { name: 'auth', path: '/admin/**', exclude: '/admin/login', handler: pass };
    const outer = router({ interceptors: [auth] })
      .use('/admin', inner)
      .get('/open', end);
    const table = tableOf(express().use('/site', outer));
    expect(table.routes().map(({ interceptors }) => interceptors)).to.eql([['auth', 'audit'], []]);
    expect(table.explain({ url: '/site/admin/users' }).interceptors).to.eql(['auth', 'audit']);
    expect(table.explain({ url: '/site/admin/login' }).interceptors).to.eql(['audit']);
  });

  it("follows a mount in a group only for a request that meets the group's conditions", () => {
    const api = router();
    api.group({ host: 'admin.test' }).use('/in', router().get('/a', end));
    const isServed = (host) =>
      tableOf(api).explain({ url: '/in/a', headers: { host } }).result.matched;
    expect([isServed('admin.test'), isServed('shop.test')]).to.eql([true, false]);
  });

  it('puts the mount before a redirect', () => {
    const app = express().use('/api', router({ trailingSlashMatch: 'redirect' }).get('/a', end));
    expect(tableOf(app).explain({ url: '/api/a/' }).result.headers.location).to.equal('/api/a');
  });

  it('gives a conflict an example that shows it in the app', () => {
    const api = router({ onConflict: 'ignore' }).get('/a/{x}', end).get('/{y}/b', end);
    const table = tableOf(express().use('/orgs/:org', api).use('/again', api));
    const [conflict, ...others] = table.conflicts();
    expect(others).to.eql([]);
    expect(pathsOf(conflict.routes)).to.eql(['/orgs/:org/a/{x}', '/orgs/:org/{y}/b']);
    expect(table.explain(conflict.example).candidates).to.have.length(2);
  });

  it('builds a URL with the variables of its mounts', () => {
    const app = express().use(
      '/orgs/:org',
      named('team', '/teams/{id}').get({ path: '/', name: 'org' }, end),
    );
    const { url } = tableOf(app);
    expect(url('team', { org: 'a/b', id: 7 }, { tab: 1 })).to.equal('/orgs/a%2Fb/teams/7?tab=1');
    expect(url('org', { org: 'acme' }, { tab: 1 })).to.equal('/orgs/acme?tab=1');
    expect(() => url('team', { id: 7 })).to.throw("needs a value for 'org'");
    expect(() => url('team', { org: '..', id: 7 })).to.throw("cannot have the segment '..'");
    expect(() => url('teem')).to.throw("Did you mean 'team'?");
  });

  it('builds no URL that an earlier router would take', () => {
    const app = express().use(router().get('/users/me', end)).use('/users', named('user', '/{id}'));
    expect(tableOf(app).url('user', { id: 7 })).to.equal('/users/7');
    expect(() => tableOf(app).url('user', { id: 'me' })).to.throw("would go to GET '/users/me'");
  });

  it('finds the nearest route of a name, and keeps what the request has in shared mounts', () => {
    const [from, sibling] = [router(), named('list', '/')];
    const org = express.Router().use('/users', from).use('/teams', sibling);
    const app = express().use('/all', named('list', '/')).use('/orgs/:org', org);
    const source = { registry: registryOf(from), base: '/orgs/a%40b/users', request: {} };
    expect(findNamedRoute(app, 'list', {}, source).base).to.equal('/orgs/a%40b/teams');
    expect(findNamedRoute(app, 'list', { org: 'c' }, source).base).to.equal('/orgs/c/teams');
    expect(findNamedRoute(app, 'absent', {}, source)).to.equal(undefined);
  });

  it('is taken by toOpenApi and diffTables', () => {
    const appWith = (mount) => tableOf(express().use(mount, router().get('/{id}', end)));
    expect(toOpenApi(appWith('/orgs/:org')).paths).to.have.keys('/orgs/{org}/{id}');
    const { changes, complete } = diffTables(appWith('/a'), appWith('/b'));
    expect(changes.map(({ kind }) => kind)).to.eql(['lost', 'opened']);
    expect(complete).to.equal(true);
  });

  it('names the route that the app really runs, for any nesting of routers', async () => {
    const route = fc.record({
      verb: fc.constantFrom('get', 'get', 'get', 'post', 'all'),
      path: fc.constantFrom('/', '/a', '/b', '/:x', '/a/:x', '/:x/b', '/a/b/', /b$/),
    });
    const { node } = fc.letrec((tie) => ({
      node: fc.record({
        kind: fc.constantFrom('ours', 'preset', 'native'),
        entries: fc.array(fc.oneof({ maxDepth: 2 }, route, route, tie('mount')), { maxLength: 4 }),
      }),
      mount: fc.record({
        at: fc.constantFrom('/', '/a', '/:m', ['/b', '/a/b'], ['/a', '/a/b', '/']),
        node: tie('node'),
      }),
    }));
    const build = ({ kind, entries }, id) => {
      const options = { ...(kind === 'preset' && presetFor(express)), onConflict: 'ignore' };
      const made = kind === 'native' ? express.Router() : router(options);
      for (const [i, { at, node: inner, verb, path }] of entries.entries()) {
        if (inner) made.use(at, build(inner, `${id}.${i}`));
        else made[verb](path, Object.assign(say(`${id}.${i}`), { id: `${id}.${i}` }));
      }
      return made;
    };
    const idOf = ({ handler }) => handler.id ?? handler.layer.route.stack[0].handle.id;
    const paths = ['/', '/a', '/b', '/c', '/a/a', '/a/b', '/b/b', '/c/b', '/a/b/a', '/a/a/b'];

    const property = fc.asyncProperty(node, async (root) => {
      const app = express().use(build(root, 'r'));
      await serving(app, async (get) => {
        for (const method of ['GET', 'POST']) {
          for (const url of paths) {
            const { status, text } = await get(`${method} ${url}`);
            const { result } = tableOf(app).explain({ method, url });
            const expected = status === 200 ? text : 'no route';
            expect(result.matched ? idOf(result) : 'no route', `${method} ${url}`).to.equal(
              expected,
            );
          }
        }
      });
    });
    await fc.assert(property, runs(40));
  });
});
