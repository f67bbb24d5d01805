import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { loadOptions, loadStrategies } from 'bestmatch/config';

const FORMATS = join(__dirname, 'formats');

/** JSON cannot hold a function, so `options.json` has its name. */
function withFunctionNames(options) {
  for (const interceptor of options.interceptors ?? []) {
    for (const key of ['when', 'handler']) interceptor[key] = `${interceptor[key].name}()`;
  }
  return options;
}

describe('the config files of earlier releases', () => {
  for (const release of readdirSync(FORMATS).filter((name) => /^\d/.test(name))) {
    for (const file of ['config.json', 'config.yaml']) {
      it(`still reads ${file} of ${release} the same way`, async () => {
        const cwd = join(FORMATS, release);
        const parameters = { cwd, env: { BESTMATCH_CONFIG: file }, context: 'tests' };
        const expected = JSON.parse(readFileSync(join(cwd, 'options.json'), 'utf8'));
        expect(withFunctionNames(await loadOptions(parameters))).to.deep.equal(expected);
        expect(await loadStrategies('auditors', parameters)).to.deep.equal(['auditor for tests']);
      });
    }
  }
});
