import { hostRule, hostVariableNames } from '../../conditions/host';
import type { TableRoute } from '../../mapping/route';
import type { Version } from '../../options/version-format';
import type { Versioning } from '../../options/versioning';
import { segmentsOf } from '../../pattern/align';
import { capture } from '../../pattern/capture';
import { mixed } from '../../pattern/mixed';
import { namesIn } from '../../pattern/parse';
import { Pattern } from '../../pattern/pattern';
import { fitsSegment, literal, piecesOf } from '../../pattern/segment';
import type { Grammar, Segment, Variable } from '../../pattern/segment';
import { namesVersion, pathSpellingsOf } from '../../analysis/examples/versions';

/** A pattern in which one version has been put in its place. */
export interface VersionedPattern {
  /** `/v2/pots` for `/v{rev}/pots`. */
  readonly pattern: Pattern;
  /** The text that each variable has been given: `rev` is `'2'`. */
  readonly values: ReadonlyMap<string, string>;
}

/**
 * Puts a version wherever the table reads one from the path. The result is `'no-place'` for
 * `/pots`, and `'no-fit'` for version 2 and `/v1/pots` or `/v{rev:1}/pots`.
 */
export function placeVersion(
  { source, segments, grammar }: Pattern,
  version: Version,
  versioning: Versioning,
): VersionedPattern | 'no-place' | 'no-fit' {
  const values = new Map<string, string>();
  const placed = [...segments];
  let hasPlace = false;
  for (const from of versioning.sources) {
    if (from.kind !== 'segment' && from.kind !== 'variable') continue;
    const at =
      from.kind === 'segment'
        ? from.index
        : placed.findIndex((one) => namesIn(one).includes(from.name));
    // The empty segment of `/` names no version, just as a missing one does not.
    const segment = placed[at]?.key === '' ? undefined : placed[at];
    // After a double star, the pattern does not show which segment has that number.
    const isUnknown = from.kind === 'segment' && placed.slice(0, at + 1).some(isDoubleStar);
    hasPlace ||= isUnknown || segment !== undefined;
    if (!segment || isUnknown) continue;

    // The place is the whole segment, or the version's variable in it.
    const place =
      from.kind === 'variable'
        ? piecesOf(segment).find((one): one is Variable => namesIn(one).includes(from.name))!
        : segment;
    const text = spellingFor(place, version, versioning, grammar);
    if (text === undefined) return 'no-fit';
    const taken = capture(new Pattern('', [place], grammar), segmentsOf([text], grammar), [0, 1]);
    for (const [name, value] of Object.entries(taken)) values.set(name, value);
    placed[at] = withText(segment, place, text, grammar);
  }
  return hasPlace ? { pattern: new Pattern(source, placed, grammar), values } : 'no-place';
}

/** A segment with text in the place of one of its pieces, or of all of it. */
function withText(segment: Segment, place: Segment, text: string, grammar: Grammar): Segment {
  if (place === segment) return literal(text, grammar);
  const pieces = piecesOf(segment).map((one) => (one === place ? literal(text, grammar) : one));
  if (!pieces.every((one) => one.kind === 'literal')) return mixed(pieces, grammar);
  return literal(pieces.map((one) => one.text).join(''), grammar);
}

/** Whether a request whose path has no place for a version can still be served as this one. */
export function isReachedWithoutPlace(
  { conditions }: TableRoute,
  version: Version,
  versioning: Versioning,
): boolean {
  const inHost = hostVariableNames(conditions.of(hostRule));
  const canBeAskedFor = versioning.sources.some((from) =>
    from.kind === 'variable' ? inHost.includes(from.name) : from.kind !== 'segment',
  );
  return canBeAskedFor || !!versioning.defaultFor || isDefault(version, versioning);
}

/** Whether the table's fixed default is this version. */
export function isDefault(version: Version, versioning: Versioning): boolean {
  const { default: fallback, starts, format } = versioning;
  const assumed = fallback === 'latest' ? starts.highest : fallback;
  return !!assumed && format.compare(assumed, version) === 0;
}

/** The plainest text that names the version and fits the place. */
function spellingFor(
  place: Segment,
  version: Version,
  versioning: Versioning,
  grammar: Grammar,
): string | undefined {
  const plain = pathSpellingsOf(version, versioning);
  // A regex may ask for `2.0`, `02`, `V2` or an alias.
  const unusual = plain.flatMap((text) => [
    `${text}.0`,
    `${text}.0.0`,
    text.replace(/\d/, '0$&'),
    text.toUpperCase(),
  ]);
  const spellings =
    place.kind === 'literal' ? [place.text] : [...plain, ...unusual, ...versioning.aliases.keys()];
  return spellings.find(
    (text) =>
      fitsSegment(place, text, segmentsOf([text], grammar).keys[0]!) &&
      namesVersion(text, version, versioning),
  );
}

function isDoubleStar({ kind }: Segment): boolean {
  return kind === 'double-star';
}
