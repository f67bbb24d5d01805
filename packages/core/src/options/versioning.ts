import { asList, checkOption } from '../errors/check';
import { listOf, quote } from '../errors/text';
import { escapeStrays } from '../path/escape';
import { TOKEN } from '../http/media-type';
import type { VersionResolver } from '../types/options';
import { parseDay, resolveFormat, type Format, type Version } from './version-format';
import { VersionStarts } from './version-starts';

export type Source =
  | { readonly kind: 'header'; readonly name: string; readonly written: string }
  | { readonly kind: 'query' | 'variable' | 'mediaTypeParameter'; readonly name: string }
  | { readonly kind: 'segment'; readonly index: number }
  | { readonly kind: 'function'; readonly resolve: VersionResolver };

export interface Deprecated {
  readonly version: Version;
  readonly headers: Readonly<Record<string, string>>;
}

export interface Versioning {
  readonly sources: readonly Source[];
  readonly format: Format;
  /** `'latest'` is left only where there is no `supported` list, and means the highest start. */
  readonly default: Version | 'latest' | undefined;
  readonly supported: readonly Version[] | undefined;
  readonly deprecated: readonly Deprecated[];
  /** Of all the routes in the table, which keeps them up to date. */
  readonly starts: VersionStarts;
}

const KEYS = ['from', 'default', 'supported', 'format', 'deprecated'];
const SOURCE_KEYS = ['header', 'query', 'variable', 'segment', 'mediaTypeParameter'] as const;
const SOURCE_ADVICE =
  "Write { header: 'X-API-Version' }, { query: 'version' }, { variable: 'version' }, " +
  "{ segment: 0 }, { mediaTypeParameter: 'v' }, a function, or a list of these.";

export function resolveVersioning(given: unknown): Versioning | undefined {
  if (given === undefined) return undefined;
  const options = checkOption.object('versioning', given, KEYS);
  const format = resolveFormat(options.format);
  const read = (key: string, text: unknown): Version =>
    (typeof text === 'string' ? format.read(text) : undefined) ??
    checkOption.fail(`versioning.${key}`, text, `Write ${versionAdvice(format)}.`);

  const sources = asList(options.from).map(resolveSource);
  if (sources.length === 0) checkOption.fail('versioning.from', options.from, SOURCE_ADVICE);

  const listed = asList(options.supported).map((text) => read('supported', text));
  const supported = options.supported === undefined ? undefined : listed.sort(format.compare);
  if (supported?.length === 0) {
    checkOption.fail('versioning.supported', [], 'List a version, or leave the option out.');
  }

  let fallback: Versioning['default'];
  if (options.default === 'latest') fallback = supported?.at(-1) ?? 'latest';
  else if (options.default !== undefined) {
    const version = (fallback = read('default', options.default));
    if (supported?.every((other) => format.compare(other, version) !== 0)) {
      const advice = `Write a supported version: ${listOf(supported.map(({ text }) => quote(text)))}.`;
      checkOption.fail('versioning.default', options.default, advice);
    }
  }

  const { deprecated: deprecations = {} } = options;
  const deprecated = Object.entries(checkOption.object('versioning.deprecated', deprecations)).map(
    ([text, notice]) => ({
      version: read(`deprecated.${text}`, text),
      headers: deprecationHeaders(`versioning.deprecated.${text}`, notice),
    }),
  );
  return {
    sources,
    format,
    default: fallback,
    supported,
    deprecated,
    starts: new VersionStarts(format),
  };
}

export function versionAdvice({ example }: Format): string {
  return example ? `a version in quotes, such as '${example}'` : 'a string that your format parses';
}

function resolveSource(given: unknown): Source {
  if (typeof given === 'function') return { kind: 'function', resolve: given as VersionResolver };
  if (typeof given !== 'object') checkOption.fail('versioning.from', given, SOURCE_ADVICE);
  const source = checkOption.object('versioning.from', given, SOURCE_KEYS);
  const [kind, ...others] = SOURCE_KEYS.filter((name) => source[name] !== undefined);
  if (!kind || others.length > 0) checkOption.fail('versioning.from', given, SOURCE_ADVICE);

  const key = `versioning.from.${kind}`;
  const value = source[kind];
  if (kind === 'segment') {
    if (Number.isInteger(value) && Number(value) >= 0) return { kind, index: Number(value) };
    checkOption.fail(key, value, 'Write the number of a segment, counted from 0.');
  }
  const name = checkOption.text(key, value, kind === 'header' ? 'X-API-Version' : 'version');
  if (kind === 'query' || kind === 'variable') return { kind, name };
  if (!TOKEN.test(name))
    checkOption.fail(key, name, 'Write the name alone, with no space or colon.');
  const lowerCase = name.toLowerCase();
  return kind === 'header' ? { kind, name: lowerCase, written: name } : { kind, name: lowerCase };
}

/** `Deprecation` and the link relation are from RFC 9745, and `Sunset` is from RFC 8594. */
function deprecationHeaders(key: string, given: unknown): Record<string, string> {
  const { since, sunset, link } = checkOption.object(key, given, ['since', 'sunset', 'link']);
  const headers: Record<string, string> = {};
  const start = since === undefined ? undefined : checkDate(`${key}.since`, since);
  if (start) headers.deprecation = `@${Math.floor(start.getTime() / 1000)}`;
  if (sunset !== undefined) {
    const end = checkDate(`${key}.sunset`, sunset);
    if (start && end < start) {
      checkOption.fail(`${key}.sunset`, sunset, "Write a date that is not before 'since'.");
    }
    headers.sunset = end.toUTCString();
  }
  if (link !== undefined) {
    const url = checkOption.text(`${key}.link`, link, 'https://example.com/v1');
    headers.link = `<${url.split('#').map(escapeStrays).join('#')}>; rel="deprecation"`;
  }
  if (Object.keys(headers).length === 0) {
    checkOption.fail(
      key,
      given,
      "Write at least one of since, sunset and link: { since: '2026-01-01' }.",
    );
  }
  return headers;
}

function checkDate(key: string, given: unknown): Date {
  const iso = /^(.{10})(?:T\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:\d\d))?$/;
  const isIso = typeof given === 'string' && parseDay(iso.exec(given)?.[1] ?? '') !== undefined;
  const date = isIso ? new Date(given) : given;
  if (date instanceof Date && !Number.isNaN(date.getTime())) return date;
  const advice = "Write a Date, or a string such as '2026-01-01' or '2026-01-01T12:00:00Z'.";
  return checkOption.fail(key, given, advice);
}
