/*
 * The ceiling for any lookup. These apps have all the routes, but each URL is `/<id>/<value>`: it
 * tells them which route to run. What they lose against an app with one route is the cost of having
 * many handlers, and of the framework's own record of each, which no router can remove.
 */
import findMyWay from 'find-my-way';
import { interned } from '../workload.mjs';

/** Gives a function from such a URL to its route's id and `params`. */
function reader(routes) {
  const names = routes.map(({ names }) => interned(names.at(-1) ?? 'none'));
  return (url) => {
    const slash = url.indexOf('/', 1);
    const id = Number(url.slice(1, slash));
    const params = {};
    params[names[id]] = url.slice(slash + 1);
    return { id, params };
  };
}

/** Middleware that runs one of Express's own `Route` objects. */
export function expressWithNoLookup(express, routes, handlerOf) {
  const read = reader(routes);
  const byId = routes.map((route) =>
    new express.Route(route.colonPath)[route.method.toLowerCase()](handlerOf(route)),
  );
  return (request, response, next) => {
    const { id, params } = read(request.url);
    request.params = params;
    byId[id].dispatch(request, response, next);
  };
}

/** Replaces the lookup of every Fastify in this process. */
export function removeFastifyLookup(routes) {
  const read = reader(routes);
  const prototype = Object.getPrototypeOf(findMyWay());
  const { on } = prototype;
  const stores = routes.map(() => undefined);
  let handler;
  prototype.on = function (method, path, options, given, store) {
    const route = routes.find((one) => one.method === method && one.colonPath === path);
    // Fastify has one handler for all routes, and adds a HEAD route for each GET route.
    if (route) [handler, stores[route.id]] = [given, store];
    return on.call(this, method, path, options, given, store);
  };
  prototype.find = (_method, url) => {
    const { id, params } = read(url);
    return { handler, store: stores[id], params, searchParams: {} };
  };
}
