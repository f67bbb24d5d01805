/*
 * Lists of versions are kept lowest first, with one spelling of each. This file makes such a list
 * and searches it.
 */
import type { Format, Version } from './version-format';

/**
 * Sorts versions, lowest first. Of equal ones, such as `1` and `1.0`, the first one given stays.
 */
export function distinctVersions(versions: Iterable<Version>, { compare }: Format): Version[] {
  return [...versions]
    .sort(compare)
    .filter((version, i, all) => i === 0 || compare(all[i - 1]!, version) !== 0);
}

/** The highest version in the list that is not above the given one. */
export function atOrBelow(
  sorted: readonly Version[],
  version: Version,
  { compare }: Format,
): Version | undefined {
  return sorted[countUpTo(sorted, (listed) => compare(listed, version) <= 0) - 1];
}

/** The given version as the list spells it, if it is in the list. */
export function findVersion(
  sorted: readonly Version[],
  version: Version,
  format: Format,
): Version | undefined {
  const nearest = atOrBelow(sorted, version, format);
  return nearest && format.compare(nearest, version) === 0 ? nearest : undefined;
}

/** How many items at the start of a sorted list pass a test that all later ones fail. */
export function countUpTo<Item>(sorted: readonly Item[], passes: (item: Item) => boolean): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (passes(sorted[middle]!)) low = middle + 1;
    else high = middle;
  }
  return low;
}
