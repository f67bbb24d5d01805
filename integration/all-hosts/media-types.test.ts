import { plugin } from 'bestmatch/fastify';
import { expect } from 'chai';
import fastify5 from 'fastify';
import fastify4 from 'fastify4';
import { get, hosts, winner } from '../support/hosts';

const HAL = 'application/hal+json';
const PROFILES = ['slim', 'wide'].map((name) => `application/ld+json;profile="${name}"`);

for (const [name, serve] of Object.entries(hosts)) {
  describe(`media types on ${name}`, () => {
    it('weighs a type by the most specific range that fits it', () => {
      const routes = ['application/json', 'text/csv'].map((produces) => get('/a', { produces }));
      return serve({}, routes, async (send) => {
        for (const [accept, answer] of [
          ['application/json;q=0.1, */*', 1],
          ['*/*', 0],
          ['application/json, application/json;profile=old;q=0', 0],
        ]) {
          expect(winner(await send('/a', { headers: { accept } })), accept).to.equal(answer);
        }
      });
    });

    it('tells routes apart by a parameter, and names it in the reply', () => {
      const routes = [
        ...PROFILES.map((produces) => get('/a', { produces })),
        ...PROFILES.map((consumes) => ({ mapping: { method: 'POST', path: '/a', consumes } })),
      ];
      return serve({ onConflict: 'throw' }, routes, async (send) => {
        const post = (type) =>
          send('/a', { method: 'POST', headers: { 'content-type': type }, body: '{}' });
        const wide = await send('/a', { headers: { accept: PROFILES[1] } });
        expect(winner(wide)).to.equal(1);
        expect(wide.headers['content-type']).to.match(/^application\/ld\+json;.*profile="?wide/);
        expect(winner(await post(`${PROFILES[1]}; charset=utf-8`))).to.equal(3);
        const other = 'application/ld+json;profile=other';
        expect(winner(await send('/a', { headers: { accept: other } }))).to.equal(406);
        expect(winner(await post(other))).to.equal(415);
      });
    });

    for (const [title, reply, type] of [
      ['a JSON reply', { body: { a: 1 } }, HAL],
      ['a JSON error', { status: 422, body: { a: 1 } }, 'application/json'],
      [
        'JSON with its own type',
        { type: 'application/x+json', body: { a: 1 } },
        'application/x+json',
      ],
    ]) {
      it(`sends ${title} from a route that produces HAL as ${type}`, () =>
        serve({}, [get('/a', { produces: HAL }, () => reply)], async (send) => {
          const { headers, body } = await send('/a', { headers: { accept: HAL } });
          expect([headers['content-type'].split(';')[0], body]).to.eql([type, { a: 1 }]);
        }));
    }

    it('lets a preflight skip the conditions only of a route that lists OPTIONS', () => {
      const routes = [
        { mapping: { path: '/any', headers: 'X-Key=1' } },
        { mapping: { method: 'OPTIONS', path: '/listed', headers: 'X-Key=1' } },
      ];
      return serve({}, routes, async (send) => {
        const preflight = {
          origin: 'https://app.example',
          'access-control-request-method': 'POST',
        };
        const ask = async (url, more) =>
          winner(await send(url, { method: 'OPTIONS', headers: { ...preflight, ...more } }));
        expect(await ask('/any', { 'x-key': '1' })).to.equal(0);
        expect(await ask('/any')).to.equal(204);
        expect(await ask('/listed')).to.equal(1);
      });
    });
  });
}

for (const [name, fastify] of Object.entries({ 'Fastify 4': fastify4, 'Fastify 5': fastify5 })) {
  describe(`a +json body on ${name}`, () => {
    const post = async (options, mapping, type, prepare = () => {}) => {
      const app = fastify();
      await app.register(plugin, options);
      prepare(app);
      app.post('/a', { mapping }, async ({ body }) => ({ body }));
      const headers = { 'content-type': type };
      return (await app.inject({ method: 'POST', url: '/a', headers, body: '{"a":1}' })).json();
    };

    it('is parsed as JSON if the route consumes its type', async () => {
      expect(await post({}, { consumes: HAL }, HAL)).to.eql({ body: { a: 1 } });
    });

    it('is parsed as JSON if its type names the version', async () => {
      const options = {
        versioning: { from: { mediaType: 'application/vnd.acme.v{version}+json' } },
      };
      const mapping = { version: '2', consumes: 'application/json' };
      expect(await post(options, mapping, 'application/vnd.acme.v2+json')).to.eql({
        body: { a: 1 },
      });
    });

    it("goes to the app's own parser if it has one", async () => {
      const own = (app) =>
        app.addContentTypeParser(HAL, { parseAs: 'string' }, async (_, text) => text.length);
      expect(await post({}, { consumes: HAL }, HAL, own)).to.eql({ body: 7 });
    });
  });
}
