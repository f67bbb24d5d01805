import { resolveVersion } from '../../conditions/resolve-version';
import { versionRule } from '../../conditions/version';
import type { TableRoute } from '../../mapping/route';
import type { Settings } from '../../options/settings';
import type { Version } from '../../options/version-format';
import type { Versioning } from '../../options/versioning';

/** Low in the built-in formats. */
const EARLIEST = ['0', '1970-01-01'];

/**
 * The versions at which to try a route: the supported ones in its ranges, or else the start of each
 * range. They come one by one, since the list may be long and the first often settles a question.
 */
export function* versionsOf(
  route: TableRoute,
  { versioning }: Settings,
): Generator<Version | undefined, void> {
  const ranges = route.conditions.of(versionRule);
  if (!ranges || !versioning) return yield undefined;
  const { supported, format } = versioning;
  if (!supported) return yield* ranges.map(({ start }) => start);
  for (const { start, end } of ranges) {
    const from = countUpTo(supported, (version) => format.compare(version, start) < 0);
    for (let i = from; i < supported.length; i++) {
      if (end && format.compare(end, supported[i]!) < 0) break;
      yield supported[i];
    }
  }
}

/**
 * The same, and those at which others may be out of its way: too early for them, or just past the
 * end of those that start together with it.
 */
export function* versionsClearOf(
  startingTogether: () => readonly TableRoute[],
  route: TableRoute,
  settings: Settings,
): Generator<Version | undefined, void> {
  yield* versionsOf(route, settings);
  if (!settings.versioning) return;
  const { supported, format } = settings.versioning;
  const isVersioned = route.mapping.version !== undefined;
  if (supported) return yield* isVersioned ? [] : supported;
  const texts = isVersioned
    ? startingTogether()
        .flatMap(({ conditions }) => conditions.of(versionRule) ?? [])
        .flatMap(({ end }) => (end ? justAbove(format.exact(end)) : []))
    : EARLIEST;
  yield* [...new Set(texts)].flatMap((text) => format.read(text) ?? []);
}

/** The ways to write a version in a path, with and without a `v`, shortest first. */
export function pathSpellingsOf(version: Version, versioning: Versioning): string[] {
  return [...new Set([version.text, versioning.format.exact(version)])]
    .flatMap((text) => [text, `v${text}`])
    .filter((text) => namesVersion(text, version, versioning));
}

/** Whether a client's text gets it this version. Under semver, `1` may stand for `1.2.0`. */
export function namesVersion(text: string, version: Version, versioning: Versioning): boolean {
  const named = resolveVersion(text, versioning);
  return typeof named === 'object' && versioning.format.compare(named, version) === 0;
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

/** Guesses, of which the format will read some. A release is just above its previews. */
function justAbove(text: string): string[] {
  const raise = (digits: string): string => String(Number(digits) + 1).padStart(digits.length, '0');
  const release = /^[\d.-]*\d/.exec(text)?.[0] ?? text;
  return [text, release].flatMap((spelt) => [
    spelt,
    spelt.replace(/\d+$/, raise),
    `${spelt}.0.1`,
    spelt.replace(/\d+/, raise),
  ]);
}
