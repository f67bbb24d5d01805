import type { IncomingMessage } from 'node:http';
import type { RouteMatch } from '#core/adapter';
import type { RouteTableView } from 'bestmatch';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { requestPrototypeOf } from '../framework/internals';

export const MATCH = Symbol('bestmatch.match');
/** The URL as sent. It is there only if the plugin has changed `url`. */
export const SENT_URL = Symbol('bestmatch.sentUrl');

export type RoutedMessage = IncomingMessage & {
  originalUrl?: string;
  [MATCH]?: RouteMatch;
  [SENT_URL]?: string;
};

/** Gives the requests of a scope `routeMatch` and `urlFor`, and keeps their `originalUrl` true. */
export function decorateRequests(app: FastifyInstance, table: RouteTableView): void {
  app.decorateRequest('routeMatch', {
    getter(this: FastifyRequest) {
      return (this.raw as RoutedMessage)[MATCH];
    },
  });

  // These go beneath the scope's decorators, so that an app with a `urlFor` of its own keeps it.
  const prototype = requestPrototypeOf(app)!;
  const inherited = Object.getPrototypeOf(prototype) as object;
  const beneath = Object.create(inherited, {
    // Middie overwrites `raw.originalUrl`, which Fastify reads, and needs it to stay that way.
    originalUrl: {
      get(this: FastifyRequest) {
        return (this.raw as RoutedMessage)[SENT_URL] ?? Reflect.get(inherited, 'originalUrl', this);
      },
    },
  }) as Partial<FastifyRequest>;
  if (!('urlFor' in inherited)) beneath.urlFor = table.url;
  Object.setPrototypeOf(prototype, beneath);
}
