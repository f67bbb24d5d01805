import { plugin } from 'bestmatch/fastify';
import { expect } from 'chai';
import { describeOnEachFastify, named, winner } from '../../../integration/fastify/servers';

describeOnEachFastify('routes that the plugin does not handle', ({ native }) => {
  for (const [before, after, url, expected, mapping] of [
    ['/health', '/{page}', '/health', 'before'],
    ['/health', '/**', '/health', 'before'],
    ['/users/:id', '/**', '/users/7', 'before'],
    ['/v*', '/:page', '/v1', 'before'],
    ['/users/:id', '/users/{id}', '/users/7', 'before'],
    ['/users/:id', '/users/{id}', '/users/7?q', 'after', { query: 'q' }],
    ['/users/me', '/**', '/users/me', 'after', { order: -1 }],
    ['/*', '/users/{id}', '/users/7', 'after'],
    ['/users/:id', '/users/me', '/users/me', 'after'],
    ['/health', '/{page}', '/health/x', 404],
  ]) {
    it(`${before}, beside a later ${after}, leave ${url} to: ${expected}`, async () => {
      const app = native();
      app.get(before, named('before'));
      await app.register(plugin, { onConflict: 'ignore' });
      app.get(after, { mapping }, named('after'));
      expect(await winner(app, url)).to.equal(expected);
    });
  }

  it('lose no other spelling of their path to a variable, where guards would mistake it for theirs', async () => {
    const app = native();
    app.get('/health', named('public'));
    await app.register(plugin, { suffixPatternMatch: true });
    app.get('/{page}', named('private'));
    expect(await winner(app, '/health.json')).to.equal(404);
    expect(await winner(app, '/other.json')).to.equal('private');
  });

  it('get no context path, other spelling or match', async () => {
    const app = native();
    app.get('/health', async (request) => ({ route: typeof request.routeMatch }));
    await app.register(plugin, { contextPath: '/api', suffixPatternMatch: true });
    expect(await winner(app, '/health')).to.equal('undefined');
    expect(await winner(app, '/health.json')).to.equal(404);
  });

  it('include those outside the scope that registered it', async () => {
    const app = native();
    app.register(async (scope) => {
      await scope.register(plugin, { suffixPatternMatch: true });
      scope.get('/{page}', named('inside'));
    });
    app.register(async (scope) => scope.get('/outside/:id?', named('outside')));
    expect(await winner(app, '/a.json')).to.equal('inside');
    expect(await winner(app, '/a', { method: 'POST' })).to.equal(405);
    expect(await winner(app, '/outside')).to.equal('outside');
    expect((await app.inject('/outside/7.json')).json().params).to.deep.equal({ id: '7.json' });
  });
});
