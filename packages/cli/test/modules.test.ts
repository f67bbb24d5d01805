import { once } from 'node:events';
import { symlinkSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect } from 'chai';
import { bestmatch, installed, ROOT, tableModule } from './project';

const CJS = `const express = require('express'), fastify = require('fastify');
const { createRouteTable } = require('bestmatch');
const { router } = require('bestmatch/express'), { plugin } = require('bestmatch/fastify');`;
const ESM = `import express from 'express'; import fastify from 'fastify';
import { createRouteTable } from 'bestmatch';
import { router } from 'bestmatch/express'; import { plugin } from 'bestmatch/fastify';`;
const PARTS = `
const table = createRouteTable(); table.add('/a', 1);
const api = router().get('/a', () => {});
const routes = async (app) => { await app.register(plugin); app.get('/a', () => ''); };
routes[Symbol.for('skip-override')] = true;
`;

const sourceOf = (file, body) => (file.endsWith('.mjs') ? ESM : CJS) + PARTS + body;
const run = (file, body, args = [], hosts) =>
  bestmatch(installed({ [file]: sourceOf(file, body) }, hosts), [
    'routes',
    file,
    '--json',
    ...args,
  ]);
const pathsIn = ({ stdout, stderr, code }) => {
  expect(code, stderr).to.equal(0);
  return JSON.parse(stdout).map(({ mount, mapping }) => mount + mapping.path);
};

describe('the module that the command loads', () => {
  for (const [kind, value] of Object.entries({
    'a table': 'table',
    'an Express router': 'api',
    'an Express app': 'express().use(api)',
    'a Fastify app': 'fastify().register(routes)',
    'a function that returns one': 'async () => fastify().register(routes)',
  })) {
    it(`may be CommonJS that exports ${kind}`, async () => {
      expect(pathsIn(await run('app.cjs', `module.exports = ${value};`))).to.eql(['/a']);
    });
    it(`may be an ES module that exports ${kind}`, async () => {
      expect(pathsIn(await run('app.mjs', `export const app = ${value};`))).to.eql(['/a']);
    });
  }

  for (const [kind, body, paths, args] of [
    ['a promise', 'export default Promise.resolve(table)', ['/a']],
    ['a server', 'export default express().use(api).listen(0)', ['/a']],
    [
      'a router and its app',
      "export { api }; export const app = express().use('/v', api).use('/w', router().get('/b', () => {}))",
      ['/v/a', '/w/b'],
    ],
    [
      'the one that --export names',
      "export { table }; export const b = router().get('/b', () => {})",
      ['/b'],
      ['--export', 'b'],
    ],
    [
      'an app with the plugin in an inner scope',
      'export default fastify().register(async (app) => routes(app))',
      ['/a'],
    ],
    ['a plugin that fastify-plugin wrapped', 'export default routes', ['/a']],
    [
      'a plugin, as fastify-cli writes an app',
      'export const options = {}; export default async function (app, opts) { await routes(app) }',
      ['/a'],
    ],
    [
      'a plugin that takes a callback',
      'export default (app, opts, done) => { app.register(routes); done() }',
      ['/a'],
    ],
    [
      'a function with a second parameter',
      "export default (options, log) => router(options).get('/b', () => {})",
      ['/b'],
    ],
    ['a router that is mounted in itself', "export default api.use('/again', api)", ['/a']],
    [
      'a router that refuses conflicts',
      "export default router({ onConflict: 'throw' }).get('/a/{x}', () => {}).get('/{x}/b', () => {})",
      ['/a/{x}', '/{x}/b'],
    ],
  ]) {
    it(`may export ${kind}`, async () => {
      expect(pathsIn(await run('app.mjs', body, args))).to.eql(paths);
    });
  }

  for (const [file, type] of [
    ['app.ts', 'commonjs'],
    ['app.ts', 'module'],
    ['app.mts', 'commonjs'],
    ['app.cts', 'module'],
  ]) {
    it(`may be ${file} in a ${type} package that has tsx, with a config in TypeScript`, async () => {
      const cwd = installed({
        'package.json': { type },
        'bestmatch.config.ts': "export default { contextPath: '/api' as string }",
        'paths.ts': "export enum Path { A = '/a' }",
        [file]: `import { router, type RouterOptions } from 'bestmatch/express';
          import { Path } from './paths';
          export default (options: RouterOptions) =>
            router(options).get(Path.A, () => {});`,
      });
      symlinkSync(join(ROOT, 'node_modules/tsx'), join(cwd, 'node_modules/tsx'), 'junction');
      const result = await bestmatch(cwd, ['routes', file, '--json']);
      expect(pathsIn(result)).to.eql(['/api/a']);
      expect(JSON.parse(result.stdout)[0].location).to.eql({ file: join(cwd, file), line: 4 });
    });
  }

  it('may use Fastify 4', async () => {
    const body = 'module.exports = fastify().register(async (app) => routes(app))';
    expect(pathsIn(await run('app.js', body, [], { fastify: 'fastify4' }))).to.eql(['/a']);
  });

  for (const [file, start, then] of [
    ['app.cjs', 'module.exports =', 'module.exports.options ='],
    ['app.mjs', 'export default', 'export const options ='],
  ]) {
    it(`gives the server the options that a plugin's ${file} exports`, async () => {
      const body = `${start} async (app, opts) => { await routes(app) };
        ${then} { routerOptions: { caseSensitive: false } };`;
      const cwd = installed({ [file]: sourceOf(file, body) });
      const { stdout } = await bestmatch(cwd, ['explain', file, '/A']);
      expect(stdout).to.include('GET /A → /a');
    });
  }

  for (const express of ['express', 'express4']) {
    it(`may replace its app's router, on ${express}`, async () => {
      const body = `const { replaceRouter } = require('bestmatch/express');
        module.exports = replaceRouter(express())
          .get('/b/{x}', () => {})
          .get('/{x}/c', () => {})
          .use('/api', api)
          .use('/sub', replaceRouter(express()).get('/{id:int}', () => {}));`;
      const cwd = installed({ 'app.js': sourceOf('app.js', body) }, { express });
      const ask = (command, ...args) => bestmatch(cwd, [command, 'app.js', ...args]);
      expect(pathsIn(await ask('routes', '--json'))).to.have.members([
        '/b/{x}',
        '/{x}/c',
        '/api/a',
        '/sub/{id:int}',
      ]);
      expect((await ask('explain', '/sub/7')).stdout).to.include('GET /sub/7 → /{id:int}');
      expect((await ask('check')).stdout).to.include('1 conflict among 4 routes.');
      const { paths } = JSON.parse((await ask('openapi')).stdout);
      expect(paths).to.have.all.keys('/b/{x}', '/{x}/c', '/api/a', '/sub/{id}');
    });

    it(`has its mounts followed at any depth, on ${express}`, async () => {
      const body = `const inner = express.Router().use(['/x', '/:y'], router().use('/{z}', api));
        const full = router({ alwaysUseFullPath: true }).get('/full/b', () => {});
        module.exports = express().use('/sub/', express().use(inner)).use('/full', full);`;
      expect(pathsIn(await run('app.js', body, [], { express }))).to.eql([
        '/sub/x/{z}/a',
        '/sub/:y/{z}/a',
        '/full/b',
      ]);
    });
  }

  it('may print, keep a timer, and listen on a port that is taken', async () => {
    const taken = createServer().listen(0, '127.0.0.1');
    await once(taken, 'listening');
    try {
      const result = await run(
        'app.mjs',
        `console.log('Hello'); setInterval(() => {}, 1000);
        export const app = fastify({ logger: true }).register(routes);
        await app.listen({ port: ${taken.address().port}, host: '127.0.0.1' });`,
      );
      expect(pathsIn(result)).to.eql(['/a']);
      expect(result.stderr).to.include('Hello');
    } finally {
      taken.close();
    }
  });

  it('gets the options of --config, if it is a function that takes an argument', async () => {
    const cwd = installed({
      'app.js': sourceOf('app.js', "module.exports = (all) => router(all).get('/a', () => {})"),
      'prod.yaml': 'contextPath: /prod',
    });
    expect(pathsIn(await bestmatch(cwd, ['routes', 'app', '--json', '-c', 'prod.yaml']))).to.eql([
      '/prod/a',
    ]);
  });

  it('has the line of every route recorded, however many there are', async () => {
    const mappings = Array.from({ length: 600 }, (_, i) => `/r${i}`);
    const cwd = installed({ 'app.js': tableModule(mappings, { recordLocations: false }) });
    const { stdout } = await bestmatch(cwd, ['routes', 'app.js', '--json']);
    expect(JSON.parse(stdout).at(-1).location.line).to.equal(601);
  });

  it('is shown by the command of its own copy of bestmatch', async () => {
    const cwd = installed({
      'app.js': '',
      'node_modules/bestmatch/package.json': { bin: { bestmatch: 'other.js' } },
      'node_modules/bestmatch/other.js': 'console.log(process.argv.slice(2).join())',
    });
    expect((await bestmatch(cwd, ['routes', 'app.js'])).stdout).to.equal('routes,app.js\n');
  });

  for (const [fault, body, message, args] of [
    ['has a syntax error', 'export export', "'app.mjs' failed to load: Unexpected token"],
    ['imports what is not there', "import 'absent'", "Cannot find package 'absent'"],
    [
      'throws',
      "throw new Error('No\\x1b database\\nat all')",
      'failed to load: No\\u001b database.',
    ],
    [
      'throws later',
      "setTimeout(() => { throw 'Late' }); await new Promise(() => {})",
      "'app.mjs' failed: Late.",
    ],
    ['exits', 'process.exit(3)', 'ended the process as it loaded, with code 3'],
    ['waits for ever', 'await new Promise(() => {})', 'waits for a promise'],
    ['has a wrong option', 'router({ caseSensitiv: false })', "Did you mean 'caseSensitive'?"],
    ['exports nothing of use', 'export const port = 1', "'app.mjs' exports no routes"],
    ['exports a plain app', 'export default express()', 'does not use bestmatch'],
    [
      'exports a function that fails',
      'export default (options) => options.a.b',
      "The default export of 'app.mjs' failed: Cannot read properties of undefined (reading 'b')",
    ],
    [
      'exports a plugin that fails',
      "export default async (app, opts) => { app.get('/a', () => ''); throw 'No database' }",
      'failed: No database.',
    ],
    [
      'exports a function that returns nothing',
      'export function f() {}',
      "The export 'f' of 'app.mjs' holds no routes",
    ],
    ['exports two tables', 'export { api, table }', "Write --export 'api' or 'table'"],
    [
      'exports two functions',
      'export const a = () => process.exit(), b = a',
      "Write --export 'a' or 'b'",
    ],
    [
      'lacks the named export',
      'export { api }',
      "has no export 'app'. Write 'api'",
      ['--export', 'app'],
    ],
  ]) {
    it(`gets one line and exit code 2 if it ${fault}`, async () => {
      const { stdout, stderr, code } = await run('app.mjs', body, args);
      expect({ stdout, code }).to.eql({ stdout: '', code: 2 });
      expect(stderr)
        .to.match(/^bestmatch: .*\n$/)
        .and.include(message);
    });
  }

  it('gets one line and exit code 2 if it does not exist', async () => {
    const { stderr, code } = await bestmatch(installed({}), ['routes', 'app.js']);
    expect(code).to.equal(2);
    expect(stderr).to.match(/^bestmatch: 'app.js' does not exist.*\n$/);
  });
});
