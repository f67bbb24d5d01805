import type { Context, RouteHandler } from '../host/router';
import type { ConstraintCondition } from './constraints';

/** The Fastify side of a route in the table. */
export class Endpoint {
  /** That of the HEAD route that Fastify adds for a GET route, unless told not to. */
  head: Context | undefined = undefined;

  constructor(
    /** That of its route in the table. */
    readonly index: number,
    /** As Fastify knows it, with its prefix. */
    readonly url: string,
    readonly methods: readonly string[],
    readonly constraints: ConstraintCondition | undefined,
    readonly handler: RouteHandler,
    readonly context: Context,
  ) {}

  /** The table also offers HEAD to every GET route, and any method at all to an `all` route. */
  contextFor(method: string): Context | undefined {
    if (method === 'HEAD' && this.head) return this.head;
    return this.methods.includes(method) ? this.context : undefined;
  }
}
