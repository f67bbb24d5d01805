/*
 * Requests with the same state and method may still need different entries. Those form a tree.
 * Each branch reads one thing from the request, and its value leads to the next branch or an entry:
 *
 *   the Accept header
 *   ├─ text/csv ──► the entry for the CSV route
 *   └─ text/html ─► the user's `beta` condition
 *                   ├─ true ──► the entry for the beta page
 *                   └─ false ─► the entry for the plain page
 *
 * A *way* leads from the root to one entry. The tree holds only the ways that requests have taken.
 */
import type { ParsedRequest } from '../request/parsed-request';
import { Cost, type CacheMemory } from './memory';
import type { CacheEntry } from './entries';

/** Values are compared by `===`. */
export type InputValue = string | number | boolean | object | undefined;

/** Reads one thing that an answer depends on, from a request whose path has just been walked. */
export type InputReader = (request: ParsedRequest) => InputValue;

/** One branch on the way to an entry, and the value that leads on from it. */
export interface DecisionStep {
  readonly read: InputReader;
  readonly value: InputValue;
}

export type DecisionNode<Handler> = Branch<Handler> | CacheEntry<Handler>;

export class Branch<Handler> {
  readonly kind = 'branch';
  /** Most branches see few values, so the first that is no string is kept outside the map. */
  private firstValue: InputValue | null = null;
  private first: DecisionNode<Handler> | undefined = undefined;
  private others: Map<InputValue, DecisionNode<Handler>> | undefined = undefined;

  constructor(
    readonly read: InputReader,
    private readonly parent?: Branch<Handler>,
    /** The parent's value that leads here. */
    private readonly reachedBy?: InputValue,
  ) {}

  next(value: InputValue): DecisionNode<Handler> | undefined {
    return value === this.firstValue ? this.first : this.others?.get(value);
  }

  link(value: InputValue, next: DecisionNode<Handler>, memory: CacheMemory): void {
    if (value === this.firstValue || (!this.first && typeof value !== 'string')) {
      this.firstValue = value;
      this.first = next;
    } else {
      memory.spend(Cost.mapEntry + (this.others ? 0 : Cost.map));
      (this.others ??= new Map()).set(value, next);
    }
  }

  /** The values that lead from the root to this branch. */
  valuesAbove(): InputValue[] {
    return this.parent ? [...this.parent.valuesAbove(), this.reachedBy] : [];
  }
}

/** Puts an entry at the end of a way, in place of whatever was there, and gives the tree's root. */
export function addWay<Handler>(
  root: DecisionNode<Handler> | undefined,
  steps: readonly DecisionStep[],
  entry: CacheEntry<Handler>,
  memory: CacheMemory,
): DecisionNode<Handler> {
  const extend = (
    node: DecisionNode<Handler> | undefined,
    depth: number,
    parent?: Branch<Handler>,
    reachedBy?: InputValue,
  ): DecisionNode<Handler> => {
    if (depth === steps.length) return entry;
    const { read, value: sent } = steps[depth]!;
    if (!node) memory.spend(Cost.object);
    const branch = node ?? new Branch(read, parent, reachedBy);
    // A user's function may have matched another request, which left its entry here. Keep that.
    if (branch.kind !== 'branch') return branch;
    const value = typeof sent === 'string' ? memory.keep(sent) : sent;
    const before = branch.next(value);
    const after = extend(before, depth + 1, branch, value);
    if (after !== before) branch.link(value, after, memory);
    return branch;
  };
  return extend(root, 0);
}
