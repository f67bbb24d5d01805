import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import request from 'supertest';
import { BIN, installed } from '../packages/cli/test/project';
import { ROOT } from './support/program';

const read = (page) => readFileSync(join(ROOT, page), 'utf8');
const blocksOf = (language) =>
  [...read('README.md').matchAll(/^```(\w+)\n(.*?)^```$/gms)].flatMap(([, kind, text]) =>
    kind === language ? text : [],
  );

describe('the examples of the README', () => {
  const [onExpress, onFastify, onNode, ...untested] = blocksOf('js');
  const projectOf = (source) => installed({ 'app.mjs': source });
  const load = (source) => import(pathToFileURL(join(projectOf(source), 'app.mjs')).href);

  it('are all run here', () => expect(untested).to.eql([]));

  it('serve the more specific route on Express', async () => {
    const { app } = await load(onExpress);
    await request(app).get('/users/me').expect(200, { me: true });
    await request(app).get('/users/7').expect(200, { id: '7' });
  });

  it('serve each version on Fastify', async () => {
    const { app } = await load(onFastify);
    await app.ready();
    await request(app.server).get('/users/7').expect(200, { id: '7' });
    await request(app.server)
      .get('/users/7')
      .set('X-API-Version', '3')
      .expect(200, { user: { id: '7' } });
  });

  it('serve from a bare table', async () => {
    const { server } = await load(onNode);
    await request(server).get('/files/a/b').expect(200, 'You asked for /a/b');
    await request(server).post('/other').expect(404);
  });

  it('show what the command prints for the Express one', () => {
    const [, words, shown] = /^\$ npx bestmatch (.*)\n([^]*)/.exec(blocksOf('console')[0]);
    const options = { cwd: projectOf(onExpress), encoding: 'utf8' };
    expect(execFileSync(process.execPath, [BIN, ...words.split(' ')], options)).to.equal(shown);
  });
});

describe('the manual', () => {
  const pages = readdirSync(join(ROOT, 'docs')).filter((name) => name.endsWith('.md'));
  const anchorsOf = (page) =>
    [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );

  it('has every page listed in the README', () => {
    for (const page of pages) expect(read('README.md')).to.include(`(docs/${page})`);
  });

  for (const page of ['README.md', ...pages.map((name) => `docs/${name}`)]) {
    it(`has no dead link in ${page}`, () => {
      for (const [link, file, anchor] of read(page).matchAll(
        /\]\((?!https?:)([^)#]*)#?([^)]*)\)/g,
      )) {
        const target = file === '' ? page : join(dirname(page), file);
        expect(existsSync(join(ROOT, target)), link).to.equal(true);
        if (anchor) expect(anchorsOf(target), link).to.include(anchor);
      }
    });
  }
});
