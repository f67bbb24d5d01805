import { expect } from 'chai';
import { presetFor, replaceRouter } from 'bestmatch/express';
import { ask, deny, onEachExpress, say } from './hosts';

onEachExpress('Under presetFor with allRoutes, a plain route', (express) => {
  const versioning = { from: { header: 'V' }, supported: ['2'], allRoutes: true };
  const appWith = (more) =>
    replaceRouter(express(), { ...presetFor(express), versioning, onConflict: 'ignore', ...more });

  for (const onMismatch of ['next', 'error', 'respond']) {
    it(`runs only for a supported version, with onMismatch: '${onMismatch}'`, async () => {
      const app = appWith({ onMismatch });
      app.get('/users', (req, res) => res.send(req.routeMatch.release));
      expect((await ask(app, '/users', { v: '2' })).text).to.equal('2');
      for (const headers of [{ v: '3' }, { v: 'junk' }, {}]) {
        expect((await ask(app, '/users', headers)).status, headers.v).to.equal(400);
      }
    });
  }

  it('is not passed over for a refused version, since it may be a guard', async () => {
    const app = appWith().get('/files/:name', deny).use(say('secret'));
    expect((await ask(app, '/files/a', { v: '2' })).status).to.equal(401);
    expect((await ask(app, '/files/a', { v: '3' })).status).to.equal(400);
  });

  it('leaves a neutral mapping and other paths alone', async () => {
    const app = appWith().get('/:page', say('page'));
    app.get({ path: '/health', version: 'neutral' }, say('fine')).use(say('other'));
    expect((await ask(app, '/health')).text).to.equal('fine');
    expect((await ask(app, '/a/b')).text).to.equal('other');
  });
});
