/*
 * From a client's text to a version. One text is a *requested version*: a version, an alias, or a
 * semver range. A request may carry several, and they agree if one version satisfies them all.
 */
import { atOrBelow, findVersion } from '../options/sorted-versions';
import type { Version } from '../options/version-format';
import type { Versioning } from '../options/versioning';

/** A text gives a version, a range or both: to semver, a bare `3` is 3.0.0 and also `3.x`. */
export interface RequestedVersion {
  readonly text: string;
  readonly version: Version | undefined;
  readonly inRange: ((version: Version) => boolean) | undefined;
}

/** Gives `undefined` for text that is no version, alias or range. */
export function readRequestedVersion(
  text: string,
  versioning: Versioning,
): RequestedVersion | undefined {
  const { aliases, format, starts } = versioning;
  const alias = aliases.size > 0 ? aliases.get(text.toLowerCase()) : undefined;
  if (alias) {
    const version = alias === 'latest' ? starts.highest : alias;
    return version && { text, version, inRange: undefined };
  }
  const read = format.read(text);
  const inRange = format.readRange?.(text);
  if (!read && !inRange) return undefined;
  return { text: read?.text ?? text, version: read && servedAs(read, versioning), inRange };
}

/**
 * The version that satisfies all that were requested, supported or not. If all are ranges, this is
 * the highest known version in them. If no supported version is in them, a deprecated one will do,
 * so that a client which sends `1.x` gets the notice of 1.4.
 */
export function agreeOn(
  allRequested: readonly RequestedVersion[],
  { format, supported, listed, starts }: Versioning,
): Version | undefined {
  const satisfiesAll = (candidate: Version): boolean =>
    allRequested.every(({ version, inRange }) =>
      inRange ? inRange(candidate) : format.compare(version!, candidate) === 0,
    );
  const exact = allRequested.find(({ inRange }) => !inRange)?.version;
  if (exact) return satisfiesAll(exact) ? exact : undefined;

  const highest = supported
    ? (supported.findLast(satisfiesAll) ?? listed.findLast(satisfiesAll))
    : starts.sorted.findLast(satisfiesAll);
  if (highest || allRequested.length === 1) return highest ?? allRequested[0]!.version;
  return allRequested.find(({ version }) => version && satisfiesAll(version))?.version;
}

/** The version that one text of a client's stands for. */
export function resolveVersion(
  text: string,
  versioning: Versioning,
): Version | 'invalid' | 'empty-range' {
  const requested = readRequestedVersion(text, versioning);
  return requested ? (agreeOn([requested], versioning) ?? 'empty-range') : 'invalid';
}

/** Whether a version is in `supported`. Without that list, every version is supported. */
export function isSupported(version: Version, { supported, format }: Versioning): boolean {
  return !supported || findVersion(supported, version, format) !== undefined;
}

/**
 * Under `between: 'earlier'`, a version keeps its text and takes the value of the listed version
 * before it: with `1` and `2` listed, `1.5` is served as `1`. A version above all supported ones is
 * left to be refused, since the next release would otherwise change its answers.
 */
function servedAs(version: Version, { between, supported, listed, format }: Versioning): Version {
  if (between === 'refuse' || format.compare(version, supported!.at(-1)!) > 0) return version;
  const earlier = atOrBelow(listed, version, format);
  return earlier ? { text: version.text, value: earlier.value } : version;
}
