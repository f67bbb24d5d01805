/*
 * The apps that are sent whole requests, and the pairs of servers that are compared.
 *
 * An app is a list of routers, each with a prefix and its routes, behind some middleware that only
 * passes the request on. On Fastify a router is a plugin, and middleware is an `onRequest` hook.
 */
import { routesOf, toRoute } from './workload.mjs';

/** What a router for one resource usually has. */
const RESOURCE = [
  ['GET', ''],
  ['POST', ''],
  ['GET', '/{id}'],
  ['PUT', '/{id}'],
  ['DELETE', '/{id}'],
  ['GET', '/{id}/comments'],
  ['POST', '/{id}/comments'],
  ['GET', '/{id}/comments/{commentId}'],
];

function resources(count, prefixOf, pathOf) {
  return Array.from({ length: count }, (_, r) => ({
    prefix: prefixOf(r),
    routes: RESOURCE.map(([method, rest], i) =>
      toRoute({ method, path: pathOf(r) + rest }, r * RESOURCE.length + i),
    ),
  }));
}

const withPrefixEach = (count) =>
  resources(
    count,
    (r) => `/api/service${r}`,
    () => '/items',
  );
const onOnePrefix = (count) =>
  resources(
    count,
    () => '/api',
    (r) => `/resource${r}`,
  );
/** Express runs the first route that fits, so the most specific go first. */
const github = [
  { prefix: '', routes: routesOf(1000).toSorted((a, b) => a.names.length - b.names.length) },
];

export const apps = {
  one: { framework: 'Express', middleware: 8, routers: withPrefixEach(1) },
  prefixes: { framework: 'Express', middleware: 8, routers: withPrefixEach(30) },
  shared: { framework: 'Express', middleware: 8, routers: onOnePrefix(30) },
  flat: { framework: 'Express', middleware: 0, routers: github },
  smallFastify: { framework: 'Fastify', middleware: 2, routers: withPrefixEach(3) },
  flatFastify: { framework: 'Fastify', middleware: 0, routers: github },
};

/** The routes of an app with their prefixes, as a client sees them. */
export function publicRoutes({ routers }) {
  return routers.flatMap(({ prefix, routes }) =>
    routes.map((route) => ({ ...route, path: prefix + route.path })),
  );
}

/** No request in the benchmark goes to this route. Every app has it, for interceptors to apply to. */
export const ADMIN_PATH = '/admin/status';

const against = (app, setup, ending) => ({
  ours: { app, setup, ending },
  theirs: { app, setup: 'native' },
});

/**
 * Each row compares two sides. A side is an app, a `setup` from `workers/server.mjs`, and an
 * `ending` for each URL.
 */
export const comparisons = {
  'Express: one router': against('one', 'default'),
  'Express: 30 routers, a prefix each': against('prefixes', 'default'),
  'Express: 30 routers, all on `/api`': against('shared', 'default'),
  'Express: the same, with a final slash': {
    ours: { app: 'shared', setup: 'default', ending: '/' },
    theirs: { app: 'shared', setup: 'native', ending: '/' },
  },
  "Express: 30 routers and `.json`, against Express's plain request": against(
    'prefixes',
    'suffix',
    '.json',
  ),
  'Express: 998 routes, flat': against('flat', 'default'),
  '`presetFor`: one router': against('one', 'preset'),
  '`presetFor`: 30 routers, a prefix each': against('prefixes', 'preset'),
  '`presetFor`: 998 routes, flat': against('flat', 'preset'),
  'Fastify: 3 plugins of 8 routes': against('smallFastify', 'default'),
  'Fastify: 998 routes, flat': against('flatFastify', 'default'),
  'Express: 20 interceptors that do not apply, against none': {
    ours: { app: 'prefixes', setup: 'interceptors' },
    theirs: { app: 'prefixes', setup: 'default' },
  },
  'Fastify: 20 interceptors that do not apply, against none': {
    ours: { app: 'smallFastify', setup: 'interceptors' },
    theirs: { app: 'smallFastify', setup: 'default' },
  },
};
