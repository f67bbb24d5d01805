/*
 * `/{version}/users` fits `/v1/users` and `/v2/users` alike, yet the two may go to different routes.
 * So each version gets patterns of its own, such as `/v1/**`, that are walked beside the routes.
 */
import type { Settings } from '../../options/settings';
import type { Format } from '../../options/version-format';
import { mixed } from '../../pattern/mixed';
import { namesIn } from '../../pattern/parse';
import { Pattern } from '../../pattern/pattern';
import { DOUBLE_STAR, literal, piecesOf, STAR } from '../../pattern/segment';
import type { Piece, Segment, Variable } from '../../pattern/segment';

/** Where the version stands in the paths of a pattern. */
export interface VersionPosition {
  /** Positions with the same key give the same patterns. */
  readonly key: string;
  /** The number of the segment. */
  readonly index: number;
  /** The variable or the segment that must take the version's text, if the pattern has one there. */
  readonly holder: Segment | undefined;
  /** A value of the segment that has this text as its version. The pattern may not take it. */
  valueWith(text: string): string;
  /** Patterns for the paths that have this text as their version. */
  patternsWith(text: string): Pattern[];
}

/** One position for each source that reads a version from the pattern's paths. */
export function* versionPositionsIn(
  pattern: Pattern,
  settings: Settings,
): Generator<VersionPosition, void> {
  const { segments, grammar } = pattern;
  for (const source of settings.versioning?.sources ?? []) {
    let head: readonly Segment[];
    let holder: Segment | undefined;
    let pieces: readonly (Piece | undefined)[] = [undefined];
    let tail: readonly Segment[] = [DOUBLE_STAR];
    if (source.kind === 'segment') {
      head = Array<Segment>(source.index).fill(STAR);
      const isCounted = segments
        .slice(0, source.index + 1)
        .every(({ kind }) => kind !== 'double-star');
      holder = isCounted ? segments[source.index] : undefined;
    } else if (source.kind === 'variable') {
      const at = segments.findIndex((segment) => namesIn(segment).includes(source.name));
      if (at < 0 || segments[at]!.kind === 'double-star') continue;
      head = segments.slice(0, at);
      const all = piecesOf(segments[at]!);
      holder = all.find((one): one is Variable => namesIn(one)[0] === source.name);
      pieces = all.map((one) => (one === holder ? undefined : one));
      if (head.some(({ kind }) => kind === 'double-star')) tail = segments.slice(at + 1);
    } else continue;

    const segmentOf = (all: readonly Piece[]): Segment =>
      all.every(({ kind }) => kind === 'literal')
        ? literal(all.map((piece) => ('text' in piece ? piece.text : '')).join(''), grammar)
        : mixed(all, grammar);
    const patternsWith = (text: string): Pattern[] => {
      const own = pieces.map((piece) => piece ?? literal(text, grammar));
      const lists = [[...head, segmentOf(own), ...tail]];
      // A version in the last segment may have an extension after it.
      const { suffixPatternMatch: suffixes } = settings;
      for (const suffix of suffixes === true ? ['x'] : suffixes || []) {
        lists.push([...head, segmentOf([...own, literal(`.${suffix}`, grammar)])]);
      }
      return lists.map((list) => new Pattern(pattern.source, list, grammar));
    };
    const key = JSON.stringify([head, pieces, tail].map((list) => list.map((one) => one?.key)));
    const valueWith = (text: string): string =>
      pieces.map((piece) => (!piece ? text : piece.kind === 'literal' ? piece.text : 'x')).join('');
    yield { key, index: head.length, holder, valueWith, patternsWith };
  }
}

/** A text, and the usual other ways to write the same version: `v1`, `1`, `v1.0`, `1.0`… */
export function spellingsOf(text: string, format: Format): string[] {
  const version = format.read(text);
  if (!version) return [text];
  // To semver, `1` is a range and `1.0.0` is not, so neither is a spelling of the other.
  const longer = format.readRange ? [] : [`${text}.0`, `${text}.0.0`];
  return [text, ...longer]
    .flatMap((one) => [`v${one}`, one])
    .filter((one) => {
      const other = format.read(one);
      return other !== undefined && format.compare(other, version) === 0;
    });
}
