import { checkOption } from './errors/check';
import { BestmatchError } from './errors/error';
import { quote } from './errors/text';
import { readPath } from './path/read';
import { align, segmentsOf, type Segments } from './pattern/align';
import { capture } from './pattern/capture';
import { resolveComparator, type ComparedPath } from './pattern/compare';
import { join } from './pattern/join';
import type { Params } from './types/params';
import { parse } from './pattern/parse';
import { createGrammar, type Grammar } from './pattern/segment';
import { resolveVariableTypes } from './pattern/variable-types';
import type { PatternInfo, ComparatorOption } from './types/pattern';

const GRAMMAR_KEYS = ['separator', 'caseSensitive', 'regex', 'variableTypes'];

export interface PatternOptions {
  /** `'/'` by default; `'.'` serves topics and host names. */
  separator?: string | undefined;
  caseSensitive?: boolean | undefined;
  regex?: 'linear' | 'native' | undefined;
  /** Names for constraints, as in a table's options. */
  variableTypes?: Readonly<Record<string, string>> | undefined;
}

export interface ParsedPattern<Variables = Record<string, string>> extends PatternInfo {
  /** The variables, or `undefined` if the path does not fit. */
  match(path: string): Variables | undefined;
}

/**
 * Parses a pattern for use without a table.
 *
 * @example
 * parsePattern('orders.{id}.**', { separator: '.' }).match('orders.7.paid'); // { id: '7' }
 */
export function parsePattern<const Source extends string>(
  source: Source,
  options: PatternOptions = {},
): ParsedPattern<Params<Source>> {
  const grammar = grammarOf(options, GRAMMAR_KEYS);
  const pattern = parse(checkSource(source), grammar);
  const { variables, constrainedVariables, stars, doubleStars, length, open } = pattern;
  return {
    source: pattern.source,
    ...{ variables, constrainedVariables, stars, doubleStars, length, open },
    match(text) {
      const path = split(text, grammar);
      const starts = path && align(pattern, path);
      return starts && (capture(pattern, path, starts) as Params<Source>);
    },
  };
}

/**
 * A function for `sort` that puts the best pattern for `path` first.
 *
 * @example
 * ['/**', '/users/{id}'].sort(patternComparator('/users/7')); // ['/users/{id}', '/**']
 */
export function patternComparator(
  path: string,
  options: PatternOptions & { comparator?: ComparatorOption | undefined } = {},
): (a: string, b: string) => number {
  const grammar = grammarOf(options, ['comparator', ...GRAMMAR_KEYS]);
  const order = resolveComparator(options.comparator);
  const segments = split(path, grammar);
  const compared: ComparedPath = {
    text: path,
    isEqualled: (pattern) =>
      pattern.source === path || (pattern.literal && !!segments && !!align(pattern, segments)),
  };
  return (a, b) =>
    Math.sign(order(parse(checkSource(a), grammar), parse(checkSource(b), grammar), compared));
}

/**
 * Joins two patterns with one separator between them. An outer one that ends in `/*` loses the
 * star.
 *
 * @example
 * combinePatterns('/hotels/*', '{id}'); // '/hotels/{id}'
 */
export function combinePatterns(
  outer: string,
  inner: string,
  options: Pick<PatternOptions, 'separator'> = {},
): string {
  // Whether a regex is safe is for whoever matches with the result to decide.
  const grammar: Grammar = { ...grammarOf(options, ['separator']), regex: 'native' };
  const joined = join(checkSource(outer), checkSource(inner), grammar.separator);
  parse(joined, grammar);
  return joined;
}

function checkSource(source: unknown): string {
  if (typeof source === 'string') return source;
  const message = `A pattern cannot be ${quote(source)}. Write a string such as '/users/{id}'.`;
  throw new BestmatchError('BESTMATCH_INVALID_PATTERN', message);
}

function grammarOf(given: unknown, keys: readonly string[]): Grammar {
  const options = checkOption.object('', given, keys);
  const { separator = '/' } = options;
  if (typeof separator !== 'string' || !/^[^\\{}*?]$/.test(separator)) {
    const advice = "Write one character that has no meaning in a pattern, such as '/' or '.'.";
    checkOption.fail('separator', separator, advice);
  }
  const caseSensitive = checkOption.choice('caseSensitive', options.caseSensitive, [true, false]);
  const regex = checkOption.choice('regex', options.regex, ['linear', 'native']);
  const variableTypes = resolveVariableTypes(options.variableTypes, { regex, caseSensitive });
  return createGrammar(separator, caseSensitive, regex, variableTypes);
}

/** With slashes the text is a URL's path, and is read as a table would read it. */
function split(text: string, grammar: Grammar): Segments | undefined {
  if (grammar.separator !== '/') return segmentsOf(text.split(grammar.separator), grammar);
  if (text === '') return segmentsOf([], grammar);
  const reading = { grammar, removeSemicolonContent: true, ignoreDuplicateSlashes: false };
  const path = readPath(text, reading);
  return path?.fault ? undefined : path;
}
