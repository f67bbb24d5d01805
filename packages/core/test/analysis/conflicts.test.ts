import { execFileSync } from 'node:child_process';
import { expect } from 'chai';
import { githubRoutes } from '../../../../examples/github-api/routes.js';
import { StartupCheck } from '../../src/adapter/startup-check';
import { viewOf } from '../../src/table';
import { errorOf, tableOf } from '../support/tables';
import { nativeEngine, nativeTable } from '../inspect/native-table';

const summary = (table) =>
  table.conflicts().map(({ kind, routes }) => `${kind} ${routes.map((r) => r.handler).join(' ')}`);

const versioning = { from: { header: 'X-Version' } };
const always = { kind: 'always', match: () => true };
const never = { kind: 'never', match: () => false };

describe('table.conflicts', () => {
  // prettier-ignore
  const cases = [
    ['finds a tie between patterns that cross', ['/a/{x}', '/{y}/b'], ['ambiguous 0 1']],
    ['finds no tie where a third route takes the requests', ['/a/{x}', '/{y}/b', '/a/b'], []],
    ['looks past a third route that takes only some of them',
      ['/a/{x}/{z}', '/{y}/b/{z}', '/a/b/{word:[a-z]+}'], ['ambiguous 0 1']],
    ['finds a value that meets two constraints', ['/{id:\\d+}', '/{hex:[0-9a-f]{8}}'], ['ambiguous 1 0']],
    ['finds no tie between constraints that share no value', ['/{id:\\d+}', '/{word:[a-z]+}'], []],
    ['finds a segment that fits two mixed ones', ['/ab?-{x}', '/{y}-?cd'], ['ambiguous 0 1']],
    ['takes a constraint for a decision', ['/{id:\\d+}', '/{name}'], []],
    ['takes a pattern as written, against one with a suffix, for a decision',
      ['/a', '/a.json'], [], { suffixPatternMatch: ['json'] }],
    ['finds a tie between queries that can both hold',
      [{ path: '/a', query: 'p' }, { path: '/a', query: 'q' }], ['ambiguous 0 1']],
    ['finds none between queries that cannot',
      [{ path: '/a', query: 'p=1' }, { path: '/a', query: 'p=2' }], []],
    ['does not count a request with no body against routes that consume different types',
      [{ path: '/a', consumes: 'text/csv' }, { path: '/a', consumes: 'text/xml' }], []],
    ['finds a tie between hosts that cross',
      [{ path: '/', host: 'a.{x}.test' }, { path: '/', host: '{y}.b.test' }], ['ambiguous 0 1']],
    ['finds custom conditions that hold together and do not compare',
      [{ path: '/a', conditions: always }, { path: '/a', conditions: { ...always } }], ['ambiguous 0 1']],
    ['says nothing of custom conditions that it cannot make hold',
      [{ path: '/a', conditions: never }, { path: '/a', conditions: { ...never } }], []],
    ['finds a tie under a custom comparator', ['/a/b', '/a/{x}'], ['ambiguous 0 1'], { comparator: () => 0 }],
    ['finds a route behind a lower order', [{ path: '/**', order: -1 }, '/a/{x}'], ['unreachable 1 0']],
    ['finds a route that a wider pattern outranks', ['/{base}...{head}', '/{range}'], ['unreachable 0 1']],
    ['finds a route that two others hide between them',
      [{ path: '/a', method: ['GET', 'PUT'] }, { path: '/*', method: 'GET', order: -1 }, { path: '/*', method: 'PUT', order: -1 }],
      ['unreachable 0 1 2']],
    ['spares a route that wins for one of its methods',
      [{ path: '/a', method: ['GET', 'PUT'] }, { path: '/*', method: 'GET', order: -1 }], []],
    ['spares a route that wins for one of its patterns', [['/a', '/b/c'], { path: '/*', order: -1 }], []],
    ['spares a route that wins where a constraint fails', ['/{any}', { path: '/{id:\\w+}', order: -1 }], []],
    ['spares a last star, which takes a trailing slash too', ['/a/*', '/a/{x}'], []],
    ['spares a route behind one with a custom condition', ['/a', { path: '/*', order: -1, conditions: always }], []],
    ['finds a version that another range hides',
      [{ path: '/a', version: '1..2' }, { path: '/a', version: '1+' }], ['unreachable 0 1', 'ambiguous 1 0'], { versioning }],
    ['finds a list of versions that two routes hide between them',
      [{ path: '/a', version: ['1', '3'] }, { path: '/*', version: '1', order: -1 }, { path: '/*', version: '3+', order: -2 }],
      ['unreachable 0 1 2'], { versioning }],
    ['takes media types that differ in a parameter for no tie',
      ['produces', 'consumes'].flatMap((field) => ['', ';v=1', ';v=2'].map((v) => ({ path: `/${field}`, [field]: `a/b${v}` }))), []],
    ['finds a version that is not supported',
      [{ path: '/a', method: 'GET', version: '1' }], ['unreachable 0'], { versioning: { ...versioning, supported: '2' } }],
    ['finds a tie between regexes that overlap in part',
      ['/{sha:[0-9a-f]{7,40}}', '/{tag:[a-z]+\\d+}'], ['ambiguous 0 1']],
    ['finds a tie between host regexes that overlap in part',
      ['{a:eu-.+}.test', '{b:.+-west}.test'].map((host) => ({ path: '/', host })), ['ambiguous 0 1']],
    ['finds a regex that a wider one hides', [{ path: '/{s:slug}', order: -1 }, '/{id:uuid}'], ['unreachable 1 0']],
    ['finds a choice of words that literals hide between them', ['/asc', '/desc', '/{d:asc|desc}'], ['unreachable 2 0 1']],
    ['finds a route that two conditions hide between them',
      [{ path: '/a', query: 'q' }, { path: '/a', query: '!q' }, '/a'], ['unreachable 2 1 0']],
    ['claims nothing of a regex with lookaround',
      [{ path: '/{a:(?!admin).+}', order: -1 }, '/{b:[a-z]+}'], [], { regex: 'native' }],
    ['finds a route without a version that versions leave no request',
      [{ path: '/a', version: '1+' }, { path: '/a', conditions: always }], ['unreachable 1 0'],
      { versioning: { ...versioning, default: '1', supported: ['1', '2'] } }],
    ['spares it where a request may name no version',
      [{ path: '/a', version: '1+' }, { path: '/a', conditions: always }], [], { versioning }],
    ["finds an older version that takes a newer one's clients",
      [{ path: '/a', version: '1+', consumes: 'text/csv' }, { path: '/a', version: '2+' }], ['suspicious 1 0'], { versioning }],
    ['finds an ended version that gets them refused',
      [{ path: '/a', version: '1', query: 'q' }, { path: '/a', version: '1' }, { path: '/a', version: '2+' }],
      ['suspicious 2 0'], { versioning }],
    ['spares an older route that has always stood beside the plain one',
      [{ path: '/a', version: '1+', query: 'q' }, { path: '/a', version: '1+' }, { path: '/a', version: '2+' }], [], { versioning }],
    ['spares an older route that has a successor of its own',
      [{ path: '/a', version: '1+', query: 'q' }, { path: '/a', version: '2+', query: 'q' }, { path: '/a', version: '2+' }],
      [], { versioning }],
    ['spares the routes of a deprecated version that has left supported',
      [['/a', '1'], ['/a', '2+'], ['/b', '1+'], ['/b', '2+'], ['/c'], ['/c', '2+']].map(([path, version]) => ({ method: 'GET', path, version })),
      [], { versioning: { ...versioning, supported: '2', allRoutes: true, deprecated: { 1: { since: '2026-01-01' } } } }],
    ['finds them once the version is not listed at all',
      ['1+', '2+'].map((version) => ({ method: 'GET', path: '/b', version })), ['unreachable 0 1'],
      { versioning: { ...versioning, supported: '2' } }],
    ['leaves out what names a route with ignoreConflicts',
      ['/a/{x}', { path: '/{y}/b', ignoreConflicts: true }, { path: '/c/d/{p:path}', ignoreConflicts: true }, '/e/f/g',
        { path: '/e/f/*', order: -1, ignoreConflicts: true }], []],
    ['finds a media type that is compared as a header',
      [{ path: '/a', headers: 'Content-Type=text/csv' }, { path: '/b', headers: 'Accept!=text/csv' }, { path: '/c', headers: 'Accept' }],
      ['suspicious 0', 'suspicious 1']],
    ['finds a versioned route whose path lacks the variable that holds the version',
      [{ path: '/a', version: '1' }, { path: '/{v}/b', version: '1' }, '/c', { path: '/d', host: '{v}.test', version: '1' }],
      ['suspicious 0'], { versioning: { from: { variable: 'v' } } }],
    ['spares it where a default version reaches it',
      [{ path: '/a', version: '1' }], [], { versioning: { from: { variable: 'v' }, default: '1' } }],
    ['ignores case where the table does', ['/A/{x}', '/{y}/B', '/a/b'], [], { caseSensitive: false }],
  ];
  for (const [behaviour, mappings, expected, options] of cases) {
    it(behaviour, () => expect(summary(tableOf(mappings, options))).to.deep.equal(expected));
  }

  for (const from of [
    { header: 'X-Version' },
    { query: 'v' },
    { mediaTypeParameter: 'v' },
    { mediaType: 'application/vnd.acme.v{version}+json' },
    { variable: 'version' },
    { segment: 0 },
  ]) {
    it(`puts the version of an example in the ${Object.keys(from)}`, () => {
      const paths = ['/{version:v\\d}/a/{x}', '/{version:v\\d}/{y}/b'];
      const mappings = paths.map((path) => ({ path, version: '3+' }));
      const table = tableOf(mappings, { versioning: { from } });
      expect(table.match(table.conflicts()[0].example).version).to.equal('3');
    });
  }

  for (const regex of [
    '[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}',
    '(?:red|green)-(?<n>\\d{2,})',
    '[а-я]+\\.\\p{Lu}',
    '[^\\w]{2}\\u0416',
  ]) {
    it(`makes up a value for ${regex}`, () => {
      const table = tableOf([`/{id:${regex}}`, { path: '/**', order: -1 }]);
      const { url } = table.conflicts()[0].example;
      expect(decodeURIComponent(url)).to.match(new RegExp(`^/(?:${regex})$`, 'u'));
    });
  }

  it('spares a route that always loses to another, but wins a circle', () => {
    const pair = ['/a/a/**', '/a/**/**'];
    expect(summary(tableOf(pair))).to.deep.equal(['unreachable 0 1']);
    const circle = tableOf([...pair, '/{x}/**/a']);
    expect(circle.match({ url: '/a/a' }).handler).to.equal(0);
    expect(summary(circle)).not.to.include('unreachable 0 1');
  });

  it('says on one line what is wrong, where, and what to do', () => {
    const [{ message, example }] = tableOf([
      { method: 'GET', path: '/a\n', headers: 'X-Mode=on' },
      { path: '/**', order: -1 },
    ]).conflicts();
    expect(example).to.deep.equal({ method: 'GET', url: '/a%0A', headers: { 'x-mode': 'on' } });
    expect(message).to.match(
      /^GET '\/a\\u000a' \(headers 'x-mode=on'\) at .*tables\.ts:\d+ is unreachable: on GET \/a%0A with 'x-mode: on'.* has the lower order, -1 against 0\. Remove it/,
    );
  });

  it('survives a condition that throws on a made-up request', () => {
    const conditions = { kind: 'user', match: ({ headers }) => headers.cookie.includes('id') };
    const table = tableOf([
      { path: '/a', conditions },
      { path: '/a', conditions },
    ]);
    expect(table.conflicts()).to.deep.equal([]);
  });

  it('ends soon on patterns with many wildcards and no path in common', () => {
    const [segments, characters] = ['/**/a'.repeat(12), '*a'.repeat(12)];
    const table = tableOf(
      ['b', 'c'].flatMap((end) => [`${segments}/${end}/{x}`, `/${characters}${end}`]),
    );
    expect(summary(table)).to.deep.equal([]);
  });

  it("finds true ties among GitHub's routes, and none unreachable once one has an order", () => {
    // Octokit spells one endpoint in two ways, and `{basehead}` hides `{base}...{head}`.
    const isHidden = ({ path }) => path.endsWith('{base}...{head}');
    const routes = githubRoutes();
    const unreachable = tableOf(routes)
      .conflicts()
      .filter(({ kind }) => kind === 'unreachable');
    expect(unreachable.map((conflict) => routes[conflict.routes[0].handler])).to.deep.equal(
      routes.filter(isHidden),
    );

    const table = tableOf(
      routes.map((route) => (isHidden(route) ? { ...route, order: -1 } : route)),
    );
    const conflicts = table.conflicts();
    expect(conflicts.map(({ example }) => example.url)).to.include(
      '/repos/x/x/issues/comments/comments',
    );
    for (const { kind, example } of conflicts) {
      expect(kind).to.equal('ambiguous');
      expect(table.explain(example).candidates[0].rule).to.equal('tie-break');
    }
  });

  it("names 'narrowest' where that would make a route reachable, and only there", () => {
    const advice = (mappings) => tableOf(mappings).conflicts()[0].message;
    expect(advice(['/u/{id}.{format}', '/u/{name}'])).to.contain("Set comparator: 'narrowest'");
    expect(advice(['/u/{id}.{format}', { path: '/u/{name}', order: -1 }])).not.to.contain(
      'narrowest',
    );
    expect(summary(tableOf(['/u/{id}.{format}', '/u/{name}'], { comparator: 'narrowest' }))).to.eql(
      [],
    );
  });

  // prettier-ignore
  for (const [path, advice, url] of [
    ['/files/{p:path}', 'Write {*p}', '/files/path'],
    ['/{id:long}', 'Write {id:int}', '/long'],
    ['/{id:int:min(1)}', 'Write {id:int}', '/int:min1'],
    ['/{id:guid}', 'Write {id:uuid}', '/guid'],
    ['/{id:UUID}', 'Write {id:uuid}', '/UUID'],
    ['/{x:float}.json', 'Write {x:-?\\d+(?:\\.\\d+)?}', '/float.json'],
    ['/{name:str}', 'Write {name}', '/str'],
    ['/v2/{name:.*}/tags', 'Write {*name} for several', '/v2/x/tags'],
    ['/tea%20room/{id}', "Write ' ' in place of %20", '/tea%2520room/x'],
    ['/caf%C3%A9', "Write 'é' in place of %C3%A9", '/caf%25C3%25A9'],
    ['/bins/{id}#parts', 'nothing from a # on', '/bins/x%23parts'],
    ['/cars;color=red', 'removeSemicolonContent: false', '/cars%3Bcolor=red'],
    ['/search?q={q}', 'starts no query', '/searchxq=x'],
  ]) {
    it(`finds ${path} suspicious, and says what to write`, () => {
      const table = tableOf([path]);
      const [{ kind, message, example }, ...others] = table.conflicts();
      expect([kind, example.url, others]).to.eql(['suspicious', url, []]);
      expect(message).to.contain(advice);
      expect(table.match(example).matched).to.equal(true);
    });
  }

  for (const [path, options] of [
    ['/{id:int}/{key:uuid}/{kind:word}'],
    ['/{p:path}', { variableTypes: { path: '[a-z]+' } }],
    ['/{p:(path)}'],
    ['/files/{name:.*}'],
    ['/files/{name:.+}/meta'],
    ['/100%/\\%20/c\\#/a\\;b'],
    ['/cars;color=red', { removeSemicolonContent: false }],
    [['/notes:count', '/notes:purge']],
  ]) {
    it(`finds nothing suspicious in ${path}`, () => {
      expect(summary(tableOf([{ path }], options))).to.eql([]);
    });
  }

  describe("in a framework's syntax", () => {
    const first = (path) => ({ path, order: -1 });
    // prettier-ignore
    const nativeCases = [
      ['takes chained repeats for no conflict', ['/a/{x}', '/a/{y}', '/a/{x}'], []],
      ['knows that a wildcard hides what is under it', [first('/files/*'), '/files/a'], ['unreachable 1 0']],
      ['knows that a wildcard needs its slash', [first('/files/*'), '/files/**'], []],
      ['knows that a wildcard may need text', [first('/tree/*parts'), '/tree/*'], []],
      ['does not trust the shape of a path with a regex', [first('/items/:id(^\\d+)'), '/items/{name}'], []],
      ['does not trust the shape of a RegExp', [first(/^\/(?<all>x)$/), '/{name}'], []],
      ['finds two verbs after a colon, which are both variables', ['/notes:count', '/notes:purge'], ['suspicious 1 0']],
      ['takes one such path, however often, for a variable', ['/notes:count', '/notes:count'], []],
      ['knows that a variable may be empty', ['/posts/:id?', first(['/posts', '/posts/{id}'])], []],
    ];
    for (const [behaviour, mappings, expected] of nativeCases) {
      it(behaviour, () => expect(summary(nativeTable(mappings))).to.deep.equal(expected));
    }
  });
});

describe('conflicts among routes that keep their order of adding', () => {
  function engineOf(routes, options = {}) {
    const engine = nativeEngine([], options);
    routes.forEach(([path, mayPassOn], position) => {
      const ordered = mayPassOn === undefined ? undefined : { position, mayPassOn };
      engine.add({ method: 'GET', ...(path.path ? path : { path }) }, position, { ordered });
    });
    return engine;
  }

  // prettier-ignore
  for (const [behaviour, routes, expected, warnings] of [
    ['has no ties', [['/a/{x}', false], ['/{y}/b', false]], [], 0],
    ['has no finding for a repeat', [['/a', false], ['/a', false]], [], 0],
    ['has none for a narrower route that overtakes', [['/{x}', false], ['/a', false]], [], 0],
    ['names one that does not overtake, but not at start-up', [['/{x}', true], ['/a', false]], ['suspicious 1 0'], 0],
    ['finds one that a mapping hides', [['/a', false], [{ path: '/**', order: -1 }]], ['unreachable 0 1'], 1],
  ]) {
    it(behaviour, () => {
      const engine = engineOf(routes);
      expect(summary(viewOf(engine))).to.eql(expected);
      const lines = [];
      new StartupCheck(engine, (line) => lines.push(line)).run();
      expect(lines).to.have.length(warnings);
    });
  }
});

describe('onConflict', () => {
  const ambiguous = ['/a/{x}', '/{y}/b'];
  const both = [...ambiguous, '/c/d/e', { path: '/c/d/*', order: -1 }];
  const warningsOf = (mappings, options, extra = []) => {
    const warnings = [];
    new StartupCheck(
      nativeEngine(mappings, options),
      (line) => warnings.push(line),
      () => extra,
    ).run();
    return warnings;
  };

  it("warns of the adapter's findings and of unreachable routes, but not of ties", () => {
    const [own, unreachable, ...others] = warningsOf(both, {}, ['A guard is skipped.']);
    expect(own).to.equal('A guard is skipped.');
    expect(unreachable).to.match(/^'\/c\/d\/e' .*is unreachable/);
    expect(others).to.deep.equal([]);
  });

  it('cuts a long list short, and says how much is left', () => {
    const hidden = Array.from({ length: 50 }, (_, i) => `/page${i}`);
    const warnings = warningsOf([{ path: '/**', order: -1 }, ...hidden]);
    expect(warnings).to.have.length(21);
    expect(warnings[20]).to.contain('30 more');
  });

  it("throws one error for all three kinds under 'throw'", () => {
    const error = errorOf(() => warningsOf(both, { onConflict: 'throw' }, ['A guard is skipped.']));
    expect(error.code).to.equal('BESTMATCH_CONFLICT');
    expect(error.message).to.match(/guard is skipped.*\n.*is unreachable.*\n.*are ambiguous/);
  });

  it("only warns of suspicious patterns and of an adapter's doubts, even under 'throw'", () => {
    const warnings = [];
    const engine = nativeEngine(['/{p:path}'], { onConflict: 'throw' });
    const warn = (line) => warnings.push(line);
    new StartupCheck(engine, warn, undefined, () => ['A doubt.']).run();
    expect(warnings).to.have.length(2);
    expect(warnings.join('\n')).to.match(/^A doubt\.\n.*may not mean what it says/);
  });

  // prettier-ignore
  for (const [what, mappings, options] of [
    ['a tie between two regexes', ['/{a:.+\\.json}', '/{b:report.+}']],
    ['a route behind a wider regex', [{ path: '/{s:slug}', order: -1 }, '/{id:uuid}']],
    ['a route that two others hide between them', ['/asc', '/desc', '/{d:asc|desc}']],
    ['a route that versions leave no request', [{ path: '/a', version: '1+' }, '/a'],
      { versioning: { ...versioning, default: '1', supported: '1' } }],
    ['an older version in the way', [{ path: '/a', version: '1+', query: 'q' }, { path: '/a', version: '2+' }], { versioning }],
  ]) {
    it(`only warns of ${what}, which used to start under 'throw'`, () => {
      expect(warningsOf(mappings, { ...options, onConflict: 'throw' })).to.have.length(1);
    });
  }

  it('does not load the library for regexes for ordinary routes, but does for a real question', () => {
    const script = `
      const { StartupCheck } = require('./packages/core/src/adapter/startup-check');
      const { nativeEngine } = require('./packages/core/test/inspect/native-table');
      const loads = (mappings) => {
        const options = { versioning: { from: { header: 'v' } }, suffixPatternMatch: ['json'] };
        new StartupCheck(nativeEngine(mappings, options), () => {}).run();
        return require.resolve('refa') in require.cache;
      };
      const sku = '/items/{sku:[A-Z]{3}-[0-9]+}';
      console.log(
        loads([
          ...require('./examples/github-api/routes.js').githubRoutes(),
          ...['me', '{id:int}', '{id:uuid}', '{day:date}', '{name}', '**'].map((end) => '/u/' + end),
          ...['1+', '2+'].map((version) => ({ path: sku, version })),
          '/items/new', '/items/{name}', sku + '/parts', sku + '/{kind}', /^\\/(?<old>old)$/,
        ]),
        loads([{ path: '/{s:slug}', order: -1 }, '/{id:[A-Z]{3}}']),
      );`;
    const output = execFileSync(process.execPath, ['-r', 'tsx/cjs', '-e', script]);
    expect(String(output).match(/true|false/g)).to.eql(['false', 'true']);
  });

  it("starts GitHub's routes without a warning under 'narrowest', with no order", () => {
    expect(warningsOf(githubRoutes(), {})).to.have.length(1);
    for (const suffixPatternMatch of [false, ['json']]) {
      expect(warningsOf(githubRoutes(), { comparator: 'narrowest', suffixPatternMatch })).to.eql(
        [],
      );
    }
  });

  it('warns once of an earlier route that a late one hides, and forgets a removed one', () => {
    const warnings = [];
    const engine = nativeEngine(['/a/b', { path: '/c/*', order: -1, name: 'gone' }]);
    const check = new StartupCheck(engine, (line) => warnings.push(line));
    check.run();
    engine.remove('gone');
    engine.add('/c/d', 2);
    engine.add({ path: '/a/*', order: -1 }, 3);
    check.run();
    check.run();
    expect(warnings).to.have.length(1);
    expect(warnings[0]).to.match(/^'\/a\/b' .*is unreachable/);
  });

  it("lets a sound table start under 'throw'", () => {
    expect(warningsOf(['/a', '/{b}'], { onConflict: 'throw' })).to.deep.equal([]);
  });

  for (const onConflict of ['warn', 'ignore']) {
    it(`calls no condition of routes that only tie under '${onConflict}'`, () => {
      let calls = 0;
      const conditions = { kind: 'counted', match: () => ++calls > 0 };
      warningsOf(
        ambiguous.map((path) => ({ path, conditions })),
        { onConflict },
      );
      expect(calls).to.equal(0);
    });
  }

  it("says nothing under 'ignore'", () => {
    expect(warningsOf(both, { onConflict: 'ignore' }, ['A guard is skipped.'])).to.deep.equal([]);
  });
});
