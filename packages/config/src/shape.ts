import type {
  ContentNegotiationOptions,
  Deprecation,
  Interceptor,
  VersioningOptions,
} from 'bestmatch';
import type { Config } from './parameters';
import * as typed from './typed-text';

/**
 * What a key holds, as far as reading text and merging need to know. Whether a value is right is
 * for the core to say.
 */
export type ConfigShape = ValueShape | ObjectShape | MapShape;

/** A value that is not merged key by key. */
interface ValueShape {
  readonly kind: 'value';
  readonly read: (text: string) => unknown;
  /** The shape of each item, if the value may be a list. */
  readonly item?: ConfigShape;
}

/** An object with known keys. */
interface ObjectShape {
  readonly kind: 'fields';
  readonly fields: Readonly<Record<string, ConfigShape>>;
}

/** An object whose keys the user chooses. */
interface MapShape {
  readonly kind: 'entries';
  readonly entry: ConfigShape;
  /** Reads a key out of a variable's name, if such keys can be written there. */
  readonly readKey?: (part: string) => string;
}

const value = (read: ValueShape['read'], item?: ConfigShape): ValueShape => ({
  kind: 'value',
  read,
  item,
});
const fields = <Whole>(shapes: Record<keyof Whole, ConfigShape>): ObjectShape => ({
  kind: 'fields',
  fields: shapes,
});

const TEXT = value(String);
const FLAG = value(typed.flagOr(String));
const WORD = value(typed.word);
const NUMBER = value(typed.wholeNumber);
const DATE = value(typed.date);
const LIST = value(typed.list, TEXT);
const LABELS = value(typed.labels, TEXT);
const VERSION_OR_LATEST = value((text) => (typed.word(text) === 'latest' ? 'latest' : text));
/** A comma may be part of a pattern, so text is always one pattern and never a list. */
const PATTERNS = value(String, TEXT);

const NOTICE = fields<Deprecation>({
  since: DATE,
  sunset: DATE,
  link: TEXT,
  successor: TEXT,
  sunsetLink: TEXT,
  enforce: FLAG,
});

const INTERCEPTOR = fields<Interceptor>({
  name: TEXT,
  path: PATTERNS,
  exclude: PATTERNS,
  when: TEXT,
  handler: TEXT,
});

const VERSION_SOURCE = fields({
  header: TEXT,
  query: TEXT,
  variable: TEXT,
  segment: NUMBER,
  mediaTypeParameter: TEXT,
  mediaType: TEXT,
});

export const CONFIG: ObjectShape = fields<Omit<Config, 'extends'>>({
  comparator: WORD,
  caseSensitive: FLAG,
  suffixPatternMatch: value(typed.flagOr(typed.names), TEXT),
  trailingSlashMatch: value(typed.flagOr(typed.word)),
  removeSemicolonContent: FLAG,
  ignoreDuplicateSlashes: FLAG,
  contextPath: TEXT,
  prefixes: { kind: 'entries', entry: LABELS },
  variableTypes: { kind: 'entries', entry: TEXT, readKey: typed.camelCase },
  profiles: value(typed.names, TEXT),
  versioning: fields<VersioningOptions>({
    from: value(String, VERSION_SOURCE),
    default: VERSION_OR_LATEST,
    supported: LABELS,
    format: WORD,
    report: FLAG,
    deprecated: { kind: 'entries', entry: NOTICE, readKey: typed.versionInName },
    aliases: { kind: 'entries', entry: VERSION_OR_LATEST, readKey: typed.word },
    between: WORD,
    echo: TEXT,
    allRoutes: FLAG,
  }),
  contentNegotiation: fields<ContentNegotiationOptions>({
    favorPathExtension: FLAG,
    favorParameter: FLAG,
    parameterName: TEXT,
    ignoreAcceptHeader: FLAG,
    defaultContentType: LIST,
    mediaTypes: { kind: 'entries', entry: TEXT, readKey: (part) => part.toLowerCase() },
  }),
  regex: WORD,
  maxUrlLength: NUMBER,
  recordLocations: FLAG,
  onConflict: WORD,
  onMismatch: WORD,
  preserveUrl: FLAG,
  syntax: WORD,
  alwaysUseFullPath: FLAG,
  interceptors: value(String, INTERCEPTOR),
  linkPrefix: TEXT,
  strategies: { kind: 'entries', entry: LIST, readKey: typed.camelCase },
});

/** The shape under `key`, if the key is known. */
export function shapeAt(shape: ConfigShape | undefined, key: string): ConfigShape | undefined {
  switch (shape?.kind) {
    case 'fields':
      return Object.hasOwn(shape.fields, key) ? shape.fields[key] : undefined;
    case 'entries':
      return shape.entry;
    default:
      return shape?.item && shapeAt(shape.item, key);
  }
}
