import type { ServerResponse } from 'node:http';
import { actionFor, keepHeaders } from '#core/adapter';
import type { Miss } from 'bestmatch';
import type { Internals } from '../framework/internals';
import type { Constraints, FindResult } from '../framework/router';
import type { Registry } from '../routes/registry';
import { TOO_LONG, type Chooser, type LookupRequest } from './chooser';
import { MISS, show, type RoutedMessage } from './decorators';
import { answerTo, notFoundWith, redirectTo } from './miss';
import { UrlErrors } from './url-errors';

/** A request that no route of the table takes. */
interface Unrouted {
  /** The request as the table read it. */
  readonly request: LookupRequest;
  /** The native route for the request, or the router's refusal of its URL. */
  readonly found: FindResult | null;
  readonly derived: Constraints | undefined;
  readonly req: RoutedMessage;
  readonly res: ServerResponse;
}

/**
 * Finds who answers a miss. In order, that is a native route, Fastify's own refusal of the URL, our
 * answer to a near miss, or the app's not-found handler.
 */
export class Fallback {
  private readonly urlErrors: UrlErrors;

  constructor(
    private readonly internals: Internals,
    private readonly registry: Registry,
    private readonly chooser: Chooser,
  ) {
    this.urlErrors = new UrlErrors(internals.router, registry);
  }

  /** `null` leads to the not-found handler. */
  find(miss: Miss, unrouted: Unrouted): FindResult | null {
    const { request, found, req } = unrouted;
    this.addVary(miss, unrouted);
    // The chooser gives a 410 only if the retired route outranks the native one.
    if (found?.store) return miss.code === 'GONE' ? this.refuse(miss, unrouted) : found;

    const refusal =
      found ??
      this.urlErrors.find(request.method, req.url!) ??
      (miss === TOO_LONG ? this.urlErrors.tooLong(request.url) : null);
    if (refusal) {
      if (!this.answersBadPath(miss)) return refusal;
      // Fastify never shows hooks a URL that cannot be decoded, so they may rely on that.
      show(req, req.url!.replaceAll('%', '%25'));
    }
    return this.refuse(miss, unrouted);
  }

  /** Other request headers might have led to a route, so every answer gets the path's `Vary`. */
  private addVary({ headers: { vary } }: Miss, { derived, res }: Unrouted): void {
    if (vary !== undefined) keepHeaders(res, { vary });
    // Fastify gives a request with this header only to a route with a `version` constraint.
    if (derived?.version !== undefined && this.registry.constraints.setsVary) {
      keepHeaders(res, { vary: 'accept-version' });
    }
  }

  /** Whether a broken escape is a miss like any other, and is not left to Fastify's own 400. */
  private answersBadPath(miss: Miss): boolean {
    const { settings } = this.registry;
    if (settings.followServer || this.internals.handlesBadUrls) return false;
    return miss.code === 'BAD_PATH' && actionFor(miss, settings) !== 'next';
  }

  private refuse(tableMiss: Miss, { request, derived, req, res }: Unrouted): FindResult | null {
    const { settings } = this.registry;
    const { notFoundRouter } = this.internals;
    const miss =
      actionFor(tableMiss, settings) === 'next'
        ? tableMiss
        : this.chooser.withTrueAllow(tableMiss, request, req.url!, derived);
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
