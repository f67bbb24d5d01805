import { PathMatch } from '../path/path-match';
import type { RequestPath } from '../path/read';
import { variantsOf, type Variant, type VariantOptions, type RoutePattern } from '../path/variant';
import type { Segments } from '../pattern/align';
import type { Pattern } from '../pattern/pattern';
import { fitsSegment, foldCase, type Grammar, type Segment } from '../pattern/segment';
import type { TableRoute } from '../mapping/route';

/** One pattern of one route. */
export class IndexedPattern<Handler = unknown> {
  private variants: readonly Variant[] | undefined = undefined;

  constructor(
    readonly route: TableRoute<Handler>,
    readonly written: RoutePattern,
  ) {}

  variantsUnder(options: VariantOptions): readonly Variant[] {
    return (this.variants ??= variantsOf(this.written, options));
  }

  /** The first variant of the pattern that fits a path. */
  variantOn(path: RequestPath, options: VariantOptions): Variant | undefined {
    return this.variantsUnder(options).find((variant) => PathMatch.of(variant, path));
  }
}

interface TrieBranch<Handler> {
  readonly segment: Segment;
  readonly node: TrieNode<Handler>;
}

/** A node with more branches than this gets a map of them. Most nodes have one, and need no map. */
const FEW_BRANCHES = 8;

/** A node for the patterns that start with the same segments. Most of its fields stay unset. */
export class TrieNode<Handler = unknown> {
  literals: Map<string, TrieNode<Handler>> | undefined = undefined;
  /** The children for variables, stars and mixed segments. */
  branches: TrieBranch<Handler>[] | undefined = undefined;
  /** The patterns that end here. */
  ends: IndexedPattern<Handler>[] | undefined = undefined;
  /** The patterns whose first double star comes here. What follows it is not indexed. */
  tails: IndexedPattern<Handler>[] | undefined = undefined;
}

/** An index over segments. It narrows all routes down to the few that could fit a path. */
export class Trie<Handler> {
  readonly root = new TrieNode<Handler>();
  private readonly branchesByKey = new WeakMap<
    TrieNode<Handler>,
    Map<string, TrieBranch<Handler>>
  >();

  constructor(private readonly options: VariantOptions & { readonly grammar: Grammar }) {}

  /** Adds a pattern, and gives the list that now holds it. */
  add(entry: IndexedPattern<Handler>): readonly IndexedPattern<Handler>[] {
    const { pattern } = entry.written;
    const node = indexedSegments(pattern).reduce(
      (parent, segment) => this.childOf(parent, segment) ?? this.addChild(parent, segment),
      this.root,
    );
    const list = (node[fieldFor(pattern)] ??= []);
    list.push(entry);
    return list;
  }

  /** Removes a pattern and any nodes that are left empty. Gives the list that held the pattern. */
  remove(written: RoutePattern): readonly IndexedPattern<Handler>[] {
    const segments = indexedSegments(written.pattern);
    const nodes = [this.root];
    for (const segment of segments) nodes.push(this.childOf(nodes.at(-1)!, segment)!);
    const field = fieldFor(written.pattern);
    const list = nodes.at(-1)![field]!;
    list.splice(
      list.findIndex((entry) => entry.written === written),
      1,
    );
    if (list.length === 0) nodes.at(-1)![field] = undefined;
    while (nodes.length > 1 && isEmpty(nodes.pop()!))
      this.removeChild(nodes.at(-1)!, segments.pop()!);
    return list;
  }

  /** Every pattern that fits the path in some variant, and perhaps a few that do not. */
  collect(path: Segments): IndexedPattern<Handler>[] {
    return this.listsNear(path).flat();
  }

  /** The patterns of `collect`, in the lists in which the nodes hold them. */
  listsNear({ values, keys }: Segments): (readonly IndexedPattern<Handler>[])[] {
    const found: (readonly IndexedPattern<Handler>[])[] = [];
    const take = (list: readonly IndexedPattern<Handler>[] | undefined): void => {
      if (list) found.push(list);
    };
    const last = values.length - 1;
    let nodes = [this.root];
    for (let depth = 0; depth <= last && nodes.length > 0; depth++) {
      const value = values[depth]!;
      const key = keys[depth]!;
      const stems = depth === last ? this.stemsOf(key) : undefined;
      const next: TrieNode<Handler>[] = [];
      for (const node of nodes) {
        take(node.tails);
        if (depth === last && value === '') take(node.ends);
        const child = node.literals?.get(key);
        if (child) next.push(child);
        if (stems) for (const stem of stems) take(node.literals?.get(stem)?.ends);
        if (!node.branches) continue;
        for (const { segment, node: branch } of node.branches) {
          if (depth === last || value === '' || fitsSegment(segment, value, key)) next.push(branch);
        }
      }
      nodes = next;
    }
    for (const node of nodes) {
      take(node.ends);
      take(node.tails);
    }
    return found;
  }

  private childOf(node: TrieNode<Handler>, { kind, key }: Segment): TrieNode<Handler> | undefined {
    const { literals, branches = [] } = node;
    if (kind === 'literal') return literals?.get(key);
    if (branches.length <= FEW_BRANCHES)
      return branches.find(({ segment }) => segment.key === key)?.node;
    if (!this.branchesByKey.has(node)) {
      this.branchesByKey.set(node, new Map(branches.map((one) => [one.segment.key, one])));
    }
    return this.branchesByKey.get(node)!.get(key)?.node;
  }

  private addChild(parent: TrieNode<Handler>, segment: Segment): TrieNode<Handler> {
    const branch = { segment, node: new TrieNode<Handler>() };
    if (segment.kind === 'literal') (parent.literals ??= new Map()).set(segment.key, branch.node);
    else {
      if (!parent.branches?.push(branch)) parent.branches = [branch];
      this.branchesByKey.get(parent)?.set(segment.key, branch);
    }
    return branch.node;
  }

  private removeChild(parent: TrieNode<Handler>, { kind, key }: Segment): void {
    if (kind === 'literal') parent.literals!.delete(key);
    else {
      parent.branches = parent.branches!.filter(({ segment }) => segment.key !== key);
      this.branchesByKey.get(parent)?.delete(key);
    }
  }

  /** The literals that suffix matching could extend to a last segment. */
  private stemsOf(key: string): string[] | undefined {
    const { suffixPatternMatch: suffixes, grammar } = this.options;
    if (suffixes === false || !key.includes('.')) return undefined;
    // Only a pattern with no dot gets `.*`.
    if (suffixes === true) return [key.slice(0, key.indexOf('.'))];
    const endings = new Set(
      suffixes.map((suffix) => `.${grammar.caseSensitive ? suffix : foldCase(suffix)}`),
    );
    return [...endings].filter((end) => key.endsWith(end)).map((end) => key.slice(0, -end.length));
  }
}

/** The segments before the first double star. */
function indexedSegments({ segments }: Pattern): Segment[] {
  const end = segments.findIndex(({ kind }) => kind === 'double-star');
  return segments.slice(0, end < 0 ? undefined : end);
}

/** The field of a node that holds a pattern. */
export function fieldFor({ doubleStars }: Pattern): 'ends' | 'tails' {
  return doubleStars > 0 ? 'tails' : 'ends';
}

function isEmpty({ literals, branches, ends, tails }: TrieNode): boolean {
  return !literals?.size && !branches?.length && !ends && !tails;
}
