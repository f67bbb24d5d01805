import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import type { RouteRequest } from 'bestmatch';
import type { Internals } from '../host/internals';

/** A request as the table reads it. Node builds `headers` on first use, so they too can wait. */
export class TableRequest implements RouteRequest {
  readonly method: string;
  readonly url: string;

  constructor(
    private readonly req: IncomingMessage,
    private readonly internals: Internals,
  ) {
    this.method = req.method!;
    this.url = req.url!;
  }

  get headers(): IncomingHttpHeaders {
    return this.req.headers;
  }

  get hostname(): string | undefined {
    return this.internals.hostnameOf(this.req);
  }
}
