/* global expect */
const { join } = require('node:path');
const { loadOptions } = require('bestmatch/config');

test.each(['json', 'yaml', 'cjs', 'mjs'])('a .%s config loads', async (extension) => {
  const env = { BESTMATCH_CONFIG: `routing.${extension}` };
  const options = await loadOptions({ cwd: join(__dirname, 'configs'), env });
  expect(options).toEqual({ contextPath: `/${extension}` });
});

test('a config that extends a package of ES modules loads', async () => {
  expect((await loadOptions()).caseSensitive).toBe(false);
});

test('an Express router knows its routes, and where they were added', () => {
  const api = require('bestmatch/express')
    .router()
    .get('/users/{id}', () => {});
  expect(api.table.match({ url: '/users/7' }).route.location.file).toBe(__filename);
});

test('a Fastify app answers', async () => {
  const app = await require('fastify')().register(require('bestmatch/fastify'));
  app.get('/users/{id}', ({ params }) => params.id);
  expect((await app.inject('/users/7')).body).toBe('7');
});
