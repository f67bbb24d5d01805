/*
 * The one way in which `presetFor` may depart from Express, as a change to a drawn app: a route that
 * cannot pass a request on moves behind a later, narrower route. It asks nothing of bestmatch.
 * Express's own layers say which route is narrower, on a set of sample paths.
 */
import { canPassOn } from './any-apps';

const WORDS = [
  'a',
  'b',
  '7',
  'c',
  'ab',
  'aa',
  'a7',
  'a.b',
  'c.b',
  'c.c',
  'a-b',
  'c-c',
  'a;b',
  'a:b',
];
const ODD_WORDS = ['', 'A', '%61', 'a%20b', 'é', '..', 'a|b', 'a$', '{x}'];
const longer = (paths, words) => paths.flatMap((path) => words.map((word) => `${path}/${word}`));
const ONE = longer([''], [...WORDS, ...ODD_WORDS]);
const TWO = longer(ONE, [...WORDS, ...ODD_WORDS]);
const SAMPLES = [...ONE, ...TWO, ...longer(TWO, ['a', 'c'])];

function samplesThatFit(express, path, options) {
  const [layer] = express.Router(options).get(path, () => {}).stack;
  return SAMPLES.filter((sample) => layer.match(sample));
}

function isNarrower(express, later, earlier, options = {}) {
  // A RegExp need not allow for the case and the final slash that a string ignores.
  const isPlain = (sample) =>
    (options.caseSensitive || !sample.includes('A')) && (options.strict || !/.\/$/.test(sample));
  const [narrow, wide] = [later, earlier].map(
    ({ path }) => new Set(samplesThatFit(express, path, options).filter(isPlain)),
  );
  return narrow.size < wide.size && [...narrow].every((sample) => wide.has(sample));
}

const isRoute = ({ verb }) => !['use', 'all', 'param'].includes(verb);

function isDeadEnd({ verb, verbs = [verb, verb], does }, methods) {
  return methods.some((method) => {
    const served = method === 'head' && !verbs.includes('head') ? 'get' : method;
    const own = does.filter((_, index) => [served, 'all'].includes(verbs[index]));
    return own.length > 0 && !own.some(canPassOn);
  });
}

/**
 * Each app that one overtaking makes of `owner`, an app or a mount. `ran` has the ids of the layers
 * that ran: no route may have run between the two places, since it would have overtaken too.
 */
export function* overtakings(express, owner, request) {
  const { layers, options, root, mounts = root } = owner;
  for (const [from, layer] of layers.entries()) {
    if (layer.layers) {
      for (const inner of overtakings(express, layer, request)) {
        yield { ...owner, layers: layers.with(from, inner) };
      }
    }
    if (mounts.startsWith('native') || !isRoute(layer)) continue;
    if (!isDeadEnd(layer, request.methods)) continue;
    for (let to = from + 1; to < layers.length; to++) {
      if (!isRoute(layers[to])) continue;
      if (isNarrower(express, layers[to], layer, options)) {
        yield { ...owner, layers: layers.toSpliced(from, 1).toSpliced(to, 0, layer) };
      }
      if (request.ran.has(layers[to].id)) break;
    }
  }
}
