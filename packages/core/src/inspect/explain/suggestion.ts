import type { Options } from '../../types/options';
import type { Route } from '../../types/result';

/** A route that a request did not reach, and was probably meant for. */
export interface Suggestion<Handler = unknown> {
  readonly route: Route<Handler>;
  readonly pattern: string;
  /** The options under which the route would have won, if there are any. */
  readonly options: Options | undefined;
  /** For people, to be read after the route. Its wording may change. */
  readonly reason: string;
}
