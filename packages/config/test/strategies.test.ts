import { expect } from 'chai';
import { createRouteTable } from 'bestmatch';
import { loadStrategies } from 'bestmatch/config';
import { expectFailure, failure, load, project } from './project';

const TOP = 'bestmatch.config.json';
const gives = (value) => `module.exports = () => ${JSON.stringify(value)};`;

/** Loads `names`, by default all of the files, as a kind of the user's own. */
function loadOwn(files, parameters = {}, names = Object.keys(files).map((name) => `./${name}`)) {
  const cwd = project({ [TOP]: { strategies: { auditors: names } }, ...files });
  return loadStrategies('auditors', { cwd, env: {}, ...parameters });
}

describe('loadStrategies', () => {
  const forms = {
    'the default export': ['a.mjs', "export default 'A';"],
    'module.exports': ['a.cjs', "module.exports = 'A';"],
    'a compiled default export': ['a.cjs', "exports.__esModule = true; exports.default = 'A';"],
    'what create gives for the context': ['a.mjs', 'export const create = ({ name }) => name;'],
    'what an async create gives': ['a.mjs', 'export const create = async ({ name }) => name;'],
    'what a create that only running the module shows gives': [
      'a.cjs',
      'module.exports = (() => ({ create: ({ name }) => name }))();',
    ],
  };
  for (const [form, [name, text]] of Object.entries(forms)) {
    it(`takes ${form} as the strategy`, async () => {
      expect(await loadOwn({ [name]: text }, { context: { name: 'A' } })).to.deep.equal(['A']);
    });
  }

  it('does not call a method named create on a default export', async () => {
    const [strategy] = await loadOwn({ 'a.mjs': "export default { create: () => 'made' };" });
    expect(strategy.create()).to.equal('made');
  });

  it('finds a package whose only export is for import', async () => {
    const files = {
      'node_modules/acme/package.json': { exports: { './audit': { import: './audit.mjs' } } },
      'node_modules/acme/audit.mjs': "export default 'A';",
    };
    expect(await loadOwn(files, {}, ['acme/audit'])).to.deep.equal(['A']);
  });

  it('sorts by order, which is 0 if left out, then as named, and creates in that order', async () => {
    const creates = (name) => `(made) => (made.push('${name}'), '${name}')`;
    const context = [];
    const files = {
      'late.mjs': `export const order = 5, create = ${creates('late')};`,
      'z.mjs': `export const create = ${creates('z')};`,
      'a.mjs': `export const create = ${creates('a')};`,
      'early.cjs': `module.exports = { order: -1, create: ${creates('early')} };`,
    };
    expect(await loadOwn(files, { context })).to.deep.equal(['early', 'z', 'a', 'late']);
    expect(context).to.deep.equal(['early', 'z', 'a', 'late']);
  });

  it('creates a module once, however it is spelt', async () => {
    const files = { 'lib/a.js': 'exports.create = (made) => made.push(0);' };
    const names = ['./lib/a.js', './lib/a', './lib/../lib/a.js', './lib/a.js'];
    expect(await loadOwn(files, { context: [] }, names)).to.deep.equal([1]);
  });

  it('adds up the lists of all sources, unless null takes the lower ones away', async () => {
    const cwd = project({
      [TOP]: { extends: './base.json', strategies: { auditLogs: './b.mjs' } },
      'base.json': { strategies: { auditLogs: ['./a.mjs'] } },
      ...Object.fromEntries([...'abc'].map((x) => [`${x}.mjs`, `export default '${x}';`])),
    });
    const env = { BESTMATCH_STRATEGIES__AUDIT_LOGS: './c.mjs, ./a.mjs' };
    expect(await loadStrategies('auditLogs', { cwd, env })).to.deep.equal(['a', 'b', 'c']);
    const overrides = { strategies: { auditLogs: null } };
    expect(await loadStrategies('auditLogs', { cwd, env, overrides })).to.deep.equal([]);
  });

  it('gives an empty list for a kind that nothing names', async () => {
    expect(await loadStrategies('constructor', { cwd: project(), env: {} })).to.deep.equal([]);
  });

  const failures = {
    'is missing': [undefined, 'was not found'],
    'throws as it loads': ["throw new Error('No licence');", 'No licence'],
    'imports what is missing': ["import 'left-pad-2';", 'left-pad-2'],
    'has a syntax error': ['export default {', 'failed to load'],
    'rejects in create': ["export const create = () => Promise.reject('No db');", 'No db'],
    'exports no strategy': ['export const other = 1;', 'default export'],
    'has an order that is no number': ["export const order = 'first'; export default 1;", 'number'],
    'has a create that is no function': ['export const create = true;', 'function'],
  };
  for (const [fault, [text, cause]] of Object.entries(failures)) {
    const files = { 'good.mjs': "export default 'good';", ...(text && { 'bad.mjs': text }) };
    const names = ['./bad.mjs', './good.mjs', './bad.mjs'];

    it(`names a module that ${fault}, and the file that names it`, () =>
      expectFailure(loadOwn(files, {}, names), TOP, "'./bad.mjs'", cause));

    it(`hands a module that ${fault} to onLoadError once, and goes on`, async () => {
      const heard = [];
      const onLoadError = (error, name) => heard.push([error.code, name]);
      expect(await loadOwn(files, { onLoadError }, names)).to.deep.equal(['good']);
      expect(heard).to.deep.equal([['BESTMATCH_LOAD_FAILED', './bad.mjs']]);
    });
  }

  it('fails with what onLoadError throws', async () => {
    const onLoadError = async (error) => Promise.reject(error);
    const error = await failure(loadOwn({}, { onLoadError }, ['gone']));
    expect(error.key).to.equal('strategies.auditors');
  });
});

describe('the strategies of loadOptions', () => {
  it('ranks routes with the named comparator', async () => {
    const options = await load({
      [TOP]: { strategies: { comparator: './shortest.mjs' } },
      'shortest.mjs': 'export default (a, b) => a.source.length - b.source.length;',
    });
    const table = createRouteTable(options);
    table.add('/users/me', 'specific');
    table.add('/**', 'short');
    expect(table.match({ url: '/users/me' }).handler).to.equal('short');
  });

  it('reads versions with the named resolvers, beside the sources in from', async () => {
    const files = {
      [TOP]: { versioning: { from: { query: 'v' } }, strategies: { versionResolvers: './t.mjs' } },
      't.mjs': 'export const create = (pins) => ({ headers }) => pins[headers.tenant];',
    };
    const table = createRouteTable(await load(files, { context: { acme: '2' } }));
    for (const version of ['1', '2']) table.add({ path: '/a', version }, version);
    expect(table.match({ url: '/a', headers: { tenant: 'acme' } }).handler).to.equal('2');
    expect(table.match({ url: '/a?v=1', headers: {} }).handler).to.equal('1');
  });

  it('needs no from beside a resolver', async () => {
    const files = { [TOP]: { strategies: { versionResolvers: './t.js' } }, 't.js': gives('7') };
    expect((await load(files)).versioning.from.map((resolve) => resolve())).to.deep.equal(['7']);
  });

  it('takes the comparator of the highest source, as an option or a strategy', async () => {
    const files = {
      'base.json': { comparator: 'leftmost' },
      [TOP]: { extends: './base.json', strategies: { comparator: './a.js' } },
      'a.js': gives('a'),
      'b.js': gives('b'),
    };
    const comparatorWith = async (env) => (await load(files, { env })).comparator;
    expect((await comparatorWith({}))()).to.equal('a');
    expect((await comparatorWith({ BESTMATCH_STRATEGIES__COMPARATOR: './b.js' }))()).to.equal('b');
    expect(await comparatorWith({ BESTMATCH_COMPARATOR: 'ant' })).to.equal('ant');
  });

  it('falls back on a lower source, then the default, if onLoadError takes a failure', async () => {
    const parameters = { overrides: { strategies: { comparator: './gone.js' } }, onLoadError() {} };
    const lower = { comparator: 'leftmost' };
    expect(await load({ [TOP]: lower }, parameters)).to.deep.equal(lower);
    expect(await load({}, parameters)).to.deep.equal({});
  });

  it("does not load the user's own kinds", async () => {
    expect(await load({ [TOP]: { strategies: { resolvers: './gone.js' } } })).to.deep.equal({});
  });

  const mistakes = [
    [{ strategies: { comparator: './text.js' } }, 'Make a function its default export'],
    [{ strategies: { comparator: ['./a.js', './text.js'] } }, 'Name one module'],
    [{ strategies: { comparator: './a.js' }, comparator: 'ant' }, 'Keep one'],
    [{ strategies: { versionResolver: './a.js' } }, "Did you mean 'versionResolvers'?"],
    [{ strategies: { versionResolvers: './a.js' }, versioning: true }, 'Write an object'],
    [{ strategies: { auditors: [{ path: './a.js' }] } }, 'Write a string'],
    [{ strategies: ['./a.js'] }, 'Write an object'],
  ];
  for (const [config, advice] of mistakes) {
    it(`refuses ${JSON.stringify(config)}`, () => {
      const files = { [TOP]: config, 'a.js': gives(0), 'text.js': "module.exports = 'ant';" };
      return expectFailure(load(files), TOP, advice);
    });
  }
});
