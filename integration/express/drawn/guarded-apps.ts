/* Draws apps with guards of many kinds, and requests that spell their routes' paths oddly. */
import fc from 'fast-check';
import { appWith, fill, numbered, plainKit, print, printOptions } from './app';

const pick = fc.constantFrom;
const seldom = (usual, ...others) =>
  fc.oneof({ weight: 2, arbitrary: fc.constant(usual) }, pick(...others));

const refuseIf = (isRefused) => (req, res, next) =>
  isRefused(req, res) && !req.headers.authorization ? res.sendStatus(401) : next();
const isStyle = (url) => /\.css$/.test(url);

const MIDDLEWARE = {
  pass: (_req, _res, next) => next(),
  wait: (_req, _res, next) => setImmediate(next),
  deny: refuseIf(() => true),
  denyAdminPath: refuseIf((req) => /\/admin(\/|$)/i.test(req.baseUrl + req.path)),
  denyAdminOriginalUrl: refuseIf((req) => /\/admin/i.test(req.originalUrl)),
  allowStylesByOriginalUrl: refuseIf((req) => !isStyle(req.originalUrl)),
  denyUnlessFlagged: refuseIf((req, res) => !req.isPublic && !res.locals.isPublic),
  flag: (req, _res, next) => next(void (req.isPublic = true)),
  flagStyles: (req, _res, next) => next(void (req.isPublic ||= isStyle(req.path))),
  flagStylesInLocals: (req, res, next) => next(void (res.locals.isPublic ||= isStyle(req.url))),
  cutOld: (req, _res, next) => next(void (req.url = req.url.replace(/^\/old(?=\/)/, ''))),
};

const READERS = {
  parser: (express) => express.text({ type: () => true }),
  stream: () => (req, _res, next) => {
    let text = '';
    req.on('data', (chunk) => (text += chunk)).on('end', () => next(void (req.body = text)));
  },
};

const ANY = '/{*rest}';
const ROUTE_PATHS = ['/admin', '/admin/users', '/:org', '/:org/admin', '/users/:id', '/', ANY];
const GUARD_PATHS = ['/admin', '/api', '/api/admin', '/:org', '/:org/admin', '/users/ann'];
const GUARD_REGEXPS = [/.*/, /^\/admin/, /admin/, /\.css$/];

const does = pick(...Object.keys(MIDDLEWARE));
const guardPath = pick(...GUARD_PATHS, ...GUARD_REGEXPS);
const middleware = fc.oneof(
  fc.record({ verb: pick('use'), does }),
  fc.record({ verb: pick('use', 'use', 'all'), path: guardPath, does }),
);
const route = fc.record({
  verb: pick('post'),
  path: pick(...ROUTE_PATHS),
  does: seldom('answer', 'answerIfFlagged', 'passOn'),
});

function layersOf(depth) {
  const others = [middleware, route];
  if (depth > 0) {
    const mount = fc.record({
      verb: pick('use'),
      path: pick(undefined, '/api', '/admin', '/:org'),
      mounts: pick('router', 'router', 'router', 'app', 'nativeRouter', 'nativeApp'),
      inside: seldom(undefined, 'function', 'vhost'),
      layers: layersOf(depth - 1),
    });
    others.push(mount, mount);
  }
  const list = (arbitrary, maxLength) => fc.array(arbitrary, { maxLength });
  return fc
    .tuple(list(middleware, 2), list(fc.oneof(...others), 3), list(route, 1))
    .map((parts) => parts.flat());
}

const escape = (letter) => `%${letter.charCodeAt(0).toString(16)}`;
const SPELLINGS = [
  (url) => url.replace(/[a-z](?=[^/]*$)/, escape),
  (url) => url.replace(/[a-z]/, escape),
  (url) => `${url};jsessionid=.css`,
  (url) => url.replace(/(?<=\w)\//, ';jsessionid=1/'),
  (url) => `${url};a=1`,
  (url) => `${url}.css`,
  (url) => `${url}/`,
  (url) => url.toUpperCase(),
  (url) => url.replace(/[^/]*$/, (last) => last.toUpperCase()),
  (url) => `/${url}`,
  (url) => url.replace(/\/(?=[^/]*$)/, '//'),
  (url) => `/x/..${url}`,
  (url) => `/old${url}`,
];
const FORMS = [
  (url) => url,
  (url) => `${url}?a=%61;b`,
  (url) => `http://127.0.0.1${url}`,
  (url) => `*${url}`,
  (url) => `*/..${url}`,
  (url) => `${url}#.css`,
];

/** A plain path for each route of an app. */
function pathsIn(layers, base = '') {
  const example = (path = '') => path.replace(':org', 'acme').replace(/:id|{\*rest}/, 'ann');
  return layers.flatMap(({ verb, path, layers }) => {
    if (layers) return pathsIn(layers, base + example(path));
    return verb === 'post' ? (base + example(path)).replace(/(?<=.)\/$/, '') : [];
  });
}

const request = fc.record({
  route: fc.nat(20),
  spellings: fc.array(pick(...SPELLINGS), { maxLength: 2 }),
  form: seldom(...FORMS),
  isAuthorized: fc.boolean(),
  body: pick('', 'text'),
});

/** `presets` names sets of options. Each draw adds some of the lenient options to one of them. */
export const guardedApps = (presets) =>
  fc
    .record({
      preset: pick(...presets),
      options: fc.record(
        {
          suffixPatternMatch: pick(['css'], true),
          ignoreDuplicateSlashes: pick(true),
          caseSensitive: fc.boolean(),
        },
        { requiredKeys: [] },
      ),
      root: pick('app', 'app', 'nativeApp'),
      listener: seldom('app', 'wraps', 'cuts', 'wrapsBesideAnother'),
      reader: seldom(undefined, 'parser', 'stream'),
      layers: layersOf(2),
      requests: fc.array(request, { minLength: 1, maxLength: 12, size: 'max' }),
    })
    .map(({ requests, ...app }) => {
      const paths = [...pathsIn(app.layers), '/admin'];
      const drawn = {
        ...app,
        layers: numbered(app.layers),
        requests: requests.map(({ route, spellings, form, isAuthorized, body }) => {
          const path = spellings.reduce((url, spell) => spell(url), paths[route % paths.length]);
          const url = form((app.listener === 'cuts' ? '/site' : '') + path);
          return { url, body, headers: isAuthorized ? { authorization: 'yes' } : {} };
        }),
      };
      return Object.assign(drawn, { [fc.toStringMethod]: () => printApp(drawn) });
    });

/** True if the layer with this id is a route of a bestmatch router. */
export function isRanked({ root, mounts = root, layers }, id) {
  const layer = layers.find((one) => `${id}.`.startsWith(`${one.id}.`));
  return layer?.layers ? isRanked(layer, id) : !!layer && !mounts.startsWith('native');
}

function printApp({ preset, options, root, listener, reader, layers, requests }) {
  return [
    `\nOptions: ${preset} ${printOptions(options)}. Listener: ${listener}. Body reader: ${reader}.`,
    `${root}()`,
    ...print(layers),
    ...requests.map(({ url, headers, body }) => `POST ${url} ${printOptions(headers)} ${body}`),
  ].join('\n');
}

/** Builds with bestmatch, which is a parameter so that two releases can be compared. */
export function kitFor(express, { replaceRouter, router }, options) {
  const all = { ...options, onConflict: 'ignore' };
  const plain = twinKit(express, options);
  return {
    ...plain,
    router: () => router(all),
    app: () => replaceRouter(appWith(express), all),
    path: (path, on) => (on.table && !options.express ? path : plain.path(path)),
  };
}

/** Builds the same app in plain Express, which minds case where the options do. */
export function twinKit(express, { caseSensitive = true }) {
  const plain = plainKit(express);
  return {
    ...plain,
    router: () => plain.router({ caseSensitive }),
    app: () => plain.app({ caseSensitive }),
    path: (path) => (path === ANY && express.application.del ? '/*' : path),
  };
}

/**
 * Gives the listeners of a server for a drawn app. `note(id, req, res)` is called in each function
 * that runs. Only the routes for which `mayAnswer(id)` holds answer, and they send their id.
 */
export function listenersFor(drawn, express, kit, note, mayAnswer = () => true) {
  const noting = (id, handle) => (req, res, next) => {
    note(id, req, res);
    handle(req, res, next);
  };
  const answer = (id) => (req, res, next) =>
    mayAnswer(id) ? (note(`answer ${id}`, req, res), res.send(id)) : next();
  const handlersOf = ({ id, does }) => {
    if (does === 'passOn') return [noting(`passOn ${id}`, MIDDLEWARE.pass)];
    if (does === 'answerIfFlagged') {
      const skip = noting(`passOn ${id}`, (_req, _res, next) => next('route'));
      return [(req, res, next) => (req.isPublic ? next() : skip(req, res, next)), answer(id)];
    }
    return [does === 'answer' ? answer(id) : noting(id, MIDDLEWARE[does])];
  };

  const app = kit[drawn.root]().use(noting('start', MIDDLEWARE.pass));
  if (drawn.reader) app.use(READERS[drawn.reader](express));
  fill(app, drawn.layers, kit, handlersOf).use(answer('last'));
  if (drawn.listener === 'app') return [app];

  const wrapper = (req, res) => {
    note('listener', req, res);
    if (drawn.listener === 'cuts') {
      if (!req.url.startsWith('/site/')) return res.writeHead(421).end();
      req.url = req.url.slice('/site'.length);
    }
    app(req, res);
  };
  return drawn.listener === 'wrapsBesideAnother' ? [wrapper, () => {}] : [wrapper];
}
