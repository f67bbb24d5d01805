import fastify from 'fastify';
import { plugin, type Params } from 'bestmatch/fastify';

const app = fastify();
await app.register(plugin, { trailingSlashMatch: 'redirect' });
app.get<{ Params: Params<'/users/{id}'> }>(
  '/users/{id}',
  { mapping: { version: '2+' } },
  // @ts-expect-error: no such variable
  ({ params }) => params.name,
);
export const count: number = app.routeTable.routes().length;
