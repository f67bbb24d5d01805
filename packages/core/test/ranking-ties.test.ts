/* How routes are ranked when their paths do not settle it. */
import { expect } from 'chai';
import { nativeTable } from './inspect/native-table';
import { answerOf, tableOf } from './support/tables';

const PATHS_TIE = { comparator: () => 0 };

describe('a tie between two paths', () => {
  for (const [winner, loser, url] of [
    ['/{z}/a', '/{a}/{b}', '/a/a'],
    ['/**/a', '/**', '/a'],
    ['/{a}', '/{a}/**', '/a'],
  ]) {
    it(`goes to ${winner}, and not to ${loser}`, () => {
      expect(answerOf([winner, loser], url, PATHS_TIE)).to.equal(0);
    });
  }
});

describe('repeats of a mapping, where a framework allows them', () => {
  for (const paths of [
    ['/{a}', '/{z}'],
    ['/{z}', '/{a}'],
  ]) {
    it(`go in the order of adding, as ${paths.join(' and ')} do`, () => {
      // Routes are tried pattern by pattern, so the POST route has the later repeat tried first.
      const routes = paths.map((path) => ({ path, method: 'GET' }));
      const table = nativeTable([{ path: paths[1], method: 'POST' }, ...routes]);
      const { result, candidates } = table.explain({ url: '/x' });
      expect([table.match({ url: '/x' }).handler, result.handler]).to.eql([1, 1]);
      expect(candidates[0].reason).to.include('was added first');
    });
  }
});

describe('a preflight', () => {
  const headers = { origin: 'https://a.test', 'access-control-request-method': 'PUT' };

  const request = { method: 'OPTIONS', url: '/?a&b&c', headers };
  const winnerBy = (field) => {
    const routes = [['a'], ['b', 'c']].map((names) => ({
      path: '/',
      method: 'OPTIONS',
      [field]: names,
    }));
    return answerOf(routes, request);
  };

  it('goes to the route that asks more of its query', () => {
    expect(winnerBy('query')).to.equal(1);
  });

  it("does not rank routes by headers, since it has none of the real request's", () => {
    expect(winnerBy('headers')).to.equal(0);
  });
});

describe("the variables that a custom condition's compare is shown", () => {
  for (const [title, routes, params] of [
    ['the pattern that sorts first', [{ path: '/{a}.txt' }, { path: '/{z}.txt' }], { a: 'x' }],
    ['the route that cut off an extension', [{ path: '/{z}' }, { path: '/{a}.txt' }], { z: 'x' }],
    [
      'the host that sorts first',
      [
        { path: '/x', host: '{a}.test' },
        { path: '/x', host: '{z}.test' },
      ],
      { a: 'shop' },
    ],
  ]) {
    it(`are those of ${title}, in either order of adding`, () => {
      for (const added of [routes, routes.toReversed()]) {
        const seen = [];
        const compare = (_other, request) => (seen.push({ ...request.params }), 0);
        const condition = () => ({ kind: 'any', match: () => true, compare });
        const mappings = added.map((route) => ({ ...route, conditions: condition() }));
        const table = tableOf(mappings, { ...PATHS_TIE, suffixPatternMatch: true });
        table.match({ url: '/x.txt', headers: { host: 'shop.test' } });
        expect(seen[0]).to.eql(params);
      }
    });
  }
});

describe('routes that a custom condition ranks', () => {
  /** Adds a route for each letter. `wins` lists pairs such as `'ab'`, in which `a` beats `b`. */
  function play(names, wins) {
    let comparisons = 0;
    const conditionOf = (name) => ({
      kind: 'game',
      name,
      match: () => true,
      compare: (other) => (comparisons++, wins.includes(name + other.name) ? -1 : 1),
    });
    const table = tableOf([...names].map((name) => ({ path: '/', conditions: conditionOf(name) })));
    return { winner: names[table.match({ url: '/' }).handler], comparisons };
  }

  it('have the winner that beats most others, if none beats all', () => {
    // Each of the others loses twice at least, and `e` loses only to `a`.
    const wins = ['ae', 'ab', 'bc', 'bd', 'ca', 'cd', 'da', 'eb', 'ec', 'ed'];
    for (const names of ['abcde', 'edcba', 'aebcd', 'bdeac']) {
      expect(play(names, wins).winner, names).to.equal('e');
    }
  });

  for (const [names, comparisons] of [
    ['ab', 1],
    ['ba', 1],
    ['abcd', 3],
    ['dcba', 6],
  ]) {
    it(`cost ${comparisons} comparisons if added as ${names}, where a beats all`, () => {
      const wins = ['ab', 'ac', 'ad', 'bc', 'bd', 'cd'];
      expect(play(names, wins)).to.eql({ winner: 'a', comparisons });
    });
  }
});
