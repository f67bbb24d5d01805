import { Validator } from '@seriousme/openapi-schema-validator';
import { expect } from 'chai';
import { execFileSync } from 'node:child_process';
import { githubRoutes } from '../examples/github-api/routes';
import { send } from './support/http';
import { ROOT, withProgram } from './support/program';

const portsIn = (text) => [...new Set(text.match(/(?<=127\.0\.0\.1:)\d+/g))];

describe('the GitHub demo', () => {
  const withDemo = (test) =>
    withProgram(
      ['examples/github-api/server.js'],
      { EXPRESS_PORT: '0', FASTIFY_PORT: '0' },
      /Ctrl-C/,
      test,
    );

  it('starts without noise, and gives every route its own requests on both hosts', () =>
    withDemo(async (printed) => {
      expect(portsIn(printed.stdout)).to.have.length(2);
      for (const port of portsIn(printed.stdout)) {
        for (const { method, path } of githubRoutes()) {
          const names = path.match(/(?<=\{).*?(?=\})/g) ?? [];
          const { body } = await send(port, { method, url: path.replace(/\{(.*?)\}/g, 'my-$1') });
          const params = Object.fromEntries(names.map((name) => [name, `my-${name}`]));
          expect(body).to.eql({ pattern: path, params });
        }
      }
      expect(printed.stderr).to.equal('');
    }));

  it('prints curl lines that show what they are meant to', () =>
    withDemo(async ({ stdout }) => {
      const answers = [];
      for (const [, method, port, url] of stdout.matchAll(
        /curl (?:-i -X (\w+) )?'http:.*?:(\d+)(.*)'/g,
      )) {
        const { status, body } = await send(port, { method, url });
        answers.push(body.pattern ?? status);
      }
      expect(answers).to.eql([
        '/gists/{gist_id}',
        '/gists/starred',
        '/repos/{owner}/{repo}/releases/latest',
        '/repos/{owner}/{repo}/compare/{base}...{head}',
        '/users/{username}',
        405,
      ]);
    }));
});

for (const file of ['examples/versioned-api/express.js', 'examples/versioned-api/fastify.js']) {
  describe(file, () => {
    it('serves each version', () =>
      withProgram([file], { PORT: '0' }, /books/, async ({ stdout }) => {
        const ask = (url, version, accept = '*/*') =>
          send(portsIn(stdout)[0], {
            url,
            headers: { accept, ...(version && { 'x-api-version': version }) },
          });
        const first = await ask('/books/7', '1');
        expect(first.body).to.eql({ id: '7', title: 'Maps, volume 2' });
        expect(first.headers).to.include({ sunset: 'Tue, 01 Jun 2027 00:00:00 GMT' });
        expect((await ask('/books/7')).body).to.eql({ id: '7', title: 'Maps', volume: 2 });
        expect((await ask('/books', '2', 'text/csv')).headers['content-type']).to.match(
          /^text\/csv/,
        );
        expect((await ask('/books/random', '3')).status).to.equal(400);
        expect((await ask('/health', 'junk')).status).to.equal(200);
      }));

    for (const [version, hasRandom] of [
      ['1', true],
      ['2', true],
      ['3', false],
    ]) {
      it(`has a valid OpenAPI document for version ${version}`, async () => {
        const args = ['packages/cli/dist/bin.js', 'openapi', file, '--api-version', version];
        const document = JSON.parse(execFileSync(process.execPath, args, { cwd: ROOT }));
        expect(await new Validator().validate(document)).to.eql({ valid: true });
        expect(document.paths).to.include.keys('/books', '/books/{id}', '/health');
        expect('/books/random' in document.paths).to.equal(hasRandom);
      });
    }
  });
}
