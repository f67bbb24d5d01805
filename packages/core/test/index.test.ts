import { expect } from 'chai';
import fc from 'fast-check';
import { resolveSettings } from '#core/options/settings';
import { ParsedRequest } from '#core/request/parsed-request';
import { Engine } from '#core/engine/engine';
import { findCandidates } from '#core/select/candidate-set';
import { IndexedPattern } from '#core/select/trie';
import { lenientOptions } from '../../../integration/support/spellings';
import { tableOf } from './support/tables';

/** The same rules, with every route tried on every request. */
class ScanningEngine extends Engine {
  match(source) {
    return this.matchInFull(new ParsedRequest(source, this.settings));
  }

  candidatesFor(request) {
    const all = this.routes.flatMap((route) =>
      route.patterns.map((one) => new IndexedPattern(route, one)),
    );
    return findCandidates(all, request);
  }
}

const weighted = (...pairs) =>
  fc.oneof(
    ...pairs.map(([weight, ...values]) => ({ weight, arbitrary: fc.constantFrom(...values) })),
  );

const pattern = fc
  .tuple(
    fc.array(
      weighted(
        [10, 'a', 'b', 'Ab', 'abc', 'a.json', '1'],
        [6, '{_}', '{_}', '*'],
        [3, '{_:\\d+}', '{_:.+}', 'a{_}', '*.json', '{_}.{__}', '?'],
        [1, '**', 'é', ''],
      ),
      { maxLength: 3 },
    ),
    weighted([8, ''], [2, '/', '/**', '/{*rest}']),
  )
  .map(([segments, end]) => {
    const named = segments.map((segment, i) => `/${segment.replaceAll('_', `v${i}`)}`);
    return named.join('') + end || '/';
  });

const mapping = fc.record({
  path: fc.oneof({ weight: 5, arbitrary: pattern }, fc.tuple(pattern, pattern)),
  method: weighted([5, 'GET'], [3, undefined, 'POST', ['GET', 'PUT'], 'OPTIONS', 'HEAD', 'COPY']),
  order: weighted([12, undefined], [1, -1, 1]),
  version: weighted([4, undefined], [1, '1', '1+', '2+']),
  produces: weighted([10, undefined], [1, 'application/json', 'text/csv']),
  query: weighted([12, undefined], [1, 'q']),
  host: weighted([15, undefined], [1, '{tenant}.test']),
});

const request = fc.record({
  method: weighted([8, 'GET'], [2, 'POST', 'HEAD', 'OPTIONS', 'COPY']),
  url: fc
    .tuple(
      fc.array(
        weighted(
          [14, 'a', 'b', 'ab', 'Ab', 'abc', '1', '22', 'zz'],
          [5, 'a.json', 'b.json', '1.json', 'zz.JSON', 'a.xml', 'zz.x', 'a.', 'a.json.json'],
          [
            1,
            '',
            'a;x=1',
            '%61',
            '%C3%A9',
            '.a',
            '..',
            '*',
            '%',
            '.json',
            '%32',
            'z%2Fz',
            'a%2Ejson',
            '%2A',
          ],
        ),
        { minLength: 1, maxLength: 4, size: 'xsmall' },
      ),
      weighted([6, ''], [2, '/', '?q=1', '/?q=a.b', '#x']),
    )
    .map(([segments, end]) => `/${segments.join('/')}${end}`),
  headers: weighted(
    [3, {}],
    [2, { v: '2' }, { accept: 'text/csv' }, { host: 'x.test' }],
    [1, { v: 'v1' }, { v: 'junk' }],
    [1, { origin: 'http://x.test', 'access-control-request-method': 'GET' }],
  ),
});

const options = fc
  .tuple(lenientOptions, fc.constantFrom('ant', 'path-pattern', 'leftmost'), fc.boolean())
  .map(([lenient, comparator, twoSuffixes]) => ({
    ...lenient,
    ...(twoSuffixes && lenient.suffixPatternMatch ? { suffixPatternMatch: ['xml', 'json'] } : {}),
    comparator,
    versioning: { from: { header: 'V' }, default: '1', deprecated: { 1: { since: '2026-01-01' } } },
  }));

/** Leaves out the mappings that repeat an earlier one. */
function distinct(mappings, given) {
  const table = tableOf([], given);
  return mappings.filter((one) => {
    try {
      return table.add(one, 0);
    } catch (error) {
      if (error.code !== 'BESTMATCH_DUPLICATE_ROUTE') throw error;
      return false;
    }
  });
}

const describeResult = (result) =>
  JSON.stringify(
    result.matched
      ? [result.handler, result.canonicalUrl, result]
      : { ...result, wouldMatch: result.wouldMatch?.handler },
  );

describe('the index', () => {
  it('answers as a scan of all routes does, in any order of adding', function () {
    this.timeout(0);
    let matches = 0;
    const property = fc.property(
      options,
      fc.array(fc.tuple(mapping, fc.nat()), { minLength: 2, maxLength: 14, size: 'max' }),
      fc.array(request, { minLength: 80, maxLength: 80 }),
      (given, drawn, requests) => {
        const mappings = distinct(
          drawn.map(([one]) => one),
          given,
        );
        const scan = new ScanningEngine(resolveSettings(given));
        const indexed = new Engine(resolveSettings(given));
        mappings.forEach((one, i) => scan.add(one, i));
        const shuffled = [...mappings.keys()].sort((a, b) => drawn[a][1] - drawn[b][1]);
        for (const i of shuffled) indexed.add(mappings[i], i);

        for (const one of requests) {
          const wanted = scan.match(one);
          expect(describeResult(indexed.match(one)), JSON.stringify(one)).to.equal(
            describeResult(wanted),
          );
          if (wanted.matched) matches++;
        }
      },
    );
    fc.assert(property, {
      seed: Number(process.env.SEED ?? 1),
      numRuns: Number(process.env.RUNS ?? 400),
    });
    expect(matches).to.be.above(5000);
  });

  it('takes in a route that is added after the first request', () => {
    const table = tableOf(['/users/{id}']);
    expect(table.match({ url: '/users/me' }).handler).to.equal(0);
    table.add('/users/me', 1);
    expect(table.match({ url: '/users/me' }).handler).to.equal(1);
  });

  it('keeps few winners by version, and stays right for the rest', () => {
    const engine = new Engine(resolveSettings({ versioning: { from: { header: 'V' } } }));
    for (const version of ['1+', '50+']) engine.add({ path: '/{id}', version }, version);
    for (let i = 0; i < 200; i++) {
      const v = String(1 + (i % 100));
      const { handler, version, params } = engine.match({ url: `/${i}`, headers: { v } });
      expect([handler, version, params.id]).to.eql([v < 50 ? '1+' : '50+', v, String(i)]);
    }
    expect(engine.cache.versions.indexes.size).to.equal(16);
  });

  it('gives each match its own params', () => {
    const table = tableOf(['/users/{id}', '/plain']);
    table.match({ url: '/plain' }).params.stale = 'yes';
    const first = table.match({ url: '/users/1' });
    table.match({ url: '/users/22' });
    expect([first.params, first.rawParams, first.canonicalPath]).to.eql([
      { id: '1' },
      { id: '1' },
      '/users/1',
    ]);
    expect(table.match({ url: '/plain' }).params).to.eql({});
  });

  it('is not confused by a condition that uses the same table', () => {
    const match = () => table.match({ url: '/other/path/here' }).matched;
    const table = tableOf([
      { path: '/users/{id}', conditions: { kind: 'nested', match } },
      '/other/**',
    ]);
    expect(table.match({ url: '/users/77' }).params).to.eql({ id: '77' });
  });

  it('does not take a last segment with two dots for another', () => {
    const table = tableOf(['/a', '/{other}'], { suffixPatternMatch: true });
    expect(['/a.x.y', '/b.x.y'].map((url) => table.match({ url }).handler)).to.eql([0, 1]);
  });

  it('tells apart literals that start alike', () => {
    const literals = ['a', 'ab', 'abc', 'abd', 'a-', 'a~', 'b'];
    const table = tableOf([...literals.map((text) => `/${text}`), '/{other}']);
    for (const text of [...literals, 'abcd', 'abe', 'a0', 'A', 'aé', 'a%20']) {
      const index = literals.indexOf(text);
      expect(table.match({ url: `/${text}?q` }).handler, text).to.equal(
        index < 0 ? literals.length : index,
      );
    }
  });

  it('stays right, and stops growing, when overlapping patterns have too many combinations', () => {
    const depth = 13;
    const spell = (segment) => Array.from({ length: depth }, (_, i) => `/${segment(i)}`).join('');
    const engine = new Engine(resolveSettings({ comparator: 'leftmost' }));
    for (let at = 0; at < depth; at++)
      engine.add(
        spell((i) => (i === at ? 'a' : '*')),
        at,
      );
    for (let bits = 1; bits < 2 ** depth; bits++) {
      const url = spell((i) => (bits & (1 << i) ? 'a' : 'b'));
      expect(engine.match({ url }).handler).to.equal(Math.log2(bits & -bits));
    }
    expect(engine.cache.automaton.states.count).to.be.within(1000, 2 ** depth / 4);
  });

  it('serves very deep paths, and very many constraints on one segment', () => {
    expect(tableOf(['/a'.repeat(50) + '/{id}']).match({ url: '/a'.repeat(51) }).params).to.eql({
      id: 'a',
    });
    const table = tableOf(Array.from({ length: 70 }, (_, i) => `/{id:x${i}}`));
    expect(['/x69', '/x0', '/x35'].map((url) => table.match({ url }).handler)).to.eql([69, 0, 35]);
  });
});
