import { expect } from 'chai';
import { describeOnEachFastify, listen, named, winner } from '../../../integration/fastify/servers';
import { send } from '../../../integration/support/http';

describeOnEachFastify("paths in Fastify's syntax", ({ tooLongStatus, native, routed }) => {
  const paramsOf = async (app, url) => (await app.inject(url)).json().params;

  for (const [path, url, params] of [
    ['*', '/a/b', { '*': '/a/b' }],
    ['/files/*', '/files/a%2Fb/c%20d', { '*': 'a/b/c d' }],
    ['/files/*', '/files/', { '*': '' }],
    ['/files/*', '/files', undefined],
    ['/v*', '/v1/users', { '*': '1/users' }],
    ['/users/:id', '/users/', { id: '' }],
    ['/users/:id?', '/users', {}],
    ['/users/:id?', '/users/7', { id: '7' }],
    ['/users/:id(^\\d{2}$)', '/users/42', { id: '42' }],
    ['/users/:id(^\\d{2}$)', '/users/420', undefined],
    ['/users/:id([^/]+)/x', '/users/a/x', { id: 'a' }],
    ['/near/:lat-:lng', '/near/1-2', { lat: '1', lng: '2' }],
    ['/:user-id', '/ann-id', { user: 'ann' }],
    ['/img/:file.png', '/img/a.b.png', { file: 'a.b' }],
    ['/at:hour(\\d+)h:minute(\\d+)m', '/at9h30m', { hour: '9', minute: '30' }],
    ['/jobs::run', '/jobs:run', {}],
    ['/:id/x/:id', '/1/x/2', { id: '2' }],
    ['/100%/мир', '/100%25/%D0%BC%D0%B8%D1%80', {}],
  ]) {
    it(`read ${url} on ${path} as Fastify does`, async () => {
      for (const app of [native(), await routed()]) {
        app.get(path, named(path));
        expect(await paramsOf(app, url)).to.deep.equal(params);
      }
    });
  }

  it("keep Fastify's winner where the Ant order has another", async () => {
    for (const [syntax, expected] of [
      ['auto', '/a/:x/:y'],
      ['ant', '/:x/b/c'],
    ]) {
      const app = await routed({ syntax });
      for (const url of ['/:x/b/c', '/a/:x/:y']) app.get(url, named(url));
      expect(await winner(app, '/a/b/c')).to.equal(expected);
    }
  });

  it('can be forced either way, for one mapping', async () => {
    const app = await routed();
    app.get('/one/*', { mapping: { syntax: 'ant' } }, named('one'));
    app.get('/{text}', { mapping: { syntax: 'host' } }, named('text'));
    expect([await winner(app, '/one/a'), await winner(app, '/one/a/b')]).to.deep.equal([
      'one',
      404,
    ]);
    expect([await winner(app, '/%7Btext%7D'), await winner(app, '/a')]).to.deep.equal([
      'text',
      404,
    ]);
  });

  it('give way to our grammar where Fastify could not read them', async () => {
    const app = await routed();
    for (const url of ['/*/list', '/*.txt', '/v?/x', 'bare']) app.get(url, named(url));
    const winners = await Promise.all(
      ['/a/list', '/a.txt', '/v1/x', '/bare'].map((url) => winner(app, url)),
    );
    expect(winners).to.deep.equal(['/*/list', '/*.txt', '/v?/x', 'bare']);
  });

  it('are not those whose only variable is in round brackets', async () => {
    const app = await routed();
    app.get("/Boats('{id}')", named('boat'));
    expect(await paramsOf(app, "/Boats('kestrel')")).to.deep.equal({ id: 'kestrel' });
  });

  it('say how to write a colon, where two differ only in the word after one', async () => {
    const app = await routed();
    app.post('/notes:count', named('count'));
    expect(() => app.post('/notes:purge', named('purge')))
      .to.throw('write ::')
      .with.property('code', 'BESTMATCH_DUPLICATE_ROUTE');
  });

  for (const [path, syntax, advice] of [
    ['/*/list', 'host', 'A * must come last'],
    ['/:a?/b', 'host', 'A ? may only follow the last parameter'],
    ['/:id((a+)+b)', 'auto', 'is not safe'],
    ['/:id(\\d+', 'auto', 'Invalid regexp'],
  ]) {
    it(`refuse ${path} under syntax '${syntax}', and say why`, async () => {
      const app = await routed({ syntax });
      expect(() => app.get(path, named(path)))
        .to.throw(advice)
        .with.property('code', 'BESTMATCH_INVALID_PATTERN');
    });
  }

  describe('differ on purpose', () => {
    const long = 'a'.repeat(101);
    for (const [what, path, url, ours] of [
      ['a plain parameter has no length limit', '/:id', `/${long}`, { id: long }],
      ['matrix content is cut from every segment', '/:id/x', '/a;b=1/x', { id: 'a' }],
      ['a dot segment is refused', '/files/*', '/files/../a', undefined],
      ['a parameter that shares a segment is not empty', '/:a-:b', '/x-', undefined],
    ]) {
      it(what, async () => {
        const answers = [];
        for (const app of [await routed(), native()]) {
          app.get(path, named(path));
          answers.push((await send(await listen(app), { url })).body.params);
        }
        expect(answers[0]).to.deep.equal(ours);
        expect(answers[1]).not.to.deep.equal(ours);
      });
    }

    it('but a regex never sees more than maxParamLength', async () => {
      const app = await routed({}, { maxParamLength: 5 });
      app.get('/:id(\\d+)', named('id'));
      expect([await winner(app, '/12345'), await winner(app, '/123456')]).to.deep.equal([
        'id',
        tooLongStatus,
      ]);
    });
  });
});
