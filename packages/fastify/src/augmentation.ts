import type { GroupMapping, Match, RouteTableView } from 'bestmatch';
import type {} from 'fastify';

declare module 'fastify' {
  interface FastifyInstance {
    /** The routes that were added after the plugin. */
    readonly routeTable: RouteTableView;
  }

  interface FastifyRequest {
    /** `undefined` if no route of the table took the request, as in a not-found handler. */
    readonly routeMatch: Match | undefined;
    /**
     * The URL of a named route, with its prefixes.
     *
     * @example
     * reply.redirect(request.urlFor('showUser', { id: 7 }, { tab: 'repos' }));
     */
    urlFor: RouteTableView['url'];
  }

  interface RouteShorthandOptions {
    /** What the route asks of a request. A `path` or `method` here adds to the route's own. */
    mapping?: GroupMapping;
  }

  interface RegisterOptions {
    /** What every route of the plugin asks of a request. Their path goes in `prefix`. */
    mapping?: Omit<GroupMapping, 'path'>;
  }
}
