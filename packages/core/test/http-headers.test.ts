import { expect } from 'chai';
import { tableOf } from './support/tables';

describe('Accept-Patch', () => {
  const table = tableOf([
    { method: 'PATCH', path: '/a', consumes: 'application/merge-patch+json' },
    { method: 'PATCH', path: '/a', consumes: 'application/json-patch+json' },
    { method: 'PUT', path: '/a', consumes: 'application/json' },
    { method: 'PATCH', path: '/any' },
    { method: 'PATCH', path: '/negated', consumes: '!text/plain' },
  ]);
  const PATCH_TYPES = 'application/json-patch+json, application/merge-patch+json';

  for (const [method, url, status, expected] of [
    ['PATCH', '/a', 415, PATCH_TYPES],
    ['OPTIONS', '/a', 204, PATCH_TYPES],
    ['PUT', '/a', 415, undefined],
    ['GET', '/a', 405, undefined],
    ['OPTIONS', '/any', 204, undefined],
    ['PATCH', '/negated', 415, undefined],
  ]) {
    it(`${expected ? 'is' : 'is not'} in the ${status} for ${method} ${url}`, () => {
      const miss = table.match({ method, url, headers: { 'content-type': 'text/plain' } });
      expect([miss.status, miss.headers['accept-patch']]).to.eql([status, expected]);
    });
  }
});

describe('a range in Accept with a parameter that the type lacks', () => {
  const JSON_TYPE = 'application/json';

  for (const [accept, produces, expected] of [
    ['application/json;v=2;q=0, */*', [JSON_TYPE], JSON_TYPE],
    ['application/*;v=2;q=0, */*', [JSON_TYPE], JSON_TYPE],
    ['application/json;v=2;q=0.1, text/csv;q=0.5, */*', [JSON_TYPE, 'text/csv'], JSON_TYPE],
    ['application/json;v=2, */*;q=0', [JSON_TYPE], JSON_TYPE],
    ['application/json;v=2;q=0, */*', [`${JSON_TYPE};v=2`], 406],
    ['application/json;v=2;q=0, text/csv', [JSON_TYPE], 406],
    ['application/json;v=2;q=0, application/*;q=0, */*', [JSON_TYPE], 406],
    ['application/json;charset=utf-8;q=0, */*', [JSON_TYPE], 406],
  ]) {
    it(`gives ${expected} for ${accept} among ${produces.join(' and ')}`, () => {
      const result = tableOf([{ path: '/', produces }]).match({ url: '/', headers: { accept } });
      expect(result.mediaType ?? result.status).to.equal(expected);
    });
  }
});

describe('Vary behind a trusted proxy', () => {
  const table = tableOf([
    { path: '/tenant', host: '{tenant}.test', produces: 'text/csv' },
    '/plain',
  ]);
  const varyOf = (url, hostname, trustsProxy) =>
    table.match({ url, hostname, trustsProxy }).headers.vary;

  it('names X-Forwarded-Host where a route has a host, on a match and on a miss', () => {
    for (const hostname of ['a.test', 'other', 'a.test']) {
      expect(varyOf('/tenant', hostname, true)).to.equal('accept, x-forwarded-host');
      expect(varyOf('/tenant', hostname, false)).to.equal('accept');
    }
  });

  it('leaves it out on other paths', () => {
    expect(varyOf('/plain', 'a.test', true)).to.equal(undefined);
  });
});
