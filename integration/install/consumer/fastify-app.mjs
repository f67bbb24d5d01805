import fastify from 'fastify';
import { plugin } from 'bestmatch/fastify';

const app = fastify();
await app.register(plugin);
app.get('/users/{id}', ({ params }) => `user ${params.id}`);
app.get('/users/me', () => 'myself');

export default app;
