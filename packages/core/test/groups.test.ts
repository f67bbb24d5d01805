import { createRouteTable } from 'bestmatch';
import { expect } from 'chai';
import { tableOf } from './support/tables';

describe('a group', () => {
  it('joins each of its paths with each of a route', () => {
    const group = createRouteTable().group({ path: ['/a', '/b/*'] });
    expect(group.add({ path: ['x', '/{y}'] }, 0).mapping.path).to.eql([
      '/a/x',
      '/a/{y}',
      '/b/x',
      '/b/{y}',
    ]);
  });

  it("gives its own path to an inner '' or '/'", () => {
    const group = createRouteTable().group('/a').group();
    expect(group.add({ path: '', method: 'GET' }, 0).mapping.path).to.eql(['/a']);
    expect(group.add({ path: '/', method: 'PUT' }, 0).mapping.path).to.eql(['/a']);
  });

  it('adds up some fields, and lets the inner replace others', () => {
    const table = createRouteTable({ profiles: ['p', 'q'], versioning: { from: { header: 'V' } } });
    const fields = (x, n) => ({
      ...{ method: x.toUpperCase(), query: x, headers: x, tags: x, profile: x, name: x },
      ...{ host: x, consumes: `a/${x}`, produces: `b/${x}`, version: `${n}`, order: n },
    });
    const group = table.group(fields('p', 1));
    expect(group.add({ path: '/', ...fields('q', 2) }, 0).mapping).to.deep.include({
      ...{
        method: ['P', 'Q'],
        query: ['p', 'q'],
        headers: ['p', 'q'],
        tags: ['p', 'q'],
        profile: 'p & q',
      },
      ...{ host: ['q'], consumes: ['a/q'], produces: ['b/q'], version: '2', order: 2, name: 'q' },
    });
    expect(group.add('/b', 1).mapping).to.deep.include({
      host: ['p'],
      version: '1',
      order: 1,
      name: undefined,
    });
  });
});

describe('the context path and prefixes', () => {
  it('go before groups, and the first prefix that applies is used', () => {
    const prefixes = { '/api': 'rest', '/{tenant}': ({ path }) => path[0].startsWith('/shop') };
    const table = createRouteTable({ contextPath: '/app/', prefixes });
    table.group({ path: '/shop', tags: 'rest' }).add('/a', 0);
    table.group('/shop').add('/a', 1);
    table.add('/', 2);
    expect(table.routes().map(({ mapping }) => mapping.path[0])).to.eql([
      '/app/api/shop/a',
      '/app/{tenant}/shop/a',
      '/app',
    ]);
    expect(table.match({ url: '/app/acme/shop/a' }).params).to.eql({ tenant: 'acme' });
  });
});

describe('a profile', () => {
  for (const [profile, profiles, holds] of [
    ['default', undefined, true],
    ['default', ['dev'], false],
    ['!prod', 'dev', true],
    ['eu & (beta | staff)', ['eu', 'staff'], true],
    ['eu & (beta | staff)', ['beta', 'staff'], false],
    ['!(a|b)&!!c', ['c'], true],
    [['a & b', 'c'], ['c'], true],
    [['a & b', 'c'], ['a'], false],
  ]) {
    it(`${JSON.stringify(profile)} ${holds ? 'holds' : 'fails'} with ${profiles}`, () => {
      const table = tableOf([{ path: '/', profile }], { profiles });
      expect([table.match({ url: '/' }).matched, table.routes().length]).to.eql([
        holds,
        Number(holds),
      ]);
    });
  }
});

describe("a route's location", () => {
  const locations = (options) => {
    const table = createRouteTable(options);
    return Array.from({ length: 501 }, (_, i) => table.add(`/${i}`, i).location?.file);
  };

  it('is recorded for the first routes, or for all or none on request', () => {
    expect(locations().slice(499)).to.eql([__filename, undefined]);
    expect(locations({ recordLocations: true })[500]).to.equal(__filename);
    expect(locations({ recordLocations: false })[0]).to.equal(undefined);
  });
});
