import { expect } from 'chai';
import { engineOf, listOf, send, usesOf, workFor } from './work';

const REDIRECT = { trailingSlashMatch: 'redirect' };

/** More conditions than the cache branches on, so that each request chooses its route anew. */
const tooMany = (match) => listOf(40, (i) => ({ kind: `k${i}`, match }));

describe("the cache, with a user's function,", () => {
  it('shows each route its own variables, if routes share a condition', () => {
    const seen = [];
    const conditions = { kind: 'any', match: ({ params }) => seen.push(params) };
    const engine = engineOf([
      { path: '/a/{x}', conditions },
      { path: '/b/{y}', conditions },
      { path: '/c/{x}', host: '{t}.test', conditions },
      { path: '/d/{x}-{y}', conditions },
      { path: '/e/{y}-{x}', conditions },
    ]);
    for (let round = 0; round < 2; round++) {
      for (const url of ['/a/1', '/b/2', '/c/3', '/d/4-5', '/e/6-7'])
        engine.match({ url, hostname: 'h.test' });
      expect(seen.splice(0)).to.eql([
        { x: '1' },
        { y: '2' },
        { t: 'h', x: '3' },
        { x: '4', y: '5' },
        { y: '6', x: '7' },
      ]);
    }
  });

  it('shows it the decoded path, without the query', () => {
    const seen = [];
    const match = ({ path }) => seen.push(path);
    const engine = engineOf([{ path: '/a/{x}', conditions: { kind: 'any', match } }]);
    for (const url of ['/a/1', '/a/22?q', '/a/%33;m']) engine.match({ url });
    expect(seen).to.eql(['/a/1', '/a/22', '/a/3']);
  });

  it('calls each of several once, when only the last gives a new result', () => {
    const calls = [];
    const conditions = ['a', 'b', 'c'].map((kind) => ({
      kind,
      match: ({ headers }) => calls.push(kind) && kind !== headers.fails,
    }));
    const engine = engineOf([{ path: '/a', query: '!q', conditions }]);
    for (const [fails, status, expected] of [
      ['none', undefined, 'abc'],
      ['c', 404, 'abc'],
      ['b', 404, 'ab'],
      ['none', undefined, 'abc'],
    ]) {
      expect(engine.match({ url: '/a', headers: { fails } }).status).to.equal(status);
      expect(calls.splice(0).join('')).to.equal(expected);
    }
  });

  for (const [name, conditionsOf] of [
    ['one condition', (match) => ({ kind: 'nested', match })],
    ['too many conditions to branch on', tooMany],
  ]) {
    it(`is not confused by a match inside a match, with ${name}`, () => {
      // No segment of this URL starts or ends where one of the outer URL does.
      const match = () => engine.match({ url: '/a/much/longer/path', hostname: 'b.test' }).matched;
      const engine = engineOf([
        { path: '/users/{id}', host: '{t}.test', conditions: conditionsOf(match) },
        { path: '/a/**', host: '{t}.test' },
      ]);
      for (const id of ['7', '88', '999'])
        expect(engine.match({ url: `/users/${id}`, hostname: 'a.test' }).params).to.eql({
          t: 'a',
          id,
        });
    });

    it(`makes each call once for each request, with ${name}`, () => {
      let calls = 0;
      const conditions = [conditionsOf(() => ++calls)].flat();
      const engine = engineOf([{ path: '/a', conditions }]);
      for (let i = 0; i < 3; i++) engine.match({ url: '/a' });
      expect(calls).to.equal(3 * conditions.length);
    });

    it(`walks the path once, with ${name}`, () => {
      const engine = engineOf([{ path: '/a', conditions: conditionsOf(() => true) }]);
      send(engine, '/a');
      const { automaton } = engine.cache;
      const { walks } = automaton;
      send(engine, '/a');
      expect(automaton.walks).to.equal(walks + 1);
    });
  }

  it('stays right if it matches the same path, and that is a redirect', () => {
    const match = ({ headers }) =>
      'outer' in headers && engine.match({ url: '/a/' }).status === 308;
    const engine = engineOf(['/a', { path: '/a/', conditions: { kind: 'k', match } }], REDIRECT);
    const outer = { url: '/a/', headers: { outer: '' } };
    expect([outer, outer, '/a/'].map((request) => send(engine, request))).to.eql([1, 1, 308]);
  });

  it('learns only once that one of its results leads to a redirect', () => {
    const conditions = { kind: 'k', match: ({ query }) => 'yes' in query };
    const engine = engineOf(['/a', { path: '/a/', query: 'q', conditions }], REDIRECT);
    expect([send(engine, '/a/?q&yes'), send(engine, '/a/?q')]).to.eql([1, 308]);
    expect(workFor(engine, '/a/?q')).not.to.include('learn');
  });

  it('finishes a request whose condition removes its own route', () => {
    const match = () => (engine.remove('only'), true);
    const engine = engineOf([
      { path: '/a', name: 'only', host: 'a.test', conditions: tooMany(match) },
    ]);
    const request = { url: '/a', hostname: 'a.test' };
    expect([engine.match(request).handler, engine.match(request).status]).to.eql([0, 404]);
  });

  it('does not file an answer under a header that the function has since changed', () => {
    const match = ({ headers }) => {
      if (headers.swap) headers.key = 'b';
      return !headers.fail;
    };
    const engine = engineOf([
      { path: '/a', conditions: { kind: 'swap', match } },
      { path: '/a', headers: 'Key=b' },
    ]);
    const ask = (headers) => engine.match({ url: '/a', headers });
    ask({ key: 'a' });
    expect(ask({ key: 'a', swap: 'yes', fail: 'yes' }).handler).to.equal(1);
    expect(ask({ key: 'a', fail: 'yes' }).status).to.equal(404);
  });

  it('works out where the variables are only once, if each request chooses anew', () => {
    const engine = engineOf([{ path: '/{id}', conditions: tooMany(() => true) }]);
    send(engine, '/1');
    send(engine, '/2');
    expect(usesOf(JSON, 'stringify', () => engine.match({ url: '/3' }))).to.equal(0);
  });
});
