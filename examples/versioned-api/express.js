const express = require('express');
const { router } = require('bestmatch/express');
const { csv, findBook, ids, missing, featuredNotice, schemas, toOldBook } = require('./books');
const { docsFiles, printWhatToTry } = require('./docs');
const options = require('./options');

const json = (description, schema) => ({
  description,
  content: { 'application/json': { schema } },
});

const describeBook = (schema) => ({
  summary: 'Show a book',
  responses: { 200: json('The book', schema), 404: json('No such book', schemas.missing) },
});

const showBook = (present) => (req, res) => {
  const book = findBook(req.params.id);
  if (book) res.json(present(book));
  else res.status(404).json(missing);
};

const api = router(options);
api.get('/health', (_req, res) => res.json({ ok: true }));

const books = api.group({ path: '/books', version: '1+', openapi: { tags: ['books'] } });
books.get(
  { path: '/{id}', name: 'showBook', openapi: describeBook(schemas.oldBook) },
  showBook(toOldBook),
);
books.get(
  { path: '/{id}', name: 'showBook', version: '3+', openapi: describeBook(schemas.book) },
  showBook((book) => book),
);
books.get(
  {
    path: '/',
    produces: 'application/json',
    openapi: { summary: 'List the books', responses: { 200: json('Their ids', schemas.ids) } },
  },
  (_req, res) => res.json(ids),
);
books.get(
  {
    path: '/',
    produces: 'text/csv',
    openapi: { responses: { 200: { content: { 'text/csv': { schema: { type: 'string' } } } } } },
  },
  (_req, res) => res.send(csv),
);
books.get(
  {
    path: '/featured',
    version: '1..2',
    deprecated: featuredNotice,
    openapi: {
      summary: 'Show the book of the day',
      responses: { 200: json('A book', schemas.oldBook) },
    },
  },
  (_req, res) => res.json(toOldBook(findBook('1'))),
);

const app = express().use(api);

// These are Express's own routes, so the documents leave them out.
for (const { path, type, read } of docsFiles(api.table))
  app.get(path, (_req, res) => res.type(type).send(read()));

module.exports = app;

if (require.main === module) {
  const server = app.listen(Number(process.env.PORT ?? 3000), '127.0.0.1');
  server.on('listening', () => printWhatToTry(`http://127.0.0.1:${server.address().port}`));
  server.on('error', console.error);
}
