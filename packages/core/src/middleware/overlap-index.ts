import type { Pattern } from '../pattern/pattern';
import { fitsSegment, piecesOf, type Segment } from '../pattern/segment';

interface Node<Item> {
  readonly literals: Map<string, Node<Item>>;
  /** For every segment that is no literal. */
  other?: Node<Item>;
  /** The items whose patterns end here, and those whose first double star comes here. */
  readonly ends: Item[];
  readonly tails: Item[];
}

function newNode<Item>(): Node<Item> {
  return { literals: new Map(), ends: [], tails: [] };
}

/** Items by pattern. It finds those that may share a path with another pattern. */
export class OverlapIndex<Item extends { readonly pattern: Pattern }> {
  private readonly root = newNode<Item>();

  add(item: Item): void {
    let node = this.root;
    for (const { kind, key } of item.pattern.segments) {
      if (kind === 'double-star') return void node.tails.push(item);
      if (kind !== 'literal') node = node.other ??= newNode();
      else node = node.literals.get(key) ?? node.literals.set(key, newNode()).get(key)!;
    }
    node.ends.push(item);
  }

  /** `spend` is called for each node and item that is looked at. Once it says no, the search ends. */
  find({ segments }: Pattern, spend: () => boolean): Item[] {
    const found: Item[] = [];
    const take = (items: readonly Item[]): boolean =>
      items.every((item) => {
        if (mayStartAlike(item.pattern.segments, segments)) found.push(item);
        return spend();
      });
    const visit = (node: Node<Item> | undefined, depth: number): boolean => {
      if (!node) return true;
      if (!spend() || !take(node.tails)) return false;
      const segment = segments[depth];
      const isStar = segment?.kind === 'double-star';
      if ((!segment || isStar) && !take(node.ends)) return false;
      if (!segment) return true;
      const next = isStar ? depth : depth + 1;
      const children =
        segment.kind === 'literal' ? [node.literals.get(segment.key)] : node.literals.values();
      for (const child of children) if (!visit(child, next)) return false;
      return visit(node.other, next);
    };
    visit(this.root, 0);
    return found;
  }
}

/** Compares segments up to the first double star, by their literal text alone. */
function mayStartAlike(a: readonly Segment[], b: readonly Segment[]): boolean {
  for (let i = 0; i < a.length && i < b.length; i++) {
    const [x, y] = [a[i]!, b[i]!];
    if (x.kind === 'double-star' || y.kind === 'double-star') return true;
    if (x.kind === 'literal' && x.text !== '' && !fitsSegment(y, x.text, x.key)) return false;
    if (y.kind === 'literal' && y.text !== '' && !fitsSegment(x, y.text, y.key)) return false;
    const [p, q] = [piecesOf(x)[0]!, piecesOf(y)[0]!];
    const areLiterals = p.kind === 'literal' && q.kind === 'literal';
    if (areLiterals && !p.key.startsWith(q.key) && !q.key.startsWith(p.key)) return false;
  }
  return true;
}
