const fastify = require('fastify');
const { plugin } = require('bestmatch/fastify');

module.exports = async function createOrdersApp(options) {
  const app = fastify();
  await app.register(plugin, options);
  app.get('/orders/{id}', { mapping: { version: '1' } }, ({ params }) => ({ order: params.id }));
  app.get('/orders/{id}', { mapping: { version: '2+' } }, ({ params }) => ({
    order: { id: params.id },
  }));
  app.get('/debug', { mapping: { profile: 'dev' } }, () => ({ host: 'fastify' }));
  return app;
};
