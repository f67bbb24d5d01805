import { toOpenApi } from 'bestmatch';
import { expect } from 'chai';
import { describeOnEachFastify, named } from '../../../integration/fastify/servers';

const STRING = { type: 'string' };
const object = (properties, rest) => ({ type: 'object', properties, ...rest });
const ref = (path) => ({ $ref: `#/components/schemas/${path}` });
const handler = named('any');

/** The document, once a validator has accepted it and followed its references. */
async function documentOf(app, options) {
  await app.ready();
  const document = toOpenApi(app.routeTable, options);
  const { Validator } = await import('@seriousme/openapi-schema-validator');
  const { errors } = await new Validator().validate(structuredClone(document));
  expect(errors).to.equal(undefined);
  return document;
}

const bodyOf = ({ paths }, path) => paths[path].post.requestBody.content['application/json'].schema;

describeOnEachFastify('toOpenApi', ({ major, routed }) => {
  it("carries a route's parameters, body, responses and words", async () => {
    const app = await routed();
    const user = object({ name: STRING });
    const schema = {
      summary: 'Renames a user',
      tags: ['users'],
      'x-audience': 'staff',
      params: object({ id: { type: 'integer', description: 'Who' } }),
      querystring: object({ dry: { type: 'boolean' }, why: STRING }, { required: ['why'] }),
      headers: object({ 'x-key': STRING, authorization: STRING }),
      body: user,
      response: { 200: { ...user, description: 'Done' }, 204: { type: 'null' }, '4xx': STRING },
    };
    app.put('/users/:id', { schema }, handler);
    const { parameters, requestBody, responses, ...words } = (await documentOf(app)).paths[
      '/users/{id}'
    ].put;

    expect(words).to.deep.equal({
      summary: 'Renames a user',
      tags: ['users'],
      'x-audience': 'staff',
    });
    expect(parameters.map((own) => [own.in, own.name, own.required, own.schema.type])).to.eql([
      ['path', 'id', true, 'integer'],
      ['query', 'dry', false, 'boolean'],
      ['query', 'why', true, 'string'],
      ['header', 'x-key', false, 'string'],
    ]);
    expect(requestBody).to.eql({
      required: true,
      content: { 'application/json': { schema: user } },
    });
    expect(responses).to.include.keys('200', '204', '4XX');
    expect(responses[200].description).to.equal('Done');
    expect(responses[200].content['application/json'].schema).to.deep.include(user);
    expect(responses[204]).not.to.have.property('content');
  });

  it('gives each version its own schema, under the types of its mapping', async () => {
    const app = await routed({ versioning: { from: { header: 'X-V' } } });
    const consumes = 'application/merge-patch+json';
    for (const version of ['1', '2']) {
      const body = object({ [`field${version}`]: STRING });
      app.patch('/users', { mapping: { version, consumes }, schema: { body } }, handler);
    }
    for (const version of ['1', '2']) {
      const { content } = (await documentOf(app, { version })).paths['/users'].patch.requestBody;
      expect(content).to.eql({ [consumes]: { schema: object({ [`field${version}`]: STRING }) } });
    }
  });

  it('leaves out hidden routes with their shared schemas, and the second spelling of a prefix', async () => {
    const app = await routed();
    app.addSchema({ $id: 'secret', ...object({ key: STRING }) });
    app.post('/hidden', { schema: { hide: true, body: { $ref: 'secret#' } } }, handler);
    app.register(async (scope) => scope.get('/', handler), { prefix: '/books' });
    const document = await documentOf(app);
    expect(document.paths).to.have.all.keys('/books');
    expect(JSON.stringify(document)).not.to.contain('secret');
  });

  it('turns each kind of $ref into one to a component', async () => {
    const app = await routed();
    const city = { $id: '#city', type: 'string' };
    app.addSchema({ $id: 'http://example.com/address.json', ...object({ city }) });
    const home = { $ref: 'http://example.com/address.json#' };
    app.addSchema({ $id: 'user', ...object({ name: STRING, home, boss: { $ref: '#' } }) });
    app.addSchema({ $id: 'paging', ...object({ page: { type: 'integer' } }) });
    const properties = {
      user: { $ref: 'user#' },
      name: { $ref: 'user#/properties/name' },
      city: { $ref: 'http://example.com/address.json#city' },
      note: { $ref: '#/definitions/note' },
    };
    const body = object(properties, { definitions: { note: STRING } });
    app.post('/', { schema: { body, querystring: { $ref: 'paging#' } } }, handler);

    const document = await documentOf(app);
    expect(bodyOf(document, '/').properties).to.deep.equal({
      user: ref('user'),
      name: ref('user_name'),
      city: ref('example.com_address.json_city'),
      note: ref('note'),
    });
    expect(document.components.schemas.user).to.deep.equal(
      object({ name: STRING, home: ref('example.com_address.json'), boss: ref('user') }),
    );
    expect(document.paths['/'].post.parameters.map(({ name }) => name)).to.deep.equal(['page']);
  });

  it('keeps apart the schemas that two scopes have under one $id', async () => {
    const app = await routed();
    for (const type of ['string', 'integer']) {
      app.register(async (scope) => {
        scope.addSchema({ $id: 'item', ...object({ id: { type } }) });
        scope.post(`/${type}`, { schema: { body: { $ref: 'item#' } } }, handler);
      });
    }
    const document = await documentOf(app);
    for (const type of ['string', 'integer']) {
      const name = bodyOf(document, `/${type}`).$ref.split('/').at(-1);
      expect(document.components.schemas[name].properties.id).to.deep.equal({ type });
    }
  });

  it('writes nullable and tuples as OpenAPI 3.1 does, and leaves names and values alone', async () => {
    const app = await routed();
    const example = { $id: 'x', nullable: true };
    const pair = { type: 'array', items: [STRING], minItems: 1, additionalItems: false };
    const body = object({ nullable: { ...STRING, nullable: true }, pair }, { examples: [example] });
    app.post('/', { schema: { body } }, handler);
    expect(bodyOf(await documentOf(app), '/')).to.deep.equal(
      object(
        {
          nullable: { type: ['string', 'null'] },
          pair: { type: 'array', prefixItems: [STRING], minItems: 1, items: false },
        },
        { examples: [example] },
      ),
    );
  });

  it("asks another library's schema for its JSON Schema, and leaves out one that has none", async () => {
    const app = await routed();
    app.setValidatorCompiler(() => () => true);
    class Opaque {
      rules = ['private'];
    }
    class Convertible {
      toJSONSchema = () => object({ name: STRING });
    }
    app.post('/opaque', { schema: { body: new Opaque() } }, handler);
    app.post('/convertible', { schema: { body: new Convertible() } }, handler);
    const document = await documentOf(app);
    expect(document.paths['/opaque'].post).not.to.have.property('requestBody');
    expect(bodyOf(document, '/convertible')).to.deep.equal(object({ name: STRING }));
  });

  if (major === 4) {
    it('reads the short form of a schema', async () => {
      const app = await routed();
      app.post('/', { schema: { response: { 200: { name: STRING } } } }, handler);
      const { content } = (await documentOf(app)).paths['/'].post.responses[200];
      expect(content['application/json'].schema).to.deep.equal(object({ name: STRING }));
    });
  }
});
