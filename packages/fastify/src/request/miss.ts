import type { IncomingMessage } from 'node:http';
import { keepHeaders, redirectFor, toHttpError, toProblem, type Settings } from '#core/adapter';
import type { Miss } from 'bestmatch';
import type { preParsingHookHandler } from 'fastify';
import type { FindResult, FindMyWay } from '../framework/router';

/** A hook that answers a miss itself, or raises it for the scope's error handler. */
export function answerTo(found: Miss, action: 'error' | 'respond'): preParsingHookHandler {
  // On the reply, `Vary` and `Link` would replace what a hook has added. `Vary` is set already.
  const { vary, link, ...headers } = found.headers;
  const miss = { ...found, headers };
  return (_request, reply, _payload, done) => {
    if (link !== undefined) keepHeaders(reply.raw, { link });
    reply.code(miss.status).headers(headers);
    if (action === 'error') return done(toHttpError(miss));
    const problem = toProblem(miss);
    // The body is a buffer, since for a string Fastify adds a charset that this type does not have.
    reply.headers(problem.headers).send(problem.body && Buffer.from(problem.body));
  };
}

/** A hook that sends the redirect for a final slash. `linkPrefix` needs Fastify's request. */
export function redirectTo(miss: Miss, sentUrl: string, settings: Settings): preParsingHookHandler {
  return function redirect(request, reply, payload, done) {
    const prefix = settings.linkPrefix?.(request) ?? '';
    const answer = answerTo(redirectFor(miss, sentUrl, prefix), 'respond');
    answer.call(this, request, reply, payload, done);
  };
}

/** A hook that passes on what a condition threw. Anything can be thrown, `undefined` too. */
export function failure(thrown: unknown): preParsingHookHandler {
  const error =
    thrown instanceof Error ? thrown : new Error('A route condition failed.', { cause: thrown });
  return (_request, _reply, _payload, done) => done(error);
}

/**
 * Routes a request as a 404, so that the `onRequest` hooks of the not-found handler's scope still
 * run, such as those for CORS and logging. `answer` then replies before the body is read.
 */
export function notFoundWith(
  answer: preParsingHookHandler,
  req: IncomingMessage,
  notFoundRouter: FindMyWay,
): FindResult | null {
  const scoped = notFoundRouter.find(req.method!, req.url!);
  const found = scoped?.store ? scoped : notFoundRouter.find(req.method!, '/');
  if (!found) return null;
  return { ...found, store: Object.create(found.store, { preParsing: { value: [answer] } }) };
}
