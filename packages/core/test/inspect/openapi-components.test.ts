import { toOpenApi } from 'bestmatch';
import { expect } from 'chai';
import { z } from 'zod';
import { z as mini } from 'zod/mini';
import { publishable } from '../../../../integration/support/openapi';
import { errorOf, tableOf } from '../support/tables';

const STRING = { type: 'string' };
const json = (schema) => ({ content: { 'application/json': { schema } } });
const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const giving = (path, schema) => ({
  method: 'GET',
  path,
  openapi: { responses: { 200: json(schema) } },
});
const givenAt = ({ paths }, path) =>
  paths[path].get.responses[200].content['application/json'].schema;
const converted = (schema, options) =>
  givenAt(toOpenApi(tableOf([giving('/', schema)]), options), '/');

describe("toOpenApi's components", () => {
  it('keep apart two schemas of one name, and all that refers to them, in any order of adding', async () => {
    const shelfOf = (id) =>
      z.object({ book: z.object({ id }).meta({ id: 'Book' }) }).meta({ id: 'Shelf' });
    const routes = [
      giving('/a', shelfOf(z.string())),
      giving('/b', shelfOf(z.number())),
      giving('/c', shelfOf(z.string())),
      giving('/d', z.null().meta({ id: 'Book_2' })),
    ];
    const document = await publishable(toOpenApi(tableOf(routes)));
    expect(routes.map(({ path }) => givenAt(document, path))).to.eql(
      ['Shelf', 'Shelf_2', 'Shelf', 'Book_2'].map(ref),
    );
    const { Shelf_2, Book_3 } = document.components.schemas;
    expect([Shelf_2.properties.book, Book_3.properties.id]).to.eql([
      ref('Book_3'),
      { type: 'number' },
    ]);
    expect(JSON.stringify(toOpenApi(tableOf(routes.toReversed())))).to.equal(
      JSON.stringify(document),
    );
  });

  it('leave a name to the schema that was given under it', async () => {
    const Named = z.object({ a: z.string() }).meta({ id: 'Named' });
    const Tree = z.object({
      get next() {
        return Tree.optional();
      },
    });
    const table = tableOf([
      giving('/a', z.array(Named)),
      giving('/b', z.number().meta({ id: 'Book' })),
      giving('/c', Tree),
    ]);
    const schemas = { Book: STRING, Named, Tree };
    const document = await publishable(toOpenApi(table, { components: { schemas } }));
    expect(document.components.schemas).to.have.keys('Book', 'Book_2', 'Named', 'Tree');
    expect(document.components.schemas.Book).to.eql(STRING);
    expect(document.components.schemas.Tree.properties.next).to.eql(ref('Tree'));
    expect(givenAt(document, '/a').items).to.eql(ref('Named'));
  });

  it('include the part of a given schema that a reference points into', async () => {
    const part = ref('Book/properties/parts');
    const schemas = { Book: { properties: { parts: { type: 'array', items: part } } } };
    const document = await publishable(
      toOpenApi(tableOf([giving('/', part)]), { components: { schemas } }),
    );
    expect(givenAt(document, '/')).to.eql(ref('Book_parts'));
    expect(document.components.schemas.Book_parts.items).to.eql(ref('Book_parts'));
  });

  it('may form a chain of any length', () => {
    const links = Array.from({ length: 5000 }, (_, i) => [
      i,
      { items: { $ref: `#/$defs/${i + 1}` } },
    ]);
    const table = tableOf([giving('/', { $ref: '#/$defs/0', $defs: Object.fromEntries(links) })]);
    expect(Object.keys(toOpenApi(table).components.schemas)).to.have.length(5000);
  });
});

describe("a schema in a mapping's openapi", () => {
  const onlyDraft7 = {
    '~standard': {
      jsonSchema: {
        output: ({ target }) => (target === 'draft-07' ? { items: [STRING] } : expect.fail(target)),
      },
    },
  };
  const untouched = { examples: [{ $ref: 'x', nullable: true }], const: { $id: 'y' } };
  for (const [title, written, expected] of [
    ['keeps a reference to a component that is added later', ref('Later'), ref('Later')],
    ['keeps a reference to a file', { $ref: 'book.yaml#/Book' }, { $ref: 'book.yaml#/Book' }],
    ['loses a reference that leads nowhere', { $ref: '#/$defs/none', title: 'A' }, { title: 'A' }],
    ['may be plain data in a class', Object.assign(new (class {})(), STRING), STRING],
    ['keeps values that look like schemas', untouched, untouched],
    ['has its pattern respelt', { pattern: '^[\\w-.]\\_$' }, { pattern: '^[\\w\\-.]_$' }],
    ['loses a pattern that has no spelling', { ...STRING, pattern: '(?i)a' }, STRING],
    [
      'loses the not around such a pattern',
      { ...STRING, not: { anyOf: [{ pattern: '(?i)a' }] } },
      STRING,
    ],
    [
      'allows the properties of a pattern that it loses',
      { patternProperties: { '\\_': STRING, '\\p{None}': STRING }, additionalProperties: false },
      { patternProperties: { _: STRING } },
    ],
    [
      'allows them under unevaluatedProperties too',
      { patternProperties: { '(?i)a': STRING }, unevaluatedProperties: false },
      { patternProperties: {} },
    ],
    ['may hold a type that JSON Schema lacks', z.array(z.date()), { type: 'array', items: {} }],
    ['may come from a library that writes only draft 7', onlyDraft7, { prefixItems: [STRING] }],
    ['may be a function', Object.assign(() => {}, onlyDraft7), { prefixItems: [STRING] }],
    [
      'may be what zod has written',
      z.toJSONSchema(z.object({}), { io: 'input' }),
      { type: 'object', properties: {} },
    ],
  ]) {
    it(title, () => expect(converted(written)).to.eql(expected));
  }

  it("takes the place of its group's if it comes from a library", () => {
    const table = tableOf([]);
    const group = table.group({ openapi: giving('', z.object({ a: z.string() })).openapi });
    group.add(giving('/zod', z.object({ b: z.string() })), 0);
    group.add(giving('/plain', STRING), 0);
    expect(givenAt(toOpenApi(table), '/zod').properties).to.have.keys('b');
    expect(givenAt(toOpenApi(table), '/plain')).to.eql(STRING);
  });

  it('is converted in headers and callbacks too, for the way that it travels', async () => {
    const schema = z.string().transform(Number).pipe(z.number());
    const post = {
      requestBody: json(schema),
      responses: { 200: { description: '', ...json(schema) } },
    };
    const openapi = {
      responses: { 200: { headers: { schema: { schema } } } },
      callbacks: { done: { '{$url}': { post } } },
    };
    const { paths } = toOpenApi(tableOf([{ method: 'GET', path: '/', openapi }]));
    const { responses, callbacks } = paths['/'].get;
    expect(responses[200].headers.schema).to.eql({ schema: { type: 'number' } });
    expect(callbacks.done['{$url}'].post).to.eql({
      requestBody: json({ type: 'number' }),
      responses: { 200: { description: '', ...json(STRING) } },
    });
  });
});

describe('toOpenApi refuses', () => {
  for (const [advice, options, routes = []] of [
    ["schema of '/a'. Write JSON Schema, or", {}, [giving('/a', mini.string())]],
    ["'components.schemas.A' cannot be", { components: { schemas: { A: mini.string() } } }],
    ["Did you mean 'schemas'?", { components: { schema: {} } }],
    ['Name a component with letters', { components: { schemas: { 'a b': {} } } }],
    ['Write a function such as', { filter: 'public' }],
    ['Write a list such as [{ url', { servers: ['https://example.com'] }],
    ['Write false or true', { versionInPath: 'yes' }],
  ]) {
    it(`a mistake, saying: ${advice}`, () => {
      expect(errorOf(() => toOpenApi(tableOf(routes), options)).message).to.contain(advice);
    });
  }
});
