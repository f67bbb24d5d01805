/* The finer rules of the comparators. `ranking.test.ts` has the main ones. */
import { createRouteTable, patternComparator } from 'bestmatch';
import { expect } from 'chai';
import { Engine } from '../src/engine/engine';
import { resolveSettings } from '../src/options/settings';
import { narrowest } from '../src/pattern/compare';
import { parse } from '../src/pattern/parse';
import { viewOf } from '../src/table';
import { nativeTable } from './inspect/native-table';
import { errorOf, tableOf } from './support/tables';

/** The comparator must prefer `winner`, whichever of the two it is given first. */
function expectWinner(comparator, winner, loser, path) {
  const compare = patternComparator(path, { comparator });
  expect([compare(winner, loser), compare(loser, winner)]).to.eql([-1, 1]);
}

describe("'leftmost'", () => {
  for (const [winner, loser, path] of [
    ['/a-b', '/{x}-{y}', '/a-b'],
    ['/{x}-{y}', '/{x:.+}', '/a-b'],
    ['/{x:.+}', '/{x}', '/a'],
    ['/{x}', '/*', '/a'],
    ['/*', '/**', '/a'],
    ['/a', '/a/**', '/a'],
    ['/**/*', '/**', '/a'],
  ]) {
    it(`prefers ${winner} to ${loser}`, () => expectWinner('leftmost', winner, loser, path));
  }
});

describe("'narrowest'", () => {
  const reasonFor = (patterns, url) =>
    tableOf(patterns, { comparator: 'narrowest' }).explain({ url }).candidates[0].reason;

  for (const [winner, loser, path] of [
    ['/*', '/*/**', '/a'],
    ['/**/*/*', '/**/*', '/a/b'],
    ['/{x}-{y}/*/*', '/**/*', '/a-b/c/d'],
    ['/**/{x}-{y}/*', '/**/*', '/a-b/c'],
    ['/*/**/*', '/*/**', '/a/b'],
    ['/a/{x}/**', '/{x}/**', '/a/b'],
    ['/**/a/**', '/**/{x}/**', '/a'],
    ['/a/{x}/{y}/{z}/c', '/a/**/c', '/a/x/y/z/c'],
  ]) {
    it(`finds ${winner} narrower than ${loser}`, () => {
      expectWinner('narrowest', winner, loser, path);
      expect(reasonFor([winner, loser], path)).to.include('is narrower');
    });
  }

  for (const [winner, loser, path] of [
    ['/*/**', '/**/*/*', '/a/b'],
    ['/a/**', '/**/*', '/a'],
    ['/**/a-b', '/{x}-{y}', '/a-b'],
    ['/**/*/**', '/*/*/**', '/a/b'],
    ['/**/*/**', '/**/{a}-{b}/{c}-{d}', '/a-b/c-d'],
  ]) {
    it(`finds neither of ${winner} and ${loser} narrower, and goes by the Ant order`, () => {
      expectWinner('narrowest', winner, loser, path);
      expect(reasonFor([winner, loser], path)).not.to.include('is narrower');
    });
  }

  for (const [winner, loser] of [
    ['/*', '/*/*'],
    ['/{x}', '/{x}/*'],
  ]) {
    it(`sorts ${winner} and ${loser} by the Ant order, as no path fits both`, () =>
      expectWinner('narrowest', winner, loser, '/a'));
  }

  it('reads two mixed segments only the first time that it compares them', () => {
    const { grammar } = resolveSettings({});
    const [narrow, wide] = ['/{name}.tar.gz', '/{name}.gz'].map((text) => parse(text, grammar));
    const { pieces } = wide.segments[0];
    let reads = 0;
    Object.defineProperty(wide.segments[0], 'pieces', { get: () => (reads++, pieces) });
    const readsToCompare = () => {
      reads = 0;
      expect(narrowest(narrow, wide)).to.be.below(0);
      return reads;
    };
    expect(readsToCompare()).to.be.above(0);
    expect(readsToCompare()).to.equal(0);
  });
});

describe('an unknown comparator', () => {
  it('throws an error that names the option and lists the choices', () => {
    const { message } = errorOf(() => createRouteTable({ comparator: 'longest' }));
    expect(message).to.match(/comparator.*'longest'.*'ant', 'path-pattern', 'leftmost'/);
  });
});

describe('a RegExp path', () => {
  const regex = /^\/a\/(?<x>\w+)$/;
  for (const [title, winner, loser] of [
    ['beats a pattern that ends in **', regex, '/a/**'],
    ['loses to any other pattern', '/*/*', regex],
  ]) {
    it(title, () => {
      expect(nativeTable([winner, loser]).match({ url: '/a/b' }).handler).to.equal(0);
      expect(nativeTable([loser, winner]).match({ url: '/a/b' }).handler).to.equal(1);
    });
  }
});

describe('paths in a syntax that has its own order', () => {
  /** In this syntax, a path starts with its rank, and the lower rank wins: `1:/a/{x}`. */
  function readPath(source) {
    const [, rank, shape] = /^(\d):(.*)/.exec(source) ?? [];
    return shape && [{ source, shape, rank, compare: (other) => rank - other.rank }];
  }

  function winnerOf(paths) {
    const engine = new Engine(resolveSettings({}), { readPath });
    for (const path of paths) engine.add(path, path);
    return viewOf(engine).match({ url: '/a/b/c' }).handler;
  }

  for (const [title, winner, loser] of [
    ['go by that order', '1:/{x}/{y}/{z}', '2:/a/b/c'],
    ["go by 'leftmost' where it has a tie", '1:/a/{y}/{z}', '1:/{x}/b/c'],
    ["lose to another path by the table's comparator", '/{x}/b/c', '1:/a/{y}/{z}'],
    ["beat another path by the table's comparator", '1:/{x}/b/c', '/a/{y}/{z}'],
  ]) {
    it(title, () => {
      expect([winnerOf([winner, loser]), winnerOf([loser, winner])]).to.eql([winner, winner]);
    });
  }
});
