import { Validator } from '@seriousme/openapi-schema-validator';
import { toOpenApi } from 'bestmatch';
import { expect } from 'chai';
import { get, hosts, winner } from '../support/hosts';

for (const [name, serve] of Object.entries(hosts)) {
  describe(`the table on ${name}`, () => {
    it('stops serving a route that is removed, by name or by itself', () => {
      const routes = [get('/users/me', { name: 'me' }), get('/users/{id}')];
      return serve({}, routes, async (send, { table }) => {
        expect(winner(await send('/users/me'))).to.equal(0);
        expect([table.remove('me'), table.remove('me')]).to.eql([true, false]);
        expect(winner(await send('/users/me'))).to.equal(1);
        expect(table.remove(table.routes()[0])).to.equal(true);
        expect(winner(await send('/users/me'))).to.equal(404);
        expect(winner(await send('/users/me', { method: 'HEAD' }))).to.equal(404);
      });
    });

    it('finishes a request whose route is removed while it runs', () => {
      let removeIt;
      const route = get('/slow', { name: 'slow' }, async () => {
        removeIt();
        await new Promise(setImmediate);
      });
      return serve({}, [route], async (send, { table }) => {
        removeIt = () => table.remove('slow');
        expect((await send('/slow')).body.match.pattern).to.equal('/slow');
        expect(winner(await send('/slow'))).to.equal(404);
      });
    });

    if (name.startsWith('Express')) {
      it("frees a removed route's name and mapping", () => {
        const route = get('/a', { name: 'a' });
        return serve({}, [route], async (send, { table, add }) => {
          expect(winner(await send('/a'))).to.equal(0);
          table.remove('a');
          add(route, 1);
          expect(winner(await send('/a'))).to.equal(1);
        });
      });
    }

    for (const mount of [undefined, '/api']) {
      it(`builds a link that works ${mount ? `under ${mount}` : 'at the root'}`, () => {
        const routes = [
          get('/users/{id}', { name: 'user' }),
          get('/link', {}, (request) => ({
            body: request.urlFor('user', { id: 'a/b' }, { tab: 'x y' }),
          })),
        ];
        return serve({ mount }, routes, async (send) => {
          const { text } = await send(`${mount ?? ''}/link`);
          expect(text).to.match(new RegExp(`^${mount ?? ''}/users/a%2Fb\\?tab=x(\\+|%20)y$`));
          expect((await send(text)).body.params).to.eql({ id: 'a/b' });
        });
      });
    }

    it("merges a mapping's openapi into the operation", () => {
      const openapi = { summary: 'One user', responses: { 404: { description: 'No such user' } } };
      const route = get('/users/{id}', { openapi, deprecated: { since: '2026-01-01' } });
      return serve({}, [route], async (_send, { table }) => {
        const document = toOpenApi(table);
        const operation = document.paths['/users/{id}'].get;
        expect(operation).to.include({ summary: 'One user', deprecated: true });
        expect(operation.responses[404]).to.eql(openapi.responses[404]);
        expect(operation.parameters[0]).to.include({ name: 'id', in: 'path' });
        expect(await new Validator().validate(document)).to.eql({ valid: true });
      });
    });

    if (name.startsWith('Fastify')) {
      it("gives each version a document with its own routes' schemas", () => {
        const objectWith = (field) => ({
          type: 'object',
          properties: { [field]: { type: 'string' } },
        });
        const routes = [
          ...[
            ['1', 'name'],
            ['2+', 'fullName'],
          ].map(([version, field]) => ({
            mapping: { method: 'PUT', path: '/users/{id}', version },
            schema: {
              summary: `Sets ${field}`,
              tags: ['users'],
              params: { type: 'object', properties: { id: { type: 'integer' } } },
              querystring: objectWith('dryRun'),
              body: objectWith(field),
              response: { 200: objectWith(field) },
            },
          })),
          { ...get('/internal'), schema: { hide: true } },
        ];
        return serve(
          { versioning: { from: { header: 'V' } } },
          routes,
          async (_send, { table }) => {
            for (const [version, field] of [
              ['1', 'name'],
              ['2', 'fullName'],
            ]) {
              const document = toOpenApi(table, { version });
              expect(document.paths).to.have.all.keys('/users/{id}');
              const { parameters, requestBody, responses, ...rest } =
                document.paths['/users/{id}'].put;
              expect(rest).to.deep.include({ summary: `Sets ${field}`, tags: ['users'] });
              expect(
                parameters.map((one) => `${one.in} ${one.name} ${one.schema.type}`),
              ).to.have.members(['path id integer', 'query dryRun string', 'header V string']);
              for (const { content } of [requestBody, responses[200]])
                expect(content['application/json'].schema).to.eql(objectWith(field));
              expect(await new Validator().validate(document)).to.eql({ valid: true });
            }
          },
        );
      });
    }
  });
}
