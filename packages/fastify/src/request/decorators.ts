import type { IncomingMessage } from 'node:http';
import { buildUrl, type Engine, type RouteMatch } from '#core/adapter';
import type { Miss } from 'bestmatch';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { requestPrototypeOf } from '../framework/internals';

export const MATCH = Symbol('bestmatch.match');
export const MISS = Symbol('bestmatch.miss');
/** Holds the URL as sent, and is set only if the plugin has changed `url`. */
const SENT_URL = Symbol('bestmatch.sentUrl');

export type RoutedMessage = IncomingMessage & {
  originalUrl?: string;
  [MATCH]?: RouteMatch;
  [MISS]?: Miss;
  [SENT_URL]?: string;
};

/** Changes the URL that hooks and the handler see. `request.originalUrl` stays as it was sent. */
export function show(req: RoutedMessage, url: string): void {
  req[SENT_URL] = req.originalUrl ??= req.url!;
  req.url = url;
}

/**
 * Gives a scope's requests `routeMatch`, `routeMiss` and `urlFor`, and keeps `originalUrl` as sent.
 */
export function decorateRequests(app: FastifyInstance, engine: Engine<unknown>): void {
  app.decorateRequest('routeMatch', {
    getter(this: FastifyRequest) {
      return (this.raw as RoutedMessage)[MATCH];
    },
  });

  // These go beneath the scope's decorators, so that an app with a `urlFor` of its own keeps it.
  const prototype = requestPrototypeOf(app)!;
  const inherited = Object.getPrototypeOf(prototype) as object;
  const beneath = Object.create(inherited, {
    // Fastify reads `raw.originalUrl`, but middie overwrites that and relies on its own value.
    originalUrl: {
      get(this: FastifyRequest) {
        return (this.raw as RoutedMessage)[SENT_URL] ?? Reflect.get(inherited, 'originalUrl', this);
      },
    },
  }) as object;
  offer(beneath, 'routeMiss', (request) => (request.raw as RoutedMessage)[MISS]);
  offer(beneath, 'urlFor', (request): FastifyRequest['urlFor'] => (name, params, query) => {
    const link = buildUrl(engine, name, params, query, (request.raw as RoutedMessage)[MATCH]);
    return (engine.settings.linkPrefix?.(request) ?? '') + link;
  });
  Object.setPrototypeOf(prototype, beneath);
}

/** Defines a getter, unless the app has the name in use. The app may still assign its own value. */
function offer(prototype: object, name: string, read: (request: FastifyRequest) => unknown): void {
  if (name in prototype) return;
  Object.defineProperty(prototype, name, {
    get(this: FastifyRequest) {
      return read(this);
    },
    set(this: object, value: unknown) {
      const attributes = { writable: true, enumerable: true, configurable: true };
      Object.defineProperty(this, name, { value, ...attributes });
    },
  });
}
