import type { Settings } from '../../options/settings';
import type { Version } from '../../options/version-format';
import { escapeSegment } from '../../path/escape';
import type { Variant } from '../../path/variant';
import type { Pattern } from '../../pattern/pattern';
import type { ConditionSample } from './conditions';
import { FILLERS, samplePaths } from './path';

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
  const spelt = version && inPath ? [version.text, `v${version.text}`] : [];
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
  { text }: Version,
  { versioning }: Settings,
): ConditionSample {
  for (const source of versioning!.sources) {
    if (source.kind === 'header') return { query, headers: { [source.name]: text, ...headers } };
    if (source.kind === 'query')
      return { query: new Map([[source.name, text], ...query]), headers };
    if (source.kind === 'mediaTypeParameter') {
      const accept = `${headers.accept ?? '*/*'};${source.name}=${text}`;
      return { query, headers: { ...headers, accept } };
    }
  }
  return { query, headers };
}
