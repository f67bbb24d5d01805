import type { Conditions } from '../conditions/rules';
import type { FullMapping } from '../types/mapping';
import type { RoutePattern } from '../path/variant';
import type { SourceLocation, Route } from '../types/result';
import { samePattern, shareMethod } from './sameness';

/** Marks a route that keeps its framework's order of adding. An adapter may use getters here. */
export interface Ordered {
  /** The route's place in the framework's own list. */
  readonly position: number;
  /** Whether the route's handlers could hand a request on to a later route. */
  readonly mayPassOn: boolean;
}

/** A route as the table keeps it. */
export class TableRoute<Handler = unknown> implements Route<Handler> {
  readonly #patterns: readonly RoutePattern[];
  readonly #conditions: Conditions;
  readonly #index: number;
  readonly #locate: (() => SourceLocation | undefined) | undefined;
  readonly #conditionsKey: string | undefined;
  readonly #ordered: Ordered | undefined;

  constructor(
    readonly handler: Handler,
    readonly mapping: FullMapping,
    patterns: readonly RoutePattern[],
    conditions: Conditions,
    index: number,
    locate: (() => SourceLocation | undefined) | undefined,
    conditionsKey?: string,
    ordered?: Ordered,
  ) {
    this.#patterns = patterns;
    this.#conditions = conditions;
    this.#index = index;
    this.#locate = locate;
    this.#conditionsKey = conditionsKey;
    this.#ordered = ordered;
  }

  get patterns(): readonly RoutePattern[] {
    return this.#patterns;
  }

  get conditions(): Conditions {
    return this.#conditions;
  }

  /** The route's number in the order of adding. */
  get index(): number {
    return this.#index;
  }

  /** The key from `conditionsKeyOf`. */
  get conditionsKey(): string | undefined {
    return this.#conditionsKey;
  }

  /** `undefined` for a route that is ranked like any other. */
  get ordered(): Ordered | undefined {
    return this.#ordered;
  }

  /** Whether this route was added after the other, and `isLike` it. */
  repeats(earlier: TableRoute): boolean {
    return earlier.index < this.index && this.isLike(earlier);
  }

  /** Whether the two have a pattern and a method in common, and ask the same of a request. */
  isLike(route: TableRoute): boolean {
    return (
      this.conditionsKey !== undefined &&
      this.conditionsKey === route.conditionsKey &&
      shareMethod(this.mapping, route.mapping) &&
      this.patterns.some((own) => route.patterns.some((other) => samePattern(own, other)))
    );
  }

  get location(): SourceLocation | undefined {
    return this.#locate?.();
  }
}
