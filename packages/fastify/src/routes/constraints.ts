import { isDeepStrictEqual } from 'node:util';
import type { Condition, RequestView } from 'bestmatch';
import type { Constraints, ConstraintStore, FindMyWay } from '../framework/router';

/** Fastify's `constraints` as conditions. The server's own strategies still judge the values. */
export class NativeConstraints {
  /** What the server has derived from the request that is being matched, if one is. */
  derived: Constraints | undefined = undefined;
  private count = 0;

  constructor(
    private readonly router: FindMyWay,
    /** Whether a `version` constraint adds Accept-Version to `Vary`. Fastify leaves that to the app. */
    readonly setsVary: boolean,
  ) {}

  conditionFor(wanted: Constraints): ConstraintCondition | undefined {
    if (Object.keys(wanted).length === 0) return undefined;
    this.router.constrainer.validateConstraints(wanted);
    this.router.constrainer.noteUsage(wanted);
    return new ConstraintCondition(wanted, this.count++, this);
  }

  /**
   * Whether Fastify would give the request to a route with this condition. Fastify asks more than
   * the table does: constraints hold for a preflight too, and a header such as Accept-Version rules
   * out every route that has no constraint for it.
   */
  admit(condition: ConstraintCondition | undefined, derived: Constraints): boolean {
    const { strategies } = this.router.constrainer;
    for (const name in derived) {
      const mustMatch = derived[name] !== undefined && strategies[name]?.mustMatchWhenDerived;
      if (mustMatch && condition?.wanted[name] === undefined) return false;
    }
    return condition?.holdsFor(derived) ?? true;
  }

  /**
   * `routeTable.match` and `explain` have no real request, so strategies get an object with its
   * method, URL and headers. If one of them needs more, such as the socket, no constraint holds.
   */
  derivedFrom({ method, path, headers }: RequestView): Constraints {
    if (this.derived) return this.derived;
    try {
      return this.router.constrainer.deriveConstraints({ method, url: path, headers }) ?? {};
    } catch {
      return {};
    }
  }

  /** A strategy's store of values, in which each condition has a bit, as in Fastify's tree. */
  storeOf(name: string, conditions: readonly ConstraintCondition[]): ConstraintStore<number> {
    const store = this.router.constrainer.strategies[name]!.storage<number>();
    conditions.forEach(({ wanted }, i) => {
      store.set(wanted[name], (store.get(wanted[name]) || 0) | (1 << i));
    });
    return store;
  }
}

/** The `constraints` of one route. */
export class ConstraintCondition implements Condition {
  readonly kind = 'constraints';
  readonly vary: readonly string[];
  readonly #serial: number;
  readonly #server: NativeConstraints;
  readonly #stores: readonly (readonly [name: string, store: ConstraintStore<number>])[];

  constructor(
    readonly wanted: Constraints,
    serial: number,
    server: NativeConstraints,
  ) {
    this.vary = server.setsVary && 'version' in wanted ? ['Accept-Version'] : [];
    this.#serial = serial;
    this.#server = server;
    this.#stores = Object.keys(wanted).map((name) => [name, server.storeOf(name, [this])]);
  }

  match(view: RequestView): boolean {
    return this.holdsFor(this.#server.derivedFrom(view));
  }

  compare(other: this, view: RequestView): number {
    return this.compareFor(other, this.#server.derivedFrom(view));
  }

  holdsFor(derived: Constraints): boolean {
    return this.#stores.every(
      ([name, store]) => derived[name] !== undefined && store.get(derived[name]),
    );
  }

  equals(other: ConstraintCondition): boolean {
    return isDeepStrictEqual(this.wanted, other.wanted);
  }

  /**
   * Ranks two routes as Fastify does. First the strategy's store may choose between their values:
   * for `1.x` it takes the higher of two versions. Then the route with more constraints wins, and
   * then the later route.
   */
  compareFor(other: ConstraintCondition, derived: Constraints): number {
    const pair = this.#serial < other.#serial ? [this, other] : [other, this];
    for (const [name] of this.#stores) {
      if (!(name in other.wanted) || isDeepStrictEqual(this.wanted[name], other.wanted[name]))
        continue;
      const bits = this.#server.storeOf(name, pair).get(derived[name]) || 0;
      const chosen = pair.filter((_, i) => bits & (1 << i));
      if (chosen.length === 1) return chosen[0] === this ? -1 : 1;
    }
    return other.#stores.length - this.#stores.length || other.#serial - this.#serial;
  }
}
