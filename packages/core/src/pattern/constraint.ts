import type { RE2JS } from 're2js';
import { printable } from '../errors/text';
import { re2 } from '../libraries/on-demand';
import { isPortable, toUnicodeSyntax, withSetsSpeltOut } from './regex-syntax';

export type RegexEngine = 'linear' | 'native';

export interface RegexOptions {
  readonly regex: RegexEngine;
  readonly caseSensitive: boolean;
}

/** What `{id:regex}` or `{id:type}` asks of a whole value. */
export interface Constraint {
  /** The regex as written, or that of the named type. Equal sources accept the same values. */
  readonly source: string;
  /**
   * The regex as JavaScript reads it with the flags `su`, without anchors. It is `undefined` if
   * JavaScript has no way to say it, as for `(?i)abc`.
   */
  readonly portable: string | undefined;
  /** Whether the regex also has the flag `i`. This is never so for a built-in type. */
  readonly ignoresCase: boolean;
  /** The name of the type, if it was written as one. */
  readonly name?: string;
  /** The JSON Schema of a built-in type, if one says it better than the regex. */
  readonly schema?: Readonly<Record<string, string>> | undefined;
  test(value: string): boolean;
}

/** Matches a whole value, and gives the text of the named groups. */
export type GroupMatcher = (value: string) => ((name: string) => string) | undefined;

const ATOM = String.raw`(?:\\[dDsSwW.]|\\[pP]\{[\w=]+\}|\[(?:\\.|[^\\\][])+\]|[\w.@~,=-])`;
const FIXED_RUN = String.raw`(?:${ATOM}(?:\{\d{1,3}\})?)*`;
const REPEAT = String.raw`(?:[+*?]|\{\d{1,3},\d{0,3}\})`;

/**
 * Recognises a regex that has at most one repeat, of a single character (`v\d+`), or that is only a
 * choice of words (`png|jpg`). A backtracking engine has one decision to undo there, so the native
 * engine runs it in linear time too, and much faster than RE2.
 */
const NEVER_BLOWS_UP = new RegExp(
  String.raw`^(?:${FIXED_RUN}(?:${ATOM}${REPEAT}${FIXED_RUN})?|[\w-]+(?:\|[\w-]+)+)$`,
);

/** Throws the engine's own error if it cannot read the source. */
export function compileConstraint(written: string, options: RegexOptions): Constraint {
  const source = withoutAnchors(written);
  const regex = regexFor(source);
  const portable = isPortable(regex) ? regex : undefined;
  const described = { source, portable, ignoresCase: !options.caseSensitive };
  if (options.regex === 'native' || NEVER_BLOWS_UP.test(regex)) {
    const native = compileNative(regex, options);
    return { ...described, test: (value) => native.test(value) };
  }
  const linear = compileLinear(regex, options);
  return { ...described, test: (value) => linear.matches(value) };
}

/** What the engines are given for the source of a constraint. */
export function regexFor(source: string): string {
  return withoutAnchors(toUnicodeSyntax(source));
}

/** What to tell someone whose regex `compileConstraint` has refused. */
export function regexAdvice(
  source: string,
  error: unknown,
  { regex }: RegexOptions,
  example: string,
): string {
  return regex === 'linear' && /\(\?<?[=!]|\\[1-9k]/.test(source)
    ? "Lookaround and backreferences can be slow. Rewrite the regex, or set regex: 'native'."
    : `The regex cannot be read (${reasonOf(error)}). Write one such as ${example}.`;
}

export function reasonOf(error: unknown): string {
  return printable(error instanceof Error ? error.message : String(error));
}

/** The source must be made of what `regexFor` and `escapeRegex` give. */
export function compileGroups(source: string, options: RegexOptions): GroupMatcher {
  if (options.regex === 'native') {
    const native = compileNative(source, options);
    return (value) => {
      const groups = native.exec(value)?.groups;
      return groups && ((name) => groups[name] ?? '');
    };
  }
  const linear = compileLinear(source, options);
  return (value) => {
    const matcher = linear.matcher(value);
    return matcher.matches() ? (name) => matcher.group(name) ?? '' : undefined;
  };
}

/** Drops `^` and `$`. A constraint is always anchored, and in `v{n:^\d+$}` they could not hold. */
function withoutAnchors(source: string): string {
  return source.replace(/^\^/, '').replace(/(?<!\\)((?:\\\\)*)\$$/, '$1');
}

function compileNative(source: string, { caseSensitive }: RegexOptions): RegExp {
  const flags = caseSensitive ? 'su' : 'isu';
  // The source is compiled alone first, because inside our brackets `a)(b` would pass for a regex.
  return new RegExp(`^(?:${new RegExp(source, flags).source})$`, flags);
}

function compileLinear(source: string, { caseSensitive }: RegexOptions): RE2JS {
  const { RE2JS } = re2();
  const flags = RE2JS.DOTALL | (caseSensitive ? 0 : RE2JS.CASE_INSENSITIVE);
  return RE2JS.compile(RE2JS.translateRegExp(withSetsSpeltOut(source)), flags);
}
