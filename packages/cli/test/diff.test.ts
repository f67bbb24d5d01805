import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { bestmatch, installed, lines, tableModule } from './project';

const USER = { method: 'GET', path: '/users/{id}' };
const ME = { method: 'GET', path: '/users/me' };

const diffOf = (before, after, flags = [], env = {}) =>
  bestmatch(
    installed({ 'old.js': tableModule(...before), 'new.js': tableModule(...after) }),
    ['diff', 'old.js', 'new.js', ...flags],
    { env },
  );

describe('bestmatch diff', () => {
  it('shows the request, where it went and where it goes, within 80 columns', async () => {
    const path = '/repos/{owner}/{repo}/environments/{environment_name}/secrets/{secret_name}';
    const before = [USER, { method: 'PUT', path, headers: 'X-Key=1' }];
    expect(await diffOf([before], [[USER, ME]], [], { COLUMNS: '80' })).to.eql({
      stdout: lines(
        'lost       PUT /repos/x/x/environments/x/secrets/x',
        '           x-key: 1',
        '  was      PUT /repos/{owner}/{repo}/environments/{environment_name}/secrets',
        "           /{secret_name} (headers 'x-key=1')                           old.js:3",
        '  now      404 Not Found',
        '',
        'moved      GET /users/me',
        '  was      GET /users/{id}  old.js:2',
        '  now      GET /users/me    new.js:3',
        '',
        '2 changes: 1 lost, 1 moved.',
      ),
      stderr: '',
      code: 1,
    });
  });

  const until = (sunset) => ({ ...USER, deprecated: { sunset } });
  for (const [change, before, after, kinds, code] of [
    ['none', [USER], [{ ...USER, path: '/users/{name}' }], [], 0],
    ['a new route', [], [USER], ['opened'], 0],
    ['the loss of a route past its sunset', [until('2001-01-01')], [], ['lost'], 0],
    ['the loss of a route before its sunset', [until('2999-01-01')], [], ['lost'], 1],
  ]) {
    it(`exits with ${code} if the change is ${change}`, async () => {
      const result = await diffOf([before], [after], ['--json']);
      const { changes, complete } = JSON.parse(result.stdout);
      expect([changes.map(({ kind }) => kind), complete, result.code]).to.eql([kinds, true, code]);
    });
  }

  it('says why it may have missed a change, and fails on that only with --strict', async () => {
    const app = `${tableModule([])}\ntable.add({ path: '/a', conditions: { kind: 'beta', match: () => true } }, 1);`;
    const cwd = installed({ 'app.js': app });
    const { stdout, code } = await bestmatch(cwd, ['diff', 'app.js', 'app.js']);
    expect([stdout, code]).to.eql([
      lines(
        'No change found. There may be others, because:',
        "-  The condition 'beta' is a function of yours.",
      ),
      0,
    ]);
    expect((await bestmatch(cwd, ['diff', 'app.js', 'app.js', '--strict'])).code).to.equal(1);
  });

  it('reads a snapshot as Windows saves it, and gives the diff of its module', async () => {
    const cwd = installed({ 'old.js': tableModule([USER]), 'new.js': tableModule([USER, ME]) });
    const { stdout: text } = await bestmatch(cwd, ['snapshot', 'old.js', '--locations']);
    expect(text).to.include('"file":"old.js","line":2').and.not.include(cwd);
    const windows = `\uFEFF${text.replaceAll('\n', '\r\n')}`;
    writeFileSync(join(cwd, 'utf8.json'), windows);
    writeFileSync(join(cwd, 'utf16'), Buffer.from(windows, 'utf16le'));

    const expected = await bestmatch(cwd, ['diff', 'old.js', 'new.js', '--json']);
    expect(expected.code).to.equal(1);
    for (const file of ['utf8.json', 'utf16']) {
      expect(await bestmatch(cwd, ['diff', file, 'new.js', '--json'])).to.eql(expected);
    }
  });

  for (const [file, message] of [
    [
      'broken.json',
      /^bestmatch: 'broken.json' cannot be read as a snapshot\. It is cut short.*\n$/,
    ],
    ['absent.json', /^bestmatch: 'absent.json' does not exist\. .*\n$/],
    ['throws.js', /^bestmatch: 'throws.js' failed to load: No\.\n$/],
  ]) {
    it(`gives one message and exit code 2 for ${file}`, async () => {
      const cwd = installed({ 'broken.json': '{ "format', 'throws.js': "throw 'No'" });
      const { stdout, stderr, code } = await bestmatch(cwd, ['diff', file, 'throws.js']);
      expect({ stdout, code }).to.eql({ stdout: '', code: 2 });
      expect(stderr).to.match(message);
    });
  }

  it('has a module in another checkout described by its own copy of bestmatch', async () => {
    const { stdout: text } = await bestmatch(installed({ 'app.js': tableModule([USER]) }), [
      'snapshot',
      'app.js',
    ]);
    const cwd = installed({
      'app.js': tableModule([USER]),
      'main/app.js': '',
      'main/node_modules/bestmatch/package.json': { bin: { bestmatch: 'other.js' } },
      'main/node_modules/bestmatch/other.js': `console.log(${JSON.stringify(text)})`,
    });
    const { stdout } = await bestmatch(cwd, ['diff', 'main/app.js', 'app.js']);
    expect(stdout).to.equal('Every request goes where it went.\n');
  });

  for (const express of ['express', 'express4']) {
    it(`compares an app with Express's order of adding, on ${express}`, async () => {
      const app = `const { presetFor, router } = require('bestmatch/express'), express = require('express'), end = (req, res) => res.end();
        module.exports = express().use('/users', router(presetFor(express)).get('/me/:tab', end)
          .get('/:id', end)
          .get('/me', end).get('/:id/:tab', end));`;
      const cwd = installed({ 'app.js': app }, { express });
      const { stdout, code } = await bestmatch(cwd, ['diff', '--from-express', 'app.js', '--json']);
      const [{ kind, example, before, after }, ...others] = JSON.parse(stdout).changes;
      expect([kind, example.url, before.location.line, after.location.line]).to.eql([
        'moved',
        '/users/me',
        3,
        4,
      ]);
      expect([others, code]).to.eql([[], 1]);
    });
  }
});
