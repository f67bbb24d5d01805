/*
 * This folder routes one request. Fastify's router derives the request's constraints, calls `find`,
 * and gives the result to `callHandler`. The table has its say between the last two, so
 * `rewriteUrl`, asynchronous constraints and every way of receiving a request work as before.
 *
 * The "sent" URL is the one that reached the router, and the "shown" URL is the one that hooks and
 * the handler see. A "miss" is the table's reason for having no route.
 *
 * The route and the shown URL are fixed together before the first hook, and the shown URL is never
 * matched again. So a guard always judges the URL of the route that will run.
 */
import type { ServerResponse } from 'node:http';
import { keepHeaders, notFound, type RouteMatch } from '#core/adapter';
import type { Internals } from '../framework/internals';
import type { Constraints, FindResult, FindMyWay } from '../framework/router';
import type { Registry } from '../routes/registry';
import type { Chooser } from './chooser';
import { MATCH, show, type RoutedMessage } from './decorators';
import { Fallback } from './fallback';
import { failure, notFoundWith } from './miss';
import { ShownUrl } from './shown-url';
import { TableRequest } from './table-request';
import type { UrlReader } from './url-reader';

export function dispatch(
  internals: Internals,
  registry: Registry,
  chooser: Chooser,
  urls: UrlReader,
): void {
  const { router, notFoundRouter } = internals;
  const { settings } = registry;
  const { natives } = chooser;
  const fallback = new Fallback(internals, registry, chooser);
  const shownUrl = new ShownUrl(router, settings, urls);
  const callHandler = router.callHandler.bind(router);
  let lastDerived: Constraints | undefined;

  const find: FindMyWay['find'] = (method, url, derived) => {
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
    found: FindResult | null,
    derived: Constraints | undefined,
    req: RoutedMessage,
    res: ServerResponse,
  ): FindResult | null {
    const sent = req.url!;
    // `OPTIONS *` asks about the whole server, so only a route that takes every path may answer.
    const isAsterisk = sent === '*' && req.method === 'OPTIONS';
    const request = new TableRequest(req, isAsterisk ? '/' : urls.forTable(sent), internals);
    try {
      const isKnown = !settings.followServer || urls.hasKnownForm(sent);
      const outcome = isKnown
        ? chooser.choose(request, found, derived, isAsterisk)
        : notFound(undefined);
      if (outcome.matched) return enter(outcome, req, res);
      return fallback.find(outcome, { request, found, derived, req, res });
    } catch (error) {
      // Fastify catches nothing around its router, so an error that got out would end the process.
      return notFoundWith(failure(error), req, notFoundRouter);
    }
  }

  function enter(match: RouteMatch, req: RoutedMessage, res: ServerResponse): FindResult {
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
}
