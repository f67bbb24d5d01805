import type { Params } from 'bestmatch/fastify';
import bestmatch, { fastifyDefaults, plugin } from 'bestmatch/fastify';
import fastify, {
  type FastifyReply,
  type FastifyRequest,
  type FastifyTypeProvider,
  type preHandlerHookHandler,
  type RouteHandlerMethod,
} from 'fastify';

type Same<A, B> =
  (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
/** `is<Type>()(value)` compiles only if the value has exactly that type. */
declare function is<Wanted>(): <Given>(
  value: Given,
  ...wrong: Same<Wanted, Given> extends true ? [] : [never]
) => void;

const app = fastify();
declare const maybe: { contextPath: string | undefined; version: string | undefined };

// The ways to register.
app.register(bestmatch);
app.register(plugin, { ...fastifyDefaults, logLevel: 'warn', contextPath: maybe.contextPath });
// @ts-expect-error -- no such value
app.register(plugin, { onMismatch: 'ignore' });
app.register(async () => {}, { prefix: '/v', mapping: { version: maybe.version } });

// The pattern types `params`, in every form of a route.
app.get('/users/{id}', async ({ params }) => is<{ id: string }>()(params));
app.get('/a/{id:int}/{*rest}/b', { mapping: { version: '2+' } }, async ({ params }) =>
  is<{ id: string; rest: string }>()(params),
);
app.put('/users/{id}', { handler: async ({ params }) => is<{ id: string }>()(params) });
app.route({
  method: 'GET',
  url: '/users/{id}',
  handler: async ({ params }) => is<{ id: string }>()(params),
});
app.get("/Boats('{id}')", async ({ params }) => is<{ id: string }>()(params));
// @ts-expect-error -- the pattern has no such variable
app.get('/users/{id}', async ({ params }) => params.name);
// @ts-expect-error -- no such field
app.get('/users/{id}', { mapping: { verison: '2' } }, async () => '');

// So does a host.
app.get('/users/{id}', { mapping: { host: '{tenant}.example.com' } }, async ({ params }) =>
  is<{ id: string; tenant: string }>()(params),
);
app.get('/:page', { mapping: { host: '{tenant}.example.com' } }, async ({ params }) =>
  is<{ page: string; tenant: string }>()(params),
);

// Hooks, written in place or elsewhere.
declare const authenticate: preHandlerHookHandler;
declare function check(request: FastifyRequest, reply: FastifyReply): Promise<void>;
app.get('/users/{id}', { preHandler: [authenticate], onRequest: check }, async ({ params }) =>
  is<{ id: string }>()(params),
);
app.get(
  '/users/{id}',
  { preHandler: async ({ params }) => is<{ id: string }>()(params) },
  async (request, reply) => {
    await check(request, reply);
    return reply.redirect(request.urlFor('user', { id: request.params.id }));
  },
);

// A generic wins, given as a type argument or on the handler.
app.get<{ Params: { id: number } }>('/users/{id}', async ({ params }) => is<number>()(params.id));
app.get<{ Params: Params<'/{tenant}/users/{id}'> }>('/users/{id}', async ({ params }) =>
  is<string>()(params.tenant),
);
app.get('/users/{id}', async (request: FastifyRequest<{ Params: { id: number } }>, reply) =>
  reply.send(is<number>()(request.params.id)),
);
app.post('/users/{id}', async (request: FastifyRequest<{ Body: string }>, reply) =>
  reply.send(request.body.length),
);
declare const untyped: RouteHandlerMethod;
declare function show(
  request: FastifyRequest<{ Params: { id: number }; Reply: string }>,
  reply: FastifyReply,
): Promise<string>;
app.get('/users/{id}', untyped).get('/users/{id}', {}, show);

// So does a type provider. Fastify 4 reads `output`, and Fastify 5 `validator`.
type Example<Schema> = Schema extends { example: infer Value } ? Value : unknown;
interface ByExample extends FastifyTypeProvider {
  output: Example<this['input' & keyof this]>;
  validator: Example<this['schema' & keyof this]>;
}
const provided = app.withTypeProvider<ByExample>();
const numeric = { example: { id: Number() } };
provided.get('/users/{id}', { schema: { params: numeric } }, async ({ params }) =>
  is<number>()(params.id),
);
provided.post('/users/{id}', { schema: { body: numeric } }, async ({ params, body }) => {
  is<{ id: string }>()(params);
  is<number>()(body.id);
});

// With no provider, a schema may have turned a value into something else.
const properties = { id: { type: 'integer' }, name: { type: 'string' } } as const;
app.get(
  '/{id}/{name}',
  { schema: { params: { type: 'object', properties } } },
  async ({ params }) => is<{ id: unknown; name: string }>()(params),
);

// Fastify's own syntax keeps Fastify's own types.
app.get('/users/:id(\\d{2})', async ({ params }) => is<unknown>()(params));
app.get(String(), { mapping: { host: 'a.example' } }, async ({ params }) => is<unknown>()(params));
is<{ id: string; '*': string }>()({} as Params<'/:id(\\d{2})/*'>);

// An interceptor is a hook in either style, and `linkPrefix` gets Fastify's request.
app.register(plugin, {
  interceptors: [
    { path: '/admin/**', handler: async (request, reply) => reply.code(401).send(request.id) },
    { handler: (request, _reply, done) => done(request.routeMiss && new Error('No route')) },
    // @ts-expect-error -- it needs a handler
    { path: '/admin/**' },
  ],
  linkPrefix: (request) => `/${request.hostname}`,
});
