import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { project } from '../packages/config/test/project';
import { ROOT } from './support/program';

/** A file that imports nothing but a type from each of these. */
const importing = (...names) =>
  `${names.map((name, i) => `import type { T as T${i} } from '${name}';`).join('\n')}
  export type T = [${names.map((_, i) => `T${i}`)}];`;

describe('the rules for imports', () => {
  let broken;

  before(() => {
    const sources = {
      'core/src/index': importing(),
      'core/src/adapter': importing(),
      'core/src/tooling': importing(),
      'core/src/inner': importing(),
      'core/src/a': importing('./b'),
      'core/src/b': importing('./a'),
      'core/src/left/one': importing('../right/one'),
      'core/src/left/two': importing(),
      'core/src/right/one': importing(),
      'core/src/right/two': importing('../left/two'),
      'core/src/path/up': importing('../select/down'),
      'core/src/select/down': importing(),
      'core/src/node': importing('node:path'),
      'core/src/lost': importing('./absent'),
      'core/src/up': importing('bestmatch/express'),
      'express/src/index': importing('bestmatch', '#core/adapter'),
      'express/src/routes/up': importing('../dispatch/down'),
      'express/src/dispatch/down': importing(),
      'express/src/deep': importing('#core/inner'),
      'express/src/relative': importing('../../core/src/inner'),
      'fastify/src/second': importing('#core/tooling'),
      'core/src/stack': importing(),
      'fastify/src/third': importing('#core/stack'),
      'config/src/second': importing('#core/adapter'),
      'cli/src/deep': importing('#express/deep'),
    };
    const copied = ['.dependency-cruiser.js', 'tsconfig.json', 'tsconfig.base.json'];
    const cwd = project({
      ...Object.fromEntries(
        Object.entries(sources).map(([path, text]) => [`packages/${path}.ts`, text]),
      ),
      ...Object.fromEntries(copied.map((name) => [name, readFileSync(join(ROOT, name))])),
    });
    const command = join(ROOT, 'node_modules/.bin/depcruise');
    const { stdout } = spawnSync(command, ['packages', '-T', 'json'], { cwd, encoding: 'utf8' });
    broken = JSON.parse(stdout).summary.violations.map(
      ({ rule, from }) => `${rule.severity} ${rule.name} ${from}`,
    );
  });

  for (const [fault, rule, from] of [
    ['two files whose types go in a circle', 'no-file-circle', 'core/src/a.ts'],
    ['two folders that do', 'no-folder-circle', 'core/src/left'],
    ['an import of a higher layer', 'imports-point-down', 'core/src/path/up.ts'],
    ['a higher layer in the Express adapter', 'imports-point-down', 'express/src/routes/up.ts'],
    ['a folder that is in no layer', 'in-a-layer', 'core/src/left/one.ts'],
    ['a Node built-in in the core', 'core-stands-alone', 'core/src/node.ts'],
    ['an import that leads nowhere', 'resolvable', 'core/src/lost.ts'],
    ['the core importing an adapter', 'one-door-from-core', 'core/src/up.ts'],
    ["an import of the core's inside", 'one-door-from-express', 'express/src/deep.ts'],
    ['the same by a relative path', 'one-door-from-express', 'express/src/relative.ts'],
    ['an adapter at the wrong door', 'one-door-from-fastify', 'fastify/src/second.ts'],
    ["Fastify at Express's door", 'one-door-from-fastify', 'fastify/src/third.ts'],
    ['config at the wrong door', 'one-door-from-config', 'config/src/second.ts'],
    ["the command in an adapter's inside", 'one-door-from-cli', 'cli/src/deep.ts'],
  ]) {
    it(`refuse ${fault}`, () => expect(broken).to.include(`error ${rule} packages/${from}`));
  }

  it('hold the layers that the architecture page draws', () => {
    const read = (file) => readFileSync(join(ROOT, file), 'utf8');
    const namesByLine = (text) =>
      text.split('\n').flatMap((line) => line.match(/[\w/-]+(\/|\.ts)(?![\w/-])/g)?.join() ?? []);
    const [drawn] = /^core .*?```/ms.exec(read('docs/architecture.md'));
    const [held] = /^const LAYERS.*?^\];/ms.exec(read('.dependency-cruiser.js'));
    expect(namesByLine(drawn)).to.have.length.above(10).and.eql(namesByLine(held));
  });

  it('allow the public entry and the one door', () => {
    expect(broken.join()).to.not.include('express/src/index.ts');
  });
});
