import { decode } from '../path/escape';
import type { Trie } from '../select/trie';
import * as characters from './characters';
import * as layout from './states';

// Copied into constants, which V8 folds into the loops below. It would load an import each time.
const { ASCII, END_OF_PATH, ESCAPE, SEPARATOR } = characters;
const { ROOT, UNKNOWN } = layout;
const { kind: KIND, literals: LITERALS, other: OTHER } = layout.StateField;
const { runLength: RUN_LENGTH, next: NEXT, run: RUN } = layout.ForkField;
const { firstLetter: FIRST_LETTER, branchCount: BRANCH_COUNT } = layout.ForkField;

/** A deeper path goes the long way. */
const MAX_SEGMENTS = 32;
const SLASH = 0x2f;
const QUESTION_MARK = 0x3f;
const DOT = 0x2e;

/**
 * Sorts paths into kinds, in one pass and with no backtracking. Two paths of one kind pass and fail
 * the same segments of every pattern.
 */
export class Automaton {
  /** Where each segment of the last walked path starts, and one past the end of the path. */
  readonly starts = new Int32Array(MAX_SEGMENTS + 2);
  /** How many segments that path has. */
  count = 0;
  /** Whether it has an escape, which is then in no literal. */
  escaped = false;
  /** The state from which it took its last step. */
  private beforeLast = ROOT;
  private readonly states: layout.States;
  private readonly codes: Uint8Array;

  constructor(trie: Trie<unknown>, caseSensitive: boolean) {
    this.states = new layout.States(trie, caseSensitive);
    this.codes = characters.characterCodes(caseSensitive);
  }

  /** The path's kind, or `UNKNOWN`. */
  walk(url: string): number {
    if (url.charCodeAt(0) !== SLASH) return UNKNOWN;
    this.escaped = false;
    const state = this.follow(url, url.length, ROOT, 0);
    return state === UNKNOWN ? UNKNOWN : this.states.cells[state + KIND]!;
  }

  /**
   * The kind of the last walked path under suffix matching, if its last segment has one dot. Every
   * variant then cuts there, so the kinds of the whole and of the stem, and which of the listed
   * extensions it has (counted from 1), tell what fits.
   */
  walkSuffixed(url: string, wholeKind: number, dot: number, listed: number): number {
    const { starts, count } = this;
    const afterEnd = starts[count]!;
    const stem = this.follow(url, dot, this.beforeLast, count - 1);
    starts[count] = afterEnd;
    return stem === UNKNOWN ? UNKNOWN : this.states.suffixedKind(stem, wholeKind, listed);
  }

  /** Reads from the segment at `depth` to the query, or to `length`. */
  private follow(url: string, length: number, state: number, depth: number): number {
    const { codes, starts, states } = this;
    let at = depth === 0 ? 1 : starts[depth]!;
    for (; depth < MAX_SEGMENTS; at++) {
      const { cells } = states;
      const start = (starts[depth++] = at);
      let next = 0;
      let stop = END_OF_PATH;

      // A letter that a literal has is ordinary, so if the literal fails it need not be read again.
      let fork = cells[state + LITERALS]!;
      while (fork !== 0) {
        let cell = fork + RUN;
        const branches = cell + cells[fork + RUN_LENGTH]!;
        if (at + branches - cell > length) break;
        for (; cell < branches; cell++, at++) {
          const char = url.charCodeAt(at);
          if (char !== cells[cell] && (char >= ASCII || codes[char] !== cells[cell])) break;
        }
        if (cell < branches) break;
        const char = at < length ? url.charCodeAt(at) : QUESTION_MARK;
        if (char === SLASH || char === QUESTION_MARK) {
          next = cells[fork + NEXT]!;
          if (next === UNKNOWN) next = this.firstTime(state, fork, url.slice(start, at));
          if (char === SLASH) stop = SEPARATOR;
          break;
        }
        const branch = char < ASCII ? codes[char]! - cells[fork + FIRST_LETTER]! : -1;
        fork = branch >= 0 && branch < cells[fork + BRANCH_COUNT]! ? cells[branches + branch]! : 0;
        if (fork !== 0) at++;
      }

      if (next === 0) {
        let hasEscape = false;
        for (; at < length; at++) {
          const char = url.charCodeAt(at);
          if (char >= ASCII) return UNKNOWN;
          const code = codes[char]!;
          if (code > END_OF_PATH) continue;
          if (code < ESCAPE) return UNKNOWN;
          if (code === ESCAPE) hasEscape = true;
          else {
            stop = code;
            break;
          }
        }
        if (at === start) next = stop === SEPARATOR ? UNKNOWN : states.afterTrailingSlash(state);
        else if (hasEscape) next = this.afterEscaped(state, url.slice(start, at));
        // A leading dot may be a dot segment, or leave one when an extension is cut off.
        else if (url.charCodeAt(start) === DOT) next = UNKNOWN;
        else next = cells[state + OTHER] || states.afterOther(state, url.slice(start, at));
      }

      if (next === UNKNOWN || stop === END_OF_PATH) {
        starts[depth] = at + 1;
        this.count = depth;
        this.beforeLast = state;
        return next;
      }
      state = next;
    }
    return UNKNOWN;
  }

  private firstTime(state: number, fork: number, literal: string): number {
    return literal.startsWith('.') ? UNKNOWN : this.states.afterLiteral(state, fork, literal);
  }

  /** An escape may hide a literal, a dot or a wildcard's own character. Those go the long way. */
  private afterEscaped(state: number, raw: string): number {
    const segment = decode(raw);
    if (
      segment === undefined ||
      /^\.|[*{?]/.test(segment) ||
      this.states.hasLiteral(state, segment)
    )
      return UNKNOWN;
    this.escaped = true;
    return this.states.afterOther(state, segment);
  }
}
