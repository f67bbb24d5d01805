import { printable, quote } from '../../errors/text';
import type { Route } from '../../types/result';
import type { ExampleRequest } from '../sample/request';

/** Routes that get in each other's way, or a pattern that cannot mean what it says. */
export interface Conflict<Handler = unknown> {
  /**
   * `'ambiguous'`: only a tie-break separates two routes. `'unreachable'`: a route never wins.
   * `'suspicious'`: a pattern such as `/{file:path}` does not take what it seems to be written for.
   */
  readonly kind: 'ambiguous' | 'unreachable' | 'suspicious';
  /** The winner and the loser of a tie. For the other kinds, the route and those in its way. */
  readonly routes: Route<Handler>[];
  /** A request that shows it. */
  readonly example: ExampleRequest;
  /** For people: the routes, the example and what to do, on one line. Its wording may change. */
  readonly message: string;
}

export function describeExample({ method, url, headers }: ExampleRequest): string {
  const sent = Object.entries(headers).map(([name, value]) => quote(`${name}: ${value}`));
  return printable(`${method} ${url}`) + (sent.length > 0 ? ` with ${sent.join(', ')}` : '');
}
