import type { Conditions } from '../conditions/rules';
import type { FullMapping } from '../mapping/mapping';
import type { RoutePattern } from '../path/form';
import { locate, type CallSite, type SourceLocation } from './location';

/** A handler and the requests that it takes. */
export interface Route<Handler = unknown> {
  readonly handler: Handler;
  /** With its groups, prefix and context path. */
  readonly mapping: FullMapping;
  /** Where it was added, if that was recorded. */
  readonly location: SourceLocation | undefined;
}

/** A route as the table keeps it. */
export class TableRoute<Handler = unknown> implements Route<Handler> {
  readonly #patterns: readonly RoutePattern[];
  readonly #conditions: Conditions;
  readonly #index: number;
  readonly #site: CallSite | undefined;
  #repeated: Set<TableRoute> | undefined;

  constructor(
    readonly handler: Handler,
    readonly mapping: FullMapping,
    patterns: readonly RoutePattern[],
    conditions: Conditions,
    index: number,
    site: CallSite | undefined,
  ) {
    this.#patterns = patterns;
    this.#conditions = conditions;
    this.#index = index;
    this.#site = site;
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
    return this.#site && locate(this.#site);
  }
}
