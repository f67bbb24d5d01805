import { expect } from 'chai';
import { expectFailure, failure, load } from './project';

const TOP = 'bestmatch.config.json';

describe('extends', () => {
  it('merges each base underneath the file, a later one over an earlier one', async () => {
    const options = await load({
      [TOP]: { extends: ['./a.yaml', './b.cjs'], contextPath: '/top' },
      'a.yaml': 'contextPath: /a\nmaxUrlLength: 1\nregex: native',
      'b.cjs': "module.exports = { contextPath: '/b', maxUrlLength: 2 };",
    });
    expect(options).to.deep.equal({ contextPath: '/top', maxUrlLength: 2, regex: 'native' });
  });

  const packages = {
    'CommonJS main': [{}, 'index.js', "module.exports = { regex: 'native' };"],
    'YAML main': [{ main: 'policy.yaml' }, 'policy.yaml', 'regex: native'],
    'JSON export': [{ exports: './policy.json' }, 'policy.json', { regex: 'native' }],
    'only export is for import': [
      { type: 'module', exports: { '.': { import: './policy.js' } } },
      'policy.js',
      "export default { regex: 'native' };",
    ],
  };
  for (const [kind, [manifest, file, content]] of Object.entries(packages)) {
    it(`loads a package with this entry: ${kind}`, async () => {
      const options = await load({
        [TOP]: { extends: '@acme/routing' },
        'node_modules/@acme/routing/package.json': { name: '@acme/routing', ...manifest },
        [`node_modules/@acme/routing/${file}`]: content,
      });
      expect(options).to.deep.equal({ regex: 'native' });
    });
  }

  it('resolves each name from the file that holds it', async () => {
    const { comparator, regex } = await load({
      [TOP]: { extends: 'acme' },
      'rank.js': "module.exports = () => 'of the app';",
      'node_modules/acme/index.json': { extends: 'inner', strategies: { comparator: './rank.js' } },
      'node_modules/acme/rank.js': "module.exports = () => 'of the package';",
      'node_modules/acme/node_modules/inner/index.json': { regex: 'native' },
    });
    expect([comparator(), regex]).to.deep.equal(['of the package', 'native']);
  });

  it('does not let a base that is reached twice undo what lies between', async () => {
    const options = await load({
      [TOP]: { extends: ['./a.json', './b.json'] },
      'a.json': { extends: './base.json', contextPath: '/a' },
      'b.json': { extends: './base.json' },
      'base.json': { contextPath: '/base' },
    });
    expect(options).to.deep.equal({ contextPath: '/a' });
  });

  it('leaves the object that a base exports as it was', async () => {
    const files = {
      [TOP]: { extends: './base.cjs', versioning: { default: '2' } },
      'base.cjs':
        "'use strict'; const versioning = Object.freeze({ from: { query: 'v' }, default: '1' });" +
        'module.exports = Object.freeze({ versioning });',
    };
    expect((await load(files)).versioning.default).to.equal('2');
  });

  it('shows a circle', async () => {
    const error = await failure(
      load({
        [TOP]: { extends: './a.json' },
        'a.json': { extends: './b.json' },
        'b.json': { extends: './a.json' },
      }),
    );
    expect(error.code).to.equal('BESTMATCH_INVALID_CONFIG');
    expect(error.message).to.match(/^In \S+b\.json: .*a\.json -> \S+b\.json -> \S+a\.json\./);
  });

  it('names the base that holds a wrong value', () =>
    expectFailure(
      load({ [TOP]: { extends: './base.yaml' }, 'base.yaml': 'regex: fast' }),
      'base.yaml: ',
    ));

  const missing = [
    ['acme-routing', 'Install the package'],
    ['./gone.json', 'Write a path from'],
    ['base.json', "Write './base.json'"],
    ['node:fs', "Node's own"],
    [true, 'Write a string'],
  ];
  for (const [name, advice] of missing) {
    it(`refuses ${name}, even with onLoadError, since a policy must not go missing`, () => {
      const loading = load({ [TOP]: { extends: name }, 'base.json': {} }, { onLoadError() {} });
      return expectFailure(loading, TOP, String(name), advice);
    });
  }
});
