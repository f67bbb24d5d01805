import type { Pattern } from '../pattern/pattern';
import { foldCase } from '../pattern/segment';

class LabelNode<Item> {
  literals: Map<string, LabelNode<Item>> | undefined = undefined;
  /** For a label that is no literal. */
  any: LabelNode<Item> | undefined = undefined;
  ends: Item[] | undefined = undefined;
  /** For the patterns that have a double star here. */
  tails: Item[] | undefined = undefined;
}

/** A trie of host patterns, from the last label to the first. It narrows; it does not decide. */
export class HostIndex<Item> {
  private readonly root = new LabelNode<Item>();

  add({ segments }: Pattern, item: Item): void {
    let node = this.root;
    for (const { kind, key } of segments.toReversed()) {
      if (kind === 'double-star') return void (node.tails ??= []).push(item);
      if (kind !== 'literal') node = node.any ??= new LabelNode();
      else {
        const literals = (node.literals ??= new Map<string, LabelNode<Item>>());
        if (!literals.has(key)) literals.set(key, new LabelNode());
        node = literals.get(key)!;
      }
    }
    (node.ends ??= []).push(item);
  }

  /** Every item with a pattern that fits, and perhaps a few more. */
  collect(hostname: string): Item[] {
    const labels = hostname.split('.');
    const found = new Set<Item>();
    const visit = (node: LabelNode<Item> | undefined, left: number): void => {
      if (!node) return;
      node.tails?.forEach((item) => found.add(item));
      if (left === 0) return node.ends?.forEach((item) => found.add(item));
      visit(node.literals?.get(foldCase(labels[left - 1]!)), left - 1);
      visit(node.any, left - 1);
    };
    visit(this.root, labels.length);
    return [...found];
  }
}
