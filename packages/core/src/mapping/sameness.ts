import { hostRule } from '../conditions/host';
import type { Conditions } from '../conditions/rules';
import { rangesKey, versionRule } from '../conditions/version';
import type { Settings } from '../options/settings';
import type { RoutePattern } from '../path/variant';
import type { Pattern } from '../pattern/pattern';
import type { FullMapping } from '../types/mapping';

/** Whether two patterns are the same but for the names of their variables. */
export function samePattern(a: RoutePattern, b: RoutePattern): boolean {
  const unknown = ({ native }: RoutePattern): boolean => !!native?.match && !native.exact;
  if ((unknown(a) || unknown(b)) && a.source !== b.source) return false;
  return a.native?.tail === b.native?.tail && a.pattern.sameShape(b.pattern);
}

/** A key that patterns share if they differ only in the names of their variables. */
export function shapeKey({ segments }: Pattern): string {
  let text = '';
  for (const { kind, key } of segments) text += `${kind[0]}${key.length}:${key}`;
  return text;
}

/**
 * A key that routes share if they have the same `order` and conditions, their methods aside. A
 * route with a custom condition is like no other, and has no key.
 */
export function conditionsKeyOf(
  { order, conditions: custom }: FullMapping,
  conditions: Conditions,
  { versioning }: Settings,
): string | undefined {
  if (custom.length > 0) return undefined;
  if (conditions.methodOnly && order === 0) return '';
  const versions = rangesKey(conditions.of(versionRule), versioning?.format);
  const hosts = conditions.of(hostRule)?.map(shapeKey).sort();
  return JSON.stringify([order, conditions.spelt, versions, hosts]);
}

export function shareMethod({ method: a }: FullMapping, { method: b }: FullMapping): boolean {
  return a.length + b.length === 0 || a.some((name) => b.includes(name));
}
