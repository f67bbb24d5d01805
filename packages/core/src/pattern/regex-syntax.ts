/*
 * Users write regexes as they know them from JavaScript, RE2 or Java, and each engine would read
 * some of them in its own way: without the `u` flag, `\p{L}` is the four characters `p{L}`.
 *
 * So every regex is first rewritten in one syntax, that of JavaScript with the `u` flag, which
 * decides what it means. `[\p{Greek}\_]` becomes `[\p{Script=Greek}_]`. The native engine runs that
 * as it is, and RE2 is given a copy in which nothing is left that it would read differently.
 */

const HEX = String.raw`[\da-fA-F]`;
const PAIR = String.raw`\\u[dD][89abAB]${HEX}{2}\\u[dD][c-fC-F]${HEX}{2}`;
const BY_NUMBER = String.raw`${PAIR}|\\(?:[xu]\{${HEX}+\}|x${HEX}{2}|u${HEX}{4}|c[A-Za-z]|[0-7]{1,3})`;
const SET = String.raw`\\[dDsSwW]|\\[pP](?:\{[^}]*\}|.)`;
const POSIX_SET = String.raw`\[:\^?[a-z]+:\]`;
const CLASS = String.raw`\[\^?(?:${POSIX_SET}|\\.|[^\\\]])*\]`;
const CHARACTER = String.raw`(?!${SET}|${POSIX_SET})(?:${BY_NUMBER}|\\?.)`;

/** Finds each part of a regex that may need another spelling. A whole class is one part. */
const REGEX_TOKEN = new RegExp(
  [
    String.raw`\\Q(?<quoted>.*?)(?:\\E|$)`,
    `(?<bracketed>${CLASS})`,
    `(?<set>${SET})`,
    String.raw`(?<repeat>\{\d+(?:,\d*)?\})`,
    String.raw`(?<kept>\\[bB]|\\k(?=<))`,
    String.raw`\(\?P<|${BY_NUMBER}|\\.|[\]{}]`,
  ].join('|'),
  'gsu',
);
const CLASS_ITEM = new RegExp(`(${SET}|${POSIX_SET})|(${CHARACTER})(?:-(${CHARACTER}))?`, 'gsu');

/** RE2's spellings of what JavaScript also has. */
const RESPELT: Readonly<Record<string, string>> = { '\\A': '^', '\\z': '$', '(?P<': '(?<' };
const CONTROLS: Readonly<Record<string, number>> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13 };

/** What `[:alpha:]` and Java's `\p{Alnum}` stand for. They hold only ASCII. */
const POSIX_SETS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    alnum: '0-9A-Za-z',
    alpha: 'A-Za-z',
    ascii: '\\x00-\\x7f',
    blank: '\\t ',
    cntrl: '\\x00-\\x1f\\x7f',
    digit: '0-9',
    graph: '!-~',
    lower: 'a-z',
    print: ' -~',
    punct: '!-/:-@\\[-`{-~',
    space: '\\t-\\r ',
    upper: 'A-Z',
    word: '0-9A-Z_a-z',
    xdigit: '0-9A-Fa-f',
  }),
);

/**
 * Rewrites a regex in the syntax of JavaScript's `u` flag. This throws on a set of characters with
 * an unknown name, and leaves every other mistake for the engine to report. Inline flags stay as
 * they are.
 */
export function toUnicodeSyntax(written: string): string {
  const mostGroups = written.split('(').length - 1;
  return written.replace(REGEX_TOKEN, (token, ...found: unknown[]) => {
    const { quoted, bracketed, set, repeat, kept } = found.at(-1) as Record<string, string>;
    if (quoted !== undefined) return escapeRegex(quoted);
    if (bracketed) return rewriteClass(bracketed);
    if (set) return setOf(set).replace(/^(?!\\[dDsSwWpP]).*/s, '[$&]');
    // RE2 reads `a{02}` as plain text.
    if (repeat) return repeat.replace(/\d+/g, (count) => String(Number(count)));
    // `\12` refers to a group if there can be twelve, and is an octal number otherwise.
    const group = Number(/^\\([1-9]\d*)$/.exec(token)?.[1]);
    if (kept || group <= Math.max(mostGroups, 9)) return token;
    return RESPELT[token] ?? escapeRegex(characterOf(token));
  });
}

/** Whether a result of `toUnicodeSyntax` means the same to every engine and schema validator. */
export function isPortable(source: string): boolean {
  // Only recent versions of JavaScript read `(?i:a)`.
  const hasInlineFlags = /\(\?[a-zA-Z-]/.test(source.replace(/\\.|\[(?:\\.|[^\]])*\]/gs, '_'));
  return !hasInlineFlags && compiles(source);
}

/**
 * Prepares a result of `toUnicodeSyntax` for RE2, by writing `\s` and `\p{…}` as ranges. RE2 has a
 * narrower `\s`, fewer names for properties, and its own version of Unicode.
 */
export function withSetsSpeltOut(source: string): string {
  const spell = (set: string): string => (/^\\[sSpP]/.test(set) ? rangesOf(set) : set);
  return source.replace(/\[(?:\\.|[^\]])*\]|\\[pP]\{.*?\}|\\./gs, (token) => {
    // RE2 has no backreferences, but would take some of them for plain text.
    if (/^\\[1-9k]/.test(token)) throw new Error(`${token} refers to a group`);
    if (/^\\[sSpP]/.test(token)) return `[${spell(token)}]`;
    return token.replace(/\\[pP]\{.*?\}|\\./gs, spell);
  });
}

/** Writes text so that a regex reads it as a literal. */
export function escapeRegex(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&').replace(/[\p{Cc}\p{Cs}]/gu, byNumber);
}

function rewriteClass(written: string): string {
  const start = written.startsWith('[^') ? '[^' : '[';
  const items = written.slice(start.length, -1);
  const spell = (token: string): string =>
    /^[^\\[-]/.test(token) ? token : escapeRegex(characterOf(token)).replace('-', '\\-');
  const rewritten = items.replace(
    CLASS_ITEM,
    (item, set: string | undefined, from: string, to: string | undefined, at: number) => {
      if (set) return setOf(set);
      if (item === '-' && (at === 0 || at === items.length - 1)) return item;
      return to ? `${spell(from)}-${spell(to)}` : spell(from);
    },
  );
  return `${start}${rewritten}]`;
}

/** The one character that a token stands for. An escape with no meaning stands for its letter. */
function characterOf(token: string): string {
  if (!token.startsWith('\\')) return token;
  const text = token.slice(1);
  if (/^[0-7]/.test(text)) return String.fromCodePoint(parseInt(text, 8));
  if (/^c./.test(text)) return String.fromCodePoint(text.charCodeAt(1) % 32);
  if (/^[xu]./.test(text)) {
    return String.fromCodePoint(...text.match(/[\da-f]+/gi)!.map((hex) => parseInt(hex, 16)));
  }
  return text in CONTROLS ? String.fromCodePoint(CONTROLS[text]!) : text;
}

/** A set such as `\d`, `\pL`, `\p{^Greek}` or `[:alpha:]`, as it is written inside a class. */
function setOf(token: string): string {
  if (/^\\[^pP]/.test(token)) return token;
  const name = token.replace(/^(?:\[:|\\.\{?)\^?|(?::\]|\})$/g, '');
  const isNegated = token.startsWith('\\P') !== token.includes('^');
  // RE2 writes `Greek` for `Script=Greek`, and `Lc` for `LC`.
  const names = token.startsWith('[') ? [] : [name, `Script=${name}`, name.toUpperCase()];
  const property = names.find((one) => compiles(`\\p{${one}}`));
  if (property) return `\\${isNegated ? 'P' : 'p'}{${property}}`;
  const ascii = POSIX_SETS.get(name.toLowerCase());
  if (!ascii) throw new Error(`${token} is no known set of characters`);
  return isNegated ? rangesOf(`[^${ascii}]`) : ascii;
}

const LAST_CODE_POINT = 0x10ffff;
const knownRanges = new Map<string, string>();

/** The characters that the native engine finds in a set, as the ranges of a class. */
function rangesOf(set: string): string {
  let ranges = knownRanges.get(set);
  if (ranges !== undefined) return ranges;
  const regex = new RegExp(set, 'u');
  // Trying every character is slow, and only Unicode's properties tell apart those past U+FFFF.
  const last = /^\\p/i.test(set) ? LAST_CODE_POINT : 0xffff;
  const holds = (point: number): boolean => regex.test(String.fromCodePoint(point));
  ranges = '';
  for (let from = 0; from <= last; from++) {
    if (!holds(from)) continue;
    let to = from;
    while (to < last && holds(to + 1)) to++;
    const ends = [from, to === last ? LAST_CODE_POINT : to];
    ranges += ends.map((point) => byNumber(String.fromCodePoint(point))).join('-');
    from = to + 1;
  }
  knownRanges.set(set, ranges);
  return ranges;
}

function byNumber(char: string): string {
  return `\\u{${char.codePointAt(0)!.toString(16)}}`;
}

function compiles(source: string): boolean {
  try {
    new RegExp(source, 'u');
    return true;
  } catch {
    return false;
  }
}
