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
  /** Negative if this one is the closer. */
  compare?(other: this, request: RequestView): number;
  /** A group's with a route's. Without it, both must hold. */
  combine?(inner: this): Condition;
  /** The request headers that `match` looks at. */
  readonly vary?: readonly string[] | undefined;
}
