/*
 * The automaton reads a path once, from left to right, and gives the *state* in which it ends.
 *
 * Invariant: paths that end in the same state fit the same variants of the same patterns. There are
 * two exceptions, which `plan.ts` checks for each request: a pattern that goes on after a double
 * star, and one that only a framework can match.
 *
 * Take the patterns `/users/me`, `/users/{id}` and `/{page}/edit`. A state stands for all the nodes
 * of the trie that the segments so far can have led to, so nothing is ever tried twice:
 *
 *   state 1 (the root)
 *   ├─ users ──► state 2 (/users, /{page})
 *   │            ├─ me ─────► state 4 (/users/me, /users/{id})
 *   │            ├─ edit ───► state 5 (/users/{id}, /{page}/edit)
 *   │            └─ other ──► state 6 (/users/{id})
 *   └─ other ──► state 3 (/{page})
 *                ├─ edit ───► state 7 (/{page}/edit)
 *                └─ other ──► state 8 (none)
 *
 * `/users/7` and `/users/ann` both end in state 6. For `/users/eda` the letters `e` and `d` follow
 * the literal `edit`; at `a` no literal is left, so the rest of the segment is skipped, and it too
 * ends in state 6.
 */
import type { Settings } from '../options/settings';
import { decode } from '../path/escape';
import { isDotSegment } from '../path/read';
import type { TrieNode } from '../select/trie';
import type { CacheMemory } from './memory';
import * as table from './letter-table';
import { States, UNKNOWN as IMPORTED_UNKNOWN } from './states';

// Copied into constants, which V8 folds into the loop below. It would load an import each time.
const { ASCII, LETTER_BITS, LETTER_MASK, SLASH } = table;
const UNKNOWN = IMPORTED_UNKNOWN;

const QUESTION_MARK = 0x3f;
const HASH = 0x23;
const DOT = 0x2e;
const SEMICOLON = 0x3b;

/** `respelt` has one bit for each segment, so a deeper path is not cached. */
const MAX_SEGMENTS = 31;
/** Keeps the count of walks a small integer, which V8 stores with no allocation. */
const WALK_MASK = 2 ** 30 - 1;

/**
 * *Plain* characters need no escape and have no special meaning in a path. A star is not plain: the
 * path `/a/*` equals the pattern `/a/*`, and that changes the ranking.
 */
const PLAIN = /^[\w\-.~!$&'()+,=:@]*$/;
/** The code of every character that is not plain. */
const SPECIAL = 0;
/** Matrix content, up to its first escape. `/a;x=%41` is left to `select/`, which checks the escape. */
const MATRIX_CONTENT = /[^/?#%]*/y;

/** The results of `codesFor`. There are four at most, and all tables share them. */
const knownCodes = new Map<string, Uint8Array>();

/** For each ASCII character, the letter to look up for it, or `SPECIAL`. */
function codesFor(caseSensitive: boolean, dotIsPlain: boolean): Uint8Array {
  const codeOf = (char: string): number => {
    if (!PLAIN.test(char) || (char === '.' && !dotIsPlain)) return SPECIAL;
    return (caseSensitive ? char : char.toLowerCase()).charCodeAt(0);
  };
  const key = `${caseSensitive} ${dotIsPlain}`;
  const codes =
    knownCodes.get(key) ??
    new Uint8Array(ASCII).map((_, code) => codeOf(String.fromCharCode(code)));
  knownCodes.set(key, codes);
  return codes;
}

export class Automaton {
  /** Where each segment of the last walked path starts, and then one past the end of the path. */
  readonly starts = new Int32Array(MAX_SEGMENTS + 2).fill(1);
  /** How many segments the last walked path has. */
  count = 0;
  /** A bit for each segment of that path that was not plainly spelt, such as `%61` or `a;x`. */
  respelt = 0;
  /** How many paths have been walked. The count wraps around at `WALK_MASK`. */
  walks = 0;
  /** The segments that `respelt` marks, decoded and without matrix content. */
  // Stryker disable next-line ArrayDeclaration,StringLiteral: each item is set before it is read
  private readonly values: string[] = new Array<string>(MAX_SEGMENTS).fill('');
  private readonly states: States;
  /** Each plain character, folded if case is ignored, and `SPECIAL` for the rest. */
  private readonly codes: Uint8Array;

  constructor(
    root: TrieNode,
    private readonly settings: Settings,
    memory: CacheMemory,
  ) {
    const { grammar, suffixPatternMatch } = settings;
    const dotIsPlain = !suffixPatternMatch;
    this.codes = codesFor(grammar.caseSensitive, dotIsPlain);
    const isLaidOut = (literal: string): boolean =>
      PLAIN.test(literal) && /^[^.]/.test(literal) && (dotIsPlain || !literal.includes('.'));
    this.states = new States(root, settings, isLaidOut, memory);
  }

  /**
   * The number of the state in which a URL's path ends, or `UNKNOWN`. This loop only repeats steps
   * that `States` has recorded. It leaves any other segment to `step`.
   */
  walk(url: string): number {
    const { starts, codes, states } = this;
    const { letters } = states;
    const { length } = url;
    if (length === 0 || url.charCodeAt(0) !== SLASH) return UNKNOWN;
    this.respelt = 0;
    this.walks = (this.walks + 1) & WALK_MASK;
    let row = states.root | 0;
    let depth = 1;
    let at = 1;

    for (;;) {
      // Follow literals, and the slashes between them, as far as the table goes. Each slash adds 1
      // to `depth` by arithmetic, since the processor would mispredict an `if`. Each `| 0` spares
      // V8 a check for overflow.
      const { cells, owners } = letters;
      let char = QUESTION_MARK;
      while (at < length) {
        char = url.charCodeAt(at);
        if (char >= ASCII) break;
        const cell = cells[(row + char) | 0]!;
        if ((cell & LETTER_MASK) !== char) break;
        row = cell >> LETTER_BITS;
        starts[depth] = at = (at + 1) | 0;
        depth = (depth - (((char ^ SLASH) - 1) >> 31)) | 0;
      }
      if (depth > MAX_SEGMENTS) return UNKNOWN;
      if (at === length) char = QUESTION_MARK;

      const code = char < ASCII ? codes[char]! : SPECIAL;
      if (code !== char && code !== SPECIAL && (cells[row + code]! & LETTER_MASK) === code) {
        // A capital letter, where case is ignored.
        row = cells[row + code]! >> LETTER_BITS;
        at++;
        continue;
      }

      let next = UNKNOWN;
      if (char === QUESTION_MARK) next = letters.linkFrom(row);
      else if (code !== SPECIAL && char !== DOT) {
        // No literal has this letter. Skip to the end of the segment, as long as it is plain.
        do char = ++at < length ? url.charCodeAt(at) : QUESTION_MARK;
        while (char < ASCII && codes[char] !== SPECIAL);
        if (char === SLASH || char === QUESTION_MARK) next = states.otherwise[owners[row]!]!;
      }
      if (next === UNKNOWN) {
        next = this.step(url, row, depth - 1, at);
        if (next === UNKNOWN) return UNKNOWN;
        at = starts[depth]! - 1;
        char = at < length ? url.charCodeAt(at) : QUESTION_MARK;
      }

      starts[depth] = ++at;
      if (char !== SLASH) {
        this.count = depth;
        return letters.owners[next]!;
      }
      // No route can fit now, and that is a 404 even if the rest of the path has a fault.
      if (next === states.deadEnd) return states.pastDeadEnd;
      row = next | 0;
      depth++;
    }
  }

  /**
   * A user's function may match another URL with this table, which overwrites `starts`. This walks
   * `url` again if that has happened. `walks` is the count from before the function was called.
   */
  returnTo(walks: number, url: string): void {
    if (this.walks !== walks) this.walk(url);
  }

  /** The last walked path, if it needs no decoding. */
  plainPath(url: string): string | undefined {
    return this.respelt === 0 ? url.slice(0, this.starts[this.count]! - 1) : undefined;
  }

  /** A segment of the last walked path, decoded and without matrix content. */
  segment(url: string, index: number): string {
    const { starts } = this;
    if (this.respelt & (1 << index)) return this.values[index]!;
    return url.slice(starts[index], starts[index + 1]! - 1);
  }

  /**
   * Takes the step for the segment at `index`, and notes where that segment ends. `row` is any row of
   * the state before the segment. The loop has already found the text before `from` to be plain.
   *
   * Gives the first row of the next state. Gives `UNKNOWN` for a fault, such as `/..` or `/%`, and
   * for a rare spelling, such as `/a//b` or `/a#b`.
   */
  private step(url: string, row: number, index: number, from: number): number {
    const { states, settings, codes, starts } = this;
    const { length } = url;
    let isPlain = true;
    let char = QUESTION_MARK;
    let end = from;
    for (; end < length; end++) {
      char = url.charCodeAt(end);
      if ((char < ASCII && codes[char] !== SPECIAL) || char === DOT) continue;
      if (char === SLASH || char === QUESTION_MARK || char === SEMICOLON || char === HASH) break;
      isPlain = false;
    }
    const sent = url.slice(starts[index], end);
    const value = isPlain ? sent : decode(sent);
    if (value === undefined || isDotSegment(value)) return UNKNOWN;
    if (!isPlain && /[*{?]/.test(value)) return UNKNOWN;

    if (char === SEMICOLON && settings.removeSemicolonContent) {
      MATRIX_CONTENT.lastIndex = end;
      MATRIX_CONTENT.test(url);
      end = MATRIX_CONTENT.lastIndex;
      isPlain = false;
    }
    char = end < length ? url.charCodeAt(end) : QUESTION_MARK;
    if (char !== SLASH && char !== QUESTION_MARK) return UNKNOWN;
    starts[index + 1] = end + 1;
    if (!isPlain) {
      this.respelt |= 1 << index;
      this.values[index] = value;
    }

    const isLast = char !== SLASH;
    if (value === '') return isLast ? states.afterTrailingSlash(row) : UNKNOWN;
    return isLast && settings.suffixPatternMatch
      ? states.afterSuffixed(row, value)
      : states.after(row, value);
  }
}
