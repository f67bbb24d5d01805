import type { AppRoute } from '../../whole-app/app-route';
import type { ExampleRequest } from '../examples/requests';

/** Requests that two tables treat differently. There is one for each kind and pair of routes. */
export interface TableChange {
  /**
   * `'lost'`: was served, and is not. `'moved'`: goes to another route. `'opened'`: was not served,
   * and is. `'unguarded'`: an interceptor no longer runs for it.
   */
  readonly kind: 'lost' | 'moved' | 'opened' | 'unguarded';
  /** One of the requests. It has been run on both tables. */
  readonly example: ExampleRequest;
  /** The route that served it, if one did. */
  readonly before: AppRoute | undefined;
  /** The route that serves it now, if one does. */
  readonly after: AppRoute | undefined;
  /**
   * For `'lost'` and `'opened'`: the status that the example gets on the side that does not serve
   * it.
   */
  readonly status: number | undefined;
  /** For `'unguarded'`: the names of the interceptors that no longer run for the example. */
  readonly interceptors: string[];
  /** For people, on one line. Its wording may change. */
  readonly message: string;
}

export interface TableDiff {
  /** The lost requests, then the unguarded, the moved and the opened ones. */
  readonly changes: TableChange[];
  /** True if no request changes in a way that is not listed. */
  readonly complete: boolean;
  /** The reasons why the diff is not complete. Each is a sentence. */
  readonly unknown: string[];
}
