import { expect } from 'chai';
import { expectFailure, load } from './project';

const FILE = 'bestmatch.config.json';
const giving = (text) => `module.exports = () => '${text}';`;
const results = ({ interceptors }) => interceptors.map(({ handler }) => handler());
const layered = {
  'base/config.json': { interceptors: [{ handler: './guard.cjs' }] },
  'base/guard.cjs': giving('base'),
  'guard.cjs': giving('own'),
  [FILE]: { extends: './base/config.json', interceptors: [{ handler: './guard.cjs' }] },
};

describe('interceptors in a config', () => {
  it('follow those of lower sources, each with modules from its own folder', async () => {
    const overrides = { interceptors: [{ handler: () => 'code' }] };
    const env = { BESTMATCH_INTERCEPTORS: '[{ path: /a/**, handler: ./guard.cjs }]' };
    const options = await load(layered, { env, overrides });
    expect(results(options)).to.deep.equal(['base', 'own', 'own', 'code']);
    expect(options.interceptors[2].path).to.equal('/a/**');
  });

  it('are taken away by null, and not by an empty list', async () => {
    expect(await load(layered, { overrides: { interceptors: null } })).to.deep.equal({});
    expect(results(await load(layered, { overrides: { interceptors: [] } }))).to.have.length(2);
  });

  it('get the context if their module has a create', async () => {
    const files = {
      [FILE]: { interceptors: [{ handler: './guard.cjs' }] },
      'guard.cjs': 'exports.create = (context) => () => context;',
    };
    expect(results(await load(files, { context: 'db' }))).to.deep.equal(['db']);
  });

  const broken = {
    'is missing': {},
    throws: { 'guard.cjs': 'throw new Error("no key");' },
    'gives no function': { 'guard.cjs': 'module.exports = 1;' },
  };
  for (const [fault, module] of Object.entries(broken)) {
    it(`stop the load if a module ${fault}, even with onLoadError`, () => {
      const files = { [FILE]: { interceptors: [{ handler: './guard.cjs' }] }, ...module };
      return expectFailure(load(files, { onLoadError() {} }), FILE, './guard.cjs');
    });
  }

  for (const slip of [{ path: '/admin/**, /staff/**' }, { exclude: ['${LOGIN_PATH}'] }]) {
    it(`are refused for the slip ${JSON.stringify(slip)}`, () => {
      const files = { ...layered, [FILE]: { interceptors: [{ ...slip, handler: './guard.cjs' }] } };
      return expectFailure(load(files), FILE, `interceptors.${Object.keys(slip)[0]}`);
    });
  }
});
