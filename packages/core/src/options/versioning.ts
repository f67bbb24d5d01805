import { asList, checkOption, isRecord } from '../errors/check';
import { listOf, quote } from '../errors/text';
import { TOKEN } from '../http/media-type';
import type { Deprecation, FullMapping } from '../types/mapping';
import type { VersionResolver } from '../types/options';
import { checkDeprecation, mergeNotices } from './deprecation';
import { distinctVersions, findVersion } from './sorted-versions';
import { formatThatReads, resolveFormat, type Format, type Version } from './version-format';
import { resolveSource, SOURCE_ADVICE, type MediaTypeSource, type Source } from './version-source';
import { VersionStarts } from './version-starts';

export interface Deprecated {
  readonly version: Version;
  readonly notice: Deprecation;
}

/**
 * What an alias or the default stands for. With a `supported` list, `'latest'` has become its last
 * version. Without one it stays, and means the highest start of any route.
 */
type AliasTarget = Version | 'latest';

/** The `versioning` option, checked. */
export interface Versioning {
  readonly sources: readonly Source[];
  /** The sources of the kind `mediaType`. */
  readonly mediaTypes: readonly MediaTypeSource[];
  readonly format: Format;
  readonly default: AliasTarget | undefined;
  /** The option `default`, if it is a function. */
  readonly defaultFor: VersionResolver | undefined;
  /** The aliases, by their word in lower case. */
  readonly aliases: ReadonlyMap<string, AliasTarget>;
  /** The supported versions, lowest first. */
  readonly supported: readonly Version[] | undefined;
  readonly deprecated: readonly Deprecated[];
  /**
   * The supported and the deprecated versions, lowest first. The latter may have left `supported`.
   */
  readonly listed: readonly Version[];
  readonly between: 'refuse' | 'earlier';
  /** The name of the header, in lower case. */
  readonly echo: string | undefined;
  readonly report: boolean;
  readonly allRoutes: boolean;
  /** The starting versions of all the table's routes. The engine keeps them up to date. */
  readonly starts: VersionStarts;
}

export const VERSIONING_KEYS = [
  'from',
  'default',
  'supported',
  'format',
  'deprecated',
  'report',
  'aliases',
  'between',
  'echo',
  'allRoutes',
];

/** An alias has only these characters, so it needs no escape in a path, a list or a media type. */
const ALIAS = /^[a-z][\w.-]*$/i;

/** `echo` must not overwrite a header that frames the response, or one that we send ourselves. */
const RESERVED_HEADER =
  /^(content-(type|length|encoding|disposition)|transfer-encoding|connection|vary|link|sunset|deprecation|api-(supported|deprecated)-versions)$/i;

export function resolveVersioning(given: unknown): Versioning | undefined {
  if (given === undefined) return undefined;
  const options = checkOption.object('versioning', given, VERSIONING_KEYS);
  const format = resolveFormat(options.format);

  const sources = asList(options.from).map(resolveSource);
  if (sources.length === 0) checkOption.fail('versioning.from', options.from, SOURCE_ADVICE);

  const supported = resolveSupported(options.supported, format);
  const deprecated = resolveDeprecated(options.deprecated, format);
  const listed = distinctVersions(
    [...(supported ?? []), ...deprecated.map(({ version }) => version)],
    format,
  );
  const aliases = resolveAliases(options.aliases, { format, supported, listed });
  const defaultFor = typeof options.default === 'function' ? options.default : undefined;

  const between = checkOption.choice('versioning.between', options.between, ['refuse', 'earlier']);
  if (between === 'earlier' && !supported) {
    const advice = 'It needs versions to be between. List them in versioning.supported.';
    checkOption.fail('versioning.between', between, advice);
  }
  return {
    sources,
    mediaTypes: sources.filter((source) => source.kind === 'mediaType'),
    format,
    default: defaultFor
      ? undefined
      : resolveDefault(options.default, { format, supported, aliases }),
    defaultFor: defaultFor as VersionResolver | undefined,
    aliases,
    supported,
    deprecated,
    listed,
    between,
    echo: resolveEcho(options.echo),
    report: checkOption.choice('versioning.report', options.report, [false, true]),
    allRoutes: checkOption.choice('versioning.allRoutes', options.allRoutes, [false, true]),
    starts: new VersionStarts(format),
  };
}

function checkVersion(key: string, text: unknown, format: Format): Version {
  return (
    (typeof text === 'string' ? format.read(text) : undefined) ??
    checkOption.fail(key, text, `Write ${versionAdvice(format)}.${formatAdvice(format, text)}`)
  );
}

function resolveSupported(given: unknown, format: Format): Version[] | undefined {
  if (given === undefined) return undefined;
  const key = 'versioning.supported';
  const versions = asList(given).map((text) => checkVersion(key, text, format));
  if (versions.length === 0) checkOption.fail(key, [], 'List a version, or leave the option out.');
  return distinctVersions(versions, format);
}

function resolveDeprecated(given: unknown = {}, format: Format): Deprecated[] {
  if (!isRecord(given)) {
    const advice =
      "Write an object with a notice for each version: { '1': { sunset: '2027-01-01' } }.";
    checkOption.fail('versioning.deprecated', given, advice);
  }
  return Object.entries(given).map(([text, notice]) => {
    const key = `versioning.deprecated.${text}`;
    const version = checkVersion(key, text, format);
    return { version, notice: checkDeprecation(checkOption, key, notice) };
  });
}

function resolveAliases(
  given: unknown = {},
  { format, supported, listed }: Pick<Versioning, 'format' | 'supported' | 'listed'>,
): Map<string, AliasTarget> {
  const aliases = new Map<string, AliasTarget>();
  for (const [word, text] of Object.entries(checkOption.object('versioning.aliases', given))) {
    const key = `versioning.aliases.${word}`;
    // The user's own format may read any text, so it is not checked. The alias then wins.
    if (!ALIAS.test(word) || (format.example && format.read(word))) {
      const advice = "Name the alias with a word that is no version, as in { stable: '2' }.";
      checkOption.fail('versioning.aliases', word, advice);
    }
    if (aliases.has(word.toLowerCase())) {
      checkOption.fail('versioning.aliases', word, 'Aliases ignore case, so write this one once.');
    }
    const target =
      text === 'latest' ? (supported?.at(-1) ?? text) : checkVersion(key, text, format);
    // An alias may outlive its version, so that its clients get that version's notice.
    if (supported && !findVersion(listed, target as Version, format))
      checkOption.fail(key, text, supportedAdvice(supported));
    aliases.set(word.toLowerCase(), target);
  }
  return aliases;
}

function resolveDefault(
  text: unknown,
  { format, supported, aliases }: Pick<Versioning, 'format' | 'supported' | 'aliases'>,
): AliasTarget | undefined {
  if (text === undefined) return undefined;
  if (text === 'latest') return supported?.at(-1) ?? text;
  const key = 'versioning.default';
  const target =
    (typeof text === 'string' && aliases.get(text.toLowerCase())) ||
    checkVersion(key, text, format);
  if (supported && !findVersion(supported, target as Version, format))
    checkOption.fail(key, text, supportedAdvice(supported));
  return target;
}

function resolveEcho(given: unknown): string | undefined {
  if (given === undefined) return undefined;
  if (typeof given === 'string' && TOKEN.test(given) && !RESERVED_HEADER.test(given))
    return given.toLowerCase();
  const advice = "Write the name of a header that has no other use, such as 'API-Version'.";
  return checkOption.fail('versioning.echo', given, advice);
}

function supportedAdvice(supported: readonly Version[]): string {
  return `Write a supported version: ${listOf(supported.map(({ text }) => quote(text)))}.`;
}

/** The notice of a version, if it is deprecated. */
export function versionNotice(
  version: Version | undefined,
  versioning: Versioning | undefined,
): Deprecation | undefined {
  if (!version || !versioning) return undefined;
  const { deprecated, format } = versioning;
  return deprecated.find((entry) => format.compare(entry.version, version) === 0)?.notice;
}

/** The notice for a request to a route. `version` is `undefined` if the request's was not read. */
export function noticeOf(
  { deprecated }: FullMapping,
  version: Version | undefined,
  versioning: Versioning | undefined,
): Deprecation | undefined {
  return mergeNotices(deprecated, versionNotice(version, versioning));
}

/** The name of a version: as `supported` spells it, or else in the format's one plain spelling. */
export function releaseOf(version: Version, versioning: Versioning): string {
  const { supported, listed, starts, format } = versioning;
  const spellingIn = (versions: readonly Version[]): string | undefined =>
    findVersion(versions, version, format)?.text;
  return (
    (supported && spellingIn(listed)) ??
    format.plain?.(version) ??
    spellingIn(starts.sorted) ??
    version.text
  );
}

export function versionAdvice({ example }: Format): string {
  return example ? `a version in quotes, such as '${example}'` : 'a string that your format parses';
}

/** A sentence to add to an error, if the text is a version in another built-in format. */
export function formatAdvice(format: Format, text: unknown): string {
  const name = format.example && typeof text === 'string' ? formatThatReads(text) : undefined;
  return name ? ` For versions like this one, set versioning.format to '${name}'.` : '';
}
