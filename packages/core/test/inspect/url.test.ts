import { expect } from 'chai';
import fc from 'fast-check';
import { runs } from '../../../../integration/support/runs';
import { githubRoutes } from '../../../../examples/github-api/routes.js';
import { viewOf } from '../../src/table';
import { errorOf, tableOf } from '../support/tables';
import { nativeEngine, nativeTable } from './native-table';

/** A table whose first route is named `it`. */
function named([first, ...others], options, build = tableOf) {
  const mapping = first.path ? first : { path: first };
  return build([{ ...mapping, name: 'it' }, ...others], options);
}

const byHeader = { versioning: { from: { header: 'X-Version' } } };
const byQuery = { versioning: { from: { query: 'v' }, default: '1' } };
const twoVersions = [
  { path: '/a', version: '2+' },
  { path: '/a', version: '1' },
];
const refusing = { kind: 'staff', match: () => expect.fail('A condition was called') };

describe('table.url', () => {
  // prettier-ignore
  const built = [
    ['/users/a%2Fb%3Bc%20%3F%23%25', ['/users/{id}'], { id: 'a/b;c ?#%' }],
    ['/%D0%BC%D0%B8%D1%80/7', ['/мир/:id'], { id: 7 }],
    ['/lib-1.2.jar', ['/{name}-{version}.jar'], { name: 'lib', version: '1.2' }],
    ['/files/a%20b/c%2Fd', ['/files/{*rest}'], { rest: '/a b/c%2Fd' }],
    ['/files/a/b%2Fc', ['/files/{*rest}'], { rest: ['a', 'b/c'] }],
    ['/v2/a/b/tags/x', ['/v2/{*name}/tags/{tag}'], { name: '/a/b', tag: 'x' }],
    ['/v2/tags/x', ['/v2/{*name}/tags/{tag}'], { name: [], tag: 'x' }],
    ['/n/-7', ['/n/{id:int}'], { id: -7 }],
    ['/files', ['/files/{*rest}'], { rest: '' }],
    ['/a/b', ['/a/**/b'], undefined],
    ['/posts/2', [['/posts', '/posts/{page}']], { page: 2 }],
    ['/posts', [['/posts/{page}', '/posts']], { page: undefined }],
    ['/api/acme/a', ['/a'], { tenant: 'acme' }, undefined, { contextPath: '/api/{tenant}' }],
    ['/a?q=x+%26+y&tag=1&tag=2', ['/a'], {}, { q: 'x & y', tag: [1, 2], none: undefined }],
    ['/a?q=1', ['/a'], {}, new URLSearchParams('q=1')],
    ['/x', ['/{__proto__}'], JSON.parse('{"__proto__":"x"}')],
    ['/users/me', [{ path: '/users/{id}', method: 'PUT' }, { path: '/users/me', method: 'GET' }], { id: 'me' }],
    ['/on-a-host', [{ path: '/on-a-host', host: '{tenant}.test' }, '/on-a-host'], { tenant: 'acme' }],
    ['/with-headers', [{ path: '/with-headers', headers: 'x-key', produces: 'text/csv' }, '/with-headers'], {}],
    ['/guarded', [{ path: '/guarded', conditions: refusing }, '/guarded'], {}],
    ['/a', twoVersions, {}, undefined, byHeader],
    ['/a?v=2', twoVersions, {}, { v: 2 }, byQuery],
  ];
  for (const [url, mappings, params, query, options] of built) {
    it(`builds ${url}`, () =>
      expect(named(mappings, options).url('it', params, query)).to.equal(url));
  }

  // prettier-ignore
  const refused = [
    ["needs a value for 'a' and 'b'", ['/{a}/{b}'], {}],
    ["needs a value for 'constructor'", ['/{constructor}'], {}],
    ["has no variable 'ID'. Did you mean 'id'?", ['/{id}'], { ID: 1 }],
    ["'id' cannot be null", ['/{id}'], { id: null }],
    ["'id' cannot be NaN", ['/{id}'], { id: NaN }],
    ["'id' cannot be a list", ['/{id}'], { id: [1] }],
    ["'id' cannot be empty", ['/{id}'], { id: '' }],
    ['The variables cannot be 7', ['/{id}'], 7],
    ['half a surrogate pair', ['/{id}'], { id: '\ud800' }],
    ["'id' must match \\d+, and 'x' does not", ['/{id:\\d+}'], { id: 'x' }],
    ["cannot have the segment '..'", ['/a/{id}'], { id: '..' }],
    ['must match the type int', ['/n/{id:int}'], { id: 1.5 }],
    ["would give 'a' the value '/x'", ['/{*a}/-/{*b}'], { a: '/x/-/y', b: '' }],
    ["cannot have the segment '.'", ['/a/{*rest}'], { rest: '/b/./c' }],
    ["read '//other.test' as the address of another host", ['/{*rest}'], { rest: '//other.test' }],
    ["has its leading slash. Write '/a'", ['/{*rest}'], { rest: 'a' }],
    ["would give 'a' the value 'x-y', not 'x'", ['/{a}-{b}'], { a: 'x', b: 'y-z' }],
    ["the value 'a', not 'a.json', since suffix matching", ['/{file}'], { file: 'a.json' }, { suffixPatternMatch: true }],
    ["GET '/users/me' would go to '/users/me'", ['/users/{id}', '/users/me'], { id: 'me' }],
    ["PUT '/me' would go to PUT '/me'", [{ path: '/{id}', method: ['GET', 'PUT'] }, { path: '/me', method: 'PUT' }], { id: 'me' }],
    ["needs 'mode=fast' in the query", [{ path: '/a', query: 'mode=fast' }], {}],
    ['needs version 2 or later; the request asked for 1', twoVersions, {}, byQuery],
    ["what to put for the wildcard in '/a/*'", ['/a/*'], {}],
    ['maxUrlLength is 4', ['/{id}'], { id: 'long' }, { maxUrlLength: 4 }],
  ];
  for (const [why, mappings, params, options] of refused) {
    it(`throws, saying: ${why}`, () => {
      const error = errorOf(() => named(mappings, options).url('it', params));
      expect(error.code).to.equal('BESTMATCH_CANNOT_BUILD_URL');
      expect(error.message).to.contain(why);
    });
  }

  it('names the nearest route for a misspelt name', () => {
    const table = tableOf([{ path: '/', name: 'showUser' }]);
    expect(() => table.url('showUsr')).to.throw("Did you mean 'showUser'?");
  });

  for (const [path, params, url] of [
    ['/files/*', { '*': 'a b/c' }, '/files/a%20b/c'],
    ['/tree/*parts', { parts: ['a', 'b/c'] }, '/tree/a/b%2Fc'],
    ['/items/:id(^\\d+)', { id: 7 }, '/items/7'],
    ['*', { '*': '/a/b' }, '/a/b'],
    ['/posts/:id?', {}, '/posts'],
    ['/posts/:id?', { id: 1 }, '/posts/1'],
  ]) {
    it(`builds ${url} from a framework's ${path}`, () => {
      expect(named([path], {}, nativeTable).url('it', params)).to.equal(url);
    });
  }

  it("throws on a value that a framework's regex refuses", () => {
    expect(() => named(['/items/:id(^\\d+)'], {}, nativeTable).url('it', { id: 'x' })).to.throw(
      'does not match',
    );
  });

  for (const path of [/^\/a$/, '/*middle/end', '/:"my id"']) {
    it(`says that only the framework can read ${path}`, () => {
      expect(() => named([path], {}, nativeTable).url('it')).to.throw(
        'Only the framework can read',
      );
    });
  }

  it('builds the URL of a route that is chained after its twin', () => {
    expect(nativeTable(['/a', { path: '/a', name: 'it' }]).url('it')).to.equal('/a');
  });

  it("builds the URL of each of GitHub's routes", () => {
    const routes = githubRoutes().filter(({ path }) => !path.endsWith('{basehead}'));
    const table = tableOf(routes.map((route, i) => ({ ...route, name: `route${i}` })));
    routes.forEach(({ path }, i) => {
      const params = Object.fromEntries(
        [...path.matchAll(/\{(.*?)\}/g)].map(([, name]) => [name, 7]),
      );
      expect(table.url(`route${i}`, params)).to.equal(path.replace(/\{.*?\}/g, '7'));
    });
  });

  it("fills a group's {*name} in our way before a path in a framework's syntax", () => {
    const engine = nativeEngine([]);
    engine.add({ path: '/end', name: 'it' }, 0, { group: engine.group('/v2/{*name}') });
    for (const name of ['/a/b', ['a', 'b']]) {
      expect(viewOf(engine).url('it', { name })).to.equal('/v2/a/b/end');
    }
  });

  it('calls no default function, and supposes that it gives a version of the route', () => {
    const versioning = { from: { query: 'v' }, default: () => expect.fail('It was called') };
    const table = named(twoVersions, { versioning });
    expect(table.url('it')).to.equal('/a');
    expect(() => table.url('it', {}, { v: 1 })).to.throw('would not reach the route');
  });

  it('gives a URL that a browser sends as it is and that matches back, or else throws', () => {
    const awkward = [...'ab1./\\;%?#-+ é😀\n', '..', 'me', '.json', '%2F', '%2e', ';jsessionid=1'];
    const text = fc.oneof(
      fc.array(fc.constantFrom(...awkward), { maxLength: 4 }).map((parts) => parts.join('')),
      fc.string({ unit: 'binary', maxLength: 3 }),
    );
    const options = fc.record({
      comparator: fc.constantFrom('ant', 'narrowest'),
      variableTypes: fc.constant({ short: '.{1,2}' }),
      versioning: fc.constant({ from: { header: 'v' }, format: 'semver' }),
      caseSensitive: fc.boolean(),
      suffixPatternMatch: fc.constantFrom(false, true, ['json']),
      trailingSlashMatch: fc.constantFrom(false, true, 'redirect'),
      removeSemicolonContent: fc.boolean(),
      ignoreDuplicateSlashes: fc.boolean(),
    });
    const path = fc.constantFrom(
      '/u/{a}',
      '/{a}/{b}',
      '/u/{a}-{b}',
      '/{a}.{b}',
      '/u/{a:.+}',
      '/{*rest}',
      '/u/{a}/{*rest}',
      '/{*rest}/me/{a}',
      '/u/{*rest}/1/{*more}',
      '/u/{n:int}/{a}',
      '/u/{n:int}-{a:slug}',
      '/u/{a:short}',
    );
    const outcomes = { built: 0, thrown: 0 };
    const rest = text.map((segments) => segments && `/${segments}`);
    const values = fc.record({ a: text, b: text, n: fc.integer().map(String), rest, more: rest });
    const route = fc.record({ path, version: fc.constantFrom(undefined, '1+', ['v1beta1', '1']) });
    const removed = fc.subarray([1, 2]);
    const property = fc.property(
      options,
      route,
      values,
      text,
      removed,
      (chosen, own, all, q, gone) => {
        const table = named([own, '/u/me', '/me/{other}'], chosen);
        // The table has answered requests before it loses routes.
        for (const url of ['/u/me', '/me/a']) table.match({ url });
        for (const other of table.routes()) if (gone.includes(other.handler)) table.remove(other);
        const names = [...own.path.matchAll(/\{\*?(\w+)/g)].map(([, name]) => name);
        const params = Object.fromEntries(names.map((name) => [name, all[name]]));
        let url;
        try {
          url = table.url('it', params, { q });
        } catch (error) {
          expect(error.code).to.equal('BESTMATCH_CANNOT_BUILD_URL');
          outcomes.thrown++;
          return;
        }
        outcomes.built++;
        const parsed = new URL(url, 'http://example.test');
        expect(parsed.href).to.equal(`http://example.test${url}`);
        expect(parsed.searchParams.get('q')).to.equal(q);
        expect(table.match({ url, headers: { v: '1.0.0' } })).to.deep.include({
          handler: 0,
          params,
        });
      },
    );
    fc.assert(property, runs(1500, 6));
    expect(outcomes.built).to.be.above(outcomes.thrown);
    expect(outcomes.thrown).to.be.above(0);
  });
});
