import { expect } from 'chai';
import { createRouteTable } from 'bestmatch';

describe("a mapping's meta", () => {
  it('is merged key by key from the groups inwards', () => {
    const table = createRouteTable();
    const outer = table.group({
      path: '/a',
      meta: { scope: 'read', limit: { max: 1 }, team: 'x' },
    });
    const inner = outer.group({ meta: { scope: 'write' } });
    inner.add({ path: '/b', meta: { limit: { per: 2 }, team: undefined } }, 0);
    outer.add('/c', 1);
    const metaOf = (url) => table.match({ url }).route.mapping.meta;
    expect(metaOf('/a/b')).to.deep.equal({ scope: 'write', limit: { per: 2 }, team: 'x' });
    expect(metaOf('/a/c')).to.deep.equal({ scope: 'read', limit: { max: 1 }, team: 'x' });
  });

  it('is empty for a route that has none', () => {
    expect(createRouteTable().add('/a', 0).mapping.meta).to.deep.equal({});
  });

  it('cannot be changed through the route or the object that was given', () => {
    const given = { public: false };
    const { meta } = createRouteTable().add({ path: '/a', meta: given }, 0).mapping;
    given.public = true;
    expect(Reflect.set(meta, 'public', true)).to.equal(false);
    expect(meta.public).to.equal(false);
  });

  it('gains no key from a __proto__ in parsed JSON', () => {
    const meta = JSON.parse('{ "__proto__": { "public": true } }');
    const route = createRouteTable().group({ meta }).add({ path: '/a', meta }, 0);
    expect(route.mapping.meta.public).to.equal(undefined);
  });

  it('does not tell two routes apart', () => {
    const table = createRouteTable();
    table.add({ path: '/a', meta: { n: 1 } }, 0);
    expect(() => table.add({ path: '/a', meta: { n: 2 } }, 1))
      .to.throw()
      .with.property('code', 'BESTMATCH_DUPLICATE_ROUTE');
  });
});

describe('the flags of a mapping', () => {
  it("take ignoreConflicts from the nearest group, unless the route's own says otherwise", () => {
    const group = createRouteTable().group({ ignoreConflicts: true });
    expect(group.add('/a', 0).mapping.ignoreConflicts).to.equal(true);
    const own = group.add({ path: '/b', ignoreConflicts: false }, 1);
    expect(own.mapping.ignoreConflicts).to.equal(false);
  });

  it("keep a route hidden by its group's openapi: false, though it has an openapi of its own", () => {
    const group = createRouteTable().group({ openapi: false });
    const route = group.add({ path: '/a', openapi: { summary: 'A' } }, 0);
    expect(route.mapping.hiddenFromOpenApi).to.equal(true);
  });

  for (const field of [
    { meta: 'admin' },
    { meta: [] },
    { ignoreConflicts: 1 },
    { openapi: true },
  ]) {
    it(`refuse ${JSON.stringify(field)}, and say what to write`, () => {
      expect(() => createRouteTable().add({ path: '/a', ...field }, 0))
        .to.throw(/Write /)
        .with.property('key', Object.keys(field)[0]);
    });
  }
});
