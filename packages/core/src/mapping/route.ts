import type { Conditions } from '../conditions/rules';
import type { FullMapping } from '../types/mapping';
import type { RoutePattern } from '../path/variant';
import type { SourceLocation, Route } from '../types/result';
import { samePattern, shareMethod } from './sameness';

/** What a route has that keeps its framework's order of adding. An adapter may give getters. */
export interface Ordered {
  /** Its place in the framework's own list. */
  readonly position: number;
  /** Whether its handlers could hand a request on to a later route. */
  readonly mayPassOn: boolean;
}

/** A route as the table keeps it. */
export class TableRoute<Handler = unknown> implements Route<Handler> {
  readonly #patterns: readonly RoutePattern[];
  readonly #conditions: Conditions;
  readonly #index: number;
  readonly #locate: (() => SourceLocation | undefined) | undefined;
  readonly #signature: string | undefined;
  readonly #ordered: Ordered | undefined;

  constructor(
    readonly handler: Handler,
    readonly mapping: FullMapping,
    patterns: readonly RoutePattern[],
    conditions: Conditions,
    index: number,
    locate: (() => SourceLocation | undefined) | undefined,
    signature?: string,
    ordered?: Ordered,
  ) {
    this.#patterns = patterns;
    this.#conditions = conditions;
    this.#index = index;
    this.#locate = locate;
    this.#signature = signature;
    this.#ordered = ordered;
  }

  get patterns(): readonly RoutePattern[] {
    return this.#patterns;
  }

  get conditions(): Conditions {
    return this.#conditions;
  }

  /** In the order of adding. */
  get index(): number {
    return this.#index;
  }

  /** As `signatureOf` gives it. */
  get signature(): string | undefined {
    return this.#signature;
  }

  /** A route that is ranked like any other has none. */
  get ordered(): Ordered | undefined {
    return this.#ordered;
  }

  /** Whether it was added later than another route, and takes some request just as that one does. */
  repeats(earlier: TableRoute): boolean {
    return earlier.index < this.index && this.isLike(earlier);
  }

  /** Whether the two have a pattern and a method in common, and ask the same of a request. */
  isLike(route: TableRoute): boolean {
    return (
      this.signature !== undefined &&
      this.signature === route.signature &&
      shareMethod(this.mapping, route.mapping) &&
      this.patterns.some((own) => route.patterns.some((other) => samePattern(own, other)))
    );
  }

  get location(): SourceLocation | undefined {
    return this.#locate?.();
  }
}
