import { EXTRA } from './kinds.mjs';

/**
 * Each entry loads a router and gives a function that builds it. That in turn gives
 * `find(method, url, name)`, which returns the handler and leaves the named variable in `seen`.
 */
export const seen = { value: undefined };

export const routers = {
  async bestmatch() {
    const { createRouteTable } = await import('bestmatch');
    return (routes, { options, mapping, extra = [] } = {}) => {
      const table = createRouteTable(options);
      for (const { method, path, id } of routes)
        table.add({ method, path, ...mapping?.({ method, path }) }, { id });
      extra.forEach((one, i) => table.add(one, { id: EXTRA + i }));
      return (method, url, name, headers) => {
        const result = table.match({ method, url, headers });
        seen.value = result.matched ? result.params[name] : undefined;
        return result.matched ? result.handler : { id: result.status };
      };
    };
  },

  async memoirist() {
    const { Memoirist } = await import('memoirist');
    return (routes) => {
      const router = new Memoirist();
      for (const { method, colonPath, id } of routes) router.add(method, colonPath, { id });
      return (method, url, name) => {
        const result = router.find(method, url);
        seen.value = result.params[name];
        return result.store;
      };
    };
  },

  async 'find-my-way'() {
    const { default: findMyWay } = await import('find-my-way');
    return (routes) => {
      const router = findMyWay();
      const handler = () => {};
      for (const { method, colonPath, id } of routes) router.on(method, colonPath, handler, { id });
      return (method, url, name) => {
        const result = router.find(method, url);
        seen.value = result.params[name];
        return result.store;
      };
    };
  },

  async 'rou3, compiled'() {
    const { createRouter, addRoute } = await import('rou3');
    const { compileRouter } = await import('rou3/compiler');
    return (routes) => {
      const router = createRouter();
      for (const { method, colonPath, id } of routes) addRoute(router, method, colonPath, { id });
      const find = compileRouter(router);
      return (method, url, name) => {
        const result = find(method, url);
        seen.value = result.params?.[name];
        return result.data;
      };
    };
  },

  async Hono() {
    const { Hono } = await import('hono');
    return (routes) => {
      const { router } = new Hono();
      // Hono lists every route that fits in the order of adding, so the most specific go first.
      const sorted = routes.toSorted((a, b) => a.names.length - b.names.length);
      for (const { method, colonPath, id } of sorted) router.add(method, colonPath, { id });
      return (method, url, name) => {
        const [[[handler, params]], stash] = router.match(method, url);
        seen.value = stash ? stash[params[name]] : params[name];
        return handler;
      };
    };
  },
};
