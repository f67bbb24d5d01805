import { expect } from 'chai';
import { recordedCases } from '../../../../integration/support/cases';
import { tableOf } from '../support/tables';
import { nativeTable } from './native-table';

const linesOf = (table, request) =>
  table
    .explain(typeof request === 'string' ? { url: request } : request)
    .candidates.map(
      ({ route, outcome, rule, reason }) => `${route.handler} ${outcome} ${rule}: ${reason}`,
    );

const versioning = { from: { header: 'X-Version' } };
const asking = (version) => ({ url: '/a', headers: { 'x-version': version } });
const at = (mapping) => ({ path: '/a', ...mapping });

describe('table.explain', () => {
  it('agrees with match on every recorded case, and has a reason for each route', () => {
    const answerOf = (result) => [result.handler, JSON.parse(JSON.stringify(result))];
    for (const { options, routes, requests } of recordedCases) {
      const table = tableOf(routes, options);
      for (const { expect: _, ...request } of requests) {
        const label = JSON.stringify(request);
        const { result, candidates } = table.explain(request);
        expect(answerOf(result), label).to.deep.equal(answerOf(table.match(request)));
        const winners = candidates.filter(({ outcome }) => outcome === 'won');
        expect(winners, label).to.deep.equal(result.matched ? [candidates[0]] : []);
        if (result.matched) expect(winners[0].route, label).to.equal(result.route);
        for (const { reason } of candidates) expect(reason, label).not.to.match(/^$|undefined/);
      }
    }
  });

  it('lists the winner, then the outranked in order, then the rejected', () => {
    const table = tableOf([
      { path: '/users/me', method: 'PUT' },
      '/**',
      '/users/{id}',
      '/users/me',
      '/other',
    ]);
    expect(linesOf(table, '/users/me')).to.deep.equal([
      '3 won path: equals the path',
      "2 outranked path: loses to '/users/me', which equals the path",
      "1 outranked path: loses to '/users/me', which is not a catch-all",
      '0 rejected method: takes PUT; the request is GET',
    ]);
  });

  // prettier-ignore
  const wins = [
    ['order: has the lower order, -1 against 0', [{ path: '/*', order: -1 }, '/a'], '/a'],
    ['path: does not end in ** or {*rest}', ['/{x}/{y}', '/a/**'], '/a/b'],
    ['path: leaves less to variables and wildcards', ['/a/{y}', '/{x}/{y}'], '/a/b'],
    ['path: is the longer pattern', ['/a/b/**', '/a/**'], '/a/b'],
    ['path: has fewer stars', ['/{x}', '/*'], '/a'],
    ['path: has more patterns that fit', [['/{x}', '/**'], { path: '/{x}', method: 'GET' }], '/a'],
    ['path: is more specific at the first segment that differs', ['/a/{x}/{y}', '/{x}/b/c'], '/a/b/c', { comparator: 'leftmost' }],
    ['path: comes first by the custom comparator', ['/*', '/a'], '/a', { comparator: (a, b) => b.stars - a.stars }],
    ["path: equals the path, read as '/a.json'", ['/a', '/{x}'], '/a.json', { suffixPatternMatch: ['json'] }],
    ['host: names a host', [at({ host: '*.test' }), '/a'], { url: '/a', hostname: 'x.test' }],
    ['query: has more query conditions', [at({ query: 'q' }), '/a'], '/a?q'],
    ['query: has more query conditions that name a value', [at({ query: 'q=1' }), at({ query: 'q' })], '/a?q=1'],
    ['headers: has more header conditions', [at({ headers: '!x' }), '/a'], '/a'],
    ['consumes: says what it consumes', [at({ consumes: 'text/*' }), '/a'], '/a'],
    ['produces: produces a type that comes first among those accepted', [at({ produces: 'text/csv' }), '/a'], { url: '/a', headers: { accept: 'text/csv' } }],
    ['version: starts at a later version, 2 against 1', [at({ version: '2+' }), at({ version: '1+' })], asking('3'), { versioning }],
    ['version: covers the version asked for', [at({ version: '1+' }), at({ version: '1.0' })], asking('3'), { versioning }],
    ['method: names the method', [at({ method: 'GET' }), '/a'], '/a'],
    ['conditions: has a custom condition', [at({ conditions: { kind: 'k', match: () => true } }), '/a'], '/a'],
    ['tie-break: has more constrained variables', ['/{n:\\d+}', '/{x}'], '/1'],
    ['tie-break: is no more specific, but has a literal segment first (a tie-break)', ['/a/{x}', '/{y}/b'], '/a/b'],
    ['undefined: is the only route that fits the path', ['/a', '/b'], '/a'],
  ];
  for (const [reason, mappings, request, options] of wins) {
    it(`says of a winner: ${reason}`, () => {
      expect(linesOf(tableOf(mappings, options), request)[0]).to.equal(`0 won ${reason}`);
    });
  }

  // prettier-ignore
  const rejections = [
    ["host: needs the host 'x.test'; the request has 'y.test'", { host: 'x.test' }, { url: '/a', hostname: 'y.test' }],
    ['method: names no method, so it takes all but OPTIONS', {}, { method: 'OPTIONS', url: '/a' }],
    ["consumes: consumes 'text/csv'; the request's Content-Type is 'image/png'", { consumes: 'text/csv' }, { url: '/a', headers: { 'content-type': 'image/png' } }],
    ["produces: produces 'text/csv'; the request accepts 'image/*'", { produces: 'text/csv' }, { url: '/a', headers: { accept: 'image/*' } }],
    ["produces: produces 'text/csv'; the request asks for the extension 'json'", { produces: 'text/csv' }, '/a.json', { suffixPatternMatch: true }],
    ["query: needs 'mode=fast' in the query; the request has 'mode=\\u001b[0m'", { query: ['q', 'mode=fast'] }, '/a?q&mode=%1B[0m'],
    ["headers: needs 'x-key' in the headers; the request has no 'x-key'", { headers: 'X-Key' }, '/a'],
    ['version: needs version 2 or later; the request asked for 1', { version: '2+' }, asking('1'), { versioning }],
    ['version: serves only version 1 to 2; the request asked for 3', { version: '1..2' }, asking('3'), { versioning }],
    ['version: needs version 2, and none could be used. Put a version in the X-Version header.', { version: '2' }, '/a', { versioning }],
    ["conditions: needs its 'no' condition to hold", { conditions: [{ kind: 'no', match: () => false }, { kind: 'yes', match: () => true }] }, '/a'],
    ['path: fits, but the request gets 400. Send the path without . or .. segments.', { path: '/**' }, '/a/../b'],
    ['path: fits, but the request gets 308. Leave out the slash at the end of the path.', {}, '/a/', { trailingSlashMatch: 'redirect' }],
  ];
  for (const [reason, mapping, request, options] of rejections) {
    it(`says of a rejected route: ${reason}`, () => {
      const lines = linesOf(tableOf([at(mapping)], options), request);
      expect(lines).to.deep.equal([`0 rejected ${reason}`]);
    });
  }

  it('shows that a retired route keeps a request from an older one', () => {
    const table = tableOf([at({ version: '1+' }), at({ version: '2' })], { versioning });
    expect(linesOf(table, asking('3'))).to.deep.equal([
      "0 outranked version: loses to '/a' (version '2'), which starts at a later version, 2 against 1",
      '1 rejected version: serves only version 2; the request asked for 3',
    ]);
  });

  it('owns up to a circle', () => {
    const table = tableOf(['/{a}/{b}/{c}/{d}', '/a/b/**', '/**/c/{d}']);
    expect(linesOf(table, '/a/b/c/d').filter((line) => /circle/.test(line))).to.have.length(2);
  });

  it('has no candidates for a URL that is too long or has no path', () => {
    const table = tableOf(['/**'], { maxUrlLength: 4 });
    for (const url of ['/12345', '*']) expect(linesOf(table, url)).to.deep.equal([]);
  });

  it("shows a path in a framework's syntax as it was written", () => {
    const { candidates } = nativeTable([/^\/files\/(?<n>.)$/, '/files/*']).explain({
      url: '/files/a',
    });
    expect(candidates.map(({ pattern }) => pattern)).to.deep.equal([
      '/^\\/files\\/(?<n>.)$/',
      '/files/*',
    ]);
  });
});

describe('the suggestions for a 404', () => {
  const routes = ['/users', '/users/{id:\\d+}/posts', '/api/v1/orders', '/docs/', '/a;b'];
  const suggestionsFor = (url, options) => tableOf(routes, options).explain({ url }).suggestions;

  for (const [url, pattern, reason] of [
    ['/users/', '/users', 'would match with trailingSlashMatch: true'],
    ['/USERS', '/users', 'would match with caseSensitive: false'],
    ['/users.json', '/users', "would match with suffixPatternMatch: ['json']"],
    ['//users', '/users', 'would match with ignoreDuplicateSlashes: true'],
    ['/a;b', '/a;b', 'would match with removeSemicolonContent: false'],
    ['/Users/', '/users', 'would match with caseSensitive: false and trailingSlashMatch: true'],
    ['/usres', '/users', "has 'users' where the path has 'usres'"],
    ['/dcos/', '/docs/', "has 'docs' where the path has 'dcos'"],
    ['/users/me/posts', '/users/{id:\\d+}/posts', "needs 'id' to match \\d+; the path has 'me'"],
    ['/orders', '/api/v1/orders', "needs '/api/v1', which the path lacks"],
    ['/v2/users', '/users', "has no segment for the path's 'v2'"],
    ['/docs', '/docs/', 'has one slash more than the path'],
  ]) {
    it(`for ${url} say that ${pattern} ${reason}`, () => {
      const suggestions = suggestionsFor(url);
      expect(suggestions).to.have.length(1);
      const [{ options, ...suggestion }] = suggestions;
      expect(suggestion).to.include({ pattern, reason });
      if (options) expect(tableOf(routes, options).match({ url }).pattern).to.equal(pattern);
    });
  }

  it('keep the suffixes that are listed already', () => {
    const [{ options }] = suggestionsFor('/users.xml', { suffixPatternMatch: ['json'] });
    expect(options).to.deep.equal({ suffixPatternMatch: ['json', 'xml'] });
  });

  it('name no option under which a condition would fail', () => {
    const table = tableOf([{ path: '/users', produces: 'text/csv' }]);
    expect(table.explain({ url: '/users.html' }).suggestions).to.deep.equal([]);
  });

  it("prefer a route that takes the request's method", () => {
    const table = tableOf(['PUT', 'GET'].map((method) => ({ method, path: '/users' })));
    const { suggestions } = table.explain({ url: '/user' });
    expect(suggestions.map(({ route }) => route.handler)).to.deep.equal([1]);
  });

  it('are none for a path that is like no route, and for a match', () => {
    for (const url of ['/nothing/like/it', '/users']) expect(suggestionsFor(url)).to.deep.equal([]);
  });

  it("cover paths in a framework's syntax", () => {
    const { suggestions } = nativeTable(['/files/*', /^\/x$/]).explain({ url: '/FILES/a' });
    expect(suggestions[0]).to.deep.include({
      pattern: '/files/*',
      options: { caseSensitive: false },
    });
  });
});
