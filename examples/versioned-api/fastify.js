const fastify = require('fastify');
const { plugin } = require('bestmatch/fastify');
const options = require('./options');

async function books(app) {
  app.get('/{id}', async ({ params }) => ({ id: params.id, title: 'Maps, volume 2' }));
  app.get('/{id}', { mapping: { version: '3+' } }, async ({ params }) => ({
    id: params.id,
    title: 'Maps',
    volume: 2,
  }));
  app.get('/', { mapping: { produces: 'application/json' } }, async () => [{ id: '1' }]);
  app.get('/', { mapping: { produces: 'text/csv' } }, async () => 'id\n1\n');
  app.get('/random', { mapping: { version: '1..2' } }, async () => ({ id: '1' }));
}

async function createApp() {
  const app = fastify();
  await app.register(plugin, options);
  app.get('/health', async () => ({ ok: true }));
  app.register(books, { prefix: '/books', mapping: { version: '1+' } });
  return app;
}

module.exports = createApp;

if (require.main === module) {
  createApp()
    .then((app) => app.listen({ port: Number(process.env.PORT ?? 3000), host: '127.0.0.1' }))
    .then((origin) => console.log(`curl -i -H 'X-API-Version: 1' ${origin}/books/1`));
}
