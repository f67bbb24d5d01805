import type { Pattern } from '../pattern/pattern';
import { foldCase } from '../pattern/segment';
import { fieldFor } from './trie';

/** The key of the child for a label that is no literal. No literal label holds a dot. */
const ANY_LABEL = '.';

class LabelNode<Item> {
  children: Map<string, LabelNode<Item>> | undefined = undefined;
  ends: Item[] | undefined = undefined;
  /** The items whose pattern has a double star here. */
  tails: Item[] | undefined = undefined;
}

/**
 * A trie of host patterns, from the last label to the first. The host rule still has to test what
 * the trie finds.
 */
export class HostIndex<Item> {
  private readonly root = new LabelNode<Item>();

  add(pattern: Pattern, item: Item): void {
    let node = this.root;
    for (const key of keysOf(pattern)) {
      const children = (node.children ??= new Map<string, LabelNode<Item>>());
      if (!children.has(key)) children.set(key, new LabelNode());
      node = children.get(key)!;
    }
    (node[fieldFor(pattern)] ??= []).push(item);
  }

  /** Removes the item, and the nodes that no longer lead to any pattern. */
  remove(pattern: Pattern, item: Item): void {
    const keys = keysOf(pattern);
    const nodes = [this.root];
    for (const key of keys) nodes.push(nodes.at(-1)!.children!.get(key)!);
    const list = nodes.at(-1)![fieldFor(pattern)]!;
    list.splice(list.indexOf(item), 1);
    while (nodes.length > 1 && isEmpty(nodes.pop()!)) nodes.at(-1)!.children!.delete(keys.pop()!);
  }

  /** Every item with a pattern that fits, and perhaps a few more. */
  collect(hostname: string): Item[] {
    const labels = hostname.split('.');
    const found = new Set<Item>();
    const visit = (node: LabelNode<Item> | undefined, left: number): void => {
      if (!node) return;
      node.tails?.forEach((item) => found.add(item));
      if (left === 0) return node.ends?.forEach((item) => found.add(item));
      visit(node.children?.get(foldCase(labels[left - 1]!)), left - 1);
      visit(node.children?.get(ANY_LABEL), left - 1);
    };
    visit(this.root, labels.length);
    return [...found];
  }
}

/** The keys of a pattern's labels, from the last one back to the nearest double star. */
function keysOf({ segments }: Pattern): string[] {
  return segments
    .slice(segments.findLastIndex(({ kind }) => kind === 'double-star') + 1)
    .map(({ kind, key }) => (kind === 'literal' ? key : ANY_LABEL))
    .reverse();
}

function isEmpty({ children, ends, tails }: LabelNode<unknown>): boolean {
  return !children?.size && !ends?.length && !tails?.length;
}
