import { expect } from 'chai';
import { presetFor, replaceRouter, router } from 'bestmatch/express';
import { ask, onEachExpress } from './hosts';

onEachExpress('Under presetFor, the routeMatch of a plain route', (express) => {
  async function matchFor(path, url) {
    const api = router(presetFor(express)).get(path, (req, res) => res.json(req.routeMatch));
    const app = replaceRouter(express(), presetFor(express)).use('/shops/:shop', api);
    return JSON.parse((await ask(app, `/shops/a${url}`)).text);
  }

  it('has the fields of any match', async () => {
    expect(await matchFor('/pots/:id', '/pots/%61%20b?x=1')).to.eql({
      matched: true,
      pattern: '/pots/:id',
      fullPattern: '/shops/:shop/pots/:id',
      params: { id: 'a b' },
      rawParams: { id: '%61%20b' },
      matrix: {},
      canonicalPath: '/pots/a%20b',
      url: '/pots/%61%20b?x=1',
      headers: {},
    });
  });

  for (const [path, url, fullPattern] of [
    ['/', '', '/shops/:shop'],
    [['/pots/:id', '/cups/:id'], '/pots/1', '/shops/:shop/pots/:id'],
    [['/pots/:id', '/cups/:id'], '/cups/1', '/shops/:shop/cups/:id'],
  ]) {
    it(`has the fullPattern ${fullPattern} for ${path}`, async () => {
      expect(await matchFor(path, url)).to.include({ fullPattern });
    });
  }
});
