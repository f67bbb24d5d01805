import { setFlagsFromString } from 'node:v8';
import { setTimeout } from 'node:timers/promises';
import { runInNewContext } from 'node:vm';
import { expect } from 'chai';
import { createRouteTable } from 'bestmatch';
import { LetterTable } from '../src/cache/letter-table';
import { headersRule, queryRule } from '../src/conditions/expression';
import { hostRule } from '../src/conditions/host';
import { Engine } from '../src/engine/engine';
import { resolveSettings } from '../src/options/settings';
import { HostIndex } from '../src/select/host-index';
import { CRITERIA } from '../src/select/rank';

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

/** The megabytes that `work` leaves behind. */
function megabytesOf(work) {
  const used = () => {
    // The first collection may only finish one that is under way, which keeps newer garbage.
    collectGarbage();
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
  object[method] = function (...args) {
    calls++;
    return real.apply(this, args);
  };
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

  // prettier-ignore
  for (const [rule, mappingOf, requestOf] of [
    [queryRule, (i) => ({ query: ['Version=1', `Action=a${i}`] }), (i) => ({ url: `/?Version=1&Action=a${i}` })],
    [headersRule, (i) => ({ headers: `SOAPAction=a${i}` }), (i) => ({ url: '/', headers: { soapaction: `a${i}` } })],
  ]) {
    it(`tries few of 1,000 routes that differ in a value of ${rule.field}, even the first time`, () => {
      const table = createRouteTable();
      times(1000, (i) => table.add({ path: '/', ...mappingOf(i) }, i));
      const calls = callsOf(rule, 'match', () =>
        times(1000, (i) => expect(table.match(requestOf(i)).handler).to.equal(i)),
      );
      expect(calls).to.be.within(1000, 3000);
    });
  }

  // prettier-ignore
  for (const [name, object, method, mappingOf, request] of [
    ['sibling literals', LetterTable.prototype, 'addRow', (i) => `/t${i}/{id}`, { url: '/t7/1' }],
    ['hosts', HostIndex.prototype, 'add', (i) => ({ path: '/**', host: `t${i}.test` }), { url: '/', hostname: 't7.test' }],
  ]) {
    it(`does not go through 2,000 ${name} again when one comes or goes`, () => {
      const table = createRouteTable();
      times(2000, (i) => table.add(mappingOf(i), i));
      const send = () => expect(table.match(request).handler).to.equal(7);
      send();
      const calls = callsOf(object, method, () => {
        const route = table.add(mappingOf(2000), 2000);
        send();
        table.remove(route);
        send();
      });
      expect(calls).to.be.within(1, 20);
    });
  }

  it('lays out its sibling literals once it is busy', () => {
    const table = createRouteTable();
    times(2000, (i) => table.add(`/t${i}`, i));
    const work = () => times(5000, (i) => table.match({ url: `/other${i}` }));
    expect(callsOf(LetterTable.prototype, 'addLater', work)).to.equal(1);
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
    ['methods', ['/a'], 4000, (i) => ({ url: '/a', method: flat(long(i)) })],
    ['Content-Types', [{ path: '/a', consumes: 'text/*' }], 4000, (i) => ({ url: '/a', headers: { 'content-type': flat(`text/${long(i)}`) } })],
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

  it('has one bound for all the tables of a process', () => {
    const tables = Array.from({ length: 40 }, () => createRouteTable());
    for (const table of tables) table.add({ path: '/a', produces: 'text/csv' }, 0);
    // Each table is sent about 1 MB, which it could keep if it were alone.
    const send = (i) => {
      const headers = { accept: `text/csv, a/${'é€'.repeat(5000)}${i}` };
      for (const table of tables) expect(table.match({ url: '/a', headers }).handler).to.equal(0);
    };
    expect(megabytesOf(() => times(50, send))).to.be.below(17);
    expect(tables).to.have.length(40);
  });

  /** Whether all that `work` gives can be collected once it is done. */
  async function isLetGoOf(work) {
    const references = work().map((object) => new WeakRef(object));
    // V8's compiler holds on to what it is working on, so it may take a few tries.
    for (let tries = 0; tries < 40; tries++) {
      await setTimeout(25);
      collectGarbage();
      if (references.every((reference) => reference.deref() === undefined)) return true;
    }
    return false;
  }

  it('holds nothing of a route that was removed', async () => {
    const table = createRouteTable({ versioning: { from: { header: 'V' } } });
    const mappingOf = (i) => ({
      path: '/{id}',
      host: `t${i}.test`,
      query: `q=${i}`,
      version: `${i}+`,
      conditions: { kind: 'any', match: () => true },
    });
    const send = (i) =>
      table.match({ url: `/1?q=${i}`, hostname: `t${i}.test`, headers: { v: '99' } });
    const addAndRemove = () => {
      const route = table.add({ ...mappingOf(0), name: 'first' }, {});
      times(20, (i) => table.add(mappingOf(i + 1), i + 1));
      expect([send(0).route, send(0).route]).to.eql([route, route]);
      table.remove(route);
      return [route, route.handler, route.mapping.conditions[0], route.conditions];
    };
    expect(await isLetGoOf(addAndRemove)).to.equal(true);
    expect([send(0).status, send(1).handler]).to.eql([404, 1]);
  });

  it('holds nothing of a request', async () => {
    const table = createRouteTable({ versioning: { from: ({ headers }) => headers.v } });
    table.add({ path: '/{id}', version: '1+', conditions: { kind: 'any', match: () => true } }, 0);
    const send = () => {
      const request = { url: '/1?q', headers: { v: '1' } };
      expect(table.match(request).handler).to.equal(0);
      return [request, request.headers];
    };
    expect(await isLetGoOf(() => [...send(), ...send()])).to.equal(true);
  });

  it('goes with its table, even if it has borrowed from the pool', async () => {
    const useAndDrop = () => {
      const table = createRouteTable();
      const { handler } = table.add({ path: '/a', host: '{tenant}.test' }, {});
      times(500, (i) => table.match({ url: '/a', hostname: `t${i}.test` }));
      return [handler];
    };
    expect(await isLetGoOf(useAndDrop)).to.equal(true);
  });

  it('is let go of as routes come and go', () => {
    const table = createRouteTable({ recordLocations: false });
    table.add({ path: '/', host: 'stays.test', query: 'q=stays' }, 0);
    const comeAndGo = (i) => {
      const path = [`/t${i}/p${i}-{id}/**`, '/'];
      const route = table.add({ path, host: `t${i}.test`, query: `q=${i}` }, i);
      expect(table.match({ url: `/?q=${i}`, hostname: `t${i}.test` }).handler).to.equal(i);
      table.remove(route);
    };
    const kept = megabytesOf(() => times(10000, comeAndGo));
    expect(kept).to.be.below(1.5);
  });
});
