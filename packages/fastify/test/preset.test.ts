import { fastifyDefaults } from 'bestmatch/fastify';
import { expect } from 'chai';
import { describeOnEachFastify, listen, named, winner } from '../../../integration/fastify/servers';
import { send } from '../../../integration/support/http';

const echo = (route) => async (request) => {
  const { url, originalUrl, params, query } = request;
  return { route, url, originalUrl, params: { ...params }, query: { ...query } };
};

async function answerOf(app, request) {
  const { status, text, headers } = await send(await listen(app), request);
  return { status, text, vary: headers.vary, allow: headers.allow };
}

const LONG = '123456';

describeOnEachFastify('fastifyDefaults', ({ tooLongStatus, native, routed }) => {
  const semicolons = (useSemicolonDelimiter) => ({ useSemicolonDelimiter });
  const short = { maxParamLength: 5 };

  for (const [server, paths, url, method] of [
    [{}, ['/a'], '/a', 'POST'],
    [{}, ['/a'], '/a', 'OPTIONS'],
    [{}, ['/a'], '/%c0'],
    [{}, ['/a'], '/%c0', 'POST'],
    [{}, ['/files/*'], '/files/a//b/c%7Ed?x=%41'],
    [{}, ['/a'], 'http://localhost/a'],
    [{}, ['*', '/'], '*', 'OPTIONS'],
    [{ caseSensitive: false }, ['/users/:id'], '/USERS/Ann'],
    [{ ignoreTrailingSlash: true }, ['/a/'], '/a'],
    [{ ignoreTrailingSlash: true }, ['/a'], '/a/'],
    [{ ignoreDuplicateSlashes: true }, ['/a/b'], '//a//b'],
    [semicolons(false), ['/a'], '/a;x=1'],
    [semicolons(false), ['/:id/x'], '/13.3,52.5;13.4,52.6/x'],
    [semicolons(false), ['/:id'], '/cart;jsessionid=AB12'],
    [semicolons(true), ['/search'], '/search;q=cat&page=2'],
    [semicolons(true), ['/a', '/a/b'], '/a;x/b?y'],
    [short, ['/:id'], '/12345'],
    [short, ['/:id'], `/${LONG}`],
    [short, ['/:id'], `/${LONG}%41%25`],
    [short, ['/:id'], `http://localhost/${LONG}`],
    [short, ['/:id'], `http://%zz@localhost/${LONG}`],
    [short, ['/:id(\\d+)'], `/${LONG}`],
    [short, ['/:id(\\d+)'], `/${LONG}`, 'POST'],
    [short, ['/:id', '/*'], `/${LONG}`],
    [short, ['/files/*'], `/files/${LONG}`],
  ]) {
    const what = `${method ?? 'GET'} ${url} on ${paths.join(' and ')}`;
    it(`answers ${what} as Fastify does, with ${JSON.stringify(server)}`, async () => {
      const answers = [];
      for (const app of [await routed(fastifyDefaults, server), native(server)]) {
        for (const path of paths) app[url === '*' ? 'options' : 'get'](path, echo(path));
        answers.push(await answerOf(app, { method, url }));
      }
      expect(answers[0]).to.deep.equal(answers[1]);
    });
  }

  it("refuses an empty path, and a repeated route with Fastify's code", async () => {
    for (const app of [await routed(fastifyDefaults), native()]) {
      expect(() => app.get('', named('empty'))).to.throw('The path could not be empty');
      app.get('/a', named('first'));
      expect(() => app.get('/a', named('second')))
        .to.throw()
        .with.property('code', 'FST_ERR_DUPLICATED_ROUTE');
    }
  });

  it('leaves the Vary of a version constraint to the app', async () => {
    const app = await routed(fastifyDefaults);
    app.get('/', { constraints: { version: '1.0.0' } }, named('one'));
    const { statusCode, headers } = await app.inject({
      url: '/',
      headers: { 'accept-version': '1.x' },
    });
    expect([statusCode, headers.vary]).to.deep.equal([200, undefined]);
  });

  it('serves our grammar, and limits its variables but not what {*name} takes', async () => {
    const app = await routed(fastifyDefaults, short);
    app.get('/users/{id}', named('user')).get('/files/{*path}/raw', named('file'));
    const urls = ['/users/7', `/users/${LONG}`, `/files/${LONG}/raw`];
    const winners = await Promise.all(urls.map((url) => winner(app, url)));
    expect(winners).to.deep.equal(['user', tooLongStatus, 'file']);
  });

  it('has the table read a semicolon as the server does', async () => {
    const app = await routed(fastifyDefaults, semicolons(true));
    app.get('/search', { mapping: { query: 'q' } }, named('search'));
    expect(await winner(app, '/search;q=cat')).to.equal('search');
    expect(app.routeTable.match({ url: '/search;q=cat' }).matched).to.equal(true);
    expect({ ...app.findRoute({ method: 'GET', url: '/search;q=cat' }).searchParams }).to.eql({
      q: 'cat',
    });
  });
});

describeOnEachFastify('preserveUrl', ({ routed, official }) => {
  async function shown(app, path, url) {
    app.get(path, echo(path));
    const { body } = await send(await listen(app), { url });
    expect(body.originalUrl).to.equal(url);
    return body.url;
  }

  for (const [why, options, path, url, expected] of [
    ['an escaped letter', {}, '/admin', '/%61dmin', '/admin'],
    ['a fragment', {}, '/admin', '/admin#top', '/admin'],
    ['an escape that Fastify does not decode', {}, '/a@b', '/a%40b', '/a@b'],
    ['matrix content', {}, '/a/b', '/a;x/b', '/a/b'],
    ['a suffix', { suffixPatternMatch: true }, '/a', '/a.json', '/a'],
    ['a case that only the plugin ignores', { caseSensitive: false }, '/a', '/A', '/a'],
    ['a last slash that only the plugin ignores', { trailingSlashMatch: true }, '/a', '/a/', '/a'],
    [
      'slashes that only the plugin joins',
      { ignoreDuplicateSlashes: true },
      '/f/*',
      '/f/a//b',
      '/f/a/b',
    ],
  ]) {
    it(`still makes a URL with ${why} canonical`, async () => {
      const app = await routed({ ...options, preserveUrl: true });
      expect(await shown(app, path, url)).to.equal(expected);
    });
  }

  for (const [mount, url, expected] of [
    ['/files/private', '/files//private/a', '/files/private/a'],
    ['/files/my-own', '/files/my%2Down', '/files/my-own'],
    ['/files/:user/private', '/files//ann/private', '/files/ann/private'],
    ['/files', '/files/a//b', '/files/a//b'],
    ['/files/:user', '/files/a%7Eb//c', '/files/a%7Eb//c'],
    ['/admin', '/files//admin', '/files//admin'],
  ]) {
    it(`shows ${url} as ${expected} beside middleware on ${mount}`, async () => {
      const app = await routed({ preserveUrl: true });
      await app.register(official('middie'));
      app.use(mount, (req, res, next) => next());
      expect(await shown(app, '/files/**', url)).to.equal(expected);
    });
  }
});

describeOnEachFastify(
  "the server's router options, without the preset",
  ({ tooLongStatus, routed }) => {
    for (const [useSemicolonDelimiter, url, query] of [
      [true, '/search/a;q=cat&page=2', { q: 'cat', page: '2' }],
      [true, '/search;q=cat/a', {}],
      [true, '/search/a;q=cat?page=2', { page: '2' }],
      [false, '/search/a;q=cat', {}],
    ]) {
      it(`give ${url} the query ${JSON.stringify(query)} if useSemicolonDelimiter is ${useSemicolonDelimiter}`, async () => {
        const app = await routed({}, { useSemicolonDelimiter });
        app.get('/search/{in}', echo('search'));
        expect((await app.inject(url)).json()).to.deep.include({ params: { in: 'a' }, query });
      });
    }

    it('give OPTIONS * to a route that takes every path, and to no other', async () => {
      const statuses = [];
      for (const path of ['*', '/*', '/**', '/', '/{page}']) {
        const app = await routed();
        app.options(path, named(path));
        statuses.push((await answerOf(app, { method: 'OPTIONS', url: '*' })).status);
      }
      expect(statuses).to.deep.equal([200, 200, 200, 404, 404]);
    });

    if (tooLongStatus === 414) {
      it('have onMaxParamLength answer for a regex parameter that is too long', async () => {
        const onMaxParamLength = (path, req, res) => res.writeHead(418).end(path);
        const app = await routed({}, { routerOptions: { maxParamLength: 5, onMaxParamLength } });
        app.get('/n/:id(\\d+)', { mapping: { name: 'n' } }, named('n'));
        expect(await app.inject(`/n/${LONG}?a`)).to.include({
          statusCode: 418,
          body: `/n/${LONG}`,
        });
        app.routeTable.remove('n');
        expect(await winner(app, `/n/${LONG}`)).to.equal(404);
      });
    }
  },
);
