import { hostRule } from '../conditions/host';
import type { Conditions } from '../conditions/rules';
import { rangesKey, versionRule } from '../conditions/version';
import type { Settings } from '../options/settings';
import type { RoutePattern } from '../path/variant';
import type { Pattern } from '../pattern/pattern';
import type { FullMapping } from '../types/mapping';

/** Whether two patterns fit the same paths because they are the same, variable names aside. */
export function samePattern(a: RoutePattern, b: RoutePattern): boolean {
  const unknown = ({ native }: RoutePattern): boolean => !!native?.match && !native.exact;
  if ((unknown(a) || unknown(b)) && a.source !== b.source) return false;
  return a.native?.tail === b.native?.tail && a.pattern.sameShape(b.pattern);
}

/** Equal for patterns that differ in nothing but the names of their variables. */
export function shapeKey({ segments }: Pattern): string {
  let text = '';
  for (const { kind, key } of segments) text += `${kind[0]}${key.length}:${key}`;
  return text;
}

/**
 * Equal for routes that nothing but their paths and methods could tell apart. A route with a custom
 * condition is like no other, and has none.
 */
export function signatureOf(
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
