import fastify from 'fastify';
import bestmatch, { plugin, type Params } from 'bestmatch/fastify';

const app = fastify();
await app.register(plugin, { trailingSlashMatch: 'redirect' });
await fastify().register(bestmatch, { caseSensitive: false });
await fastify().register(import('bestmatch/fastify'), { caseSensitive: false });
// @ts-expect-error: no such value
await fastify().register(bestmatch, { onMismatch: 'skip' });
app.get<{ Params: Params<'/users/{id}'> }>(
  '/users/{id}',
  { mapping: { version: '2+' } },
  // @ts-expect-error: no such variable
  ({ params }) => params.name,
);
export const count: number = app.routeTable.routes().length;
