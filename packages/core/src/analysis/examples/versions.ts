/*
 * The versions to ask for in examples. The starts and ends of the routes' ranges cut the line of
 * versions into points and gaps, and all the versions in one gap are treated alike.
 */
import { resolveVersion } from '../../conditions/resolve-version';
import { versionRule } from '../../conditions/version';
import type { TableRoute } from '../../mapping/route';
import type { Settings } from '../../options/settings';
import { countUpTo, distinctVersions } from '../../options/sorted-versions';
import type { Format, Version } from '../../options/version-format';
import type { Versioning } from '../../options/versioning';

/** Low versions in the built-in formats. The lowest of each format is among them. */
const EARLIEST = ['0', '0.0.0-0', '1970-01-01', '0000-01-01-a'];
const DAY = 24 * 60 * 60 * 1000;

/**
 * The versions at which to try a route: the supported ones in its ranges, or else the start of each
 * range. This is a generator, since the list may be long and the first version is often enough.
 */
export function* versionsOf(
  route: TableRoute,
  { versioning }: Settings,
): Generator<Version | undefined, void> {
  const ranges = route.conditions.of(versionRule);
  if (!ranges || !versioning) return yield undefined;
  const { supported, format } = versioning;
  if (ranges.length === 0) return yield* supported ?? earliestIn(format).slice(0, 1);
  if (!supported) return yield* ranges.map(({ start }) => start);
  for (const { start, end } of ranges) {
    const from = countUpTo(supported, (version) => format.compare(version, start) < 0);
    for (let i = from; i < supported.length; i++) {
      if (end && format.compare(end, supported[i]!) < 0) break;
      yield supported[i];
    }
  }
}

/** The starts and ends of the routes' ranges. */
export function boundsOf(routes: readonly TableRoute[]): Version[] {
  return routes
    .flatMap(({ conditions }) => conditions.of(versionRule) ?? [])
    .flatMap(({ start, end }) => (end ? [start, end] : start));
}

/** The given versions, then one from each gap between, above and below them. */
export function withGaps(versions: readonly Version[], format: Format): Version[] {
  const points = distinctVersions(versions, format);
  const gaps = [...points, undefined].flatMap((low, i) => {
    const high = low ? points[i + 1] : points[0];
    const guesses = low ? above(format.plain?.(low) ?? low.text, format) : earliestIn(format);
    const isInGap = (version: Version): boolean =>
      (!low || format.compare(low, version) < 0) && (!high || format.compare(version, high) < 0);
    return guesses.find(isInGap) ?? [];
  });
  return [...points, ...gaps];
}

/** The ways to write a version in a path, with and without a `v`, shortest first. */
export function pathSpellingsOf(version: Version, versioning: Versioning): string[] {
  return [...new Set([version.text, versioning.format.exact(version)])]
    .flatMap((text) => [text, `v${text}`])
    .filter((text) => namesVersion(text, version, versioning));
}

/**
 * Whether a client that sends the text is served this version. Under semver, `1` may mean `1.2.0`.
 */
export function namesVersion(text: string, version: Version, versioning: Versioning): boolean {
  const named = resolveVersion(text, versioning);
  return typeof named === 'object' && versioning.format.compare(named, version) === 0;
}

function earliestIn(format: Format): Version[] {
  return EARLIEST.flatMap((text) => format.read(text) ?? []);
}

/**
 * Guesses at higher versions, roundest first: `2`, `1.1` and `1.0.1` for `1`. In each built-in
 * format, the very next version is among them.
 */
function above(text: string, format: Format): Version[] {
  let texts: string[];
  if (/^\d{4}-\d\d-\d\d/.test(text)) {
    const day = text.slice(0, 10);
    const next = new Date(Date.parse(day) + DAY).toJSON()?.slice(0, 10);
    texts = [next, day, `${next}-a`, `${text}-`];
  } else {
    const [major = 0, minor = 0, patch = 0] = text.split(/[-+]/)[0]!.split('.').map(Number);
    const next = `${major}.${minor}.${patch + 1}`;
    const release = `${major}.${minor}.${patch}`;
    texts = [`${major + 1}`, `${major}.${minor + 1}`, next, release, `${next}-0`, `${text}.0`];
  }
  return texts.flatMap((one) => format.read(one) ?? []);
}
