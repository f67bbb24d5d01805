import { METHODS } from 'node:http';
import type { TableRoute } from '#core/adapter';
import type { Context, RouteHandler } from '../framework/router';
import type { ConstraintCondition } from './constraints';
import type { Declaration } from './declarations';

/** The Fastify side of a route in the table. */
export class Endpoint {
  /** The route's URL as Fastify knows it, with its prefix. */
  readonly url: string;
  /**
   * This is the second spelling of `'/'` under a prefix: `/admin/`, where the first is `/admin`.
   */
  readonly isSecondSpelling: boolean;
  /** The HEAD route that Fastify adds for a GET route, unless told not to. */
  head: { readonly context: Context; readonly declaration: Declaration } | undefined = undefined;
  /**
   * The first of `methods`, and for most routes the only one. This is the very string that Node
   * puts on a request, so comparing the two is quick.
   */
  private readonly firstMethod: string | undefined;

  constructor(
    readonly route: TableRoute,
    readonly declaration: Declaration,
    readonly methods: readonly string[],
    readonly constraints: ConstraintCondition | undefined,
    readonly handler: RouteHandler,
    readonly context: Context,
  ) {
    this.firstMethod = METHODS.find((method) => method === methods[0]);
    this.url = declaration.options.url;
    this.isSecondSpelling = declaration.passedAs !== undefined;
  }

  get servedMethods(): readonly string[] {
    return this.head ? [...this.methods, 'HEAD'] : this.methods;
  }

  /**
   * The context for a method, or `undefined` if Fastify has none. The table offers more methods
   * than Fastify does: HEAD to every GET route, and any method at all to an `all` route.
   */
  contextFor(method: string): Context | undefined {
    if (method === 'HEAD' && this.head) return this.head.context;
    return method === this.firstMethod || this.methods.includes(method) ? this.context : undefined;
  }
}
