import { expect } from 'chai';
import { HostClasses } from '../../src/cache/host-classes';
import { ParamLayout } from '../../src/cache/param-layout';
import { HostIndex } from '../../src/select/host-index';
import { engineOf, freshModules, listOf, requestOf, send, usesOf } from './work';

const onHost = (hostname, url) => ({ url, hostname });

describe('the params from the cache', () => {
  // prettier-ignore
  for (const [name, mappings, options, ...cases] of [
    ['whole segments', ['/{a}/x/{b}'], {},
      ['/1/x/22?q', { a: '1', b: '22' }], ['/%31/x/2;m', { a: '1', b: '2' }], ['/1;m/x/2', { a: '1', b: '2' }]],
    ['one name in two places', ['/a/{id}', '/b/c/{id}', '/c/{other}'], {},
      ['/a/1', { id: '1' }], ['/b/c/2', { id: '2' }], ['/c/3', { other: '3' }]],
    ['the rest of a path', ['/a/{id}/{*rest}', '/b/{id}/{*more}', '/c/{id}/**'], {},
      ['/a/1/x/y?q', { id: '1', rest: '/x/y' }], ['/a/1', { id: '1', rest: '' }], ['/a/%31/x', { id: '1', rest: '/x' }],
      ['/a/1/%78/y', { id: '1', rest: '/x/y' }], ['/a/1/x/y;m', { id: '1', rest: '/x/y' }], ['/b/1/x', { id: '1', more: '/x' }], ['/c/1/x', { id: '1' }]],
    ['a mixed segment', ['/{a}-{b}'], {},
      ['/1-2', { a: '1', b: '2' }]],
    ["a framework's own names", ['/:name', '/plain'], {},
      ['/x', { name: 'x' }], ['/plain', {}]],
    ['a variable called __proto__', ['/{__proto__}'], {},
      ['/x', { ['__proto__']: 'x' }]],
    ['names before any extension', ['/{a}/{b}', '/{a}/x', '/{a}/y/*'], { suffixPatternMatch: true },
      ['/1.2/3.4.json', { a: '1.2', b: '3.4' }], ['/1.2/3', { a: '1.2', b: '3' }], ['/1.2/x.json', { a: '1.2' }], ['/1.2/y/z.json', { a: '1.2' }], ['/1/%33', { a: '1', b: '3' }]],
    ['names before a listed extension', ['/{a}'], { suffixPatternMatch: ['csv', 'tar.gz'] },
      ['/1.2.csv', { a: '1.2' }], ['/1.tar.gz', { a: '1' }], ['/1.xml', { a: '1.xml' }]],
    ['a name before a final slash', ['/{a}'], { trailingSlashMatch: true },
      ['/1.2/', { a: '1.2' }]],
    ['the host', [{ path: '/a/{id}', host: ['x.org', '{t}.test'] }, { path: '/b/{id}', host: '{u}.{v}' }], {},
      [onHost('a.test:80', '/a/1'), { t: 'a', id: '1' }], [onHost('b.test', '/a/2'), { t: 'b', id: '2' }], [onHost('b.test', '/b/3'), { u: 'b', v: 'test', id: '3' }], [onHost('x.org', '/a/4'), { id: '4' }]],
  ]) {
    it(`are right for ${name}`, () => {
      const engine = engineOf(mappings, options);
      for (const [request, params] of [...cases, ...cases]) {
        send(engine, request);
        const match = engine.match(requestOf(request));
        expect(Object.entries(match.params)).to.eql(Object.entries(params));
        match.params.changed = 'by a handler';
      }
    });
  }

  for (const [name, mapping, reads] of [
    ['a route with no host', '/{id}', 0],
    ['a route with a literal host', { path: '/{id}', host: 'a.test' }, 0],
    ['a route with a variable in its host', { path: '/{id}', host: '{t}.test' }, 1],
  ]) {
    it(`are ${reads ? 'more than' : 'just'} slices of the URL for ${name}`, () => {
      const engine = engineOf([mapping]);
      const ask = () => send(engine, onHost('a.test', '/1'));
      ask();
      expect(usesOf(ParamLayout.prototype, 'read', ask)).to.equal(reads);
    });
  }

  it('need one search for a known host, and no parsing, if routes have the same host pattern', () => {
    const engine = engineOf([
      { path: '/a', host: '{t}.test' },
      { method: 'GET', path: '/b', host: '{t}.test' },
    ]);
    const ask = () => ['/a', '/b'].map((url) => engine.match(onHost('x.test', url)).params);
    for (let i = 0; i < 2; i++) expect(ask()).to.eql([{ t: 'x' }, { t: 'x' }]);
    expect(usesOf(String.prototype, 'split', ask)).to.equal(0);
    expect(usesOf(Map.prototype, 'get', ask)).to.equal(2);
  });

  it('can be read from a host whose class nothing has asked for', () => {
    const { settings, routes } = engineOf([{ path: '/a', host: '{t}.test' }]);
    const hosts = new HostClasses(new HostIndex(), settings, { spend() {}, keep: (text) => text });
    const request = { authority: 'x.test:80' };
    expect(hosts.variablesOf(request, routes[0].conditions.hosts)).to.eql({ t: 'x' });
  });
});

describe('the cases of storeParam', () => {
  it('go to the first 16 lists of names, and later lists share the default', () => {
    const { lineFor } = freshModules('param-store');
    const lines = listOf(18, (i) => [lineFor(['a', `b${i}`]), lineFor(['a', `b${i}`])]);
    expect(lines).to.eql(listOf(18, (i) => (i < 16 ? [i, i] : [-1, -1])));
  });

  it('go to each variable with the names before it', () => {
    const { lineFor, ParamLayout } = freshModules('param-store', 'param-layout');
    const { variant } = engineOf(['/{a}/{b}/{c}']).match({ url: '/1/2/3' }).candidate;
    ParamLayout.of(variant, new Map());
    const lists = [['other'], ['a'], ['a', 'b'], ['a', 'b', 'c']];
    expect(lists.map((names) => lineFor(names))).to.eql([3, 0, 1, 2]);
  });

  it('all store the value', () => {
    const { storeParam } = freshModules('param-store');
    for (let line = -1; line < 16; line++) {
      const params = {};
      storeParam(line, params, 'id', '7');
      expect(params, `${line}`).to.eql({ id: '7' });
    }
  });
});
