import { expect } from 'chai';
import { viewOf } from '../src/table';
import { nativeEngine } from './inspect/native-table';

/** A row is a path that ends its requests, `{ passes }` for one that may not, or `{ mapping }`. */
function tableOf(rows) {
  const engine = nativeEngine([]);
  rows.forEach((row, position) => {
    const ordered = row.mapping ? undefined : { position, mayPassOn: 'passes' in Object(row) };
    engine.add({ method: 'GET', path: row.mapping ?? row.passes ?? row }, position, { ordered });
  });
  return viewOf(engine);
}

describe('routes that keep the order of adding', () => {
  for (const [title, rows, url, winner] of [
    ['the first wins over a wider one', ['/a/b', '/a/{x}'], '/a/b', 0],
    ['a narrower one overtakes one that cannot pass on', ['/a/{x}', '/a/b'], '/a/b', 1],
    ['none overtakes one that may pass on', [{ passes: '/a/{x}' }, '/a/b'], '/a/b', 0],
    ['one that may pass on overtakes too', ['/a/{x}', { passes: '/a/b' }], '/a/b', 1],
    ['the last of several steps wins', ['/**', '/a/**', '/a/{x}'], '/a/b', 2],
    ['one that may pass on ends the steps', ['/**', { passes: '/a/**' }, '/a/b'], '/a/b', 1],
    ['a more specific one that is not narrower stays', ['/{x}/b/**', '/a/{y}/c'], '/a/b/c', 0],
    ['it must be narrower than all before it', ['/a/**', '/{x}/b', '/a/{y}'], '/a/b', 0],
    ['an equal one stays behind', ['/a/{x}', '/a/{y}'], '/a/b', 0],
    ['a literal overtakes a RegExp', [/^\/a\/(?<x>\w+)$/, '/a/b'], '/a/b', 1],
    [
      'a literal does not overtake a RegExp for that one path',
      [/^\/a\/(?<x>b)$/, '/a/b'],
      '/a/b',
      0,
    ],
    ['each literal of a list must fit', ['/a/{x}', ['/a/b', '/c']], '/a/b', 0],
    ['a list overtakes if all its literals fit', ['/a/{x}', ['/a/b', '/a/c']], '/a/b', 1],
    ['a list overtakes a RegExp that takes it', [/^\/a\/(?<x>\w+)$/, ['/a/b', '/a/c']], '/a/b', 1],
    ['a list stays behind one that does not', [/^\/a\/(?<x>\w+)$/, ['/a/b', '/c']], '/a/b', 0],
    ['each path of a list must be narrower', ['/a/{x}', ['/a/b', '/c/{x}']], '/a/b', 0],
    ['a mapping is ranked against the winner', [{ passes: '/**' }, { mapping: '/a/*' }], '/a/b', 1],
    [
      'a loser has no say against a mapping',
      [{ passes: '/**' }, '/a/b', { mapping: '/a/*' }],
      '/a/b',
      2,
    ],
  ]) {
    it(title, () => {
      const table = tableOf(rows);
      const { result, candidates } = table.explain({ url });
      expect([result.handler, candidates[0].route.handler]).to.eql([winner, winner]);
      expect(candidates).to.have.length(rows.length);
      expect(table.match({ url }).handler).to.equal(winner);
    });
  }

  const reasons = (rows) =>
    tableOf(rows)
      .explain({ url: '/a/b' })
      .candidates.map(({ reason }) => reason);

  it('explains an overtaking', () => {
    expect(reasons(['/a/{x}', '/a/b'])).to.eql([
      "overtakes GET '/a/{x}', which cannot pass a request on",
      "cannot pass a request on, so the narrower GET '/a/b' overtakes it",
    ]);
  });

  it('says why a narrower route did not overtake, and what to write', () => {
    const [won, lost] = reasons([{ passes: '/a/{x}' }, '/a/b']);
    expect(won).to.equal('was added first');
    expect(lost).to.include('that route may pass a request on').and.include("{ path: '/a/b' }");
  });
});
