import type { Router } from '../host/router';

/** With the server's own parser. The URL has no fragment. */
export function parseQuery(url: string, router: Router): unknown {
  const start = url.indexOf('?');
  return router.querystringParser(start < 0 ? '' : url.slice(start + 1));
}
