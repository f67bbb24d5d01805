import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect } from 'chai';
import { ROOT } from '../support/program';

/** The tracer drops a route that has no `:` or `*` and is not the URL, so `{id}` is shown as `:id`. */
const ROUTES = {
  '/users/7': '/users/:id',
  '/users/7.json': '/users/:id',
  '/users/a%7Eb;jsessionid=1': '/users/:id',
  '/users/me': '/users/me',
  '/orders/7': '/orders/:id',
  '/items/7': '/items/{id:int}',
  '/files/a/b': '/files/**',
  '/passes/first': '/passes/:second',
  '/fails/7': '/fails/:id',
  '/shops/7/stock': '/shops/:shop/stock',
};

const under = (sent, mount = sent) =>
  Object.fromEntries(Object.entries(ROUTES).map(([url, route]) => [sent + url, mount + route]));

/** For each app of traced-apps.ts: what it stands for, and the route of each URL. */
const CASES = {
  router: ['a router', ROUTES],
  mounted: ['a router on a path', under('/api')],
  nested: ['a router in another', under('/api/acme', '/api/:tenant')],
  inExpressRouter: ['a router in an express.Router()', under('/api/acme', '/api/:tenant')],
  inSubApp: ['a router in a sub-app', under('/api/acme', '/api/:tenant')],
  replaced: ['a replaced app', ROUTES],
  mountedInReplaced: ['a router in a replaced app', under('/api')],
  replacedInReplaced: ['a replaced app in another', under('/api')],
  aroundExpressRouter: ['an express.Router() in a replaced app', { '/api/a/7': '/api/a/:id' }],
  addedLate: [
    'a route that is added after the first request',
    { '/api/add': '/api/add', '/api/late/7': '/api/late/:id' },
  ],
};

for (const [version, name] of [
  [4, 'express4'],
  [5, 'express'],
]) {
  describe(`OpenTelemetry's http.route, on Express ${version}`, () => {
    let found;
    before(() => {
      const urls = Object.entries(CASES).map(([app, [, routes]]) => [app, Object.keys(routes)]);
      const program = [join(__dirname, 'traced-apps.ts'), name];
      const args = ['--require', 'tsx/cjs', ...program, JSON.stringify(Object.fromEntries(urls))];
      found = JSON.parse(execFileSync(process.execPath, args, { cwd: ROOT, encoding: 'utf8' }));
    });

    for (const [app, [title, routes]] of Object.entries(CASES)) {
      it(`is the full pattern for ${title}`, () => expect(found[app]).to.eql(routes));
    }
  });
}
