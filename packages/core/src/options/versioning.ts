import { asList, checkOption } from '../errors/check';
import { listOf, quote } from '../errors/text';
import type { Deprecation, FullMapping } from '../types/mapping';
import type { VersionResolver } from '../types/options';
import { checkDeprecation, mergeNotices } from './deprecation';
import { distinctVersions, findVersion } from './sorted-versions';
import { formatThatReads, resolveFormat, type Format, type Version } from './version-format';
import { resolveSource, SOURCE_ADVICE, type MediaTypeSource, type Source } from './version-source';
import { VersionStarts } from './version-starts';

export type { Source };

export interface Deprecated {
  readonly version: Version;
  readonly notice: Deprecation;
}

/** The `versioning` option, checked. */
export interface Versioning {
  readonly sources: readonly Source[];
  /** Those of the sources that are a family of media types. */
  readonly mediaTypes: readonly MediaTypeSource[];
  readonly format: Format;
  /** `'latest'` is left only where there is no `supported` list, and means the highest start. */
  readonly default: Version | 'latest' | undefined;
  /** The option `default`, if it is a function. */
  readonly defaultFor: VersionResolver | undefined;
  /** Lowest first. */
  readonly supported: readonly Version[] | undefined;
  readonly deprecated: readonly Deprecated[];
  readonly report: boolean;
  readonly allRoutes: boolean;
  /** Of all the routes in the table, which keeps them up to date. */
  readonly starts: VersionStarts;
}

const KEYS = ['from', 'default', 'supported', 'format', 'deprecated', 'report', 'allRoutes'];

export function resolveVersioning(given: unknown): Versioning | undefined {
  if (given === undefined) return undefined;
  const options = checkOption.object('versioning', given, KEYS);
  const format = resolveFormat(options.format);
  const read = (key: string, text: unknown): Version =>
    (typeof text === 'string' ? format.read(text) : undefined) ??
    checkOption.fail(
      `versioning.${key}`,
      text,
      `Write ${versionAdvice(format)}.${formatAdvice(format, text)}`,
    );

  const sources = asList(options.from).map(resolveSource);
  if (sources.length === 0) checkOption.fail('versioning.from', options.from, SOURCE_ADVICE);

  const listed = asList(options.supported).map((text) => read('supported', text));
  const supported = options.supported === undefined ? undefined : distinctVersions(listed, format);
  if (supported?.length === 0) {
    checkOption.fail('versioning.supported', [], 'List a version, or leave the option out.');
  }

  let fallback: Versioning['default'];
  let defaultFor: VersionResolver | undefined;
  if (typeof options.default === 'function') defaultFor = options.default as VersionResolver;
  else if (options.default === 'latest') fallback = supported?.at(-1) ?? 'latest';
  else if (options.default !== undefined) {
    const version = (fallback = read('default', options.default));
    if (supported?.every((other) => format.compare(other, version) !== 0)) {
      const advice = `Write a supported version: ${listOf(supported.map(({ text }) => quote(text)))}.`;
      checkOption.fail('versioning.default', options.default, advice);
    }
  }

  const { deprecated: notices = {} } = options;
  const deprecated = Object.entries(checkOption.object('versioning.deprecated', notices)).map(
    ([text, notice]) => ({
      version: read(`deprecated.${text}`, text),
      notice: checkDeprecation(checkOption, `versioning.deprecated.${text}`, notice),
    }),
  );
  return {
    sources,
    mediaTypes: sources.filter((source) => source.kind === 'mediaType'),
    format,
    default: fallback,
    defaultFor,
    supported,
    deprecated,
    report: checkOption.choice('versioning.report', options.report, [false, true]),
    allRoutes: checkOption.choice('versioning.allRoutes', options.allRoutes, [false, true]),
    starts: new VersionStarts(format),
  };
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

/** What a route announces to a request. Give no version if the request's was not read. */
export function noticeOf(
  { deprecated }: FullMapping,
  version: Version | undefined,
  versioning: Versioning | undefined,
): Deprecation | undefined {
  return mergeNotices(deprecated, versionNotice(version, versioning));
}

/** The name of a version: as `supported` spells it, or else in the format's one plain spelling. */
export function releaseOf(version: Version, { supported, starts, format }: Versioning): string {
  return (
    (supported && findVersion(supported, version, format)?.text) ??
    format.plain?.(version) ??
    (findVersion(starts.sorted, version, format) ?? version).text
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
