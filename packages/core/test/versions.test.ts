import { expect } from 'chai';
import { answerOf, matchOne, tableOf } from './support/tables';

const at = (...versions) => versions.map((version) => ({ path: '/', version }));
const asking = (version, url = '/') => ({
  url,
  headers: version === undefined ? {} : { v: version },
});
const byHeader = (more) => ({ versioning: { from: { header: 'V' }, ...more } });

describe('versions', () => {
  const letters = {
    parse: (text) => /^[a-z]$/.exec(text)[0],
    compare: (a, b) => a.localeCompare(b),
  };
  for (const [versions, asked, answer, more] of [
    [['1', '2'], 'v1.0.0', 0],
    [['1.9+', '1.10+'], '1.11', 1],
    [['1..2', '3+'], '2', 0],
    [['1..2', '3+'], '2.5', 400],
    [['1+', '2'], '3', 400],
    [['2', '2+'], '3', 1],
    [['2+'], '1', 404],
    [[undefined, '2+'], '1', 0],
    [[undefined, '2+'], undefined, 0],
    [[undefined, '2+'], 'junk', 400],
    [['1+'], undefined, 400],
    [['1+'], '', 0, { default: '1' }],
    ...['1.', '.1', '1..2', '1.2.3.4', '-1', '1e3', 'v', '1, 2', '9'.repeat(16)].map((junk) => [
      ['0+'],
      junk,
      400,
    ]),
    [['1+', '3+'], undefined, 1, { default: 'latest' }],
    [['1+', '3+'], undefined, 0, { default: 'latest', supported: ['2', '1'] }],
    [['1+'], '3', 400, { supported: ['1', '2'] }],
    [['2024-01-01+', '2024-06-01+'], '2024-05-31', 0, { format: 'date' }],
    [['2024-01-01+'], '2024-02-30', 400, { format: 'date' }],
    [['a..c', 'd+'], 'b', 0, { format: letters }],
    [['a+'], '?', 400, { format: letters }],
  ]) {
    it(`gives ${answer} for ${asked} among ${versions.join(', ')} with ${JSON.stringify(more ?? {})}`, () => {
      expect(answerOf(at(...versions), asking(asked), byHeader(more))).to.equal(answer);
    });
  }

  for (const [from, path, url, headers] of [
    [{ query: 'version' }, '/', '/?version=2'],
    [{ variable: 'version' }, '/{version}/a', '/v2/a'],
    [{ segment: 1 }, '/api/v*', '/api/v2.json'],
    [{ mediaTypeParameter: 'v' }, '/', '/', { accept: 'text/html, application/json;V="2"' }],
    [{ mediaTypeParameter: 'v' }, '/', '/', { accept: '*/*', 'content-type': 'a/b;v=2' }],
    [({ headers }) => headers.client?.split('/')[1], '/', '/', { client: 'app/2' }],
    [[{ header: 'V' }, { query: 'v' }], '/', '/?v=2.0', { v: '2' }],
  ]) {
    it(`reads the version of ${url} ${JSON.stringify(headers ?? {})}`, () => {
      const options = { suffixPatternMatch: ['json'], versioning: { from } };
      expect(matchOne({ path, version: '1+' }, url, options, headers).version).to.equal('2');
    });
  }

  it('refuses two sources that disagree', () => {
    const options = { versioning: { from: [{ header: 'V' }, { query: 'v' }] } };
    expect(answerOf(at('1+'), asking('1', '/?v=2'), options)).to.equal(400);
  });

  it('only rules out versioned routes where the path holds no version', () => {
    const routes = [{ path: '/{version}/a', version: '1+' }, '/**'];
    const options = { versioning: { from: { variable: 'version' }, default: '1' } };
    expect(answerOf(routes, '/docs/a', options)).to.equal(1);
    expect(answerOf(routes.slice(0, 1), '/docs/a', options)).to.equal(404);
  });

  it('is read once a custom condition has ruled out the closer, unversioned route', () => {
    const closer = { path: '/a', conditions: { kind: 'never', match: () => false } };
    const routes = [closer, { path: '/{x}', version: '1+' }, { path: '/{x}', version: '2+' }];
    expect(['1', '2', undefined].map((v) => answerOf(routes, asking(v, '/a'), byHeader()))).to.eql([
      1, 2, 400,
    ]);
  });

  it('says what would work', () => {
    const table = tableOf(at('2..3', '5+'), byHeader());
    expect([undefined, 'x', '1', '4'].map((version) => table.match(asking(version)).detail)).to.eql(
      [
        'Put a version in the V header.',
        'Put a version such as 1 in the V header.',
        'Ask for version 2 to 3 or 5 or later of this path.',
        'Ask for version 2 to 3 or 5 or later of this path.',
      ],
    );
  });

  it('announces a deprecated version, and no other', () => {
    const notice = {
      since: new Date('2026-01-01'),
      sunset: '2027-01-01',
      link: 'https://example.com/v 1>#a',
    };
    const table = tableOf(at('1+'), byHeader({ default: '1', deprecated: { 1: notice } }));
    for (const version of ['1.0', undefined]) {
      expect(table.match(asking(version)).headers).to.eql({
        vary: 'v',
        deprecation: '@1767225600',
        sunset: 'Fri, 01 Jan 2027 00:00:00 GMT',
        link: '<https://example.com/v%201%3E#a>; rel="deprecation"',
      });
    }
    expect(table.match(asking('2')).headers).to.eql({ vary: 'v' });
  });
});
