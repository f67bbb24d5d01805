import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { expect } from 'chai';
import { createRouteTable } from 'bestmatch';
import { hostRule } from '../src/conditions/host';
import { Engine } from '../src/engine/engine';
import { resolveSettings } from '../src/options/settings';
import { CRITERIA } from '../src/select/rank';

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

/** The megabytes that `work` leaves behind. */
function megabytesOf(work) {
  const used = () => {
    collectGarbage();
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    return (heapUsed + arrayBuffers) / 1e6;
  };
  const before = used();
  work();
  return used() - before;
}

/** How often `work` calls a method. */
function callsOf(object, method, work) {
  const real = object[method];
  let calls = 0;
  object[method] = (...args) => (calls++, real(...args));
  try {
    work();
  } finally {
    object[method] = real;
  }
  return calls;
}

const times = (count, work) => {
  for (let i = 0; i < count; i++) work(i);
};

describe('a large table', () => {
  it('keeps little for tenant fallbacks beside plain routes', () => {
    const table = createRouteTable();
    times(1000, (i) => {
      table.add({ method: 'GET', path: '/**', host: `t${i}.example.com` }, `tenant ${i}`);
      table.add({ method: 'GET', path: `/api/r${i}` }, i);
    });
    const ask = (url, i) => table.match({ url, headers: { host: `t${i}.example.com` } }).handler;
    const kept = megabytesOf(() =>
      times(1000, (i) => expect([ask(`/api/r${i}`, i), ask('/x', i)]).to.eql([i, `tenant ${i}`])),
    );
    expect(kept).to.be.below(8);
  });

  it('keeps little for literals beside a variable with many literals after it', () => {
    const table = createRouteTable();
    times(1500, (i) => {
      table.add(`/shop${i}/home`, 'home');
      table.add(`/{shop}/page-${i}`, i);
    });
    const ask = (url) => table.match({ url }).handler;
    const kept = megabytesOf(() =>
      times(1500, (i) =>
        expect([ask(`/shop${i}/home`), ask(`/shop${i}/page-${i}`)]).to.eql(['home', i]),
      ),
    );
    expect(kept).to.be.below(12);
  });

  it('tries few routes for a request among 2,000 hosts, however its path is spelt', () => {
    const table = createRouteTable();
    times(1000, (i) => {
      table.add({ path: '/home', host: `t${i}.example.com` }, i);
      table.add({ path: '/home', host: `t${i}.{region}.example.org` }, -i);
    });
    const calls = callsOf(hostRule, 'match', () => {
      for (const url of ['/home', '/home#part']) {
        const ask = (host) => table.match({ url, headers: { host } });
        expect([ask('t7.example.com').handler, ask('t7.eu.example.org').handler]).to.eql([7, -7]);
        expect(ask('other.example').status).to.equal(404);
      }
    });
    expect(calls).to.be.within(1, 10);
  });

  it('finds one version of 2,000 by a search', () => {
    let calls = 0;
    const format = { parse: Number, compare: (a, b) => (calls++, a - b) };
    const table = createRouteTable({ versioning: { from: { header: 'V' }, format } });
    times(2000, (i) => table.add({ path: '/home', version: `${2 * i}+` }, i));
    expect(calls).to.be.below(2000 * 60);
    table.match({ url: '/home', headers: { v: '0' } });
    calls = 0;
    expect(table.match({ url: '/home', headers: { v: '2001' } }).handler).to.equal(1000);
    expect(calls).to.be.within(1, 100);
  });

  it('ranks the runners-up among 2,000 repeats with a few comparisons each', () => {
    const engine = new Engine(resolveSettings(), { chainsDuplicates: true });
    times(2000, (i) => engine.add('/x', i));
    const request = { url: '/x' };
    const calls = callsOf(CRITERIA[0], 'compare', () => {
      const handlers = engine
        .runnersUp(request, engine.match(request))
        .map(({ handler }) => handler);
      expect(handlers).to.eql(Array.from({ length: 1999 }, (_, i) => i + 1));
    });
    expect(calls).to.be.within(2000, 2000 * 40);
  });
});

describe('what a table remembers', () => {
  const long = (i) => `${i}`.padEnd(4000, 'x');
  const flat = (text) => Buffer.from(text).toString('latin1');
  const bits = (i) =>
    i
      .toString(2)
      .padStart(16, '0')
      .replace(/./g, (bit) => (bit === '1' ? '/a' : '/b'));
  const overlapping = Array.from(
    { length: 16 },
    (_, at) => `${'/*'.repeat(at)}/a${'/*'.repeat(15 - at)}`,
  );

  // prettier-ignore
  for (const [name, mappings, count, requestOf] of [
    ['Accept headers', [{ path: '/a', produces: 'text/csv' }], 4000, (i) => ({ url: '/a', headers: { accept: flat(`text/csv, a/${long(i)}`) } })],
    ['host names', [{ path: '/a', host: '{tenant}.test' }], 4000, (i) => ({ url: '/a', headers: { host: flat(`${long(i)}.test`) } })],
    ['versions in long URLs', [{ path: '/{v}/{x}', version: '1+' }], 4000, (i) => ({ url: flat(`/${1e13 + i}/${long(i)}`) })],
    ['paths through overlapping patterns', overlapping, 4000, (i) => ({ url: bits(i * 16 + 1) })],
  ]) {
    it(`is bounded, whatever ${name} clients send`, () => {
      const table = createRouteTable({ versioning: { from: { variable: 'v' } }, comparator: 'leftmost' });
      for (const mapping of mappings) table.add(mapping, name);
      let most = 0;
      let kept = 0;
      for (let round = 0; round < 4; round++) {
        const send = (i) => expect(table.match(requestOf(i * 4 + round)).handler).to.equal(name);
        kept += megabytesOf(() => times(count / 4, send));
        most = Math.max(most, kept);
      }
      expect(most).to.be.below(3.5);
    });
  }

  it('is let go of as routes come and go', () => {
    const table = createRouteTable({ recordLocations: false });
    const kept = megabytesOf(() =>
      times(10000, (i) =>
        table.remove(table.add({ path: `/t${i}/p${i}-{id}/**`, host: `t${i}.test` }, i)),
      ),
    );
    expect(kept).to.be.below(1.5);
  });
});
