import { toOpenApi } from 'bestmatch';
import { expect } from 'chai';
import { get, hosts, warningsOf, winner } from '../support/hosts';

const UUID = '3f2504e0-4f89-41d3-9a0c-0305e82c3301';

for (const [name, serve] of Object.entries(hosts)) {
  describe(`patterns on ${name}`, () => {
    it('gives a name to any number of segments in the middle of a path', () => {
      const route = get('/v2/{*name}/tags/{tag}', { name: 'tag' });
      return serve({}, [route], async (send, { table }) => {
        const { params } = (await send('/v2/a/b/tags/x')).body;
        expect(params).to.eql({ name: '/a/b', tag: 'x' });
        expect(table.url('tag', params)).to.equal('/v2/a/b/tags/x');
        expect(winner(await send('/v2/a/b/tags'))).to.equal(404);
      });
    });

    for (const [type, fitting, others, schema] of [
      ['int', ['7', '-12'], ['1.5', '+1', 'int'], { type: 'integer' }],
      ['uuid', [UUID], [UUID.slice(1), 'uuid'], { format: 'uuid' }],
      ['date', ['2024-06-01'], ['2024-6-1', 'date'], { format: 'date' }],
      ['slug', ['my-post-2'], ['my.post', 'a%20b'], { type: 'string' }],
      ['sku', ['ABC-12'], ['abc-12', 'sku'], { type: 'string' }],
    ]) {
      it(`takes only a ${type} for {id:${type}}, as a string`, () => {
        const options = { variableTypes: { sku: '[A-Z]{3}-\\d+' } };
        return serve(options, [get(`/items/{id:${type}}`)], async (send, { table }) => {
          for (const id of fitting) expect((await send(`/items/${id}`)).body.params).to.eql({ id });
          for (const id of others) expect(winner(await send(`/items/${id}`)), id).to.equal(404);
          const [parameter] = toOpenApi(table).paths['/items/{id}'].get.parameters;
          expect(parameter.schema).to.include(schema);
        });
      });
    }

    const nested = [
      '/u/{name}',
      '/u/{id}.{format}',
      '/compare/{basehead}',
      '/compare/{base}...{head}',
    ];

    it("lets the narrower of two patterns win under 'narrowest', with no warning", async () => {
      const options = { comparator: 'narrowest', onConflict: 'warn' };
      const warnings = await warningsOf(() =>
        serve(
          options,
          nested.map((path) => get(path)),
          async (send) => {
            const urls = ['/u/ann', '/u/7.json', '/compare/main', '/compare/main...next'];
            for (const [i, url] of urls.entries()) expect(winner(await send(url)), url).to.equal(i);
          },
        ),
      );
      expect(warnings).to.equal('');
    });

    it("names 'narrowest' when the default order leaves the narrower one unreachable", async () => {
      const routes = nested.map((path) => get(path));
      const warnings = await warningsOf(() =>
        serve({ onConflict: 'warn' }, routes, (send) => send('/u/ann')),
      );
      expect(warnings).to.contain('/u/{id}.{format}').and.contain("'narrowest'");
    });

    it('fits an international host name to the punycode that clients send', () =>
      serve({}, [get('/', { host: 'gärten.example' })], async (send) => {
        const { host } = new URL('http://gärten.example');
        expect(winner(await send('/', { headers: { host } }))).to.equal(0);
        expect(winner(await send('/', { headers: { host: 'garten.example' } }))).to.equal(404);
      }));

    for (const [path, advice] of [
      ['/files/{p:path}', '{*p}'],
      ['/users/{id:long}', 'int'],
      ['/users/{id:guid}', 'uuid'],
      ['/prices/{value:float}', '\\d'],
      ['/users/{name:str}', '{name}'],
      ['/files/{name:.*}/raw', '{*name}'],
      ['/tea%20room/{id}', "' ' in place of %20"],
      ['/bins/{id}#parts', '#'],
      ['/bins/{id}/all;parts', ';'],
    ]) {
      it(`warns that ${path} cannot mean what it says, and still starts`, async () => {
        const warnings = await warningsOf(() =>
          serve({ onConflict: 'throw' }, [get('/ok'), get(path)], async (send, { table }) => {
            expect(winner(await send('/ok'))).to.equal(0);
            expect(table.conflicts().map(({ kind }) => kind)).to.eql(['suspicious']);
          }),
        );
        expect(warnings).to.contain(path).and.contain(advice);
      });
    }

    it("says what to write for /notes:count beside /notes:purge in the framework's syntax", async () => {
      const routes = [get('/notes:count'), get('/notes:purge')];
      // Fastify has always refused the pair, as two routes with one variable each.
      let refusal = '';
      const warnings = await warningsOf(() =>
        serve({ onConflict: 'warn' }, routes, (send) => send('/notes:purge')).catch(
          (error) => (refusal = error.message),
        ),
      );
      expect(warnings + refusal)
        .to.contain('/notes:purge')
        .and.match(/colon|::|\\:|syntax/);
    });
  });
}
