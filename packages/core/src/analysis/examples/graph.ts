/*
 * A *graph* is a pattern as an automaton over segments. Each edge takes one segment. `/a/**` is an
 * edge for `a`, and then a node that is the end and also loops on any segment.
 *
 * A value of the type `Graph` is the list of its start nodes. Graphs are built from the end
 * backwards, so a function here takes the graph of what follows.
 */
import { quote } from '../../errors/text';
import type { RoutePattern, Variant } from '../../path/variant';
import { takesEmpty } from '../../pattern/covers';
import type { Pattern } from '../../pattern/pattern';
import { accepts } from './nfa';
import { readPathRegExp } from './regex';
import { ANY_VALUE, testOf, type SegmentTest } from './segment-test';

export interface GraphNode<Item> {
  readonly id: number;
  /** What the graph stands for, such as a route. Several graphs may have one item. */
  readonly item: Item;
  readonly isEnd: boolean;
  readonly edges: Edge<Item>[];
}

export interface Edge<Item> {
  /** `undefined` if the edge takes only an empty segment. */
  readonly test: SegmentTest | undefined;
  readonly takesEmpty: boolean;
  readonly to: Graph<Item>;
}

export type Graph<Item> = readonly GraphNode<Item>[];

let lastId = 0;

function newNode<Item>(item: Item, edges: Edge<Item>[] = [], isEnd = false): GraphNode<Item> {
  return { id: ++lastId, item, isEnd, edges };
}

/** The graph that takes no more segments. */
export function endOf<Item>(item: Item): Graph<Item> {
  return [newNode(item, [], true)];
}

/** The first `count` segments of a pattern, followed by `next`. */
export function before<Item>(
  next: Graph<Item>,
  pattern: Pattern,
  count = pattern.segments.length,
  emptyVariables = false,
): Graph<Item> {
  let graph = next;
  for (let i = count - 1; i >= 0; i--) {
    const segment = pattern.segments[i]!;
    if (segment.kind === 'double-star') graph = anySegments(graph);
    else {
      const test = segment.key === '' ? undefined : testOf(segment, pattern.grammar);
      graph = oneSegment(test, takesEmpty(pattern, i, emptyVariables), graph);
    }
  }
  return graph;
}

export function patternGraph<Item>(item: Item, pattern: Pattern): Graph<Item> {
  return before(endOf(item), pattern);
}

/**
 * The graph of the paths that a variant fits. If only the framework's matcher knows those paths,
 * the graph may take too many, and the reason is added to `doubts`.
 */
export function variantGraph<Item>(
  item: Item,
  variant: Variant,
  doubts?: Set<string>,
): Graph<Item> {
  const { pattern, written } = variant;
  const { native, nativeSegments, source } = written;
  const count = pattern.segments.length;
  const end = endOf(item);
  if (native && isInexact(written)) {
    const read = native.regex && variant.added === 'nothing' && regExpGraph(end, native.regex);
    if (!read || !read.isExact) {
      doubts?.add(`Only the framework knows which paths ${quote(source)} takes.`);
    }
    if (read) return before(read.graph, pattern, count - nativeSegments);
  }
  if (!native?.tail) return before(end, pattern, count, native?.emptyVariables);
  const tail = oneSegment(ANY_VALUE, native.tail === 'slash', anySegments(end));
  return before(anySegments(tail), pattern, count - 1, native.emptyVariables);
}

/** A pattern with no suffix or slash added. */
export function asWritten(written: RoutePattern): Variant {
  return { written, pattern: written.pattern, added: 'nothing', listed: undefined };
}

/** Whether only the framework's own matcher can say which paths a pattern fits. */
export function isInexact({ native }: RoutePattern): boolean {
  return !!native?.match && !native.exact;
}

/**
 * Lets a graph that takes `/` also take no segment at all. A router that is mounted on `/api` sees
 * `/` for both `/api/` and `/api`.
 */
export function withEmptyPath<Item>(graph: Graph<Item>): Graph<Item> {
  const edges = graph.flatMap((node) => node.edges).filter((edge) => edge.takesEmpty);
  return [...graph, ...edges.flatMap(({ to }) => to.filter(({ isEnd }) => isEnd))];
}

function oneSegment<Item>(
  test: SegmentTest | undefined,
  takesEmpty: boolean,
  to: Graph<Item>,
): Graph<Item> {
  return to[0] ? [newNode(to[0].item, [{ test, takesEmpty, to }])] : [];
}

function anySegments<Item>(next: Graph<Item>): Graph<Item> {
  if (!next[0]) return [];
  const node = newNode(next[0].item);
  const loop = [node, ...next];
  node.edges.push({ test: ANY_VALUE, takesEmpty: true, to: loop });
  return loop;
}

function regExpGraph<Item>(
  end: Graph<Item>,
  regex: RegExp,
): { graph: Graph<Item>; isExact: boolean } | undefined {
  const read = readPathRegExp(regex);
  if (!read) return undefined;
  const places: GraphNode<Item>[] = [];
  const at = (place: number): GraphNode<Item> => (places[place] ??= newNode(end[0]!.item));
  read.stretches.forEach(({ from, to, automaton, takesEmpty }, i) => {
    const test: SegmentTest = {
      key: `${String(regex)} ${i}`,
      takes: 'some',
      text: '',
      ignoresCase: regex.ignoreCase,
      hasRegex: true,
      fits: (value) => accepts(automaton, value),
      read: () => ({ automaton, doubt: undefined }),
    };
    at(from).edges.push({ test, takesEmpty, to: to === 'end' ? end : [at(to)] });
  });
  return { graph: [at(0)], isExact: read.isExact };
}
