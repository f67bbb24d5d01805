import { hostRule } from '../conditions/host';
import { rangesKey, versionRule } from '../conditions/version';
import { BestmatchError } from '../errors/error';
import { printable, quote } from '../errors/text';
import type { Settings } from '../options/settings';
import type { RoutePattern } from '../path/variant';
import type { TableRoute } from '../mapping/route';

/** Whether two patterns fit the same paths because they are the same, variable names aside. */
export function samePattern(a: RoutePattern, b: RoutePattern): boolean {
  const unknown = ({ native }: RoutePattern): boolean => !!native?.match && !native.exact;
  if ((unknown(a) || unknown(b)) && a.source !== b.source) return false;
  return a.native?.tail === b.native?.tail && a.pattern.sameShape(b.pattern);
}

/** Whether nothing but their paths could tell two routes apart, for some method. */
export function sameConditions(a: TableRoute, b: TableRoute, { versioning }: Settings): boolean {
  if (a.conditions.spelt !== b.conditions.spelt) return false;
  const [first, second] = [a.mapping, b.mapping];
  const sharesMethod =
    first.method.length + second.method.length === 0 ||
    first.method.some((name) => second.method.includes(name));
  if (!sharesMethod || first.order !== second.order) return false;
  if (first.conditions.length + second.conditions.length > 0) return false;

  const versions = ({ conditions }: TableRoute): string =>
    rangesKey(conditions.of(versionRule), versioning?.format);
  const [hosts = [], others = []] = [a.conditions.of(hostRule), b.conditions.of(hostRule)];
  return (
    versions(a) === versions(b) &&
    hosts.length === others.length &&
    hosts.every((host) => others.some((other) => host.sameShape(other)))
  );
}

export function duplicateError(
  route: TableRoute,
  earlier: TableRoute,
  problem: 'mapping' | 'name',
): BestmatchError {
  const describe = ({ mapping }: TableRoute): string =>
    [mapping.method.join(','), mapping.path.map(quote).join(', ')].join(' ').trim();
  const { location } = earlier;
  const other =
    describe(earlier) + (location ? ` (${printable(location.file)}:${location.line})` : '');
  return new BestmatchError(
    'BESTMATCH_DUPLICATE_ROUTE',
    problem === 'name'
      ? `The name ${quote(route.mapping.name)} already belongs to ${other}. Give ${describe(route)} another.`
      : `The route ${describe(route)} repeats ${other}. Remove one, or give it another path, method or condition.`,
  );
}
