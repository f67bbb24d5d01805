import type { ServerResponse } from 'node:http';
import type { Request } from './router-package';

/** It is a gain on Node 20 and 22, and a loss on Node 24. */
const PAYS = parseInt(process.versions.v8) < 13;

/**
 * Express swaps the prototypes of a request and its response. From then on an older V8 gives each
 * of them hidden classes of its own, so every access misses its inline cache. In dictionary mode
 * they share one again. A bare server's objects are fast as they are.
 */
export function useDictionaryMode(req: Request, res: ServerResponse): void {
  if (!PAYS || !('app' in req)) return;
  toDictionary(req, 'res');
  toDictionary(res, 'req');
}

/** Deleting any property but the newest does it. These two are plain ones that Express has set. */
function toDictionary(object: object, key: 'req' | 'res'): void {
  const properties = object as Record<string, unknown>;
  const value = properties[key];
  if (Object.hasOwn(object, key) && Reflect.deleteProperty(object, key)) properties[key] = value;
}
