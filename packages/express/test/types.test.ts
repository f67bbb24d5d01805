import { join } from 'node:path';
import { expect } from 'chai';
import ts from 'typescript';

describe('The types of the Express router', () => {
  it('follow the pattern, and refuse what is misspelt', function () {
    this.timeout(60_000);
    const root = join(__dirname, '../../..');
    const { config } = ts.readConfigFile(join(root, 'tsconfig.base.json'), ts.sys.readFile);
    const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, root);
    const usage = join(__dirname, 'types/usage.ts');
    const program = ts.createProgram([usage], { ...options, pathsBasePath: root, noEmit: true });

    const errors = ts.getPreEmitDiagnostics(program, program.getSourceFile(usage));
    expect(ts.formatDiagnostics(errors, ts.createCompilerHost(options))).to.equal('');
  });
});
