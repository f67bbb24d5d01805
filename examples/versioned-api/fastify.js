const fastify = require('fastify');
const { plugin } = require('bestmatch/fastify');
const { csv, findBook, ids, missing, featuredNotice, schemas, toOldBook } = require('./books');
const { docsFiles, printWhatToTry } = require('./docs');
const options = require('./options');

const tags = ['books'];

const describeBook = ($ref) => ({
  summary: 'Show a book',
  tags,
  response: {
    200: { description: 'The book', $ref },
    404: { description: 'No such book', $ref: 'missing#' },
  },
});

const showBook = (present) => async (request, reply) => {
  const book = findBook(request.params.id);
  return book ? present(book) : reply.code(404).send(missing);
};

async function books(app) {
  app.get(
    '/{id}',
    { mapping: { name: 'showBook' }, schema: describeBook('oldBook#') },
    showBook(toOldBook),
  );
  app.get(
    '/{id}',
    { mapping: { name: 'showBook', version: '3+' }, schema: describeBook('book#') },
    showBook((book) => book),
  );
  app.get(
    '/',
    {
      mapping: { produces: 'application/json' },
      schema: {
        summary: 'List the books',
        tags,
        response: { 200: { description: 'Their ids', $ref: 'ids#' } },
      },
    },
    async () => ids,
  );
  app.get(
    '/',
    {
      mapping: { produces: 'text/csv' },
      schema: { response: { 200: { description: 'Their ids', type: 'string' } } },
    },
    async () => csv,
  );
  app.get(
    '/featured',
    {
      mapping: { version: '1..2', deprecated: featuredNotice },
      schema: {
        summary: 'Show the book of the day',
        tags,
        response: { 200: { description: 'A book', $ref: 'oldBook#' } },
      },
    },
    async () => toOldBook(findBook('1')),
  );
}

async function createApp() {
  const app = fastify();
  await app.register(plugin, options);
  for (const [$id, schema] of Object.entries(schemas)) app.addSchema({ $id, ...schema });

  app.get('/health', async () => ({ ok: true }));
  app.register(books, { prefix: '/books', mapping: { version: '1+' } });
  for (const { path, type, read } of docsFiles(app.routeTable))
    app.get(path, { schema: { hide: true } }, (_request, reply) => reply.type(type).send(read()));
  return app;
}

module.exports = createApp;

if (require.main === module) {
  createApp()
    .then((app) => app.listen({ port: Number(process.env.PORT ?? 3000), host: '127.0.0.1' }))
    .then(printWhatToTry);
}
