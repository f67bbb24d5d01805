import type { Options } from '../../types/options';
import type { Route } from '../../types/result';

/** A route that a request did not reach, and was probably meant for. */
export interface Suggestion<Handler = unknown> {
  readonly route: Route<Handler>;
  readonly pattern: string;
  /** The options under which it would have won, if any would do that. */
  readonly options: Options | undefined;
  /** For people, to be read after the route. Its wording may change. */
  readonly reason: string;
}
