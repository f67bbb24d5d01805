/* A router that has nothing for a path is not entered. That must change no answer. */
import { expect } from 'chai';
import { presetFor, replaceRouter, router } from 'bestmatch/express';
import { deny, expectAnswers, onEachExpress, say } from './hosts';
import { warningsFrom } from './warnings';

onEachExpress('A router on a shared prefix', (express) => {
  const around = (api) => replaceRouter(express()).use('/api', router().get('/other', deny), api);

  const CASES = [
    ['a suffix', { suffixPatternMatch: true }, '/pots', '/api/pots.json'],
    ['a dot in its literal', {}, '/pots.v2/list', '/api/pots.v2/list'],
    ['another case', { caseSensitive: false }, '/teaPots', '/api/TEAPOTS'],
    ['an escape', {}, '/{x}/pots', '/api/a/%70ots'],
    ['a variable first', {}, '/{kind}/list', '/api/pots/list'],
    ['its root', {}, '/', '/api/'],
    ['a RegExp', {}, /pots$/, '/api/tea/pots'],
    ['full paths', { alwaysUseFullPath: true }, '/api/pots', '/api/pots'],
  ];
  for (const [what, options, path, target] of CASES) {
    it(`is entered for a route with ${what}`, () =>
      expectAnswers(around(router(options).get(path, say('found'))), { [target]: 'found' }));
  }

  it('is entered for its middleware, and for a URL that is too long for it', async () => {
    await expectAnswers(around(router().get('/a', say('a')).use(deny)), { '/api/b': 401 });
    const short = router({ maxUrlLength: 5 }).get('/a', say('a'));
    await expectAnswers(around(short), { '/api/too-long': 414 });
  });

  it('is entered for a route that was added after a request', async () => {
    const api = router().get('/a', say('a'));
    const app = around(api);
    await expectAnswers(app, { '/api/b': 404 });
    api.get('/b', say('b'));
    await expectAnswers(app, { '/api/b': 'b' });
  });
});

onEachExpress('Under presetFor, a mapping', (express) => {
  it('takes an escape in a variable that has no regex', async () => {
    const api = router({ ...presetFor(express), caseSensitive: true });
    api
      .get({ path: '/u/{id:\\d+}/{name}' }, say('user'))
      .get({ path: '/f/{name}.txt' }, say('file'));
    await expectAnswers(express().use(api), {
      '/u/7/%41nn': 'user',
      '/u/%37/ann': 404,
      '/f/caf%c3%a9.txt': 'file',
    });
  });
});

onEachExpress('An all() that takes next', (express) => {
  const pass = (_req, _res, next) => next();
  const interceptors = [{ path: '/admin/**', handler: deny }];

  for (const [mode, options] of Object.entries({ default: {}, presetFor: presetFor(express) })) {
    for (const [named, add] of Object.entries({
      '/admin/proxy': (app) => app.all('/admin/proxy', pass),
      '/admin/.*/': (app) => app.use('/admin', router(options).all(/.*/, pass)),
      '/admin/**': (app) => app.use('/admin', router().all('/**', pass)),
    })) {
      it(`on ${named} is named at start-up if an interceptor seems meant for it: ${mode}`, async () => {
        const warnings = await warningsFrom(() => {
          const app = replaceRouter(express(), { ...options, interceptors });
          add(app.all('/*any', pass)).get('/admin/users', say('users'));
        });
        expect(warnings).to.have.lengthOf(1);
        expect(warnings[0]).to.include(`cannot cover '${named}',`).and.include('a mapping');
      });
    }
  }
});
