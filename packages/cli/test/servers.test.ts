import { expect } from 'chai';
import { bestmatch, installed, lines } from './project';

const START = `const express = require('express'), fastify = require('fastify'), http = require('http');
const { replaceRouter, router } = require('bestmatch/express'), { plugin } = require('bestmatch/fastify');
const end = (req, res) => res.end(), later = (run) => setTimeout(run, 200);
`;
const run = (body, args, hosts) =>
  bestmatch(installed({ 'server.js': START + body }, hosts), [
    args[0],
    'server.js',
    ...args.slice(1),
  ]);

describe('a module that listens and exports no app', () => {
  const ON_EXPRESS = "const app = replaceRouter(express()).get('/a', end);";
  const ON_FASTIFY =
    "const app = fastify(); app.register(plugin).after(() => { app.get('/a', end) });";

  for (const [kind, body, hosts] of [
    ['Express 5', `${ON_EXPRESS} app.listen(80)`],
    [
      'Express 4, after it has connected',
      `${ON_EXPRESS} later(() => app.listen(80))`,
      { express: 'express4' },
    ],
    ['Fastify 5', `${ON_FASTIFY} app.listen({ port: 80 })`],
    [
      'Fastify 4, after it has connected',
      `${ON_FASTIFY} later(() => app.listen({ port: 80 }))`,
      { fastify: 'fastify4' },
    ],
    [
      'a listener that wraps the app',
      `${ON_EXPRESS} http.createServer((q, s) => app(q, s)).listen(80)`,
    ],
    [
      'a server for metrics first',
      `express().get('/metrics', end).listen(81); ${ON_EXPRESS} later(() => app.listen(80))`,
    ],
    ['a function that starts it', `${ON_EXPRESS} exports.start = () => { app.listen(80) }`],
    ['a function beside it', `${ON_EXPRESS} app.listen(80); exports.stop = () => process.exit()`],
  ]) {
    it(`has its routes listed, with ${kind}`, async () => {
      const { stdout, stderr, code } = await run(body, ['routes', '--json'], hosts);
      expect(code, stderr).to.equal(0);
      expect(JSON.parse(stdout).flatMap(({ mapping }) => mapping.path)).to.eql(['/a']);
    });
  }
});

describe('an app that has not moved at all', () => {
  it('has its routes listed, but is refused by check', async () => {
    const app = "module.exports = express().get('/a', end);";
    expect((await run(app, ['routes'])).stdout).to.include("1 route, 1 of them still Express's");
    const { stderr, code } = await run(app, ['check']);
    expect([stderr, code]).to.eql([
      "bestmatch: 'server.js' has an app that does not use bestmatch.\n",
      2,
    ]);
  });
});

for (const express of ['express', 'express4']) {
  describe(`an app that has moved only in part, on ${express}`, () => {
    const ask = (...args) =>
      run(
        `const app = replaceRouter(express(), { interceptors: [{ name: 'auth', exclude: '/docs/open', handler: end }] });
        app.get('/health', end).get('/docs/{page}', end);
        app.use('/users', express.Router().get('/:id', end));
        app.listen(80);`,
        args,
        { express },
      );

    it("has Express's routes marked in the list, and the interceptors named", async () => {
      expect((await ask('routes')).stdout).to.equal(
        lines(
          'METHOD  PATTERN       INTERCEPTORS       ROUTER   ADDED AT',
          'GET     /docs/{page}  auth (some paths)           server.js:5',
          'GET     /health       auth                        server.js:5',
          'GET     /users/:id                       Express  server.js:6',
          '',
          "3 routes, 1 of them still Express's",
        ),
      );
      expect((await ask('explain', '/docs/a')).stdout).to.match(/^ {2}interceptors +auth$/m);
    });

    it("gets no 404 for a route of Express's", async () => {
      const { stdout, code } = await ask('explain', '/users/7');
      expect(stdout).to.match(/^GET \/users\/7 → \/:id\n {2}router +Express\n/);
      expect(code).to.equal(0);
    });

    it("is told that check has left Express's routes out", async () => {
      expect((await ask('check')).stderr).to.include("Left out 1 route of Express's own");
    });
  });
}
