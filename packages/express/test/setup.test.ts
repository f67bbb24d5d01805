import { IncomingMessage } from 'node:http';
import { expect } from 'chai';
import express from 'express';
import { expressDefaults, router } from 'bestmatch/express';
import { deny, expectAnswers, showParams } from './hosts';

describe('Setting up a router', () => {
  const mistakes = [
    [() => router({ mergeParam: true }), "Did you mean 'mergeParams'?"],
    [() => router({ strict: 'yes' }), 'Write false or true'],
    [() => router().get('/a'), 'get() needs a handler'],
    [() => router().get('/a', [deny, undefined]), 'get() cannot take undefined as a handler'],
    [() => router().get('/a', { version: '2' }, deny), "get({ path: '/a', … }, handler)"],
    [() => router(new IncomingMessage()), 'app.use(router())'],
    [() => router().use(), 'use() needs a handler'],
    [() => router().use('/a'), 'use() needs a handler'],
    [() => router().use(undefined, deny), 'use() cannot take undefined as a handler'],
    [() => router().use({ path: '/a' }, deny), 'For conditions, use group'],
    [() => router().use([], deny), "Write one such as '/admin'"],
    [() => router().use('/{a', deny), 'This { is never closed'],
    [() => router().all('/{a', deny), 'This { is never closed'],
    [() => router().route('/{a'), 'This { is never closed'],
    [() => router().get({ path: '/a', method: 'PUT' }, deny), 'get() means GET'],
    [() => router().get({ path: '/a', produce: 'a/b' }, deny), "Did you mean 'produces'?"],
    [() => router(expressDefaults).get('/a+b', deny), 'Put a backslash before'],
    [() => router().get('/:a:b', deny), 'Express 5 cannot read'],
    [() => router().get('*', deny), "Write '/**'"],
    [() => router().all('/admin/*', deny), "Write '/admin/**'"],
    [() => router().use('/admin/*', deny), "Write '/admin/**'"],
    [() => router().all('/admin*', deny), "Write '/admin*/**'"],
    [() => router(expressDefaults).get('/admin/*', deny), "Write '/admin/{*rest}'"],
    [() => router().get('/a/:id?', deny), "Write '/a{/:id}'"],
    [() => router().get('/a/:id(\\d+)', deny), "Write '/a/{id:\\d+}'"],
    [() => router().get('/a/(b|c)', deny), 'Write a RegExp'],
  ];
  for (const [mistake, advice] of mistakes) {
    it(`throws at once with "${advice}"`, () => {
      expect(mistake)
        .to.throw(advice)
        .with.property('code')
        .that.matches(/^BESTMATCH_/);
    });
  }

  it('adds nothing to the table when a handler is wrong', () => {
    const api = router();
    expect(() => api.get('/a', 'handler')).to.throw();
    expect(api.table.routes()).to.deep.equal([]);
  });

  it('lists routes with their patterns and the line that added them', () => {
    const api = router({ contextPath: '/c' }).get('/a/:id', deny).use('/m/{x}', router());
    const [{ mapping, location }] = api.table.routes();
    expect([mapping.path, location.file]).to.deep.equal([['/c/a/:id'], __filename]);
    expect(api.listRoutes().map(({ path }) => path)).to.deep.equal(['/c/a/:id', '/c/m/{x}']);
  });

  const readings = [
    ['auto', '/{*rest}', '/a/b', { rest: '/a/b' }],
    ['host', '/{*rest}', '/a/b', { rest: ['a', 'b'] }],
    ['auto', '/file{s}', '/files', { s: 's' }],
    ['host', '/file{s}', '/files', {}],
    ['auto', '/:a-b', '/x-b', { a: 'x' }],
    ['ant', '/:a-b', '/x-b', { 'a-b': 'x-b' }],
    ['auto', '/*name', '/a/name', { name: ['a', 'name'] }],
    ['ant', '/*name', '/surname', {}],
    ['auto', '/a', '/a/', {}],
    ['ant', '/a', '/a/', undefined],
    ['auto', '/files/*.txt', '/files/a.txt', {}],
    ['ant', '/a/*', '/a/b', {}],
    ['auto', '/мир/:a-:b', '/%d0%bc%d0%b8%d1%80/x-y', { a: 'x', b: 'y' }],
    ['auto', '/a%20b', '/a%20b', {}],
    ['auto', /^\/a(\d)$/g, '/a7', { 0: '7' }],
  ];
  for (const [syntax, path, target, params] of readings) {
    it(`reads ${path} under '${syntax}' so that ${target} gives ${JSON.stringify(params)}`, () => {
      const app = express().use(router().get({ path, syntax }, showParams));
      return expectAnswers(app, { [target]: JSON.stringify(params) ?? 404 });
    });
  }

  it('ranks a RegExp just above open patterns', async () => {
    const show = (req, res) => res.send(String(req.route.path));
    const api = router()
      .get('/a/**', show)
      .get(/^\/a\/\d/, show)
      .get('/a/{x}/b', show);
    await expectAnswers(express().use(api), { '/a/1': '/^\\/a\\/\\d/', '/a/1/b': '/a/{x}/b' });
  });
});
