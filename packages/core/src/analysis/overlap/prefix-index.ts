import { COST, type Budget } from '../examples/budget';

/** Ends a key that is known in full. No decoded text holds half a surrogate pair. */
export const END = '\ud800';

/**
 * Gives what is known of the start of one text, such as a path's second segment: all of it and
 * then `END`, a part of it, or `''` if it could be anything.
 */
export type Column<Row> = (row: Row) => string;

/** A node with at most this many items is not split, since testing them one by one is quicker. */
const FEW = 4;

/**
 * Finds the items that *agree* with a query: in every column, one of the two keys starts with the
 * other.
 *
 * The index is a tree with a level for each column. A node is split when a query first needs that.
 * If a query could be anything in a column, it goes on to one child that holds all the items, where
 * a trie would visit every child. So `/{shop}/page-1` does not visit each of a thousand
 * `/shopN/home`.
 */
export class PrefixIndex<Row, Item extends Row> {
  private readonly root = new PrefixNode<Item>();

  constructor(
    /** More columns may join at the end at any time. */
    private readonly columns: readonly Column<Row>[],
    private readonly budget: Budget,
  ) {}

  add(item: Item): void {
    this.addTo(this.root, 0, item);
  }

  agreeingWith(query: Row): Item[] {
    const { columns, budget } = this;
    const found: Item[] = [];
    const keys: string[] = [];
    const keyAt = (depth: number): string => (keys[depth] ??= columns[depth]!(query));

    const agreesFrom = (first: number, item: Item): boolean => {
      for (let depth = first; depth < columns.length; depth++) {
        const ours = keyAt(depth);
        const theirs = ours && columns[depth]!(item);
        if (!ours.startsWith(theirs) && !theirs.startsWith(ours)) return false;
      }
      return true;
    };

    const visit = (node: PrefixNode<Item> | undefined, depth: number): void => {
      if (!node) return;
      budget.spend(COST.lookup);
      if (node.items.length <= FEW || depth === columns.length) {
        budget.spend(COST.lookup * node.items.length);
        for (const item of node.items) if (agreesFrom(depth, item)) found.push(item);
        return;
      }
      const key = keyAt(depth);
      const isWhole = key.endsWith(END);
      visit(this.split(node, depth, isWhole ? WHOLE_KEY : key.length).get(key), depth + 1);
      if (key === '') return;
      const byKey = this.split(node, depth, WHOLE_KEY);
      for (const length of node.partialLengths ?? []) {
        if (length < key.length) visit(byKey.get(key.slice(0, length)), depth + 1);
      }
    };

    visit(this.root, 0);
    return found;
  }

  /** The node's items by the first `length` characters of their keys. */
  private split(node: PrefixNode<Item>, depth: number, length: number): Children<Item> {
    let children = node.splits?.get(length);
    if (!children) {
      this.budget.spend(COST.lookup * node.items.length);
      (node.splits ??= new Map()).set(length, (children = new Map()));
      for (const item of node.items) this.addToChild(node, depth, length, item);
    }
    return children;
  }

  private addTo(node: PrefixNode<Item>, depth: number, item: Item): void {
    node.items.push(item);
    for (const length of node.splits?.keys() ?? []) this.addToChild(node, depth, length, item);
  }

  private addToChild(node: PrefixNode<Item>, depth: number, length: number, item: Item): void {
    let key = length === 0 ? '' : this.columns[depth]!(item);
    if (length !== WHOLE_KEY) key = key.slice(0, length);
    else if (!key.endsWith(END)) (node.partialLengths ??= new Set()).add(key.length);
    if (key.length < length) return;

    const children = node.splits!.get(length)!;
    let child = children.get(key);
    if (!child) children.set(key, (child = new PrefixNode()));
    this.addTo(child, depth + 1, item);
  }
}

/** In place of a length: the keys are not cut. */
const WHOLE_KEY = -1;

type Children<Item> = Map<string, PrefixNode<Item>>;

class PrefixNode<Item> {
  readonly items: Item[] = [];
  /** By the length at which the keys were cut. An item with a shorter key is in no child. */
  splits: Map<number, Children<Item>> | undefined = undefined;
  /** The lengths of the keys that do not end in `END`. */
  partialLengths: Set<number> | undefined = undefined;
}
