import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import ts from 'typescript';

const root = join(__dirname, '../../..');
const folder = join(__dirname, 'types');
const asExpress = readFileSync(join(folder, 'as-express.ts'), 'utf8');

/** What stands for `express.Router()` in as-express.ts. Express's own shows that the file is fair. */
const ROUTERS = {
  'express.Router()': 'express.Router()',
  'router()': 'ours.router()',
  'router(expressDefaults)': 'ours.router(ours.expressDefaults)',
  'replaceRouter(express())': 'ours.replaceRouter(express())',
};

describe('The types of the Express router', function () {
  this.timeout(120_000);
  const usage = join(folder, 'usage.ts');
  const copies = new Map(
    Object.values(ROUTERS).map((made, at) => [
      join(folder, `as-express-${at}.ts`),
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

  it('follow the pattern, and refuse what is misspelt', () => {
    expect(errorsIn(usage)).to.equal('');
  });

  Object.keys(ROUTERS).forEach((name, at) => {
    it(`take Express's handlers and type arguments on ${name}`, () => {
      expect(errorsIn([...copies.keys()][at])).to.equal('');
    });
  });
});
