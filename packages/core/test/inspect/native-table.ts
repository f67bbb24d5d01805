import { resolveSettings } from '../../src/options/settings';
import { Engine } from '../../src/engine/engine';
import { viewOf } from '../../src/table';

/** Paths as an adapter would describe them to the core. */
const NATIVE_PATHS = {
  '/files/*': [
    {
      shape: '/files/**',
      tail: 'slash',
      exact: true,
      match: (path) => ({ '*': decodeURIComponent(path.slice('/files/'.length)) }),
    },
  ],
  '/tree/*parts': [
    {
      shape: '/tree/**',
      tail: 'text',
      exact: true,
      match: (path) => ({ parts: path.split('/').slice(2).map(decodeURIComponent) }),
    },
  ],
  '/items/:id(^\\d+)': [
    { shape: '/items/{id}', match: (path) => /^\/items\/(?<id>\d+)$/.exec(path)?.groups },
  ],
  '/*middle/end': [{ shape: '/**/end', match: () => ({}) }],
  '/:"my id"': [{ shape: '/{$0}', exact: true, match: (path) => ({ 'my id': path.slice(1) }) }],
  '*': [{ shape: '/**', exact: true, match: (path) => ({ '*': path }) }],
  '/books/': [{ shape: '/books/' }],
  '/end': [{ shape: '/end' }],
  '/notes:count': [{ shape: '/notes{count}' }],
  '/notes:purge': [{ shape: '/notes{purge}' }],
  '/posts/:id?': [{ shape: '/posts/{id}', emptyVariables: true }, { shape: '/posts' }],
};

function readPath(path) {
  const source = String(path);
  if (path instanceof RegExp) {
    return [{ source, shape: '/**', opaque: true, match: (text) => path.exec(text)?.groups }];
  }
  return NATIVE_PATHS[source]?.map((pattern) => ({ source, ...pattern }));
}

/** An adapter's engine: it knows the paths above and RegExps, and chains repeated mappings. */
export function nativeEngine(mappings, options = {}) {
  const engine = new Engine(resolveSettings(options), { readPath, chainsDuplicates: true });
  mappings.forEach((mapping, i) => engine.add(mapping, i));
  return engine;
}

export function nativeTable(mappings, options = {}) {
  return viewOf(nativeEngine(mappings, options));
}
