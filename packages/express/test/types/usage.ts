// Compiled by ../types.test.ts, and never run.
import express, { type NextFunction, type Request, type Response } from 'express';
import type { Options } from 'bestmatch';
import { expressDefaults, replaceRouter, router } from 'bestmatch/express';
import type { Group, Router, RouterOptions } from 'bestmatch/express';
import { is } from './is';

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
export const groups: Group[] = [api.group('/{org}'), api.group({ version: '2' }), api.group()];
export const open: Router = router({ mergeParams: true });
export const native: express.Router = api;

// A host's variables.
api.get({ path: '/{id}', host: '{tenant}.example.com' }, (req) =>
  is<{ tenant: string; id: string }>()(req.params),
);
api.get({ path: '/', host: ['{t}.example.com', 'example.com'] }, (req) =>
  is<{ t?: string }>()(req.params),
);
api
  .group({ host: '{t}.example.com' })
  .get('/:id', (req) => is<{ t: string; id: string }>()(req.params));
api.route({ path: '/', host: '{t}.example.com' }).get((req) => is<{ t: string }>()(req.params));

// A typed middleware gives the body its type, and the path still gives the variables theirs.
declare const validate: express.RequestHandler<object, unknown, { title: string }>;
declare const validateUser: express.RequestHandler<object, unknown, { user: string }>;
declare const coerce: express.RequestHandler<{ id: number }>;
api.post({ path: '/{id}', version: '2' }, validate, (req) => {
  is<{ id: string }>()(req.params);
  is<{ title: string }>()(req.body);
});
api.post('/{id}', validate, validateUser, (req) => is<{ id: string }>()(req.params));
api.get('/{id}', coerce, (req) => is<number>()(req.params.id));
api.get<{ id: string }>({ path: '/{id}', version: '2' }, (req) => req.params.id);
router({ mergeParams: true }).get('/{id}', (req: Request<{ fromTheMount: string }>) => req);
api.get('/', (req, res) => res.redirect(req.urlFor('showUser', { id: 7 }, { tab: ['a', 'b'] })));

// Type arguments in our own order: the path, its syntax, the query and the locals.
api.get<'/{id}', 'ant', { q: number }, { user: string }>('/{id}', (req, res) => [
  req.params.id,
  req.query.q.toFixed(),
  res.locals.user.trim(),
]);
api
  .route('/{id}')
  .get<{ q: string }, { user: string }>((req, res) => [
    req.params.id.trim(),
    req.query.q.trim(),
    res.locals.user.trim(),
  ]);
api.use<{ q: string }>((req) => req.query.q.trim());

api.get.call(api, '/a', middleware);
api.use.call(api, '/a', middleware);

// The app whose router was replaced.
const app = replaceRouter(express());
app.get('/users/{id}', middleware, (req) => is<{ id: string }>()(req.params));
app
  .set('etag', false)
  .post({ path: '/{id}', version: '2' }, (req) => is<{ id: string }>()(req.params));
app.group('/{org}').get('/', (req) => is<{ org: string }>()(req.params));
app.route('/{id}').get((req) => is<{ id: string }>()(req.params));
app.use(express.json()).use('/a', express()).use(onError).listen(app.get('port'));
app.param(['a', 'b'], (_req, _res, next) => next()).table.routes();
export const environment: string = app.get('env');
export const plainApp: express.Express = app;
express().use('/a', app);
replaceRouter(express(), { ...expressDefaults, strict: true }).get('/:id', (req) =>
  is<{ id: string }>()(req.params),
);
replaceRouter(express(), { contextPath: '/{tenant}' }).get('/{*rest}/{id:int}', (req) =>
  is<{ tenant: string; rest: string; id: string }>()(req.params),
);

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
// @ts-expect-error A misspelt variable of a host.
api.get({ path: '/', host: '{tenant}.example.com' }, (req) => req.params.tenent);
// @ts-expect-error A misspelt field of a typed body.
api.post('/{id}', validate, (req) => req.body.titel);
// @ts-expect-error A misspelt variable, on the app.
app.get('/users/{id}', (req) => req.params.di);
// @ts-expect-error A misspelt option, for the app.
replaceRouter(express(), { caseSensitiv: false });
// @ts-expect-error A router is no app.
replaceRouter(express.Router());
// @ts-expect-error A misspelt field, on the app.
app.get({ path: '/', produce: 'text/csv' }, plain);
