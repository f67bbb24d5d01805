import { toOpenApi } from 'bestmatch';
import { expect } from 'chai';
import fc from 'fast-check';
import { z } from 'zod';
import { runs } from '../../../integration/support/runs';
import { describeOnEachFastify } from '../../../integration/fastify/servers';
import { compilerFor, publishable, typeErrorsOf } from '../../../integration/support/openapi';

const RUNS = runs(40);
const STRING = { type: 'string' };
const INTEGER = { type: 'integer' };
const object = (properties, rest) => ({ type: 'object', properties, ...rest });
const schemaOf = ({ content }) => content['application/json'].schema;

/** Fastify then judges a body as it was sent, as a reader of the document does. */
const EXACT = {
  ajv: { customOptions: { coerceTypes: false, removeAdditional: false, strict: false } },
};

const SHARED = [
  { $id: 'user', ...object({ name: STRING, boss: { $ref: '#' } }) },
  {
    $id: 'shared',
    definitions: {
      pot: object({ size: { $ref: '#/definitions/a~1b%20c' } }),
      'a/b c': INTEGER,
      properties: STRING,
      never: false,
    },
  },
  {
    $id: 'http://example.com/shop/order.json',
    definitions: {
      code: STRING,
      line: {
        $id: 'parts/line.json',
        definitions: { code: INTEGER },
        ...object({ code: { $ref: '#/definitions/code' }, tax: { $ref: '../tax.json' } }),
      },
      city: { $id: '#city', type: 'string', minLength: 2 },
    },
  },
  { $id: 'http://example.com/shop/tax.json', type: 'boolean' },
  { $id: 'urn:example:count', definitions: { n: INTEGER }, allOf: [{ $ref: '#/definitions/n' }] },
];

/** A schema, a value that Fastify takes, and one that it refuses. */
const CASES = [
  [{ $ref: 'user#' }, { boss: { name: 'a' } }, { boss: { name: 1 } }],
  [{ $ref: 'user#/properties/name' }, 'a', 1],
  [{ $ref: 'shared#/definitions/pot' }, { size: 1 }, { size: 'a' }],
  [{ $ref: 'shared#/definitions/properties' }, 'a', 1],
  [object({ a: { $ref: 'shared#/definitions/never' } }), {}, { a: 1 }],
  [{ $ref: 'http://example.com/shop/parts/line.json' }, { code: 1, tax: true }, { code: 'a' }],
  [{ $ref: 'http://example.com/shop/order.json#/definitions/line' }, { code: 1 }, { tax: 1 }],
  [{ $ref: 'http://example.com/shop/order.json#city' }, 'ab', 'a'],
  [{ $ref: 'urn:example:count' }, 1, 'a'],
  [object({ a: { $id: 'inner', ...INTEGER }, b: { $ref: 'inner' } }), { b: 1 }, { b: 'a' }],
  [
    { $id: 'node', ...object({ n: INTEGER, next: { $ref: '#' } }) },
    { next: {} },
    { next: { n: 'a' } },
  ],
  [object({ default: { $id: '#d', ...INTEGER }, $id: { $ref: '#d' } }), { $id: 1 }, { $id: 'a' }],
  [{ type: 'array', items: [STRING], additionalItems: INTEGER }, ['a', 1], ['a', 'b']],
  [{ type: 'array', items: STRING, additionalItems: false }, ['a', 'b'], [1]],
  [{ type: 'object', dependencies: { a: ['b'] } }, { a: 1, b: 1 }, { a: 1 }],
  [{ type: 'object', dependencies: { a: { $ref: 'user#' } } }, { name: 1 }, { a: 1, name: 1 }],
  [{ if: INTEGER, then: { minimum: 1 }, else: { $ref: 'user#' } }, 1, 0],
  [{ type: 'array', contains: { $ref: 'urn:example:count' } }, ['a', 1], ['a']],
  [{ type: 'object', patternProperties: { '^n': { $ref: 'user#' } } }, { n: {} }, { n: 1 }],
  [{ type: 'string', nullable: true }, null, 1],
  [{ type: 'string', enum: ['a'], nullable: true }, 'a', null],
];

describeOnEachFastify('toOpenApi, for the schemas of routes', ({ major, routed }) => {
  const serverWith = async (schemas, shared = SHARED) => {
    const app = await routed({}, EXACT);
    for (const schema of shared) app.addSchema(structuredClone(schema));
    schemas.forEach((x, i) =>
      app.post(`/${i}`, { schema: { body: object({ x }) } }, async () => ''),
    );
    await app.ready();
    return app;
  };
  /** For each value, whether the server takes it, and whether the document allows it. */
  const verdicts = async (app, document, url, values) => {
    const allows = compilerFor(document)(schemaOf(document.paths[url].post.requestBody));
    const replies = await Promise.all(
      values.map((x) => app.inject({ method: 'POST', url, payload: { x } })),
    );
    return [replies.map(({ statusCode }) => statusCode === 200), values.map((x) => allows({ x }))];
  };

  it('allows the bodies that Fastify takes, and gives types that compile', async () => {
    const app = await serverWith(CASES.map(([schema]) => schema));
    const document = await publishable(toOpenApi(app.routeTable));
    for (const [i, [schema, ...values]] of CASES.entries()) {
      expect(await verdicts(app, document, `/${i}`, values), JSON.stringify(schema)).to.eql([
        [true, false],
        [true, false],
      ]);
    }
    const usage = `export const pot: components['schemas']['shared_pot'] = { size: 'large' };`;
    expect(await typeErrorsOf(document, usage)).to.eql([
      "Type 'string' is not assignable to type 'number'.",
    ]);
  });

  it('judges values as Fastify does, under drawn schemas', async () => {
    const leaf = fc.constantFrom(
      ...[true, false, STRING, INTEGER, { type: 'integer', nullable: true }, { const: null }],
      ...CASES.map(([schema]) => schema).filter((schema) => '$ref' in schema),
    );
    const { schema } = fc.letrec((tie) => ({
      schema: fc.oneof(
        { maxDepth: 3 },
        leaf,
        fc
          .tuple(tie('schema'), tie('schema'))
          .chain(([a, b]) =>
            fc.constantFrom(
              object({ a }, { additionalProperties: b }),
              object({ a }, { dependencies: { a: b, name: ['a'] }, nullable: true }),
              { items: [a], additionalItems: b },
              { items: a, contains: b },
              { anyOf: [a, b] },
              { oneOf: [a, b] },
              { allOf: [a], not: b },
              { if: a, else: b },
            ),
          ),
      ),
    }));
    const plain = [null, 1, 'a', 'ab', {}, { name: 'a' }, { size: 1 }, { code: 'a' }];
    const values = plain.flatMap((x) => [x, [x], [1, x], { a: x }, { a: 1, name: x }]);
    const property = fc.asyncProperty(schema, async (drawn) => {
      const app = await serverWith([drawn]);
      const [taken, allowed] = await verdicts(app, toOpenApi(app.routeTable), '/0', values);
      expect(allowed).to.eql(taken);
    });
    await fc.assert(property, RUNS);
  });

  it('allows the null that a nullable response sends', async () => {
    const app = await routed();
    app.addSchema({ $id: 'user', ...object({ name: STRING }) });
    const forms = [
      { allOf: [{ $ref: 'user#' }], description: 'Who' },
      // Fastify 4 sends an empty object for this one.
      ...(major > 4 ? [{ $ref: 'user#' }] : []),
      { type: 'string', enum: ['a'] },
      { type: 'string', const: 'a' },
    ];
    forms.forEach((form, i) => {
      const response = { 200: object({ x: { ...form, nullable: true } }) };
      app.get(`/${i}`, { schema: { response } }, async () => ({ x: null }));
    });
    const document = await publishable(toOpenApi(app.routeTable));
    for (const [url, item] of Object.entries(document.paths)) {
      const allows = compilerFor(document)(schemaOf(item.get.responses[200]));
      const sent = (await app.inject(url)).json();
      expect([sent, allows(sent), allows({ x: true })], url).to.eql([{ x: null }, true, false]);
    }
    expect(schemaOf(document.paths['/0'].get.responses[200]).properties.x.description).to.equal(
      'Who',
    );
  });

  it('makes a parameter of each property, from every part of a schema', async () => {
    const app = await routed({}, EXACT);
    app.addSchema({ $id: 'paging', ...object({ page: INTEGER }, { required: ['page'] }) });
    const querystring = {
      type: 'object',
      allOf: [{ $ref: 'paging#' }, object({ page: { minimum: 1 } })],
      oneOf: [object({ by: { const: 'a' } }, { required: ['by'] }), object({ by: { const: 'b' } })],
    };
    app.get(
      '/',
      { schema: { querystring, headers: { type: 'object', required: ['x-key'] } } },
      () => '',
    );
    await app.ready();
    const document = await publishable(toOpenApi(app.routeTable));
    expect(document.paths['/'].get.parameters).to.eql([
      { name: 'page', in: 'query', required: true, schema: { allOf: [INTEGER, { minimum: 1 }] } },
      {
        name: 'by',
        in: 'query',
        required: false,
        schema: { anyOf: [{ const: 'a' }, { const: 'b' }] },
      },
      { name: 'x-key', in: 'header', required: true, schema: STRING },
    ]);
    expect(document).not.to.have.property('components');
  });

  it('reads zod schemas in each part of a route', async () => {
    const app = await routed();
    app.setValidatorCompiler(({ schema }) => (data) => ({ value: schema.parse(data) }));
    app.setSerializerCompiler(
      ({ schema }) =>
        (data) =>
          JSON.stringify(schema.parse(data)),
    );
    const Size = z.enum(['s', 'm']).meta({ id: 'Size' });
    const Pot = z.object({ size: Size, count: z.string().transform(Number).pipe(z.number()) });
    const schema = {
      params: z.object({ id: z.uuid() }),
      querystring: z.object({ size: Size.optional() }).meta({ id: 'Query' }),
      body: Pot,
      response: { 201: Pot.describe('Made') },
    };
    app.post('/pots/:id', { schema }, (_request, reply) =>
      reply.code(201).send({ size: 's', count: '1' }),
    );
    await app.ready();
    const document = await publishable(toOpenApi(app.routeTable));
    const { parameters, requestBody, responses } = document.paths['/pots/{id}'].post;
    expect(parameters.map(({ name, required }) => [name, required])).to.eql([
      ['id', true],
      ['size', false],
    ]);
    expect(document.components.schemas).to.have.keys('Size');
    expect(responses[201].description).to.equal('Made');

    const payload = { size: 's', count: '1' };
    const reply = await app.inject({
      method: 'POST',
      url: `/pots/${crypto.randomUUID()}`,
      payload,
    });
    const compile = compilerFor(document);
    expect(compile(schemaOf(requestBody))(payload)).to.equal(true);
    expect(compile(schemaOf(responses[201]))(reply.json())).to.equal(true);
    expect(await typeErrorsOf(document)).to.eql([]);
  });

  it("lets a mapping's openapi refer to a shared schema, and holds only what a version uses", async () => {
    const app = await routed({ versioning: { from: { header: 'V' } } });
    for (const $id of ['old', 'new', 'problem'])
      app.addSchema({ $id, ...object({ [$id]: STRING }) });
    const problem = (schema) => ({ content: { 'application/problem+json': { schema } } });
    const responses = {
      400: problem({ $ref: 'problem#' }),
      404: problem({ $ref: '#/components/schemas/problem' }),
    };
    for (const [version, $ref] of [
      ['1', 'old#'],
      ['2', 'new#'],
    ]) {
      app.post(
        '/',
        { mapping: { version, openapi: { responses } }, schema: { body: { $ref } } },
        () => '',
      );
    }
    const { components } = await publishable(toOpenApi(app.routeTable, { version: '2' }));
    expect(components.schemas).to.have.keys('new', 'problem');
  });
});
