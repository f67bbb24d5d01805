import { createRouteTable } from 'bestmatch';
import { expect } from 'chai';
import fc from 'fast-check';
import { runs } from '../../../integration/support/runs';
import { atTime } from './support/clock';

const RUN = runs(100);
const METHODS = ['GET', 'POST', 'DELETE'];
const TIMES = ['2029-01-01', '2030-01-01', '2031-01-01'].map(Date.parse);

const pick = (...values) => fc.constantFrom(...values);
const some = (fields, requiredKeys = []) =>
  fc.record(fields, { requiredKeys, noNullPrototype: true });
const notice = pick(
  { link: '/why' },
  { sunset: '2030-01-01', enforce: true },
  { sunset: '2031-01-01', enforce: true },
);

const versioning = fc
  .tuple(
    some({
      format: pick('number', 'semver'),
      default: pick('latest', '2'),
      aliases: pick({ latest: 'latest', stable: '2' }),
      deprecated: some({ 1: notice, 3: notice }),
      allRoutes: fc.boolean(),
      report: fc.boolean(),
      echo: pick('Used'),
    }),
    pick({}, { supported: ['1', '2', '3', '4'] }, { supported: ['2', '4'], between: 'earlier' }),
  )
  .map(([more, list]) => ({ from: [{ header: 'V' }, { query: 'v' }], ...more, ...list }));

const mapping = some(
  {
    path: pick('/a', '/a', '/{x}'),
    method: pick(...METHODS),
    version: pick(
      '1',
      '1+',
      '1.0.0+',
      '2',
      '2+',
      '2.0.0+',
      '2..3',
      '3+',
      '4',
      ['1', '4+'],
      'neutral',
    ),
    name: fc.oneof(pick(undefined), pick('one', 'two')),
    deprecated: fc.oneof(pick(undefined), notice),
  },
  ['path', 'method'],
);

const text = pick(
  '1',
  '01',
  '2',
  '2.5',
  '3',
  '4',
  '5',
  '*',
  '^2',
  'latest',
  'stable',
  'junk',
  '1, 1.0',
  '1, 2',
);
const request = some(
  {
    url: pick('/a', '/a', '/b', '/a?v=2', '/a?v=2&v=3'),
    method: pick(...METHODS, 'PUT', 'OPTIONS'),
    headers: some({ v: text }),
  },
  ['url'],
);

/** Adds the mappings that the table takes. Each is its own handler. */
function tableOf(options, mappings) {
  const table = createRouteTable({ versioning: options, recordLocations: false });
  for (const one of mappings) tryAdding(table, one);
  return table;
}

function tryAdding(table, one) {
  try {
    table.add(one, one);
  } catch (error) {
    if (error.code !== 'BESTMATCH_DUPLICATE_ROUTE') throw error;
  }
}

const summaryOf = (result) =>
  result.matched ? { ...result.toJSON(), handler: result.handler } : result;

function urlOf(table, name) {
  try {
    return table.url(name);
  } catch (error) {
    return error.code;
  }
}

describe('a table with versions', () => {
  it('answers as a fresh one does, after any adds, removes and passing of time', () => {
    const step = fc.oneof(
      { weight: 3, arbitrary: fc.record({ add: mapping }) },
      { weight: 1, arbitrary: fc.record({ removeAt: fc.nat() }) },
      { weight: 1, arbitrary: fc.record({ removeName: pick('one', 'two') }) },
      { weight: 1, arbitrary: fc.record({ time: pick(...TIMES) }) },
    );
    const steps = fc.array(step, { minLength: 4, maxLength: 14 });
    const requests = fc.array(request, { minLength: 4, maxLength: 8 });
    const property = fc.property(versioning, steps, requests, (options, changes, asked) => {
      const table = tableOf(options, []);
      let [now] = TIMES;
      for (const { add, removeAt, removeName, time = now } of changes) {
        now = time;
        if (add) tryAdding(table, add);
        if (removeName) table.remove(removeName);
        if (removeAt !== undefined) table.remove(table.routes()[removeAt % table.routes().length]);
        const left = table.routes().map(({ handler }) => handler);
        const fresh = tableOf(options, left.toReversed());
        expect(fresh.routes()).to.have.length(left.length);
        atTime(now, () => {
          for (const one of asked)
            expect(summaryOf(table.match(one))).to.eql(summaryOf(fresh.explain(one).result));
          expect(urlOf(table, 'one')).to.equal(urlOf(fresh, 'one'));
        });
      }
    });
    fc.assert(property, RUN);
  });

  const mappings = fc.array(mapping, { minLength: 1, maxLength: 7 });

  it('lists in Allow exactly the methods that the version is served for', () => {
    const good = pick('2', '4');
    const property = fc.property(
      versioning,
      mappings,
      good,
      pick(...TIMES),
      (options, routes, v, time) => {
        const table = tableOf(options, routes);
        const ask = (method) =>
          atTime(time, () => table.match({ method, url: '/a', headers: { v } }));
        const allow = ask('PUT').headers.allow?.split(', ') ?? [];
        const served = METHODS.filter((method) => ask(method).matched);
        expect(METHODS.filter((method) => allow.includes(method))).to.eql(served);
      },
    );
    fc.assert(property, RUN);
  });

  it('offers in a refusal only versions at which the request is served', () => {
    const property = fc.property(versioning, mappings, pick(...TIMES), (options, routes, time) => {
      const table = tableOf(options, routes);
      const ask = (v) => atTime(time, () => table.match({ url: '/a', headers: { v } }));
      // To semver a bare number is a range, so each is asked for in full.
      for (const v of ask('junk').supportedVersions ?? [])
        expect(ask(v.includes('.') ? v : `${v}.0.0`).matched, v).to.equal(true);
    });
    fc.assert(property, RUN);
  });
});
