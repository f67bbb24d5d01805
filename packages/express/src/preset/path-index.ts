interface PathNode<Item> {
  literals: Map<string, PathNode<Item>> | undefined;
  variable: PathNode<Item> | undefined;
  /** The items whose path ends here, and those that may take whatever follows. */
  readonly ends: Item[];
  readonly tails: Item[];
}

const LITERAL = /^[\w.~-]+$/;
const VARIABLE = /^:\w+$/;

/**
 * Finds the layers that may fit a path, by the plain segments that their own paths start with.
 * It errs only on the side of too many: Express's own matcher has the last word.
 */
export class PathIndex<Item extends { readonly position: number }> {
  private readonly root = newNode<Item>();

  /** Items must come in the order of their positions. `paths` is what Express was given. */
  add(item: Item, paths: unknown, isRoute: boolean): void {
    for (const path of [paths].flat(Infinity)) {
      const { segments, isWhole } = plainStartOf(path);
      let node = this.root;
      for (const segment of segments) {
        if (VARIABLE.test(segment)) node = node.variable ??= newNode();
        else {
          const [literals, key] = [(node.literals ??= new Map()), segment.toLowerCase()];
          node = literals.get(key) ?? literals.set(key, newNode()).get(key);
        }
      }
      const items = isRoute && isWhole ? node.ends : node.tails;
      if (items.at(-1) !== item) items.push(item);
    }
  }

  /** Returns the items that may fit a path, in the order of their positions. */
  find(path: string): readonly Item[] {
    return path.startsWith('/') ? collect(this.root, path.toLowerCase(), 0) : this.root.tails;
  }
}

function newNode<Item>(): PathNode<Item> {
  return { literals: undefined, variable: undefined, ends: [], tails: [] };
}

/** `at` is where the slash before the next segment is. */
function collect<Item extends { readonly position: number }>(
  { literals, variable, ends, tails }: PathNode<Item>,
  path: string,
  at: number,
): readonly Item[] {
  if (at >= path.length - 1) return merge(tails, ends);
  const slash = path.indexOf('/', at + 1);
  const end = slash < 0 ? path.length : slash;
  const literal = literals?.get(path.slice(at + 1, end));
  const found = literal ? merge(tails, collect(literal, path, end)) : tails;
  return variable ? merge(found, collect(variable, path, end)) : found;
}

function merge<Item extends { readonly position: number }>(
  a: readonly Item[],
  b: readonly Item[],
): readonly Item[] {
  if (a.length === 0 || b.length === 0) return a.length === 0 ? b : a;
  const merged: Item[] = [];
  for (let [i, j] = [0, 0]; i < a.length || j < b.length;) {
    const isFromA = j === b.length || (i < a.length && a[i]!.position <= b[j]!.position);
    const item = isFromA ? a[i++]! : b[j++]!;
    if (merged.at(-1) !== item) merged.push(item);
  }
  return merged;
}

/**
 * The plain segments at the start of `path`, which every URL that fits it has, in Express 4 and 5.
 * `isWhole` is true if `path` has nothing else.
 */
function plainStartOf(path: unknown): { segments: string[]; isWhole: boolean } {
  // On Express 4, `/a/b|/c` also fits `/c`.
  if (typeof path !== 'string' || !path.startsWith('/') || path.includes('|')) {
    return { segments: [], isWhole: false };
  }
  const all = path.replace(/\/$/, '').split('/').slice(1);
  const other = all.findIndex((segment) => !LITERAL.test(segment) && !VARIABLE.test(segment));
  if (other < 0) return { segments: all, isWhole: true };
  // The slash before that segment may be optional: Express 4's `/a/:id?-b` also fits `/a-b`.
  const keepsSlash = /^[\w*]/.test(all[other]!);
  return { segments: all.slice(0, Math.max(0, keepsSlash ? other : other - 1)), isWhole: false };
}
