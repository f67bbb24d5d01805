/*
 * A drawn app is plain data, so that fast-check can shrink it. It is a list of layers, each of them
 * `{ verb, path, does }` for a function or `{ verb, path, mounts, options, layers }` for a router.
 * This file builds such an app and prints it.
 */
import vhost from 'vhost';

/** Builds plain Express. A kit for bestmatch has other functions for `router` and `app`. */
export const plainKit = (express) => ({
  router: ({ caseSensitive, strict, mergeParams } = {}) =>
    express.Router({ caseSensitive, strict, mergeParams }),
  app: (options) => appWith(express, options),
  nativeRouter: () => express.Router(),
  nativeApp: () => appWith(express),
  path: (path) => path,
});

export function appWith(express, { caseSensitive = false, strict = false } = {}) {
  const app = express().set('env', 'test');
  return app.set('case sensitive routing', caseSensitive).set('strict routing', strict);
}

const WRAPPERS = {
  function: (inner) => (req, res, next) => inner(req, res, next),
  vhost: (inner) => vhost('127.0.0.1', inner),
};

/** Gives each layer an `id` that says where it stands, such as `'2.0'`. */
export function numbered(layers, prefix = '') {
  return layers.map((layer, index) => {
    const id = prefix + index;
    return { ...layer, id, ...(layer.layers && { layers: numbered(layer.layers, `${id}.`) }) };
  });
}

/** Adds layers to an app or a router. `handlersOf` gives the functions for a layer's `does`. */
export function fill(on, layers, kit, handlersOf) {
  for (const layer of layers) {
    const path = layer.path === undefined ? [] : [kit.path(layer.path, on)];
    if (layer.mounts) {
      const inner = fill(kit[layer.mounts](layer.options), layer.layers, kit, handlersOf);
      on.use(...path, layer.inside ? WRAPPERS[layer.inside](inner) : inner);
    } else if (layer.verb === 'route') {
      const route = on.route(...path);
      handlersOf(layer).forEach((handler, index) => route[layer.verbs[index]](handler));
    } else {
      on[layer.verb](...path, ...handlersOf(layer));
    }
  }
  return on;
}

const printPath = (path) =>
  Array.isArray(path)
    ? `[${path.map(printPath).join(', ')}]`
    : typeof path === 'string'
      ? `'${path}'`
      : String(path);

export const printOptions = (options = {}) => JSON.stringify(options).replace(/^{}$/, '');

/** The layers as lines that read like the code of the app. */
export function print(layers, indent = '  ') {
  return layers.flatMap(({ id, verb, verbs, path, does, mounts, options, inside, layers }) => {
    const start = `${indent}.${verb}(${path === undefined ? '' : `${printPath(path)}, `}`;
    if (!mounts) {
      const names = [does].flat().map((name, at) => (verbs ? `${verbs[at]}: ${name}` : name));
      return `${start}${names.join(', ')}) // ${id}`;
    }
    const opening = `${start}${inside ? `in a ${inside}: ` : ''}${mounts}(${printOptions(options)})`;
    return [opening, ...print(layers, `${indent}  `), `${indent})`];
  });
}
