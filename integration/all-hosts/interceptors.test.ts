import { expect } from 'chai';
import { describeOnEachFramework, noting } from './apps';

/** Answers 401 on both frameworks. */
const deny = (_request, response) => void response.status(401).send('denied');

const ADMIN = { path: '/admin/**', exclude: '/admin/login', handler: deny };
const LOOSE = {
  caseSensitive: false,
  suffixPatternMatch: true,
  trailingSlashMatch: true,
  ignoreDuplicateSlashes: true,
};
const routesAt = (...paths) => paths.map((path) => ({ path }));

async function expectStatuses(send, expected) {
  const found = {};
  for (const url of Object.keys(expected)) found[url] = (await send(url)).status;
  expect(found).to.eql(expected);
}

describeOnEachFramework('interceptors', (serve, isExpress) => {
  const check = (options, routes, expected) =>
    serve({ options, routes }, (send) => expectStatuses(send, expected));

  it('guard what path fits and exclude does not, and no request without a route', () =>
    check({ interceptors: [ADMIN] }, routesAt('/admin', '/admin/login', '/admin/users', '/shop'), {
      '/admin': 401,
      '/admin/users': 401,
      '/admin/login': 200,
      '/shop': 200,
      '/admin/nothing': 404,
    }));

  it('look at the path where a route serves both guarded and open ones', () =>
    check({ interceptors: [ADMIN] }, routesAt('/{section}/{page}'), {
      '/admin/users': 401,
      '/%61dmin;x=1/users': 401,
      '/admin/login': 200,
      '/admin/logi%6e;x=1': 200,
      '/shop/users': 200,
    }));

  it('give every spelling of a route the same answer', () =>
    check({ ...LOOSE, interceptors: [ADMIN] }, routesAt('/admin/login', '/admin/users'), {
      '/ADMIN/users.json': 401,
      '//admin;x//users/': 401,
      '/ADMIN/LOGIN.json': 200,
      '//admin;x//login/': 200,
    }));

  it('do not exclude a spelling that the handler can tell from the excluded path', () =>
    check({ caseSensitive: false, interceptors: [ADMIN] }, routesAt('/admin/{*rest}'), {
      '/admin/login': 200,
      '/admin/LOGIN': 401,
      '/admin//login': 401,
      '/admin/;x/login': 401,
      '/admin/login/': 401,
      '/admin/login.json': 401,
      '/admin/login%3Bx': 401,
      '/admin/login%2F': 401,
    }));

  it('do not exclude a route for a suffix or matrix content that was cut off', () => {
    const interceptors = [{ exclude: '/**/*.css', handler: deny }];
    return check({ suffixPatternMatch: true, interceptors }, routesAt('/users', '/users/{id}'), {
      '/users.css': 401,
      '/users/7.css': 401,
      '/users/7;.css': 401,
    });
  });

  it('are not led out of a guarded folder, or into one, by an escaped slash', () => {
    const interceptors = [{ path: '/files/private/**', exclude: '/**/open/**', handler: deny }];
    return check({ interceptors }, routesAt('/files/{*rest}'), {
      '/files/private/open/a': 200,
      '/files/other%2Fa': 200,
      '/files/private%2Fa': 401,
      '/files/private%5Ca': 401,
      '/files//private/a': 401,
      '/files/private/open/..%2Fa': 401,
      '/files/other/..%2Fprivate%2Fa': 401,
    });
  });

  it("run in the order listed, before the route's own handlers, for HEAD too", async () => {
    const ran = [];
    const interceptors = [
      { path: '/users/me', handler: noting(ran, 'me') },
      { handler: noting(ran, 'all') },
      { path: ['/users/*', '/users/**'], handler: noting(ran, 'users') },
    ];
    const routes = [{ path: '/users/{id}', guard: [noting(ran, 'own')] }];
    await serve({ options: { interceptors }, routes }, async (send) => {
      for (const method of ['GET', 'HEAD']) {
        await send('/users/me', { method });
        expect(ran.splice(0), method).to.eql(['me', 'all', 'users', 'own']);
      }
      await send('/users/7');
      await send('/users/7', { method: 'DELETE' });
      expect(ran).to.eql(['all', 'users', 'own']);
    });
  });

  it('see the match, with the meta of the route and its groups', async () => {
    const seen = [];
    const handler = ({ routeMatch, params }, _response, next) => {
      seen.push([params.id, routeMatch.route.mapping.meta]);
      next();
    };
    const group = { path: '/pets', meta: { scope: 'read', team: 'pets' } };
    const routes = [{ path: '/{id}', group, mapping: { meta: { scope: 'write' } } }];
    await serve({ options: { interceptors: [{ handler }] }, routes }, (send) => send('/pets/7'));
    expect(seen).to.eql([['7', { scope: 'write', team: 'pets' }]]);
  });

  it('ask when once for each route, and never for a request', async () => {
    const asked = [];
    const when = ({ path, meta }) => (asked.push(path[0]), !meta.public);
    const routes = [
      { path: '/health', mapping: { meta: { public: true } } },
      { path: '/', group: { path: '/pets' } },
    ];
    await serve({ options: { interceptors: [{ when, handler: deny }] }, routes }, async (send) => {
      for (const method of ['GET', 'HEAD', 'GET']) {
        expect((await send('/health', { method })).status).to.equal(200);
        expect((await send('/pets', { method })).status).to.equal(401);
      }
    });
    expect(asked.sort()).to.eql(['/health', '/pets']);
  });

  it('send what they throw or reject with to the error handler, and the route does not run', () => {
    const fail = () => {
      throw Object.assign(new Error('No.'), { statusCode: 403 });
    };
    const interceptors = [
      { path: '/thrown', handler: fail },
      { path: '/rejected', handler: async () => fail() },
    ];
    return check({ interceptors }, routesAt('/{any}'), {
      '/thrown': 403,
      '/rejected': 403,
      '/other': 200,
    });
  });

  it('cover a mounted route by its full path, and its root with and without the slash', () => {
    const mount = { path: '/admin' };
    const routes = ['/', '/login', '/users'].map((path) => ({ path, mount }));
    const interceptors = [{ path: ['/admin', '/admin/users'], handler: deny }];
    return check({ interceptors }, routes, {
      '/admin': 401,
      '/admin/': 401,
      '/admin/users': 401,
      '/admin/login': 200,
    });
  });

  for (const path of ['/admin/', '/admin/*']) {
    it(`cover the root of a mount as ${path} too`, () =>
      check({ interceptors: [{ path, handler: deny }] }, [{ path: '/', mount: { path: '/{a}' } }], {
        '/admin': 401,
        '/admin/': 401,
        '/shop/': 200,
      }));
  }

  for (const path of ['/admin/**', '/shop/admin/**']) {
    it(`keep guarding under a context path, written as ${path}`, () => {
      const interceptors = [{ path, exclude: path.replace('**', 'login'), handler: deny }];
      const routes = routesAt('/admin/users', '/admin/login', '/cart');
      return check({ contextPath: '/shop', interceptors }, routes, {
        '/shop/admin/users': 401,
        '/shop/admin/login': 200,
        '/shop/cart': 200,
      });
    });
  }

  describe('at start-up', () => {
    const warningsFor = async (described) => {
      let text;
      await serve(described, (_send, { warnings }) => void (text = warnings));
      return text;
    };

    it('say nothing if each covers a route, even a mounted one', async () => {
      const routes = [{ path: '/users', mount: { path: '/admin' } }];
      const options = { interceptors: [ADMIN] };
      expect(await warningsFor({ options, routes, native: ['/health'] })).to.equal('');
    });

    it("warn of one that applies to no route, even under onConflict: 'throw'", async () => {
      const interceptors = [{ name: 'staff', path: '/admin', handler: deny }];
      const options = { onConflict: 'throw', interceptors };
      expect(await warningsFor({ options, routes: routesAt('/admin/users') }))
        .to.include("The interceptor 'staff' applies to no route")
        .and.include("write '/admin/**'");
    });

    it("name a route of the framework's own that one cannot cover", async () => {
      const native = ['/admin/export', '/admin/login', '/health'];
      const options = { interceptors: [ADMIN] };
      expect(await warningsFor({ options, routes: routesAt('/admin/users'), native }))
        .to.include("The interceptor 'deny' cannot cover GET '/admin/export',")
        .and.not.match(/login|health/);
    });

    it('name a route that a prefix has moved out from under one', async () => {
      const options = { prefixes: { '/api': 'rest' }, interceptors: [ADMIN] };
      const routes = [{ path: '/admin/keys', mapping: { tags: 'rest' } }, { path: '/admin/users' }];
      expect(await warningsFor({ options, routes })).to.include(
        "does not cover GET '/api/admin/keys'",
      );
    });

    it('refuse a handler that the framework would not run as one', async () => {
      const handler = isExpress
        ? (_error, _request, _response, next) => next()
        : async (_request, _reply, done) => done();
      const error = await warningsFor({
        options: { interceptors: [{ handler }] },
        routes: [],
      }).catch((thrown) => thrown);
      expect(error).to.include({ code: 'BESTMATCH_INVALID_OPTION', key: 'interceptors.0.handler' });
    });
  });

  if (!isExpress) return;

  it('run again for a runner-up, and only those that apply to it', async () => {
    const ran = [];
    const interceptors = [
      { handler: noting(ran, 'all') },
      { when: ({ meta }) => meta.secret, handler: noting(ran, 'secret') },
    ];
    const routes = [
      { path: '/{page}', mapping: { meta: { secret: true } }, guard: [noting(ran, 'page')] },
      { path: '/about', passesOn: true, guard: [noting(ran, 'about')] },
    ];
    await serve({ options: { interceptors }, routes }, (send) => send('/about'));
    expect(ran).to.eql(['all', 'about', 'all', 'secret', 'page']);
  });

  it("skip the whole route on next('route')", () => {
    const interceptors = [
      { when: ({ meta }) => meta.beta, handler: (_request, _response, next) => next('route') },
    ];
    const routes = [{ path: '/about', mapping: { meta: { beta: true } } }, { path: '/{page}' }];
    return serve({ options: { interceptors }, routes }, async (send) => {
      expect((await send('/about')).body).to.equal('/{page}');
    });
  });

  for (const kind of ['router', "Express's router", 'sub-app', 'function']) {
    it(`cover a router in a mounted ${kind}, outermost first, and none beside it`, async () => {
      const ran = [];
      const own = { interceptors: [{ path: '/users', handler: noting(ran, 'inner') }] };
      const routes = [
        { path: '/users', passesOn: true, mount: { path: '/admin', kind, options: own } },
        { path: '/users', mount: { path: '/admin', kind } },
      ];
      const interceptors = [{ path: '/admin/users', handler: noting(ran, 'outer') }];
      await serve({ options: { interceptors }, routes }, (send) => send('/admin/users'));
      expect(ran).to.eql(['outer', 'inner', 'outer']);
    });
  }

  it('fail closed above a router that reads paths more loosely', () => {
    const mount = { path: '/admin', options: LOOSE };
    const interceptors = [
      { path: ['/admin/pages/secret', '/admin/pages/report.pdf'], handler: deny },
      { path: '/admin/docs/*', exclude: '/admin/docs/open', handler: deny },
    ];
    const routes = ['/pages/{name}', '/docs/{name}'].map((path) => ({ path, mount }));
    return check({ interceptors }, routes, {
      '/admin/pages/other': 200,
      '/admin/PAGES/SECRET': 401,
      '/admin//pages/secret/': 401,
      '/admin/pages/secret.json': 401,
      '/admin/pages/report.pdf': 401,
      '/admin/docs/open': 200,
      '/admin/docs/OPEN': 401,
    });
  });

  it('fail closed above a router that reads paths more strictly', () => {
    const mount = { path: '/admin', options: { removeSemicolonContent: false } };
    const interceptors = [{ path: '/admin/*', exclude: ['/*/login', '/*/*.css'], handler: deny }];
    const routes = ['/{*rest}', '/LOGIN'].map((path) => ({ path, mount }));
    return check({ ...LOOSE, interceptors }, routes, {
      '/admin/login': 200,
      '/admin/a.css': 200,
      '/admin/LOGIN': 401,
      '/admin/login/': 401,
      '/admin/login.json': 401,
      '/admin/login;x': 401,
      '/admin/users;.css': 401,
    });
  });
});
