import { Validator } from '@seriousme/openapi-schema-validator';
import { expect } from 'chai';
import { bestmatch, installed, lines, tableModule } from './project';

const USERS = tableModule([
  { method: 'GET', path: '/users/{id}', name: 'showUser' },
  { method: 'GET', path: '/users/me', produces: 'text/csv' },
  '/名前/**',
]);

const expressApp = (body, hosts) =>
  installed(
    {
      'app.js': `const express = require('express'), { router } = require('bestmatch/express');
        const app = (module.exports = express()), end = (req, res) => res.end();
        ${body}`,
    },
    hosts,
  );

describe('bestmatch routes', () => {
  it('prints a table that is aligned, wide letters included', async () => {
    expect(await bestmatch(installed({ 'app.js': USERS }), ['routes', 'app.js'])).to.eql({
      stdout: lines(
        'METHOD  PATTERN      CONDITIONS           NAME      ADDED AT',
        "GET     /users/me    produces 'text/csv'            app.js:3",
        'GET     /users/{id}                       showUser  app.js:2',
        'any     /名前/**                                    app.js:4',
        '',
        '3 routes',
      ),
      stderr: '',
      code: 0,
    });
  });

  it('has colour on a terminal, unless NO_COLOR is set', async () => {
    const cwd = installed({ 'app.js': USERS, 'terminal.js': 'process.stdout.isTTY = true' });
    const onTerminal = (env) =>
      bestmatch(cwd, ['routes', 'app.js'], { env, node: ['-r', './terminal.js'] });
    expect((await onTerminal({})).stdout).to.include('\x1b[36m/users/me\x1b[0m');
    expect((await onTerminal({ NO_COLOR: '1' })).stdout)
      .to.include('/me')
      .and.not.include('\x1b');
  });

  it('keeps the control characters of a route away from the terminal', async () => {
    const cwd = installed({ 'app.js': tableModule([{ path: '/a', name: '\x1b[2J\x9b' }]) });
    for (const flags of [[], ['--json']]) {
      const { stdout } = await bestmatch(cwd, ['routes', 'app.js', ...flags]);
      expect(stdout).to.include('\\u001b[2J\\u009b');
    }
  });
});

describe('the filters of bestmatch routes', () => {
  const mappings = [
    { name: 'old', method: 'GET', path: '/users/{id}', version: '1..1.9' },
    { name: 'new', method: 'GET', path: '/users/{id}', version: '1.10+' },
    { name: 'add', method: 'POST', path: '/users' },
    { name: 'any', path: '/health' },
  ];
  const versioning = { from: { header: 'V' }, aliases: { stable: '1.2' } };
  const files = { 'app.js': tableModule(mappings, { versioning }) };
  const list = (words) => bestmatch(installed(files), ['routes', 'app.js', ...words.split(' ')]);

  for (const [words, names] of [
    ['--method head', ['old', 'new', 'any']],
    ['-m PUT,POST', ['add', 'any']],
    ['--path /Users/', ['old', 'new']],
    ['--api-version 1.2', ['old', 'add', 'any']],
    ['--api-version stable', ['old', 'add', 'any']],
    ['--api-version v2 -p users -m GET', ['new']],
  ]) {
    it(`keep ${names.join(', ')} for ${words}`, async () => {
      const { stdout } = await list(`${words} --json`);
      expect(JSON.parse(stdout).map(({ mapping }) => mapping.name)).to.eql(names);
    });
  }

  it('say how many routes they left, and point a URL to explain', async () => {
    const { stdout, stderr } = await list('-p /users/7');
    expect(stdout).to.equal('0 of 4 routes\n');
    expect(stderr).to.include('bestmatch explain');
  });

  it('refuse text that is no version', async () => {
    const { stderr, code } = await list('--api-version two');
    expect(code).to.equal(2);
    expect(stderr).to.include("'two' is no version");
  });
});

describe('the command on a terminal of 60 columns', () => {
  const long = '/repos/{owner}/{repo}/environments/{environment_name}/secrets/{secret_name}';
  const files = {
    'app.js': tableModule([
      { path: long, produces: 'application/vnd.github+json' },
      '/a/{x}',
      '/{y}/b',
    ]),
    'bestmatch.config.json': { contextPath: long },
    'terminal.js':
      'for (const s of [process.stdout, process.stderr]) Object.assign(s, { isTTY: true, columns: 60 })',
  };
  const letters = ({ stdout, stderr }) =>
    (stdout + stderr).replace(/^.*METHOD.*|^OPTION.*|\s/g, '');

  for (const words of [
    'routes app.js',
    `explain app.js ${long.replace(/[{}]/g, '')}`,
    'check app.js',
    'config',
    'routes a-module-with-a-long-name.js',
  ]) {
    it(`fits all that a pipe gets into them, for ${words.slice(0, 20)}`, async () => {
      const cwd = installed(files);
      const [piped, shown] = await Promise.all([
        bestmatch(cwd, words.split(' ')),
        bestmatch(cwd, words.split(' '), { env: { NO_COLOR: '1' }, node: ['-r', './terminal.js'] }),
      ]);
      expect(piped.stdout + piped.stderr).to.match(/.{61}/);
      expect(shown.stdout + shown.stderr).not.to.match(/.{61}/);
      expect(letters(shown)).to.equal(letters(piped));
    });
  }
});

describe('bestmatch explain', () => {
  const explain = (...args) =>
    bestmatch(installed({ 'app.js': USERS }), ['explain', 'app.js', ...args]);

  it('shows the winner, and what became of the others', async () => {
    const { stdout, code } = await explain('GET', '/users/me', '-H', 'Accept: text/html');
    expect(code).to.equal(0);
    const [first, params] = stdout.split('\n');
    expect([first, params]).to.eql(['GET /users/me → /users/{id}', '  params  {"id":"me"}']);
    expect(stdout).to.match(
      /^rejected +GET +\/users\/me +produces 'text\/csv' +app.js:3 .*text\/html/m,
    );
  });

  it('exits with 1 on a miss, and names the option that would match', async () => {
    const { stdout, code } = await explain('/users/7/');
    expect(code).to.equal(1);
    expect(stdout).to.include('404 Not Found').and.include('trailingSlashMatch');
  });

  it('shows the release that serves a version', async () => {
    const versioning = { from: { header: 'V' }, supported: ['1', '2'] };
    const cwd = installed({
      'app.js': tableModule([{ path: '/a', version: '1+' }], { versioning }),
    });
    const { stdout } = await bestmatch(cwd, ['explain', 'app.js', '/a', '-H', 'V: v2.0']);
    expect(stdout).to.match(/^ {2}release +2$/m);
  });

  it('gives data', async () => {
    const { result, candidates } = JSON.parse((await explain('/users/me', '--json')).stdout);
    expect(result).to.include({ matched: true, pattern: '/users/me', mediaType: 'text/csv' });
    expect(candidates.map(({ outcome, route }) => [outcome, route.location.line])).to.eql([
      ['won', 3],
      ['outranked', 2],
    ]);
  });

  for (const express of ['express', 'express4']) {
    it(`follows a request through the mounts of an app, on ${express}`, async () => {
      const cwd = expressApp(
        `app.get('/shop/:t/items/new', end);
        app.use(router().post('/shop/{t}/items/{id}', end));
        app.use('/shop', express().use('/:tenant', router().get('/items/{id}', end)));`,
        { express },
      );
      const ask = async (...request) => {
        const { stdout, stderr } = await bestmatch(cwd, [
          'explain',
          'app.js',
          ...request,
          '--json',
        ]);
        const { mount, result } = JSON.parse(stdout);
        return [mount, result.pattern ?? result.status, stderr];
      };
      expect(await ask('/shop/eu/items/7')).to.eql(['/shop/eu', '/items/{id}', '']);
      expect(await ask('POST', '/shop/eu/items/7')).to.eql(['', '/shop/{t}/items/{id}', '']);
      expect(await ask('/shop/eu/itmes/7')).to.eql(['/shop/eu', 404, '']);
      expect((await ask('/shop/eu/items/new'))[2]).to.include("own route '/shop/:t/items/new'");
    });
  }

  it('says so if no router is mounted on the path', async () => {
    const cwd = expressApp("app.use('/api', router().get('/a', end));");
    const { stdout, code } = await bestmatch(cwd, ['explain', 'app.js', '/a']);
    expect(code).to.equal(1);
    expect(stdout).to.include('No router is mounted there.');
  });
});

describe('bestmatch check', () => {
  it('exits with 0 if it finds nothing', async () => {
    const { stdout, code } = await bestmatch(installed({ 'app.js': USERS }), ['check', 'app.js']);
    expect({ stdout, code }).to.eql({ stdout: 'No conflict found among 3 routes.\n', code: 0 });
  });

  for (const onConflict of ['warn', 'throw', 'ignore']) {
    it(`lists conflicts and lost guards once, under onConflict: '${onConflict}'`, async () => {
      const cwd = expressApp(`app.use(router({ onConflict: '${onConflict}' })
        .get('/admin/**', (req, res, next) => next()).get('/admin/users', end)
        .post('/a/{x}', end).post('/{y}/b', end).put('/{range}', end).put('/{a}...{b}', end));`);
      const { stdout, stderr, code } = await bestmatch(cwd, ['check', 'app.js', '--json']);
      expect({ stderr, code }).to.eql({ stderr: '', code: 1 });
      const findings = JSON.parse(stdout);
      expect(findings.map(({ kind }) => kind)).to.eql(['host', 'unreachable', 'ambiguous']);
      expect(findings[0].message).to.include('looks like a guard');
      expect(findings[2].example).to.include({ method: 'POST', url: '/a/b' });
    });
  }

  it('lists the warnings of an app under presetFor that has only plain routes', async () => {
    const cwd = installed({
      'app.js': `const express = require('express');
        const { presetFor, replaceRouter } = require('bestmatch/express');
        const interceptors = [{ path: '/admin', handler() {} }];
        module.exports = replaceRouter(express(), { ...presetFor(express), interceptors })
          .get('/admin/users', (req, res) => res.end());`,
    });
    const { stdout, stderr, code } = await bestmatch(cwd, ['check', 'app.js', '--strict']);
    expect({ stderr, code }).to.eql({ stderr: '', code: 1 });
    expect(stdout).to.include('applies to no route');
  });

  it('lists a suspicious pattern, and fails on it only with --strict', async () => {
    const cwd = installed({ 'app.js': tableModule(['/files/{name:path}']) });
    const { stdout, code } = await bestmatch(cwd, ['check', 'app.js']);
    expect(stdout).to.match(/^suspicious .*\n\n0 conflicts and 1 warning among 1 route.\n$/);
    expect(code).to.equal(0);
    expect((await bestmatch(cwd, ['check', 'app.js', '--strict'])).code).to.equal(1);
  });

  it('prints a line for each conflict, with its routes and an example', async () => {
    const cwd = installed({ 'app.js': tableModule(['/a/{x}', '/{y}/b']) });
    const { stdout, code } = await bestmatch(cwd, ['check', 'app.js']);
    expect(code).to.equal(1);
    expect(stdout).to.match(/^ambiguous .* at app.js:2.*\n\n1 conflict among 2 routes.\n$/);
    expect(stdout).to.include('GET /a/b');
  });
});

describe('bestmatch openapi', () => {
  it('reports what it leaves out', async () => {
    const cwd = installed({ 'app.js': USERS });
    const { stdout, stderr, code } = await bestmatch(cwd, ['openapi', 'app.js', '--title', 'Shop']);
    expect(code).to.equal(0);
    expect(JSON.parse(stdout).info.title).to.equal('Shop');
    expect(JSON.parse(stdout).paths).to.have.keys('/users/me', '/users/{id}');
    expect(stderr).to.match(/^bestmatch: Left out '\/名前\/\*\*'\. .*\n$/);
  });

  it('joins the routers of an app into one valid document', async () => {
    const cwd = expressApp(`
      const versioning = { from: { header: 'V' }, default: '1' };
      app.use('/users/:user', router().get({ path: '/posts/{id}', name: 'one' }, end).get('/', end));
      app.use(router({ versioning })
        .put({ path: '/users/{a}/posts/{b}', name: 'one', version: '2+' }, end)
        .get('/users/{a}', end));
      app.use(/^\\/old/, router().get('/a', end));`);
    const { stdout } = await bestmatch(cwd, ['openapi', 'app.js', '--api-version', '2']);
    const document = JSON.parse(stdout);
    expect(await new Validator().validate(document)).to.eql({ valid: true });
    expect(document.info.version).to.equal('2');
    expect(document.paths).to.have.keys('/users/{user}', '/users/{user}/posts/{id}');
    const { get, put } = document.paths['/users/{user}/posts/{id}'];
    expect([get.operationId, put.operationId]).to.eql(['one', 'one_2']);
    expect(get.parameters.map(({ name }) => name)).to.eql(['user', 'id']);
    expect(put.parameters.map(({ name }) => name)).to.eql(['user', 'id', 'V']);
    expect(document['x-bestmatch-omitted'].map(({ reason }) => reason)).to.eql([
      'An earlier router has this path and method.',
      'OpenAPI has no template for the path of its mount.',
    ]);
  });

  it('takes servers, tags and the version in the path as flags', async () => {
    const mappings = ['shop', 'admin'].map((tags) => ({
      path: `/{v}/${tags}`,
      version: '1',
      tags,
    }));
    const cwd = installed({
      'app.js': tableModule(mappings, { versioning: { from: { variable: 'v' } } }),
    });
    const flags = '--api-version 1 --version-in-path --tag shop --server https://shop.test';
    const { stdout } = await bestmatch(cwd, ['openapi', 'app.js', ...flags.split(' ')]);
    expect(JSON.parse(stdout).paths).to.have.keys('/1/shop');
    expect(JSON.parse(stdout).servers).to.eql([{ url: 'https://shop.test' }]);
  });

  it('exits with 2 on a version that the API does not have', async () => {
    const versioning = { from: { header: 'V' }, supported: ['1'] };
    const cwd = installed({
      'app.js': tableModule([{ path: '/a', version: '1' }], { versioning }),
    });
    const { stderr, code } = await bestmatch(cwd, ['openapi', 'app.js', '--api-version', '9']);
    expect(code).to.equal(2);
    expect(stderr).to.match(/^bestmatch: --api-version: .*Write '1'\.\n$/);
  });
});

describe('bestmatch config', () => {
  const files = {
    'bestmatch.config.yaml': 'extends: [./base.json]\ncaseSensitive: false',
    'base.json': { contextPath: '/api', caseSensitive: true },
    'prod.json': { regex: 'native' },
    'wrong.json': { regexp: 'native' },
  };

  it('prints each option with its source', async () => {
    const env = { BESTMATCH_PROFILES: 'eu, beta' };
    expect((await bestmatch(installed(files), ['config'], { env })).stdout).to.equal(
      lines(
        'OPTION         VALUE          FROM',
        'caseSensitive  false          bestmatch.config.yaml',
        'contextPath    /api           base.json',
        'profiles       ["eu","beta"]  BESTMATCH_PROFILES',
        '',
        'Every other option has its default.',
      ),
    );
  });

  it('reads the file of --config in place of the search', async () => {
    const { stdout } = await bestmatch(installed(files), ['config', '-c', 'prod.json', '--json']);
    expect(JSON.parse(stdout).map(({ path, value }) => [path, value])).to.eql([
      [['regex'], 'native'],
    ]);
  });

  for (const [args, message] of [
    [['config', '-c', 'wrong.json'], /wrong.json: .*'regexp'.*'regex'/],
    [['config', '-c', 'absent.json'], /--config.*absent.json/],
    [['routes', 'app.js', '-c', 'absent.json'], /--config.*absent.json/],
  ]) {
    it(`exits with 2 on ${args.join(' ')}`, async () => {
      const { stderr, code } = await bestmatch(installed({ ...files, 'app.js': USERS }), args);
      expect(code).to.equal(2);
      expect(stderr).to.match(message);
    });
  }
});
