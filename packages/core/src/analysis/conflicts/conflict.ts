import type { Route } from '../../types/result';
import type { ExampleRequest } from '../examples/requests';

/** Routes that get in each other's way, or a pattern that cannot mean what it says. */
export interface Conflict<Handler = unknown> {
  /**
   * `'ambiguous'`: only a tie-break separates two routes. `'unreachable'`: a route never wins.
   * `'suspicious'`: a route such as `/{file:path}` does not get what it seems to be written for.
   */
  readonly kind: 'ambiguous' | 'unreachable' | 'suspicious';
  /** The winner and the loser of a tie. For the other kinds, the route and those in its way. */
  readonly routes: Route<Handler>[];
  /** A request that shows it. */
  readonly example: ExampleRequest;
  /** For people: the routes, the example and what to do, on one line. Its wording may change. */
  readonly message: string;
}

/** A conflict, and what start-up does with it. */
export interface Finding<Handler> extends Conflict<Handler> {
  /**
   * Under `onConflict: 'throw'`, only `'stops'` ends a start. `evident.ts` says which findings do.
   */
  readonly atStartUp: 'stops' | 'warns' | 'is-silent';
}
