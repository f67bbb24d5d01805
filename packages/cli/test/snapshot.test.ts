import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import express from 'express';
import express4 from 'express4';
import fc from 'fast-check';
import fastify from 'fastify';
import { createRouteTable, diffTables } from 'bestmatch';
import { presetFor, router, tableOf } from 'bestmatch/express';
import { plugin } from 'bestmatch/fastify';
import { destinationOf, diffApps, explainApp, wholeAppOf } from '#core/tooling';
import { runs } from '../../../integration/support/runs';
import * as drawn from '../../core/test/support/drawn';
import { restoreApp } from '../src/snapshot/restore';
import { takeSnapshot } from '../src/snapshot/take';
import { parseSnapshot, printSnapshot } from '../src/snapshot/text';

const end = (_req, res) => res.end();
const textOf = (table) => printSnapshot(takeSnapshot(wholeAppOf(table), false));
const read = (text) => restoreApp(parseSnapshot(text));
const copyOf = (table) => read(textOf(table));
const summaryOf = ({ changes }) =>
  changes.map(
    ({ kind, before, after }) => `${kind} ${before?.mapping.path} ${after?.mapping.path}`,
  );

function tableWith(mappings, options = {}) {
  const table = createRouteTable(options);
  for (const mapping of mappings) {
    try {
      table.add(mapping, 1);
    } catch {
      // A drawn mapping may repeat another.
    }
  }
  return table;
}

function answerOf(app, request) {
  const { outcome, winner } = destinationOf(app, request) ?? {};
  if (!winner) return outcome?.status;
  const { path, method, version, host } = winner.route.mapping;
  return [winner.table.mount.source, path, method, version, host, outcome.headers];
}

function expectSameAnswers(table, requests) {
  const [app, copy] = [wholeAppOf(table), copyOf(table)];
  for (const request of requests.map((one) => (typeof one === 'string' ? { url: one } : one))) {
    expect(answerOf(copy, request), request.url).to.eql(answerOf(app, request));
  }
}

describe('a snapshot', () => {
  const mappings = fc.array(
    drawn.mapping.map((one) => ({ ...one, conditions: undefined })),
    { maxLength: 6 },
  );
  const options = drawn.options.filter(
    ({ versioning }) =>
      ![versioning.from, versioning.default].some((one) => one instanceof Function),
  );

  it('answers every request as its table does', () => {
    const requests = fc.array(drawn.request(3), { minLength: 30 });
    const property = fc.property(mappings, options, requests, (all, given, asked) =>
      expectSameAnswers(tableWith(all, given), asked),
    );
    fc.assert(property, runs(40));
  });

  it('gives the same diff as its table', () => {
    const property = fc.property(mappings, mappings, options, (kept, added, given) => {
      const [before, after] = [
        tableWith(kept, given),
        tableWith([...kept.slice(1), ...added], given),
      ];
      const [direct, indirect] = [
        diffTables(before, after),
        diffApps(copyOf(before), copyOf(after)),
      ];
      fc.pre(direct.complete);
      expect(summaryOf(indirect)).to.have.members(summaryOf(direct));
      expect(indirect.complete).to.equal(true);
    });
    fc.assert(property, runs(10));
  });

  it('does not depend on the order of adding', () => {
    const all = ['/b', { path: '/a', method: 'PUT' }, { path: '/a', method: 'GET' }, '/{x}'];
    expect(textOf(tableWith(all.toReversed()))).to.equal(textOf(tableWith(all)));
  });

  it('keeps the order of routes that only their order tells apart', () => {
    const api = router({ onConflict: 'ignore' }).get('/{z}', end).get('/{a}', end);
    expectSameAnswers(tableOf(api), ['/x']);
  });

  for (const [name, host] of Object.entries({ 4: express4, 5: express })) {
    it(`keeps mounts, their place among the routes, and native routes, on Express ${name}`, () => {
      const inner = router().get('/z', end).get('/a', end).get('/files/*rest', end);
      const api = router({
        onConflict: 'ignore',
        variableTypes: { tenant: '[a-z]+' },
        strict: true,
      })
        .get('/in/z', end)
        .use('/{t:tenant}', inner)
        .get('/in/a', end)
        .get('/s/:id', end);
      const legacy = host
        .Router()
        .get('/:id', end)
        .get('/me', end)
        .get(/^\/\d\/\d$/, end);
      const paths = ['/in/z', '/in/a', '/1/a', '/x/files/a/b', '/x/files/', '/s/1', '/s/1/'];
      expectSameAnswers(tableOf(host().use(['/old', '/old/1'], legacy).use('/API', api)), [
        ...paths.map((path) => `/api${path}`),
        ...['/old/me', '/OLD/1/2', '/old/1/x'],
      ]);
    });
  }

  for (const host of [express4, express]) {
    it(`keeps the order of adding under presetFor, on Express ${host === express ? 5 : 4}`, () => {
      const api = router(presetFor(host)).get('/:id', end).get('/me', end).all('/:a/rpc', end);
      api
        .get('/:id/posts', (_req, _res, next) => next())
        .get('/me/posts', end)
        .get(/^\/a\/\d$/, end);
      expectSameAnswers(tableOf(api), ['/me', '/7', '/me/posts', '/x/rpc/', '/a/1', '/a/b']);
    });
  }

  it("keeps the order of Fastify's tree, and its empty variables", async () => {
    const app = fastify();
    await app.register(plugin, { onConflict: 'ignore' });
    for (const path of ['/v*', '/:id', '/a/:id/b', '/a/*', '/r/:a', '/r/:id(\\d+)'])
      app.get(path, () => '');
    await app.ready();
    expectSameAnswers(app.routeTable, ['/v1', '/x', '/r/1', '/a//b', '/a/', '/a']);
  });

  it('keeps what each `when` said, so that it shows a route that has lost its guard', () => {
    const interceptors = [{ name: 'auth', when: ({ meta }) => !meta.public, handler() {} }];
    const copy = (meta) => copyOf(tableWith(['/a', { path: '/b', meta }], { interceptors }));
    const diff = diffApps(copy({}), copy({ public: true }));
    expect(summaryOf(diff)).to.eql(['unguarded /b /b']);
    expect(diff.complete).to.equal(true);
  });

  const RANKS = ['old', 'new'];
  const format = {
    parse: (text) => RANKS.indexOf(text) + 1 || undefined,
    compare: (a, b) => a - b,
  };
  for (const [kind, options, mapping] of [
    ['comparator', { comparator: () => 0 }, {}],
    ['version resolver', { versioning: { from: () => '1' } }, { version: '2+' }],
    [
      'default version',
      { versioning: { from: { query: 'v' }, default: () => '1' } },
      { version: '2+' },
    ],
    ['version format', { versioning: { from: { query: 'v' }, format } }, { version: 'old..new' }],
  ]) {
    it(`still shows a lost route under a ${kind} of the user's, and says that it may miss others`, () => {
      const before = copyOf(tableWith([{ path: '/a', ...mapping }], options));
      const diff = diffApps(before, copyOf(tableWith([], options)));
      expect(summaryOf(diff)).to.eql(['lost /a undefined']);
      expect(diff.complete).to.equal(false);
    });
  }

  it('is never complete with a custom condition', () => {
    const copy = copyOf(
      tableWith([{ path: '/a', conditions: { kind: 'beta', match: () => true } }]),
    );
    expect(diffApps(copy, copy).unknown).to.eql(["The condition 'beta' is a function of yours."]);
  });
});

describe('the snapshots of earlier releases', () => {
  const sample = (name) => readFileSync(join(__dirname, 'formats/1', name), 'utf8');

  for (const [file, answers] of Object.entries(JSON.parse(sample('answers.json')))) {
    it(`send each recorded request where it went, for ${file}`, () => {
      const app = read(sample(file));
      for (const { request, answer } of answers) {
        const { result, interceptors } = explainApp(app, request);
        const found = result.matched
          ? (result.route.mapping.name ?? result.pattern)
          : result.status;
        expect([found, ...interceptors], JSON.stringify(request)).to.eql(answer);
      }
    });
  }
});

describe('a broken snapshot', () => {
  const good = textOf(tableWith([{ path: '/a', method: 'GET' }]));

  for (const [fault, text, message] of [
    ['is empty', ' \n', 'It is empty.'],
    ['is cut short', good.slice(0, 120), 'It is cut short'],
    ["has npm's banner", `\n> app@1.0.0 routes\n${good}`, "It starts with '> app@1.0.0 routes'"],
    [
      'has a merge conflict',
      good.replace('  "routes"', '<<<<<<< HEAD\n$&'),
      'merge conflict at line 9',
    ],
    ['is other JSON', '[]', 'It has no "format"'],
    ['is from a later release', good.replace('"version": 1', '"version": 2'), 'reads up to 1'],
    ['lacks a list', good.replace(/,\s*"unknown": \[\]/, ''), 'It lacks unknown.'],
    [
      'has a wrong type',
      good.replace('["GET"]', '7'),
      'Its routes[0].method is 7, and not a list.',
    ],
    ['has a stray key', good.replace('"method"', '"__proto__"'), "'routes[0].__proto__'"],
    ['has a wrong pattern', good.replace('"/a"', '"/{a"'), 'In routes[0]:'],
    [
      'has a wrong option',
      good.replace('"id": "/"', '$&, "options": {"regex": 1}'),
      'In routers[0]:',
    ],
    ['names no router', good.replace('"router":"/"', '"router":"/x"'), "has the id '/x'"],
  ]) {
    it(`gets one sentence if it ${fault}`, () => {
      expect(() => read(text))
        .to.throw(message)
        .and.have.property('message')
        .not.include('\n');
    });
  }
});
