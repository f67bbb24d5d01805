import { fitsSegment, type Segment } from '../../pattern/segment';
import type { IndexedPattern, Trie, TrieNode } from '../../select/trie';

type Visit<Handler> = (a: IndexedPattern<Handler>, b: IndexedPattern<Handler>) => void;
type Entries<Handler> = readonly IndexedPattern<Handler>[] | undefined;

/**
 * Visits, once, each pair of entries whose patterns as written may fit one path. It walks the index
 * against itself, so patterns that part at a literal are never compared.
 */
export function forEachOverlap<Handler>({ root }: Trie<Handler>, visit: Visit<Handler>): void {
  type Node = TrieNode<Handler>;

  function across(first: Entries<Handler>, second: Entries<Handler>): void {
    if (first && second) for (const a of first) for (const b of second) visit(a, b);
  }

  function among(entries: Entries<Handler>): void {
    for (let i = 1; entries && i < entries.length; i++) {
      for (let j = 0; j < i; j++) visit(entries[j]!, entries[i]!);
    }
  }

  /** A double star may take whatever ends at a node or goes on from it. */
  function below(tails: Entries<Handler>, node: Node): void {
    if (!tails) return;
    across(tails, node.ends);
    const children = [
      ...(node.literals?.values() ?? []),
      ...(node.branches ?? []).map((b) => b.node),
    ];
    for (const child of children) {
      across(tails, child.tails);
      below(tails, child);
    }
  }

  function branchesWithLiterals({ branches }: Node, { literals }: Node): void {
    if (!branches || !literals) return;
    for (const { segment, node } of branches) {
      for (const [key, child] of literals) if (mayTake(segment, key)) between(node, child);
    }
  }

  function between(a: Node, b: Node): void {
    across(a.ends, b.ends);
    across(a.tails, b.tails);
    below(a.tails, b);
    below(b.tails, a);
    if (a.literals && b.literals) {
      const [few, many] =
        a.literals.size < b.literals.size ? [a.literals, b.literals] : [b.literals, a.literals];
      for (const [key, child] of few) if (many.has(key)) between(child, many.get(key)!);
    }
    branchesWithLiterals(a, b);
    branchesWithLiterals(b, a);
    if (!a.branches || !b.branches) return;
    for (const first of a.branches)
      for (const second of b.branches) between(first.node, second.node);
  }

  function within(node: Node): void {
    among(node.ends);
    among(node.tails);
    below(node.tails, node);
    branchesWithLiterals(node, node);
    node.literals?.forEach(within);
    node.branches?.forEach((branch, i, all) => {
      within(branch.node);
      for (let j = 0; j < i; j++) between(all[j]!.node, branch.node);
    });
  }

  within(root);
}

/** A last star and some hosts' variables take an empty segment too. */
function mayTake(segment: Segment, key: string): boolean {
  return key === '' || fitsSegment(segment, key, key);
}
