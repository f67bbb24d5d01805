import { toOpenApi } from 'bestmatch';
import { expect } from 'chai';
import { Engine } from '../../src/engine/engine';
import { resolveSettings } from '../../src/options/settings';
import { viewOf } from '../../src/table';
import { tableOf } from '../support/tables';
import { nativeTable } from './native-table';
import { validDocument } from './valid-document';

const get = (path, fields) => ({ method: 'GET', path, ...fields });
const json = (schema) => ({ content: { 'application/json': { schema } } });
const book = { $ref: '#/components/schemas/Book' };

/** A table whose framework has an operation for each route: here, its handler. */
function describedTable(routes) {
  const store = { getSchemas: () => ({ Book: { $id: 'Book', type: 'object' } }) };
  const openApi = { operationOf: ({ handler }) => handler, storeOf: () => store };
  const engine = new Engine(resolveSettings(), { openApi });
  for (const [mapping, operation] of routes) engine.add(mapping, operation);
  return viewOf(engine);
}

describe('toOpenApi, for named constraints', () => {
  it('gives each its type, format or pattern', async () => {
    const table = tableOf([get('/{a:int}/{b:uuid}/{c:date}/{d:slug}/{e:sku}')], {
      variableTypes: { sku: '[A-Z]+' },
    });
    const { parameters } = (await validDocument(table)).paths['/{a}/{b}/{c}/{d}/{e}'].get;
    expect(parameters.map(({ schema }) => schema)).to.eql([
      { type: 'integer' },
      { type: 'string', format: 'uuid' },
      { type: 'string', format: 'date' },
      { type: 'string', pattern: '^(?:[A-Za-z0-9_-]+)$' },
      { type: 'string', pattern: '^(?:[A-Z]+)$' },
    ]);
  });
});

describe("toOpenApi, for a mapping's openapi", () => {
  it("merges a group's and a route's into what the mapping implies", async () => {
    const table = tableOf([]);
    const openapi = {
      summary: 'Books',
      tags: ['shop'],
      parameters: [
        { name: 'X-Trace', in: 'header' },
        { name: 'absent', in: 'path' },
      ],
      responses: { 401: { description: 'Who are you?' } },
    };
    table.group({ path: '/books', tags: 'books', openapi }).add(
      get('/{id:[a-z]+}', {
        query: 'full',
        produces: ['application/vnd.book+json', 'text/csv'],
        openapi: {
          summary: 'One book',
          parameters: [
            { name: 'full', in: 'query', required: false, schema: { type: 'boolean' } },
            { name: 'id', in: 'path', description: 'Its key', schema: { maxLength: 9 } },
          ],
          responses: { 200: json({ type: 'object' }) },
        },
      }),
      0,
    );
    expect((await validDocument(table)).paths['/books/{id}'].get).to.eql({
      summary: 'One book',
      tags: ['books', 'shop'],
      parameters: [
        {
          name: 'id',
          in: 'path',
          required: true,
          description: 'Its key',
          schema: { type: 'string', pattern: '^(?:[a-z]+)$', maxLength: 9 },
        },
        { name: 'full', in: 'query', required: true, schema: { type: 'boolean' } },
        { name: 'X-Trace', in: 'header', required: false, schema: { type: 'string' } },
      ],
      responses: {
        200: {
          description: 'The response',
          content: { 'application/vnd.book+json': { schema: { type: 'object' } }, 'text/csv': {} },
        },
        401: { description: 'Who are you?' },
      },
    });
  });

  it('keeps the schemas of all the routes that share an operation', async () => {
    const post = (query, type, name) => ({
      method: 'POST',
      path: `/a/{${name}}`,
      query,
      openapi: {
        parameters: [{ name, in: 'path', schema: { type } }],
        requestBody: { required: true, ...json({ type }) },
      },
    });
    const table = tableOf([post('x', 'integer', 'id'), post('y', 'boolean', 'key')]);
    const { parameters, requestBody } = (await validDocument(table)).paths['/a/{id}'].post;
    const anyOf = [{ type: 'integer' }, { type: 'boolean' }];
    expect(parameters[0]).to.eql({ name: 'id', in: 'path', required: true, schema: { anyOf } });
    expect(requestBody).to.eql({ required: true, ...json({ anyOf }) });
  });

  it('gives a document that can be changed without changing the next', () => {
    const table = tableOf([get('/a', { openapi: { security: [{ key: [] }] } })]);
    toOpenApi(table).paths['/a'].get.security[0].key.push('changed');
    expect(toOpenApi(table).paths['/a'].get.security).to.eql([{ key: [] }]);
  });

  it('keeps given ids distinct', async () => {
    const table = tableOf([get(['/a', '/b'], { openapi: { operationId: 'show' } })]);
    expect((await validDocument(table)).paths['/b'].get.operationId).to.equal('show_2');
  });

  it('marks a deprecated route, and gives a GET no body', async () => {
    const table = tableOf([
      get('/a', { deprecated: { since: '2026-01-01' }, consumes: 'text/csv' }),
    ]);
    const operation = (await validDocument(table)).paths['/a'].get;
    expect(operation).to.include({ deprecated: true }).and.not.have.property('requestBody');
  });
});

describe("toOpenApi, for a framework's routes", () => {
  it("carries their schemas under the route's own types, and leaves out hidden ones", async () => {
    const mapping = { method: 'PUT', path: '/a', consumes: 'application/merge-patch+json' };
    const operation = {
      summary: 'Theirs',
      description: 'Kept',
      requestBody: json(book),
      responses: { 204: {} },
    };
    const table = describedTable([
      [{ ...mapping, openapi: { summary: 'Ours' } }, operation],
      [get(['/secret', '/secret/**']), 'hidden'],
    ]);
    const { paths, components, ...rest } = await validDocument(table);
    expect(paths).to.eql({
      '/a': {
        put: {
          summary: 'Ours',
          description: 'Kept',
          requestBody: { content: { 'application/merge-patch+json': { schema: book } } },
          responses: { 204: { description: 'The response' } },
        },
      },
    });
    expect(components).to.eql({ schemas: { Book: { type: 'object' } } });
    expect(rest).to.have.keys('openapi', 'info');
  });

  it('lists a path once that the framework also serves with a slash', async () => {
    const { paths } = await validDocument(nativeTable([get(['/books', '/books/'])]));
    expect(paths).to.have.keys('/books');
  });

  it("puts no condition on the empty path of a group's root", async () => {
    const readPath = (source) => [{ source, shape: '', match: () => ({}) }];
    const engine = new Engine(resolveSettings(), { readPath });
    engine.add(get(''), 0, { group: engine.group('/books') });
    expect((await validDocument(viewOf(engine))).paths['/books'].get).to.have.keys('responses');
  });
});

describe('a request that is made from an operation', () => {
  /** As a form sends it: each prefilled parameter, and the first type of the first success. */
  function requestFor(template, method, { parameters = [], responses }) {
    const valuesIn = (place) =>
      parameters
        .filter((one) => one.in === place && (one.required || one.example))
        .map(({ name, example, schema }) => [name.toLowerCase(), example ?? schema.enum[0]]);
    const path = valuesIn('path').reduce(
      (text, [name, value]) => text.replace(`{${name}}`, value),
      template,
    );
    const [accept = '*/*'] = Object.values(responses).flatMap(({ content = {} }) =>
      Object.keys(content),
    );
    return {
      method: method.toUpperCase(),
      url: `${path}?${new URLSearchParams(valuesIn('query'))}`,
      headers: { accept, ...Object.fromEntries(valuesIn('header')) },
    };
  }

  for (const [from, start] of [
    [{ header: 'X-Version' }, ''],
    [{ query: 'v' }, ''],
    [{ variable: 'version' }, '/v{version}'],
    [{ segment: 0 }, '/*'],
    [{ mediaTypeParameter: 'v' }, ''],
    [{ mediaType: 'application/vnd.acme.v{version}+json' }, ''],
  ]) {
    for (const [format, versions, fallback] of [
      ['number', ['1', '2', '3'], '2'],
      ['semver', ['1', '1.1', '2.0.0-rc.1'], () => '1.1.0'],
      ['date', ['2024-01-01-preview', '2024-01-01', '2024-09-30.acacia']],
    ]) {
      it(`reaches its route, with a ${format} version in the ${Object.keys(from)}`, async () => {
        const [first, second, third] = versions;
        const produces = 'application/json';
        const mappings = [
          get('/a', { name: 'old', version: [first, third], produces }),
          get('/a', { name: 'middle', version: second, produces }),
          get('/b', { name: 'bare', version: `${first}+` }),
          {
            method: 'DELETE',
            path: '/b',
            name: 'empty',
            version: `${second}+`,
            openapi: { responses: { 204: {} } },
          },
        ].map((mapping) => ({ ...mapping, path: start + mapping.path }));
        const table = tableOf(mappings, { versioning: { from, format, default: fallback } });
        const reached = [];
        for (const version of versions) {
          for (const [path, item] of Object.entries(
            (await validDocument(table, { version })).paths,
          )) {
            for (const [method, operation] of Object.entries(item)) {
              const { route } = table.match(requestFor(path, method, operation));
              expect(route?.mapping.name, `${version} ${method} ${path}`).to.equal(
                operation.operationId,
              );
              expect(operation).not.to.have.property('x-bestmatch-conditions');
              reached.push(operation.operationId);
            }
          }
        }
        expect(reached.join(' ')).to.equal('old bare middle bare empty old bare empty');
      });
    }
  }

  it('prefers a type that carries the version, and notes that another cannot', async () => {
    const versioning = { from: { mediaType: 'application/vnd.acme.v{version}+json' } };
    const produces = ['text/csv', 'application/json'];
    const table = tableOf([get('/a', { version: '1', produces })], { versioning });
    const operation = (await validDocument(table, { version: '1' })).paths['/a'].get;
    expect(table.match(requestFor('/a', 'get', operation)).handler).to.equal(0);
    expect(operation['x-bestmatch-conditions']).to.eql(['version: 1']);
  });

  it('asks for the version where a route without one stands in for later ones', async () => {
    const versioning = { from: { header: 'v' }, default: '2' };
    const table = tableOf([get('/a'), get('/a', { version: '2+' })], { versioning });
    const operation = (await validDocument(table, { version: '1' })).paths['/a'].get;
    expect(table.match(requestFor('/a', 'get', operation)).handler).to.equal(0);
  });
});
