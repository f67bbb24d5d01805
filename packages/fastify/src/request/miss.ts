import type { IncomingMessage } from 'node:http';
import { toHttpError, toProblem } from '#core/adapter';
import type { Miss } from 'bestmatch';
import type { preParsingHookHandler } from 'fastify';
import type { Found, Router } from '../framework/router';

/** A hook that answers a miss itself, or raises it for the scope's error handler. */
export function answerTo(found: Miss, action: 'error' | 'respond'): preParsingHookHandler {
  // Vary is on the response by now. Set again, it would replace what a CORS hook has added.
  const { vary, ...headers } = found.headers;
  const miss = { ...found, headers };
  return (_request, reply, _payload, done) => {
    reply.code(miss.status).headers(headers);
    if (action === 'error') return done(toHttpError(miss));
    const problem = toProblem(miss);
    // To a string, Fastify would add a charset that this media type does not have.
    reply.headers(problem.headers).send(problem.body && Buffer.from(problem.body));
  };
}

/** A hook that passes on what a condition threw. Anything can be thrown, `undefined` too. */
export function failure(thrown: unknown): preParsingHookHandler {
  const error =
    thrown instanceof Error ? thrown : new Error('A route condition failed.', { cause: thrown });
  return (_request, _reply, _payload, done) => done(error);
}

/**
 * Sends a request the way of a 404, through the `onRequest` hooks of the scope that would answer
 * one, and has `answer` step in before the body is read. CORS and logging hooks thus still run.
 */
export function notFoundWith(
  answer: preParsingHookHandler,
  req: IncomingMessage,
  notFoundRouter: Router,
): Found | null {
  const scoped = notFoundRouter.find(req.method!, req.url!);
  const found = scoped?.store ? scoped : notFoundRouter.find(req.method!, '/');
  if (!found) return null;
  return { ...found, store: Object.create(found.store, { preParsing: { value: [answer] } }) };
}
