/*
 * This folder makes example requests. All analysis rests on one operation, `PathWalker.examples`:
 * it gives one example path for each set of patterns that some path fits. Two paths that fit the
 * same patterns go to the same route, so the examples stand for all paths.
 *
 * It walks all patterns at once, a segment at a time. At each step it tries each literal, the empty
 * segment, and one other value for each way to pass and fail the regexes and wildcards there. For
 * `/users/me`, `/users/{id:\d+}` and `/users/{name}`, the examples are `/users/x`, `/users/1` and
 * `/users/me`. Host names are walked in the same way, and `requests.ts` adds the other conditions.
 *
 * Invariant: an example decides nothing until the real matcher has judged it. If a set of patterns
 * may have been missed, the reason is in `doubts`. The work can be exponential, so it has a budget.
 */
import { escapeSegment } from '../../path/escape';
import type { Pattern } from '../../pattern/pattern';
import { foldCase } from '../../pattern/segment';
import { keyOf } from './nfa';
import { Budget, COST, ONE_QUESTION } from './budget';
import { patternGraph, type Graph, type GraphNode } from './graph';
import type { SegmentTest } from './segment-test';
import { HOSTS, PATHS, SegmentValues, type Alphabet } from './values';

export interface PathExample<Item> {
  /** The segments, decoded. */
  readonly values: readonly string[];
  /** The items of the graphs that fit it. */
  readonly items: ReadonlySet<Item>;
}

/** The edges that have one test, and where they lead. */
interface PathBranch<Item> {
  readonly test: SegmentTest;
  readonly to: GraphNode<Item>[];
}

export class PathWalker {
  private readonly values: SegmentValues;

  constructor(readonly budget = new Budget()) {
    this.values = new SegmentValues(budget);
  }

  /** The reasons why a set of patterns may have been missed so far. Each is a sentence. */
  get doubts(): Set<string> {
    return this.values.doubts;
  }

  /**
   * One example for each set of items that some path fits, plainest first. Only sets that hold all
   * the `required` items are given. The work is done as the examples are asked for.
   */
  *examples<Item>(
    graphs: Graph<Item>,
    alphabet: Alphabet,
    required: readonly Item[] = [],
  ): Generator<PathExample<Item>, void> {
    const numbers = new Map<Item, { id: number }>();
    const numberOf = (item: Item): { id: number } =>
      numbers.get(item) ?? numbers.set(item, { id: numbers.size }).get(item)!;
    const [visited, given] = [new Set<string>(), new Set<string>()];
    const values: string[] = [];
    const stack = [this.steps(graphs, alphabet, required)];

    while (stack.length > 0) {
      const step = stack.at(-1)!.next();
      if (step.done) {
        stack.pop();
        continue;
      }
      const [value, nodes] = step.value;
      this.budget.spend(COST.lookup * (1 + nodes.length));
      if (!required.every((item) => nodes.some((node) => node.item === item))) continue;
      values.length = stack.length - 1;
      values.push(value);

      const items = new Set(nodes.filter(({ isEnd }) => isEnd).map(({ item }) => item));
      if (items.size > 0 && required.every((item) => items.has(item))) {
        const key = keyOf([...items].map(numberOf));
        if (!given.has(key)) yield { values: [...values], items };
        given.add(key);
      }
      const going = nodes.filter(({ edges }) => edges.length > 0);
      if (going.length === 0 || (value === '' && alphabet.empty === 'last')) continue;
      const key = keyOf(going);
      if (!visited.has(key)) stack.push(this.steps(going, alphabet, required));
      visited.add(key);
    }
  }

  /** The values to try for the next segment, each with the nodes that it leads to. */
  private *steps<Item>(
    nodes: Graph<Item>,
    alphabet: Alphabet,
    required: readonly Item[],
  ): Generator<[value: string, nodes: GraphNode<Item>[]], void> {
    const branches = new Map<string, PathBranch<Item>>();
    const afterEmpty = new Set<GraphNode<Item>>();
    for (const { edges } of nodes) {
      for (const { test, takesEmpty, to } of edges) {
        if (takesEmpty) for (const node of to) afterEmpty.add(node);
        if (test && !branches.get(test.key)?.to.push(...to)) {
          branches.set(test.key, { test, to: [...to] });
        }
      }
    }
    const others: PathBranch<Item>[] = [];
    const literals = new Map<string, PathBranch<Item>[]>();
    for (const branch of branches.values()) {
      const folded = foldCase(branch.test.text);
      if (branch.test.takes !== 'one') others.push(branch);
      else if (!literals.get(folded)?.push(branch)) literals.set(folded, [branch]);
    }
    const literalsFor = (value: string): PathBranch<Item>[] =>
      literals.get(foldCase(value))?.filter(({ test }) => test.fits(value)) ?? [];
    const stepTo = (value: string): [string, GraphNode<Item>[]] => {
      this.budget.spend(COST.lookup * others.length);
      const passed = [...literalsFor(value), ...others.filter(({ test }) => test.fits(value))];
      return [value, [...new Set(passed.flatMap(({ to }) => to))]];
    };

    // Where a required pattern has a literal, only that literal needs to be tried.
    const only = required
      .map((item) => nodes.flatMap((node) => (node.item === item ? node.edges : [])))
      .find((edges) => edges.every(({ test }) => !test || test.takes === 'one'))
      ?.flatMap(({ test }) => (test ? foldCase(test.text) : []));
    const selective = others.map(({ test }) => test).filter(({ takes }) => takes === 'some');
    if (!only && others.length > 0) {
      const isLiteral = (value: string): boolean => literalsFor(value).length > 0;
      const all = (): SegmentTest[] => [...literals.values()].flat().map(({ test }) => test);
      for (const value of this.values.besideLiterals(selective, { isLiteral, all }, alphabet)) {
        yield stepTo(value);
      }
    }
    for (const folded of only ?? literals.keys()) {
      const alike = literals.get(folded)!.map(({ test }) => test);
      for (const test of alike) {
        for (const value of this.values.spellings(test, [...alike, ...selective], alphabet)) {
          yield stepTo(value);
        }
      }
    }
    if (alphabet.empty !== 'nowhere' && afterEmpty.size > 0) yield ['', [...afterEmpty]];
  }
}

const plainest = new WeakMap<Pattern, readonly string[] | undefined>();

/** The segments of one path that fits a pattern, or the labels of one host name. */
export function exampleOf(pattern: Pattern): readonly string[] | undefined {
  if (!plainest.has(pattern)) {
    const walker = new PathWalker();
    const alphabet = pattern.grammar.separator === '/' ? PATHS : HOSTS;
    walker.budget.run(ONE_QUESTION, () => {
      const [example] = walker.examples(patternGraph(pattern, pattern), alphabet, [pattern]);
      plainest.set(pattern, example?.values);
    });
  }
  return plainest.get(pattern);
}

export function pathFrom(values: readonly string[]): string {
  return `/${values.map(escapeSegment).join('/')}`;
}
