import { coversVersion, versionRule } from '../../conditions/version';
import type { Settings } from '../../options/settings';
import type { Version } from '../../options/version-format';
import type { TableRoute } from '../../mapping/route';

/** Low in the built-in formats. */
const EARLIEST = ['0', '1970-01-01'];

/** The versions at which to try a route: the supported ones in its range, or else its first. */
export function versionsOf(route: TableRoute, { versioning }: Settings): (Version | undefined)[] {
  const range = route.conditions.of(versionRule);
  if (!range || !versioning) return [undefined];
  const { supported, format } = versioning;
  return (
    supported?.filter((version) => coversVersion(range, version, format)) ??
    range.map(({ start }) => start)
  );
}

/** The same, and those at which other routes may be out of its way: too early for them, or too late. */
export function versionsClearOf(
  others: readonly TableRoute[],
  route: TableRoute,
  settings: Settings,
): (Version | undefined)[] {
  const own = versionsOf(route, settings);
  if (!settings.versioning) return own;
  const { supported, format } = settings.versioning;
  const range = route.conditions.of(versionRule);
  if (supported) return range ? own : [...own, ...supported];
  const ends = others
    .flatMap(({ conditions }) => conditions.of(versionRule) ?? [])
    .filter((other) => range?.some(({ start }) => format.compare(other.start, start) === 0))
    .flatMap(({ end }) => end ?? []);
  const texts = range ? ends.flatMap(({ text }) => justAbove(text)) : EARLIEST;
  return [...own, ...[...new Set(texts)].flatMap((text) => format.read(text) ?? [])];
}

/** Guesses, of which the format will read some. */
function justAbove(text: string): string[] {
  const raise = (digits: string): string => String(Number(digits) + 1).padStart(digits.length, '0');
  return [text.replace(/\d+$/, raise), `${text}.0.1`, text.replace(/\d+/, raise)];
}
