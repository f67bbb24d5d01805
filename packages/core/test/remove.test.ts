import { expect } from 'chai';
import { createRouteTable } from 'bestmatch';
import { errorOf, tableOf } from './support/tables';

describe('table.remove', () => {
  it('takes a route or its name, and says whether it was there', () => {
    const table = tableOf(['/users/{id}', { path: '/users/me', name: 'me' }]);
    const [byId] = table.routes();
    expect(table.match({ url: '/users/me' }).handler).to.equal(1);
    expect([table.remove('me'), table.remove('me')]).to.eql([true, false]);
    expect(table.match({ url: '/users/me' }).handler).to.equal(0);
    expect([table.remove(byId), table.remove(byId)]).to.eql([true, false]);
    expect([table.match({ url: '/users/me' }).status, table.routes()]).to.eql([404, []]);
  });

  it("leaves alone another table's route, and whatever is no route", () => {
    const table = tableOf(['/a']);
    const others = [tableOf(['/a']).routes()[0], undefined, '/a'];
    expect(others.map((other) => table.remove(other))).to.eql([false, false, false]);
    expect(table.match({ url: '/a' }).matched).to.equal(true);
  });

  it('frees the name and the mapping', () => {
    const mapping = { method: 'GET', path: ['/a', '/b/**'], name: 'a' };
    const table = tableOf([mapping]);
    table.remove('a');
    expect(errorOf(() => table.url('a')).code).to.equal('BESTMATCH_CANNOT_BUILD_URL');
    table.add(mapping, 'again');
    expect([table.match({ url: '/b/c' }).handler, table.url('a')]).to.eql(['again', '/a']);
  });

  it('leaves a match that is under way whole', () => {
    const table = tableOf([{ path: '/users/{id}', name: 'user' }]);
    const match = table.match({ url: '/users/%37;a=1' });
    table.remove('user');
    expect([match.canonicalPath, match.rawParams, match.pattern]).to.eql([
      '/users/7',
      { id: '%37' },
      '/users/{id}',
    ]);
  });

  it("moves 'latest' down with the highest version", () => {
    const table = createRouteTable({ versioning: { from: { header: 'V' }, default: 'latest' } });
    table.add({ path: '/a', version: '1+' }, 'a');
    const newest = table.add({ path: '/b', version: '3+' }, 'b');
    expect(table.match({ url: '/a' }).version).to.equal('3');
    table.remove(newest);
    expect(table.match({ url: '/a' }).version).to.equal('1');
  });

  it('keeps the neighbours of a route among many on one segment', () => {
    const table = tableOf(
      Array.from({ length: 20 }, (_, i) => ({ path: `/p${i}-{id}`, name: `p${i}` })),
    );
    table.remove('p3');
    table.add('/p3-{other}/x', 'new');
    const urls = ['/p3-1', '/p3-1/x', '/p4-1'];
    expect(urls.map((url) => table.match({ url }).handler)).to.eql([undefined, 'new', 4]);
  });
});
