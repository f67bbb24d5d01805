import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { loadOptions } from 'bestmatch/config';
import { expectFailure, failure, load, project } from './project';

const JSON_FILE = 'bestmatch.config.json';

describe('the sources of options', () => {
  const esm = "export default { contextPath: '/api' };";
  const cjs = "module.exports = { contextPath: '/api' };";
  const places = {
    'a .js file in CommonJS': { 'bestmatch.config.js': cjs },
    'a .js file in an ES package': {
      'bestmatch.config.js': esm,
      'package.json': { type: 'module' },
    },
    'an .mjs file': { 'bestmatch.config.mjs': esm },
    'an .mjs file with named exports': {
      'bestmatch.config.mjs': "export const contextPath = await '/api';",
    },
    'a .cjs file': { 'bestmatch.config.cjs': cjs },
    'a compiled ES module': {
      'bestmatch.config.cjs':
        "Object.defineProperty(exports, '__esModule', { value: true });" +
        "exports.default = { contextPath: '/api' };",
    },
    'a .json file': { [JSON_FILE]: { $schema: './schema.json', contextPath: '/api' } },
    'a .jsonc file': { 'bestmatch.config.jsonc': { contextPath: '/api' } },
    'a .yaml file': { 'bestmatch.config.yaml': 'contextPath: /api' },
    'a .yml file': { 'bestmatch.config.yml': 'contextPath: /api' },
    'package.json': {
      'package.json': { dependencies: { bestmatch: '1' }, bestmatch: { contextPath: '/api' } },
    },
  };
  for (const [place, files] of Object.entries(places)) {
    it(`reads ${place}`, async () => {
      expect(await load(files)).to.deep.equal({ contextPath: '/api' });
    });
  }

  it('gives no options where nothing is set, so that the defaults of each host hold', async () => {
    expect(await load({ 'package.json': { dependencies: { bestmatch: '1' } } })).to.deep.equal({});
  });

  it('lets overrides beat variables, and variables beat the file', async () => {
    const options = await load(
      { [JSON_FILE]: { contextPath: '/file', maxUrlLength: 1, regex: 'native' } },
      {
        env: { BESTMATCH_CONTEXT_PATH: '/env', BESTMATCH_MAX_URL_LENGTH: '2' },
        overrides: { contextPath: '/code', maxUrlLength: undefined },
      },
    );
    expect(options).to.deep.equal({ contextPath: '/code', maxUrlLength: 2, regex: 'native' });
  });

  it('merges objects by key, and replaces lists and the source of a version', async () => {
    const versioning = { from: { header: 'V' }, default: '1', supported: ['1', '2'] };
    const overrides = { versioning: { from: { query: 'v' }, supported: ['1', '3'] } };
    expect(await load({ [JSON_FILE]: { versioning } }, { overrides })).to.deep.equal({
      versioning: { from: { query: 'v' }, default: '1', supported: ['1', '3'] },
    });
  });

  it('tries the prefixes of a higher source first', async () => {
    const { prefixes } = await load(
      { [JSON_FILE]: { prefixes: { '/a': 'x', '/b': 'y' } } },
      { overrides: { prefixes: { '/c': 'x', '/d': 'z' } } },
    );
    expect(Object.keys(prefixes)).to.deep.equal(['/c', '/d', '/a', '/b']);
  });

  it('puts the default back for null', async () => {
    const files = { [JSON_FILE]: { contextPath: '/api', versioning: { from: { header: 'V' } } } };
    const parameters = { env: { BESTMATCH_CONTEXT_PATH: 'null' }, overrides: { versioning: null } };
    expect(await load(files, parameters)).to.deep.equal({});
  });

  it('passes functions, dates and a custom format on as they are', async () => {
    const format = { parse: Number, compare: (a, b) => a - b };
    const since = new Date(0);
    const versioning = { from: () => '1', format, deprecated: { 1: { since } } };
    const options = await load({}, { overrides: { versioning } });
    expect(options).to.deep.equal({ versioning });
    expect(options.versioning.format).to.equal(format);
  });

  it('reads process.env unless it is given another', async () => {
    process.env.BESTMATCH_REGEX = 'native';
    try {
      expect(await loadOptions({ cwd: project() })).to.deep.equal({ regex: 'native' });
      expect(await load({})).to.deep.equal({});
    } finally {
      delete process.env.BESTMATCH_REGEX;
    }
  });

  describe('the search for a file', () => {
    const from = (folder, ...inner) => {
      mkdirSync(join(folder, ...inner), { recursive: true });
      return loadOptions({ cwd: pathToFileURL(join(folder, ...inner)), env: {} });
    };

    it('goes up to the root of the package', async () => {
      const folder = project({ 'package.json': {}, [JSON_FILE]: { regex: 'native' } });
      expect(await from(folder, 'src', 'api')).to.deep.equal({ regex: 'native' });
    });

    it('takes nothing from outside the package, or from above a folder in none', async () => {
      const folder = project({ 'app/package.json': {}, [JSON_FILE]: { regex: 'native' } });
      expect(await from(folder, 'app')).to.deep.equal({});
      expect(await from(folder, 'loose')).to.deep.equal({});
    });

    it('gives way to BESTMATCH_CONFIG', async () => {
      const files = { [JSON_FILE]: { regex: 'native' }, 'env/prod.yaml': 'contextPath: /prod' };
      const env = { BESTMATCH_CONFIG: 'env/prod.yaml' };
      expect(await load(files, { env })).to.deep.equal({ contextPath: '/prod' });
    });

    it('refuses a BESTMATCH_CONFIG that names no file', () =>
      expectFailure(
        load({}, { env: { BESTMATCH_CONFIG: 'no.yaml' } }),
        'BESTMATCH_CONFIG',
        'no.y',
      ));

    it('refuses two configs in one folder', () =>
      expectFailure(
        load({ [JSON_FILE]: {}, 'package.json': { bestmatch: {} } }),
        `${JSON_FILE} and `,
        'package.json',
      ));

    it('refuses a kind of file that it cannot read', () =>
      expectFailure(load({ 'bestmatch.config.toml': '' }), 'bestmatch.config.toml', '.yaml'));
  });

  describe('a mistake', () => {
    const mistakes = [
      [{ caseSensitve: true }, 'caseSensitve', "Did you mean 'caseSensitive'?"],
      [{ extend: './a.json' }, 'extend', "Did you mean 'extends'?"],
      [{ caseSensitive: 'maybe' }, 'caseSensitive', 'Write true or false.'],
      [{ contextPath: '/{open' }, 'contextPath', '/{open'],
      [{ versioning: 'header' }, 'versioning', 'Write an object'],
      [{ versioning: { default: '1' } }, 'versioning.from', 'X-API-Version'],
      [{ versioning: { from: { heder: 'V' } } }, 'versioning.from.heder', "'header'"],
      [
        { versioning: { from: { header: 'V' }, deprecated: { '1.10': { since: '1/2/2026' } } } },
        'versioning.deprecated.1.10.since',
        '2026-01-01',
      ],
      [
        { versioning: { from: { header: 'V' }, deprecated: { 1: {} } } },
        'versioning.deprecated.1',
        'at least one',
      ],
      [['caseSensitive'], '', 'Write an object'],
    ];
    for (const [config, key, advice] of mistakes) {
      it(`in ${JSON.stringify(config)} names the file and the key, and no other source`, async () => {
        const cwd = project({ [JSON_FILE]: config });
        const error = await failure(loadOptions({ cwd, env: { BESTMATCH_REGEX: 'native' } }));
        expect(error.message.split(': ')[0]).to.equal(`In ${join(cwd, JSON_FILE)}`);
        expect(error.message).to.include(key).and.include(advice);
        expect(error.key).to.equal(key);
      });
    }

    it('is laid on the source whose value holds', async () => {
      const files = { [JSON_FILE]: { versioning: { from: { query: 'v' }, supported: ['1'] } } };
      const env = { BESTMATCH_VERSIONING__DEFAULT: '2' };
      await expectFailure(load(files, { env }), 'In BESTMATCH_VERSIONING__DEFAULT: ');
      await expectFailure(load(files, { overrides: { regex: 'fast' } }), 'In overrides: ');
    });

    it('in the code of a config file keeps its cause', async () => {
      const error = await failure(load({ 'bestmatch.config.js': "throw new Error('No vault')" }));
      expect(error.code).to.equal('BESTMATCH_LOAD_FAILED');
      expect(error.message).to.match(/bestmatch\.config\.js: .*No vault/);
      expect(error.cause.message).to.equal('No vault');
    });

    it('in the parameters is refused too', async () => {
      await expectFailure(loadOptions({ override: {} }), "Did you mean 'overrides'?");
      await expectFailure(loadOptions({ cwd: join(project(), 'gone') }), 'gone', 'folder');
      await expectFailure(loadOptions({ onLoadError: 'ignore' }), 'onLoadError', 'function');
    });
  });

  describe('a key named __proto__', () => {
    afterEach(() => expect({}.polluted).to.equal(undefined));

    for (const name of [JSON_FILE, 'bestmatch.config.yaml']) {
      it(`is an unknown option in ${name}`, async () => {
        const payload = '{"__proto__": {"polluted": "yes"}}';
        await expectFailure(load({ [name]: payload }), "no option '__proto__'");
        await expectFailure(load({ [name]: `{"versioning": ${payload}}` }), 'versioning.__proto__');
      });

      it(`is an ordinary prefix in ${name}`, async () => {
        const { prefixes } = await load({ [name]: '{"prefixes": {"__proto__": "a"}}' });
        expect(Object.entries(prefixes)).to.deep.equal([['__proto__', ['a']]]);
      });
    }
  });
});
