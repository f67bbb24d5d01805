import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { send } from './support/http';
import { ROOT, withProgram } from './support/program';

const ME = [{ me: true }, 'path, method, me, controller'];
const USER = [{ id: '7' }, 'path, method, controller'];
const LIST = [[{ id: '7' }], 'controller, list'];

/** For each request: the body, and the middleware that ran, in order. */
const ANSWERS = {
  'GET /users/me': ME,
  'GET /%75sers/me': ME,
  'GET /users/%6De': ME,
  'GET /users/me;x': ME,
  'GET /users;x/me': ME,
  'GET /users/7': USER,
  'GET /users/7;x': USER,
  'DELETE /users/7': [{ removed: '7' }, 'path, controller'],
  'DELETE /%75sers/7;x': [{ removed: '7' }, 'path, controller'],
  'GET /users': LIST,
  'GET /users;x': LIST,
};

const MORE = {
  // As it is sent, this one fits the pattern that `list` excludes.
  express: { 'GET /users/;x': LIST, 'GET /health': ['ok', undefined] },
  fastify: {},
};

describe('the NestJS example', () => {
  for (const [framework, more] of Object.entries(MORE)) {
    it(`serves the most specific route behind all its middleware, on ${framework}`, () =>
      withProgram(
        ['--import', 'tsx', `examples/nest/${framework}.mts`],
        { PORT: '0', TSX_TSCONFIG_PATH: 'examples/nest/tsconfig.json' },
        /users\/me/,
        async (printed) => {
          const [port] = /(?<=127\.0\.0\.1:)\d+/.exec(printed.stdout);
          for (const [target, expected] of Object.entries({ ...ANSWERS, ...more })) {
            const [method, url] = target.split(' ');
            const { body, text, headers } = await send(port, { method, url });
            expect([body ?? text, headers['x-middleware']], target).to.eql(expected);
          }
          const refused = await send(port, { method: 'PUT', url: '/users/7' });
          expect(refused.body.statusCode).to.equal(405);
          expect(refused.headers.allow).to.equal('GET, HEAD, DELETE, OPTIONS');
          expect(printed.stderr).to.equal('');
        },
      ));
  }

  it('is where all the code of its guide comes from', () => {
    const read = (file) => readFileSync(join(ROOT, file), 'utf8');
    const blocks = [...read('docs/nestjs.md').matchAll(/^```ts\n(.*?)\n(.*?)^```$/gms)];
    expect(blocks).to.have.length(3);
    for (const [, title, code] of blocks) expect(read(title.replace('// ', ''))).to.include(code);
  });
});
