import { expect } from 'chai';
import Router from 'router';
import { router } from 'bestmatch/express';
import { hidesApp, listenersOf, outermostApp, servesFiles, stackOf } from '../src/framework/apps';
import { ask, deny, onEachExpress, say } from './hosts';

// The router relies on each of these, and Express documents none.

describe('The router package', () => {
  it('runs any object with a stack, and sees what a layer appends while it is matched', () => {
    const ran = [];
    const step = {
      match: () => ({ params: { id: '7' }, path: '/a', keys: ['id'] }),
      handleRequest: (req) => ran.push(req.baseUrl, req.url, req.params),
    };
    const stack = [{ match: () => void stack.push(step) }];
    const params = { id: [(_req, _res, next, id) => next(void ran.push(id))] };
    Router.prototype.handle.call({ stack, params }, { method: 'GET', url: '/a/b' }, {}, () => {});
    expect(ran).to.deep.equal(['7', '/a', '/b', { id: '7' }]);
  });

  it('lets a tracer that wraps use and route see patterns, and wrap each handler', async () => {
    const { use, route } = Router.prototype;
    const spans = [];
    const traced = (original) =>
      function (path, ...rest) {
        const result = original.call(this, path, ...rest);
        const layer = this.stack.at(-1);
        const { handle } = layer;
        layer.handle = (req, res, next) => handle(req, res, next, spans.push(path.toString()));
        return result;
      };
    Object.assign(Router.prototype, { use: traced(use), route: traced(route) });
    let api;
    try {
      api = router().use(
        '/{org}',
        router().get('/{id:\\d+}', (_req, res) => res.end()),
      );
    } finally {
      Object.assign(Router.prototype, { use, route });
    }
    await ask((req, res) => api(req, res, () => res.end()), '/acme/7');
    expect(spans).to.deep.equal(['/:org', '/{id:\\d+}']);
  });
});

onEachExpress('An app', (express) => {
  it('keeps its layers in order, each able to say what it takes of a path', () => {
    const native = express.Router().get('/b', deny);
    const app = express().use('/:x', native).post('/c', deny).use('/d', express());
    const [mount, route, subApp] = stackOf(app).slice(-3);
    const match = mount.match('/a/b');

    expect(match.path ?? mount.path).to.equal('/a');
    expect(stackOf(mount.handle)[0].route.methods).to.include({ get: true });
    expect(route.route.methods).to.include({ post: true });
    expect(route.match('/other')).to.equal(false);
    expect([mount, route, subApp].map(({ handle }) => hidesApp(handle))).to.eql([
      false,
      false,
      true,
    ]);
  });

  it('serves files with a function that can be told from others without its name', () => {
    const handles = [express.static('.'), express.json(), deny];
    expect(handles.map(servesFiles)).to.deep.equal([true, false, false]);
  });

  it('marks a route for every method with _all, or with each of them', () => {
    expect(express.Router().all('/', deny).stack[0].route.methods).to.include({ _all: true });
    const { methods } = stackOf(express().all('/', deny)).at(-1).route;
    expect(methods).to.include({ put: true, trace: true, connect: true });
  });

  it('can be found from a request, with the apps around it and the way in', async () => {
    let found;
    const inner = express().use((req, res) =>
      res.end(void (found = [req.app, outermostApp(req), listenersOf(req)])),
    );
    const outer = express().use(inner);
    await ask(outer, '/');
    expect(found).to.deep.equal([inner, outer, [outer]]);
  });

  it('takes a request a second time, and keeps its first URL and its locals', async () => {
    const app = express().get('/first', (req, res) => {
      res.locals.seen = true;
      app(Object.assign(req, { url: '/second' }), res);
    });
    app.get('/second', (req, res) => res.send(`${req.originalUrl} ${res.locals.seen}`));
    expect((await ask(app, '/first')).text).to.equal('/first true');
  });

  it('turns backslashes into slashes only in a URL with an origin, a fragment or a space', () => {
    const pathOf = (url) => Object.assign(Object.create(express.request), { url }).path;
    const odd = [];
    for (let code = 0; code < 0x10000; code++) {
      const char = String.fromCharCode(code);
      if (pathOf(`/a\\b?${char}`) !== '/a\\b') odd.push(char);
    }
    expect(odd.join('')).to.match(/^[#\s]+$/);
  });

  it('decodes nothing before it matches a mount', async () => {
    const app = express().use('/a', deny).use(say('passed'));
    expect((await ask(app, '/%61')).text).to.equal('passed');
  });
});
