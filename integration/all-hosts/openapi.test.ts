import { toOpenApi } from 'bestmatch';
import { expect } from 'chai';
import { z } from 'zod';
import { get, hosts, winner } from '../support/hosts';
import { compilerFor, publishable, typeErrorsOf } from '../support/openapi';

const json = (schema) => ({ content: { 'application/json': { schema } } });
const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const schemaOf = ({ content }) => content['application/json'].schema;
const documentOf = (table, options) => publishable(toOpenApi(table, options));

for (const [name, serve] of Object.entries(hosts)) {
  describe(`toOpenApi, on ${name}`, () => {
    it('leaves out what says openapi: false or fails the filter, and never shows meta', () => {
      const routes = [
        get('/public', { meta: { audience: 'everyone' } }),
        get('/staff', { meta: { audience: 'staff' } }),
        get('/secret/**', { openapi: false }),
        {
          ...get('/jobs', { openapi: { summary: 'Jobs' } }),
          group: { path: '/ops', openapi: false },
        },
      ];
      return serve({}, routes, async (send, { table }) => {
        const all = await documentOf(table);
        expect(all.paths).to.have.keys('/public', '/staff');
        expect(JSON.stringify(all)).not.to.match(/audience|everyone|secret|ops/);
        const filter = ({ mapping }) => mapping.meta.audience !== 'staff';
        expect(toOpenApi(table, { filter }).paths).to.have.keys('/public');
        expect(winner(await send('/ops/jobs'))).to.equal(3);
      });
    });

    it('merges in the given components and servers', () => {
      const Problem = z.object({ detail: z.string() });
      const responses = { 200: json(Problem), 404: { $ref: '#/components/responses/Missing' } };
      const options = {
        servers: [{ url: 'https://example.com/api' }],
        components: {
          schemas: { Problem, Unused: { type: 'string' } },
          responses: { Missing: { description: 'Not here', ...json(z.array(z.string())) } },
          securitySchemes: { key: { type: 'http', scheme: 'bearer' } },
        },
      };
      const routes = [get('/a', { openapi: { responses } }), get('/b', { host: 'eu.example.com' })];
      return serve({}, routes, async (_send, { table }) => {
        const { servers, paths, components } = await documentOf(table, options);
        expect(servers).to.eql(options.servers);
        expect(paths['/b'].get.servers).to.eql([{ url: '//eu.example.com/api' }]);
        expect(schemaOf(paths['/a'].get.responses[200])).to.eql(ref('Problem'));
        expect(components.schemas).to.have.keys('Problem', 'Unused');
        expect(components.securitySchemes).to.eql(options.components.securitySchemes);
        expect(schemaOf(components.responses.Missing).items).to.eql({ type: 'string' });
      });
    });

    it('makes components of named and recursive zod schemas, with the same names each time', () => {
      const Money = z
        .object({ minor: z.int(), unit: z.string().default('EUR') })
        .meta({ id: 'Money' });
      const Tree = z.object({
        price: Money,
        get children() {
          return z.array(Tree);
        },
      });
      const openapi = {
        parameters: [{ name: 'id', in: 'path', schema: z.uuid() }],
        requestBody: json({ type: 'array', items: Money }),
        responses: { 200: json(Tree) },
      };
      const routes = ['/a/{id}', '/b/{id}'].map((path) => ({
        mapping: { method: 'PUT', path, openapi },
      }));
      return serve({}, routes, async (_send, { table }) => {
        const document = await documentOf(table);
        expect(toOpenApi(table)).to.eql(document);
        expect(document.components.schemas).to.have.keys('Money', 'MoneyInput', 'Schema');
        const { parameters, requestBody, responses } = document.paths['/b/{id}'].put;
        expect(parameters[0].schema.format).to.equal('uuid');
        const compile = compilerFor(document);
        const [takes, gives] = [requestBody, responses[200]].map(schemaOf).map(compile);
        const tree = (price) => ({
          price: { minor: 1, unit: 'a' },
          children: [{ price, children: [] }],
        });
        expect([takes([{ minor: 1 }]), takes([{}])]).to.eql([true, false]);
        expect([gives(tree({ minor: 1, unit: 'a' })), gives(tree({ minor: 1 }))]).to.eql([
          true,
          false,
        ]);
        const usage = `export const unit = (tree: components['schemas']['Schema']): string =>
          tree.children[0].price.unit;`;
        expect(await typeErrorsOf(document, usage)).to.eql([]);
      });
    });

    it('lists {*rest} as one parameter only for a route with an openapi of its own', () => {
      const openapi = { summary: 'An item' };
      const routes = [
        get('/shelf/{*item}', { openapi }),
        { ...get('/{*item}'), group: { path: '/box', openapi } },
        get('/bag/{*item}', { openapi }),
        get('/bag/{id}'),
      ];
      return serve({}, routes, async (_send, { table }) => {
        const document = await documentOf(table);
        expect(document.paths).to.have.keys('/shelf/{item}', '/bag/{id}');
        expect(document.paths['/shelf/{item}'].get.parameters).to.eql([
          { name: 'item', in: 'path', required: true, schema: { type: 'string' } },
        ]);
        expect(document.paths['/bag/{id}'].get).not.to.have.property('summary');
        expect(document['x-bestmatch-omitted'].map(({ pattern }) => pattern)).to.eql([
          '/bag/{*item}',
          '/box/{*item}',
        ]);
      });
    });

    it('writes the earlier sunset of a route and its version as x-sunset', () => {
      const deprecated = { 1: { sunset: '2040-01-01' } };
      const routes = [
        get('/plain'),
        get('/sooner', { version: '1+', deprecated: { sunset: '2039-06-01T12:00:00Z' } }),
        get('/later', { version: '1+', deprecated: { sunset: new Date('2041-01-01') } }),
        get('/neutral', { version: 'neutral' }),
      ];
      const versioning = {
        from: { header: 'V' },
        supported: ['1', '2'],
        allRoutes: true,
        deprecated,
      };
      return serve({ versioning }, routes, async (send, { table }) => {
        const sunsets = async (version) => {
          const { paths } = await documentOf(table, { version });
          return routes.map(({ mapping }) => paths[mapping.path].get['x-sunset']);
        };
        const first = await sunsets('1');
        expect(first).to.eql(['2040-01-01', '2039-06-01T12:00:00Z', '2040-01-01', undefined]);
        expect(await sunsets('2')).to.eql([undefined, first[1], '2041-01-01', undefined]);
        for (const [i, { mapping }] of routes.entries()) {
          const { sunset } = (await send(mapping.path, { headers: { v: '1' } })).headers;
          expect(sunset).to.equal(first[i] && new Date(first[i]).toUTCString());
        }
      });
    });

    it('writes the version into the path, and lists only the paths that it reaches', () => {
      const routes = [
        get('/pots', { version: '1', name: 'pots' }),
        get('/pots', { version: '2+', name: 'pots' }),
        get('/v{rev}/lids', { version: '1+', name: 'lids' }),
        get('/v{rev}/tops', { version: '2+', name: 'lids' }),
        get('/v{rev:1}/jars', { version: '1+', name: 'jars' }),
        get('/v{rev}/health', { name: 'health' }),
      ];
      const versioning = { from: { variable: 'rev' }, default: '1', supported: ['1', '2'] };
      return serve({ versioning }, routes, async (send, { table }) => {
        const found = [];
        for (const version of versioning.supported) {
          const { paths } = await documentOf(table, { version, versionInPath: true });
          for (const [path, item] of Object.entries(paths)) {
            expect(item.get).not.to.have.property('parameters');
            found.push(`${version} ${path} ${item.get.operationId} ${winner(await send(path))}`);
          }
        }
        expect(found).to.have.members([
          '1 /pots pots 0',
          '1 /v1/lids lids 2',
          '1 /v1/jars jars 4',
          '1 /v1/health health 5',
          '2 /v2/lids lids_2 2',
          '2 /v2/tops lids 3',
          '2 /v2/health health 5',
        ]);
      });
    });

    it('writes each regex for the u flag, or leaves it out', () => {
      const regexes = ['[\\w-.]+', '\\d+\\-\\d+', '[[:digit:]-]+', '(?i)[a-z\\d-]+'];
      const routes = regexes.map((regex, i) => get(`/${i}/{x:${regex}}`));
      return serve({}, routes, async (_send, { table }) => {
        const patterns = Object.values((await documentOf(table)).paths).map(
          (item) => item.get.parameters[0].schema.pattern,
        );
        expect(patterns.pop()).to.equal(undefined);
        for (const pattern of patterns) {
          expect(['1-2', '1,2'].map((value) => new RegExp(pattern, 'u').test(value))).to.eql([
            true,
            false,
          ]);
        }
      });
    });
  });
}
