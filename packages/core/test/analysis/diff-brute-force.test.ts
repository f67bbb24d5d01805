import { expect } from 'chai';
import fc from 'fast-check';
import { runs } from '../../../../integration/support/runs';
import { diffApps } from '../../src/analysis/diff/diff';
import { Engine } from '../../src/engine/engine';
import { resolveSettings } from '../../src/options/settings';
import { destinationOf } from '../../src/whole-app/destination';
import { interceptorsAt } from '../../src/whole-app/interceptors';
import { mountBelow, partFromPattern, ROOT_MOUNT } from '../../src/whole-app/mount';
import { weighted } from '../support/drawn';

const oneOf = (...values) => fc.constantFrom(...values);
const seldom = (...values) => weighted([3, undefined], [1, ...values]);
const pathOf = (segments, maxLength) =>
  fc
    .array(oneOf(...segments), { minLength: 1, maxLength })
    .map((row) => `/${row.map((text, i) => text.replaceAll('_', `v${i}`)).join('/')}`);

/** An app whose first table is at the root. Each handler is the text of its mount and mapping. */
function appOf(options, routes) {
  const tables = [];
  const mounted = [];
  for (const { mount = '', ...mapping } of [{}, ...routes]) {
    let table = tables.find((one) => one.mount.source === mount);
    if (!table) {
      const own = mount === '' ? options : { ...options, interceptors: undefined };
      const engine = new Engine(resolveSettings({ ...own, recordLocations: false }));
      const part = mount && partFromPattern(mount, mount, engine.settings.grammar);
      const place = part ? mountBelow(ROOT_MOUNT, part) : ROOT_MOUNT;
      table = {
        engine,
        mount: place,
        above: tables.slice(0, 1),
        isNative: false,
        keepsOrder: false,
      };
      tables.push(table);
    }
    try {
      if (mapping.path)
        mounted.push({ table, route: table.engine.add(mapping, keyOf({ mount, ...mapping })) });
    } catch (error) {
      fc.pre(error.code !== 'BESTMATCH_DUPLICATE_ROUTE');
      throw error;
    }
  }
  return { tables, routes: mounted, unknown: [] };
}

/** Equal for the same route: it leaves out the order, the names of variables and where a mount ends. */
function keyOf({ mount = '', path, order: _, ...conditions }) {
  const full = mount !== '' && path === '/' ? mount : mount + path;
  return JSON.stringify([full.replace(/\{\*\w+\}/g, '**').replace(/\{\w+/g, '{'), conditions]);
}

/** What happens to one request, found without the diff. */
function changesOf(before, after, request) {
  const [old, now] = [before, after].map((app) => {
    const destination = destinationOf(app, request);
    const guards = destination ? interceptorsAt(destination, request) : [];
    return { route: destination?.winner?.route.handler, guards: guards.map(({ name }) => name) };
  });
  const kinds = [];
  if (old.route !== now.route) kinds.push(!now.route ? 'lost' : old.route ? 'moved' : 'opened');
  if (now.route && old.guards.some((name) => !now.guards.includes(name))) kinds.push('unguarded');
  return kinds.map((kind) => `${kind} ${old.route} ${now.route}`);
}

function check({ options, route, request, cases, kinds = ['lost', 'moved', 'opened'] }) {
  const { seed, numRuns } = runs(cases, 25);
  const requests = fc.sample(request, { seed, numRuns: 700 });
  const sides = oneOf('both', 'both', 'before', 'after');
  const routes = fc.uniqueArray(fc.tuple(route, sides), {
    minLength: 2,
    maxLength: 5,
    selector: ([mapping]) => keyOf(mapping),
  });
  const seen = new Set();
  let complete = 0;
  const property = fc.property(
    options,
    fc.option(options, { freq: 2 }),
    routes,
    (first, second, all) => {
      const without = (side) => all.filter((one) => one[1] !== side).map(([mapping]) => mapping);
      const before = appOf(first, without('after'));
      const after = appOf(second ?? first, without('before'));
      const diff = diffApps(before, after);

      const listed = diff.changes.map(({ kind, before: old, after: now, example }) => {
        const change = `${kind} ${old?.handler} ${now?.handler}`;
        expect(changesOf(before, after, example), JSON.stringify(example)).to.include(change);
        seen.add(kind);
        return change;
      });
      expect(new Set(listed).size).to.equal(listed.length);
      if (!diff.complete) return;
      complete++;
      for (const one of requests) {
        const unlisted = changesOf(before, after, one).filter((change) => !listed.includes(change));
        if (unlisted.length > 0) expect.fail(`${JSON.stringify(one)} is not listed: ${unlisted}`);
      }
    },
  );
  fc.assert(property, { seed, numRuns });
  expect([...seen]).to.include.members(kinds);
  expect(complete, 'complete diffs').to.be.above(numRuns / 2);
}

describe('a diff, against requests drawn at random', () => {
  const comparator = oneOf('ant', 'path-pattern', 'leftmost', 'narrowest');
  const order = seldom(-1);

  it('lists every change, and only real ones, for regexes that overlap in part', () => {
    const regexes = ['\\d+', '[0-9a-f]{2,3}', '[a-z]+\\d', 'a|b1', '.+\\.c', 'a.+', 'int', 'slug'];
    const segments = [
      ...regexes.map((regex) => `{_:${regex}}`),
      'a',
      '12',
      '{_}',
      '{_}.{__}',
      'a*',
      '?',
      '**',
    ];
    const value = fc.string({ unit: oneOf(...'aab11f2z.c-'), minLength: 1, maxLength: 4 });
    check({
      options: fc.record({ comparator }),
      route: fc.record({ path: pathOf(segments, 2), order }),
      request: fc
        .array(fc.oneof(value, oneOf('a', '12', 'b1', '', 'a*', 'a.c')), {
          minLength: 1,
          maxLength: 2,
        })
        .map((values) => ({ url: `/${values.join('/')}` })),
      cases: 60,
    });
  });

  it('does so for suffixes, case and final slashes', () => {
    const segments = [
      'a',
      'A',
      'ab',
      'a.json',
      '{_}',
      '{_:[a-z]+}',
      '{_:.+}',
      '{_}.json',
      '*',
      '**',
      '',
    ];
    const values = [
      'a',
      'A',
      'aB',
      'z',
      'Z',
      '7',
      'a.json',
      'A.JSON',
      'z.json',
      'z.csv',
      'a.CSV',
      'a.x',
      'a.json.json',
      'a.',
      '',
    ];
    check({
      options: fc.record({
        comparator,
        caseSensitive: fc.boolean(),
        suffixPatternMatch: oneOf(false, true, ['json'], ['json', 'csv']),
        trailingSlashMatch: oneOf(false, true, 'redirect'),
      }),
      route: fc.record({ path: pathOf(segments, 2), order, produces: seldom('text/csv') }),
      request: fc.record({ url: pathOf(values, 3), headers: oneOf({}, { accept: 'text/html' }) }),
      cases: 60,
    });
  });

  it('does so for hosts, methods, queries and headers', () => {
    const preflight = { origin: 'https://a.test', 'access-control-request-method': 'PUT' };
    check({
      options: fc.record({ comparator }),
      route: fc.record({
        path: oneOf('/a', '/a', '/{v}'),
        order,
        method: oneOf(undefined, undefined, 'GET', 'HEAD', 'OPTIONS', ['GET', 'PUT']),
        host: seldom('a.test', '{h}.test', '{h:[a-z]\\d?}.test', '**.test', ['a.*', 'b.test']),
        query: seldom('q', '!q', 'q=1', 'q!=1', ['q', 'r=2']),
        headers: seldom('mode', 'mode=on', 'mode!=on'),
      }),
      request: fc.record({
        method: oneOf('GET', 'GET', 'HEAD', 'PUT', 'OPTIONS', 'COPY'),
        url: fc
          .tuple(oneOf('/a', '/z'), oneOf('', '?q', '?q=1', '?q=1&r=2', '?q=7&r=2', '?r=3'))
          .map((parts) => parts.join('')),
        headers: fc
          .tuple(
            oneOf(
              'a.test',
              'B.test:80',
              'c1.test',
              'zz.test',
              'a.b.test',
              'a.org',
              'test',
              'other',
            ),
            oneOf({}, {}, { mode: 'on' }, { mode: 'off' }),
            oneOf({}, {}, preflight),
          )
          .map(([host, mode, more]) => ({ host, ...mode, ...more })),
      }),
      cases: 60,
    });
  });

  it('does so for media types, with lists and weights in Accept', () => {
    const entry = fc
      .tuple(
        oneOf(
          'text/csv',
          'text/html',
          'a/b',
          'a/b;v=1',
          'a/b;v=3',
          'text/*',
          'a/*',
          '*/*',
          'image/png',
        ),
        oneOf('', '', ';q=0.5', ';q=0.2', ';q=0'),
      )
      .map((parts) => parts.join(''));
    check({
      options: fc.record({
        contentNegotiation: fc.record({
          favorParameter: seldom(true),
          defaultContentType: seldom('text/html'),
        }),
      }),
      route: fc.record({
        path: oneOf('/a', '/a', '/{v}'),
        produces: oneOf(
          undefined,
          'text/csv',
          'text/html',
          ['text/html', 'a/b'],
          'a/b;v=1',
          'text/*',
        ),
        consumes: seldom('text/*', 'text/csv', '!text/csv', 'a/b;v=1'),
      }),
      request: fc.record({
        url: oneOf('/a', '/a', '/a', '/z', '/a?format=csv', '/a?format=nope'),
        headers: fc.record({
          accept: fc
            .array(entry, { maxLength: 3 })
            .map((entries) => entries.join(', ') || undefined),
          'content-type': oneOf(undefined, 'text/csv', 'text/xml', 'a/b', 'a/b;v=2', 'junk'),
        }),
      }),
      cases: 30,
    });
  });

  for (const [format, named, others] of [
    ['number', ['1', '2', '3'], ['0.5', '1.0.1', 'v2.0', '2.5', '9']],
    [
      'semver',
      ['1.0.0', '1.1.0', '2.0.0'],
      ['0.1.0', '1', '^1', '*', '1.0.5', '2.0.0-rc.1', '<2', '3'],
    ],
    [
      'date',
      ['2024-01-01', '2024-01-02', '2025-01-01'],
      ['2020-01-01', '2024-01-02-rc', '2024-06-01', '2030-01-01'],
    ],
  ]) {
    it(`does so for ${format} versions, wherever they are sent`, () => {
      const [one, two, three] = named;
      const text = oneOf(...named, ...others, 'stable', 'junk');
      const sent = fc.option(text, { nil: undefined, freq: 2 });
      const sources = [
        { header: 'v' },
        { query: 'v' },
        { mediaTypeParameter: 'v' },
        { segment: 0 },
        { variable: 'v' },
      ];
      check({
        options: fc.record({
          versioning: fc
            .record({
              from: weighted([2, sources[0]], [3, ...sources, sources.slice(0, 2)]),
              format: fc.constant(format),
              default: seldom(two, 'latest'),
              supported: oneOf(undefined, [one, two], [two, three]),
              aliases: seldom({ stable: two }, { stable: 'latest' }),
              between: seldom('earlier'),
              allRoutes: seldom(true),
            })
            .map((own) =>
              own.supported ? own : { ...own, between: undefined, allRoutes: undefined },
            ),
        }),
        route: fc.record({
          path: oneOf('/{v}/a', '/{v}/a', '/{v}/{w}', '/**'),
          version: oneOf(undefined, one, `${one}+`, `${one}..${two}`, `${two}+`, three, [
            one,
            `${three}+`,
          ]),
          query: seldom('q'),
        }),
        request: fc
          .tuple(text, oneOf('a', 'z'), oneOf('', '&q'), sent, sent, seldom(...named))
          .map(([first, last, more, v, inQuery = '', inType]) => ({
            url: `/${encodeURIComponent(first)}/${last}?v=${inQuery}${more}`,
            headers: { v, accept: inType && `*/*;v=${inType}` },
          })),
        cases: 25,
      });
    });
  }

  it('does so for mounts and interceptors', () => {
    const patterns = ['/a/**', '/a/b', '/*/b', '/a', '/**/{n:\\d+}', '/A/*'];
    const interceptor = fc.record({
      name: oneOf('auth', 'audit'),
      path: oneOf(undefined, ...patterns),
      exclude: seldom(...patterns),
      when: seldom((mapping) => mapping.method.length === 0),
      handler: fc.constant(() => {}),
    });
    check({
      options: fc.record({
        caseSensitive: fc.boolean(),
        suffixPatternMatch: seldom(['json']),
        trailingSlashMatch: seldom(true),
        interceptors: fc.uniqueArray(interceptor, { selector: ({ name }) => name }),
      }),
      route: fc.record({
        mount: oneOf('', '', '/a', '/{m}', '/a/{m:\\d+}'),
        path: fc.oneof(pathOf(['a', 'b', '{_}', '{_}', '**'], 2), fc.constant('/')),
        method: seldom('GET'),
      }),
      request: fc.record({
        method: oneOf('GET', 'PUT'),
        url: fc
          .tuple(
            pathOf(['a', 'a', 'b', 'A', 'B', 'z', '7'], 3),
            weighted([3, ''], [1, '/', '.json']),
          )
          .map((parts) => parts.join('')),
      }),
      cases: 60,
      kinds: ['lost', 'moved', 'opened', 'unguarded'],
    });
  });
});

describe('a diff of mounted tables', () => {
  it("finds the mount's own path, which its router is shown as /", () => {
    const mounted = { mount: '/{m}', path: '/' };
    const { changes } = diffApps(appOf({}, [{ path: '/**/a' }, mounted]), appOf({}, [mounted]));
    expect(changes.find(({ kind }) => kind === 'moved').example.url).to.equal('/a');
  });
});
