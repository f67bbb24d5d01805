import { variantsOf, type Variant, type VariantOptions, type RoutePattern } from '../path/variant';
import type { Segments } from '../pattern/align';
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
}

/** The patterns that start with the same segments. Most nodes need few of the fields. */
export class TrieNode<Handler = unknown> {
  literals: Map<string, TrieNode<Handler>> | undefined = undefined;
  /** For variables, stars and mixed segments. */
  branches: { readonly segment: Segment; readonly node: TrieNode<Handler> }[] | undefined =
    undefined;
  /** The patterns that end here. */
  ends: IndexedPattern<Handler>[] | undefined = undefined;
  /** The patterns whose first double star comes here. What follows it is not indexed. */
  tails: IndexedPattern<Handler>[] | undefined = undefined;
}

/** An index over segments. It narrows all routes down to the few that could fit a path. */
export class Trie<Handler> {
  readonly root = new TrieNode<Handler>();
  size = 1;

  constructor(private readonly options: VariantOptions & { readonly grammar: Grammar }) {}

  /** The list in which a pattern belongs, with every other pattern of its shape. */
  listFor({ pattern }: RoutePattern): IndexedPattern<Handler>[] {
    let node = this.root;
    for (const segment of pattern.segments) {
      if (segment.kind === 'double-star') return (node.tails ??= []);
      node = this.childOf(node, segment);
    }
    return (node.ends ??= []);
  }

  /** Every entry that fits the path in some variant, and perhaps a few that do not. */
  collect({ values, keys }: Segments): IndexedPattern<Handler>[] {
    const found: IndexedPattern<Handler>[] = [];
    const take = (entries: readonly IndexedPattern<Handler>[] | undefined): void => {
      if (entries) for (const entry of entries) found.push(entry);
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

  private childOf(node: TrieNode<Handler>, segment: Segment): TrieNode<Handler> {
    let child =
      segment.kind === 'literal'
        ? node.literals?.get(segment.key)
        : node.branches?.find((branch) => branch.segment.key === segment.key)?.node;
    if (child) return child;
    child = new TrieNode<Handler>();
    this.size++;
    if (segment.kind === 'literal') (node.literals ??= new Map()).set(segment.key, child);
    else node.branches = [...(node.branches ?? []), { segment, node: child }];
    return child;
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
