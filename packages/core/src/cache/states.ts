import { fitsSegment, foldCase, type Segment } from '../pattern/segment';
import type { Trie, TrieNode } from '../select/trie';
import { isOrdinary } from './characters';

/** In place of a state or a kind, for a path that must go the long way. */
export const UNKNOWN = -1;

/** Cell 0 is unused, so that 0 can mean "none". */
export const ROOT = 1;

/** The fields of a state, as offsets from its first cell. */
export const StateField = {
  /** Counted from 0. It is the kind of the paths that end here. */
  kind: 0,
  /** The first fork of the tree of its literals. */
  literals: 1,
  /** Where any other segment leads. It stays 0 in a state with tests. */
  other: 2,
  /** The key of the latest step by an extension, and the kind that it gave. */
  suffixKey: 3,
  suffixKind: 4,
  size: 5,
} as const;

/** A fork holds a run of letters that its literals share, then a branch for each letter in a range. */
export const ForkField = {
  runLength: 0,
  /** Where the literal that ends with the run leads: 0 if none does, or `UNKNOWN` until first use. */
  next: 1,
  firstLetter: 2,
  branchCount: 3,
  run: 4,
} as const;

/** The results of a state's tests must fit in a small integer. */
const MAX_TESTS = 30;
/** Overlapping patterns can multiply states, so a client must not be able to make them all. */
const STATES_PER_NODE = 8;
const SPARE_STATES = 1024;
/** Among the keys of steps, the results of tests are above this one, and extensions below. */
const TRAILING_SLASH = -1;

/** What is needed to take a step from a state for the first time. */
interface Origin {
  readonly nodes: readonly TrieNode[];
  /** The constrained and mixed segments that may come next. */
  readonly tests: readonly Segment[];
  steps: Map<number, number> | undefined;
}

/**
 * The states of the automaton, each made when a request first needs it. A state stands for all the
 * nodes of the trie that a path has reached so far. What a walk reads lies in one flat array, where
 * a state is next to its literals and mostly next to its parent.
 */
export class States {
  cells = new Int32Array(1024);
  private used = ROOT;
  private readonly origins: Origin[] = [];
  private readonly limit: number;

  constructor(
    trie: Trie<unknown>,
    private readonly caseSensitive: boolean,
  ) {
    this.limit = trie.size * STATES_PER_NODE + SPARE_STATES;
    this.add([trie.root]);
  }

  get count(): number {
    return this.origins.length;
  }

  hasLiteral(state: number, segment: string): boolean {
    const key = this.keyOf(segment);
    return this.originOf(state).nodes.some(({ literals }) => literals?.has(key));
  }

  afterLiteral(state: number, fork: number, segment: string): number {
    const next = this.add(this.nodesAfter(state, segment));
    return (this.cells[fork + ForkField.next] = next);
  }

  /** For a segment that is none of the state's literals. */
  afterOther(state: number, segment: string): number {
    const { nodes, tests } = this.originOf(state);
    if (tests.length > MAX_TESTS) return UNKNOWN;
    const key = this.keyOf(segment);
    let passed = 0;
    for (const test of tests) passed = passed * 2 + Number(fitsSegment(test, segment, key));
    // Past the last node only double stars are left, and they take any number of segments.
    const next = nodes.length === 0 ? state : this.step(state, passed, segment);
    if (tests.length === 0) this.cells[state + StateField.other] = next;
    return next;
  }

  afterTrailingSlash(state: number): number {
    return this.step(state, TRAILING_SLASH);
  }

  /** A kind of its own for each stem, kind of whole segment and listed extension. */
  suffixedKind(stem: number, wholeKind: number, listed: number): number {
    const key = TRAILING_SLASH - 1 - wholeKind - listed * this.limit;
    if (this.cells[stem + StateField.suffixKey] !== key) {
      const next = this.step(stem, key);
      if (next === UNKNOWN) return UNKNOWN;
      this.cells[stem + StateField.suffixKey] = key;
      this.cells[stem + StateField.suffixKind] = this.cells[next + StateField.kind]!;
    }
    return this.cells[stem + StateField.suffixKind]!;
  }

  private step(state: number, key: number, segment?: string): number {
    const steps = (this.originOf(state).steps ??= new Map<number, number>());
    let next = steps.get(key);
    if (next === undefined) {
      next = this.add(segment === undefined ? [] : this.nodesAfter(state, segment));
      if (next !== UNKNOWN) steps.set(key, next);
    }
    return next;
  }

  private nodesAfter(state: number, segment: string): TrieNode[] {
    const key = this.keyOf(segment);
    return this.originOf(state).nodes.flatMap(({ literals, branches = [] }) => {
      const fitting = branches.filter((branch) => fitsSegment(branch.segment, segment, key));
      const literal = literals?.get(key);
      return [...(literal ? [literal] : []), ...fitting.map(({ node }) => node)];
    });
  }

  private add(nodes: readonly TrieNode[]): number {
    if (this.count >= this.limit) return UNKNOWN;
    const literals = nodes.flatMap((node) => [...(node.literals?.keys() ?? [])]).filter(isOrdinary);
    const tests = nodes
      .flatMap(({ branches = [] }) => branches.map(({ segment }) => segment))
      .filter((one) => one.kind === 'mixed' || (one.kind === 'variable' && one.constraint));

    const state = this.allocate(StateField.size);
    const fork = literals.length > 0 ? this.addFork([...new Set(literals)].sort(), 0) : 0;
    this.cells[state + StateField.literals] = fork;
    this.cells[state + StateField.kind] = this.count;
    this.origins.push({ nodes, tests: [...new Set(tests)], steps: undefined });
    return state;
  }

  /** The literals are sorted, and agree up to `from`. */
  private addFork(literals: readonly string[], from: number): number {
    const first = literals[0]!;
    const last = literals.at(-1)!;
    let end = from;
    while (end < first.length && first[end] === last[end]) end++;
    const longer = first.length === end ? literals.slice(1) : literals;
    const firstLetter = longer[0]?.charCodeAt(end) ?? 0;
    const branchCount = longer.length > 0 ? last.charCodeAt(end) - firstLetter + 1 : 0;

    const fork = this.allocate(ForkField.run + (end - from) + branchCount);
    this.cells[fork + ForkField.runLength] = end - from;
    this.cells[fork + ForkField.next] = first.length === end ? UNKNOWN : 0;
    this.cells[fork + ForkField.firstLetter] = firstLetter;
    this.cells[fork + ForkField.branchCount] = branchCount;
    let cell = fork + ForkField.run;
    for (let at = from; at < end; at++) this.cells[cell++] = first.charCodeAt(at);
    for (const letter of new Set(longer.map((text) => text.charCodeAt(end)))) {
      const branch = this.addFork(
        longer.filter((text) => text.charCodeAt(end) === letter),
        end + 1,
      );
      this.cells[cell + letter - firstLetter] = branch;
    }
    return fork;
  }

  /** It may replace `cells`. */
  private allocate(size: number): number {
    const first = this.used;
    this.used += size;
    if (this.used > this.cells.length) {
      const grown = new Int32Array(Math.ceil(this.used * 1.5));
      grown.set(this.cells);
      this.cells = grown;
    }
    return first;
  }

  private originOf(state: number): Origin {
    return this.origins[this.cells[state + StateField.kind]!]!;
  }

  private keyOf(segment: string): string {
    return this.caseSensitive ? segment : foldCase(segment);
  }
}
