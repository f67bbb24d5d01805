// Compiled by ../types.test.ts, and never run.
import express, { type NextFunction, type Request, type Response } from 'express';
import type { Options } from 'bestmatch';
import { expressDefaults, router } from 'bestmatch/express';
import type { Group, Router, RouterOptions } from 'bestmatch/express';

type Same<A, B> =
  (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function is<Expected>(): <Actual>(
  actual: Actual,
  ...wrong: Same<Actual, Expected> extends true ? [] : [never]
) => void;

const api = router();
declare const middleware: express.RequestHandler;
declare const plain: (req: Request, res: Response, next: NextFunction) => void;
declare const onError: express.ErrorRequestHandler;

api.get('/users/{id}', (req) => is<{ id: string }>()(req.params));
api.get('/{year:\\d{4}}/{slug:[a-z}]+}', (req) => is<{ year: string; slug: string }>()(req.params));
api.get('/files/{*rest}', (req) => is<{ rest: string }>()(req.params));
api.get('/{a-b}/:c/**', (req) => is<{ 'a-b': string; c: string }>()(req.params));
api.get('/:from-:to.json', (req) => is<{ from: string; to: string }>()(req.params));
api.get('/files/*path', (req) => is<{ path: string[] }>()(req.params));
api.get('/users{/:id}', (req) => is<{ id?: string }>()(req.params));
api.get(['/a/{x}', '/b/{x}/{y}'], (req) => is<{ x: string; y?: string }>()(req.params));
api.get({ path: '/{id}', version: '2+' }, (req) => is<{ id: string }>()(req.params));
api.get({ path: '/{*a}', syntax: 'host' }, (req) => is<{ a?: string[] }>()(req.params));
api.get(/^\/(\d+)/, (req) => req.params[0]);
api.get(String('/{id}'), (req) => req.params.anything);
api.route('/{id}').put((req) => is<{ id: string }>()(req.params));
api.use('/{org}', (req) => is<{ org: string }>()(req.params));
api.param('id', (_req, _res, next) => next()).get('/', (req) => req.routeMatch?.matrix);

const repos = api.group('/{org}').group({ path: '/{repo}', produces: 'text/csv' });
repos.get('/:id', (req) => is<{ org: string; repo: string; id: string }>()(req.params));
repos.use((req) => is<string>()(req.params.org));

router(expressDefaults).get('/{*a}', (req) => is<{ a?: string[] }>()(req.params));
router({ contextPath: '/{shop}' }).get('/', (req) => is<{ shop: string }>()(req.params));
router({ prefixes: { '/{t}': 'rest' } }).get('/', (req) => is<{ t?: string }>()(req.params));
router({ prefixes: { '/api': ({ tags }) => tags.length > 0 } });
router({ mergeParams: true }).get('/{id}', (req) => req.params.fromTheMount);

// Middleware that is typed for Express fits anywhere, and does not blur the variables.
api.get('/{id}', middleware, [plain, express.json()], (req) => is<{ id: string }>()(req.params));
api.get('/users{/:id}/*rest', middleware, plain, onError);
api.get('/{id}', (req: Request<{ id: string }, string, { name: string }, { q: string }>) => req);
api.get('/', (_req, res: Response<string, { user: string }>) => res.locals.user);
api.use(middleware, express.Router(), router()).use(onError).use('/a', express(), onError);
api.use((error: Error, _req: Request, res: Response, _next: NextFunction) => res.send(error));
api.use((_req, res, next) => next(res.statusCode));
express().use(api.normalize).use(api).use('/a', api).use(express.Router().use('/b', api));

declare const loaded: Options;
declare const own: RouterOptions;
router(loaded)
  .get('/a/{id}', plain)
  .get('/:id', (req) => req.params.id);
router(own).get('/a/{id}', (req) => req.params.id);
export const routers: Router[] = [
  api,
  router({ ...expressDefaults, strict: true }),
  router(loaded),
];
export const group: Group<{ org: string }> = api.group('/{org}');
export const native: express.Router = api;

// @ts-expect-error A misspelt variable.
api.get('/users/{id}', (req) => req.params.di);
// @ts-expect-error The same, after middleware.
api.get('/users/:id', middleware, (req) => req.params.di);
// @ts-expect-error The same, in a mapping.
api.get({ path: '/users/{id}' }, (req) => req.params.di);
// @ts-expect-error The same, in a group.
repos.get('/', (req) => req.params.ogr);
// @ts-expect-error The same, in a chain.
api.route('/{id}').get((req) => req.params.di);
// @ts-expect-error A handler that wants a variable which the pattern lacks.
api.get('/{id}', (req: Request<{ name: string }>, res: Response) => res.send(req.params));
// @ts-expect-error A misspelt field.
api.get({ path: '/', produce: 'text/csv' }, plain);
// @ts-expect-error A misspelt field of a group.
api.group({ hots: 'example.com' });
// @ts-expect-error A misspelt option.
router({ caseSensitiv: false });
// @ts-expect-error A wrong value.
router({ onMismatch: 'skip' });
