import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Outcome, RouteMatch, Settings } from '#core/adapter';
import type { Internals } from '../host/internals';
import type { Constraints, Found } from '../host/router';
import { badUrlCheck } from './bad-url';
import type { Chooser } from './chooser';
import { guardedUrl } from './guarded-url';
import { answerTo, failure, notFoundWith } from './near-miss';
import { parseQuery } from './query';
import { keepHeaders } from './response-headers';
import { TableRequest } from './table-request';

const MATCH = Symbol('bestmatch.match');

type Routed = IncomingMessage & { originalUrl?: string; [MATCH]?: RouteMatch };

export function matchOf(req: Routed): RouteMatch | undefined {
  return req[MATCH];
}

/**
 * For each request, the router derives its constraints, calls `find` and gives the result to
 * `callHandler`. The table has its say between the last two, so `rewriteUrl`, asynchronous
 * constraints and every way of receiving a request work as before.
 */
export function dispatch(internals: Internals, chooser: Chooser, settings: Settings): void {
  const { router, notFoundRouter } = internals;
  const find = router.find.bind(router);
  const callHandler = router.callHandler.bind(router);
  const refuseBadUrl = badUrlCheck(router);
  let derived: Constraints | undefined;

  // A compiled router would call its handlers directly.
  if (router.compile) router.compile = () => router;
  router.find = (method, url, constraints) => {
    derived = constraints;
    return find(method, url, constraints);
  };
  router.callHandler = (found, req, res) => callHandler(route(found, req, res), req, res);

  /** `null` leads to the not-found handler. */
  function route(found: Found | null, req: Routed, res: ServerResponse): Found | null {
    let outcome: Outcome<unknown>;
    try {
      outcome = chooser.choose(new TableRequest(req, internals), found, derived);
    } catch (error) {
      return notFoundWith(failure(error), req, notFoundRouter);
    }
    keepHeaders(res, outcome);
    if (outcome.matched) return enter(outcome, req);
    const hostAnswer = found ?? refuseBadUrl(req.url!);
    if (hostAnswer) return hostAnswer;
    const answer = answerTo(outcome, settings);
    return answer ? notFoundWith(answer, req, notFoundRouter) : null;
  }

  function enter(match: RouteMatch, req: Routed): Found {
    const url = guardedUrl(match, router);
    if (url !== match.url) {
      req.originalUrl ??= match.url;
      req.url = url;
    }
    req[MATCH] = match;
    const endpoint = chooser.endpointOf(match);
    return {
      handler: endpoint.handler,
      store: endpoint.contextFor(req.method!)!,
      params: match.params,
      searchParams: parseQuery(url, router),
    };
  }
}
