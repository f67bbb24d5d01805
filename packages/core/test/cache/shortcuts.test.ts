/* A request that is like an earlier one must be spared the slow ways. `work.ts` names those. */
import { expect } from 'chai';
import { copyOfMiss } from '../../src/cache/entries';
import { RouteIndex } from '../../src/select/route-index';
import { engineOf, listOf, send, usesOf, workFor } from './work';

const SUFFIXES = { suffixPatternMatch: true };
const LISTED = { suffixPatternMatch: ['json', 'csv'] };
const ANY_CASE = { caseSensitive: false };

const withHeaders = (headers, url = '/a') => ({ url, headers });
const withType = (type) => withHeaders({ 'content-type': type });
const onHost = (hostname, url = '/a') => ({ url, hostname });
const versionIn = (from) => ({ versioning: { from } });
const always = (kind) => ({ kind, match: () => true });
const headerRoutes = (count) => listOf(count, (i) => ({ path: '/a', headers: `h${i}` }));
const callingRoute = (count) => [{ path: '/a', conditions: listOf(count, (i) => always(`k${i}`)) }];

describe('after a like request, the cache', () => {
  // prettier-ignore
  for (const [name, mappings, options, first, second, expected] of [
    ['literals', ['/ab/c', '/ad'], {}, '/ab/c', '/ab/c?q=/', []],
    ['a literal of every plain character', ["/azAZ09_-.~!$&'()+,=:@"], {}, "/azAZ09_-.~!$&'()+,=:@", "/azAZ09_-.~!$&'()+,=:@", []],
    ['a literal beside one that needs an escape', ['/a', '/é'], {}, '/a', '/a', []],
    ['a literal beside a constraint', ['/a', '/{n:\\d+}'], {}, '/a', '/a', []],
    ['variables', ['/{a}/edit', '/me'], {}, '/1/edit', '/mx.y/edit', []],
    ['a last variable', ['/a/{b}'], {}, '/a/1', '/a/22?q', []],
    ['a star', ['/*/a'], {}, '/b/a', '/cc/a', []],
    ['a double star', ['/a/**'], {}, '/a/b/c/d', '/a/e/f/g/h/i', []],
    ['a plain 404', ['/a'], {}, '/b', '/c', []],
    ['a 404 with a broken end', ['/a'], {}, '/b/c', '/c/%/..', []],
    ['a 405', [{ method: 'PUT', path: '/a' }], {}, '/a', '/a', []],
    ['capitals where case is ignored', ['/ab/{c}'], ANY_CASE, '/ab/c', '/AB/C', []],
    ['a literal first sent in capitals', ['/ab'], ANY_CASE, '/AB', '/ab', []],
    ['a path with no extension', ['/a/{b}'], SUFFIXES, '/a/b', '/a/c', []],
    ['31 segments', ['/**'], {}, '/a/b', '/a'.repeat(31), []],
    ['32 segments', ['/**'], {}, '/a/b', '/a'.repeat(32), ['split', 'uncached']],
    ['a route that beats those with conditions', ['/a', { path: '/{x}', query: 'q' }], {}, '/a', '/a?q', []],
    ['a route beside one for another method', [{ method: 'GET', path: '/a' }, { method: 'PUT', path: '/a', query: 'q' }], {}, '/a', '/a?q', []],
    ['a route that beats one with a custom condition', ['/a', { path: '/{x}', conditions: always('a') }], {}, '/a', '/a', []],
    ['a proxy, where no route has a host', ['/a'], {}, '/a', { url: '/a', trustsProxy: true }, []],
    ["a framework's path with no matcher", ['/plain'], {}, '/plain', '/plain', []],
    ['a final slash', ['/a/'], {}, '/a/', '/a/', ['step']],
    ['a dot that starts a segment', ['/{a}'], {}, '/a', '/.b', ['step']],
    ['a constraint', ['/{n:\\d+}/a'], {}, '/1/a', '/22/a', ['step']],
    ['a 404 after a failed constraint', ['/{n:\\d+}/a'], {}, '/x/a', '/y/%', ['step']],
    ['the first character beyond ASCII', ['/{a}'], {}, '/a', '/\x80', ['step', 'tree']],
    ['an escape', ['/{a}'], {}, '/a', '/%62', ['step', 'tree']],
    ['matrix content', ['/{a}/b'], {}, '/a/b', '/c;d=e/b;f?%', ['step', 'tree']],
    ['the rest of a path', ['/{a}/{*rest}'], {}, '/a/b/c', '/d/e/f', ['tree']],
    ['an escape before the rest of a path', ['/{a}/{*rest}'], {}, '/a/b/c', '/%64/e/f', ['step', 'tree']],
    ['any extension', ['/{a}'], SUFFIXES, '/a.b', '/c.d.e', ['step', 'tree']],
    ['an extension after a constraint', ['/{n:\\d+}'], SUFFIXES, '/1.a', '/22.b', ['step', 'tree']],
    ['a dot before the last segment', ['/{a}/b'], SUFFIXES, '/a/b', '/a.b/b', ['step']],
    ['an extension that is not listed', ['/{a}'], LISTED, '/a', '/b.xml', ['step']],
    ['a listed extension', ['/{a}'], LISTED, '/a.json', '/b.c.json', ['step', 'tree']],
    ['another name before the same extension', [{ path: '/{a}', produces: 'text/csv' }], SUFFIXES, '/a.csv', '/bb.csv', ['step', 'tree']],
    ['more dots before a listed extension', [{ path: '/{a}', produces: 'text/csv' }], LISTED, '/a.csv', '/b.c.csv', ['step', 'tree']],
    ['a negotiated type with no extension', [{ path: '/{a}', produces: 'text/csv' }], SUFFIXES, '/a', '/b', ['tree']],
    ['another tenant', [{ path: '/a', host: '{t}.test' }], {}, onHost('a.test'), onHost('b.test'), ['tree']],
    ['a value that no route names', [{ path: '/a', query: 'q=1' }], {}, '/a?q=2', '/a?q=3', ['tree']],
    ['the header of a route for another method', [{ path: '/a', query: 'q' }, { method: 'PUT', path: '/a', produces: 'text/csv' }], {}, '/a?q', withHeaders({ accept: 'a/b' }, '/a?q'), ['tree']],
    ['a new boundary', [{ path: '/a', consumes: 'multipart/*' }], {}, withType('multipart/mixed;boundary=1'), withType('Multipart/Mixed;boundary=2'), ['tree']],
    ['a version in a segment', [{ path: '/{v}/{x}', version: '1' }], versionIn({ segment: 0 }), '/1/a', '/1/b', ['tree']],
    ['a path too short to hold a version', [{ path: '/**', version: '1' }], versionIn({ segment: 1 }), '/a?1', '/b?2', ['tree']],
    ['a version in a variable, on another host', [{ path: '/{v}/{x}', version: '1', host: '{t}.test' }], versionIn({ variable: 'v' }), onHost('a.test', '/1/a'), onHost('b.test', '/1/b'), ['tree']],
    ['a version in the rest of a path, on another host', [{ path: '/{*v}', version: '1', host: '{t}.test' }], versionIn({ variable: 'v' }), onHost('a.test'), onHost('b.test'), ['tree', 'split']],
    ['a route with no version variable', [{ path: '/{x}', version: '1' }], versionIn({ variable: 'v' }), onHost('a.test', '/a'), onHost('b.test', '/b'), []],
    ["a version in a framework's variable, on another host", [{ path: '/:name', version: '1' }], versionIn({ variable: 'name' }), onHost('a.test', '/1'), onHost('b.test', '/1'), ['tree', 'split']],
    ['a version variable that is a list', [{ path: '/*list', version: '1' }], versionIn({ variable: 'list' }), '/a/b', '/a/c', ['tree', 'split']],
    ['a custom condition', callingRoute(1), {}, '/a', '/a', ['tree']],
    ['32 custom conditions', callingRoute(32), {}, '/a', '/a', ['tree']],
    ['33 custom conditions', callingRoute(33), {}, '/a', '/a', ['tree', 'split', 'choose']],
    ['32 header names', headerRoutes(32), {}, '/a', '/a', ['tree']],
    ['33 header names', headerRoutes(33), {}, withHeaders({ h0: '' }), withHeaders({ h1: '' }), ['tree', 'choose']],
    ['a redirect', ['/{a}'], { trailingSlashMatch: 'redirect' }, '/a/', '/b/', ['step', 'tree', 'split', 'choose']],
    ['a path that fits after a double star', ['/**/end'], {}, '/a/end', '/b/end', ['tree', 'split', 'uncached']],
    ['a path that does not fit after a double star', ['/**/end', '/a'], {}, '/a', '/a', ['tree', 'split']],
  ]) {
    it(`needs ${expected.join(', ') || 'only its loop'} for ${name}`, () => {
      const engine = engineOf(mappings, options);
      send(engine, first);
      expect(workFor(engine, second)).to.eql(expected);
      send(engine, second);
    });
  }

  // prettier-ignore
  for (const [name, mappings, options, request, expected] of [
    ...['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE'].map((method) => [`a ${method} request`, ['/a'], {}, { method, url: '/a' }, 0]),
    ['an unusual method', ['/a'], {}, { method: 'COPY', url: '/a' }, 1],
    ['an escape in a variable', ['/{a}'], {}, '/%61', 0],
    ['an escape in a literal', ['/a'], {}, '/%61', 0],
    ['a letter that folds to a literal', ['/s'], ANY_CASE, '/%C5%BF', 0],
    ['the first value of a condition', callingRoute(1), {}, '/a', 0],
  ]) {
    it(`searches ${expected ? 'one' : 'no'} map for ${name}`, () => {
      const engine = engineOf(mappings, options);
      send(engine, request);
      const source = typeof request === 'string' ? { url: request } : request;
      expect(usesOf(Map.prototype, 'get', () => engine.match(source))).to.equal(expected);
    });
  }

  // prettier-ignore
  for (const [field, mappings, url] of [
    ['literals', ['/a', '/{n:\\d+}'], '/1'],
    ['literals', ['/{n:\\d+}'], '/1'],
    ['branches', ['/é', '/{other}'], '/é'],
  ]) {
    it(`does not look at the trie's ${field} for ${url} among ${mappings.join(' and ')}`, () => {
      const engine = engineOf(mappings);
      send(engine, url);
      expect(usesOf(engine.trie.root, field, () => engine.match({ url }))).to.equal(0);
    });
  }

  // prettier-ignore
  for (const [name, mappings, first, second] of [
    ['a new value of an input', [{ path: '/a', query: 'q' }], '/a', '/a?q'],
    ['a path that fits nothing after a double star', ['/**/end'], '/a/end', '/a/other'],
  ]) {
    it(`does not search the trie again for ${name}`, () => {
      const engine = engineOf(mappings);
      send(engine, first);
      const ask = () => engine.match({ url: second });
      expect(usesOf(RouteIndex.prototype, 'bucketsNear', ask)).to.equal(0);
    });
  }

  for (const [type, isParsed] of [
    ['text/plain', false],
    ['multipart/form-data; boundary=1', false],
    ['multipart/mixed; boundary=1', true],
  ]) {
    it(`${isParsed ? 'parses' : 'does not parse'} a Content-Type of ${type}`, () => {
      const engine = engineOf([{ path: '/a', consumes: '*/*' }]);
      send(engine, withType(type));
      const ask = () => engine.match(withType(type));
      expect(usesOf(String.prototype, 'toLowerCase', ask) > 0).to.equal(isParsed);
    });
  }

  for (const mapping of ['/{a}', { path: '/{a}', query: '!q' }]) {
    it(`knows that a plain path is canonical, for the route ${JSON.stringify(mapping)}`, () => {
      const engine = engineOf([mapping]);
      send(engine, '/a');
      const match = engine.match({ url: '/b' });
      const { prototype } = match.candidate.constructor;
      expect(usesOf(prototype, 'fit', () => expect(match.canonicalUrl).to.equal('/b'))).to.equal(0);
    });
  }

  it('copies a plain 404 without listing its fields', () => {
    const engine = engineOf(['/a']);
    const first = engine.match({ url: '/b' });
    const entry = engine.cache.rootsFor('GET', {}).at(-1);
    const miss = new Proxy(entry.miss, { ownKeys: () => expect.fail('The fields were listed') });
    expect(copyOfMiss({ ...entry, miss })).to.eql(first);
  });

  it('makes no list of the values of a query key that is sent once', () => {
    const engine = engineOf([{ path: '/a', version: '1' }], versionIn({ query: 'v' }));
    send(engine, '/a?v=1');
    expect(usesOf(JSON, 'stringify', () => engine.match({ url: '/a?v=1' }))).to.equal(0);
  });

  it('reads nothing past the end of its list of states', () => {
    const engine = engineOf(['/a', '/b']);
    send(engine, '/a');
    const { cache } = engine;
    const roots = cache.rootsFor('GET', {});
    const get = (target, key) => (key in target ? target[key] : expect.fail(`It read ${key}`));
    cache.rootsFor = () => new Proxy(roots, { get });
    cache.learn = () => undefined;
    expect(send(engine, '/b')).to.equal(1);
  });

  it('has no gaps in its list of states, which would make V8 slow', () => {
    const engine = engineOf(['/a/b/c/d']);
    send(engine, '/a/b/c/d');
    const roots = engine.cache.rootsFor('GET', {});
    expect(Object.keys(roots)).to.have.length(roots.length);
  });

  // V8 throws away the optimized loop at the first read past the end of a string.
  for (const url of ['/ab', '/a', '/ab/', '/xy', '/%61', '/x;y', '/1.2', '']) {
    it(`reads nothing past the end of '${url}'`, () => {
      const engine = engineOf(['/ab', '/{other}']);
      for (const first of ['/x', url]) send(engine, first);
      let last = -1;
      const charCodeAt = (at) => ((last = Math.max(last, at)), url.charCodeAt(at));
      engine.cache.automaton.walk(Object.assign(new String(url), { charCodeAt }));
      expect(last).to.be.below(url.length);
    });
  }
});
