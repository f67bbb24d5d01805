// Compiled by ../types.test.ts with each kind of router in place of `express.Router`, and never run.
import express from 'express';
import type { ErrorRequestHandler, NextFunction, Request, RequestHandler, Response } from 'express';
import { is } from './is';

const api = express.Router();

type Id = { id: string };
type Book = { title: string };
type Page = { page: string };
type User = { user: string };
declare const onError: ErrorRequestHandler;
declare const plain: RequestHandler;
declare const fromMount: (req: Request<{ uid: string }>, res: Response) => void;
declare const coerce: RequestHandler<{ id: number }>;
declare const validate: RequestHandler<object, Id, Book, Page, User>;
declare const validateUser: RequestHandler<object, unknown, User>;
declare const validateBook: RequestHandler<object, unknown, Book>;
declare const onErrorOfId: ErrorRequestHandler<{ id: number }>;

// Type arguments, in both of Express's orders.
api.get<Id>('/:id', (req) => is<Id>()(req.params));
api.get<Id>(['/a', /b/], (req) => is<Id>()(req.params));
api.get<Id>('/:id', (req: Request<Id>) => req.params.id, onError as ErrorRequestHandler<Id>);
api.post<Id, Id, Book, Page, User>('/:id', (req, res) => {
  is<Id>()(req.params);
  is<Book>()(req.body);
  is<Page>()(req.query);
  is<string>()(res.locals.user);
  // @ts-expect-error The response's body.
  res.json({ di: '7' });
});
api.get<'/:id'>('/:id', (req) => is<string>()(req.params.id));
api.post<'/:id', { id: number }, Id, Book>('/:id', (req) => is<Book>()(req.body));
api.post<string, Id, Id, Book>('/:id', (req) => is<Book>()(req.body));
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- as people write it
api.get<any, any, Book>('/', (req) => req.query.page);
api.use<Id>('/:id', (req) => is<Id>()(req.params));
api.use<Id, Id, Book>('/:id', (req) => is<Book>()(req.body));
api.use<Id>((req) => [req.params.id.trim(), req.query.page]);
api.use<Id, Id, Book>((req) => is<Book>()(req.body));
api.route('/:id').get<{ id: number }>((req) => [req.params.id.toFixed(), req.query.page]);
api.route('/:id').get<Id, string>((_req, res) => res.send('text'));
api.route('/:id').put<Id, Id, Book>((req) => is<Book>()(req.body));

// Handlers that have their own idea of `params`.
api.get('/', fromMount);
api.get('/', fromMount, (req) => is<string>()(req.params.uid));
api.get('/:id', coerce, (req) => is<number>()(req.params.id));
api.get('/:id', [coerce], onErrorOfId);
api.get(/a/, fromMount).get(['/a', '/b'], coerce);
api.use(fromMount).use('/a', fromMount).use('/:id', coerce, onErrorOfId);
api.route('/').get(fromMount).put(coerce, onErrorOfId);

// A typed middleware types what follows it.
api.post('/', validate, (req, res) => {
  is<Book>()(req.body);
  is<Page>()(req.query);
  is<string>()(res.locals.user);
  // @ts-expect-error The response's body.
  res.json({ di: '7' });
});
api.post(/a/, validateBook, (req) => is<Book>()(req.body));
api.use('/a', validate, (req) => is<Book>()(req.body));
api.use(validate, (req) => is<Book>()(req.body));
api.route('/').post(validate, (req) => is<Book>()(req.body));
api.post('/', [validateUser, validateBook], plain);

// The usual shapes.
api.use((error: Error, _req: Request, res: Response, _next: NextFunction) => res.send(error));
api.use('/a', express()).use(express.json(), express.static('.'), onError);
api.get('/:id', async (req, res) => res.json(req.params.id));
api.query?.('/:id', (req) => req.params.id);
export const route: express.IRoute = api.route(['/a']);
export const router: express.Router = api;
