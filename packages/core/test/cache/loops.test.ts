/* These tests stop a loop that takes too many turns, so they fail at once where others would hang. */
import { expect } from 'chai';
import { LetterTable } from '../../src/cache/letter-table';
import { engineOf, freshModules, listOf } from './work';

/** A stand-in for an object, which fails when it is read more often than this. */
function withMostReads(most, object) {
  let reads = 0;
  return new Proxy(object, {
    get(target, key) {
      if (++reads > most) expect.fail(`It was read more than ${most} times`);
      const value = target[key];
      return target instanceof String && typeof value === 'function' ? value.bind(target) : value;
    },
  });
}

describe('the loops of the cache', () => {
  it('find room for each row of the letter table in a few hundred tries', () => {
    const letters = withMostReads(50_000, new LetterTable({ spend() {} }));
    const literals = ['a', 'ab', 'b', 'x'.repeat(30)];
    const rows = [letters.add(1, []), letters.add(2, literals), letters.addEmpty(3)];
    rows.push(...listOf(3, (i) => letters.addEmpty(4 + i)), letters.add(7, []));
    expect(rows.map((row) => letters.owners[row])).to.eql([1, 2, 3, 4, 5, 6, 7]);
  });

  for (const caseSensitive of [true, false]) {
    it(`read each character of a path a few times, if case ${caseSensitive ? 'counts' : 'is ignored'}`, () => {
      const engine = engineOf(['/ab/{x}', '/{x}'], { caseSensitive });
      engine.match({ url: '*' });
      const { automaton } = engine.cache;
      const { codes } = automaton;
      for (const url of ['/x', '/xyz', '/ab/x', '/ab/xyz?q', '/AB/é', '/x/', '/%61b/x;y']) {
        automaton.codes = withMostReads(3 * url.length, codes);
        expect(automaton.walk(withMostReads(6 * url.length, new String(url))), url).to.be.above(0);
      }
    });
  }

  // A literal takes a cell for each letter, and one for its end. No cell is for a letter beyond ASCII.
  for (const [url, cells] of [
    ['/ab', 3],
    ['/xyz', 1],
    ['/\x80', 0],
  ]) {
    it(`read ${cells} of the letter table's cells for ${encodeURI(url)}`, () => {
      const engine = engineOf(['/ab', '/{x}']);
      const { handler } = engine.match({ url });
      const { letters } = engine.cache.automaton.states;
      letters.cells = withMostReads(cells, letters.cells);
      expect(engine.match({ url }).handler).to.equal(handler);
    });
  }

  it('share one table of plain characters for each way to read a path', () => {
    const { Automaton } = freshModules('automaton');
    const codesFor = (options) => {
      const { trie, settings } = engineOf([], options);
      return new Automaton(trie.root, settings, { spend() {} }).codes;
    };
    for (const [options, expected] of [
      [{}, 'aA.'],
      [{ caseSensitive: false }, 'aa.'],
      [{ suffixPatternMatch: true }, 'aA'],
      [{ suffixPatternMatch: true, caseSensitive: false }, 'aa'],
    ]) {
      const codes = [...'aA.*%;/?#'].map((char) => codesFor(options)[char.charCodeAt(0)]);
      expect(String.fromCharCode(...codes.filter(Boolean))).to.equal(expected);
      expect(codesFor(options)).to.equal(codesFor(options));
    }
  });
});
