import type { Conditions } from '../conditions/rules';
import type { FullMapping } from '../types/mapping';
import type { RoutePattern } from '../path/variant';
import type { SourceLocation, Route } from '../types/result';

/** A route as the table keeps it. */
export class TableRoute<Handler = unknown> implements Route<Handler> {
  readonly #patterns: readonly RoutePattern[];
  readonly #conditions: Conditions;
  readonly #index: number;
  readonly #locate: (() => SourceLocation | undefined) | undefined;
  #repeated: Set<TableRoute> | undefined;

  constructor(
    readonly handler: Handler,
    readonly mapping: FullMapping,
    patterns: readonly RoutePattern[],
    conditions: Conditions,
    index: number,
    locate: (() => SourceLocation | undefined) | undefined,
  ) {
    this.#patterns = patterns;
    this.#conditions = conditions;
    this.#index = index;
    this.#locate = locate;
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

  /** Whether it has the mapping of an earlier route, in a table that allows that. */
  repeats(earlier: TableRoute): boolean {
    return this.#repeated?.has(earlier) ?? false;
  }

  markAsRepeating(earlier: TableRoute): void {
    (this.#repeated ??= new Set()).add(earlier);
  }

  get location(): SourceLocation | undefined {
    return this.#locate?.();
  }
}
