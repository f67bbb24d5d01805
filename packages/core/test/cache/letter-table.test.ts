import { expect } from 'chai';
import { LetterTable } from '../../src/cache/letter-table';
import { engineOf, listOf, send, usesOf, withProperty, workFor } from './work';

function letterTable() {
  const memory = { bytes: 0, spend: (bytes) => (memory.bytes += bytes) };
  return { letters: new LetterTable(memory), memory };
}

describe('the letter table', () => {
  const LITERALS = ['b', 'ab', 'a', 'abd', 'a!', 'abc', '~~', '!'];

  it('finds the literals of each state, and no other text', () => {
    const { letters } = letterTable();
    const lists = listOf(24, (i) => LITERALS.filter((_, at) => (i * 37) & (1 << at)));
    const rows = lists.map((literals, i) => {
      if (i % 3 > 0) return letters.add(i + 1, literals);
      return letters.addEmpty(i + 1);
    });
    lists.forEach((literals, i) => i % 3 === 0 && letters.addLater(rows[i], literals));
    lists.forEach((literals, i) => {
      const texts = [...LITERALS, 'abcd', '~', 'a/', 'ÿ', 'aÿ', 'aþ', 'ý', '\x80'];
      const ends = texts.map((text) => letters.endOf(rows[i], text));
      expect(texts.filter((_, at) => ends[at] !== 0)).to.eql(literals);
      for (const end of ends) expect(letters.owners[end]).to.equal(end === 0 ? 0 : i + 1);
    });
  });

  it('does not follow a slash in a text into the next state', () => {
    const { letters } = letterTable();
    const [first, second] = [letters.add(1, ['a']), letters.add(2, ['b'])];
    const end = letters.endOf(first, 'a');
    letters.link(end, second);
    expect([letters.linkFrom(end), letters.endOf(first, 'a/b')]).to.eql([second, 0]);
  });

  // prettier-ignore
  for (const [name, fill, cells] of [
    ['a small router', (letters) => letters.add(1, ['users', 'teams']), 128],
    ['500 states with no literals', (letters) => listOf(500, (i) => letters.add(i + 1, [])), 564],
    ['100 states with two literals', (letters) => listOf(100, (i) => letters.add(i + 1, ['edit', 'new'])), 992],
    ['300 literals that start alike', (letters) => letters.add(1, listOf(300, (i) => `page-${i}`)), 669],
    ['10 states with room for any literals', (letters) => listOf(10, (i) => letters.addEmpty(i + 1)), 1004],
  ]) {
    it(`packs ${name} into ${cells} cells, and counts their bytes`, () => {
      const { letters, memory } = letterTable();
      fill(letters);
      expect(letters.end).to.equal(cells);
      expect(letters.cells.length).to.be.within(cells, Math.max(320, 1.5 * (cells + 128)));
      expect(memory.bytes).to.equal(letters.cells.byteLength + letters.owners.byteLength);
    });
  }

  it('grows only when a row could reach past its last cell', () => {
    const { letters } = letterTable();
    const sizes = new Map(listOf(130, (i) => [letters.add(i + 1, []), letters.cells.length]));
    expect([sizes.get(320 - 128), sizes.get(320 - 127)]).to.eql([320, 482]);
  });

  it('copies no list of literals where they do not part', () => {
    const { letters } = letterTable();
    expect(usesOf(Array.prototype, 'slice', () => letters.add(1, ['users']))).to.equal(0);
  });

  it('grows a few times only', () => {
    const { letters } = letterTable();
    const fill = () => listOf(100, (i) => letters.add(i + 1, ['edit', 'new']));
    expect(usesOf(LetterTable.prototype, 'grow', fill)).to.be.within(2, 5);
  });

  it('is full once half of the rows that a cell can name are taken', () => {
    const isFullAt = (end) => Object.assign(letterTable().letters, { end }).isFull;
    expect([2 ** 22, 2 ** 22 + 1].map(isFullAt)).to.eql([false, true]);
  });
});

describe('the literals of a state', () => {
  const siblings = (count, above = '') => listOf(count, (i) => `${above}/n${i}`);
  const isLaidOut = (engine, url) => (send(engine, url), !workFor(engine, url).includes('step'));

  // prettier-ignore
  for (const [name, mappings, options, expected] of [
    ['there are 32', siblings(32), {}, true],
    ['there are 33', siblings(33), {}, false],
    ['one has 256 letters', ['/n0', `/${'x'.repeat(256)}`], {}, true],
    ['one has 257 letters', ['/n0', `/${'x'.repeat(257)}`], {}, false],
    ['one of 257 letters needs an escape', ['/n0', `/${'é'.repeat(257)}`], {}, true],
    ['one of 257 letters starts with a dot', ['/n0', `/.${'x'.repeat(256)}`], {}, true],
    ['one of 257 letters has an extension', ['/n0', `/x.${'x'.repeat(255)}`], { suffixPatternMatch: true }, true],
  ]) {
    it(`are ${expected ? '' : 'not '}laid out at once if ${name}`, () => {
      const engine = engineOf([...mappings, '/{other}'], options);
      expect(isLaidOut(engine, '/n0')).to.equal(expected);
      expect(send(engine, '/other')).to.equal(mappings.length);
      expect(send(engine, mappings.at(-1))).to.equal(mappings.length - 1);
    });
  }

  it('are laid out after as many requests as there are literals, if there are many', () => {
    const engine = engineOf([...siblings(39), '/é', '/{other}']);
    const steps = listOf(50, () => workFor(engine, '/n7')).filter((work) => work.includes('step'));
    expect(steps).to.have.length(40);
    expect(isLaidOut(engine, '/other')).to.equal(true);
    expect(['/other', '/é', '/n8'].map((url) => send(engine, url))).to.eql([40, 39, 8]);
    const [, ...states] = engine.cache.automaton.states.states;
    expect(states.filter(({ stepsBeforeLayout }) => stepsBeforeLayout !== 0)).to.eql([]);
  });

  it('are laid out late without harm to the states that were made meanwhile', () => {
    const paths = [...'0123456789abcdefghijklmnopqrstuvwxyz'].map((char) => `/${char}/${char}`);
    const engine = engineOf(paths);
    for (let round = 0; round < 3; round++)
      expect(paths.map((url) => send(engine, url))).to.eql([...paths.keys()]);
    expect(paths.flatMap((url) => workFor(engine, url))).to.eql([]);
  });

  it('take no room if they are not laid out', () => {
    const engine = engineOf([`/${'x'.repeat(257)}`]);
    send(engine, '*');
    const { owners } = engine.cache.automaton.states.letters;
    expect([...owners.filter(Boolean)]).to.eql([1, 2, 3]);
  });

  for (const [count, expected] of [
    [32, 6],
    [33, 4],
  ]) {
    it(`are laid out for ${expected} of 6 states that share a node with ${count}`, () => {
      const shops = listOf(6, (i) => `/shop${i}`);
      // Each state also has a large node of its own.
      const own = shops.flatMap((shop) => listOf(33, (i) => `${shop}/m${i}`));
      const engine = engineOf([...siblings(count, '/{shop}'), ...own]);
      for (const shop of shops) for (let i = 0; i < 33; i++) engine.match({ url: `${shop}/n7` });
      expect(shops.filter((shop) => isLaidOut(engine, `${shop}/n7`))).to.have.length(expected);
      expect(shops.map((shop) => send(engine, `${shop}/n8`))).to.eql(shops.map(() => 8));
    });
  }

  /** Runs `action` with letter tables that are full at a few hundred cells, and not at millions. */
  function withSmallTables(action) {
    const isFull = {
      get() {
        return this.end > 300;
      },
    };
    withProperty(LetterTable.prototype, 'isFull', isFull, action);
  }

  for (const count of [20, 40]) {
    it(`stay right if the table fills up in the middle of ${count}`, () => {
      const paths = listOf(count, (i) => `/${i}-${'x'.repeat(30)}`);
      const engine = engineOf([...paths, '/{other}']);
      withSmallTables(() => {
        for (let round = 0; round < 3; round++)
          expect([...paths, '/other'].map((url) => send(engine, url))).to.eql([
            ...paths.keys(),
            count,
          ]);
      });
      expect(engine.cache.automaton.states.letters.end).to.be.within(300, 450);
    });

    it(`take no room in a full table, if there are ${count}`, () => {
      const prefixes = listOf(10, (i) => `/${i}`);
      const spread = (prefix) => listOf(count, (i) => `${prefix}/${'!09AZaz~'[i % 8]}${i}`);
      const engine = engineOf([`/x${'x'.repeat(250)}`, ...prefixes.flatMap(spread)]);
      withSmallTables(() => {
        send(engine, '/');
        const { letters } = engine.cache.automaton.states;
        const { end } = letters;
        for (const prefix of prefixes) expect(send(engine, `${prefix}/!0`)).to.be.below(404);
        expect(letters.end - end).to.be.at.most(20);
      });
    });
  }
});
