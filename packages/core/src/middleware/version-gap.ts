/*
 * A version in a path has several spellings, so a guard on `/v1/admin` does not cover the route
 * `/{version}/admin`: `/1/admin` and `/v1.0/admin` reach it too. That is the guard's "gap".
 */
import { samplePaths } from '../inspect/sample/path';
import type { TableRoute } from '../mapping/route';
import type { Settings } from '../options/settings';
import { escapeSegment } from '../path/escape';
import { namesIn } from '../pattern/parse';
import type { Pattern } from '../pattern/pattern';

const USUAL_VERSIONS = ['1', '2', '3', '4', '5'];

/** A path that gets past a guard, although the guard covers another spelling of its version. */
export function findVersionGap<Path>(
  spellings: readonly (readonly Path[])[],
  covers: (path: Path) => boolean,
): Path | undefined {
  for (const paths of spellings) {
    const missed = paths.some(covers) ? paths.find((path) => !covers(path)) : undefined;
    if (missed !== undefined) return missed;
  }
  return undefined;
}

/**
 * For each of some versions, paths of the pattern that spell it in different ways. Given a guard's
 * path, they have the version and the other values that it names. Otherwise these are guessed.
 */
export function versionSpellings(
  { mapping }: TableRoute,
  pattern: Pattern,
  { versioning }: Settings,
  guardPath?: string,
): string[][] {
  if (!versioning || mapping.version === undefined) return [];
  const { sources, supported = [], format } = versioning;
  const at = pattern.segments.findIndex((segment, i) =>
    sources.some((source) =>
      source.kind === 'segment'
        ? source.index === i
        : source.kind === 'variable' && namesIn(segment).includes(source.name),
    ),
  );
  if (at < 0) return [];

  const named = guardPath?.split('/').slice(1);
  const own = mapping.version.match(/\d+(?:[.-]\d+)*/g) ?? [];
  const versions = named
    ? (named[at]?.match(/\d.*/) ?? [])
    : [...own, ...supported.map(({ text }) => text), ...USUAL_VERSIONS];
  const [sample] = versions.length > 0 ? samplePaths([pattern]) : [];
  if (!sample) return [];
  const values = sample.map((value, i) => {
    const text = pattern.segments[i]?.kind === 'literal' ? undefined : named?.[i];
    return text && !/[:*]/.test(text) ? text : escapeSegment(value);
  });

  return [...new Set(versions)].map((version) =>
    [`v${version}`, version, `v${version}.0`, `${version}.0`].flatMap((text) => {
      // The variable's constraint may not allow this spelling.
      const [filled] = format.read(text) ? samplePaths([pattern], [text]) : [];
      const segment = filled?.[at];
      return segment?.includes(text) ? `/${values.with(at, escapeSegment(segment)).join('/')}` : [];
    }),
  );
}
