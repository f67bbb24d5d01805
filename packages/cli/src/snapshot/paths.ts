import { parse, quote, type Grammar, type NativePattern, type RoutePattern } from '#core/tooling';
import { parsePattern } from 'bestmatch';
import { keyOf, PATH_FLAGS, type NativePathData } from './format';

/** One pattern of a route as data. `all` are the patterns of its table. */
export function pathData(own: RoutePattern, all: readonly RoutePattern[]): string | NativePathData {
  const { pattern, native, nativeSegments } = own;
  if (!native) return own.source;
  const hasMatcher = !!native.match && !native.exact;
  const has = { ...native, leftmost: !!native.compare, matcher: hasMatcher };
  const flags = PATH_FLAGS.filter((flag) => has[flag]);
  const outerSegments = pattern.segments.length - nativeSegments;
  const verdicts = verdictsOf(own, all);
  const keysWhere = (sign: number): string[] =>
    [...verdicts].flatMap(([key, verdict]) => (Math.sign(verdict) === sign ? key : [])).sort();
  const [beats, losesTo] = [keysWhere(-1), keysWhere(1)];
  return {
    ...textsOf(own),
    ...(outerSegments > 0 && { outerSegments }),
    ...(flags.length > 0 && { flags }),
    ...(native.tail && { tail: native.tail }),
    ...(hasMatcher && native.regex && { regex: String(native.regex) }),
    ...(beats.length > 0 && { beats }),
    ...(losesTo.length > 0 && { losesTo }),
  };
}

function textsOf({ source, pattern }: RoutePattern): NativePathData {
  return source === pattern.source ? { source } : { source, pattern: pattern.source };
}

/**
 * The verdicts of the framework's `compare` between a pattern and each other that could take the
 * same request. They are needed only for a pattern with a matcher of its own or a mixed segment.
 */
function verdictsOf(own: RoutePattern, all: readonly RoutePattern[]): Map<string, number> {
  const { native, pattern } = own;
  const isPlain = !native?.match && pattern.segments.every(({ kind }) => kind !== 'mixed');
  if (isPlain || !native?.compare) return new Map();
  const rivals = all.filter((other) => other.native?.compare && mayOverlap(own, other));
  return new Map(rivals.map((other) => [keyOf(textsOf(other)), native.compare!(other.native!)]));
}

function mayOverlap({ pattern: a }: RoutePattern, { pattern: b }: RoutePattern): boolean {
  for (const [i, one] of a.segments.entries()) {
    const other = b.segments[i];
    if (!other || one.kind === 'double-star' || other.kind === 'double-star') break;
    if (one.kind === 'literal' && other.kind === 'literal' && one.key !== other.key) return false;
  }
  return true;
}

const dataOf = new WeakMap<NativePattern, NativePathData>();

/** Restores a pattern. `note` gets a sentence if its matcher could not be kept. */
export function restorePath(
  data: string | NativePathData,
  grammar: Grammar,
  note: (sentence: string) => void,
): RoutePattern {
  if (typeof data === 'string') {
    return { source: data, pattern: parse(data, grammar), native: undefined, nativeSegments: 0 };
  }
  const { source, outerSegments = 0, flags = [], tail } = data;
  const pattern = parse(data.pattern ?? source, grammar);
  const shape = lastSegments(pattern.source, pattern.segments.length - outerSegments, grammar);
  const regex = data.regex === undefined ? undefined : readRegex(data.regex);
  if (flags.includes('matcher') && !regex) {
    note(`Only the framework knows which paths ${quote(source)} takes.`);
  }
  // Without a regex, every path that fits the shape is taken. The shape of an opaque pattern says
  // nothing, so that takes no path.
  const fits = (path: string): boolean => regex?.test(path) ?? !flags.includes('opaque');
  const native: NativePattern = {
    source,
    shape,
    trailingSlash: flags.includes('trailingSlash'),
    emptyVariables: flags.includes('emptyVariables'),
    opaque: flags.includes('opaque'),
    ...(tail && { tail }),
    ...(flags.includes('matcher') && { match: matcherOf(shape, fits, grammar) }),
    ...(regex && { regex }),
    ...(flags.includes('leftmost') && { compare: (other) => compare(data, dataOf.get(other)) }),
  };
  dataOf.set(native, data);
  return { source, pattern, native, nativeSegments: pattern.segments.length - outerSegments };
}

/**
 * The last `count` segments of a pattern's text. A slash may also be part of a constraint, so the
 * text is parsed from each slash in turn.
 */
function lastSegments(text: string, count: number, grammar: Grammar): string {
  for (let at = 0; at >= 0; at = text.indexOf('/', at + 1)) {
    try {
      if (parse(text.slice(at), grammar).segments.length === count) return text.slice(at);
    } catch {
      // This slash is inside braces.
    }
  }
  return '';
}

function readRegex(text: string): RegExp {
  const [, source, flags = ''] = /^\/(.*)\/([a-z]*)$/s.exec(text) ?? [];
  if (source === undefined) throw new Error(`${quote(text)} is no regex.`);
  return new RegExp(source, flags.replace(/[gy]/g, ''));
}

function matcherOf(
  shape: string,
  fits: (path: string) => boolean,
  grammar: Grammar,
): NonNullable<NativePattern['match']> {
  // A version may be read from one of the variables.
  const variables = parsePattern(shape || '/', { caseSensitive: grammar.caseSensitive });
  return (path) => (fits(path) ? (variables.match(path) ?? {}) : undefined);
}

function compare(a: NativePathData, b: NativePathData | undefined): number {
  if (!b) return 0;
  const wins = (one: NativePathData, other: NativePathData): boolean =>
    Boolean(one.beats?.includes(keyOf(other)) || other.losesTo?.includes(keyOf(one)));
  return Number(wins(b, a)) - Number(wins(a, b));
}
