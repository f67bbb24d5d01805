/*
 * A version in a path has several spellings, so a guard on `/v1/admin` does not cover the route
 * `/{version}/admin`: `/1/admin`, `/v1.0/admin` and an alias reach it too. That is the guard's *gap*.
 */
import { versionRule } from '../../conditions/version';
import type { TableRoute } from '../../mapping/route';
import type { Settings } from '../../options/settings';
import { escapeSegment } from '../../path/escape';
import { Pattern } from '../../pattern/pattern';
import { fitsSegment, literal, STAR } from '../../pattern/segment';
import { exampleOf } from '../examples/paths';
import { versionPositionsIn } from '../examples/version-in-path';
import { boundsOf, namesVersion } from '../examples/versions';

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
 * For each of several versions, paths of the pattern that spell it in different ways, such as
 * `/v1/admin`, `/1/admin` and `/v1.0/admin`. With `guardPath`, the version and the values of the
 * other variables are taken from that path.
 */
export function versionSpellings(
  route: TableRoute,
  pattern: Pattern,
  settings: Settings,
  guardPath?: string,
): string[][] {
  const { segments, grammar } = pattern;
  const [position] = route.conditions.of(versionRule) ? versionPositionsIn(pattern, settings) : [];
  const segment = position && segments[position.index];
  if (!position || !segment || segment.kind === 'literal') return [];
  const versioning = settings.versioning!;
  const { listed, aliases, format } = versioning;

  const named = guardPath?.split('/').slice(1);
  const known = [...boundsOf([route]), ...listed].map(({ text }) => text);
  const texts = named
    ? (named[position.index]?.match(/\d.*/) ?? [])
    : [...known, ...USUAL_VERSIONS];
  const others = new Pattern(pattern.source, segments.with(position.index, STAR), grammar);
  const values = (texts.length > 0 ? exampleOf(others) : undefined)?.map((value, i) => {
    const text = segments[i]?.kind === 'literal' ? undefined : named?.[i];
    return text && !/[:*]/.test(text) ? text : escapeSegment(value);
  });
  if (!values) return [];

  // `/v{version}` has its `v` already.
  const prefixes = /v0/i.test(position.valueWith('0')) ? [''] : ['v', ''];
  return [...new Set(texts)].map((text) => {
    const version = format.read(text);
    const words = [...aliases.keys()].filter(
      (word) => version && namesVersion(word, version, versioning),
    );
    const numbers = [text, `${text}.0`].flatMap((one) => prefixes.map((prefix) => prefix + one));
    return [...numbers.filter((one) => format.read(one)), ...words]
      .map((spelling) => literal(position.valueWith(spelling), grammar))
      .filter((value) => fitsSegment(segment, value.text, value.key))
      .map((value) => `/${values.with(position.index, escapeSegment(value.text)).join('/')}`);
  });
}
