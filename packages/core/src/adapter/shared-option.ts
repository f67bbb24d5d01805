import { RULES } from '../conditions/rules';
import { isRecord } from '../errors/check';
import { nearest } from '../errors/text';
import { MAPPING_FIELDS } from '../mapping/combine';

/**
 * The fields that keep requests from a route. If one were ignored, the route would serve too much.
 */
const CONDITIONS: readonly string[] = [...RULES.map(({ field }) => field), 'profile'];

/**
 * Whether an option called `mapping`, which other plugins have too, is meant for us: it has a
 * condition, or each of its keys is a field of a mapping or a misspelling of one.
 */
export function looksLikeMapping(option: unknown): option is Record<string, unknown> {
  if (!isRecord(option)) return false;
  const keys = Object.keys(option);
  if (keys.some((key) => CONDITIONS.includes(key))) return true;
  return keys.length > 0 && keys.every((key) => nearest(key, MAPPING_FIELDS) !== undefined);
}
