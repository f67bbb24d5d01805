import { plugin } from 'bestmatch/fastify';
import { expect } from 'chai';
import { describeFromOldestFastify, named, winner } from '../../../integration/fastify/servers';

function addFastifyRoutes(app) {
  app.get('/users/:id', { preHandler: async function guard() {} }, named('user'));
  app.post('/users/:id', { constraints: { host: 'a.example' } }, named('update'));
  app.get('/files/*', named('file'));
}

describeFromOldestFastify("Fastify's views of the routes", ({ native, routed }) => {
  it("are the same with the plugin as without, for routes in Fastify's syntax", async () => {
    const [plain, app] = [native(), native()];
    for (const server of [plain, app]) server.get('/health', named('health'));
    await app.register(plugin);
    for (const server of [plain, app]) {
      addFastifyRoutes(server);
      await server.ready();
    }
    for (const options of [
      undefined,
      { commonPrefix: false, includeHooks: true },
      { method: 'GET' },
    ]) {
      expect(app.printRoutes(options)).to.equal(plain.printRoutes(options));
    }
    for (const method of ['GET', 'HEAD', 'POST']) {
      for (const url of [
        '/health',
        '/users/:id',
        '/users/:name',
        '/users/7',
        '/files/*',
        '/files/a?b=1',
        '/no',
      ]) {
        for (const constraints of [undefined, { host: 'a.example' }]) {
          const query = { method, url, constraints };
          const view = (server) => {
            const found = server.findRoute(query);
            return [
              server.hasRoute(query),
              found && [{ ...found.params }, { ...found.searchParams }],
            ];
          };
          expect(view(app), JSON.stringify(query)).to.deep.equal(view(plain));
        }
      }
    }
    expect(await winner(app, '/health')).to.equal('health');
  });

  it('show patterns in our grammar as they were written', async () => {
    const app = await routed({ contextPath: '/app' });
    const urls = ['/users/{id:\\d+}', '/docs/**/*.md', '/v?/{*rest}', '/v2/{*name}/tags/{n:int}'];
    for (const url of urls) {
      expect(app.hasRoute({ method: 'GET', url })).to.equal(false);
      app.get(url, named(url));
      expect(app.hasRoute({ method: 'GET', url })).to.equal(true);
      expect(app.hasRoute({ method: 'HEAD', url: `/app${url}` })).to.equal(true);
      expect(app.hasRoute({ method: 'POST', url })).to.equal(false);
      expect(app.printRoutes({ commonPrefix: false })).to.contain(`/app${url} (GET, HEAD)`);
    }
    expect(app.findRoute({ method: 'GET', url: '/app/users/7' }).params).to.deep.equal({ id: '7' });
  });
});
