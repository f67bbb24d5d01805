import { expect } from 'chai';
import {
  bySymbol,
  internalsOf,
  isAutomaticHead,
  requestPrototypeOf,
} from '../../packages/fastify/src/framework/internals';
import { describeFromOldestFastify, named } from './servers';

/** Calls `listen` before each call of a method. */
function watch(owner, name, listen) {
  const original = owner[name];
  owner[name] = function (...args) {
    listen(...args);
    return original.apply(this, args);
  };
}

describeFromOldestFastify(
  'what the plugin assumes and Fastify does not document',
  ({ native, official }) => {
    it("the server's router can be reached from any scope, and its class is left as it was", async () => {
      const app = native();
      app.get('/a', named('a'));
      let scope;
      await app.register(async (outer) => outer.register(async (inner) => void (scope = inner)));
      const { router, root } = internalsOf(scope);
      expect(root).to.equal(app);
      expect(router.routes.map(({ method, path }) => `${method} ${path}`)).to.deep.equal([
        'GET /a',
        'HEAD /a',
      ]);
      app.get('/v', { constraints: { version: '1.0.0' } }, named('v'));
      expect(app.hasConstraintStrategy('version')).to.equal(true);
    });

    it('a server that is built otherwise is refused, with its version', () => {
      const app = native();
      app.hasConstraintStrategy = () => false;
      expect(() => internalsOf(app))
        .to.throw(`Fastify ${app.version}`)
        .with.property('code', 'BESTMATCH_INVALID_SETUP');
    });

    it("a route goes from the hooks to router.on, '/' under a prefix twice, and its HEAD route follows", async () => {
      const app = native();
      const { router } = internalsOf(app);
      const calls = [];
      app.addHook('onRoute', ({ method, url }) => void calls.push(`hook ${method} ${url}`));
      watch(router, 'on', (method, url, opts, handler, context) => {
        calls.push(
          `on ${method} ${context.server.prefix} ${url}${isAutomaticHead(context) ? ' automatic' : ''}`,
        );
      });
      await app.register(async (scope) => scope.get('/', named('home')), { prefix: '/p' });
      expect(calls).to.deep.equal([
        'hook GET /p',
        'on GET /p /p',
        'hook HEAD /p',
        'on HEAD /p /p automatic',
        'on GET /p /p/',
        'hook HEAD /p/',
        'on HEAD /p /p/ automatic',
      ]);
    });

    it('router.findRoute decides whether a GET route gets a HEAD route', () => {
      const app = native();
      const { router } = internalsOf(app);
      router.findRoute = () => ({ store: {} });
      app.get('/a', named('a'));
      expect(router.routes.map(({ method }) => method)).to.deep.equal(['GET']);
    });

    it('a request goes to router.find and straight on to router.callHandler, route or no route', async () => {
      const app = native();
      const { router } = internalsOf(app);
      app.get('/a', { constraints: { host: 'a.example' } }, named('a'));
      const calls = [];
      watch(router, 'find', (method, url, derived) => {
        calls.push(`find ${url} ${derived.host}`);
        process.nextTick(() => calls.push('later'));
      });
      watch(router, 'callHandler', (found, req) => calls.push(`call ${req.url} ${found !== null}`));
      for (const url of ['/a', '/b']) await app.inject({ url, headers: { host: 'a.example' } });
      expect(calls).to.deep.equal([
        'find /a a.example',
        'call /a true',
        'later',
        'find /b a.example',
        'call /b false',
        'later',
      ]);
    });

    it("a not-found handler's context holds its preParsing hooks", async () => {
      const app = native();
      app.addHook('preParsing', async () => {});
      await app.ready();
      expect(internalsOf(app).notFoundRouter.find('PUT', '/any').store.preParsing).to.have.length(
        1,
      );
    });

    it("a route has the server's body limit until its turn comes in the queue of plugins", async () => {
      const app = native({ bodyLimit: 99 });
      app.post('/a', named('a'));
      const [{ store }] = internalsOf(app).router.routes;
      expect(store._parserOptions.limit).to.equal(99);
      await app.after();
      expect(store._parserOptions.limit).to.equal(null);
    });

    it("a route's body is parsed by what its context's contentTypeParser finds", async () => {
      const app = native();
      app.post('/a', async ({ body }) => body);
      const [{ store }] = internalsOf(app).router.routes;
      const parsers = store.contentTypeParser;
      const getParser = () => parsers.getParser('application/json');
      store.contentTypeParser = Object.create(parsers, { getParser: { value: getParser } });
      const request = {
        method: 'POST',
        url: '/a',
        headers: { 'content-type': 'a/b' },
        payload: '[1]',
      };
      expect((await app.inject(request)).json()).to.deep.equal([1]);
    });

    it("a scope's requests inherit from a prototype of the server's own, which inherits originalUrl", () => {
      const [own, other] = [native(), native()].map(requestPrototypeOf);
      expect(own).not.to.equal(other);
      expect(['originalUrl' in own, Object.hasOwn(own, 'originalUrl')]).to.deep.equal([
        true,
        false,
      ]);
    });

    it("middie keeps each scope's paths under a symbol, with the prefix", async () => {
      const app = native();
      await app.register(official('middie'));
      let kept;
      const admin = async (scope) => {
        scope.use('/x', () => {});
        kept = bySymbol(scope, 'fastify-middie-middlewares');
      };
      await app.register(admin, { prefix: '/admin' });
      expect(kept.map(([path]) => path)).to.deep.equal(['/admin/x']);
    });
  },
);
