import { asList, defaultContentType } from '#core/adapter';
import type { FastifyInstance, onRequestHookHandler } from 'fastify';
import { groupOf } from '../routes/groups';

/** Gives routes with `produces`, and no others, a hook that types their bodies. */
export function typeProducedBodies(app: FastifyInstance): void {
  app.addHook('onRoute', function (options) {
    const produces = options.mapping?.produces ?? groupOf(this)?.produces;
    if (asList(produces).length === 0) return;
    options.onRequest = [typeWhenSent, ...asList(options.onRequest)] as onRequestHookHandler[];
  });
}

/** `onSend` would be too late: by then Fastify's default type looks like the handler's choice. */
const typeWhenSent: onRequestHookHandler = (request, reply, done) => {
  const { send } = reply;
  reply.send = (payload?: unknown) => {
    const type = defaultContentType(request.routeMatch?.mediaType, reply.statusCode);
    if (type !== undefined && isSentAsIs(payload) && !reply.hasHeader('content-type')) {
      const needsCharset = typeof payload === 'string' && /^text\/(?!.*;\s*charset=)/i.test(type);
      reply.type(needsCharset ? `${type}; charset=utf-8` : type);
    }
    return send.call(reply, payload);
  };
  done();
};

/** A string, a buffer, or a stream of Node's or of the web's. */
function isSentAsIs(payload: unknown): boolean {
  if (typeof payload === 'string' || ArrayBuffer.isView(payload)) return true;
  const { pipe, getReader } = Object(payload) as Record<string, unknown>;
  return typeof pipe === 'function' || typeof getReader === 'function';
}
