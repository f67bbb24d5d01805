import { checkField } from '../errors/check';
import type { Format, Version } from '../options/version-format';
import { formatAdvice, versionAdvice } from '../options/versioning';
import type { ParsedRequest } from '../request/parsed-request';
import type { Input } from './input';
import { innerReplaces, Refusal, shortList, type Rule } from './rule';

export interface VersionRange {
  readonly start: Version;
  /** The last version in the range. An open range, such as `2+`, has none. */
  readonly end: Version | undefined;
}

/**
 * The ranges of one route, by rising start and then end, and no two equal. The list is empty only
 * for a route that has no `version` under `allRoutes`. Such a route serves every version.
 */
export type VersionRanges = readonly VersionRange[];

/** The `version` of a route that has no version, whatever its group or `allRoutes` says. */
const NEUTRAL = 'neutral';

/** `match` and `compare` use the version that `readVersion` has left on the request. */
export const versionRule: Rule<VersionRanges, string> = {
  field: 'version',
  waivedForPreflight: true,
  // `Allow` lists only what the request's version can reach.
  countsForOtherMethods: true,
  /** The item is the whole field, since a mapping keeps all its ranges as one string. */
  check(item, { versioning }) {
    if (item === NEUTRAL) return NEUTRAL;
    if (!versioning) {
      const advice = "First set the option versioning: { from: { header: 'X-API-Version' } }.";
      checkField.fail('version', item, advice);
    }
    const { format } = versioning;
    const written: unknown[] = Array.isArray(item) && item.length > 0 ? item : [item];
    const ranges = written
      .flatMap((text) => (typeof text === 'string' ? text.split(format.separator) : [text]))
      .map((text) => checkRange(text, format));
    return distinctRanges(ranges, format).map(textOfRange).join(format.separator);
  },
  combine: innerReplaces,
  compile([text], { versioning }) {
    if (text === undefined) return versioning?.allRoutes ? [] : undefined;
    if (text === NEUTRAL) return undefined;
    const { format } = versioning!;
    return text.split(format.separator).map((range) => parseRange(range, format)!);
  },
  match: (ranges, request) =>
    request.version !== undefined &&
    (!ranges[0] || formatOf(request).compare(ranges[0].start, request.version) <= 0),
  compare(a, b, request) {
    if (!a?.length || !b?.length) return standingOf(a) - standingOf(b);
    const format = formatOf(request);
    const first = rangeFor(a, request.version, format);
    const second = rangeFor(b, request.version, format);
    return (
      format.compare(second.start, first.start) ||
      Number(endsBelow(a, request)) - Number(endsBelow(b, request))
    );
  },
  // The request has no version if its path has something else in the version's place.
  refuse: (values, request) =>
    new Refusal(
      404,
      request.version ? 'VERSION_UNSUPPORTED' : 'NOT_FOUND',
      versionsServed(values.some(({ length }) => length === 0) ? [] : values.flat(), request),
    ),
  vary: (_, { versioning }) =>
    versioning!.sources.flatMap((source) => {
      if (source.kind === 'header') return [source.name];
      return source.kind === 'mediaTypeParameter' || source.kind === 'mediaType'
        ? ['accept', 'content-type']
        : [];
    }),
  inputs: (_, { versioning }) =>
    versioning!.sources.flatMap((source): Input[] => {
      if (source.kind === 'function') return [];
      if (source.kind === 'segment') return [source];
      if (source.kind !== 'mediaType' && source.kind !== 'mediaTypeParameter')
        return [{ kind: source.kind, name: source.name }];
      const parameters = source.kind === 'mediaType' ? [] : [source.name];
      return [
        { kind: 'header', name: 'accept' },
        { kind: 'content', parameters },
      ];
    }),
};

/** Whether one of the ranges holds the version. */
export function coversVersion(ranges: VersionRanges, version: Version, format: Format): boolean {
  return ranges.length === 0 || ranges.some((range) => holds(range, version, format));
}

/**
 * The range by which a route is ranked for a version. That is the last range that holds the
 * version, or else the one that ended last below it, or else the first. With `1..2, 5+`, version 3
 * gives `1..2`. With no version, the last range is used. The route must have a range.
 */
export function rangeFor(
  ranges: VersionRanges,
  version: Version | undefined,
  format: Format,
): VersionRange {
  if (ranges.length === 1 || !version) return ranges.at(-1)!;
  const started = ranges.filter(({ start }) => format.compare(start, version) <= 0);
  if (started.length === 0) return ranges[0]!;
  return (
    started.findLast((range) => holds(range, version, format)) ??
    started.reduce((last, range) => (format.compare(last.end!, range.end!) > 0 ? last : range))
  );
}

/** Whether the route ends below the request's version, as `1..2` does for version 3. */
export function endsBelow(ranges: VersionRanges, request: ParsedRequest): boolean {
  const { version } = request;
  if (!version || ranges.length === 0) return false;
  const format = formatOf(request);
  const { end } = rangeFor(ranges, version, format);
  return !!end && format.compare(end, version) < 0;
}

/** A key that equal ranges share, however they were spelt. A route with no version gets `''`. */
export function rangesKey(ranges: VersionRanges | undefined, format: Format | undefined): string {
  if (!ranges || !format) return '';
  return ranges
    .map(({ start, end }) => `${format.key(start)} ${end ? format.key(end) : ''}`)
    .join();
}

/** The ranges as text for a message: `version 1 or 3 or later`. */
export function describeRanges(ranges: VersionRanges): string {
  return ranges.length > 0 ? `version ${shortList(ranges.map(describeRange))}` : 'a version';
}

export function versionsServed(ranges: VersionRanges, request: ParsedRequest): string {
  // Of `1+` and `1.0+` the same one stays, whichever route was added first.
  const byText = ranges.toSorted((a, b) => (textOfRange(a) < textOfRange(b) ? -1 : 1));
  const sorted = distinctRanges(byText, formatOf(request));
  return `Ask for ${describeRanges(sorted)} of this path.`;
}

/** A route with a `version` comes first, then one that `allRoutes` covers, then a neutral one. */
function standingOf(ranges: VersionRanges | undefined): number {
  if (!ranges) return 2;
  return ranges.length === 0 ? 1 : 0;
}

function describeRange({ start, end }: VersionRange): string {
  if (!end) return `${start.text} or later`;
  return start === end ? start.text : `${start.text} to ${end.text}`;
}

function holds({ start, end }: VersionRange, version: Version, { compare }: Format): boolean {
  return compare(start, version) <= 0 && (!end || compare(version, end) <= 0);
}

/** Sorts ranges, lowest first. Of equal ranges, the first one given stays. */
function distinctRanges(ranges: VersionRanges, format: Format): VersionRanges {
  return ranges
    .toSorted((a, b) => compareRanges(a, b, format))
    .filter((range, i, all) => i === 0 || compareRanges(all[i - 1]!, range, format) !== 0);
}

function compareRanges(a: VersionRange, b: VersionRange, { compare }: Format): number {
  return (
    compare(a.start, b.start) ||
    (a.end && b.end ? compare(a.end, b.end) : Number(!a.end) - Number(!b.end))
  );
}

function formatOf({ settings }: ParsedRequest): Format {
  return settings.versioning!.format;
}

function checkRange(text: unknown, format: Format): VersionRange {
  const range = typeof text === 'string' ? parseRange(text, format) : undefined;
  if (!range) {
    const advice = `Write ${versionAdvice(format)}, with + for that and later, or two with .. between.`;
    const first = typeof text === 'string' ? text.trim().replace(/\+$|\.\..*/, '') : text;
    const hint = typeof first === 'string' && format.read(first) ? '' : formatAdvice(format, first);
    checkField.fail('version', text, advice + hint);
  }
  const { start, end } = range;
  if (end && format.compare(start, end) > 0) {
    checkField.fail('version', text, `Write the lower end first: '${end.text}..${start.text}'.`);
  }
  return range;
}

function textOfRange({ start, end }: VersionRange): string {
  if (!end) return `${start.text}+`;
  return start === end ? start.text : `${start.text}..${end.text}`;
}

function parseRange(text: string, format: Format): VersionRange | undefined {
  const open = text.trimEnd().endsWith('+');
  const ends = (open ? [text.trimEnd().slice(0, -1)] : text.split('..')).map((end) =>
    format.read(end.trim()),
  );
  const [start] = ends;
  if (!start || ends.length > 2 || ends.includes(undefined)) return undefined;
  return { start, end: open ? undefined : ends.at(-1) };
}
