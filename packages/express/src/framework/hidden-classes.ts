import type { ServerResponse } from 'node:http';
import { matchedRoute, type Request } from './router-package';

/** V8 is at 11 and 12 in Node 20 and 22, at 13 in Node 24, and at 14 in Node 26. */
const V8 = parseInt(process.versions.v8);

/**
 * Express swaps the prototypes of a request and its response. From then on an older V8 gives each
 * of them hidden classes of its own, so every access misses its inline cache. In dictionary mode
 * they share one again. From V8 13 on, this only costs time. A bare server's objects are fast as
 * they are.
 */
export function useDictionaryMode(req: Request, res: ServerResponse): void {
  if (V8 >= 13 || !('app' in req)) return;
  toDictionary(req, 'res');
  toDictionary(res, 'req');
}

/**
 * Deleting any property but the newest switches an object to dictionary mode. `key` is a plain
 * property that Express has set.
 */
function toDictionary(object: object, key: 'req' | 'res'): void {
  const properties = object as Record<string, unknown>;
  const value = properties[key];
  if (Object.hasOwn(object, key) && Reflect.deleteProperty(object, key)) properties[key] = value;
}

/**
 * Adds the properties that Express and our routers are about to set, before Express swaps the
 * prototypes. Each one that is added after the swap makes an older V8 copy the object's hidden
 * class. From V8 14 on, each property makes the swap itself dearer instead.
 */
export function reserveProperties(
  req: Record<PropertyKey, unknown>,
  res: Record<string, unknown>,
): void {
  if (V8 >= 14) return;
  // An assignment keeps any value that is already there.
  /* eslint-disable no-self-assign */
  req.originalUrl = req.originalUrl;
  req.baseUrl = req.baseUrl;
  req.next = req.next;
  req.params = req.params;
  req.route = req.route;
  req.routeMatch = req.routeMatch;
  req.urlFor = req.urlFor;
  req.res = req.res;
  req._parsedUrl = req._parsedUrl;
  req[matchedRoute] = req[matchedRoute];
  res.locals = res.locals;
  res.statusCode = res.statusCode;
  res.statusMessage = res.statusMessage;
  /* eslint-enable no-self-assign */
}
