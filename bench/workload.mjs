import { githubRoutes, shuffled } from '../examples/github-api/routes.js';

/** A linear congruential generator, so that every process draws the same routes and URLs. */
export function seeded(seed) {
  return () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

/** V8's own copy of a text. So is a variable's name in a handler's source, or a method from Node's parser. */
export function interned(text) {
  return Object.keys({ [text]: true })[0];
}

/** GitHub's routes: a sample of 20, all of them (about 1,000), or ten copies under prefixes. */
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
  const mixed = shuffled(size > 1000 ? copies.flat() : all, seeded(1));
  return (size < 1000 ? mixed.slice(0, size) : mixed).map(({ method, path }, id) => ({
    id,
    method,
    path,
    colonPath: path.replace(/\{(\w+)\}/g, ':$1'),
    names: [...path.matchAll(/\{(\w+)\}/g)].map(([, name]) => name),
  }));
}

/** Requests for random routes, with random values. Each URL is a new flat string, as from a socket. */
export function drawRequests(routes, count, random) {
  return Array.from({ length: count }, () => {
    const { id, method, path, names } = routes[Math.floor(random() * routes.length)];
    const values = names.map(() => `x${Math.floor(36 ** (2 + random() * 6)).toString(36)}`);
    let next = 0;
    const url = path.replace(/\{\w+\}/g, () => values[next++]);
    return { id, method, url: Buffer.from(url).toString('latin1'), names, values };
  });
}

export function getRoutes() {
  return routesOf(1000).filter(({ method }) => method === 'GET');
}

/** For the apps that have one route, or that are sent requests for only one. */
export function oneRoute() {
  return getRoutes().filter(({ path }) => path === '/users/{username}');
}
