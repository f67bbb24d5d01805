import { isSupported, resolveVersion } from '../../conditions/resolve-version';
import type { TableRoute } from '../../mapping/route';
import { countUpTo, distinctVersions, findVersion } from '../../options/sorted-versions';
import { versionNotice, type Versioning } from '../../options/versioning';
import { boundsOf, withGaps } from '../examples/versions';

/** One text for each way in which the routes and the options could tell a client's versions apart. */
function versionTexts(routes: readonly TableRoute[], versionings: readonly Versioning[]): string[] {
  const named = [...boundsOf(routes), ...versionings.flatMap(({ listed }) => listed)];
  const texts = [...new Set(versionings.map(({ format }) => format))].flatMap((format) => {
    const points = named.flatMap(({ text }) => format.read(text) ?? []);
    return withGaps(points, format).map((version) => format.exact(version));
  });
  const aliases = versionings.flatMap((versioning) => [...versioning.aliases.keys()]);
  return [...new Set([...texts, ...aliases, ...rangeTexts(versionings), 'unreadable'])];
}

/**
 * The texts of `versionTexts`, and their short forms. A regex such as `v\d+` takes neither `v3.0`
 * nor `v3.0.0`, so `3` is tried too.
 */
export function versionTextsForPaths(
  routes: readonly TableRoute[],
  versionings: readonly Versioning[],
): string[] {
  const texts = versionTexts(routes, versionings);
  const short = [...new Set(versionings.map(({ format }) => format))].flatMap((format) =>
    texts.flatMap((text) => {
      const version = format.read(text);
      const plain = version && format.plain?.(version);
      if (plain === undefined || !format.readRange) return plain ?? [];
      const [major, minor] = plain.split('.');
      return [major!, `${major}.${minor}`];
    }),
  );
  return [...new Set([...texts, ...short])];
}

/**
 * The texts of `versionTexts`, less any that these routes and options treat like an earlier one.
 */
export function distinctVersionTexts(
  routes: readonly TableRoute[],
  versionings: readonly Versioning[],
): string[] {
  const bounds = boundsOf(routes);
  const readers = versionings.map((versioning) => {
    const { format } = versioning;
    const own = distinctVersions(
      bounds.flatMap(({ text }) => format.read(text) ?? []),
      format,
    );
    return (text: string): unknown => {
      const version = resolveVersion(text, versioning);
      if (typeof version === 'string' || !isSupported(version, versioning)) return 'refused';
      const below = countUpTo(own, (bound) => format.compare(bound, version) < 0);
      return [below, !!findVersion(own, version, format), versionNotice(version, versioning)];
    };
  });
  const byMeaning = new Map<string, string>();
  for (const text of versionTexts(routes, versionings)) {
    const meaning = JSON.stringify(readers.map((read) => read(text)));
    if (!byMeaning.has(meaning)) byMeaning.set(meaning, text);
  }
  return [...byMeaning.values()];
}

/**
 * Semver ranges that the tables may read differently. A range stands for the highest version in it
 * that the table knows, so `1` changes its meaning when 1.1 is added.
 */
function rangeTexts(versionings: readonly Versioning[]): string[] {
  const format = versionings.find((one) => one.format.readRange)?.format;
  if (!format) return [];
  const lists = versionings
    .filter((one) => one.format === format)
    .map(({ supported, starts }) => supported ?? starts.sorted);
  const known = lists.flat();
  const unshared = known.filter((version) =>
    lists.some((list) => !findVersion(list, version, format)),
  );
  return unshared.flatMap((version) => {
    const text = format.exact(version);
    const lower = known.filter((other) => format.compare(other, version) < 0);
    const [major, minor] = text.split('.');
    const pairs = lower.map((other) => `${format.exact(other)} || ${text}`);
    return [major!, `${major}.${minor}`, '*', `=${text}`, ...pairs];
  });
}
