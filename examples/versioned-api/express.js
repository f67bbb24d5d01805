const express = require('express');
const { router } = require('bestmatch/express');
const options = require('./options');

const api = router(options);
api.get('/health', (_req, res) => res.json({ ok: true }));

const books = api.group({ path: '/books', version: '1+' });
books.get('/{id}', (req, res) => res.json({ id: req.params.id, title: 'Maps, volume 2' }));
books.get({ path: '/{id}', version: '3+' }, (req, res) =>
  res.json({ id: req.params.id, title: 'Maps', volume: 2 }),
);
books.get({ path: '/', produces: 'application/json' }, (_req, res) => res.json([{ id: '1' }]));
books.get({ path: '/', produces: 'text/csv' }, (_req, res) => res.send('id\n1\n'));
books.get({ path: '/random', version: '1..2' }, (_req, res) => res.json({ id: '1' }));

const app = express().use(api);
module.exports = app;

if (require.main === module) {
  const server = app.listen(Number(process.env.PORT ?? 3000), '127.0.0.1').on('listening', () => {
    console.log(`curl -i -H 'X-API-Version: 1' http://127.0.0.1:${server.address().port}/books/1`);
  });
  server.on('error', console.error);
}
