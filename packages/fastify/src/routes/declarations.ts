import type { FastifyInstance, RouteOptions } from 'fastify';

/** A route as the app wrote it. Hooks may change the options until Fastify passes the route on. */
export interface Declaration {
  readonly scope: FastifyInstance;
  readonly options: RouteOptions & { prefix: string; routePath: string };
  /** The URL under which Fastify last passed the route to its router. */
  passedAs: string | undefined;
}

/**
 * Fastify shows a route's options to `onRoute` hooks, and then gives the router only a method, a
 * URL and a context. This pairs the two. A hook may add routes of its own in between, and `'/'`
 * under a prefix reaches the router twice but the hooks once.
 */
export class Declarations {
  private readonly stack: Declaration[] = [];

  add(scope: FastifyInstance, options: Declaration['options']): void {
    this.stack.push({ scope, options, passedAs: undefined });
  }

  /** The declaration that Fastify is about to pass on under a URL, if the plugin saw it. */
  pending(url: string, scope?: FastifyInstance): Declaration | undefined {
    return this.stack.findLast(
      (declaration) =>
        declaration.options.url === url &&
        declaration.passedAs !== url &&
        (scope === undefined || declaration.scope === scope),
    );
  }

  /**
   * Notes that the router got the route. Only `'/'` under a prefix comes twice, so only it is kept.
   */
  markAsPassed(declaration: Declaration): void {
    const { url, routePath } = declaration.options;
    declaration.passedAs = url;
    if (routePath !== '') this.stack.splice(this.stack.lastIndexOf(declaration), 1);
  }

  clear(): void {
    this.stack.length = 0;
  }
}
