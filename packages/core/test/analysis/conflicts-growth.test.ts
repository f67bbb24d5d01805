import { expect } from 'chai';
import fc from 'fast-check';
import { runs } from '../../../../integration/support/runs';
import { StartupCheck } from '../../src/adapter/startup-check';
import { Budget } from '../../src/analysis/examples/budget';
import { ConflictSearch } from '../../src/analysis/conflicts/conflicts';
import { END, PrefixIndex } from '../../src/analysis/overlap/prefix-index';
import { errorOf } from '../support/tables';
import { nativeEngine } from '../inspect/native-table';

const upTo = (count) => Array.from({ length: count }, (_, i) => i + 1);
const from = { header: 'v' };

function engineOf(count, mappingsOf, optionsOf) {
  const options = { recordLocations: false, versioning: { from }, ...optionsOf?.(count) };
  return nativeEngine(upTo(count).flatMap(mappingsOf), options);
}

// prettier-ignore
const TABLES = [
  ['hosts on one path', (i) => ({ path: '/home', host: `t${i}.example.com` })],
  ['host patterns on one path', (i) => ({ path: '/home', host: `{region}.t${i}.example.com` })],
  ['versions on one path', (i) => ({ path: '/home', version: `${i}+` })],
  ['lists of versions on one path', (i) => ({ path: '/home', version: [`${i}`, `${i}.5`] })],
  ['supported versions on one path', (i) => ({ path: '/home', method: 'GET', version: `${i}+` }),
    (count) => ({ versioning: { from, supported: upTo(count + 1).map(String) } })],
  ['query values on one path', (i) => ({ path: '/', query: `Action=a${i}` })],
  ['header values on one path, with a fallback', (i) => ({ path: '/soap', method: 'POST', headers: i > 1 ? `SOAPAction=a${i}` : [] })],
  ['siblings that start differently', (i) => `/p${i}-{id}/x`],
  ['siblings that end differently', (i) => `/{id}-p${i}/x`],
  ['repeats of one mapping', () => ({ path: '/x', method: 'GET' })],
  ['tenants with /** beside plain routes', (i) => [{ path: '/**', host: `t${i}.test` }, `/page${i}/{id}`]],
  ['/shopN/home beside /{shop}/page-N', (i) => [`/shop${i}/home`, `/{shop}/page-${i}`]],
  ['patterns that differ after a {*name}', (i) => `/v2/{*name}/kind${i}/{id}`],
  ['routes with suffixes', (i) => `/r${i}/{id}`, () => ({ suffixPatternMatch: true })],
  ['unreachable routes', (i) => [`/r${i}/{a}...{b}`, `/r${i}/{a}`]],
  ['ambiguous versions', (i) => ['/a/{x}', '/{y}/b'].map((path) => ({ path, version: `${i}+` }))],
];

describe('the work of finding conflicts', () => {
  for (const [name, mappingsOf, optionsOf] of TABLES) {
    it(`grows in step with the number of ${name}`, () => {
      const [small, large] = [100, 500].map((count) => {
        const search = new ConflictSearch(engineOf(count, mappingsOf, optionsOf));
        search.run({ findsTies: true });
        return search.budget.spent;
      });
      expect(large).to.be.within(small, 7 * small);
    });

    it(`is the same for a late route among few and among many ${name}`, () => {
      const [small, large] = [110, 510].map((count) => {
        const engine = engineOf(count, mappingsOf, optionsOf);
        const search = new ConflictSearch(engine);
        search.run({ findsTies: true });
        const workFor = (i) => {
          const before = search.budget.spent;
          engine.add({ path: `/late/${i}/{id}`, host: 'late.test' }, 'late');
          search.run({ findsTies: true });
          return search.budget.spent - before;
        };
        // The first few still split nodes of the index.
        return upTo(8).map(workFor).at(-1);
      });
      expect(large).to.be.within(1, 2 * small);
    });
  }

  it('compares few versions for a late version of a path that has many', () => {
    let comparisons = 0;
    const format = { parse: Number, compare: (a, b) => (comparisons++, a - b) };
    const engine = engineOf(
      500,
      (i) => ({ path: '/a', version: `${i}+` }),
      () => ({ versioning: { from, format } }),
    );
    const check = new StartupCheck(engine, expect.fail);
    check.run();
    engine.add({ path: '/a', version: '501+' }, 'late');
    comparisons = 0;
    check.run();
    expect(comparisons).to.be.within(1, 200);
  });
});

describe('a start-up check of routes that all tie with one another', () => {
  const warningsOf = (mappings) => {
    const warnings = [];
    const engine = nativeEngine(mappings, { onConflict: 'throw', recordLocations: false });
    const check = new StartupCheck(engine, (line) => warnings.push(line));
    return { warnings, run: () => check.run() };
  };

  it('says that it stopped early, and still throws for what it has found', () => {
    const { warnings, run } = warningsOf(upTo(400).map((i) => ({ path: '/a', query: `q${i}` })));
    expect(errorOf(run).message).to.contain('are ambiguous');
    expect(warnings).to.have.length(1);
    expect(warnings[0]).to.contain('stopped early');
  });
});

describe('the index of rivals', () => {
  it('finds what a scan finds, while items are added between queries', () => {
    const key = fc
      .tuple(fc.string({ unit: fc.constantFrom('a', 'b'), maxLength: 3 }), fc.constantFrom('', END))
      .map((parts) => parts.join(''));
    const rows = fc.array(fc.tuple(key, key, key), { maxLength: 60, size: 'max' });
    const agree = (a, b) => a.every((text, i) => text.startsWith(b[i]) || b[i].startsWith(text));
    const property = fc.property(rows, (all) => {
      const index = new PrefixIndex(
        [0, 1, 2].map((i) => (row) => row[i]),
        new Budget(),
      );
      all.forEach((row, i) => {
        const expected = all.slice(0, i).filter((other) => agree(row, other));
        expect(index.agreeingWith(row)).to.have.members(expected);
        index.add(row);
      });
    });
    fc.assert(property, runs(100, 6));
  });
});
