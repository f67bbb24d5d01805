import type { RequestView } from './request';

/**
 * A condition of your own, listed under `conditions` in a mapping.
 *
 * @example
 * const beta: Condition = { kind: 'beta', vary: ['Cookie'], match: (request) => isBeta(request) };
 */
export interface Condition {
  /** Conditions of one kind are compared and combined. */
  readonly kind: string;
  match(request: RequestView): boolean;
  /** Where both conditions hold, a negative number makes this one's route win. */
  compare?(other: this, request: RequestView): number;
  /** Joins a group's condition with its route's into one. Without this method, both must hold. */
  combine?(inner: this): Condition;
  /** The request headers that `match` looks at. */
  readonly vary?: readonly string[] | undefined;
}
