/*
 * Limits on JSON and YAML, far above what any config needs. They turn a wrong or damaged file into
 * an error that names it, where a parser would overflow the stack or fill the memory.
 */
import { statSync } from 'node:fs';
import { quote } from '#core/tooling';
import { errorIn } from '../origin';

const MAX_BYTES = 1024 * 1024;
const MAX_DEPTH = 32;
const MAX_VALUES = 20_000;

export function checkSize(file: string): void {
  if ((statSync(file, { throwIfNoEntry: false })?.size ?? 0) <= MAX_BYTES) return;
  throw errorIn(file, 'The file is larger than 1 MB. Check that it is the config file.');
}

/** `depth` is the number of lists and objects that are open at one point. */
export function checkDepth(depth: number, place: string, key = ''): void {
  if (depth <= MAX_DEPTH) return;
  const advice = 'No option needs that many. Look for a bracket or an alias that is out of place.';
  const subject = key ? `The lists and objects of ${quote(key)}` : 'Lists and objects';
  throw errorIn(place, `${subject} nest more than ${MAX_DEPTH} levels deep. ${advice}`);
}

/** `count` is the number of keys and values once every YAML alias is written out. */
export function checkExpansion(count: number, place: string): void {
  if (count <= MAX_VALUES) return;
  const advice = 'Look for aliases that hold other aliases.';
  throw errorIn(
    place,
    `There are more than ${MAX_VALUES} keys and values, aliases included. ${advice}`,
  );
}
