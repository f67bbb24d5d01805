import { expect } from 'chai';
import { describeOnEachFastify, named, winner } from '../../../integration/fastify/servers';

describeOnEachFastify('removing a route', ({ routed, official }) => {
  it('gives its requests to the next best, and takes it out of every listing', async () => {
    const app = await routed();
    await app.register(official('swagger'), { openapi: {}, exposeHeadRoutes: true });
    app.get('/users/me', { mapping: { name: 'me' } }, named('me')).get('/users/{id}', named('any'));
    const isListed = () => app.printRoutes().includes('me');
    expect([await winner(app, '/users/me'), isListed()]).to.deep.equal(['me', true]);
    expect(app.hasRoute({ method: 'GET', url: '/users/me' })).to.equal(true);

    expect([app.routeTable.remove('me'), app.routeTable.remove('me')]).to.deep.equal([true, false]);
    expect([await winner(app, '/users/me'), isListed()]).to.deep.equal(['any', false]);
    expect(app.swagger().paths).to.have.all.keys('/users/{id}');
    app.routeTable.remove(app.routeTable.routes()[0]);
    expect(app.hasRoute({ method: 'GET', url: '/users/me' })).to.equal(false);
    expect(await winner(app, '/users/me', { method: 'HEAD' })).to.equal(404);
  });

  for (const constraints of [{}, { host: 'a.example' }]) {
    it(`frees its name and mapping, with the constraints ${JSON.stringify(constraints)}`, async () => {
      const app = await routed();
      const options = { constraints, mapping: { name: 'home' } };
      app.get('/', options, named('old'));
      app.routeTable.remove('home');
      app.get('/', options, named('new'));
      expect(await winner(app, '/', { host: 'a.example' })).to.equal('new');
    });
  }

  it("takes both spellings of '/' under a prefix", async () => {
    const app = await routed();
    const books = async (scope) => scope.get('/', { mapping: { name: 'list' } }, named('list'));
    await app.register(books, { prefix: '/books' });
    app.routeTable.remove('list');
    expect([await winner(app, '/books'), await winner(app, '/books/')]).to.deep.equal([404, 404]);
  });

  it('lets a request that is under way finish', async () => {
    const app = await routed();
    const onRequest = async () => void app.routeTable.remove('once');
    app.get('/{id}', { onRequest, mapping: { name: 'once', produces: 'text/csv' } }, named('once'));
    expect([await winner(app, '/7'), await winner(app, '/7')]).to.deep.equal(['once', 404]);
  });
});

describeOnEachFastify('request.urlFor', ({ routed }) => {
  it('gives a link that leads to the route, from any handler', async () => {
    const app = await routed({ contextPath: '/app' });
    const users = async (scope) => scope.get('/{id}', { mapping: { name: 'user' } }, named('user'));
    app.register(users, { prefix: '/users' });
    app.setNotFoundHandler(async (request) => request.urlFor('user', { id: 'a/b' }, { tab: 1 }));
    const { body: link } = await app.inject('/nothing');
    expect(link).to.equal('/app/users/a%2Fb?tab=1');
    expect((await app.inject(link)).json().params).to.deep.equal({ id: 'a/b' });
  });
});
