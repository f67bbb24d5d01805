import {
  asList,
  defaultContentType,
  jsonContentType,
  negotiatesType,
  type Settings,
  type TableRoute,
} from '#core/adapter';
import type { FastifyReply, onRequestHookHandler, onSendHookHandler, RouteOptions } from 'fastify';
import { essenceOf } from './body-type';

type ResponseSchemas = Readonly<Record<string, { content?: object } | undefined>>;

/** The replies that get their type only once they have been serialized. */
const typedLate = new WeakSet<FastifyReply>();

/** Adds hooks that set the negotiated media type on the reply, if the route negotiates one. */
export function typeReplies(options: RouteOptions, route: TableRoute, settings: Settings): void {
  if (!negotiatesType(route, settings)) return;
  const schemas = options.schema?.response as ResponseSchemas | undefined;
  options.onRequest = [typeWhenSent(schemas), ...asList(options.onRequest)];
  if (schemas) options.onSend = [typeWhenSerialized, ...asList(options.onSend)];
}

/**
 * Sets the type in `reply.send`. By `onSend`, Fastify's default looks like the handler's choice.
 */
function typeWhenSent(schemas: ResponseSchemas | undefined): onRequestHookHandler {
  return function setContentType(request, reply, done) {
    const { send } = reply;
    // Keep this in a variable. V8 puts a function that is assigned straight to a property in the
    // old heap, where it would keep the reply alive.
    const typeAndSend = (payload?: unknown): FastifyReply => {
      const negotiated = request.routeMatch?.mediaType;
      if (negotiated !== undefined && !reply.hasHeader('content-type')) {
        if (isSentAsIs(payload)) typeRawBody(reply, negotiated, payload);
        else if (isSerialized(payload)) typeJsonBody(reply, negotiated, schemas);
      }
      return send.call(reply, payload);
    };
    reply.send = typeAndSend;
    done();
  };
}

function typeRawBody(reply: FastifyReply, negotiated: string, payload: unknown): void {
  const type = defaultContentType(negotiated, reply.statusCode);
  if (type === undefined) return;
  const needsCharset = typeof payload === 'string' && /^text\/(?!.*;\s*charset=)/i.test(type);
  reply.type(needsCharset ? `${type}; charset=utf-8` : type);
}

/**
 * Fastify picks a response schema by the reply's type, and sends every field if it finds none. So a
 * reply whose schemas lack the negotiated type is serialized as `application/json` first.
 */
function typeJsonBody(reply: FastifyReply, negotiated: string, schemas?: ResponseSchemas): void {
  const { statusCode } = reply;
  const type = jsonContentType(negotiated, statusCode);
  if (type === undefined) return;
  const schema = schemas?.[statusCode] ?? schemas?.['2xx'] ?? schemas?.['2XX'] ?? schemas?.default;
  if (schema?.content && !(essenceOf(type) in schema.content)) typedLate.add(reply);
  else reply.type(type);
}

const typeWhenSerialized: onSendHookHandler = (request, reply, payload, done) => {
  const type =
    typedLate.delete(reply) && jsonContentType(request.routeMatch?.mediaType, reply.statusCode);
  if (type) reply.type(/;\s*charset=/i.test(type) ? type : `${type}; charset=utf-8`);
  done(null, payload);
};

/** A string, a buffer, or a stream of Node's or of the web's. */
function isSentAsIs(payload: unknown): boolean {
  if (typeof payload === 'string' || ArrayBuffer.isView(payload)) return true;
  const { pipe, getReader } = Object(payload) as Record<string, unknown>;
  return typeof pipe === 'function' || typeof getReader === 'function';
}

function isSerialized(payload: unknown): boolean {
  if (payload === undefined || payload instanceof Error) return false;
  return Object.prototype.toString.call(payload) !== '[object Response]';
}
