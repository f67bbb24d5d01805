/* Draws apps from all that Express's router offers, and awkward requests for them. */
import fc from 'fast-check';
import { fill, numbered, print, printOptions } from './app';

const pick = fc.constantFrom;
const seldom = (usual, ...others) =>
  fc.oneof({ weight: 3, arbitrary: fc.constant(usual) }, pick(...others));
const words = (text) => text.trim().split(/\s+/);

const PLAIN = words('/a /a /b /7 /:x /:x /:y');
const ODD = words('/ /A /a.b /%61 /a%20b /é /a;b /a-b /:x.:y /:x-:y /a:x //a /.. /:constructor');
const OF_VERSION = {
  4: words(String.raw`/* * /a* /*.b /** /:x? /:x(\d+) /:x(a|b)? /:x(*) /:x* /:x.:y? /a?b /a+ /(a|b)
    /a/(b)? ^/a /a$ /a|/b /[ab] /\d /a{1,2} /{x}`),
  5: words(String.raw`/*w *w {/*w} /{*w} {*w} /*w.b {/:x} /{:x} /:x{.:y} {/a{/:y}} /a{b} /{a} /:"x"
    /a\:b /a|b /a$`),
};
const REGEXPS = [
  /.*/,
  /^\/a/,
  /a/,
  /^\/a\/?$/i,
  /^\/(\d+)$/,
  /^\/([^/]+)$/,
  /^\/(?<x>[^/]+)\/(.*)/,
  /^\/a(?=\/|$)/,
  /\.b$/,
];

/** What a handler does. How many parameters it declares matters, so `note` is called inside. */
const HANDLERS = {
  answer: (note) => (req, res) => res.send(note(req)),
  answerByReq: (note) => (req) => req.res.send(note(req)),
  throw: (note) => (req, _res) => {
    throw new Error(note(req));
  },
  answerWithNext: (note) => (req, res, _next) => res.send(note(req)),
  next: (note) => (req, _res, next) => next(void note(req)),
  nextByRest:
    (note) =>
    (...all) =>
      all[2](void note(all[0])),
  wait: (note) => (req, _res, next) => setImmediate(next, void note(req)),
  nextRoute: (note) => (req, _res, next) => next(note(req) && 'route'),
  nextRouter: (note) => (req, _res, next) => next(note(req) && 'router'),
  fail: (note) => (req, _res, next) => next(new Error(note(req))),
  rewrite: (note) => (req, _res, next) => next(void (note(req), (req.url = '/b/7?c=d e'))),
  makePost: (note) => (req, _res, next) => next(void (note(req), (req.method = 'POST'))),
  setParam: (note) => (req, _res, next) => next(void (note(req), (req.params.x = 'set'))),
  recover: (note) => (error, req, _res, next) => next(void note(req, error)),
  answerError: (note) => (error, req, res, _next) => res.status(500).send(note(req, error)),
  reject: (note) => async (req, _res, _next) => Promise.reject(new Error(note(req))),
};
const PARAM_CALLBACKS = ['next', 'next', 'wait', 'setParam', 'nextRoute', 'fail'];

export const canPassOn = (does) => ![1, 2].includes(HANDLERS[does]().length);

function pathsOf(express, version) {
  const piece = fc.oneof(
    { weight: 4, arbitrary: pick(...PLAIN) },
    { weight: 2, arbitrary: pick(...OF_VERSION[version]) },
    pick(...ODD),
  );
  const isValid = (path) => {
    try {
      return Boolean(express.Router().use(path, () => {}));
    } catch {
      return false;
    }
  };
  const text = fc
    .tuple(piece, fc.oneof(fc.constant(''), piece))
    .map((pieces) => pieces.join(''))
    .filter(isValid);
  const one = fc.oneof({ weight: 6, arbitrary: text }, pick(...REGEXPS));
  return fc.oneof({ weight: 8, arbitrary: one }, fc.tuple(one, one).filter(isValid));
}

const options = fc.record(
  { caseSensitive: pick(true), strict: pick(true), mergeParams: pick(true) },
  { requiredKeys: [] },
);

function layersOf(express, version, depth) {
  const path = pathsOf(express, version);
  // Express 4 does not catch a rejected promise.
  const names = Object.keys(HANDLERS).filter((name) => version > 4 || name !== 'reject');
  const one = fc.oneof(pick('next', 'answer'), pick(...names));
  const does = fc.oneof(fc.tuple(one), fc.tuple(one), fc.tuple(one, one));
  const verb = seldom('get', 'post', 'all', 'head', 'options');
  const kinds = [
    { weight: 3, arbitrary: fc.record({ verb, path, does }) },
    fc.record({
      verb: pick('get'),
      path: pick('/:x', '/a', '/:x/:y', '/a/:y', '/a/b'),
      does: fc.tuple(seldom('answer', 'next')),
    }),
    fc.record({ verb: pick('use'), path: fc.option(path, { nil: undefined, freq: 2 }), does }),
    fc.oneof(
      fc.record({
        verb: pick('route'),
        path,
        verbs: fc.tuple(verb, verb),
        does: fc.tuple(one, one),
      }),
      fc.record({
        verb: pick('param'),
        path: pick('x', 'y', 'w'),
        does: fc.tuple(pick(...PARAM_CALLBACKS)),
      }),
    ),
  ];
  if (depth > 0) {
    const mount = fc.record({
      verb: pick('use'),
      path: fc.oneof(pick(undefined, '/a', '/:x'), path),
      mounts: pick('router', 'router', 'app', 'nativeRouter', 'nativeApp'),
      options,
      inside: seldom(undefined, 'function', 'vhost'),
      layers: layersOf(express, version, depth - 1),
    });
    kinds.push({ weight: 2, arbitrary: mount });
  }
  return fc.array(fc.oneof(...kinds), { maxLength: 4 + 2 * depth, size: 'max' });
}

const AWKWARD = words(String.raw`A B %61 a.b a-b ab aa a:b a;b a;jsessionid=1 a%20b a%2Fb %C3%A9 %zz
  %E0 . .. %2e a|b a$ a\b {x} a.b.b`);
const segment = fc.oneof({ weight: 3, arbitrary: pick('a', 'a', 'b', '7') }, pick('', ...AWKWARD));
const request = fc
  .tuple(
    seldom('GET ', 'POST ', 'HEAD ', 'OPTIONS ', 'PUT '),
    seldom('/', '/', '/', '//', '*', '*/', 'http://127.0.0.1/'),
    fc.array(segment, { maxLength: 3 }).map((segments) => segments.join('/')),
    seldom('', '/', '/', '?a=/b', '?', '#a'),
  )
  .map((parts) => parts.join(''));

export const anyApps = (express, version) =>
  fc
    .record({
      root: pick('app', 'app', 'app', 'nativeApp'),
      options,
      layers: layersOf(express, version, 2).map((layers) => numbered(layers)),
      requests: fc.array(request, { minLength: 1, maxLength: 16, size: 'max' }),
    })
    .map((drawn) => {
      const start = `\n${drawn.root}(${printOptions(drawn.options)})`;
      const lines = () => [start, ...print(drawn.layers), ...drawn.requests].join('\n');
      return { ...drawn, [fc.toStringMethod]: lines };
    });

/** Builds a drawn app. Each function calls `note(id, req, error)`, and answers with its id. */
export function build({ root, options, layers }, kit, note) {
  const handlersOf = ({ id, does }) =>
    does.map((name, index) =>
      HANDLERS[name]((req, error) => (note(`${id}#${index}`, req, error), id)),
    );
  return fill(kit[root](options), layers, kit, handlersOf);
}
