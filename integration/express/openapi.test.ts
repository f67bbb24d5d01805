import { toOpenApi } from 'bestmatch';
import { presetFor, router, tableOf } from 'bestmatch/express';
import { expect } from 'chai';
import express5 from 'express';
import express4 from 'express4';
import { z } from 'zod';
import { publishable, typeErrorsOf } from '../support/openapi';

const end = (_req, res) => res.end();
const omissionsOf = (document) =>
  (document['x-bestmatch-omitted'] ?? []).map(({ pattern, reason }) => `${pattern}: ${reason}`);

for (const [name, express] of Object.entries({ 'Express 4': express4, 'Express 5': express5 })) {
  describe(`toOpenApi(tableOf(app)), on ${name}`, () => {
    it("has the routes of every router with their full paths, and none of Express's own", async () => {
      const parameters = [{ name: 'id', in: 'path', description: 'The post' }];
      const posts = router().get('/', end).get({ path: '/{id}', openapi: { parameters } }, end);
      const app = express().get('/native', end);
      app.use('/api', router().use('/users/{id:int}/posts', posts)).use('/posts', posts);
      const { paths } = await publishable(toOpenApi(tableOf(app)));
      expect(paths).to.have.keys(
        ...['/api/users/{id}/posts', '/api/users/{id_2}/posts/{id}', '/posts', '/posts/{id}'],
      );
      expect(paths['/api/users/{id_2}/posts/{id}'].get.parameters).to.eql([
        { name: 'id_2', in: 'path', required: true, schema: { type: 'integer' } },
        { ...parameters[0], required: true, schema: { type: 'string' } },
      ]);
      const filter = ({ mapping }) => mapping.path[0].startsWith('/posts');
      expect(toOpenApi(tableOf(app), { filter }).paths).to.have.keys('/posts', '/posts/{id}');
    });

    it('keeps apart the components and the ids of two routers', async () => {
      const app = express();
      for (const [mount, id] of [
        ['/a', z.string()],
        ['/b', z.number()],
      ]) {
        const schema = z.object({ id }).meta({ id: 'Item' });
        const openapi = { responses: { 200: { content: { 'application/json': { schema } } } } };
        app.use(mount, router().get({ path: '/', name: 'show', openapi }, end));
      }
      const document = await publishable(toOpenApi(tableOf(app)));
      const usage = `export const id: operations['show_2']['responses'][200]['content']['application/json'] = { id: 7 };`;
      expect(document.components.schemas).to.have.keys('Item', 'Item_2');
      expect(await typeErrorsOf(document, usage)).to.eql([]);
    });

    it('omits a route behind an earlier router, hidden or not, unless that one has a condition', async () => {
      const first = router()
        .get({ path: '/a/{x}', openapi: false }, end)
        .get({ path: '/b', host: 'eu.test' }, end);
      const second = router().get('/a/{y}', end).get({ path: '/b', host: 'us.test' }, end);
      const document = await publishable(toOpenApi(tableOf(express().use(first, second))));
      expect(document.paths).to.have.keys('/b');
      expect(document.paths['/b'].get.servers).to.eql([{ url: '//eu.test' }, { url: '//us.test' }]);
      expect(omissionsOf(document)).to.eql(['/a/{y}: An earlier router has this path and method.']);
    });

    it('omits the routes under a mount that has no template', () => {
      const inner = router().get('/a', end);
      const app = express().use(
        router()
          .use('/img/*.d', inner)
          .use(/^\/old\d/, inner),
      );
      const document = toOpenApi(tableOf(app));
      expect(document.paths).to.eql({});
      expect(omissionsOf(document).filter((text) => text.endsWith('of its mount.'))).to.have.length(
        2,
      );
    });

    it('has the routes of an app that keeps the order of adding', async () => {
      const api = router(presetFor(express)).get('/users/:id', end).get('/users/me', end);
      api.get({ path: '/books/{id:int}', openapi: { summary: 'A book' } }, end);
      const { paths } = await publishable(toOpenApi(tableOf(express().use('/api/:org', api))));
      expect(paths).to.include.keys('/api/{org}/users/{id}', '/api/{org}/books/{id}');
    });

    it('describes a version that only some routers support', () => {
      const versioned = (...supported) =>
        router({ versioning: { from: { header: 'V' }, supported } })
          .get({ path: '/items', version: '1+' }, end)
          .get('/health', end);
      const app = express().use('/old', versioned('1')).use('/new', versioned('1', '2'));
      const table = tableOf(app.use(router().get('/plain', end)));
      const { info, paths } = toOpenApi(table, { version: '2' });
      expect(info.version).to.equal('2');
      expect(paths).to.have.keys('/old/health', '/new/health', '/new/items', '/plain');
      expect(() => toOpenApi(table, { version: '3' })).to.throw("Write '1' or '2'.");
    });
  });
}
