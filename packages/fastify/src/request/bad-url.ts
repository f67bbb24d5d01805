import { routerLike, type Found, type Router } from '../host/router';

/**
 * Fastify refuses a URL that it cannot decode before any hook runs, but only if its router holds a
 * route for the method. Ours are not there, so a stand-in that does hold one is asked.
 */
export function badUrlCheck(model: Router): (url: string) => Found | null {
  const router = routerLike(model);
  const handler = (): void => undefined;
  router.on('GET', '/', {}, handler);
  return (url) => {
    const found = router.find('GET', url);
    return found?.handler === handler ? null : found;
  };
}
