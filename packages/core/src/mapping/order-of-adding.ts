/*
 * Under `presetFor`, a framework's own routes keep their order of adding. A later route *overtakes*
 * earlier ones only where it could otherwise never run: it is narrower than each of them, and none
 * of them can pass a request on. So `/users/me` overtakes `/users/:id` if the handler of the latter
 * takes no `next`.
 */
import type { VariantOptions } from '../path/variant';
import { fitsWithin } from './narrower';
import type { TableRoute } from './route';

/** The route to run first, among `ordered` routes that fit a request. They come by position. */
export function firstInOrder<Item>(
  fitting: readonly Item[],
  routeOf: (item: Item) => TableRoute,
  options: VariantOptions,
): Item {
  let winner: Item = fitting[0]!;
  const earlier: TableRoute[] = [];
  for (const item of fitting) {
    const route = routeOf(item);
    if (earlier.every((other) => isNarrower(route, other, options))) winner = item;
    if (route.ordered!.mayPassOn) break;
    earlier.push(route);
  }
  return winner;
}

/** Whether one route is sure to fit fewer paths than another, given that some path fits both. */
export function isNarrower(inner: TableRoute, outer: TableRoute, options: VariantOptions): boolean {
  const literalsOf = ({ patterns }: TableRoute): number =>
    patterns.filter(({ pattern, native }) => pattern.literal && !native?.opaque).length;
  if (literalsOf(inner) === inner.patterns.length && literalsOf(outer) === 0) return true;

  const liesWithin = (a: TableRoute, b: TableRoute): boolean =>
    a.patterns.every((own) => b.patterns.some((other) => fitsWithin(own, other, options)));
  return liesWithin(inner, outer) && !liesWithin(outer, inner);
}

/** The items whose route keeps the order of adding, by position. */
export function orderedAmong<Item extends { readonly route: TableRoute }>(
  items: readonly Item[],
): Item[] {
  return items
    .filter(({ route }) => route.ordered)
    .sort(
      ({ route: a }, { route: b }) =>
        a.ordered!.position - b.ordered!.position || a.index - b.index,
    );
}
