import { setFlagsFromString } from 'node:v8';
import { expect } from 'chai';
import fc from 'fast-check';
import { runs } from '../../../integration/support/runs';
import { Refusal } from '../src/conditions/rule';
import { Engine } from '../src/engine/engine';
import { resolveSettings } from '../src/options/settings';
import { ParsedRequest } from '../src/request/parsed-request';
import { findCandidates } from '../src/select/candidate-set';
import { decide } from '../src/select/decide';
import { IndexedPattern } from '../src/select/trie';
import * as drawn from './support/drawn';
import * as conditional from './support/drawn-conditions';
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

const many = (request) => fc.array(request, { minLength: 80, maxLength: 80 });

/** Sends the requests to both engines, and takes a route out now and then. Gives matches per run. */
function compareWithScan(mapping, sizes, requests, numRuns, options = drawn.options) {
  let matches = 0;
  const property = fc.property(
    options,
    fc.array(fc.tuple(mapping, fc.nat()), { ...sizes, size: 'max' }),
    requests,
    (given, lots, requests) => {
      const mappings = distinct(
        lots.map(([one]) => one),
        given,
      );
      const scan = new ScanningEngine(resolveSettings(given));
      const indexed = new Engine(resolveSettings(given));
      const add = (engine, i) => engine.add({ ...mappings[i], name: `r${i}` }, i);
      const shuffled = [...mappings.keys()].sort((a, b) => lots[a][1] - lots[b][1]);
      // Only the order of adding separates routes that differ in nothing but a custom condition.
      const hasCustom = mappings.filter(({ conditions }) => conditions).length > 1;
      for (const i of mappings.keys()) add(scan, i);
      for (const i of hasCustom ? mappings.keys() : shuffled) add(indexed, i);

      const send = (some) => {
        for (const one of some) {
          const wanted = scan.match(one);
          const [got, right] = [indexed.match(one), wanted].map(describeResult);
          if (got !== right) expect(got, JSON.stringify(one)).to.equal(right);
          if (wanted.matched) matches++;
        }
      };
      send(requests);
      const [gone] = shuffled;
      for (const engine of [scan, indexed]) expect(engine.remove(`r${gone}`)).to.equal(true);
      send(requests.slice(0, 20));
      for (const engine of [scan, indexed]) add(engine, gone);
      send(requests.slice(0, 10));
    },
  );
  fc.assert(property, runs(numRuns));
  return matches / runs(numRuns).numRuns;
}

describe('the index', () => {
  it('answers as a scan of all routes does, in any order of adding, and after removals', function () {
    this.timeout(0);
    const matches = compareWithScan(
      drawn.mapping,
      { minLength: 2, maxLength: 14 },
      many(drawn.request(4)),
      400,
    );
    expect(matches).to.be.above(12);
  });

  it('answers as a scan does where many hosts and versions share a pattern', function () {
    this.timeout(0);
    const matches = compareWithScan(
      drawn.crowdedMapping,
      { minLength: 12, maxLength: 24 },
      many(drawn.request(1)),
      80,
    );
    expect(matches).to.be.above(18);
  });

  it('answers as a scan does however a literal was first spelt', function () {
    this.timeout(0);
    const matches = compareWithScan(
      drawn.literalMapping,
      { minLength: 3, maxLength: 8 },
      many(drawn.respeltRequest),
      150,
    );
    expect(matches).to.be.above(20);
  });

  it('answers as a scan does for requests that differ in one header, query or extension', function () {
    this.timeout(0);
    const { mapping, requests, options } = conditional;
    const matches = compareWithScan(
      mapping,
      { minLength: 2, maxLength: 6 },
      requests,
      200,
      options,
    );
    expect(matches).to.be.above(25);
  });

  it('answers as a scan does where many routes differ in a query or header value', function () {
    this.timeout(0);
    const { valueMapping, requests, options } = conditional;
    const matches = compareWithScan(
      valueMapping,
      { minLength: 12, maxLength: 24 },
      requests,
      50,
      options,
    );
    expect(matches).to.be.above(20);
  });

  it('lists the runners-up as if each winner were taken out in turn', function () {
    this.timeout(0);
    let longest = 0;
    const mappings = fc.array(drawn.crowdedMapping, { minLength: 20, maxLength: 30 });
    const property = fc.property(
      mappings,
      fc.array(drawn.request(1), { minLength: 10 }),
      (all, requests) => {
        const settings = resolveSettings({ versioning: { from: { header: 'V' }, default: '30' } });
        const engine = new Engine(settings, { chainsDuplicates: true });
        // Repeats under other names, or with a second path, can rank in a circle.
        const plain = all.filter(({ path }) => typeof path === 'string' && path !== '/{other}');
        plain.forEach((one, i) => engine.add(one, i));
        for (const one of requests) {
          const winner = engine.match(one);
          if (!winner.matched) continue;
          const request = new ParsedRequest(one, settings);
          let left = engine
            .candidatesFor(request)
            .candidates.filter(({ route }) => route !== winner.route);
          const wanted = [];
          for (let before = Infinity; left.length < before;) {
            before = left.length;
            const next = decide(left, request, false);
            if (!(next instanceof Refusal)) wanted.push(next.route.handler);
            left = left.filter((other) =>
              next instanceof Refusal ? !other.route.mapping.version : other !== next,
            );
          }
          expect(engine.runnersUp(one, winner).map(({ handler }) => handler)).to.eql(wanted);
          longest = Math.max(longest, wanted.length);
        }
      },
    );
    fc.assert(property, runs(60));
    expect(longest).to.be.above(8);
  });

  it('takes in a route that is added after the first request', () => {
    const table = tableOf(['/users/{id}']);
    expect(table.match({ url: '/users/me' }).handler).to.equal(0);
    table.add('/users/me', 1);
    expect(table.match({ url: '/users/me' }).handler).to.equal(1);
  });

  it('stays right for more versions than it can keep', () => {
    const table = tableOf(
      ['1+', '50+'].map((version) => ({ path: '/{id}', version })),
      { versioning: { from: { header: 'V' } } },
    );
    for (let i = 0; i < 10000; i++) {
      const v = `${1 + (i % 100)}.${i}`;
      const { handler, version, params } = table.match({ url: `/${i}`, headers: { v } });
      expect(`${handler} ${version} ${params.id}`).to.equal(`${i % 100 < 49 ? 0 : 1} ${v} ${i}`);
    }
  });

  it('reports the same versions in any order of adding, where routes rank in a circle', () => {
    const deprecated = { since: '2026-02-02' };
    const mappings = [
      { method: 'GET', path: '/{v}', produces: 'application/json', deprecated },
      { method: 'GET', path: '/{v}' },
      { path: '/{v}' },
      { method: 'GET', path: '/{v}', produces: 'application/json', query: 'q' },
      { method: 'GET', path: '/a' },
    ].map((one) => ({ ...one, version: '1+' }));
    const given = {
      suffixPatternMatch: true,
      comparator: 'leftmost',
      versioning: { from: { variable: 'v' }, default: '1', report: true },
    };
    const request = { url: '/a.json.json' };
    const { headers } = tableOf(mappings, given).match(request);
    const property = fc.property(fc.shuffledSubarray(mappings, { minLength: 5 }), (shuffled) => {
      const scan = new ScanningEngine(resolveSettings(given));
      for (const one of shuffled) scan.add(one, 0);
      expect(scan.match(request).headers).to.eql(headers);
      expect(tableOf(shuffled, given).match(request).headers).to.eql(headers);
    });
    fc.assert(property, runs(60));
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

  it('gives the right params for any number of names, in their order', () => {
    const names = Array.from({ length: 40 }, (_, i) => [`a${i % 3}`, `b${i}`]);
    const table = tableOf(names.map(([a, b], i) => `/${i}/{${a}}/{${b}}`));
    for (const end of ['', '', ';x']) {
      for (const [i, [a, b]] of names.entries()) {
        expect(Object.entries(table.match({ url: `/${i}/one/two${end}` }).params)).to.eql([
          [a, 'one'],
          [b, 'two'],
        ]);
      }
    }
  });

  it('gives each match its own host variables, whatever they are called', () => {
    const table = tableOf([{ path: '/{id}', host: '{tenant}.{__proto__}.test' }]);
    const request = { url: '/1', headers: { host: 'a.b.test' } };
    for (let i = 0; i < 3; i++) {
      const { params } = table.match(request);
      expect(JSON.stringify(params)).to.equal('{"tenant":"a","__proto__":"b","id":"1"}');
      params.tenant = 'changed';
    }
  });

  // Code that meets a new hidden class on each request, ours or a handler's, never gets quick.
  it("gives a route's params one hidden class in V8, with variables of the host or without", () => {
    setFlagsFromString('--allow-natives-syntax');
    const haveSameClass = new Function('a', 'b', 'return %HaveSameMap(a, b)');
    const table = tableOf([{ path: '/a/{id}', host: '{tenant}.test' }, '/b/{id}']);
    for (const url of ['/a/1', '/b/1', '/b/1;x']) {
      const params = () => table.match({ url, headers: { host: 'one.test' } }).params;
      for (let i = 0; i < 1000; i++) params();
      expect(haveSameClass(params(), params()), url).to.equal(true);
    }
  });

  it('stays right when overlapping patterns have too many combinations', () => {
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
  });

  it('serves very deep paths, and very many constraints on one segment', () => {
    expect(tableOf(['/a'.repeat(50) + '/{id}']).match({ url: '/a'.repeat(51) }).params).to.eql({
      id: 'a',
    });
    const table = tableOf(Array.from({ length: 70 }, (_, i) => `/{id:x${i}}`));
    expect(['/x69', '/x0', '/x35'].map((url) => table.match({ url }).handler)).to.eql([69, 0, 35]);
  });
});
