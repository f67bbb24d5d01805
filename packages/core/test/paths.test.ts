import { expect } from 'chai';
import fc from 'fast-check';
import { decode } from '#core/path/escape';
import { runs } from '../../../integration/support/runs';
import { lenientOptions, respellings } from '../../../integration/support/spellings';
import { answerOf, matchOne, tableOf } from './support/tables';

const anySuffix = { suffixPatternMatch: true };
const json = { suffixPatternMatch: ['json'] };

describe('reading the path', () => {
  for (const [pattern, url, expected, options] of [
    ['/a/{x}', 'HTTP://host:1/a/1+1?q#f', { x: '1+1' }],
    ['/', 'http://host?q', {}],
    ['/a/{x}', '/a/1#/2?3', { x: '1' }],
    ['/a/{x}', '/a;m=1/b;n=2', { x: 'b' }],
    ['/a/{x}', '/a/b;n=2;JSESSIONID=3;o', { x: 'b;n=2;o' }, { removeSemicolonContent: false }],
    ['/a/{x}', '//a///b', { x: 'b' }, { ignoreDuplicateSlashes: true }],
    ['/a//{x}', '/a/b', { x: 'b' }, { ignoreDuplicateSlashes: true }],
    ['/a/{x}', '/a//b', 404],
    ['/a/{x}', '/a/...', { x: '...' }],
    ['/a/{x}', '/a/..', 400],
    ['/a/{x}', '/a/%2e%2E;x', 400],
    ['/a/{x}', '/a/..;x', 400, { removeSemicolonContent: false }],
    ['/a/**', '/a/./b', 400],
    ['/b', '/a/../b', 404],
    ['/a/{x}', '/a/...json', 400, json],
    ['/a/{x}', '/a/..x', 400, anySuffix],
    ['/a/{x}', '/a/%', 400],
    ['/a/{x}', '/a/%ED%A0%80', 400],
    ['/a/{x}', '/a/b;m=%zz', 400],
    ['/a/{x}', '/b/%', 404],
    ['/**', '*', 404],
    ['/**', '', 404],
    ['/{x}', '/123456789', { x: '123456789' }, { maxUrlLength: 10 }],
    ['/{x}', '/1?3456789A', 414, { maxUrlLength: 10 }],
    ['/{x}', `/${'a'.repeat(16383)}`, { x: 'a'.repeat(16383) }],
    ['/{x}', '/a.b.c', { x: 'a.b' }, anySuffix],
    ['/{x:.+}', '/a.b', { x: 'a.b' }, anySuffix],
    ['/{x:\\d+}', '/1.b.c', { x: '1' }, anySuffix],
    ['/{x}', '/a.tar.gz', { x: 'a' }, { suffixPatternMatch: ['tar.gz'] }],
    ['/{x}', '/a.xml', { x: 'a.xml' }, json],
    ['/a', '/a.json/', 404, { ...json, trailingSlashMatch: true }],
    ['/a/', '/a', 404, { trailingSlashMatch: true }],
  ]) {
    it(`${url.slice(0, 40)} on ${pattern} with ${JSON.stringify(options ?? {})}`, () => {
      const result = matchOne(pattern, url, options);
      expect(result.matched ? result.params : result.status).to.eql(expected);
    });
  }

  it('decodes exactly what decodeURIComponent does', () => {
    const bytes = [
      '%00',
      '%7F',
      '%80',
      '%8f',
      '%90',
      '%9F',
      '%a0',
      '%BF',
      '%C1',
      '%C2',
      '%E0',
      '%ED',
      '%EF',
      '%F0',
      '%F4',
      '%F5',
    ];
    const text = fc.string({ unit: fc.constantFrom(...bytes, '%', 'a'), maxLength: 4 });
    const property = fc.property(text, (raw) => {
      let wanted;
      try {
        wanted = decodeURIComponent(raw);
      } catch {
        wanted = undefined;
      }
      expect(decode(raw)).to.equal(wanted);
    });
    fc.assert(property, runs(10000, 3));
  });

  it('treats the names on Object.prototype as any other', () => {
    const mapping = {
      path: '/constructor/{__proto__}',
      query: ['__proto__=1', '!toString'],
      headers: '!constructor',
    };
    const result = matchOne(mapping, '/constructor/a;__proto__=b;constructor=c?__proto__=1');
    expect(JSON.stringify(result.params)).to.equal('{"__proto__":"a"}');
    expect(JSON.stringify(result.matrix)).to.equal(
      '{"__proto__":{"__proto__":["b"],"constructor":["c"]}}',
    );
    expect(Object.keys(matchOne('/{__proto__}', '/a').params)).to.eql(['__proto__']);
    expect(answerOf(['/a'], '/__proto__')).to.equal(404);
  });
});

describe('a match', () => {
  it('has matrix content by variable, or by text for a literal', () => {
    const { matrix } = matchOne(
      '/cars/{model}/{*rest}',
      '/cars;new/golf;color=red,blue;color=a%2Cb/x;p=1/y;p=2',
    );
    expect(matrix).to.eql({
      cars: { new: [''] },
      model: { color: ['red', 'blue', 'a,b'] },
      rest: { p: ['1', '2'] },
    });
    expect(matchOne('/cars', '/cars.json;a=1', json).matrix).to.eql({ cars: { a: ['1'] } });
  });

  it('has its variables as sent', () => {
    const result = matchOne('/{a}-{b}/{*rest}', '/%F0%9F%98%80%2d%2d%C3%A9/x%20y');
    expect(result.params).to.eql({ a: '😀-', b: 'é', rest: '/x y' });
    expect(result.rawParams).to.eql({ a: '%F0%9F%98%80%2d', b: '%C3%A9', rest: '/x%20y' });
  });

  it('has the pattern as written, the URL as sent and the extension that was cut off', () => {
    const result = matchOne('/users/:id', '/users/7.json?a', json);
    expect(result).to.include({ pattern: '/users/:id', url: '/users/7.json?a', extension: 'json' });
    expect(matchOne('/{id}', '/7.xml', json).extension).to.equal(undefined);
    expect(JSON.parse(JSON.stringify(result))).to.include({ canonicalPath: '/users/7' });
  });

  for (const [pattern, url, canonical, options] of [
    ['/admin/{x}', '/%61dmin;v=1/%7Ea%20b%40', '/admin/~a%20b%40'],
    ['/admin/{x}', '/ADMIN/Ab', '/admin/Ab', { caseSensitive: false }],
    ['/Admin', '/admin', '/Admin', { caseSensitive: false }],
    ['/v{n}.txt', '/VAb.TXT', '/vAb.txt', { caseSensitive: false }],
    ['/мир/a@b', '/%d0%bc%d0%b8%d1%80/a%40b', '/%D0%BC%D0%B8%D1%80/a@b'],
    ['/a;b', '/a%3bb', '/a%3Bb'],
    ['/a/{x}', '/a/b%2Ejson', '/a/b', json],
    ['/a/{x}', '/a/b.json.json', '/a/b.json', json],
    ['/a/*', '/a/b.c', '/a/b', anySuffix],
    ['/a', '/a/', '/a', { trailingSlashMatch: true }],
    ['/**', '//a/;x/b/', '/a/b/'],
    ['/a/**', '/a', '/a'],
    ['/a//b/**', '/a//b//c', '/a//b/c'],
    ['/a/{x}', '/a/%2561', '/a/%2561'],
    ['/a', 'http://host/a?q', '/a'],
  ]) {
    it(`spells ${url} on ${pattern} as ${canonical}`, () => {
      expect(matchOne(pattern, url, options).canonicalPath).to.equal(canonical);
    });
  }

  it('has one canonical path for every spelling of a literal pattern', () => {
    let respelt = 0;
    const property = fc.property(lenientOptions, respellings('/admin/secret'), (options, url) => {
      const result = matchOne('/admin/secret', url, options);
      if (result.matched) expect(result.canonicalPath).to.equal('/admin/secret');
      if (result.matched && url !== '/admin/secret') respelt++;
    });
    const settings = runs(2000, 4);
    fc.assert(property, settings);
    expect(respelt).to.be.above(settings.numRuns / 10);
  });
});

describe("trailingSlashMatch: 'redirect'", () => {
  const options = { trailingSlashMatch: 'redirect', ignoreDuplicateSlashes: true };
  for (const [url, location] of [
    ['/users/?a=1&b', '/users?a=1&b'],
    ['/users;a=1/', '/users;a=1'],
    ['//example.com/', '/example.com'],
    ['/\\example.com/', '/%5Cexample.com'],
    ['http://example.com/users/', '/users'],
    ['/\t/?\r\n', '/%09?%0D%0A'],
  ]) {
    it(`sends ${JSON.stringify(url)} to ${location}`, () => {
      expect(matchOne('/{x}', url, options)).to.deep.include({
        status: 308,
        headers: { location },
      });
    });
  }

  it('stays on the origin when a double star takes empty segments', () => {
    const result = matchOne('/**/{x}', '//example.com/', { trailingSlashMatch: 'redirect' });
    expect(result.headers.location).to.equal('/example.com');
  });

  it('leaves alone a route that was written with the slash', () => {
    expect(tableOf(['/a', '/a/'], options).match({ url: '/a/' }).handler).to.equal(1);
  });
});

describe('the guard against reflected file download', () => {
  for (const [url, guarded, options = anySuffix] of [
    ['/users.bat', true],
    ['/users.json;x.bat', true],
    ['/users;setup%2Ebat', true, {}],
    ['/users;setup.bat/', true, { trailingSlashMatch: true }],
    ['/users.json', false],
    ['/users;a=1', false],
    ['/users.pdf', false, { suffixPatternMatch: ['pdf'] }],
    [
      '/users.ics',
      false,
      { ...anySuffix, contentNegotiation: { mediaTypes: { ics: 'text/calendar' } } },
    ],
  ]) {
    it(`${guarded ? 'renames' : 'leaves'} ${url}`, () => {
      const { headers } = matchOne('/users', url, options);
      expect(headers['content-disposition']).to.equal(
        guarded ? 'inline; filename=f.txt' : undefined,
      );
    });
  }
});
