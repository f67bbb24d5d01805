// Registers the plugin as each way of importing gives it, and prints what a route answers.
import { createRequire } from 'node:module';
import fastify from 'fastify';
import bestmatch, { plugin } from 'bestmatch/fastify';

const required = createRequire(import.meta.url)('bestmatch/fastify');
const imported = import('bestmatch/fastify');

for (const each of [bestmatch, plugin, imported, required, required.plugin, required.default]) {
  const app = fastify();
  await app.register(each);
  app.get('/users/{id}', ({ params }) => params.id);
  console.log((await app.inject('/users/7')).body);
}
