import type { Version } from '../options/version-format';
import type { Versioning } from '../options/versioning';

/**
 * The version that a client's text stands for. A range stands for the highest known version in it.
 * A bare `3` is both a range and a version, and is the version if the range holds none.
 */
export function resolveVersion(
  text: string,
  versioning: Versioning,
): Version | 'invalid' | 'empty-range' {
  const { format, supported, starts } = versioning;
  const inRange = format.readRange?.(text);
  const highest = inRange && (supported ?? starts.sorted).findLast(inRange);
  return highest ?? format.read(text) ?? (inRange ? 'empty-range' : 'invalid');
}

/** Without a `supported` list, every version is. */
export function isSupported(version: Version, { supported, format }: Versioning): boolean {
  if (!supported) return true;
  let [low, high] = [0, supported.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    const verdict = format.compare(supported[middle]!, version);
    if (verdict === 0) return true;
    if (verdict < 0) low = middle + 1;
    else high = middle;
  }
  return false;
}
