import type { RE2JS } from 're2js';
import { printable } from '../errors/text';
import { re2 } from '../libraries/on-demand';

export type RegexEngine = 'linear' | 'native';

export interface RegexOptions {
  readonly regex: RegexEngine;
  readonly caseSensitive: boolean;
}

/** What `{id:regex}` or `{id:type}` asks of a whole value. */
export interface Constraint {
  /** The regex, also for a named type. Constraints with one source accept the same values. */
  readonly source: string;
  /** The name of the type, if it was written as one. */
  readonly name?: string;
  /** The JSON Schema of a built-in type, if one says it better than the regex. */
  readonly schema?: Readonly<Record<string, string>> | undefined;
  test(value: string): boolean;
}

/** Matches a whole value, and gives the text of the named groups. */
export type GroupMatcher = (value: string) => ((name: string) => string) | undefined;

const ATOM = String.raw`(?:\\[dDwW.\-]|\[(?:\\.|[^\\\][])+\]|[\w.@~,=-])`;
const FIXED_RUN = String.raw`(?:${ATOM}(?:\{\d{1,3}\})?)*`;
const REPEAT = String.raw`(?:[+*?]|\{\d{1,3},\d{0,3}\})`;

/**
 * With one repeat of one character at most, or only a choice of words, a backtracking engine has
 * one decision to undo, so the native one is linear too, and much faster.
 */
const NEVER_BLOWS_UP = new RegExp(
  String.raw`^(?:${FIXED_RUN}(?:${ATOM}${REPEAT}${FIXED_RUN})?|[\w-]+(?:\|[\w-]+)+)$`,
);

/** Throws the engine's own error if it cannot read the source. */
export function compileConstraint(written: string, options: RegexOptions): Constraint {
  const source = withoutAnchors(written);
  if (options.regex === 'native' || NEVER_BLOWS_UP.test(source)) {
    const native = compileNative(source, options);
    return { source, test: (value) => native.test(value) };
  }
  const linear = compileLinear(source, options);
  return { source, test: (value) => linear.matches(value) };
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

/** A constraint is anchored anyway, and inside a mixed segment its own anchors would never hold. */
function withoutAnchors(source: string): string {
  return source.replace(/^\^/, '').replace(/(?<!\\)((?:\\\\)*)\$$/, '$1');
}

function compileNative(source: string, { caseSensitive }: RegexOptions): RegExp {
  // Alone first: inside our brackets, `a)(b` would pass for a regex.
  const compile = (flags: string): RegExp =>
    new RegExp(`^(?:${new RegExp(source, flags).source})$`, flags);
  const flags = caseSensitive ? 's' : 'si';
  try {
    return compile(`${flags}u`);
  } catch {
    // Unicode mode refuses harmless escapes such as `\-`.
    return compile(flags);
  }
}

function compileLinear(source: string, { caseSensitive }: RegexOptions): RE2JS {
  const { RE2JS } = re2();
  const flags = RE2JS.DOTALL | (caseSensitive ? 0 : RE2JS.CASE_INSENSITIVE);
  return RE2JS.compile(RE2JS.translateRegExp(source), flags);
}
