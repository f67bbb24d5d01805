import { checkField } from '../errors/check';
import { listOf } from '../errors/text';
import type { Format, Version } from '../options/version-format';
import { versionAdvice } from '../options/versioning';
import type { ParsedRequest } from '../request/parsed-request';
import { innerReplaces, Refusal, type Rule } from './rule';

export interface VersionRange {
  readonly start: Version;
  /** Included. An open range has none. */
  readonly end: Version | undefined;
}

/** `match` and `compare` use the version that `readVersion` has left on the request. */
export const versionRule: Rule<VersionRange, string> = {
  field: 'version',
  waivedForPreflight: true,
  check(item, { versioning }) {
    if (!versioning) {
      const advice = "First set the option versioning: { from: { header: 'X-API-Version' } }.";
      checkField.fail('version', item, advice);
    }
    const { format } = versioning;
    const range = typeof item === 'string' ? parseRange(item, format) : undefined;
    if (!range) {
      const advice = `Write ${versionAdvice(format)}, with + for that and later, or two with .. between.`;
      checkField.fail('version', item, advice);
    }
    const { start, end } = range;
    if (!end) return `${start.text}+`;
    if (format.compare(start, end) > 0) {
      checkField.fail('version', item, `Write the lower end first: '${end.text}..${start.text}'.`);
    }
    return start === end ? start.text : `${start.text}..${end.text}`;
  },
  combine: innerReplaces,
  compile: ([item], { versioning }) => parseRange(item!, versioning!.format)!,
  match: ({ start }, request) =>
    request.version !== undefined && formatOf(request).compare(start, request.version) <= 0,
  compare(a, b, request) {
    if (!a || !b) return a ? -1 : 1;
    const byStart = formatOf(request).compare(b.start, a.start);
    return byStart || Number(endsBelow(a, request)) - Number(endsBelow(b, request));
  },
  refuse: (ranges, request) =>
    new Refusal(404, 'VERSION_UNSUPPORTED', versionsServed(ranges, request)),
  vary: (_, { versioning }) =>
    versioning!.sources.flatMap((source) => {
      if (source.kind === 'header') return [source.name];
      return source.kind === 'mediaTypeParameter' ? ['accept', 'content-type'] : [];
    }),
};

/** Whether the route has been retired by the version that the request asks for. */
export function endsBelow({ end }: VersionRange, request: ParsedRequest): boolean {
  return !!end && !!request.version && formatOf(request).compare(end, request.version) < 0;
}

export function describeRange({ start, end }: VersionRange): string {
  if (!end) return `${start.text} or later`;
  return start === end ? start.text : `${start.text} to ${end.text}`;
}

export function versionsServed(ranges: readonly VersionRange[], request: ParsedRequest): string {
  const { compare } = formatOf(request);
  const sorted = ranges.toSorted(
    (a, b) => compare(a.start, b.start) || Number(!a.end) - Number(!b.end),
  );
  return `Ask for version ${listOf(sorted.map(describeRange))} of this path.`;
}

function formatOf({ settings }: ParsedRequest): Format {
  return settings.versioning!.format;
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
