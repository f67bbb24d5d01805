/*
 * When a URL changes: at the entrance, by a restart, or never. Each row gives the URL that the
 * middleware `look` sees in each pass, and then the answer.
 */
import { expect } from 'chai';
import { expressDefaults, presetFor, router } from 'bestmatch/express';
import { deny, mark, onEachExpress, say, showTrail } from './hosts';
import { answerOf } from './listeners';

const pass = (_req, _res, next) => next();
const showUrl = (req, res) => res.send(req.url);
const ok = say('ok');
const LENIENT = { caseSensitive: false, trailingSlashMatch: true };
const SUFFIXES = { suffixPatternMatch: true };

/** A row has a title, a target, a function that builds the app around `look`, and the result. */
function itPasses(rows) {
  for (const [title, target, build, expected] of rows) {
    it(title, async () => {
      const urls = [];
      const look = (req, _res, next) => next(void urls.push(req.originalUrl));
      const answer = await answerOf(build(look), target);
      expect([...urls, answer]).to.deep.equal(expected);
    });
  }
}

onEachExpress('At the entrance, a URL', (express) => {
  const behind = (api) => (look) => express().use(look, api);
  const pots = (options) => router(options).get('/pots', ok);
  const page = () => router().get('/{page}', ok);

  // prettier-ignore
  itPasses([
    ['changes for a plain all()', '/%70ots',
      behind(router().all('/pots', ok)), ['/pots', 'ok']],
    ['changes for a route behind an all() on every path', '/%70ots',
      behind([router().all('/**', pass), pots()]), ['/pots', 'ok']],
    ["changes for a variable that follows a mount's literal", '/shop/a;x',
      (look) => express().use(look).use('/shop', page()), ['/shop/a', 'ok']],
    ['stays for a catch-all that is written without a slash', '/%61',
      behind(router({ syntax: 'host' }).get('{*rest}', ok)), ['/%61', '/a', 'ok']],
    ["changes for a catch-all before its own router's middleware runs", '/a;x',
      (look) => express().use(router().use(look).get('/{page}', ok)), ['/a', 'ok']],
    ['changes if a mount took an escaped letter, even under preserveUrl', '/%61cme/pots',
      (look) => express().use(look).use('/:org', pots(expressDefaults)), ['/acme/pots', 'ok']],
    ['stays under presetFor, for a mapping too', '/pots/%61',
      behind(router(presetFor(express)).get({ path: '/pots/{id}' }, ok)), ['/pots/%61', 'ok']],
    ['changes for normalize behind a layer for another path', '/a;x',
      (look, api = page()) => express().use('/other', deny).use(api.normalize, look, api), ['/a', 'ok']],
    ['changes for normalize inside an express.Router()', '/a;x',
      (look, api = page()) => express().use(express.Router().use(api.normalize), look, api), ['/a', 'ok']],
    ["loses its case and slash for a route of the app's first layer", '/Pots/',
      (look) => express().use(router(LENIENT).use(look).get('/pots', ok)), ['/pots', 'ok']],
    ['keeps them for a router that is mounted in that layer', '/Pots/',
      (look) => express().use(router(LENIENT).use(look, pots(LENIENT)).get('/pots', deny)), ['/Pots/', 'ok']],
    ["keeps them for a router behind the app's middleware", '/Pots/',
      behind(pots(LENIENT)), ['/Pots/', 'ok']],
  ]);
});

onEachExpress('With a layer in front of its route, a URL', (express) => {
  const api = () => router(SUFFIXES).get('/pots/a', ok).post('/pots/a', ok);
  const behind = (add) => (look) => add(express().use(look)).use(api());

  // prettier-ignore
  itPasses([
    ["stays for a route of Express's that fits it", '/pots/a.json',
      behind((app) => app.get('/pots/a.json', showUrl)), ['/pots/a.json', '/pots/a.json']],
    ['changes if that route is for another method', '/pots/a.json',
      behind((app) => app.put('/pots/a.json', deny)), ['/pots/a', 'ok']],
    ['changes if that route is an all() of ours', '/pots/a.json',
      behind((app) => app.use(router().all('/**', pass))), ['/pots/a', 'ok']],
    ["stays for middleware of Express's that fits only the URL as sent", '/pots/a.json',
      behind((app) => app.use('/pots/a.json', say('file'))), ['/pots/a.json', 'file']],
    ['changes if that middleware fits the canonical URL too', '/pots/a.json',
      behind((app) => app.use('/pots', pass)), ['/pots/a', 'ok']],
    ['changes for a method that express.static does not serve', 'POST /pots/a.json',
      behind((app) => app.use(express.static(__dirname))), ['/pots/a', 'ok']],
    ["stays with its origin for a route of Express's", 'http://localhost/pots/a',
      behind((app) => app.get('/pots/a', say('own'))), ['http://localhost/pots/a', 'own']],
    ["loses its fragment even for a route of Express's", '/pots/a#x',
      behind((app) => app.get('/pots/a', say('own'))), ['/pots/a', 'own']],
  ]);
});

onEachExpress('A URL with an origin', (express) => {
  const app = (options) => (look) =>
    express().use(look, router(options).get('/', ok).get('/pots', ok));
  const stays = (url) => [
    `stays as ${url} under preserveUrl`,
    url,
    app(expressDefaults),
    [url, 'ok'],
  ];
  const becomes = (canonical, url) => [
    `changes from ${url} even under preserveUrl`,
    url,
    app(expressDefaults),
    [canonical, 'ok'],
  ];

  itPasses([
    stays('http://localhost/pots'),
    stays('https://localhost:8080/pots?page=2'),
    stays('http://localhost'),
    becomes('/pots', 'http://localhost/pots#x'),
    becomes('/pots', 'http://ann@localhost/pots'),
    becomes('/pots', 'shttp://localhost/pots'),
    ['loses the origin by default', 'http://localhost/pots', app({}), ['/pots', 'ok']],
  ]);
});

onEachExpress('When a router has passed a request on, its URL', (express) => {
  const passing = () => router().get('/pots', pass);
  const followedBy = (add) => (look) => add(express().use(look, passing()));
  const pots = (options) => router(options).get({ path: '/pots' }, ok);

  // prettier-ignore
  itPasses([
    ['stays canonical if nothing follows', '/%70ots',
      followedBy((app) => app), ['/pots', 404]],
    ['stays canonical if what follows is for another path', '/%70ots',
      followedBy((app) => app.use('/other', deny)), ['/pots', 404]],
    ['stays canonical if the router around it has no route for it', '/%70ots',
      (look) => express().use(look, router().use(passing()).get('/other', deny)), ['/pots', 404]],
    ['stays canonical for a later route of ours', '/%70ots',
      followedBy((app) => app.use(pots())), ['/pots', 'ok']],
    ["stays canonical for that route, though one of Express's follows it", '/%70ots',
      followedBy((app) => app.use(pots()).get('/:page', deny)), ['/pots', 'ok']],
    ["is as sent again for a route of Express's in front of that route", '/%70ots',
      followedBy((app) => app.get('/:page', showUrl).use(pots())), ['/pots', '/%70ots', '/%70ots']],
    ['is as sent again for a later route under presetFor', '/%70ots',
      followedBy((app) => app.use(router(presetFor(express)).get({ path: '/{page}' }, showUrl))),
      ['/pots', '/%70ots', '/%70ots']],
    ['gets its origin back, and the route does not run again for a spelling that Express would miss',
      'http://localhost/pots;x',
      (look) => express().use(look, router().get('/pots', mark('route')), mark('last'), showTrail),
      ['/pots', 'http://localhost/pots;x', 'last']],
  ]);
});

onEachExpress('For a route under presetFor, a URL that another route has changed', (express) => {
  const inner = (path) => router(presetFor(express)).get({ path }, showUrl);

  // prettier-ignore
  itPasses([
    ['stays canonical if only its mount differed', '/shop;x/pots',
      (look) => express().use(look, router().get('/shop/pots', pass).use('/shop', inner('/pots'))),
      ['/shop/pots', '/pots']],
    ['gets its suffix back below a mount', '/shop/pots.json',
      (look) => express().use(look, router(SUFFIXES).get('/shop/pots', pass).use('/shop', inner('/{name}'))),
      ['/shop/pots', '/shop/pots.json', '/pots.json']],
    ['gets its final slash back without a restart', '/pots/',
      (look) => express().use(router(LENIENT).use(look).get('/pots', pass).use(inner('/pots'))),
      ['/pots', '/pots/']],
  ]);
});

onEachExpress('In an app that has to be walked, another case or a final slash', (express) => {
  /** A RegExp may tell any two spellings apart, so only a walk can say what this app does. */
  const behind =
    (...layers) =>
    (look) =>
      express()
        .use(look)
        .use(/^\/other/, deny)
        .use(layers);
  const pots = () => router(LENIENT).get('/pots', ok);
  const hidden = (handle) => (req, res, next) => handle(req, res, next);
  const nested = (depth) => (depth === 0 ? pass : express.Router().use(nested(depth - 1)));

  // prettier-ignore
  itPasses([
    ['stays if no guard was missed', '/Pots/',
      behind(pots()), ['/Pots/', 'ok']],
    ['stays for a runner-up that was added first', '/pots/',
      behind(router(LENIENT).get('/pots', ok).get({ path: '/pots/', syntax: 'ant' }, pass)), ['/pots/', 'ok']],
    ["stays for a guard that is the router's own", '/Pots/',
      behind(router(LENIENT).use('/pots', pass).get('/pots', ok)), ['/Pots/', 'ok']],
    ['changes for a route of another router of ours, which may be a guard', '/Pots',
      behind(router().get('/pots', deny), pots()), ['/Pots', '/pots', 401]],
    ['changes if a function hides the router', '/Pots',
      behind(hidden(pots())), ['/Pots', '/pots', 'ok']],
    ['changes behind routers that are nested too deep to look into', '/Pots',
      behind(nested(102), pots()), ['/Pots', '/pots', 'ok']],
  ]);
});

onEachExpress('Under preserveUrl, an escape that no client needs', (express) => {
  const SENT = '/u/%7Eann';
  const guard = (req, res, _next) => deny(req, res);
  const behind = (add) => (look) =>
    add(express().use(look)).use(router(expressDefaults).get('/u/:name', ok));

  // prettier-ignore
  itPasses([
    ['stays if the route that it misses always answers', SENT,
      behind((app) => app.get('/u/~ann', deny)), [SENT, 'ok']],
    ['changes if that route may pass the request on', SENT,
      behind((app) => app.get('/u/~ann', guard)), ['/u/~ann', 401]],
    ['stays if that route is for another method', SENT,
      behind((app) => app.put('/u/~ann', guard)), [SENT, 'ok']],
    ['changes if that route is an all()', SENT,
      behind((app) => app.all('/u/~ann', deny)), ['/u/~ann', 401]],
    ['stays if it misses a route under presetFor that always answers', SENT,
      behind((app) => app.use(router(presetFor(express)).get('/u/~ann', deny).get({ path: '/x' }, ok))), [SENT, 'ok']],
    ['changes at once for a guard in a router whose mount fits only the canonical path', SENT,
      behind((app) => app.use(router(expressDefaults).use('/u/~ann', router().use(deny)))), ['/u/~ann', 401]],
  ]);
});
