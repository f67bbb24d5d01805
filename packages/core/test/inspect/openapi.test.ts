import { toOpenApi } from 'bestmatch';
import { expect } from 'chai';
import { githubRoutes } from '../../../../examples/github-api/routes.js';
import versionedApp from '../../../../examples/versioned-api/express.js';
import { errorOf, tableOf } from '../support/tables';
import { nativeTable } from './native-table';
import { validDocument } from './valid-document';

const operationsOf = ({ paths }) =>
  Object.entries(paths).flatMap(([path, item]) =>
    Object.entries(item).map(([method, { operationId }]) =>
      [method, path, operationId].join(' ').trim(),
    ),
  );

const get = (path, fields) => ({ method: 'GET', path, ...fields });
const text = { type: 'string' };

describe('toOpenApi', () => {
  it("has an operation for each of GitHub's routes, in any order of adding", async () => {
    const routes = githubRoutes();
    const document = await validDocument(tableOf(routes), { info: { title: 'GitHub' } });
    expect(operationsOf(document)).to.have.length(routes.length);
    expect(document).not.to.have.property('x-bestmatch-omitted');
    const backwards = toOpenApi(tableOf(routes.toReversed()), { info: { title: 'GitHub' } });
    expect(JSON.stringify(backwards)).to.equal(JSON.stringify(document));
  });

  it('gives one path to templates that differ only in the names of variables', async () => {
    const table = tableOf([get('/users/{id}'), { method: 'PUT', path: '/users/{name:[a-z]+}' }]);
    const { paths } = await validDocument(table);
    expect(paths).to.have.keys('/users/{id}');
    expect(paths['/users/{id}'].put.parameters).to.deep.equal([
      { name: 'id', in: 'path', required: true, schema: { ...text, pattern: '^(?:[a-z]+)$' } },
    ]);
  });

  it('describes what a mapping asks for', async () => {
    const table = tableOf([
      {
        method: 'POST',
        path: '/мир/\\{x\\}',
        name: 'greet',
        tags: 'world',
        host: '{tenant}.example.com',
        query: ['mode=fast', 'sort!=none', '!debug'],
        headers: ['X-Key', 'Authorization'],
        consumes: 'application/json',
        produces: 'text/csv',
        conditions: { kind: 'beta', match: () => false },
      },
    ]);
    expect((await validDocument(table)).paths['/%D0%BC%D0%B8%D1%80/%7Bx%7D'].post).to.deep.equal({
      operationId: 'greet',
      tags: ['world'],
      servers: [{ url: '//{tenant}.example.com', variables: { tenant: { default: 'x' } } }],
      parameters: [
        { name: 'mode', in: 'query', required: true, schema: { ...text, enum: ['fast'] } },
        {
          name: 'sort',
          in: 'query',
          required: false,
          schema: { ...text, not: { enum: ['none'] } },
        },
        { name: 'x-key', in: 'header', required: true, schema: text },
      ],
      requestBody: { content: { 'application/json': {} } },
      responses: { default: { description: 'The response', content: { 'text/csv': {} } } },
      'x-bestmatch-conditions': ['conditions: beta', 'query: !debug', 'headers: authorization'],
    });
  });

  it('allows in one operation what any of the routes there allows', async () => {
    const table = tableOf([
      get('/a', { query: ['mode=fast', 'q'], produces: 'text/csv' }),
      get('/a', { query: 'mode=slow', produces: 'text/html' }),
    ]);
    const { parameters, responses } = (await validDocument(table)).paths['/a'].get;
    expect(responses.default.content).to.have.keys('text/csv', 'text/html');
    const anyOf = ['fast', 'slow'].map((mode) => ({ ...text, enum: [mode] }));
    expect(parameters).to.deep.equal([
      { name: 'mode', in: 'query', required: true, schema: { anyOf } },
      { name: 'q', in: 'query', required: false, schema: text },
    ]);
  });

  it('lists a route with no method under the methods that are left to it', async () => {
    const table = tableOf([{ path: '/a', name: 'any' }, get('/a', { name: 'any_2' })]);
    expect(operationsOf(await validDocument(table))).to.deep.equal([
      'get /a any_2',
      'put /a any',
      'post /a any_3',
      'delete /a any_4',
      'patch /a any_5',
    ]);
  });

  it('reports the routes that OpenAPI cannot express', async () => {
    const table = nativeTable([
      get(['/docs', '/docs/{*page}']),
      '/img/*.png',
      { method: ['GET', 'PURGE'], path: '/cache' },
      get(/^\/old$/),
      get('/files/*'),
      get('/posts/:id?'),
    ]);
    const document = await validDocument(table);
    expect(document.paths).to.have.keys('/docs', '/cache', '/posts', '/posts/{id}');
    const omitted = document['x-bestmatch-omitted'];
    expect(omitted.map(({ method, pattern }) => `${method} ${pattern}`)).to.have.members([
      'GET /docs/{*page}',
      ' /img/*.png',
      'PURGE /cache',
      'GET /^\\/old$/',
      'GET /files/*',
    ]);
  });

  it('keeps a route for which it can make up no request', async () => {
    const contentNegotiation = { ignoreAcceptHeader: true, defaultContentType: 'text/html' };
    const options = { contentNegotiation, suffixPatternMatch: ['csv'] };
    const table = tableOf(
      ['text/html', 'text/csv'].map((produces) => get('/a', { produces })),
      options,
    );
    const { content } = (await validDocument(table)).paths['/a'].get.responses.default;
    expect(content).to.have.keys('text/html', 'text/csv');
  });

  it('describes each version of the versioned example', async () => {
    const { table } = versionedApp.router.stack.find(({ handle }) => handle.table).handle;
    for (const version of ['1', '2', '3']) {
      const { paths } = await validDocument(table, { version });
      const retired = version === '3' ? [] : ['/books/featured'];
      expect(paths).to.have.keys('/health', '/books', '/books/{id}', ...retired);
    }
  });

  describe('for a table with versions', () => {
    const routes = [
      get('/health', { name: 'health' }),
      get('/users/{id}', { name: 'fallback' }),
      get('/users/{id}', { version: '2+', name: 'user2' }),
      get('/users/{key}', { version: '3+', name: 'user3' }),
      get('/legacy', { version: '1..2', name: 'legacy' }),
      get('/report', { version: '1+', name: 'report1' }),
      get('/report', { version: '2', name: 'report2' }),
    ];
    const versioning = {
      from: { header: 'X-Version' },
      default: '2',
      deprecated: { 1: { since: '2026-01-01' } },
    };
    const table = tableOf(routes, { versioning });

    for (const [version, names] of [
      ['1', ['health', 'fallback', 'legacy', 'report1']],
      ['2', ['health', 'user2', 'legacy', 'report2']],
      ['3', ['health', 'user3']],
    ]) {
      it(`describes just the routes that version ${version} reaches`, async () => {
        const { paths, info } = await validDocument(table, { version });
        expect(info.version).to.equal(version);
        expect(Object.values(paths).map((item) => item.get.operationId)).to.have.members(names);
        for (const [path, item] of Object.entries(paths)) {
          const request = { url: path.replace(/\{.*\}/, '7'), headers: { 'x-version': version } };
          expect(table.match(request).route.mapping.name).to.equal(item.get.operationId);
        }
      });
    }

    it('asks for the version unless it is the default, and marks a deprecated one', () => {
      const [first, fallback] = ['1', undefined].map(
        (version) => toOpenApi(table, { version }).paths['/legacy'].get,
      );
      const parameter = { name: 'X-Version', in: 'header' };
      expect(first).to.deep.include({
        deprecated: true,
        parameters: [{ ...parameter, required: true, schema: { ...text, enum: ['1'] } }],
      });
      expect(fallback).not.to.have.property('deprecated');
      expect(fallback.parameters[0]).to.include({ ...parameter, required: false });
    });

    it('writes the version into a path that holds it', async () => {
      const paths = ['/api/v*/users', '/api/v1/old', '/api/v2/new', '/api/{version:v\\d}/orders'];
      const mappings = paths.map((path) => get(path, { version: '1+' }));
      const inPath = tableOf(mappings, { versioning: { from: { segment: 1 } } });
      const document = await validDocument(inPath, { version: '2' });
      expect(document.paths).to.have.keys('/api/v2/users', '/api/v2/new', '/api/{version}/orders');
      expect(document.paths['/api/{version}/orders'].get.parameters[0].schema.enum).to.deep.equal([
        'v2',
      ]);
    });

    it('calls no version resolver', async () => {
      const from = () => expect.fail('The resolver was called');
      const document = await validDocument(tableOf(routes, { versioning: { from } }), {
        version: '3',
      });
      expect(document.paths['/users/{key}'].get['x-bestmatch-conditions']).to.deep.equal([
        'version: 3',
      ]);
    });
  });

  const versioned = (fields) =>
    tableOf([get('/a', { version: '1' })], { versioning: { from: { query: 'v' }, ...fields } });
  for (const [advice, table, options] of [
    ["Write a version in quotes, such as '1'", versioned(), {}],
    ["Write '1' or '2'", versioned({ supported: ['1', '2'] }), { version: '3' }],
    ['write info.version', tableOf([]), { version: '1' }],
    ["Did you mean 'version'?", tableOf([]), { verison: '1' }],
    ["'info.title' cannot be 7", tableOf([]), { info: { title: 7 } }],
    ['toOpenApi needs a table, not undefined', undefined, {}],
  ]) {
    it(`throws, saying: ${advice}`, () => {
      expect(errorOf(() => toOpenApi(table, options)).message).to.contain(advice);
    });
  }

  it('leaves the work to the copy of the library that made the table', () => {
    const table = { [Symbol.for('bestmatch.toOpenApi')]: (options) => ({ given: options }) };
    expect(toOpenApi(table, { version: '2' })).to.deep.equal({ given: { version: '2' } });
  });
});
