import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import type { RouteRequest } from 'bestmatch';
import type { Internals } from '../framework/internals';

/** A request as the table reads it. Headers and host are looked up only if a route asks. */
export class TableRequest implements RouteRequest {
  readonly method: string;

  constructor(
    private readonly req: IncomingMessage,
    readonly url: string,
    private readonly internals: Internals,
  ) {
    this.method = req.method!;
  }

  get headers(): IncomingHttpHeaders {
    return this.req.headers;
  }

  get hostname(): string | undefined {
    return this.internals.hostOf(this.req);
  }

  get trustsProxy(): boolean {
    return this.internals.trustsProxy;
  }
}
