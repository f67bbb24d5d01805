/*
 * The entries for one state and method, where one entry will not do for all requests. Each branch
 * reads one thing from the request, and its value leads to the next branch or to an entry:
 *
 *   the Accept header
 *   ├─ text/csv ──► the entry for the CSV route
 *   └─ text/html ─► the user's `beta` condition
 *                   ├─ true ──► the entry for the beta page
 *                   └─ false ─► the entry for the plain page
 *
 * The tree holds only the ways that requests have taken.
 */
import type { ParsedRequest } from '../request/parsed-request';
import { Cost, type Budget } from './budget';

/** Values are compared by `===`. */
export type InputValue = string | number | boolean | object | undefined;

/** Reads one thing that an answer depends on, from a request whose path has just been walked. */
export type Reader = (request: ParsedRequest) => InputValue;

/** One branch on the way to an entry, and the value that leads on from it. */
export interface Step {
  readonly read: Reader;
  readonly value: InputValue;
}

type Node<Entry> = Branch<Entry> | Entry;

class Branch<Entry> {
  readonly kind = 'branch';
  /** Most branches see one value or two. The first needs no map, unless it is text. */
  private firstValue: InputValue | null = null;
  private first: Node<Entry> | undefined = undefined;
  private others: Map<InputValue, Node<Entry>> | undefined = undefined;

  constructor(
    readonly read: Reader,
    readonly parent: Branch<Entry> | undefined,
    /** The parent's value that leads here. */
    readonly reachedBy: InputValue,
  ) {}

  next(value: InputValue): Node<Entry> | undefined {
    return value === this.firstValue ? this.first : this.others?.get(value);
  }

  link(value: InputValue, next: Node<Entry>, budget: Budget): void {
    if (value === this.firstValue || (!this.first && typeof value !== 'string')) {
      this.firstValue = value;
      this.first = next;
    } else {
      budget.spend(Cost.mapEntry + (this.others ? 0 : Cost.map));
      (this.others ??= new Map()).set(value, next);
    }
  }
}

/** A request has taken a way that the tree does not have. */
export interface Unknown {
  readonly kind: 'unknown';
  /** What the branches have read so far, from the root on. */
  readonly values: readonly InputValue[];
}

export class DecisionTree<Entry extends { readonly kind: 'winner' | 'miss' | 'choice' }> {
  /** A branch with one way on, which spares the root a case of its own. */
  private readonly top = new Branch<Entry>(() => undefined, undefined, undefined);
  root: Node<Entry> | undefined = undefined;

  find(request: ParsedRequest): Entry | Unknown {
    let node = this.root;
    if (node === undefined) return { kind: 'unknown', values: [] };
    while (node.kind === 'branch') {
      const value = node.read(request);
      const next: Node<Entry> | undefined = node.next(value);
      if (next === undefined) return { kind: 'unknown', values: [...valuesUpTo(node), value] };
      node = next;
    }
    return node;
  }

  /** Puts an entry at the end of a way, in place of whatever was there. */
  add(steps: readonly Step[], entry: Entry, budget: Budget): void {
    let branch = this.top;
    let value: InputValue;
    for (const step of steps) {
      let next = branch.next(value);
      if (next === undefined) {
        next = new Branch(step.read, branch, value);
        branch.link(value, next, budget);
        budget.spend(3 * Cost.object);
      }
      // A user's function has matched with this table meanwhile, and left an entry further up.
      if (next.kind !== 'branch') return;
      branch = next;
      value = typeof step.value === 'string' ? budget.keep(step.value) : step.value;
    }
    branch.link(value, entry, budget);
    this.root = this.top.next(undefined);
  }
}

function valuesUpTo({ parent, reachedBy }: Branch<unknown>): InputValue[] {
  return parent?.parent ? [...valuesUpTo(parent), reachedBy] : [];
}
