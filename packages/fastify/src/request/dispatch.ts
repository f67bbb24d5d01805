/*
 * This folder routes one request. Fastify's router derives the request's constraints, calls `find`,
 * and gives the result to `callHandler`. The table has its say between the last two, so `rewriteUrl`,
 * asynchronous constraints and every way of receiving a request work as before.
 *
 * The "sent" URL is the one that reached the router, and the "shown" URL is the one that hooks and
 * the handler see. A "miss" is the table's reason for having no route.
 *
 * The route and the shown URL are fixed together before the first hook, and the shown URL is never
 * matched again. So a guard always judges the URL of the route that will run.
 */
import type { ServerResponse } from 'node:http';
import { actionFor, keepHeaders, type Outcome, type RouteMatch } from '#core/adapter';
import type { Miss } from 'bestmatch';
import type { Internals } from '../framework/internals';
import type { Constraints, Found, Router } from '../framework/router';
import type { Registry } from '../routes/registry';
import { TOO_LONG, type Chooser, type Lookup } from './chooser';
import { MATCH, MISS, SENT_URL, type RoutedMessage } from './decorators';
import { answerTo, failure, notFoundWith, redirectTo } from './miss';
import { ShownUrl } from './shown-url';
import { TableRequest } from './table-request';
import { UrlErrors } from './url-errors';
import type { UrlReader } from './url-reader';

export function dispatch(
  internals: Internals,
  registry: Registry,
  chooser: Chooser,
  urls: UrlReader,
): void {
  const { router, notFoundRouter, handlesBadUrls } = internals;
  const { settings } = registry;
  const { natives } = chooser;
  const urlErrors = new UrlErrors(router, registry);
  const shownUrl = new ShownUrl(router, settings, urls);
  const callHandler = router.callHandler.bind(router);
  let lastDerived: Constraints | undefined;

  const find: Router['find'] = (method, url, derived) => {
    lastDerived = derived;
    return natives.find(method, url, derived);
  };
  router.find = find;
  router.callHandler = (found, req, res) =>
    callHandler(route(found, lastDerived, req, res), req, res);

  const compile = router.compile?.bind(router);
  if (compile) {
    router.compile = () => {
      compile();
      natives.find = router.find.bind(router);
      router.find = find;
      // The compiled `lookup` would call a native route's handler without asking the table.
      Reflect.deleteProperty(router, 'lookup');
      return router;
    };
  }

  /** `found` is the native route for the request, if any. `null` leads to the not-found handler. */
  function route(
    found: Found | null,
    derived: Constraints | undefined,
    req: RoutedMessage,
    res: ServerResponse,
  ): Found | null {
    const sent = req.url!;
    // `OPTIONS *` asks about the whole server, so only a route that takes every path may answer.
    const isAsterisk = sent === '*' && req.method === 'OPTIONS';
    const request = new TableRequest(req, isAsterisk ? '/' : urls.forTable(sent), internals);
    if (settings.followServer && !urls.hasKnownForm(sent)) {
      return found ?? urlErrors.find(request.method, sent);
    }
    let outcome: Outcome<unknown>;
    try {
      outcome = chooser.choose(request, found, derived, isAsterisk);
    } catch (error) {
      return notFoundWith(failure(error), req, notFoundRouter);
    }
    if (outcome.matched) return enter(outcome, req, res);

    // Other headers might have found a route, whoever answers in the end.
    const { vary } = outcome.headers;
    if (vary !== undefined) keepHeaders(res, { vary });
    // Fastify gives a request with this header only to a route with a `version` constraint.
    if (derived?.version !== undefined && registry.constraints.setsVary) {
      keepHeaders(res, { vary: 'accept-version' });
    }
    // A retired route keeps its requests, unless the chooser has found that a native one outranks it.
    if (found?.store && outcome.code !== 'GONE') return found;
    const refusal = found?.store ? null : (found ?? urlErrors.find(request.method, sent));
    if (outcome === TOO_LONG) return refusal ?? urlErrors.tooLong(request.url);
    if (refusal) {
      if (!answersBadPath(outcome)) return refusal;
      // Fastify never shows hooks a URL that cannot be decoded, so they may rely on that.
      show(req, sent.replaceAll('%', '%25'));
    }
    return refuse(outcome, request, derived, req, res);
  }

  /** Whether a broken escape is a miss like any other, and is not left to Fastify's own 400. */
  function answersBadPath(miss: Miss): boolean {
    if (miss.code !== 'BAD_PATH' || settings.followServer || handlesBadUrls) return false;
    return actionFor(miss, settings) !== 'next';
  }

  function enter(match: RouteMatch, req: RoutedMessage, res: ServerResponse): Found {
    const endpoint = registry.endpointAt(match.routeIndex);
    const context = endpoint.contextFor(req.method!)!;
    const { params } = match;
    const sent = req.url!;
    if (sent === '*') {
      if (match.pattern === sent) params['*'] = sent;
    } else {
      const shown = shownUrl.of(match, sent, context);
      if (shown !== sent) show(req, shown);
    }
    req[MATCH] = match;
    keepHeaders(res, match.headers);
    return { handler: endpoint.handler, store: context, params, searchParams: urls.queryOf(match) };
  }

  function refuse(
    tableMiss: Miss,
    request: Lookup,
    derived: Constraints | undefined,
    req: RoutedMessage,
    res: ServerResponse,
  ): Found | null {
    const miss =
      actionFor(tableMiss, settings) === 'next'
        ? tableMiss
        : chooser.withTrueAllow(tableMiss, request, req.url!, derived);
    req[MISS] = miss;
    if (miss.status === 308) {
      // Only `rewriteUrl` has set `originalUrl` by now.
      const isRewritten = req.originalUrl !== undefined && req.originalUrl !== req.url;
      const hook = redirectTo(miss, isRewritten ? req.originalUrl! : request.url, settings);
      return notFoundWith(hook, req, notFoundRouter);
    }
    const action = actionFor(miss, settings);
    if (action !== 'next') return notFoundWith(answerTo(miss, action), req, notFoundRouter);
    // The app's own 404 still says which versions there are.
    if (miss.supportedVersions) keepHeaders(res, miss.headers);
    return null;
  }
}

/** Changes the URL that hooks and the handler see. `request.originalUrl` stays as it was sent. */
function show(req: RoutedMessage, url: string): void {
  req[SENT_URL] = req.originalUrl ??= req.url!;
  req.url = url;
}
