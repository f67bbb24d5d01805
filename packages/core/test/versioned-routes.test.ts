import { createRouteTable } from 'bestmatch';
import { expect } from 'chai';
import fc from 'fast-check';
import { runs } from '../../../integration/support/runs';
import { answerOf, errorOf, tableOf } from './support/tables';

const at = (...versions) => versions.map((version) => ({ path: '/', version }));
const asking = (v, url = '/', method = 'GET') => ({ method, url, headers: { v } });
const byHeader = (more) => ({ versioning: { from: { header: 'V' }, ...more } });
const since = '2026-01-01';

describe('a route with several ranges', () => {
  for (const [versions, answers] of [
    [[['1', '3+']], [404, 0, 400, 0, 0]],
    [
      [['3+', '1'], '2'],
      [404, 0, 1, 0, 0],
    ],
    [
      [['1+', '3+'], '2+'],
      [404, 0, 1, 0, 0],
    ],
    [[['1+', '2']], [404, 0, 0, 0, 0]],
    [
      [['1', '3'], '1.5+'],
      [404, 0, 1, 0, 400],
    ],
  ]) {
    it(`answers versions 0 to 4 among ${JSON.stringify(versions)} with ${answers}`, () => {
      const answer = (v) => answerOf(at(...versions), asking(String(v)), byHeader());
      expect([0, 1, 2, 3, 4].map(answer)).to.eql(answers);
    });
  }

  it('shows them as one string, which a mapping takes again', () => {
    const table = tableOf(at(['v3+', '1', '1.0']), byHeader());
    const { version } = table.routes()[0].mapping;
    expect(version).to.equal('1, 3+');
    expect(errorOf(() => table.add({ path: '/', version }, 1)).message).to.contain('repeats');
  });

  it("leaves the commas in a format of the user's alone", () => {
    const format = { parse: (text) => Date.parse(`${text} UTC`), compare: (a, b) => a - b };
    const table = tableOf(at(['June 1, 2024', 'May 2, 2025+']), byHeader({ format }));
    const fits = (v) => table.match(asking(v)).matched;
    expect(['1 Jun 2024', '2 Jun 2024', '3 May 2025'].map(fits)).to.eql([true, false, true]);
    expect(() => table.add(at(['2 May 2025+', '1 Jun 2024'])[0], 1)).to.throw('repeats');
  });

  for (const version of [[], ['1', 2], ['1', 'two'], [['1']]]) {
    it(`cannot have ${JSON.stringify(version)}`, () => {
      expect(errorOf(() => tableOf(at(version), byHeader())).key).to.equal('version');
    });
  }
});

describe('a default function', () => {
  const pinned = (more) =>
    tableOf(at('1+', '2+'), byHeader({ default: ({ headers }) => headers.pin, ...more }));

  for (const [headers, outcome, more] of [
    [{ pin: '1' }, '1'],
    [{ pin: '2' }, '2'],
    [{ pin: '1', v: '2' }, '2'],
    [{ pin: 'latest' }, '2'],
    [{}, 'VERSION_MISSING'],
    [{ pin: 'junk' }, 'VERSION_INVALID'],
    [{ pin: '3' }, 'VERSION_UNSUPPORTED', { supported: ['1', '2'] }],
    [{ pin: '1' }, '1', { format: 'semver', supported: ['1', '1.5'] }],
    [{ pin: '1.x' }, '1.5', { format: 'semver', supported: ['1', '1.5'] }],
  ]) {
    it(`gives ${outcome} for ${JSON.stringify({ ...headers, ...more })}`, () => {
      const result = pinned(more).match({ url: '/', headers });
      expect(result.matched ? result.version : result.code).to.equal(outcome);
    });
  }

  it('is asked for each request', () => {
    const table = pinned();
    const handlers = ['1', '2', '1'].map((pin) => table.match({ headers: { pin } }).handler);
    expect(handlers).to.eql([0, 1, 0]);
  });

  for (const key of ['from', 'default']) {
    it(`blames the server, not the client, if ${key} gives a promise`, () => {
      const table = tableOf(at('1+'), byHeader({ [key]: () => Promise.reject(new Error('late')) }));
      const error = errorOf(() => table.match({ url: '/' }));
      expect(error).to.include({ code: 'BESTMATCH_INVALID_OPTION', key: `versioning.${key}` });
      expect(error.message).to.contain('not async');
    });
  }
});

describe('a deprecated route', () => {
  it('needs no versioning, and takes the notice of its nearest group', () => {
    const table = createRouteTable();
    const old = table.group({ path: '/old', deprecated: { since } });
    old.add('/a', 0);
    old.add({ path: '/b', deprecated: { link: '/why' } }, 1);
    table.add('/new', 2);
    expect(['/old/a', '/old/b', '/new'].map((url) => table.match({ url }).headers)).to.eql([
      { deprecation: '@1767225600' },
      { link: '</why>; rel="deprecation"' },
      {},
    ]);
  });

  it("sends its own notice together with the version's", () => {
    const route = { path: '/', version: '1', deprecated: { sunset: '2027-01-01' } };
    const table = tableOf([route], byHeader({ deprecated: { 1: { since } } }));
    expect(table.match(asking('1')).headers).to.eql({
      vary: 'v',
      deprecation: '@1767225600',
      sunset: 'Fri, 01 Jan 2027 00:00:00 GMT',
    });
  });

  it('keeps a line break in its link out of the header', () => {
    const { headers } = tableOf([{ path: '/', deprecated: { link: '/a\r\nb>' } }]).match({});
    expect(headers.link).to.equal('</a%0D%0Ab%3E>; rel="deprecation"');
  });

  for (const [deprecated, key] of [
    [true, 'deprecated'],
    [{}, 'deprecated'],
    [{ since: 'May' }, 'deprecated.since'],
    [{ since: '2026-01-01T25:00Z' }, 'deprecated.since'],
    [{ since, sunset: '2025-01-01' }, 'deprecated.sunset'],
  ]) {
    it(`cannot say ${JSON.stringify(deprecated)}`, () => {
      const error = errorOf(() => tableOf([{ path: '/', deprecated }]));
      expect(error).to.include({ code: 'BESTMATCH_INVALID_MAPPING', key });
    });
  }
});

describe('the versions that a path serves', () => {
  const options = byHeader({
    supported: ['1', '2', '3'],
    deprecated: { 1: { since } },
    report: true,
  });
  const routes = [
    { method: 'GET', path: '/all', version: '1+' },
    { method: 'POST', path: '/all', version: '3+' },
    { path: '/old', version: '1..2', deprecated: { since } },
    '/health',
  ];
  const reportOf = ({ headers }) => [
    headers['api-supported-versions'],
    headers['api-deprecated-versions'],
  ];

  for (const [name, request, report] of [
    ['a match', asking('2', '/all'), ['2, 3', '1']],
    ['a missing version', asking(undefined, '/all'), ['2, 3', '1']],
    ['an invalid version', asking('x', '/all'), ['2, 3', '1']],
    ['an unsupported version', asking('9', '/all'), ['2, 3', '1']],
    ['a version too early for the method', asking('1', '/all', 'POST'), ['3', undefined]],
    ['a deprecated route', asking('2', '/old'), [undefined, '1, 2']],
    ['a wrong method', asking('2', '/all', 'PUT'), [undefined, undefined]],
    ['a path with no versions', asking('2', '/health'), [undefined, undefined]],
  ]) {
    it(`are reported as ${JSON.stringify(report)} for ${name}`, () => {
      expect(reportOf(tableOf(routes, options).match(request))).to.eql(report);
    });
  }

  it('are not reported unless asked for', () => {
    const table = tableOf(routes, byHeader());
    for (const v of ['2', 'x'])
      expect(table.match(asking(v, '/all')).headers).to.eql({ vary: 'v' });
  });

  it("are the routes' starts and ends, and the options' versions, without a supported list", () => {
    const more = { default: '2', deprecated: { 1.5: { since } } };
    const table = tableOf([...at('1..4'), { path: '/b', version: '3+' }], byHeader(more));
    expect(table.match(asking('9')).supportedVersions).to.eql(['1', '1.5', '2', '3', '4']);
  });

  it('are exactly those that reach a versioned route, and deprecated if that route is', () => {
    const supported = ['1', '2', '3', '4', '5', '6'];
    const number = fc.integer({ min: 1, max: 6 });
    const range = fc.oneof(
      number.map(String),
      number.map((start) => `${start}+`),
      fc.tuple(number, number).map((ends) => ends.sort().join('..')),
    );
    const route = fc.record({
      path: fc.constantFrom('/a', '/a', '/{x}', '/**'),
      method: fc.constantFrom('GET', 'POST', undefined),
      deprecated: fc.constantFrom(undefined, { since }),
      produces: fc.constantFrom(undefined, undefined, 'text/csv'),
      version: fc.option(fc.array(range, { minLength: 1, maxLength: 3 }), { nil: undefined }),
    });
    const property = fc.property(fc.array(route, { minLength: 1, maxLength: 6 }), (mappings) => {
      const table = createRouteTable(byHeader({ supported, report: true }));
      for (const mapping of mappings) {
        try {
          table.add(mapping, 0);
        } catch (error) {
          expect(error.code).to.equal('BESTMATCH_DUPLICATE_ROUTE');
        }
      }
      const miss = table.match(asking('junk', '/a'));
      fc.pre(miss.code === 'VERSION_INVALID');
      const served = supported.filter((v) => table.match(asking(v, '/a')).route?.mapping.version);
      expect(miss.supportedVersions).to.eql(served);
      const deprecated = served.filter((v) => table.match(asking(v, '/a')).headers.deprecation);
      expect(miss.headers['api-deprecated-versions'] ?? '').to.equal(deprecated.join(', '));
    });
    fc.assert(property, runs(500));
  });

  it('take few comparisons and little room, even if there are thousands', () => {
    const count = 2000;
    let comparisons = 0;
    const format = { parse: Number, compare: (a, b) => (comparisons++, a - b) };
    const versions = Array.from({ length: count }, (_, i) => String(((i * 7) % count) + 1));
    const table = tableOf(at(...versions), byHeader({ format, report: true }));
    for (const v of ['0', '1000', '2001', 'junk']) {
      comparisons = 0;
      const { headers, detail = '', supportedVersions = [] } = table.match(asking(v));
      expect(comparisons).to.be.below(count * 100);
      expect(headers['api-supported-versions']).to.match(/^1901, .*, 2000$/);
      expect(detail.length).to.be.below(300);
      expect(supportedVersions.length).to.be.at.most(100);
    }
  });
});
