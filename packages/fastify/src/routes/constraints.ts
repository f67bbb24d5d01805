import { isDeepStrictEqual } from 'node:util';
import { BestmatchError } from '#core/errors/error';
import { quote } from '#core/errors/text';
import type { Condition, RequestView } from 'bestmatch';
import type { Constraints, ConstraintStore, Router } from '../host/router';

/** Fastify's `constraints` as conditions. The server's own strategies still judge the values. */
export class NativeConstraints {
  /** What the server has derived from the request that is being matched, if one is. */
  derived: Constraints | undefined = undefined;
  private readonly rivals = new Map<string, Rivals>();

  constructor(private readonly router: Router) {}

  /** Routes with one `place` differ only in method and constraints. */
  conditionFor(place: string, wanted: Constraints): ConstraintCondition {
    const { constrainer } = this.router;
    constrainer.validateConstraints(wanted);
    constrainer.noteUsage(wanted);
    let rivals = this.rivals.get(place);
    if (!rivals) this.rivals.set(place, (rivals = new Rivals(this.router)));
    return new ConstraintCondition(wanted, rivals, (view) => this.derivedFrom(view));
  }

  /** A value such as Accept-Version also rules out every route that does not ask for one. */
  rulesOut(wanted: Constraints, derived: Constraints): boolean {
    const { strategies } = this.router.constrainer;
    for (const name in derived) {
      const mustMatch = derived[name] !== undefined && strategies[name]!.mustMatchWhenDerived;
      if (mustMatch && wanted[name] === undefined) return true;
    }
    return false;
  }

  /** `routeTable.match` and `explain` have no real request, so strategies get a likeness of one. */
  private derivedFrom({ method, path, headers }: RequestView): Constraints {
    return (
      this.derived ??
      this.router.constrainer.deriveConstraints({ method, url: path, headers }) ??
      {}
    );
  }
}

export class ConstraintCondition implements Condition {
  readonly kind = 'constraints';
  readonly vary: readonly string[];
  readonly #rivals: Rivals;
  readonly #derive: (view: RequestView) => Constraints;

  constructor(
    readonly wanted: Constraints,
    rivals: Rivals,
    derive: (view: RequestView) => Constraints,
  ) {
    this.vary = 'version' in wanted ? ['Accept-Version'] : [];
    this.#rivals = rivals;
    this.#derive = derive;
  }

  /** Until then it holds for no request, and takes none from its rivals. */
  activate(methods: readonly string[]): void {
    for (const method of methods) this.#rivals.add(method, this);
  }

  /** The table cannot see that two custom conditions are the same. */
  refuseRepeat(methods: readonly string[], url: string): void {
    const method = methods.find((name) => this.#rivals.has(name, this.wanted));
    if (method === undefined) return;
    throw new BestmatchError(
      'BESTMATCH_DUPLICATE_ROUTE',
      `The route ${method} ${quote(url)} repeats an earlier one, constraints and all. Remove one, or give it another path, method or constraint.`,
    );
  }

  match(view: RequestView): boolean {
    const derived = this.#derive(view);
    return Object.keys(this.wanted).every((name) =>
      this.#rivals.chooses(this, view.method, name, derived[name]),
    );
  }

  /** As in Fastify: more constraints win, and then the later route. */
  compare(other: this): number {
    const count = Object.keys(other.wanted).length - Object.keys(this.wanted).length;
    return count || this.#rivals.lateness(other, this);
  }
}

/**
 * The routes that would share a node of Fastify's tree. They share a store for each strategy, since
 * a store may choose among its values: for `1.x`, the highest version.
 */
class Rivals {
  private readonly members: { method: string; condition: ConstraintCondition }[] = [];
  private readonly stores = new Map<string, ConstraintStore<ConstraintCondition[]>>();

  constructor(private readonly router: Router) {}

  add(method: string, condition: ConstraintCondition): void {
    this.members.push({ method, condition });
    for (const [name, value] of Object.entries(condition.wanted)) {
      const key = `${method} ${name}`;
      const store = this.stores.get(key) ?? this.router.constrainer.strategies[name]!.storage();
      store.set(value, [...(store.get(value) || []), condition]);
      this.stores.set(key, store);
    }
  }

  has(method: string, wanted: Constraints): boolean {
    return this.members.some(
      (member) => member.method === method && isDeepStrictEqual(member.condition.wanted, wanted),
    );
  }

  chooses(condition: ConstraintCondition, method: string, name: string, value: unknown): boolean {
    if (value === undefined) return false;
    const chosen = this.stores.get(`${method} ${name}`)?.get(value) || [];
    return (
      chosen.includes(condition) ||
      (method === 'HEAD' && this.chooses(condition, 'GET', name, value))
    );
  }

  /** Positive if `a` was added after `b`, and 0 unless both are here. */
  lateness(a: ConstraintCondition, b: ConstraintCondition): number {
    const [first, second] = [a, b].map((own) =>
      this.members.findIndex(({ condition }) => condition === own),
    );
    return first! < 0 || second! < 0 ? 0 : first! - second!;
  }
}
