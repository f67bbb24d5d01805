const fastify = require('fastify');
const { plugin } = require('bestmatch/fastify');

module.exports = fastify()
  .register(plugin)
  .register(async (app) => {
    app.get('/users/{id}', ({ params }) => `user ${params.id}`);
    app.get('/users/me', () => 'myself');
  });
