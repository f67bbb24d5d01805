/**
 * Turns *options*, which are what a user wrote, into *settings*, which are what the rest of the
 * core reads: checked, with defaults filled in, and with patterns and formats parsed.
 *
 * Invariant: a wrong option throws here, when the table is made, with a message that says what to
 * write. No code that holds a `Settings` checks an option again.
 */

import { checkOption } from '../errors/check';
import { BestmatchError } from '../errors/error';
import type { FullMapping } from '../types/mapping';
import type { VariantOptions } from '../path/variant';
import type { PathReading } from '../path/read';
import { resolveComparator, type PatternOrder } from '../pattern/compare';
import type { Syntax } from '../pattern/native-pattern';
import { parse } from '../pattern/parse';
import { createGrammar, type Grammar } from '../pattern/segment';
import { resolveVariableTypes } from '../pattern/variable-types';
import { resolveInterceptors, type Interceptors } from '../policy/interceptors';
import { resolveLinkPrefix, type LinkPrefixReader } from '../policy/links';
import { checkExtension, resolveNegotiation, type Negotiation } from './negotiation';
import type { Options } from '../types/options';
import { resolveVersioning, VERSIONING_KEYS, type Versioning } from './versioning';

/** An entry of the `prefixes` option: a path to put before the routes that it applies to. */
export interface Prefix {
  readonly path: string;
  readonly applies: (mapping: FullMapping) => boolean;
}

/** The options of one table, checked and with their defaults. */
export interface Settings extends PathReading, VariantOptions {
  /** The options as they were given, with an adapter's defaults. Only a snapshot reads them. */
  readonly given: Readonly<Record<string, unknown>>;
  /** For `host` conditions: dots separate, and case is ignored. */
  readonly hostGrammar: Grammar;
  readonly comparator: PatternOrder;
  readonly customComparator: boolean;
  /** `''` if there is none. */
  readonly contextPath: string;
  readonly prefixes: readonly Prefix[];
  readonly profiles: ReadonlySet<string>;
  readonly versioning: Versioning | undefined;
  readonly negotiation: Negotiation;
  readonly maxUrlLength: number;
  readonly recordLocations: boolean | undefined;
  readonly onConflict: 'warn' | 'throw' | 'ignore';
  readonly onMismatch: 'error' | 'next' | 'respond';
  readonly preserveUrl: boolean;
  readonly syntax: Syntax;
  readonly alwaysUseFullPath: boolean;
  /** `undefined` if the option is missing or empty. */
  readonly interceptors: Interceptors | undefined;
  readonly linkPrefix: LinkPrefixReader | undefined;
}

export const OPTION_KEYS = [
  'comparator',
  'caseSensitive',
  'suffixPatternMatch',
  'trailingSlashMatch',
  'removeSemicolonContent',
  'ignoreDuplicateSlashes',
  'contextPath',
  'prefixes',
  'profiles',
  'versioning',
  'contentNegotiation',
  'regex',
  'variableTypes',
  'maxUrlLength',
  'recordLocations',
  'onConflict',
  'onMismatch',
  'preserveUrl',
  'syntax',
  'alwaysUseFullPath',
  'interceptors',
  'linkPrefix',
] as const satisfies readonly (keyof Options)[];

const DEFAULT_MAX_URL_LENGTH = 16384;

/** Checks options, wherever they come from. `adapterKeys` are let through for the adapter to check. */
export function resolveSettings(
  given: unknown = {},
  adapterKeys: readonly string[] = [],
): Settings {
  const options = checkOption.object('', given, [...OPTION_KEYS, ...adapterKeys], (key) =>
    VERSIONING_KEYS.includes(key) ? 'Put it inside versioning.' : undefined,
  );
  const choice = <const Choice>(key: keyof Options, choices: readonly Choice[]): Choice =>
    checkOption.choice(key, options[key], choices);

  const regex = choice('regex', ['linear', 'native']);
  const caseSensitive = choice('caseSensitive', [true, false]);
  const variableTypes = resolveVariableTypes(options.variableTypes, { regex, caseSensitive });
  const grammar = createGrammar('/', caseSensitive, regex, variableTypes);
  const suffixPatternMatch = resolveSuffixes(options.suffixPatternMatch);
  const { contextPath = '', maxUrlLength = DEFAULT_MAX_URL_LENGTH, recordLocations } = options;
  if (typeof maxUrlLength !== 'number' || !(maxUrlLength >= 1) || maxUrlLength % 1 > 0) {
    checkOption.fail('maxUrlLength', maxUrlLength, 'Write a whole number above 0, such as 2048.');
  }
  const pathRules = {
    grammar,
    suffixPatternMatch,
    trailingSlashMatch: choice('trailingSlashMatch', [false, true, 'redirect']),
    removeSemicolonContent: choice('removeSemicolonContent', [true, false]),
    ignoreDuplicateSlashes: choice('ignoreDuplicateSlashes', [false, true]),
    contextPath: resolveOuterPath('contextPath', contextPath, grammar),
  };
  return {
    ...pathRules,
    given: options,
    hostGrammar: createGrammar('.', false, regex, variableTypes),
    comparator: resolveComparator(options.comparator),
    customComparator: typeof options.comparator === 'function',
    prefixes: resolvePrefixes(options.prefixes, grammar),
    profiles: resolveProfiles(options.profiles),
    versioning: resolveVersioning(options.versioning),
    negotiation: resolveNegotiation(
      options.contentNegotiation,
      typeof suffixPatternMatch === 'object' ? suffixPatternMatch : [],
    ),
    maxUrlLength,
    recordLocations:
      recordLocations === undefined ? undefined : choice('recordLocations', [true, false]),
    onConflict: choice('onConflict', ['warn', 'throw', 'ignore']),
    onMismatch: choice('onMismatch', ['error', 'next', 'respond']),
    preserveUrl: choice('preserveUrl', [false, true]),
    syntax: choice('syntax', ['auto', 'ant', 'host']),
    alwaysUseFullPath: choice('alwaysUseFullPath', [false, true]),
    interceptors: resolveInterceptors(options.interceptors, pathRules),
    linkPrefix: resolveLinkPrefix(options.linkPrefix),
  };
}

function resolveSuffixes(option: unknown = false): boolean | string[] {
  const key = 'suffixPatternMatch';
  if (typeof option === 'boolean') return option;
  if (!Array.isArray(option) && (typeof option !== 'string' || /^(true|false)$/i.test(option))) {
    checkOption.fail(key, option, "Write true, false or a list such as ['json', 'xml'].");
  }
  const listed = checkOption.texts(key, option, 'json').map((text) => checkExtension(key, text));
  return listed.length > 0 && [...new Set(listed)];
}

function resolveOuterPath(key: string, path: unknown, grammar: Grammar): string {
  if (typeof path !== 'string') checkOption.fail(key, path, "Write a path such as '/api'.");
  try {
    return parse(path.replace(/\/$/, ''), grammar).source;
  } catch (error) {
    if (!(error instanceof BestmatchError)) throw error;
    throw new BestmatchError(error.code, `In the option '${key}': ${error.message}`, { key });
  }
}

function resolvePrefixes(option: unknown = {}, grammar: Grammar): Prefix[] {
  return Object.entries(checkOption.object('prefixes', option)).map(([prefix, test]) => {
    const key = `prefixes.${prefix}`;
    const path = resolveOuterPath(key, prefix, grammar);
    if (typeof test === 'function') return { path, applies: test as Prefix['applies'] };
    if (typeof test !== 'string' && !Array.isArray(test)) {
      checkOption.fail(
        key,
        test,
        "Write a tag such as 'rest', or a function (mapping) => boolean.",
      );
    }
    const tags = checkOption.texts(key, test, 'rest');
    return { path, applies: (mapping) => tags.some((tag) => mapping.tags.includes(tag)) };
  });
}

function resolveProfiles(option: unknown = 'default'): Set<string> {
  const profiles = checkOption.texts('profiles', option, 'dev');
  for (const profile of profiles) {
    if (/[\s!&|(),]/.test(profile)) {
      checkOption.fail('profiles', profile, "Write a list of plain names, such as ['eu', 'beta'].");
    }
  }
  return new Set(profiles);
}
