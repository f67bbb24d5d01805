import type { Conditions } from '../conditions/rules';
import type { FullMapping } from '../types/mapping';
import type { RoutePattern } from '../path/variant';
import type { SourceLocation, Route } from '../types/result';
import { samePattern, shareMethod } from './sameness';

/** A route as the table keeps it. */
export class TableRoute<Handler = unknown> implements Route<Handler> {
  readonly #patterns: readonly RoutePattern[];
  readonly #conditions: Conditions;
  readonly #index: number;
  readonly #locate: (() => SourceLocation | undefined) | undefined;
  readonly #signature: string | undefined;

  constructor(
    readonly handler: Handler,
    readonly mapping: FullMapping,
    patterns: readonly RoutePattern[],
    conditions: Conditions,
    index: number,
    locate: (() => SourceLocation | undefined) | undefined,
    signature?: string,
  ) {
    this.#patterns = patterns;
    this.#conditions = conditions;
    this.#index = index;
    this.#locate = locate;
    this.#signature = signature;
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

  /** Whether it was added later than another route, and takes some request just as that one does. */
  repeats(earlier: TableRoute): boolean {
    return (
      earlier.index < this.index &&
      this.signature !== undefined &&
      this.signature === earlier.signature &&
      shareMethod(this.mapping, earlier.mapping) &&
      this.patterns.some((own) => earlier.patterns.some((other) => samePattern(own, other)))
    );
  }

  get location(): SourceLocation | undefined {
    return this.#locate?.();
  }
}
