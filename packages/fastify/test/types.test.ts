import { join } from 'node:path';
import { expect } from 'chai';
import ts from 'typescript';

const ROOT = join(__dirname, '../../..');

describe('The types of the Fastify plugin', () => {
  for (const [major, name] of [
    [4, 'fastify4'],
    [5, 'fastify'],
  ]) {
    it(`give params from the pattern unless the app types them, on Fastify ${major}`, function () {
      this.timeout(90_000);
      const { config } = ts.readConfigFile(join(ROOT, 'tsconfig.base.json'), ts.sys.readFile);
      const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, ROOT);
      const usage = join(__dirname, 'types/usage.ts');
      const program = ts.createProgram([usage], {
        ...options,
        paths: { ...options.paths, fastify: [`./node_modules/${name}/fastify.d.ts`] },
        pathsBasePath: ROOT,
        exactOptionalPropertyTypes: true,
        noEmit: true,
      });

      const errors = program.getSemanticDiagnostics(program.getSourceFile(usage));
      expect(ts.formatDiagnostics(errors, ts.createCompilerHost(options))).to.equal('');
    });
  }
});
