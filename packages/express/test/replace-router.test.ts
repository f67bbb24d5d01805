import { expect } from 'chai';
import { expressDefaults, replaceRouter, router } from 'bestmatch/express';
import { ask, deny, expectAnswers, mark, onEachExpress, say, showParams, showTrail } from './hosts';
import { warningsFrom } from './warnings';

onEachExpress('replaceRouter', (express) => {
  it("ranks the app's own routes, and gives the app a table and groups", async () => {
    const given = express();
    const app = replaceRouter(given);
    expect(app).to.equal(given);
    app.get({ path: '/users/{id}', name: 'user' }, showParams).get('/users/me', say('me'));
    app.route('/books/{id}').put(say('put')).get(say('get'));
    app.group({ path: '/beta', query: 'on' }).get('/a', say('beta'));
    await expectAnswers(app, {
      '/users/7': '{"id":"7"}',
      '/users/me': 'me',
      'PUT /books/1': 'put',
      'POST /books/1': 405,
      '/beta/a?on': 'beta',
    });
    expect(app.table.url('user', { id: 7 })).to.equal('/users/7');
  });

  it('keeps all() and use() in the order of adding', async () => {
    const app = replaceRouter(express()).use(mark('once')).get('/a/open', showTrail);
    app.all('/a/{x}', deny).get('/a/shut', showTrail).use('/b/{x}', deny).get('/b/c', showTrail);
    await expectAnswers(app, { '/a;x/open': 'once', '/%61/shut': 401, '/b;x/c': 401 });
  });

  it('leaves in front what was added earlier, errors included', async () => {
    const given = express().get('/a/:x', say('native')).use('/shut', deny);
    const app = replaceRouter(given.use('/fails', mark('x', new Error('from in front'))));
    app.get('/a/b', say('ours')).get('/shut', say('ours'));
    app.use((error, _req, res, _next) => res.send(error.message));
    await expectAnswers(app, { '/a/b': 'native', '/%73hut': 401, '/fails': 'from in front' });
  });

  it("puts what is added through the app's own router in the same order", async () => {
    const app = replaceRouter(express());
    (app._router ?? app.router).use('/a', deny);
    await expectAnswers(app.get('/a', say('a')), { '/a': 401 });
  });

  it('runs param callbacks, whatever the variables are called', async () => {
    const app = replaceRouter(express()).param('id', mark('id'));
    await expectAnswers(app.get('/{id}/{constructor}', showTrail), { '/a/b': 'id' });
  });

  it('reads settings, and mounts sub-apps', async () => {
    const app = replaceRouter(express()).set('title', 'shop');
    const inner = express().get('/x', (req, res) =>
      res.send(`${req.app.get('title')} ${req.baseUrl}`),
    );
    app.use('/in/{org}', inner);
    expect([app.get('title'), inner.mountpath]).to.deep.equal(['shop', '/in/{org}']);
    await expectAnswers(app, { '/in/a/x': 'shop /in/a', 'PUT /in/a/x': 404 });
  });

  it("works in a sub-app, behind its parent's guards", async () => {
    const inner = replaceRouter(express()).get('/a', showTrail).get('/b', showTrail);
    const app = express().use(mark('once')).use('/in/a', deny).use('/in', inner);
    await expectAnswers(app, { '/in/%61': 401, '/in/b;x': 'once' });
  });

  it('follows a query parser that is set afterwards', async () => {
    for (const [parser, query] of [
      ['simple', '{"a[b]":"c"}'],
      ['extended', '{"a":{"b":"c"}}'],
      [false, '{}'],
    ]) {
      const app = replaceRouter(express()).set('query parser', parser);
      app.get('/', (req, res) => res.json(req.query));
      expect((await ask(app, '/?a[b]=c')).text).to.equal(query);
    }
  });

  it('follows the routing settings that came before it, and warns of later ones', async () => {
    const strict = replaceRouter(express().enable('strict routing'), expressDefaults);
    await expectAnswers(strict.get('/a', say('a')), { '/A': 'a', '/a/': 404 });
    const warnings = await warningsFrom(() => replaceRouter(express()).enable('strict routing'));
    expect(warnings).to.deep.equal([
      "'strict routing' came too late to count. Enable it before replaceRouter.",
    ]);
  });

  it('says what to write when it is misused', () => {
    expect(() => replaceRouter(express.Router())).to.throw(/needs an app.*express\(\)/);
    expect(() => replaceRouter(replaceRouter(express()))).to.throw(/Call replaceRouter once/);
    expect(() => replaceRouter(express(), { strictt: true })).to.throw(/'strict'/);
    for (const args of [[], ['/a'], [null], [{}]]) {
      expect(() => replaceRouter(express()).use(...args)).to.throw(
        /requires a middleware function/,
      );
    }
  });

  it('is named in one warning if an app without it has routes in our grammar', async () => {
    const warnings = await warningsFrom(() =>
      express().use(router(), router()).get('/a/{id}', deny).get('/b/{id}', deny),
    );
    expect(warnings).to.have.lengthOf(1);
    expect(warnings[0]).to.include("'/a/{id}'").and.include('replaceRouter');
    const native = () => express().use(router()).get('/a/:id', deny);
    expect(await warningsFrom(native)).to.deep.equal([]);
  });
});
