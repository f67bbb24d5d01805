import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { posix } from 'node:path';
import { expect } from 'chai';
import { HELP } from '../packages/cli/src/help';
import { compile } from './docs/compile';
import { follow, newProject } from './docs/follow';
import { anchorOf, proseOf, read, walksOf } from './docs/page';
import { ROOT } from './support/program';

/** The pages whose code blocks are fragments. Every other page is run and type-checked. */
const NOT_RUN = ['architecture', 'from-fastify', 'nestjs', 'performance'];

const docs = readdirSync(`${ROOT}/docs`)
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name}`);
const walks = ['README.md', ...docs]
  .filter((page) => !NOT_RUN.includes(posix.basename(page, '.md')))
  .flatMap((page) => walksOf(page).map((walk) => ({ page, ...walk })));
const entries = Object.keys(JSON.parse(read('package.json')).exports)
  .filter((path) => !path.endsWith('.json'))
  .map((path) => posix.join('bestmatch', path));

/** Fields that are added to `RouteMeta` hold for a whole program, so such a page compiles alone. */
const typesMeta = ({ page }) => read(page).includes('interface RouteMeta');

function sourcesOf(some) {
  const files = some.flatMap(({ page, framework = '', steps }) =>
    steps
      .filter(({ file = '' }) => /\.m?[jt]s$/.test(file))
      .map(({ file, text }) => [posix.join(page, framework, file), text]),
  );
  return Object.fromEntries(files);
}

describe('the manual', function () {
  this.timeout(120_000);
  let compiled;

  before(() => {
    compiled = compile(sourcesOf(walks.filter((walk) => !typesMeta(walk))), entries);
  });

  describe('has examples that', () => {
    it('compile under the options of tsc --init', () => expect(compiled.errors()).to.equal(''));

    for (const page of new Set(walks.filter(typesMeta).map(({ page }) => page))) {
      it(`compile with the RouteMeta of ${page}`, () => {
        const sources = sourcesOf(walks.filter((walk) => walk.page === page));
        expect(compile(sources, entries).errors()).to.equal('');
      });
    }

    for (const { page, framework, steps } of walks) {
      it(`do what ${page} shows${framework ? `, on ${framework}` : ''}`, () =>
        follow(steps, newProject()));
    }
  });

  describe('has a reference with', () => {
    /** The first column of the tables under a heading, or of the whole page. */
    function rowsOf(page, heading = '') {
      const section = heading
        ? proseOf(page)
            .split(/^(?=## )/m)
            .find((text) => text.startsWith(`## ${heading}\n`))
        : proseOf(page);
      const cells = section.match(/^\|[^|]*/gm).join();
      return [...cells.matchAll(/`([\w-]+)/g)].map(([, name]) => name);
    }
    function expectRows(names, ...place) {
      const rows = rowsOf(...place);
      expect(names).to.have.length.above(0);
      expect(names.filter((name) => !rows.includes(name))).to.eql([]);
    }

    for (const entry of entries) {
      it(`every export of ${entry}`, () =>
        expectRows(compiled.exportsOf(entry), 'docs/api.md', `\`${entry}\``));
    }

    const TYPES = [
      ['bestmatch/express', 'RouterOptions', 'options'],
      ['bestmatch/fastify', 'PluginOptions', 'options'],
      ['bestmatch/config', 'LoadParameters', 'config'],
      ['bestmatch', 'VersioningOptions', 'versions'],
      ['bestmatch', 'Deprecation', 'versions'],
      ['bestmatch', 'ContentNegotiationOptions', 'conditions'],
      ['bestmatch', 'Mapping', 'conditions'],
      ['bestmatch', 'Condition', 'custom-conditions'],
      ['bestmatch', 'RouteTable', 'api'],
      ['bestmatch', 'Match', 'api'],
      ['bestmatch', 'Miss', 'api'],
      ['bestmatch', 'MissCode', 'errors'],
      ['bestmatch', 'ErrorCode', 'errors'],
    ];
    for (const [entry, type, page] of TYPES) {
      it(`every member of ${type}`, () =>
        expectRows(compiled.membersOf(entry, type), `docs/${page}.md`));
    }

    it('every flag of the command', () => expectRows(HELP.match(/--[\w-]+/g), 'docs/command.md'));
  });

  it('has every page listed in the README', () => {
    for (const page of docs) expect(read('README.md')).to.include(`(${page})`);
  });

  it('has links and anchors that all work in the installed package', () => {
    const args = ['pack', '--dry-run', '--ignore-scripts', '--json'];
    const [{ files }] = JSON.parse(execFileSync('npm', args, { cwd: ROOT, encoding: 'utf8' }));
    const packed = files.map(({ path }) => path);
    const anchorsOf = (page) =>
      [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, title]) => anchorOf(title));

    expect(packed).to.include.members(docs);
    const dead = packed
      .filter((file) => file.endsWith('.md'))
      .flatMap((page) =>
        [...proseOf(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)]
          .filter(([, file, anchor]) => {
            const target = file === '' ? page : posix.join(posix.dirname(page), file);
            const isThere = packed.some((one) => one === target || one.startsWith(`${target}/`));
            return !isThere || (anchor !== '' && !anchorsOf(target).includes(anchor));
          })
          .map(([link]) => `${page}: ${link}`),
      );
    expect(dead).to.eql([]);
  });
});
