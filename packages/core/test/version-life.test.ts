import { toOpenApi } from 'bestmatch';
import { expect } from 'chai';
import { resolveSettings } from '../src/options/settings';
import { Engine } from '../src/engine/engine';
import { buildUrl } from '../src/inspect/url/url';
import { atTime } from './support/clock';
import { errorOf, tableOf } from './support/tables';

const SUNSET = '2030-01-01';
const [BEFORE, AFTER] = [Date.parse(SUNSET) - 1, Date.parse(SUNSET)];
const ENFORCED = { sunset: SUNSET, enforce: true };
const ANY_TEXT = {
  parse: (text) => text.toLowerCase(),
  compare: (a, b) => (a < b ? -1 : +(a > b)),
};

const byHeader = (more) => ({ versioning: { from: { header: 'V' }, ...more } });
const asking = (v, method = 'GET', url = '/') => ({ method, url, headers: v ? { v } : {} });
const releaseFor = (table, request) => {
  const result = table.match(request);
  return result.matched ? result.release : result.code;
};
const everyVersion = (more) => tableOf(['/'], byHeader({ allRoutes: true, ...more }));

describe('the release of a request', () => {
  const numbers = { supported: ['1', '2.0', '4'] };
  const earlier = { ...numbers, between: 'earlier' };
  const semver = { format: 'semver', supported: ['1.1.0', '1.2.0', '2.0.0'] };
  for (const [versioning, answers] of [
    [numbers, { '01': '1', 2: '2.0', 3: 'VERSION_UNSUPPORTED' }],
    [
      {},
      { '01': '1', 'v1.0.0': '1', '1.10.0': '1.10', '10.0': '10', '0.0': '0', '1.0.1': '1.0.1' },
    ],
    [{ format: 'semver' }, { v1: '1.0.0', v1beta1: '1.0.0-beta.1', '1.0.0+build': '1.0.0' }],
    [
      { format: 'date' },
      { '2024-09-30.acacia': '2024-09-30', '2024-09-30-Preview': '2024-09-30-preview' },
    ],
    [
      { format: ANY_TEXT, supported: ['Oak'], aliases: { old: 'oak' } },
      { OAK: 'Oak', old: 'Oak' },
    ],
    [
      { ...numbers, aliases: { latest: 'latest', stable: '2' }, default: 'stable' },
      {
        latest: '4',
        Stable: '2.0',
        '': '2.0',
        lates: 'VERSION_INVALID',
        constructor: 'VERSION_INVALID',
      },
    ],
    [{ aliases: { latest: 'latest' } }, { latest: 'VERSION_INVALID' }],
    [{ ...numbers, aliases: { stable: '2' }, default: () => 'stable' }, { '': '2.0' }],
    [
      earlier,
      { 1.5: '1', 3.9: '2.0', 4: '4', 0.9: 'VERSION_UNSUPPORTED', 4.1: 'VERSION_UNSUPPORTED' },
    ],
    [
      { ...earlier, deprecated: { 3: { link: '/' } } },
      { 2.9: '2.0', 3: 'VERSION_UNSUPPORTED', 3.5: 'VERSION_UNSUPPORTED' },
    ],
    [
      numbers,
      {
        '1, v1.0': '1',
        '1,': '1',
        '1, 2': 'VERSION_INVALID',
        '1, x': 'VERSION_INVALID',
        '3, 3.0': 'VERSION_UNSUPPORTED',
      },
    ],
    [
      semver,
      {
        '1.x, <1.2': '1.1.0',
        '*, ^1': '1.2.0',
        '1, 2': 'VERSION_INVALID',
        '1, 3.x': 'VERSION_UNSUPPORTED',
      },
    ],
    [{ format: 'semver' }, { '3, 3.1': '3.1.0' }],
    [{ format: ANY_TEXT }, { 'June 1, 2024': 'June 1, 2024' }],
  ]) {
    for (const [text, answer] of Object.entries(answers)) {
      it(`is ${answer} for '${text}' under ${JSON.stringify(versioning)}`, () => {
        const table = everyVersion(versioning);
        // The second answer comes from the cache.
        expect([1, 2].map(() => releaseFor(table, asking(text)))).to.eql([answer, answer]);
      });
    }
  }

  it("follows the routes for the alias 'latest', if no versions are listed", () => {
    const table = tableOf(
      [{ path: '/', version: '1+' }],
      byHeader({ aliases: { edge: 'latest' } }),
    );
    expect(releaseFor(table, asking('edge'))).to.equal('1');
    table.add({ path: '/b', version: '3+' }, 1);
    expect(releaseFor(table, asking('edge'))).to.equal('3');
  });

  it('is not worked out from more than eight different values', () => {
    const values = (count) => Array.from({ length: count }, (_, i) => `${'0'.repeat(i)}1`).join();
    const answers = [8, 9].map((count) => releaseFor(everyVersion(), asking(values(count))));
    expect(answers).to.eql(['1', 'VERSION_INVALID']);
  });

  it('is escaped in the echo header', () => {
    const table = everyVersion({ format: ANY_TEXT, echo: 'Used' });
    expect(table.match(asking('a\r\nb\ud800')).headers.used).to.equal('a%0D%0Ab%EF%BF%BD');
  });

  it('is on a miss only if the options list it, though the version always is', () => {
    const table = everyVersion({ supported: ['2'], deprecated: { 1: { link: '/' } } });
    const misses = ['01', '7', 'junk'].map((text) => table.match(asking(text)));
    expect(misses.map(({ version, release }) => [version, release])).to.eql([
      ['01', '1'],
      ['7', undefined],
      [undefined, undefined],
    ]);
  });
});

describe('a mistake in the options of a version', () => {
  for (const [versioning, key, advice] of [
    [{ aliases: { v1: '2' } }, 'aliases', 'a word that is no version'],
    [{ aliases: { 'a,b': '2' } }, 'aliases', 'a word that is no version'],
    [{ aliases: { old: '1', OLD: '2' } }, 'aliases', 'ignore case'],
    [{ aliases: { old: 1 } }, 'aliases.old', 'in quotes'],
    [{ aliases: { old: '1' }, supported: ['2'] }, 'aliases.old', "supported version: '2'"],
    [{ between: 'earlier' }, 'between', 'versioning.supported'],
    [{ between: 'later' }, 'between', "'refuse' or 'earlier'"],
    [{ echo: true }, 'echo', 'API-Version'],
    [{ echo: 'API Version' }, 'echo', 'API-Version'],
    [{ echo: 'Content-Length' }, 'echo', 'no other use'],
    [{ allRoutes: 'yes' }, 'allRoutes', 'false or true'],
    [{ deprecated: { 1: { link: '/', enforce: true } } }, 'deprecated.1.enforce', 'sunset'],
    [{ deprecated: { 1: { successor: 2 } } }, 'deprecated.1.successor', 'a string'],
  ]) {
    it(`throws for ${JSON.stringify(versioning)}`, () => {
      const error = errorOf(() => tableOf([], byHeader(versioning)));
      expect(error.key).to.equal(`versioning.${key}`);
      expect(error.message).to.include(advice);
    });
  }
});

describe("allRoutes and 'neutral'", () => {
  it('ranks a route with a version first, then one with none, then a neutral one', () => {
    const mappings = [{ path: '/', version: 'neutral' }, '/', { path: '/', version: '2+' }];
    const table = tableOf(mappings, byHeader({ allRoutes: true }));
    expect(['2', '1', undefined].map((v) => table.match(asking(v)).handler)).to.eql([2, 1, 0]);
    expect(table.explain(asking('1')).candidates[0].reason).to.include('neutral');
  });

  it("takes a route out of its group's version", () => {
    const table = tableOf([], byHeader());
    table.group({ version: '2' }).add({ path: '/', version: 'neutral' }, 0);
    expect(table.match(asking('junk'))).to.include({ handler: 0, version: undefined });
  });

  it('reports every version for a route that has none', () => {
    const versioning = { supported: ['1', '2', '3'], allRoutes: true, report: true };
    const table = tableOf(['/', { path: '/', version: '2' }], byHeader(versioning));
    expect(table.match(asking('1')).headers['api-supported-versions']).to.equal('1, 2');
  });

  it('asks for any version, if the path has none and a route takes them all', () => {
    const mappings = ['/{v}/a', { path: '/{v}/a', version: '3+' }];
    const table = tableOf(mappings, { versioning: { from: { variable: 'v' }, allRoutes: true } });
    expect(table.match({ url: '/shed/a' }).detail).to.equal('Ask for a version of this path.');
  });

  it('builds the URL of a route that has none', () => {
    const table = tableOf([{ path: '/a', name: 'a' }], byHeader({ allRoutes: true }));
    expect(table.url('a')).to.equal('/a');
  });
});

describe('an enforced sunset', () => {
  const statusAt = (time, table, request) => atTime(time, () => table.match(request).status ?? 200);
  const retiring = (mappings, more) =>
    tableOf(mappings, byHeader({ supported: ['1', '2'], deprecated: { 1: ENFORCED }, ...more }));

  it('follows the clock both ways', () => {
    const table = retiring([{ path: '/', version: '1+' }]);
    const times = [BEFORE, BEFORE, AFTER, AFTER, BEFORE];
    expect(times.map((time) => statusAt(time, table, asking('1')))).to.eql([
      200, 200, 410, 410, 200,
    ]);
  });

  it('holds for a route that is added while the table serves', () => {
    const table = tableOf([{ path: '/b', deprecated: { sunset: '2040-01-01', enforce: true } }]);
    statusAt(BEFORE, table, asking());
    table.add({ path: '/', deprecated: ENFORCED }, 1);
    expect([BEFORE, AFTER].map((time) => statusAt(time, table, asking()))).to.eql([200, 410]);
  });

  it("enforces each notice's own date, and not the other's earlier one", () => {
    const route = { path: '/', version: '1', deprecated: { sunset: '2040-01-01', enforce: true } };
    const table = tableOf([route], byHeader({ deprecated: { 1: { sunset: SUNSET } } }));
    expect(statusAt(AFTER, table, asking('1'))).to.equal(200);
  });

  it("outlives the version's routes, and its place in supported", () => {
    const routes = [{ method: 'GET', path: '/', version: '2+' }];
    for (const [table, before] of [
      [retiring(routes), 404],
      [retiring(routes, { supported: ['2'] }), 400],
    ]) {
      for (const request of [asking('1'), asking('1', 'PUT')])
        expect([BEFORE, AFTER].map((time) => statusAt(time, table, request))).to.eql([before, 410]);
    }
  });

  it('says what would work, and offers the version no more', () => {
    const moved = { path: '/old', deprecated: { ...ENFORCED, successor: '/new' } };
    const table = retiring([{ path: '/', version: '1+' }, moved]);
    const requests = [asking('1'), asking('7'), { url: '/old' }];
    expect(atTime(AFTER, () => requests.map((request) => table.match(request).detail))).to.eql([
      'Version 1 was retired on 2030-01-01, so ask for 2.',
      'Ask for a supported version: 2.',
      'This route was retired on 2030-01-01, so use /new.',
    ]);
  });

  it('lets a preflight through to a route for OPTIONS, but not to one for any method', () => {
    const headers = { origin: 'http://app.example', 'access-control-request-method': 'GET' };
    const engine = new Engine(resolveSettings());
    engine.add({ method: 'OPTIONS', path: '/a', deprecated: ENFORCED }, 0);
    engine.add({ path: '/b', deprecated: ENFORCED }, 1, { takesOptions: true });
    engine.add({ method: 'GET', path: '/c', deprecated: ENFORCED }, 2);
    const status = (url) => statusAt(AFTER, engine, { method: 'OPTIONS', url, headers });
    expect(['/a', '/b', '/c'].map(status)).to.eql([200, 410, 204]);
  });

  it('gives a client that accepts several versions the one that is left', () => {
    const from = { mediaType: 'application/x.v{version}+json' };
    const table = retiring([{ path: '/', version: '1+' }], { from });
    const accept = 'application/x.v1+json, application/x.v2+json;q=0.5';
    const release = () => table.match({ url: '/', headers: { accept } }).release;
    expect([BEFORE, AFTER].map((time) => atTime(time, release))).to.eql(['1', '2']);
  });

  it('keeps a retired route from being a runner-up', () => {
    const engine = new Engine(resolveSettings());
    engine.add('/a', 0);
    engine.add({ path: '/{x}', deprecated: ENFORCED }, 1);
    const count = () => engine.runnersUp({ url: '/a' }, engine.match({ url: '/a' })).length;
    expect([BEFORE, AFTER].map((time) => atTime(time, count))).to.eql([1, 0]);
  });

  it('is explained, and is no conflict', () => {
    const table = retiring([{ path: '/', version: '1', name: 'root' }]);
    atTime(AFTER, () => {
      const [{ outcome, rule, reason }] = table.explain(asking('1')).candidates;
      expect([outcome, rule]).to.eql(['rejected', 'version']);
      expect(reason).to.include('410');
      expect([table.conflicts(), table.url('root')]).to.eql([[], '/']);
    });
  });

  it('costs a table that has none no look at the clock', () => {
    const table = tableOf(
      [{ path: '/', version: '1' }],
      byHeader({ deprecated: { 1: { sunset: SUNSET } } }),
    );
    const { now } = Date;
    let looks = 0;
    Date.now = () => (looks++, now());
    for (const request of [asking('1'), asking('1'), asking('2')]) table.match(request);
    Date.now = now;
    expect(looks).to.equal(0);
  });
});

describe('the notice of a version', () => {
  it('reaches a client whose range or alias only a retired version fits', () => {
    const deprecated = { '1.4.0': { link: '/why' } };
    const table = everyVersion({
      format: 'semver',
      supported: ['2.0.0'],
      deprecated,
      aliases: { old: '1.4.0' },
    });
    for (const text of ['1', '^1.2', 'old']) {
      const { status, release, headers } = table.match(asking(text));
      expect([status, release, headers.link]).to.eql([400, '1.4.0', '</why>; rel="deprecation"']);
    }
  });

  it("never gives a sunset before the deprecation, together with a route's", () => {
    const route = { path: '/', version: '1', deprecated: { since: '2031-01-01' } };
    const table = tableOf([route], byHeader({ deprecated: { 1: { sunset: SUNSET } } }));
    expect(table.match(asking('1')).headers.deprecation).to.equal(`@${AFTER / 1000}`);
  });
});

describe('Allow', () => {
  const route = (method, version, more) => ({ method, path: '/a', version, ...more });
  const allowOf = (result) => result.headers.allow?.replace(', OPTIONS', '') ?? result.code;

  for (const [title, mappings, v, answer] of [
    [
      'leaves out a method that was replaced and then ended',
      [route('PUT', '1+'), route('POST', '1+'), route('POST', '2')],
      '3',
      'PUT',
    ],
    [
      'keeps one that a route with other conditions still takes',
      [route('POST', '1+'), route('POST', '2', { query: 'q' })],
      '3',
      'POST',
    ],
    [
      'leaves out one that an ended, closer route hides',
      [route('PUT', '1+'), route('POST', '1'), route('POST', '1+', { path: '/{x}' })],
      '2',
      'PUT',
    ],
    [
      'keeps a route with no version, whatever is sent',
      [route('PUT'), route('POST', '1+')],
      'junk',
      'PUT',
    ],
    [
      'leaves out a retired route',
      [route('PUT'), route('POST', undefined, { deprecated: ENFORCED })],
      '1',
      'PUT',
    ],
    [
      'gives way to 410 if all are retired',
      [route('POST', undefined, { deprecated: ENFORCED })],
      '1',
      'GONE',
    ],
    ['gives way to the refusal of a bad version', [route('POST', '1+')], 'junk', 'VERSION_INVALID'],
    ['gives way if the version reaches nothing', [route('POST', '2+')], '1', 'VERSION_UNSUPPORTED'],
  ]) {
    it(title, () => {
      const table = tableOf(mappings, byHeader());
      for (const method of ['GET', 'OPTIONS'])
        expect(allowOf(atTime(AFTER, () => table.match(asking(v, method, '/a'))))).to.equal(answer);
    });
  }

  it('reads the version of each pattern where that pattern has it', () => {
    const table = tableOf(
      [route('GET', '1+', { path: '/{v}/a' }), route('POST', '1+', { path: '/old/a' })],
      { versioning: { from: { variable: 'v' }, default: '1' } },
    );
    const answers = ['/old/a', '/v1/a', '/shed/a'].map((url) =>
      table.match({ method: 'PUT', url }),
    );
    expect(answers.map(allowOf)).to.eql(['POST', 'GET, HEAD', 'NOT_FOUND']);
  });

  it('reads a version in the host only for the routes that have it there', () => {
    const mappings = [route('GET', '1+', { host: '{v}.test' }), route('POST', '1+')];
    const options = { versioning: { from: { variable: 'v' }, default: '1' } };
    const request = { method: 'PUT', url: '/a', headers: { host: 'www.test' } };
    for (const order of [mappings, mappings.toReversed()])
      expect(allowOf(tableOf(order, options).match(request))).to.equal('POST');
  });

  it('differs for each version that asks one table', () => {
    const table = tableOf([route('PUT', '1'), route('POST', '2')], byHeader());
    const answers = ['1', '2', '1'].map((v) => allowOf(table.match(asking(v, 'GET', '/a'))));
    expect(answers).to.eql(['PUT', 'POST', 'PUT']);
  });

  it('takes a few comparisons for each of 500 versions, half of which have ended', () => {
    let calls = 0;
    const format = { parse: Number, compare: (a, b) => (calls++, a - b) };
    const mappings = Array.from({ length: 500 }, (_, i) => route('PUT', i % 2 ? `${i}` : `${i}+`));
    const table = tableOf(mappings, byHeader({ format }));
    calls = 0;
    expect(allowOf(table.match(asking('498', 'GET', '/a')))).to.equal('PUT');
    expect(calls).to.be.below(500 * 30);
  });

  it('lists every method for a preflight, which has no version header', () => {
    const table = tableOf([route('PUT', '1'), route('POST', '2')], byHeader({ default: '1' }));
    const headers = { origin: 'http://app.example', 'access-control-request-method': 'POST' };
    expect(allowOf(table.match({ method: 'OPTIONS', url: '/a', headers }))).to.equal('POST, PUT');
  });
});

describe('a name that versions share', () => {
  const named = (...versions) =>
    versions.map((version, i) => ({ method: 'GET', path: `/p${i}`, version, name: 'pot' }));

  for (const versions of [
    ['1', '1.0+'],
    [['1', '3'], '3+'],
    [undefined, undefined],
    [undefined, 'neutral'],
  ]) {
    it(`is refused for ${JSON.stringify(versions)}, which start together`, () => {
      const error = errorOf(() => tableOf(named(...versions), byHeader()));
      expect(error.code).to.equal('BESTMATCH_DUPLICATE_ROUTE');
    });
  }

  it('means the route of the default version, or else the newest', () => {
    const urlUnder = (more) => tableOf(named('3+', undefined, '2'), byHeader(more)).url('pot');
    expect([{}, { default: '2' }, { default: '1' }].map(urlUnder)).to.eql(['/p0', '/p2', '/p1']);
  });

  it('means the route of the version in the query', () => {
    const table = tableOf(named('1+', '3+'), { versioning: { from: { query: 'v' } } });
    expect([2, 4].map((v) => table.url('pot', {}, { v }))).to.eql(['/p0?v=2', '/p1?v=4']);
  });

  it('is the operationId of the route that each version reaches', () => {
    const table = tableOf(named('1+', '2+'), byHeader());
    const idAt = (version, path) => toOpenApi(table, { version }).paths[path].get.operationId;
    expect([idAt('1', '/p0'), idAt('2', '/p1')]).to.eql(['pot', 'pot']);
  });

  it('stays with the others when one route is removed', () => {
    const table = tableOf(named('1+', '2+'), byHeader());
    table.remove(table.routes()[1]);
    expect(table.url('pot')).to.equal('/p0');
  });
});

describe('a link from a request', () => {
  const inPath = { from: { variable: 'v' } };
  const inBoth = { from: [{ variable: 'v' }, { query: 'v' }] };
  function linkFrom(versioning, origin, request, target) {
    const engine = new Engine(resolveSettings({ versioning }));
    engine.add({ version: '1+', ...origin }, 0);
    engine.add({ version: '1+', name: 'b', ...target }, 1);
    return buildUrl(engine, 'b', {}, {}, engine.match(request.url ? request : { url: request }));
  }

  for (const [title, versioning, path, request, target, link] of [
    [
      'keeps an alias',
      { ...inPath, aliases: { now: '2' } },
      '/{v}/a',
      '/now/a',
      '/{v}/b',
      '/now/b',
    ],
    ['does not double a v', inPath, '/{v}/a', '/v2/a', '/v{v}/b', '/v2/b'],
    ['meets a constraint', inPath, '/{v}/a', '/2/a', '/{v:v\\d+}/b', '/v2/b'],
    [
      'fills the variable at the segment',
      { from: { segment: 1 } },
      '/x/*/a',
      '/x/v2/a',
      '/x/{r}/b',
      '/x/v2/b',
    ],
    ['moves the version from the path to the query', inBoth, '/{v}/a', '/2/a', '/b', '/b?v=2'],
    [
      'prefers the pattern with a version',
      { ...inPath, default: '1' },
      '/{v}/a',
      '/2/a',
      ['/b', '/{v}/b'],
      '/2/b',
    ],
    [
      'names no version if the request named none',
      { ...inBoth, default: '1' },
      '/a',
      '/a',
      '/b',
      '/b',
    ],
    [
      'names the default if the path needs one',
      { ...inPath, default: '1' },
      '/a',
      '/a',
      '/{v}/b',
      '/1/b',
    ],
    [
      'names the exact version that a header chose inside a major',
      {
        from: [{ variable: 'v' }, { header: 'V' }],
        format: 'semver',
        supported: ['1.1.0', '1.2.0'],
      },
      '/{v}/a',
      { url: '/v1/a', headers: { v: '1.1.0' } },
      '/{v}/b',
      '/1.1.0/b',
    ],
  ]) {
    it(title, () =>
      expect(linkFrom(versioning, { path }, request, { path: target })).to.equal(link),
    );
  }

  it('takes the version from the URL of a route that has none', () => {
    const origin = { path: '/{v}/a', version: undefined };
    expect(linkFrom(inPath, origin, '/v2/a', { path: '/{v}/b' })).to.equal('/v2/b');
  });

  it('adds no query for a route that reads no version', () => {
    const target = { path: '/b', version: undefined };
    expect(linkFrom(inBoth, { path: '/a' }, '/a?v=2', target)).to.equal('/b');
  });

  it("says so if the request's version does not reach the route", () => {
    const target = { path: '/{v}/b', version: '2+' };
    const { message } = errorOf(() => linkFrom(inPath, { path: '/{v}/a' }, '/v1/a', target));
    expect(message).to.include("The request's version, '1', does not reach the route.");
  });
});
