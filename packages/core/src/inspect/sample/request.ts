/**
 * Makes up requests that routes are likely to take, for conflicts, URLs and OpenAPI.
 *
 * A *filler* is what a variable or wildcard is given. A *glob* is a pattern reduced to single items
 * and runs of any length. An *overlay* of two globs is a path, or a segment, that fits both.
 *
 * Invariant: a sample is only a guess, so whoever draws a conclusion from one matches it first. The
 * same routes always give the same samples, plainest first.
 */

import { includes, parseMediaType } from '../../http/media-type';
import type { Settings } from '../../options/settings';
import type { Version } from '../../options/version-format';
import type { MediaTypeSource } from '../../options/version-source';
import { escapeSegment } from '../../path/escape';
import type { Variant } from '../../path/variant';
import type { Pattern } from '../../pattern/pattern';
import type { ConditionSample } from './conditions';
import { FILLERS, samplePaths } from './path';
import { pathSpellingsOf } from './versions';

/** A made-up request, ready for `match` or `explain`. */
export interface ExampleRequest {
  readonly method: string;
  readonly url: string;
  readonly headers: Readonly<Record<string, string>>;
}

/** What the requests have in common. */
export interface RequestKind {
  readonly patterns: readonly [Pattern, Pattern?];
  readonly conditions: readonly ConditionSample[];
  readonly methods: readonly string[];
  readonly version: Version | undefined;
}

/** Requests that are likely to be of the kind, plainest first. Only matching them can tell. */
export function* sampleRequests(kind: RequestKind, settings: Settings): Generator<ExampleRequest> {
  const { patterns, methods, version } = kind;
  const sources = settings.versioning?.sources ?? [];
  const inPath = sources.some(({ kind }) => kind === 'segment' || kind === 'variable');
  const spelt = version && inPath ? pathSpellingsOf(version, settings.versioning!) : [];
  for (const values of samplePaths(patterns, [...spelt, ...FILLERS])) {
    const path = `/${values.map(escapeSegment).join('/')}`;
    for (const sample of kind.conditions) {
      const { query, headers } = version ? withVersion(sample, version, settings) : sample;
      const search = query.size > 0 ? `?${new URLSearchParams([...query])}` : '';
      for (const method of methods) yield { method, url: path + search, headers: { ...headers } };
    }
  }
}

/** The order of variants that gives the plainest examples. */
export function asWrittenFirst(variants: readonly Variant[]): Variant[] {
  return variants.toSorted((a, b) => Number(a.added !== 'nothing') - Number(b.added !== 'nothing'));
}

/** Puts the version in the first source that has a place outside the path. */
function withVersion(
  { query, headers }: ConditionSample,
  version: Version,
  { versioning }: Settings,
): ConditionSample {
  const text = versioning!.format.exact(version);
  for (const source of versioning!.sources) {
    if (source.kind === 'header') return { query, headers: { [source.name]: text, ...headers } };
    if (source.kind === 'query')
      return { query: new Map([[source.name, text], ...query]), headers };
    if (source.kind === 'mediaTypeParameter' || source.kind === 'mediaType') {
      const inAccept = { source, text } as VersionInAccept;
      const { accept: wanted = '*/*' } = headers;
      const accept =
        versionedType(wanted, inAccept) ?? `${wanted}, ${versionedType('*/*', inAccept)}`;
      return { query, headers: { ...headers, accept } };
    }
  }
  return { query, headers };
}

/** A version, and the source that reads it from a media type. */
export interface VersionInAccept {
  readonly source: MediaTypeSource | { readonly kind: 'mediaTypeParameter'; readonly name: string };
  readonly text: string;
}

/** The one type that asks for both `wanted` and the version, if there is one. */
export function versionedType(
  wanted: string,
  { source, text }: VersionInAccept,
): string | undefined {
  const type = parseMediaType(wanted);
  if (!type) return undefined;
  if (source.kind === 'mediaTypeParameter') {
    return type.values.has(source.name) ? wanted : `${wanted};${source.name}=${text}`;
  }
  const own = parseMediaType(source.prefix + text + source.suffix);
  const standsIn = own && (type.essence === source.base?.essence || includes(type, own));
  return standsIn ? own.essence + type.parameters : undefined;
}
