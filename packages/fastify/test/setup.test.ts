import bestmatch, { fastifyDefaults, plugin } from 'bestmatch/fastify';
import { expect } from 'chai';
import {
  describeFromOldestFastify,
  logTo,
  named,
  rejection,
  winner,
} from '../../../integration/fastify/servers';

describeFromOldestFastify('registering the plugin', ({ native, routed }) => {
  for (const [how, given] of Object.entries({
    'the default export': () => bestmatch,
    'the whole module': () => ({ default: bestmatch, plugin, fastifyDefaults }),
    'a promise of the module': () => Promise.resolve({ default: bestmatch }),
  })) {
    it(`works with ${how}`, async () => {
      const app = native();
      await app.register(given());
      app.get('/users/{id}', named('user'));
      expect([app.hasPlugin('bestmatch'), await winner(app, '/users/7')]).to.eql([true, 'user']);
    });
  }

  it('takes the options that any plugin may be given, and refuses others', async () => {
    const app = await routed({ logLevel: 'warn', logSerializers: {}, prefix: '/ignored' });
    app.get('/users/{id}', named('user'));
    expect(await winner(app, '/users/7')).to.equal('user');
    for (const key of ['colour', 'followServer']) {
      const error = await rejection(routed({ [key]: 'red' }));
      expect(error).to.include({ code: 'BESTMATCH_INVALID_OPTION', key });
    }
  });

  it('is refused a second time, and after a route in our grammar', async () => {
    const [twice, late] = [await routed(), native().get('/users/{id}', named('user'))];
    expect((await rejection(twice.register(plugin))).message).to.contain('already registered');
    expect((await rejection(late.register(plugin))).message).to.contain('await app.register');
  });

  it('says what to write if it is called, and not registered', async () => {
    const error = await rejection(bestmatch({ onMismatch: 'respond' }));
    expect(error.message).to.contain('app.register(plugin, options)');
  });

  for (const [field, value, options, isWarned] of [
    ['produces', 'text/csv', {}, true],
    ['consumes', 'text/csv', {}, true],
    ['meta', { admin: true }, { interceptors: [{ when: () => true, handler() {} }] }, true],
    ['meta', { admin: true }, {}, false],
  ]) {
    it(`${isWarned ? 'warns' : 'says nothing'} of ${field} outside the mapping`, async () => {
      const entries = [];
      const app = native(logTo(entries));
      await app.register(plugin, { onConflict: 'throw', ...options });
      await app.get('/a', { [field]: value }, named('a')).ready();
      const warnings = entries.map(({ msg }) => msg.includes(`{ mapping: { ${field}: … } }`));
      expect(warnings).to.eql(isWarned ? [true] : []);
    });
  }

  it('warns of version outside the mapping, unless Fastify reads it as a constraint', async () => {
    const entries = [];
    const app = native(logTo(entries));
    await app.register(plugin, { versioning: { from: { header: 'V' } } });
    await app.get('/a', { version: '2.0.0' }, named('a')).ready();
    const isIgnored = (await winner(app, '/a')) === 'a';
    expect(entries.some(({ msg }) => msg.includes('{ mapping: { version'))).to.equal(isIgnored);
  });

  for (const when of ['before', 'after']) {
    it(`leaves the app a urlFor that it has decorated ${when}`, async () => {
      const app = native();
      if (when === 'before') app.decorateRequest('urlFor', () => 'own');
      await app.register(plugin);
      if (when === 'after') app.decorateRequest('urlFor', () => 'own');
      app.get('/', async (request) => request.urlFor());
      expect((await app.inject('/')).body).to.equal('own');
    });
  }

  describe("beside another plugin's option called mapping", () => {
    const echo = async (scope, { mapping }) => scope.get('/fields', async () => ({ mapping }));

    for (const mapping of [
      { title: 'text' },
      { name: 'text', path: 'x', price: 'float' },
      'a.json',
      [1],
      {},
    ]) {
      it(`leaves ${JSON.stringify(mapping)} to that plugin`, async () => {
        const app = await routed();
        app.register(echo, { mapping });
        expect((await app.inject('/fields')).json()).to.deep.equal({ mapping });
      });
    }

    for (const mapping of [{ heders: 'X-Key' }, { headers: 'X-Key', colour: 'red' }]) {
      it(`still refuses ${JSON.stringify(mapping)}, whose condition would be lost`, async () => {
        const app = await routed();
        const error = await rejection(app.register(echo, { mapping }));
        expect(error.code).to.equal('BESTMATCH_INVALID_MAPPING');
      });
    }
  });

  describe('in a scope of its own', () => {
    const mapping = { headers: 'X-Beta' };
    async function warningsFor(addRoutes) {
      const entries = [];
      const app = native(logTo(entries));
      app.register(async (scope) => {
        await scope.register(plugin, { onConflict: 'throw' });
        scope.register(async (inner) => inner.get('/in/{id}', { mapping }, named('in')), {
          mapping,
        });
      });
      await app.after();
      addRoutes(app);
      await app.ready();
      return entries.map(({ msg }) => msg);
    }
    const inScope = (path, options, pluginOptions) => (app) =>
      app.register(async (scope) => scope.get(path, options, named('out')), pluginOptions);

    for (const [what, addRoutes] of Object.entries({
      'a pattern in our grammar': inScope('/out/{id}', {}, {}),
      'a mapping': inScope('/out/:id', { mapping }, {}),
      "a plugin's mapping": inScope('/out/:id', {}, { mapping }),
      'a mapping on the app itself': (app) => app.get('/out/:id', { mapping }, named('out')),
    })) {
      it(`warns of ${what} outside it, and starts`, async () => {
        const warnings = await warningsFor(addRoutes);
        expect(warnings).to.have.length(1);
        expect(warnings[0])
          .to.contain("'/out/")
          .and.contain('fastify-plugin')
          .and.not.contain('/in/');
      });
    }

    it("says nothing of a route in Fastify's syntax outside it", async () => {
      expect(await warningsFor(inScope('/out/:id(\\d{2})', {}, {}))).to.deep.equal([]);
    });
  });
});
