/* Counts the work that the cache does, and checks that its answers are those of `select/`. */
import { expect } from 'chai';
import { Automaton } from '../../src/cache/automaton';
import { MatchCache } from '../../src/cache/cache';
import { CacheMemory } from '../../src/cache/memory';
import { Engine } from '../../src/engine/engine';
import { resolveSettings } from '../../src/options/settings';
import { ParsedRequest } from '../../src/request/parsed-request';

/** Paths as an adapter would describe them. Only `match` knows whether the last two fit. */
const NATIVE_PATHS = {
  '/:name': { shape: '/{$0}', exact: true, match: (path) => ({ name: path.slice(1) }) },
  '/*list': { shape: '/**', exact: true, match: (path) => ({ list: path.split('/') }) },
  '/plain': { shape: '/plain' },
  '/:id(\\d+)': { shape: '/{id}', match: (path) => /^\/(?<id>\d+)$/.exec(path)?.groups },
  '/:id(x.*)': { shape: '/{id}', match: (path) => /^\/(?<id>x.*)$/.exec(path)?.groups },
};

/** Borrows until the pool of memory runs out. That repays all loans, also those of earlier tests. */
export function resetPool() {
  for (let i = 0; i < 9; i++) {
    const memory = new CacheMemory(0, () => {});
    memory.spend(2_000_000);
    if (memory.isClosed) return;
  }
  expect.fail('The pool did not run out');
}

/** An engine whose handlers are the indexes of its mappings. */
export function engineOf(mappings, options = {}) {
  // If earlier tests had left the pool nearly empty, this engine's cache might be thrown away.
  resetPool();
  const readPath = (source) => NATIVE_PATHS[source] && [{ source, ...NATIVE_PATHS[source] }];
  const engine = new Engine(resolveSettings({ recordLocations: false, ...options }), { readPath });
  mappings.forEach((mapping, i) => engine.add(mapping, i));
  return engine;
}

export const listOf = (length, itemOf) => Array.from({ length }, (_, i) => itemOf(i));

/** A request may be given as its URL alone. */
export const requestOf = (given) => (typeof given === 'string' ? { url: given } : given);

const textOf = (result) =>
  JSON.stringify(result.matched ? [result.handler, result.canonicalUrl, result] : result);

/** Gives the winner's index or the miss's status. The whole answer must be as it is with no cache. */
export function send(engine, given) {
  const request = requestOf(given);
  const result = engine.match(request);
  const [got, right] = [result, engine.matchUncached(request)].map(textOf);
  if (got !== right) expect(got, JSON.stringify(request)).to.equal(right);
  return result.matched ? result.handler : result.status;
}

/** The exports of new copies of some of the cache's modules, without what earlier tests left in them. */
export function freshModules(...names) {
  const files = names.map((name) => require.resolve(`../../src/cache/${name}`));
  const loaded = files.map((file) => require.cache[file]);
  for (const file of files) delete require.cache[file];
  const exported = Object.assign({}, ...files.map((file) => module.require(file)));
  files.forEach((file, i) => (require.cache[file] = loaded[i]));
  return exported;
}

/** Runs `action` while a property has another descriptor. */
export function withProperty(object, name, descriptor, action) {
  const real = Object.getOwnPropertyDescriptor(object, name);
  Object.defineProperty(object, name, { configurable: true, ...descriptor });
  try {
    return action();
  } finally {
    if (real) Object.defineProperty(object, name, real);
    else delete object[name];
  }
}

/** How often `action` calls a method, or reads a getter or a field. */
export function usesOf(object, name, action) {
  const { get, value } = Object.getOwnPropertyDescriptor(object, name);
  let uses = 0;
  const counting = {
    get() {
      uses++;
      return get ? get.call(this) : value;
    },
  };
  withProperty(object, name, counting, action);
  return uses;
}

/** What a request may need besides one pass of the automaton's loop, from cheap to dear. */
const WORK = {
  step: [Automaton.prototype, 'step'],
  tree: [MatchCache.prototype, 'matchIn'],
  split: [ParsedRequest.prototype, 'path'],
  choose: [MatchCache.prototype, 'choose'],
  learn: [MatchCache.prototype, 'learn'],
  uncached: [Engine.prototype, 'matchUncached'],
};

/** The names of the `WORK` that one request needs. */
export function workFor(engine, given) {
  const done = [];
  const measure = Object.entries(WORK).reduce(
    (action, [name, [object, key]]) =>
      () =>
        usesOf(object, key, action) > 0 && done.push(name),
    () => engine.match(requestOf(given)),
  );
  measure();
  return done;
}

/** The bytes that the cache counts for what `action` makes it keep. The cache must have started. */
export function bytesFor({ cache: { memory } }, action) {
  const { spend } = memory;
  let bytes = 0;
  const value = (more) => {
    bytes += more;
    spend.call(memory, more);
  };
  withProperty(memory, 'spend', { value }, action);
  return bytes;
}
