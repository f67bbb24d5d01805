import { execFile } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { runInNewContext } from 'node:vm';
import { expect } from 'chai';
import { build } from 'esbuild';

const ROOT = join(__dirname, '../..');
const manifestIn = (...folder) =>
  JSON.parse(fs.readFileSync(join(...folder, 'package.json'), 'utf8'));
const tool = (name) => join(ROOT, 'node_modules/.bin', name);

/** What `npm test` and git hooks set would point the commands below back at this checkout. */
const INHERITED =
  /^(npm_(package_|lifecycle_|config_local_prefix)|GIT_(DIR|INDEX|WORK)|BESTMATCH_)/;
const env = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !INHERITED.test(name))),
  // As variables, these also reach the install that npm runs inside a clone.
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
  npm_config_fund: 'false',
};

/** Gives the standard output, or fails with all that the command printed. */
function run(cwd, command, ...args) {
  return new Promise((resolve, reject) => {
    execFile(command, args, { cwd, env }, (error, stdout) => {
      if (error) reject(new Error(`${error.message}\n${stdout}`));
      else resolve(stdout);
    });
  });
}

/** A repository of the working tree, with nothing built. Packing here would rebuild our `dist`. */
async function copyRepository(target) {
  const listed = await run(
    ROOT,
    'git',
    'ls-files',
    '-z',
    '--cached',
    '--others',
    '--exclude-standard',
  );
  for (const file of listed.split('\0').filter(Boolean)) {
    if (fs.existsSync(join(ROOT, file))) fs.cpSync(join(ROOT, file), join(target, file));
  }
  const settings = ['user.name=Test', 'user.email=test@example.com', 'commit.gpgsign=false'];
  const git = (...args) => run(target, 'git', ...settings.flatMap((one) => ['-c', one]), ...args);
  await git('init');
  await git('add', '.');
  await git('commit', '--quiet', '--no-verify', '--message', 'Copy');
}

async function pack(source, destination) {
  await run(source, 'npm', 'pack', '--pack-destination', destination);
  const { name, version } = manifestIn(source);
  return join(destination, `${name}-${version}.tgz`);
}

async function install(folder, ...specifiers) {
  // The versions that we test with, which npm's cache therefore holds.
  const hosts = ['express', 'fastify', '@types/express', '@types/node'].map(
    (name) => `${name}@${manifestIn(ROOT, 'node_modules', name).version}`,
  );
  const manifest = { name: 'consumer', private: true, overrides: manifestIn(ROOT).overrides };
  fs.mkdirSync(folder);
  fs.writeFileSync(join(folder, 'package.json'), JSON.stringify(manifest));
  await run(folder, 'npm', 'install', ...specifiers, ...hosts);
  fs.cpSync(join(__dirname, 'consumer'), folder, { recursive: true });
}

/** Declarations are checked too, so one of ours that names a missing module fails. */
function compile(folder, ...files) {
  const flags = [
    '--noEmit',
    '--strict',
    '--exactOptionalPropertyTypes',
    '--noUncheckedIndexedAccess',
    '--module',
    'node16',
    '--lib',
    'es2022',
    '--types',
    'node',
  ];
  return run(folder, tool('tsc'), ...flags, ...files.map((file) => `types/${file}`));
}

describe('the installed package', function () {
  this.timeout(120_000);
  let scratch, repository, tarball, policy;

  before(async function () {
    // Packing builds the whole package.
    this.timeout(600_000);
    scratch = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'bestmatch-install-')));
    repository = join(scratch, 'repository');
    await copyRepository(repository);
    // `prepare` needs the compiler. The link is made after the commit, so a clone has none.
    fs.symlinkSync(join(ROOT, 'node_modules'), join(repository, 'node_modules'), 'junction');
    tarball = await pack(repository, scratch);
    policy = await pack(join(__dirname, 'acme-routing'), scratch);
  });
  after(() => fs.rmSync(scratch, { recursive: true, force: true }));

  it('passes publint', () => run(scratch, tool('publint'), 'run', tarball, '--strict'));

  it('has types that resolve in every module mode', () =>
    run(
      scratch,
      tool('attw'),
      tarball,
      '--no-definitely-typed',
      '--exclude-entrypoints',
      'schema.json',
    ));

  function worksFrom(kind, specifier) {
    const folder = () => join(scratch, kind);

    before(function () {
      // From git, npm installs our development dependencies in a clone, and builds there.
      this.timeout(600_000);
      return install(folder(), specifier(), policy);
    });

    for (const host of ['express', 'fastify']) {
      for (const [way, extension] of Object.entries({ require: 'cjs', import: 'mjs' })) {
        const app = `${host}-app.${extension}`;

        it(`serves requests on ${host} by ${way}`, async () => {
          expect(await run(folder(), 'node', 'serve.mjs', app)).to.equal('myself\nuser 7\n');
        });

        it(`explains ${app} with the command`, async () => {
          const command = join(folder(), 'node_modules/.bin/bestmatch');
          const output = await run(folder(), command, 'explain', app, '/users/me', '--json');
          const { result } = JSON.parse(output);
          expect(result.pattern).to.equal('/users/me');
          expect(result.route.location.file).to.equal(join(folder(), app));
        });
      }
    }

    it('runs the command through npx', async () => {
      const npx = (...args) => run(folder(), 'npx', '--no', '--', 'bestmatch', ...args);
      expect(await npx('--version')).to.equal(`${manifestIn(ROOT).version}\n`);
      expect(await npx('config')).to.match(/caseSensitive +false +node_modules.acme-routing/);
    });

    it('loads a config that extends a second package, with its strategies', async () => {
      expect(JSON.parse(await run(folder(), 'node', 'configured.mjs'))).to.deep.equal({
        versions: ['1.10', '2'],
        auditors: ['audit of acme'],
        sharesOneCopy: true,
        schema: 'bestmatch config',
      });
    });

    it('compiles a typed consumer', () =>
      compile(folder(), 'core.mts', 'express.cts', 'fastify.mts', 'fastify.cts'));

    return folder;
  }

  describe('from a git URL', () => {
    worksFrom('git', () => `git+${pathToFileURL(repository)}`);
  });

  describe('from a tarball', () => {
    const folder = worksFrom('tarball', () => tarball);

    it('has under 200 files, and all that its pages link to', () => {
      const root = join(folder(), 'node_modules/bestmatch');
      const files = fs
        .readdirSync(root, { recursive: true })
        .filter(
          (file) => !file.startsWith('node_modules') && fs.statSync(join(root, file)).isFile(),
        );
      expect(files).to.have.length.below(200).and.include(join('packages/config/schema.json'));
      const links = files
        .filter((file) => file.endsWith('.md'))
        .flatMap((page) =>
          [
            ...fs
              .readFileSync(join(root, page), 'utf8')
              .replace(/^```.*?^```/gms, '')
              .matchAll(/\]\((?!\w+:)([^)#]+)/g),
          ].map(([, target]) => join(dirname(page), target)),
        );
      expect(links).to.have.length.above(0);
      expect(links.filter((link) => !fs.existsSync(join(root, link)))).to.eql([]);
    });

    it('gives its Fastify plugin to register in every way of importing', async () => {
      expect(await run(folder(), 'node', 'plugin-imports.mjs')).to.equal('7\n'.repeat(6));
    });

    it('loads its large libraries only when they are needed', async () => {
      const program = `for (const entry of ['', '/express', '/fastify', '/config']) require('bestmatch' + entry);
        const large = () => /re2js|refa|mime-types|semver|yaml/.exec(Object.keys(require.cache).join())?.[0];
        console.log(large());
        require('bestmatch').createRouteTable({ suffixPatternMatch: ['png'] });
        console.log(large());`;
      expect(await run(folder(), 'node', '-e', program)).to.equal('undefined\nmime-types\n');
    });

    /** Into a folder with no packages, so that the bundle must hold all that it needs. */
    async function bundle(entry, platform) {
      const outfile = join(fs.mkdtempSync(join(scratch, 'bundle-')), 'app.cjs');
      const options = { bundle: true, minify: true, logLevel: 'silent', platform, outfile };
      await build({ ...options, absWorkingDir: folder(), entryPoints: [entry] });
      return outfile;
    }

    it('routes the same, and loads a config, in a minified bundle', async () => {
      const file = await bundle('bundled.cjs', 'node');
      const expected = {
        express: [200, 200, 405],
        replaced: [200, 200, 405],
        fastify: [200, 404],
        configs: ['/json', '/yaml', '/cjs', '/mjs'],
      };
      const configs = join(folder(), 'configs');
      expect(JSON.parse(await run(folder(), 'node', 'bundled.cjs', configs))).to.eql(expected);
      expect(JSON.parse(await run(dirname(file), 'node', file, configs))).to.eql(expected);
    });

    it('has a core that runs in a browser bundle, with nothing of Node', async () => {
      const source = fs.readFileSync(await bundle('worker.mjs', 'browser'), 'utf8');
      const worker = { URL, URLSearchParams, TextDecoder, TextEncoder, Response };
      runInNewContext(source, worker);
      const response = worker.respond(new Request('https://a.example/photos/ab12.png?v=1.x'));
      expect(await response.json()).to.eql({
        params: { id: 'ab12' },
        mediaType: 'image/png',
        version: '1.2.0',
      });
    });

    it('works under jest as it comes', () =>
      run(folder(), tool('jest'), '--no-cache', '--runInBand'));

    const alone = [
      ['express', 'express.cts', ['fastify']],
      ['fastify', 'fastify.mts', ['express', '@types/express', '@types/express-serve-static-core']],
    ];
    for (const [host, source, absent] of alone) {
      it(`compiles and serves with no other host than ${host}`, async () => {
        const moves = absent.map((name, i) => [
          join(folder(), 'node_modules', name),
          join(scratch, `absent-${i}`),
        ]);
        for (const [place, away] of moves) fs.renameSync(place, away);
        try {
          await compile(folder(), 'core.mts', source);
          expect(await run(folder(), 'node', 'serve.mjs', `${host}-app.cjs`)).to.include('myself');
        } finally {
          for (const [place, away] of moves) fs.renameSync(away, place);
        }
      });
    }
  });
});
