import { routerLike, type FindResult, type FindMyWay } from '../framework/router';
import type { Registry } from '../routes/registry';
import { pathIn } from './url-reader';

const NO_HANDLER = (): void => undefined;

/**
 * Fastify's router refuses some URLs before any hook runs, through the server's `onBadUrl` and
 * `onMaxParamLength`. That router does not hold the table's routes, so this class asks spare
 * routers that have the same options.
 */
export class UrlErrors {
  private readonly anyRoute: FindMyWay;
  /** Holds the paths that have a regex in Fastify's syntax. Built on first use. */
  private regexRoutes: { readonly router: FindMyWay; readonly removals: number } | undefined;

  constructor(
    private readonly model: FindMyWay,
    private readonly registry: Registry,
  ) {
    this.anyRoute = routerLike(model);
    this.anyRoute.on('GET', '/', {}, NO_HANDLER);
  }

  /** Fastify's answer to a URL that the table has no route for, if that is a refusal. */
  find(method: string, url: string): FindResult | null {
    const { maxParamLength, onMaxParamLength } = this.model;
    const mayBeTooLong = onMaxParamLength && url.length > maxParamLength;
    return (
      this.badUrl(method, url) ??
      (mayBeTooLong ? refusal(this.withRegexRoutes().find(method, url)) : null)
    );
  }

  /** Fastify's refusal of a URL whose only routes would get a value over `maxParamLength`. */
  tooLong(url: string): FindResult | null {
    const { onMaxParamLength } = this.model;
    if (!onMaxParamLength) return null;
    // Fastify passes on the path alone, decoded but for `%25`. The table has checked its escapes.
    const path = decodeURI(pathIn(url).replaceAll('%25', '%2525'));
    const handler: FindResult['handler'] = (req, res) => onMaxParamLength(path, req, res);
    return { handler, store: null, params: {} };
  }

  /**
   * Fastify's refusal of a broken escape. Under `followServer` there is none for a method that has
   * no routes, since Fastify gives a 404 there.
   */
  private badUrl(method: string, url: string): FindResult | null {
    const found = refusal(this.anyRoute.find('GET', url));
    if (!found || !this.registry.settings.followServer) return found;
    const endpoints = this.registry.endpoints();
    return endpoints.some((endpoint) => endpoint.contextFor(method)) ? found : null;
  }

  private withRegexRoutes(): FindMyWay {
    const { removals } = this.registry;
    if (this.regexRoutes?.removals === removals) return this.regexRoutes.router;
    const router = routerLike(this.model);
    for (const endpoint of this.registry.endpoints()) {
      for (const { source, native } of endpoint.route.patterns) {
        if (!native || native.exact) continue;
        for (const method of endpoint.servedMethods) {
          try {
            router.on(method, source, {}, NO_HANDLER);
          } catch {
            // Another route with this path is there already.
          }
        }
      }
    }
    this.regexRoutes = { router, removals };
    return router;
  }
}

function refusal(found: FindResult | null): FindResult | null {
  return found?.handler === NO_HANDLER ? null : found;
}
