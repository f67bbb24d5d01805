import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import ts from 'typescript';

const root = join(__dirname, '../../..');
const usage = join(__dirname, 'preset-types/usage.ts');
const asExpress = readFileSync(join(__dirname, 'types/as-express.ts'), 'utf8');

/** What stands for `express.Router()` in as-express.ts. */
const ROUTERS = {
  'a router': 'ours.router(ours.presetFor(express))',
  'an app': 'ours.replaceRouter(express(), ours.presetFor(express))',
};

describe('The types under presetFor', function () {
  this.timeout(120_000);
  const copies = new Map(
    Object.values(ROUTERS).map((made, at) => [
      join(__dirname, `types/as-preset-${at}.ts`),
      `import * as ours from 'bestmatch/express';${asExpress.replace('api = express.Router()', `api = ${made}`)}`,
    ]),
  );
  let errorsIn;

  before(() => {
    const { config } = ts.readConfigFile(join(root, 'tsconfig.base.json'), ts.sys.readFile);
    const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, root);
    const host = ts.createCompilerHost(options);
    host.readFile = (file) => copies.get(file) ?? ts.sys.readFile(file);
    const program = ts.createProgram(
      [usage, ...copies.keys()],
      { ...options, pathsBasePath: root, noEmit: true, exactOptionalPropertyTypes: true },
      host,
    );
    errorsIn = (file) =>
      ts.formatDiagnostics(ts.getPreEmitDiagnostics(program, program.getSourceFile(file)), host);
  });

  it("give plain paths Express's params, and mappings their own", () => {
    expect(errorsIn(usage)).to.equal('');
  });

  Object.keys(ROUTERS).forEach((name, at) => {
    it(`take Express's handlers and type arguments on ${name}`, () => {
      expect(errorsIn([...copies.keys()][at])).to.equal('');
    });
  });
});
