/*
 * Under `presetFor`, a framework's own routes keep their order of adding. A later route *overtakes*
 * earlier ones only where it could otherwise never run: it is narrower than each of them, and none
 * of them can pass a request on. So `/users/me` overtakes `/users/:id` if the handler of the latter
 * takes no `next`.
 */
import { pathTemplate } from '../path/print';
import type { RoutePattern, VariantOptions } from '../path/variant';
import { fitsWithin } from './narrower';
import type { TableRoute } from './route';

/** The route to run first, among the `ordered` routes that fit a request, sorted by position. */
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
  if (inner.patterns.every(isLiteral) && !outer.patterns.some(isLiteral)) {
    // A route with one literal must be the path that fits both. With several literals, only one is
    // known to fit, so each is tried.
    const isTaken = (own: RoutePattern): boolean =>
      inner.patterns.length === 1 || outer.patterns.some((wide) => takes(wide, own, options));
    return (
      inner.patterns.every(isTaken) &&
      outer.patterns.some((wide) => takesMore(wide, inner.patterns))
    );
  }

  const liesWithin = (a: TableRoute, b: TableRoute): boolean =>
    a.patterns.every((own) => b.patterns.some((other) => fitsWithin(own, other, options)));
  return liesWithin(inner, outer) && !liesWithin(outer, inner);
}

function isLiteral({ pattern, native }: RoutePattern): boolean {
  return pattern.literal && !native?.opaque;
}

/** Whether a pattern takes a literal. A framework's matcher is asked if it reads the whole path. */
function takes(wide: RoutePattern, literal: RoutePattern, options: VariantOptions): boolean {
  const { pattern, native, nativeSegments } = wide;
  return native?.match && !native.exact && nativeSegments === pattern.segments.length
    ? native.match(pathTemplate(literal.pattern).text) !== undefined
    : fitsWithin(literal, wide, options);
}

/**
 * Whether a pattern that is no literal takes some path besides these literals. A framework's
 * matcher might not: `/^\/me$/` takes only `/me`. So a matcher is tried on a few paths near each
 * literal, and must take one of them.
 */
function takesMore(wide: RoutePattern, literals: readonly RoutePattern[]): boolean {
  const { pattern, native, nativeSegments } = wide;
  if (!native?.match || native.exact) return true;
  // The matcher is not shown the segments of a group or a prefix.
  const skipped = pattern.segments.length - nativeSegments;
  const paths = literals.map(
    (own) => pathTemplate({ segments: own.pattern.segments.slice(skipped) }).text,
  );
  return paths
    .flatMap((path) => {
      const parent = path.slice(0, path.lastIndexOf('/'));
      return [`${parent}/x7`, `${parent}/7`, `${path}7`, `${path}/x7`];
    })
    .some((probe) => !paths.includes(probe) && native.match!(probe) !== undefined);
}

/** The items whose route keeps the order of adding, sorted by position. */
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
