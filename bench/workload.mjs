import { githubRoutes, shuffled } from '../examples/github-api/routes.js';

const DIGITS = '0123456789abcdefghijklmnopqrstuvwxyz';
const internedTexts = new Map();

/** A linear congruential generator, so that every process draws the same routes and URLs. */
export function seeded(seed) {
  return () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

/** V8's own copy of a text. So is a variable's name in a handler's source, or a method from Node's parser. */
export function interned(text) {
  if (!internedTexts.has(text)) internedTexts.set(text, Object.keys({ [text]: true })[0]);
  return internedTexts.get(text);
}

/** So many random digits of a base up to 36. */
export function digits(count, base, random) {
  let text = '';
  while (text.length < count) text += DIGITS[Math.floor(random() * base)];
  return text;
}

/** A new flat string, as from a socket, whose hash is not yet known. */
export const fresh = (text) => Buffer.from(text, 'latin1').toString('latin1');

/** GitHub's routes: all of them (about 1,000), or ten copies under prefixes. */
export function routesOf(size) {
  // Not every peer can hold two variables in a segment, or a name with a hyphen.
  const all = githubRoutes()
    .filter(({ path }) => !path.includes('...'))
    .map(({ method, path }) => ({
      method,
      path: path.replace(/\{.*?\}/g, (v) => v.replaceAll('-', '_')),
    }));
  const copies = Array.from({ length: Math.round(size / 1000) }, (_, i) =>
    all.map(({ method, path }) => ({ method, path: `/service${i}${path === '/' ? '' : path}` })),
  );
  return shuffled(size > 1000 ? copies.flat() : all, seeded(1)).map(toRoute);
}

/** A route with its path in both syntaxes, and the names of its variables. */
export function toRoute({ method, path }, id) {
  return {
    id,
    method,
    path,
    colonPath: path.replace(/\{(\w+)\}/g, ':$1'),
    names: [...path.matchAll(/\{(\w+)\}/g)].map(([, name]) => name),
  };
}

/** Requests for random routes, with random values. */
export function drawRequests(routes, count, random) {
  return Array.from({ length: count }, () => {
    const { id, method, path, names } = routes[Math.floor(random() * routes.length)];
    const values = names.map(() => `x${digits(3 + Math.floor(random() * 6), 36, random)}`);
    let next = 0;
    const url = path.replace(/\{\w+\}/g, () => values[next++]);
    return { id, method, url: fresh(url), names, values, headers: {} };
  });
}
