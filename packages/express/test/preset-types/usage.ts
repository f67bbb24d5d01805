// Compiled by ../preset-types.test.ts, and never run.
import express, { type Express, type Router } from 'express';
import { presetFor, replaceRouter, router } from 'bestmatch/express';
import { is } from '../types/is';

const plain = express.Router();
const api = router({ ...presetFor(express), mergeParams: true });
const app = replaceRouter(express(), presetFor(express));

// A plain path has the very type of `params` that Express gives it.
plain.get('/:id/*rest{.:type}', ({ params: _expected }) => {
  api.get('/:id/*rest{.:type}', (req) => is<typeof _expected>()(req.params));
  app.post('/:id/*rest{.:type}', (req) => is<typeof _expected>()(req.params));
  app.route('/:id/*rest{.:type}').put((req) => is<typeof _expected>()(req.params));
});
plain.get(/^\/(\d+)$/, ({ params: _expected }) => {
  api.get(/^\/(\d+)$/, (req) => is<typeof _expected>()(req.params));
});
plain.all(['/a/*', '/:b'], ({ params: _expected }) => {
  app.all(['/a/*', '/:b'], (req) => is<typeof _expected>()(req.params));
});
plain.get('/files/*', ({ params: _expected }) => {
  app.get('/files/*', (req) => is<typeof _expected>()(req.params));
});
// @ts-expect-error The path has no such variable.
api.get('/:id', (req) => req.params.name);

// A mapping is read as under `syntax: 'auto'`.
api.get({ path: '/pots/{id}', query: 'all' }, (req) => is<string>()(req.params.id));
app.get({ path: '/pots/:id' }, (req) => is<string>()(req.params.id));
app.group('/shops/{shop}').get('/{id}', (req) => is<string>()(req.params.shop));
// @ts-expect-error The path has no such variable.
app.get({ path: '/pots/{id}' }, (req) => req.params.name);
// @ts-expect-error There is no such field.
api.get({ path: '/pots', verison: '1' }, () => {});

// Both kinds chain, in any order.
api
  .use(express.json())
  .get('/a', () => {})
  .get({ path: '/b/{id}' }, (req) => is<string>()(req.params.id))
  .post('/c/:id', (req) => is<string>()(req.params.id))
  .table.routes();
app
  .use('/api', api)
  .get('/a', () => {})
  .get({ path: '/b/{id}' }, (req) => is<string>()(req.params.id))
  .set('env', 'test')
  .listen();
app.get('/', (req) => req.sentUrl?.length);

// Each goes wherever Express's own does.
export const asRouter: Router = api;
export const asApp: Express = app;
express().use(api, app, router(presetFor(express)));

// @ts-expect-error The preset needs Express itself.
presetFor();
// @ts-expect-error An app is not Express itself.
presetFor(express());
