import { addNativeRoute, createNativeTable } from '#core/stack';
import type { MountedRoute, MountedTable, NativeRoute } from '#core/stack';
import { endsInAnswer, methodsOf, type AppLayer } from '../framework/apps';
import type { MatchOptions } from '../framework/router-package';
import { readExpressPaths } from './express-patterns';

// As `/a/*`, `/a/*rest` and `/a{/*rest}` do, and a RegExp that ends in `.*` or `(.*)$`.
const ENDS_IN_WILDCARD = /\*(?:\w*\}?|\)?\$?\/\w*)$/;

export type NativeRoutes = ReadonlyMap<AppLayer, MountedRoute>;

/** By router, with the handlers that it had at the time. */
const known = new WeakMap<object, { handlers: readonly unknown[]; routes: NativeRoutes }>();

/**
 * The routes among the layers of one of Express's routers, in tables that are not yet mounted.
 * Filling a table takes time, so the answer is kept until the routes change.
 */
export function nativeRoutesIn(layers: readonly AppLayer[], router: MatchOptions): NativeRoutes {
  const handlers = layers.flatMap(({ route }) => route?.stack ?? []);
  const last = known.get(router);
  const isCurrent =
    last?.handlers.length === handlers.length &&
    last.handlers.every((one, i) => one === handlers[i]);
  if (isCurrent) return last.routes;

  const tables = new Map<boolean, MountedTable>();
  const routes = new Map<AppLayer, MountedRoute>();
  for (const layer of layers) {
    const { route } = layer;
    const handler = route?.stack.findLast(({ handle }) => handle.length < 4)?.handle;
    if (!route || !handler) continue;
    const passesOn = looksLikeGuard(route);
    const table = tables.get(passesOn) ?? createNativeTable(!!router.caseSensitive, passesOn);
    tables.set(passesOn, table);
    const patterns = readExpressPaths(route.path, router, layer);
    const native = { method: methodsOf(route), patterns, handler, locate: locatorOf(layer) };
    routes.set(layer, { route: addNativeRoute(table, native), table });
  }
  known.set(router, { handlers, routes });
  return routes;
}

/** Guards are written as `all('/admin', auth)` or `get('/admin/*', auth)`, and they take `next`. */
function looksLikeGuard(route: NonNullable<AppLayer['route']>): boolean {
  const paths = [route.path].flat(Infinity).map(String);
  const isWide = methodsOf(route).length === 0 || paths.some((one) => ENDS_IN_WILDCARD.test(one));
  return isWide && !endsInAnswer(route);
}

/** Express does not record where a route was added. The command does, and so does `presetFor`. */
export function locatorOf(layer: object): NativeRoute['locate'] {
  return (layer as Partial<NativeRoute>).locate ?? (() => undefined);
}
