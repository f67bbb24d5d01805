/* Packages and habits that reach past a router's methods, as docs/express-reference.md lists them. */
import { once } from 'node:events';
import { expect } from 'chai';
import listEndpoints from 'express-list-endpoints';
import expressWs from 'express-ws';
import WebSocket from 'ws';
import { expressDefaults, replaceRouter, router } from 'bestmatch/express';
import { deny, expectAnswers, onEachExpress, say } from '../../packages/express/test/hosts';

const ok = say('ok');
const replaced = (express) => replaceRouter(express(), expressDefaults);
const ownStack = (app) => (app._router ?? app.router).stack;

onEachExpress('router.stack', (express) => {
  it('lists middleware and routes in the order of adding', () => {
    const api = router().get('/users/{id}', ok).use('/admin', deny).post('/users/me', ok);
    const shown = api.stack.map(({ route, handle }) =>
      route ? [route.path, { ...route.methods }] : handle,
    );
    expect(shown).to.eql([['/users/{id}', { get: true }], deny, ['/users/me', { post: true }]]);
  });

  it('does not lose a route or a guard that is taken out of it', async () => {
    const api = router().get('/a', ok).use('/b', deny).get('/b', ok);
    api.stack.length = 0;
    await expectAnswers(express().use(api), { '/a': 'ok', '/b': 401 });
  });

  it('does not run a layer that is put into it', async () => {
    const api = router().get('/a', ok);
    api.stack.unshift(...express.Router().use(deny).stack);
    await expectAnswers(express().use(api), { '/a': 'ok' });
  });

  it('loses a route through table.remove', async () => {
    const api = router().get({ path: '/a', name: 'a' }, ok);
    api.table.remove('a');
    expect(api.stack).to.eql([]);
    await expectAnswers(express().use(api), { '/a': 404 });
  });

  it("is one layer down in a replaced app's own stack", () => {
    const stack = ownStack(replaced(express).get('/a', ok).get('/b', ok));
    expect(stack.filter(({ route }) => route)).to.eql([]);
    expect(stack.at(-1).handle.stack.map(({ route }) => route.path)).to.eql(['/a', '/b']);
  });
});

onEachExpress('express-list-endpoints', (express, version) => {
  // It cannot read an app of Express 5, only the app's router.
  const pathsIn = (app) => listEndpoints(version === 4 ? app : app.router).map(({ path }) => path);
  const users = (target) => target.get('/users/:id', ok);

  it("lists a router's routes, under the path that Express has mounted it on", () => {
    const [ours, native] = [router(), express.Router()].map((api) =>
      pathsIn(express().use('/api', users(api))),
    );
    expect(ours).to.eql([version === 4 ? '/api/users/:id' : '/users/:id']);
    expect(ours).to.eql(native);
  });

  it('leaves out a mount path inside a router, as it does with any on Express 5', () => {
    const [ours, native] = [router(), express.Router()].map((api) =>
      pathsIn(express().use(api.use('/v1', users(express.Router())))),
    );
    expect(ours).to.eql(['/users/:id']);
    expect(native).to.eql([version === 4 ? '/v1/users/:id' : '/users/:id']);
  });

  it('lists the routes of a replaced app, and leaves out its mount paths', () => {
    const app = replaced(express).get('/own', ok).use('/api', users(router()));
    expect(pathsIn(app)).to.eql(['/own', '/users/:id']);
  });

  it("lists a group's routes with their full paths", () => {
    const app = replaced(express);
    users(app.group('/api'));
    expect(pathsIn(app)).to.eql(['/api/users/:id']);
  });
});

onEachExpress('express-ws', (express) => {
  const greet = (name) => (socket, req) => socket.send(`${name} ${req.params.id ?? ''}`.trim());
  const withRooms = (target) =>
    target
      .use('/rooms/staff', deny)
      .ws('/rooms/:id', greet('room'))
      .ws('/rooms/hall', greet('hall'));
  // Its handlers all declare `next`, so start-up would take the first route for a guard.
  const options = { ...expressDefaults, onConflict: 'ignore' };

  /** The first message on each path, or `closed` if there is none. */
  async function expectGreetings(app, prefix) {
    const server = app.listen(0, '127.0.0.1');
    await once(server, 'listening');
    const found = [];
    try {
      for (const room of ['7', 'hall', 'staff', '%73taff']) {
        const socket = new WebSocket(
          `ws://127.0.0.1:${server.address().port}${prefix}/rooms/${room}`,
        );
        const closed = once(socket, 'close').then(() => ['closed']);
        found.push(String(await Promise.race([once(socket, 'message'), closed]).then(([m]) => m)));
        socket.terminate();
      }
    } finally {
      server.close();
    }
    expect(found).to.eql(['room 7', 'hall', 'closed', 'closed']);
  }

  it('gives a router its ws() only through applyTo', async () => {
    const { app, applyTo } = expressWs(express());
    const api = router(options);
    expect(api.ws).to.equal(undefined);
    applyTo(api);
    await expectGreetings(app.use('/api', withRooms(api)), '/api');
  });

  it('needs no applyTo for a replaced app', async () => {
    await expectGreetings(withRooms(expressWs(replaceRouter(express(), options)).app), '');
  });
});
