import type { Settings } from '../options/settings';
import { fitsSegment, foldCase, type Segment } from '../pattern/segment';
import type { TrieNode } from '../select/trie';
import { Cost, type CacheMemory } from './memory';
import { LetterTable } from './letter-table';

/** In place of a state, for a path that the automaton cannot place. */
export const UNKNOWN = 0;

/**
 * To *lay out* a state is to put its literals in the letter table. A node with more literals than
 * this is *large*, and its layout waits: with 1,000 literals, for 1,000 requests. That keeps the
 * first request after a change quick.
 */
const MANY_LITERALS = 32;
/** The most states for which one large node is laid out. With no limit, memory would be quadratic. */
const MOST_COPIES = 4;
/** A state with a longer literal is not laid out, since the layout recurses once for each letter. */
const LONGEST_LITERAL = 256;

/*
 * A *step* leads from one state to the next. A *test* is a segment that only some values fit, such
 * as `{id:\d+}` or `v{n}`. A step's key is the literal, or the number of the test that the value
 * passed. The keys below are negative, so that none is the number of a test.
 */
const NO_TEST_PASSED = -1;
const TRAILING_SLASH = -2;
const FIRST_SUFFIX_KEY = -3;

interface State {
  /** All the nodes of the trie that a path has reached. */
  readonly nodes: readonly TrieNode[];
  /** A double star here or further up takes whatever segments follow. */
  readonly isOpen: boolean;
  /** A test may come next, and must be tried on each value. */
  readonly hasTests: boolean;
  /** Its first row in the letter table. */
  readonly row: number;
  /** Its plain literals are in the letter table. */
  isLaidOut: boolean;
  /** It may have literals that are not in the letter table. */
  hasOtherLiterals: boolean;
  /** How many more steps its layout waits for. It is 0 if no layout is waiting. */
  stepsBeforeLayout: number;
  /** The steps that have been taken from it, to the first rows of other states. */
  steps: Map<string | number, number> | undefined;
}

/**
 * The states of the automaton, each made when a request first needs it. The public methods take the
 * step for one segment, and give the next state's first row in the letter table. They record the
 * common steps in `letters` and `otherwise`, where the automaton's loop can repeat them by itself.
 */
export class States {
  readonly letters: LetterTable;
  readonly root: number;
  /** The first row of the state after a segment that fits no pattern. */
  readonly deadEnd: number;
  /** The number of the state for every path that goes on after `deadEnd`, whatever follows. */
  readonly pastDeadEnd: number;
  /** By the number of a state: where a segment that is none of its literals leads, if known. */
  readonly otherwise: number[] = [UNKNOWN];
  private readonly states: (State | undefined)[] = [undefined];
  private readonly copies = new Map<TrieNode, number>();
  /** The listed extensions with their dots, folded if case is ignored. */
  private readonly endings: readonly string[];

  constructor(
    root: TrieNode,
    private readonly settings: Settings,
    /** Whether the automaton's loop can read a literal. No other is worth laying out. */
    private readonly isPlain: (literal: string) => boolean,
    private readonly memory: CacheMemory,
  ) {
    const { suffixPatternMatch: suffixes } = settings;
    const listed = typeof suffixes === 'object' ? suffixes : [];
    this.endings = listed.map((suffix) => this.keyOf(`.${suffix}`));
    this.letters = new LetterTable(memory);
    this.root = this.add([root]);
    this.deadEnd = this.add([]);
    const past = this.add([]);
    this.pastDeadEnd = this.letters.owners[past]!;
  }

  /** The step for a decoded segment that is not empty. `row` is any row of the state. */
  after(row: number, value: string): number {
    const { letters } = this;
    const state = this.stateAt(row);
    if (state.stepsBeforeLayout > 0 && --state.stepsBeforeLayout === 0) this.layOut(state);
    const key = this.keyOf(value);
    const end = letters.endOf(state.row, key);
    // `ı` folds to the literal `i`, but fails the test `[a-z]`. So the two must not share a link.
    const isLinkable = end !== 0 && (!state.hasTests || value === key);
    if (isLinkable && letters.linkFrom(end) !== UNKNOWN) return letters.linkFrom(end);
    const isLiteral = end !== 0 || (state.hasOtherLiterals && hasLiteral(state.nodes, key));
    const known = this.otherwise[letters.owners[row]!]!;
    if (!isLiteral && known !== UNKNOWN) return known;

    const passed = state.hasTests ? testsPassed(state.nodes, value, key) : NO_TEST_PASSED;
    // No value holds a star, so a key with a star cannot be mistaken for a literal.
    const step = !isLiteral ? passed : passed === NO_TEST_PASSED ? key : `${key}*${passed}`;

    // Past the last node only double stars are left, and they take any number of segments.
    const next =
      state.nodes.length === 0
        ? row
        : (state.steps?.get(step) ?? this.addStep(state, step, this.rowAfter(state, value, key)));
    if (isLinkable) letters.link(end, next);
    if (!isLiteral && !state.hasTests && state.isLaidOut) {
      this.otherwise[letters.owners[row]!] = next;
    }
    return next;
  }

  afterTrailingSlash(row: number): number {
    return this.finalStep(row, TRAILING_SLASH);
  }

  /**
   * The step for a last segment, under suffix matching. Which variants fit depends on
   * the whole segment, on what is left once an extension is cut off, and on that extension.
   */
  afterSuffixed(row: number, value: string): number {
    const { endings } = this;
    let cut = value.indexOf('.');
    if (cut < 0) return this.after(row, value);
    // Without its extension, `...json` is a dot segment, and `.json` is empty.
    if (cut === 0) return UNKNOWN;
    let listed = -1;
    if (endings.length > 0) {
      const key = this.keyOf(value);
      for (let i = 0; i < endings.length; i++) {
        if (!key.endsWith(endings[i]!)) continue;
        if (listed >= 0) return UNKNOWN;
        listed = i;
      }
      if (listed < 0) return this.after(row, value);
      cut = value.length - endings[listed]!.length;
    } else if (this.stateAt(row).hasTests && value.includes('.', cut + 1)) {
      // In `a.b.c`, a literal can only be `a`, and a plain variable always fits. But a test may pass
      // `a`, `a.b` or both, and one stem cannot stand for that.
      return UNKNOWN;
    }
    const stem = this.after(row, value.slice(0, cut));
    // One key for each pair of the stem's state and the listed extension.
    const firstOfStem = FIRST_SUFFIX_KEY - stem * (endings.length + 1);
    // Stryker disable next-line ArithmeticOperator: with another sign, the keys still all differ
    const step = firstOfStem - (listed + 1);
    return this.finalStep(this.after(row, value), step);
  }

  /** A step at the end of a path. The new state has no nodes, and only keeps such paths apart. */
  private finalStep(row: number, step: number): number {
    const state = this.stateAt(row);
    return state.steps?.get(step) ?? this.addStep(state, step, this.add([]));
  }

  private rowAfter({ nodes, isOpen }: State, value: string, key: string): number {
    const next = nodesAfter(nodes, value, key);
    return next.length === 0 && !isOpen ? this.deadEnd : this.add(next, isOpen);
  }

  private addStep(state: State, step: string | number, next: number): number {
    this.memory.spend(Cost.mapEntry + (state.steps ? 0 : Cost.map));
    (state.steps ??= new Map()).set(typeof step === 'string' ? this.memory.keep(step) : step, next);
    return next;
  }

  private add(nodes: readonly TrieNode[], isBelowDoubleStar = false): number {
    const number = this.states.length;
    const stepsBeforeLayout = this.letters.isFull ? 0 : (nodes.find(isLarge)?.literals!.size ?? 0);
    const literals = stepsBeforeLayout > 0 ? undefined : this.literalsToLayOut(nodes);
    const row =
      stepsBeforeLayout > 0
        ? this.letters.addEmpty(number)
        : this.letters.add(number, literals?.plain ?? []);
    const state: State = {
      nodes,
      isOpen: isBelowDoubleStar || nodes.some(({ tails }) => tails),
      hasTests: nodes.some(({ branches }) => branches?.some(({ segment }) => isTest(segment))),
      row,
      isLaidOut: false,
      hasOtherLiterals: true,
      stepsBeforeLayout,
      steps: undefined,
    };
    if (literals) this.markLaidOut(state, literals.hasOthers);
    this.states.push(state);
    this.otherwise.push(UNKNOWN);
    this.memory.spend(2 * Cost.object + Cost.pointer * nodes.length);
    return row;
  }

  private layOut(state: State): void {
    const literals = this.literalsToLayOut(state.nodes);
    if (!literals) return;
    this.letters.addLater(state.row, literals.plain);
    this.markLaidOut(state, literals.hasOthers);
  }

  private markLaidOut(state: State, hasOtherLiterals: boolean): void {
    // The table may have filled up before it came to the last literal.
    if (this.letters.isFull) return;
    state.isLaidOut = true;
    state.hasOtherLiterals = hasOtherLiterals;
  }

  /** Gives `undefined` if the state is not to be laid out. Each request then calls `after` for it. */
  private literalsToLayOut(
    nodes: readonly TrieNode[],
  ): { plain: string[]; hasOthers: boolean } | undefined {
    if (this.letters.isFull) return undefined;
    const large = nodes.filter(isLarge);
    if (large.some((node) => this.copies.get(node) === MOST_COPIES)) return undefined;
    for (const node of large) this.copies.set(node, (this.copies.get(node) ?? 0) + 1);
    const all = new Set(nodes.flatMap(({ literals }) => [...(literals?.keys() ?? [])]));
    const plain = [...all].filter(this.isPlain);
    if (plain.some(({ length }) => length > LONGEST_LITERAL)) return undefined;
    return { plain, hasOthers: plain.length < all.size };
  }

  private stateAt(row: number): State {
    return this.states[this.letters.owners[row]!]!;
  }

  private keyOf(value: string): string {
    return this.settings.grammar.caseSensitive ? value : foldCase(value);
  }
}

function isLarge({ literals }: TrieNode): boolean {
  return (literals?.size ?? 0) > MANY_LITERALS;
}

function hasLiteral(nodes: readonly TrieNode[], key: string): boolean {
  return nodes.some(({ literals }) => literals?.has(key));
}

function isTest(segment: Segment): boolean {
  return segment.kind === 'variable' ? !!segment.constraint : segment.kind === 'mixed';
}

/** A key that is equal for values that pass the same tests. For one test or none, it is a number. */
function testsPassed(nodes: readonly TrieNode[], value: string, key: string): string | number {
  let passed: string | number = NO_TEST_PASSED;
  let test = 0;
  for (const { branches } of nodes) {
    if (!branches) continue;
    for (const { segment } of branches) {
      if (isTest(segment) && fitsSegment(segment, value, key)) {
        passed = passed === NO_TEST_PASSED ? test : `*${test} ${passed}`;
      }
      test++;
    }
  }
  return passed;
}

function nodesAfter(nodes: readonly TrieNode[], value: string, key: string): TrieNode[] {
  return nodes.flatMap(({ literals, branches = [] }) => {
    const fitting = branches.filter(({ segment }) => fitsSegment(segment, value, key));
    const literal = literals?.get(key);
    return [...(literal ? [literal] : []), ...fitting.map(({ node }) => node)];
  });
}
