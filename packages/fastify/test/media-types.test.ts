import { expect } from 'chai';
import { describeOnEachFastify } from '../../../integration/fastify/servers';

const V2 = 'application/vnd.acme.v2+json';
const PATCH = 'application/merge-patch+json';
const versioning = { from: { mediaType: 'application/vnd.acme.v{version}+json' }, default: '1' };
const ONLY_ID = { type: 'object', properties: { id: { type: 'integer' } }, required: ['id'] };

describeOnEachFastify('a JSON reply', ({ routed }) => {
  const typeOf = ({ headers }) => headers['content-type'];
  const user = async () => ({ id: 7, password: 'secret' });

  for (const [what, handler, type] of [
    ['goes out as the negotiated type', user, V2],
    ["keeps the handler's own type", (request, reply) => reply.type(PATCH).send({}), PATCH],
    [
      'is plain JSON with an error status',
      (request, reply) => reply.code(409).send({}),
      'application/json',
    ],
    ['is plain JSON for an error', () => Promise.reject(new Error('no')), 'application/json'],
  ]) {
    it(what, async () => {
      const app = await routed();
      app.get('/', { mapping: { produces: V2 } }, handler);
      for (const method of ['GET', 'HEAD']) {
        expect(typeOf(await app.inject({ method, url: '/' }))).to.equal(`${type}; charset=utf-8`);
      }
    });
  }

  for (const [what, response] of Object.entries({
    'one schema': { 200: ONLY_ID },
    'a schema for its type': { 200: { content: { [V2]: { schema: ONLY_ID } } } },
    'a schema for application/json': {
      '2xx': { content: { 'application/json': { schema: ONLY_ID } } },
    },
  })) {
    it(`carries its version's type, and only the fields of ${what}`, async () => {
      const app = await routed({ versioning });
      app.get(
        '/',
        { mapping: { version: '2', produces: 'application/json' }, schema: { response } },
        user,
      );
      const reply = await app.inject({ url: '/', headers: { accept: V2 } });
      expect([typeOf(reply), reply.json()]).to.deep.equal([`${V2}; charset=utf-8`, { id: 7 }]);
    });
  }
});

describeOnEachFastify('a +json body', ({ routed }) => {
  const echo = async ({ body }) => ({ body });
  async function post(app, type, payload = '{"id":7}', url = '/') {
    const reply = await app.inject({
      method: 'POST',
      url,
      headers: { 'content-type': type },
      payload,
    });
    return reply.statusCode === 200 ? reply.json().body : reply.statusCode;
  }

  for (const consumes of [PATCH, 'application/*+json']) {
    it(`is parsed and validated as JSON on a route that consumes ${consumes}, and on no other`, async () => {
      const app = await routed();
      app
        .post('/', { mapping: { consumes }, schema: { body: ONLY_ID } }, echo)
        .post('/other', echo);
      expect(await post(app, `${PATCH}; charset=utf-8`)).to.deep.equal({ id: 7 });
      for (const bad of ['{', '{}', '{"id":7,"__proto__":{}}']) {
        expect(await post(app, PATCH, bad), bad).to.equal(400);
      }
      expect(await post(app, PATCH, '{}', '/other')).to.equal(415);
    });
  }

  it("is parsed if its type is a version's", async () => {
    const app = await routed({ versioning });
    app.post('/', { mapping: { version: '2' } }, echo);
    expect(await post(app, V2)).to.deep.equal({ id: 7 });
    app.routeTable.remove(app.routeTable.routes()[0]);
    expect(await post(app, V2)).to.equal(404);
  });

  for (const type of [PATCH, '*', 'application/json']) {
    it(`goes to the app's own parser for ${type}, though that is added later`, async () => {
      const app = await routed();
      app.post('/', { mapping: { consumes: PATCH } }, echo);
      app.addContentTypeParser(type, { parseAs: 'string' }, async () => 'own');
      expect(await post(app, PATCH)).to.equal('own');
    });
  }

  it('is refused where the schema goes by type and would not check it', async function () {
    const app = await routed({ versioning });
    // Fastify 4.28 has no such schemas.
    if (app.version.startsWith('4.28.')) this.skip();
    const body = { content: { 'application/json': { schema: ONLY_ID } } };
    app.post('/', { mapping: { version: '2' }, schema: { body } }, echo);
    expect(await post(app, V2, '{}')).to.equal(415);
  });
});
