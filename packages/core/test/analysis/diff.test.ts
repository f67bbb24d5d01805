import { expect } from 'chai';
import { diffTables } from 'bestmatch';
import { githubRoutes } from '../../../../examples/github-api/routes.js';
import { diffApps } from '../../src/analysis/diff/diff';
import { diffAllowance } from '../../src/analysis/examples/budget';
import { PathWalker } from '../../src/analysis/examples/paths';
import { Engine } from '../../src/engine/engine';
import { resolveSettings } from '../../src/options/settings';
import { viewOf } from '../../src/table';
import { wholeAppOf } from '../../src/whole-app/app';
import { tableOf } from '../support/tables';

const diffOf = (before, after, options = {}, newOptions = options) =>
  diffTables(tableOf(before, options), tableOf(after, newOptions));

const withRegExps = (paths, options = {}, version = undefined) => {
  const readPath = (regex) => {
    const match = (path) => (regex.test(path) ? { ...regex.exec(path).groups } : undefined);
    return regex.test && [{ source: String(regex), shape: '/**', opaque: true, regex, match }];
  };
  const engine = new Engine(resolveSettings(options), { readPath });
  paths.forEach((path, i) => engine.add({ path, version }, i));
  return viewOf(engine);
};

const summary = ({ changes }) =>
  changes.map(({ kind, example, before, after }) =>
    [
      kind,
      example.url,
      ...Object.values(example.headers),
      before?.handler ?? '-',
      after?.handler ?? '-',
    ].join(' '),
  );

const versioning = { from: { header: 'v' } };
const inVariable = { versioning: { from: { variable: 'v' } } };
const handler = () => {};
const inVersions = (path, ...versions) => versions.map((version) => ({ path, version }));

describe('diffTables', () => {
  // prettier-ignore
  for (const [behaviour, before, after, expected, options, newOptions] of [
    ['finds nothing between equal tables', ['/a/{x}', '/**'], ['/**', '/a/{x}'], []],
    ['names the requests that a new route takes', ['/u/{id}'], ['/u/{id}', '/u/me'], ['moved /u/me 0 1']],
    ['lists lost, moved and opened requests in that order',
      ['/a', '/u/{id}', '/u/me'], ['/b', '/u/{id}'], ['lost /a 0 -', 'moved /u/me 2 1', 'opened /b - 0']],
    ['takes a route with a renamed variable for the same', ['/u/{id}'], ['/u/{name}'], []],
    ['takes a route with another order for the same', ['/a'], [{ path: '/a', order: 1 }], []],
    ['takes the only route with a name for the same',
      [{ path: '/u/{id}', name: 'user' }], [{ path: '/u/{id:int}', name: 'user' }], ['lost /u/x 0 -']],
    ['takes it for another without the name', ['/u/{id}'], ['/u/{id:int}'], ['lost /u/x 0 -', 'moved /u/1 0 0']],
    ['finds a value for two regexes', ['/{sha:[0-9a-f]{7}}'], ['/{sha:[0-9a-f]{7}}', { path: '/{t:v?\\d+}', order: -1 }],
      ['moved /1111111 0 1', 'opened /1 - 1']],
    ['finds what case sensitivity loses', ['/a'], ['/a'], ['lost /A 0 -'], { caseSensitive: false }, {}],
    ['finds what a suffix opens', ['/a'], ['/a'], ['opened /a.json - 0'], {}, { suffixPatternMatch: ['json'] }],
    ['finds the clients that a new default version moves',
      ['1+', '2+'].map((version) => ({ path: '/a', version })), ['1+', '2+'].map((version) => ({ path: '/a', version })),
      ['moved /a 0 1'], { versioning: { ...versioning, default: '1' } }, { versioning: { ...versioning, default: '2' } }],
    ['tries a version without its final zero', inVersions('/{v:v\\d+}', '1.0+'), inVersions('/{v:v\\d+}', '1.0+', '3.0'),
      ['lost /v5 0 -', 'moved /v3 0 1'], inVariable],
    ['tries the major number of a semantic version', inVersions('/{v:v\\d+}', '1+', '3+'), inVersions('/{v:v\\d+}', '1+', '3..4'),
      ['lost /v6 1 -', 'moved /v3 1 1'], { versioning: { ...inVariable.versioning, format: 'semver' } }],
    ['tries all the versions that a regex lists', inVersions('/{v:v[13]}', '1+'), inVersions('/{v:v[13]}', '1+', '3+'),
      ['moved /v3 0 1'], inVariable],
    ['tries a version in each place of the path that is read', inVersions('/{v}', '1+'), inVersions('/{v}', '1+', '3+'),
      ['moved /v3 0 1'], { versioning: { from: [{ segment: 1 }, { variable: 'v' }] } }],
    ['tries each version in another case, if only one table ignores case', inVersions('/a/{v}', '1+', '3+'), inVersions('/a/{v}', '1+', '3+'),
      ['lost /A/v1 0 -', 'lost /A/v3 1 -'], { ...inVariable, caseSensitive: false }, inVariable],
    ['finds the path that spells a pattern', ['/{x}'], ['/{x}', '/{a}.{b}'], ['moved /%7Ba%7D.%7Bb%7D 0 1']],
    ['finds the paths that an interceptor no longer covers', ['/{area}/{page}'], ['/{area}/{page}'], ['unguarded /admin/login 0 0'],
      { interceptors: [{ name: 'auth', path: '/admin/**', handler }] },
      { interceptors: [{ name: 'auth', path: '/admin/**', exclude: '/admin/login', handler }] }],
    ['finds that for a listed suffix too', ['/a/**', '/**'], ['/a/**', '/**'], ['unguarded /a 0 0', 'unguarded /a.json 1 1'],
      { suffixPatternMatch: ['json'], interceptors: [{ path: '/a', handler }] }, { suffixPatternMatch: ['json'] }],
    ['finds the Accept header that a new default type loses', [{ path: '/a', produces: ['a/b', 'c/d'] }], [{ path: '/a', produces: ['a/b', 'c/d'] }],
      ['lost /a */*, a/b;q=0 0 -'], {}, { contentNegotiation: { defaultContentType: 'a/b' } }],
    ['knows an interceptor without a name by its patterns, wherever it stands', ['/a'], ['/a'], [],
      { interceptors: [{ path: '/a', handler }] }, { interceptors: [{ name: 'log', handler }, { path: '/a', handler }] }],
  ]) {
    it(behaviour, () => {
      const diff = diffOf(before, after, options, newOptions);
      expect([summary(diff), diff.complete, diff.unknown]).to.eql([expected, true, []]);
    });
  }

  it('gives the status of a lost request, and says all of it on one line', () => {
    const [change] = diffOf(
      [{ method: ['GET', 'PUT'], path: '/a', name: 'a' }],
      [{ method: 'GET', path: '/a', name: 'a' }],
    ).changes;
    expect(change.status).to.equal(405);
    expect(change.message).to.match(
      /^PUT \/a went to GET,PUT '\/a' at .*tables\.ts:\d+, and now gets 405\.$/,
    );
  });

  it('shows a loss by a version that is not past its sunset, if there is one', () => {
    const options = { versioning: { ...versioning, deprecated: { 1: { sunset: '2020-01-01' } } } };
    expect(summary(diffOf([{ path: '/a', version: '1..10' }], [], options))).to.not.include(
      'lost /a 1 0 -',
    );
    expect(summary(diffOf([{ path: '/a', version: '1' }], [], options))).to.eql(['lost /a 1 0 -']);
  });

  it("reads a framework's RegExp, where the adapter gives it", () => {
    const diff = diffTables(
      withRegExps(['/posts/**']),
      withRegExps(['/posts/**', /^\/posts\/\d+\/[^/]+$/]),
    );
    expect([summary(diff), diff.complete]).to.eql([['moved /posts/1/x 0 1'], true]);
    expect(diffTables(withRegExps([]), withRegExps([/^\/[^/]{3}$/])).complete).to.equal(false);
  });
});

describe('a diff that may have missed something', () => {
  const throws = () => {
    throw new Error('No such user');
  };
  const versioned = [{ path: '/a', version: '1+' }];
  // prettier-ignore
  for (const [what, routes, reason, options, newOptions] of [
    ['a custom condition', [{ path: '/a', conditions: { kind: 'beta', match: () => false } }], "'beta'"],
    ['a condition that throws', [{ path: '/a', conditions: { kind: 'beta', match: throws } }], 'threw'],
    ['a comparator', ['/a'], 'comparator', { comparator: () => 0 }],
    ['a function for the version', versioned, 'versioning.from', { versioning: { from: () => '1' } }],
    ['a function for the default', versioned, 'versioning.default', { versioning: { ...versioning, default: () => '1' } }],
    ['a format of the user', versioned, 'versioning.format', { versioning: { ...versioning, format: { parse: Number, compare: (a, b) => a - b } } }],
    ['lookaround', ['/{a:(?!new).+}'], 'lookaround', { regex: 'native' }],
    ['a backreference', ['/{a:(.+)-\\1}'], 'backreference', { regex: 'native' }],
    ['a header that two conditions read', [{ path: '/a', headers: 'accept=a/b', produces: 'a/b' }], "'accept'"],
    ['regexes for a version in the path', ['v\\d', 'v\\d+'].map((regex) => ({ path: `/{v:${regex}}`, version: '1+' })),
      'regexes', { versioning: { from: { variable: 'v' } } }],
    ['a version in the host', [{ path: '/a', host: '{v}.example.com', version: '1+' }], 'host', inVariable],
    ['a regex for an unusual spelling of a version', [{ path: '/{v:0\\d}', version: '1+' }], 'spelling', inVariable],
    ['a segment for an unusual spelling of a version', [{ path: '/V{n}', version: '1+' }], 'spelling',
      { versioning: { from: { segment: 0 } } }],
    ['another way to read semicolons', ['/a'], 'removeSemicolonContent', {}, { removeSemicolonContent: false }],
    ['another way to read slashes', ['/a'], 'ignoreDuplicateSlashes', { ignoreDuplicateSlashes: true }, {}],
    ['another limit for URLs', ['/a'], 'maxUrlLength', {}, { maxUrlLength: 100 }],
    ['an example that is too long', ['/{a:x{30}}'], 'maxUrlLength', { maxUrlLength: 20 }],
  ]) {
    it(`is not complete with ${what}, and says so`, () => {
      const { complete, unknown } = diffOf(routes, routes, options, newOptions);
      expect(complete).to.equal(false);
      expect(unknown.join()).to.contain(reason);
    });
  }

  it("is not complete with a version in a framework's RegExp, and says so", () => {
    const table = withRegExps([/^\/(?<v>\d+)$/], inVariable, '1+');
    expect(diffTables(table, table).unknown.join()).to.contain('version');
  });

  it('still lists what it could find', () => {
    const diff = diffOf(['/a'], ['/a'], {}, { removeSemicolonContent: false });
    expect(summary(diff)).to.eql(['lost /a;x 0 -']);
  });

  const twenty = Array.from({ length: 20 }, (_, i) => i);
  for (const [what, routes] of [
    ['paths', twenty.map((i) => `/**/p${i}/**`)],
    ['values of a segment', twenty.map((i) => `/*${String.fromCharCode(97 + i)}*`)],
    ['queries', twenty.map((i) => ({ path: '/a', query: `q${i}` }))],
  ]) {
    it(`stops at its budget where there are a million kinds of ${what}`, () => {
      const walker = new PathWalker();
      const app = wholeAppOf(tableOf(routes));
      const { complete, unknown } = diffApps(app, app, walker);
      expect([complete, unknown.length]).to.eql([false, 1]);
      expect(unknown[0]).to.contain('stopped early');
      expect(walker.budget.spent).to.be.below(1.01 * diffAllowance(40));
    });
  }
});

describe("a diff of GitHub's routes", () => {
  const added = ['/users/me', '/repos/{o}/{r}/issues/{n:\\d+}'].map((path) => ({
    method: 'GET',
    path,
  }));
  function diffOfCopies(count) {
    const [before, after] = [githubRoutes(), [...githubRoutes(), ...added]].map((routes) => {
      const copies = Array.from({ length: count }, (_, i) =>
        routes.map(({ method, path }) => ({ method, path: `/p${i}${path}` })),
      );
      return wholeAppOf(tableOf(copies.flat(), { recordLocations: false }));
    });
    const walker = new PathWalker();
    return { ...diffApps(before, after, walker), work: walker.budget.spent };
  }

  it('names just the requests that two new routes take, with work in step with the routes', () => {
    const [one, three] = [1, 3].map(diffOfCopies);
    expect(one.changes.map(({ kind, example }) => `${kind} ${example.url}`)).to.eql([
      'moved /p0/repos/x/x/issues/1',
      'moved /p0/users/me',
    ]);
    expect([one.complete, three.complete, three.changes.length]).to.eql([true, true, 6]);
    expect(three.work).to.be.within(2 * one.work, 3.1 * one.work);
  });
});
