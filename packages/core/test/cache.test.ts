import { expect } from 'chai';
import fc from 'fast-check';
import { runs } from '../../../integration/support/runs';
import { resolveSettings } from '../src/options/settings';
import { searchOf } from '../src/path/read';
import { ParsedRequest } from '../src/request/parsed-request';
import { CRITERIA } from '../src/select/rank';
import { RouteIndex } from '../src/select/route-index';
import { methodRule } from '../src/conditions/method';
import { tableOf } from './support/tables';

/** Whether `work` has any route's conditions tried, or any two routes ranked. */
function selects(work) {
  const [{ match }, { compare }] = [methodRule, CRITERIA[0]];
  let calls = 0;
  methodRule.match = (...args) => (calls++, match(...args));
  CRITERIA[0].compare = (...args) => (calls++, compare(...args));
  try {
    work();
  } finally {
    methodRule.match = match;
    CRITERIA[0].compare = compare;
  }
  return calls > 0;
}

const isBeta = { kind: 'beta', match: ({ headers }) => headers.beta === 'yes' };

describe('the cache', () => {
  const preflight = (i) => ({ origin: `http://${i}.test`, 'access-control-request-method': 'PUT' });
  const upload = (type) => (i) => ({ headers: { 'content-type': `${type}; boundary=${i}` } });

  // prettier-ignore
  for (const [name, mapping, requestOf, expected = 0] of [
    ['a version function', { version: '2+' }, (i) => ({ headers: { client: `${i}/2` } })],
    ['a custom condition', { conditions: isBeta }, (i) => ({ headers: { beta: 'yes', id: `${i}` } })],
    ['a query condition', { query: ['mode=fast', 'q'] }, (i) => ({ url: `/${i}?q=${i}&mode=fast` })],
    ['a header that no route names', { headers: 'Key=secret' }, (i) => ({ headers: { key: `guess ${i}` } }), 404],
    ['a CORS preflight', { method: 'PUT' }, (i) => ({ method: 'OPTIONS', headers: preflight(i) }), 204],
    ['an unusual method', { method: 'PROPFIND' }, () => ({ method: 'PROPFIND' })],
    ['a multipart upload', { consumes: 'multipart/form-data' }, upload('multipart/form-data')],
    ['a multipart type with a parameter', { consumes: 'multipart/related;type=a' }, upload('multipart/related;type=a')],
  ]) {
    it(`works out the answer to ${name} only once`, () => {
      const versioning = { from: ({ headers }) => headers.client.split('/')[1] };
      const table = tableOf([{ path: '/{id}', ...mapping }], { versioning });
      const send = (i) => {
        const result = table.match({ url: `/${i}`, ...requestOf(i) });
        expect(result.matched ? result.handler : result.status).to.equal(expected);
      };
      expect([1, 2, 3].map((i) => selects(() => send(i)))).to.eql([true, false, false]);
    });
  }

  it("calls each of the user's functions once for each request, with that request", () => {
    const calls = [];
    const noting = (name, result) => (request) => {
      calls.push(`${name} ${request.path} ${request.params.id} ${request.query.q}`);
      return result(request);
    };
    const table = tableOf(
      [
        {
          path: '/{id}',
          version: '1+',
          conditions: { kind: 'beta', match: noting('match', isBeta.match) },
        },
        { path: '/{id}', version: '1+' },
      ],
      { versioning: { from: noting('from', ({ headers }) => headers.v) } },
    );
    for (const [i, beta] of ['yes', 'yes', 'no', 'no', 'yes'].entries()) {
      const { handler } = table.match({
        url: `/%61${i}?q=${i}`,
        headers: { beta, v: `${1 + (i >> 2)}` },
      });
      expect(handler).to.equal(beta === 'yes' ? 0 : 1);
      expect(calls.splice(0)).to.eql(['from', 'match'].map((name) => `${name} /a${i} a${i} ${i}`));
    }
  });

  it('shows a function a plain object, which it may spread or keep', () => {
    const seen = [];
    const table = tableOf([
      { path: '/{id}', conditions: { kind: 'all', match: (request) => seen.push(request) } },
    ]);
    for (const url of ['/1', '/2', '/3?q=x']) table.match({ url });
    expect(JSON.parse(JSON.stringify(seen.map((request) => ({ ...request }))))).to.eql(
      ['1', '2', '3'].map((id) => ({
        method: 'GET',
        headers: {},
        path: `/${id}`,
        params: { id },
        query: id === '3' ? { q: 'x' } : {},
      })),
    );
  });

  it('keeps no answer of a function that threw', () => {
    const match = ({ headers }) => headers.user.admin;
    const table = tableOf([{ path: '/a', conditions: { kind: 'admin', match } }]);
    for (let i = 0; i < 2; i++) {
      expect(() => table.match({ url: '/a' })).to.throw(TypeError);
      expect(table.match({ url: '/a', headers: { user: { admin: true } } }).handler).to.equal(0);
    }
  });

  it("does not give one condition's answer to another, if the first changes the table", () => {
    const match = ({ headers }) => {
      if (headers.remove) table.remove('first');
      return Boolean(headers.remove);
    };
    const table = tableOf([
      { path: '/a', name: 'first', conditions: { kind: 'first', match } },
      { path: '/a', conditions: { kind: 'never', match: () => false } },
    ]);
    expect(table.match({ url: '/a' }).status).to.equal(404);
    expect(table.match({ url: '/a', headers: { remove: 'yes' } }).status).to.equal(404);
  });

  for (const [name, mappingOf] of [
    [
      'conditions',
      (i) => ({ conditions: { kind: 'n', match: ({ headers }) => `h${i}` in headers } }),
    ],
    ['header names', (i) => ({ headers: `h${i}` })],
  ]) {
    it(`stays right for more ${name} on one path than it branches on`, () => {
      const mappings = Array.from({ length: 50 }, (_, i) => ({
        path: '/{id}',
        host: `t${i % 2}.test`,
        ...mappingOf(i),
      }));
      const table = tableOf(mappings);
      for (const i of [7, 49, 7, 0, 8]) {
        const { handler, params } = table.match({
          url: `/${i}`,
          headers: { host: `t${i % 2}.test`, [`h${i}`]: '1' },
        });
        expect([handler, params]).to.eql([i, { id: `${i}` }]);
      }
    });
  }

  // prettier-ignore
  for (const [place, mapping, requestOf] of [
    ['the host', { path: '/a', host: '{v}.test' }, (v) => ({ url: '/a', hostname: `${v}.test` })],
    ['the rest of the path', { path: '/a/{*v}' }, (v) => ({ url: `/a/x/${v}` })],
  ]) {
    it(`tells apart the versions in a variable of ${place}`, () => {
      const format = { parse: (text) => Number(text.at(-1)), compare: (a, b) => a - b };
      const mappings = ['1', '2'].map((version) => ({ ...mapping, version }));
      const table = tableOf(mappings, { versioning: { from: { variable: 'v' }, format } });
      expect([1, 2, 1].map((v) => table.match(requestOf(v)).handler)).to.eql([0, 1, 0]);
    });
  }

  it('lets a preflight off the header by which many routes are searched', () => {
    const mappings = Array.from({ length: 20 }, (_, i) => ({
      method: 'OPTIONS',
      path: '/a',
      headers: `Key=${i}`,
    }));
    const table = tableOf([...mappings, { method: 'OPTIONS', path: '/**' }]);
    expect(table.match({ method: 'OPTIONS', url: '/a', headers: preflight(1) }).pattern).to.equal(
      '/a',
    );
  });

  it('tells a preflight from a plain OPTIONS request, even where one route wins both', () => {
    const table = tableOf([{ method: 'OPTIONS', path: '/a' }], { trailingSlashMatch: 'redirect' });
    const statusOf = (headers) => table.match({ method: 'OPTIONS', url: '/a/', headers }).status;
    expect([preflight(1), {}, preflight(2)].map(statusOf)).to.eql([undefined, 308, undefined]);
  });

  it('knows a miss by the first segment that fits nothing, however long or broken the rest of the path is', () => {
    const table = tableOf(['/users/**', '/teams/{id}']);
    const first = table.match({ url: '/other/x' });
    const { bucketsNear } = RouteIndex.prototype;
    RouteIndex.prototype.bucketsNear = () => expect.fail('The path was looked up');
    try {
      for (const url of [`/other${'/%61'.repeat(3000)}`, '/%6Fther/%', '/teams/7/x/../y'])
        expect(table.match({ url }), url).to.eql(first);
    } finally {
      RouteIndex.prototype.bucketsNear = bucketsNear;
    }
  });

  it('gives the same answers before and after it lays out many sibling literals', () => {
    const names = Array.from({ length: 100 }, (_, i) => (i % 10 ? `n${i}` : `é${i}`));
    const table = tableOf([...names.map((name) => `/${name}/{id}`), '/{other}/{id}']);
    for (let round = 0; round < 3; round++) {
      for (const name of [...names, 'n', 'n100', 'n1x', '~']) {
        const wanted = names.includes(name) ? names.indexOf(name) : names.length;
        expect(table.match({ url: `/${name}/7` }).handler, name).to.equal(wanted);
      }
    }
  });

  it('reads one key of a query as URLSearchParams does', () => {
    const piece = fc.constantFrom(...'q q q = = & & & a ? # + % %71 %26 é \ud800'.split(' '));
    const settings = resolveSettings();
    const property = fc.property(
      fc.array(piece),
      fc.constantFrom('q', 'qq', 'q q', '?q', 'é', '\ufffd'),
      (pieces, name) => {
        const url = `/a?${pieces.join('')}`;
        const values = new URLSearchParams(searchOf(url)).getAll(name);
        const request = new ParsedRequest({ url }, settings);
        expect([request.queryValue(name), request.queryValues(name)]).to.eql([values[0], values]);
      },
    );
    fc.assert(property, runs(3000));
  });
});
