import { checkOption } from '../errors/check';
import { parseMediaType, TOKEN, type MediaType } from '../http/media-type';
import type { VersionResolver } from '../types/options';

/** The media types that have the version in their name: `prefix + version + suffix`. */
export interface MediaTypeSource {
  readonly kind: 'mediaType';
  /** In lower case, as is `suffix`. */
  readonly prefix: string;
  readonly suffix: string;
  /** The type that these also count as: `application/json` if they end in `+json`. */
  readonly base: MediaType | undefined;
}

/** One place where a request may name its version. */
export type Source =
  | { readonly kind: 'header'; readonly name: string; readonly written: string }
  | { readonly kind: 'query' | 'variable' | 'mediaTypeParameter'; readonly name: string }
  | { readonly kind: 'segment'; readonly index: number }
  | { readonly kind: 'function'; readonly resolve: VersionResolver }
  | MediaTypeSource;

const KEYS = ['header', 'query', 'variable', 'segment', 'mediaTypeParameter', 'mediaType'] as const;
const PLACEHOLDER = '{version}';
const TYPE_EXAMPLE = 'application/vnd.acme.v{version}+json';

export const SOURCE_ADVICE =
  "Write { header: 'X-API-Version' }, { query: 'version' }, { variable: 'version' }, " +
  `{ segment: 0 }, { mediaTypeParameter: 'v' }, { mediaType: '${TYPE_EXAMPLE}' }, ` +
  'a function, or a list of these.';

export function resolveSource(given: unknown): Source {
  if (typeof given === 'function') return { kind: 'function', resolve: given as VersionResolver };
  if (typeof given !== 'object') checkOption.fail('versioning.from', given, SOURCE_ADVICE);
  const source = checkOption.object('versioning.from', given, KEYS);
  const [kind, ...others] = KEYS.filter((name) => source[name] !== undefined);
  if (!kind || others.length > 0) checkOption.fail('versioning.from', given, SOURCE_ADVICE);

  const key = `versioning.from.${kind}`;
  const value = source[kind];
  if (kind === 'mediaType') return resolveMediaType(key, value);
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

/** The version's text in a type that fits the source: `2` in `application/vnd.acme.v2+json`. */
export function versionInType(
  { prefix, suffix }: MediaTypeSource,
  { essence }: MediaType,
): string | undefined {
  const end = essence.length - suffix.length;
  return end > prefix.length && essence.startsWith(prefix) && essence.endsWith(suffix)
    ? essence.slice(prefix.length, end)
    : undefined;
}

function resolveMediaType(key: string, given: unknown): MediaTypeSource {
  const template = checkOption.text(key, given, TYPE_EXAMPLE).trim().toLowerCase();
  if (template.includes(';')) {
    const advice =
      "Leave out the parameters. For a version in one, write { mediaTypeParameter: 'v' }.";
    checkOption.fail(key, given, advice);
  }
  const [prefix = '', suffix, extra] = template.split(PLACEHOLDER);
  const isType =
    /\/./.test(prefix) && !template.includes('*') && parseMediaType(`${prefix}1${suffix}`);
  if (suffix === undefined || extra !== undefined || !isType) {
    checkOption.fail(
      key,
      given,
      `Write a type with one ${PLACEHOLDER}, such as '${TYPE_EXAMPLE}'.`,
    );
  }
  const syntax = /\+([^+]+)$/.exec(suffix)?.[1];
  const base = syntax === undefined ? undefined : parseMediaType(`application/${syntax}`);
  return { kind: 'mediaType', prefix, suffix, base };
}

/** The names of the path or host variables that a version is read from. */
export function versionVariables(sources: readonly Source[]): string[] {
  return sources.flatMap((source) => (source.kind === 'variable' ? source.name : []));
}
