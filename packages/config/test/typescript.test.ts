import { execFile } from 'node:child_process';
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect } from 'chai';
import { expectFailure, load, project } from './project';

const ROOT = join(__dirname, '../../..');
const CONFIG = `import { path } from './path';
enum Profile { Eu = 'eu' }
export default { contextPath: path, profiles: [Profile.Eu] as string[] };`;

/** In a process of its own, since this one has a loader for TypeScript. */
async function loadPlainly(files, { withTsx }) {
  const cwd = project({ 'path.ts': "export const path: string = '/api';", ...files });
  mkdirSync(join(cwd, 'node_modules'));
  if (withTsx)
    symlinkSync(join(ROOT, 'node_modules/tsx'), join(cwd, 'node_modules/tsx'), 'junction');
  const program = `require(${JSON.stringify(join(ROOT, 'packages/config/dist'))}).loadOptions()
    .catch((error) => error.message).then((result) => console.log(JSON.stringify(result)))`;
  const options = { cwd, env: {} };
  return JSON.parse((await promisify(execFile)(process.execPath, ['-e', program], options)).stdout);
}

describe('a config in TypeScript', () => {
  for (const [extension, type] of [
    ['ts', 'commonjs'],
    ['ts', 'module'],
    ['mts', 'commonjs'],
    ['cts', 'module'],
  ]) {
    it(`loads as .${extension} in a ${type} package that has tsx`, async () => {
      const files = { 'package.json': { type }, [`bestmatch.config.${extension}`]: CONFIG };
      const options = await loadPlainly(files, { withTsx: true });
      expect(options).to.eql({ contextPath: '/api', profiles: ['eu'] });
    });
  }

  it('loads if Node can run it, and otherwise asks for tsx', async () => {
    const files = { 'bestmatch.config.mts': "export default { regex: 'native' as const }" };
    const result = await loadPlainly(files, { withTsx: false });
    if (process.features.typescript) expect(result).to.eql({ regex: 'native' });
    else expect(result).to.include('bestmatch.config.mts').and.include('--save-dev tsx');
  });

  it('gives way to its compiled form', async () => {
    const files = {
      'bestmatch.config.ts': "throw new Error('Not this one')",
      'bestmatch.config.js': "module.exports = { contextPath: '/api' }",
    };
    expect(await load(files)).to.eql({ contextPath: '/api' });
  });

  it('is the only one of its kind in a folder', () =>
    expectFailure(load({ 'bestmatch.config.ts': '', 'bestmatch.config.mts': '' }), 'one config'));
});
