import type { FullMapping, Mapping } from './mapping';
import type { ComparatorOption } from './pattern';
import type { RequestView } from './request';

/** Finds the version that a request asks for. */
export type VersionResolver = (request: RequestView) => string | undefined;

export type VersionSource =
  | { header: string }
  | { query: string }
  | { variable: string }
  | { segment: number }
  | { mediaTypeParameter: string }
  | VersionResolver;

export interface VersionFormat<Version = unknown> {
  /** Gives `undefined`, or throws, for text that is no version. */
  parse(text: string): Version | undefined;
  compare(a: Version, b: Version): number;
}

/** Dates are `Date` objects or ISO 8601 strings. */
export interface Deprecation {
  since?: Date | string;
  sunset?: Date | string;
  link?: string;
}

export interface VersioningOptions {
  from: VersionSource | readonly VersionSource[];
  /** A version, or `'latest'`. */
  default?: string;
  supported?: string | readonly string[];
  format?: 'number' | 'date' | VersionFormat;
  deprecated?: Readonly<Record<string, Deprecation>>;
}

export interface ContentNegotiationOptions {
  favorPathExtension?: boolean;
  favorParameter?: boolean;
  parameterName?: string;
  ignoreAcceptHeader?: boolean;
  defaultContentType?: string | readonly string[];
  /** Media types by extension. */
  mediaTypes?: Readonly<Record<string, string>>;
}

/** A tag, several of which one must be there, or a test of the mapping. */
export type PrefixTest = string | readonly string[] | ((mapping: FullMapping) => boolean);

/** The options of a table, a router and the plugin. `docs/options.md` has their meaning. */
export interface Options {
  comparator?: ComparatorOption;
  caseSensitive?: boolean;
  suffixPatternMatch?: boolean | string | readonly string[];
  trailingSlashMatch?: boolean | 'redirect';
  removeSemicolonContent?: boolean;
  ignoreDuplicateSlashes?: boolean;
  contextPath?: string;
  prefixes?: Readonly<Record<string, PrefixTest>>;
  profiles?: string | readonly string[];
  versioning?: VersioningOptions;
  contentNegotiation?: ContentNegotiationOptions;
  regex?: 'linear' | 'native';
  /** Names for constraints, as in `{ sku: '[A-Z]{3}-\\d+' }` for `/items/{id:sku}`. */
  variableTypes?: Readonly<Record<string, string>>;
  maxUrlLength?: number;
  /** Whether routes know the file and line that added them. By default the first 500 do. */
  recordLocations?: boolean;
  onConflict?: 'warn' | 'throw' | 'ignore';
  onMismatch?: 'error' | 'next' | 'respond';
  /** Keeps the URL to the byte where the framework's own router would choose the same route. */
  preserveUrl?: boolean;
  syntax?: Mapping['syntax'];
  alwaysUseFullPath?: boolean;
}
