import { Validator } from '@seriousme/openapi-schema-validator';
import { expect } from 'chai';
import { execFileSync } from 'node:child_process';
import { Agent } from 'node:http';
import { githubRoutes } from '../examples/github-api/routes';
import { send } from './support/http';
import { ROOT, withProgram } from './support/program';

const portsIn = (text) => [...new Set(text.match(/(?<=127\.0\.0\.1:)\d+/g))];

describe('the GitHub demo', function () {
  this.timeout(60_000);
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
      const agent = new Agent({ keepAlive: true });
      for (const port of portsIn(printed.stdout)) {
        for (const { method, path } of githubRoutes()) {
          const names = path.match(/(?<=\{).*?(?=\})/g) ?? [];
          const url = path.replace(/\{(.*?)\}/g, 'my-$1');
          const { body } = await send(port, { method, url, agent });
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
    let printed, stop, stopped;
    before((done) => {
      stopped = withProgram([file], { PORT: '0' }, /retired/, (output) => {
        printed = output;
        done();
        return new Promise((resolve) => (stop = resolve));
      }).catch(done);
    });
    after(() => {
      stop?.();
      return stopped;
    });

    const ask = (url, version, accept = '*/*') =>
      send(portsIn(printed.stdout)[0], {
        url,
        headers: { accept, ...(version && { 'x-api-version': version }) },
      });

    it('serves each version', async () => {
      const first = await ask('/books/7', '1');
      expect(first.body).to.eql({ id: '7', title: 'Maps, volume 2' });
      expect(first.headers).to.include({ sunset: 'Tue, 01 Jun 2027 00:00:00 GMT' });
      expect((await ask('/books/7')).body).to.eql({ id: '7', title: 'Maps', volume: 2 });
      expect((await ask('/books', '2', 'text/csv')).headers['content-type']).to.match(/^text\/csv/);
      expect((await ask('/health', 'junk')).status).to.equal(200);
    });

    it('answers the callers of its retired version with 410 and the way on', async () => {
      const { status, headers, body } = await ask('/books/7', '0.9');
      expect([status, body.code, body.supportedVersions]).to.eql([410, 'GONE', ['1', '2', '3']]);
      expect(headers.link).to.equal('<https://example.com/api/v3>; rel="successor-version"');
      expect((await ask('/books/7', 'latest')).headers['api-version']).to.equal('3');
    });

    it('prints curl lines that show a deprecated version, a deprecated route and a problem', async () => {
      const shown = [];
      for (const [, version, url] of printed.stdout.matchAll(/Version: (\d)' http:.*?:\d+(\S*)/g)) {
        const { headers, body } = await ask(url, version);
        shown.push(headers.link ?? body.supportedVersions ?? body.title);
      }
      expect(shown).to.eql([
        'Maps',
        '<https://example.com/api/v1>; rel="deprecation"',
        '<https://example.com/api/featured>; rel="deprecation"',
        ['1', '2'],
      ]);
      expect(printed.stderr).to.equal('');
    });

    it('serves Swagger UI with all that it loads', async () => {
      const { text } = await ask('/docs');
      const urls = [...text.matchAll(/"(\/docs\/[^"]*)"/g)].map(([, url]) => url);
      expect(urls).to.have.length(6);
      for (const url of urls) expect((await ask(url)).status, url).to.equal(200);
      expect(text).not.to.contain('//');
    });

    for (const [version, fields, featured] of [
      ['1', ['id', 'title'], ['/books/featured']],
      ['2', ['id', 'title'], ['/books/featured']],
      ['3', ['id', 'title', 'volume'], []],
    ]) {
      it(`has a whole, valid OpenAPI document for version ${version}`, async () => {
        const validator = new Validator();
        const { body } = await ask(`/docs/openapi/${version}.json`);
        expect(await validator.validate(body)).to.eql({ valid: true });
        const { paths } = validator.resolveRefs();
        expect(paths).to.have.all.keys('/books', '/books/{id}', '/health', ...featured);

        const { summary, deprecated = false, responses } = paths['/books/{id}'].get;
        expect([summary, deprecated]).to.eql(['Show a book', version === '1']);
        expect(responses[200].content['application/json'].schema.properties).to.have.all.keys(
          fields,
        );
        expect(paths['/books'].get.responses[200].content).to.have.all.keys(
          'application/json',
          'text/csv',
        );
        for (const path of featured) expect(paths[path].get.deprecated).to.equal(true);
      });
    }

    it('gives the command the same paths', async () => {
      const args = ['packages/cli/dist/bin.js', 'openapi', file, '--api-version', '2'];
      const { paths } = JSON.parse(execFileSync(process.execPath, args, { cwd: ROOT }));
      expect(paths).to.eql((await ask('/docs/openapi/2.json')).body.paths);
    });
  });
}
