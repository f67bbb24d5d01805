import { expect } from 'chai';
import { CacheMemory } from '../../src/cache/memory';
import { bytesFor, engineOf, listOf, resetPool, send, withProperty } from './work';

const SHARE = 2_000_000;

/** A cache's memory, which counts how often it is told to let go. */
function memoryOf(routeCount = 0, bytes = 0) {
  const memory = new CacheMemory(routeCount, () => memory.closings++);
  memory.closings = 0;
  memory.spend(bytes);
  return memory;
}

const closings = (memories) => memories.map((memory) => memory.closings);

describe('the memory of a cache', () => {
  beforeEach(resetPool);

  for (const routeCount of [0, 3]) {
    it(`holds 6,000 bytes for each of ${routeCount} routes and 2 MB more, and then closes once`, () => {
      const memory = memoryOf(routeCount);
      for (const bytes of [1000, 6000 * routeCount, SHARE - 1000]) memory.spend(bytes);
      expect([memory.isClosed, memory.closings]).to.eql([false, 0]);
      memory.spend(1);
      expect([memory.isClosed, memory.closings]).to.eql([true, 1]);
      memory.close();
      expect(memory.closings).to.equal(1);
    });
  }

  it('closes all the borrowers, and no other, once they have 16 MB together', () => {
    const modest = [memoryOf(1, 10), memoryOf(1, 6000)];
    const borrowers = listOf(8, () => memoryOf(0, SHARE));
    expect(closings(borrowers)).to.eql(listOf(8, () => 0));
    borrowers.push(memoryOf(0, 1));
    expect(closings(borrowers)).to.eql(listOf(9, () => 1));
    expect(closings(modest)).to.eql([0, 0]);
  });

  it('gives back its loan when it closes, and borrows no more', () => {
    const [borrower, other] = [memoryOf(0, SHARE), memoryOf()];
    for (const memory of [borrower, other]) {
      memory.close();
      memory.spend(SHARE);
    }
    expect(closings(listOf(8, () => memoryOf(0, SHARE)))).to.eql(listOf(8, () => 0));
    expect(memoryOf(0, 1).isClosed).to.equal(true);
  });

  it('takes back the loan of a cache that has been collected', () => {
    class Collected {
      deref() {}
    }
    withProperty(globalThis, 'WeakRef', { value: Collected }, () => memoryOf(0, SHARE));
    expect(closings(listOf(8, () => memoryOf(0, SHARE)))).to.eql(listOf(8, () => 1));
    expect(closings(listOf(8, () => memoryOf(0, SHARE)))).to.eql(listOf(8, () => 0));
  });

  it('counts a text once, and keeps none after it has closed', () => {
    const memory = memoryOf();
    const keep = (text) =>
      bytesFor({ cache: { memory } }, () => expect(memory.keep(text)).to.equal(text));
    expect(['abc', 'abc', 'abcd'].map(keep)).to.eql([198, 0, 200]);
    memory.close();
    expect([keep('abcde'), memory.texts.size]).to.eql([0, 0]);
  });
});

// These are the cache's own estimates. `scale.test.ts` checks the bound against V8's real heap.
describe('the cache counts', () => {
  const withHeaders = (headers, url = '/a') => ({ url, headers });
  const accepting = (i) => withHeaders({ accept: `text/csv, a/${i}` });
  const inVersion = (v) => withHeaders({ v });
  const onHost = (hostname, url = '/a') => ({ url, hostname });
  const VERSIONS = { versioning: { from: { header: 'V' } } };
  const csv = { path: '/a', produces: 'text/csv' };
  const tenants = ['/a', '/b'].map((path) => ({ path, host: '{t}.test' }));
  const conditions = { kind: 'any', match: () => true };
  const anyVersion = [{ path: '/a', version: '1+' }];
  const upTo = (count) => listOf(count, (i) => inVersion(`${i + 1}`));

  it('3336 bytes for a cache that has seen no path', () => {
    const engine = engineOf(['/a']);
    send(engine, '*');
    expect(6000 - engine.cache.memory.allowance).to.equal(3336);
  });

  // prettier-ignore
  for (const [name, mappings, options, earlier, request, expected] of [
    ['a request that it has seen', [csv], {}, [accepting(1)], accepting(1), 0],
    ['the first winner', ['/a'], {}, ['*'], '/a', 1250],
    ['a second literal', ['/a', '/b'], {}, ['/a'], '/b', 730],
    ['a state of two nodes', ['/a', '/{b}'], {}, ['/x'], '/a', 738],
    ['a final slash', ['/a', '/a/'], {}, ['/a'], '/a/', 784],
    ['a value that passes a constraint', ['/a', '/{n:\\d+}'], {}, ['/a'], '/1', 536],
    ['a plain 404', ['/a'], {}, ['/a'], '/b', 566],
    ['an unusual method', ['/a'], {}, ['/a'], { method: 'COPY', url: '/a' }, 792],
    ['the first branch', [csv], {}, ['/b'], accepting(1), 2520],
    ['an Accept header that leads to a known answer', [csv], {}, [accepting(1)], accepting(2), 282],
    ['a new value below a known one', [{ ...csv, host: 'a.test', headers: 'Key' }], {}, [withHeaders({ host: 'a.test', key: '', accept: '*/*' })], withHeaders({ host: 'a.test', key: '', accept: 'text/*' }), 396],
    ['a second path that reads the same header', [csv, { ...csv, path: '/b' }], {}, ['/a'], '/b', 1498],
    ['a new version', anyVersion, VERSIONS, upTo(1), inVersion('v2'), 646],
    ['a new spelling of the eighth version', anyVersion, VERSIONS, upTo(9), inVersion(' 8'), 260],
    ['a new spelling of the ninth version', anyVersion, VERSIONS, upTo(9), inVersion(' 9'), 452],
    ['a refusal that lists two versions', ['2', '3'].map((version) => ({ path: '/a', version })), VERSIONS, [inVersion('2')], inVersion('1'), 1034],
    ['a refusal that names its version and release', [{ path: '/a', version: '2' }], { versioning: { from: { header: 'V' }, supported: ['1.0', '2'] } }, [inVersion('2')], inVersion(' 1'), 1290],
    ['a new version below a known Accept header', [{ ...csv, version: '1+' }], VERSIONS, [withHeaders({ accept: '*/*', v: '1' })], withHeaders({ accept: '*/*', v: ' 1' }), 260],
    ['a header that two routes read', [csv, { method: 'GET', path: '/a', produces: 'text/html' }], {}, ['/b'], accepting(1), 2520],
    ['the first host', tenants, {}, ['/c'], onHost('a.test'), 2126],
    ['another tenant', tenants, {}, [onHost('a.test')], onHost('bb.test'), 668],
    ["a known tenant's variables under another pattern", [tenants[0], { path: '/b', host: '{u}.test' }], {}, [onHost('a.test'), onHost('a.test', '/b'), onHost('a.test')], onHost('a.test', '/b'), 0],
    ['the first custom condition', [{ path: '/a', conditions }], {}, ['/b'], '/a', 2410],
    ['that condition on a like route', ['/a', '/b'].map((path) => ({ path, conditions })), {}, ['/a'], '/b', 1434],
    ['a version in the rest of a path', [{ path: '/a/{*v}', version: '1' }], { versioning: { from: { variable: 'v' } } }, ['/b'], '/a', 2616],
    ['a choice between two routes', ['/a', '/{b}'], { trailingSlashMatch: 'redirect' }, ['/a'], '/a/', 1360],
  ]) {
    it(`${expected} bytes for ${name}`, () => {
      const engine = engineOf(mappings, options);
      for (const one of earlier) send(engine, one);
      expect(bytesFor(engine, () => send(engine, request))).to.equal(expected);
    });
  }
});
