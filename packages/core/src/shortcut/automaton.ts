import { fitsSegment, type Segment } from '../pattern/segment';
import type { Trie, TrieNode } from '../table/trie';
import * as characters from './characters';

const { ASCII, END_OF_PATH, SEPARATOR, characterCodes, isOrdinary, mix } = characters;

/** What `walk` gives for a path that it cannot classify. */
export const UNKNOWN = -1;

/** A deeper path is not ordinary. */
const MAX_SEGMENTS = 32;
/** The results of a state's tests must fit in a small integer. */
const MAX_TESTS = 30;
/** Overlapping patterns can multiply states, so a client must not be able to make them all. */
const STATES_PER_NODE = 8;
const SPARE_STATES = 1024;

const SLASH = 0x2f;
const DOT = 0x2e;

// A state is a record in `cells`: these fields, then a hash table of its literals.
const ID = 0;
/** Where any other segment leads. It stays 0 in a state with tests. */
const OTHER = 1;
const SLOT_MASK = 2;
/** The latest entry of `State.steps` to be used for an extension, and the kind it gives. */
const SUFFIX_KEY = 3;
const SUFFIX_KIND = 4;
const HEADER = 5;
// A slot of that table.
const HASH = 0;
/** An offset into `letters`, or 0 in an empty slot. */
const LITERAL = 1;
/** 0 until a request first takes this step. */
const NEXT = 2;
const SLOT = 3;

/** Cell 0 is unused, so that 0 can mean "none". */
const ROOT = 1;
/** In `State.steps`, the results of tests are above this key, and extensions below. */
const TRAILING_SLASH = -1;

/** What is needed to take a step from a state for the first time. */
interface State {
  readonly nodes: readonly TrieNode[];
  /** The constrained and mixed segments that may come next. */
  readonly tests: readonly Segment[];
  steps: Map<number, number> | undefined;
}

/**
 * Sorts ordinary paths into kinds, in one pass and with no backtracking. A state stands for all the
 * nodes of the trie that a path has reached so far, and two paths that end in one state have passed
 * and failed the same segments of every pattern. States are made when a request first needs them.
 */
export class Automaton {
  /** Where each segment of the last walked path starts, and one past the end of the path. */
  readonly starts = new Int32Array(MAX_SEGMENTS + 2);
  /** How many segments that path has. */
  count = 0;
  /** The state from which it took its last step. */
  private beforeLast = ROOT;
  private cells = new Int32Array(1024);
  private cellCount = ROOT;
  /** Each literal once, ended by a 0. */
  private letters = new Uint8Array(1024);
  private letterCount = 1;
  private readonly literals = new Map<string, number>();
  private readonly states: State[] = [];
  private readonly codes: Uint8Array;
  private readonly maxStates: number;

  constructor(
    trie: Trie<unknown>,
    private readonly caseSensitive: boolean,
  ) {
    this.codes = characterCodes(caseSensitive);
    this.maxStates = trie.size * STATES_PER_NODE + SPARE_STATES;
    this.addState([trie.root]);
  }

  /** The number of the path's kind, counted from 0. */
  walk(url: string): number {
    if (url.charCodeAt(0) !== SLASH) return UNKNOWN;
    const { codes, starts } = this;
    const length = url.length;
    let state = ROOT;
    let at = 0;
    for (let depth = 0; depth < MAX_SEGMENTS;) {
      const start = ++at;
      starts[depth++] = start;
      let hash = 0;
      let stop = END_OF_PATH;
      for (; at < length; at++) {
        const char = url.charCodeAt(at);
        if (char >= ASCII) return UNKNOWN;
        const code = codes[char]!;
        if (code <= END_OF_PATH) {
          stop = code;
          break;
        }
        hash = mix(hash, code);
      }

      if (stop === END_OF_PATH) {
        starts[depth] = at + 1;
        this.count = depth;
        this.beforeLast = state;
        state =
          at === start
            ? this.stepByKey(state, TRAILING_SLASH)
            : this.step(state, url, start, at, hash);
        return state === UNKNOWN ? UNKNOWN : this.cells[state + ID]!;
      }
      if (stop !== SEPARATOR || at === start) return UNKNOWN;
      state = this.step(state, url, start, at, hash);
      if (state === UNKNOWN) return UNKNOWN;
    }
    return UNKNOWN;
  }

  /**
   * The kind of the last walked path under suffix matching, if its last segment has one dot. Every
   * form then cuts there, so the kinds of the whole and of the stem, and which of the listed
   * extensions it has (counted from 1), tell what fits.
   */
  walkSuffixed(url: string, wholeKind: number, dot: number, listed: number): number {
    const start = this.starts[this.count - 1]!;
    let hash = 0;
    for (let at = start; at < dot; at++) hash = mix(hash, this.codes[url.charCodeAt(at)]!);
    const stem = this.step(this.beforeLast, url, start, dot, hash);
    if (stem === UNKNOWN) return UNKNOWN;

    const key = TRAILING_SLASH - 1 - wholeKind - listed * this.maxStates;
    if (this.cells[stem + SUFFIX_KEY] !== key) {
      const next = this.stepByKey(stem, key);
      if (next === UNKNOWN) return UNKNOWN;
      this.cells[stem + SUFFIX_KEY] = key;
      this.cells[stem + SUFFIX_KIND] = this.cells[next + ID]!;
    }
    return this.cells[stem + SUFFIX_KIND]!;
  }

  private step(state: number, url: string, start: number, end: number, hash: number): number {
    const { cells, letters, codes } = this;
    const mask = cells[state + SLOT_MASK]!;
    for (let index = hash & mask; ; index = (index + 1) & mask) {
      const slot = state + HEADER + index * SLOT;
      let letter = cells[slot + LITERAL]!;
      if (letter === 0) break;
      if (cells[slot + HASH] !== hash) continue;
      let at = start;
      while (at < end && letters[letter] === codes[url.charCodeAt(at)]) {
        at++;
        letter++;
      }
      if (at < end || letters[letter] !== 0) continue;
      return cells[slot + NEXT] || this.firstStepByLiteral(state, slot, url.slice(start, end));
    }
    // A leading dot may be a dot segment, or leave one when an extension is cut off.
    if (url.charCodeAt(start) === DOT) return UNKNOWN;
    return cells[state + OTHER] || this.stepByTests(state, url.slice(start, end));
  }

  private firstStepByLiteral(state: number, slot: number, segment: string): number {
    if (segment.charCodeAt(0) === DOT) return UNKNOWN;
    const next = this.addState(this.nodesAfter(state, segment));
    if (next !== UNKNOWN) this.cells[slot + NEXT] = next;
    return next;
  }

  private stepByTests(state: number, segment: string): number {
    const { nodes, tests } = this.stateAt(state);
    if (tests.length > MAX_TESTS) return UNKNOWN;
    const key = this.keyOf(segment);
    let passed = 0;
    for (const test of tests) passed = passed * 2 + Number(fitsSegment(test, segment, key));
    // Past the last node only double stars are left, and they take any number of segments.
    const next = nodes.length === 0 ? state : this.stepByKey(state, passed, segment);
    if (tests.length === 0 && next !== UNKNOWN) this.cells[state + OTHER] = next;
    return next;
  }

  private stepByKey(state: number, key: number, segment?: string): number {
    const steps = (this.stateAt(state).steps ??= new Map<number, number>());
    let next = steps.get(key);
    if (next === undefined) {
      next = this.addState(segment === undefined ? [] : this.nodesAfter(state, segment));
      steps.set(key, next);
    }
    return next;
  }

  private nodesAfter(state: number, segment: string): TrieNode[] {
    const key = this.keyOf(segment);
    return this.stateAt(state).nodes.flatMap(({ literals, branches = [] }) => {
      const fitting = branches.filter((branch) => fitsSegment(branch.segment, segment, key));
      const literal = literals?.get(key);
      return [...(literal ? [literal] : []), ...fitting.map(({ node }) => node)];
    });
  }

  private addState(nodes: readonly TrieNode[]): number {
    if (this.states.length >= this.maxStates) return UNKNOWN;
    const literals = new Set(
      nodes.flatMap((node) => [...(node.literals?.keys() ?? [])]).filter(isOrdinary),
    );
    const tests = new Set(
      nodes
        .flatMap(({ branches = [] }) => branches.map(({ segment }) => segment))
        .filter(
          (segment) =>
            segment.kind === 'mixed' || (segment.kind === 'variable' && segment.constraint),
        ),
    );
    // At most half full, so that a search soon meets an empty slot.
    let slots = 1;
    while (slots < literals.size * 2) slots *= 2;

    const state = this.cellCount;
    this.cellCount += HEADER + slots * SLOT;
    if (this.cellCount > this.cells.length)
      this.cells = copy(this.cells, new Int32Array(this.cellCount * 2));
    const { cells } = this;
    cells[state + ID] = this.states.push({ nodes, tests: [...tests], steps: undefined }) - 1;
    cells[state + SLOT_MASK] = slots - 1;
    for (const literal of literals) {
      const hash = [...literal].reduce((sum, char) => mix(sum, char.charCodeAt(0)), 0);
      let index = hash & (slots - 1);
      while (cells[state + HEADER + index * SLOT + LITERAL] !== 0)
        index = (index + 1) & (slots - 1);
      cells[state + HEADER + index * SLOT + HASH] = hash;
      cells[state + HEADER + index * SLOT + LITERAL] = this.offsetOf(literal);
    }
    return state;
  }

  private offsetOf(literal: string): number {
    let offset = this.literals.get(literal);
    if (offset !== undefined) return offset;
    this.literals.set(literal, (offset = this.letterCount));
    this.letterCount += literal.length + 1;
    if (this.letterCount > this.letters.length)
      this.letters = copy(this.letters, new Uint8Array(this.letterCount * 2));
    for (let i = 0; i < literal.length; i++) this.letters[offset + i] = literal.charCodeAt(i);
    return offset;
  }

  private stateAt(state: number): State {
    return this.states[this.cells[state + ID]!]!;
  }

  private keyOf(segment: string): string {
    return this.caseSensitive ? segment : segment.toLowerCase();
  }
}

function copy<Cells extends Int32Array | Uint8Array>(from: Cells, to: Cells): Cells {
  to.set(from);
  return to;
}
