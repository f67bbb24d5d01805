import { hasEscapedAlphanumeric, searchOf, type RouteMatch, type Settings } from '#core/adapter';
import { middlewarePathsOf, runsFor, spellFor } from '../framework/middleware';
import type { Context, FindMyWayOptions } from '../framework/router';
import { FastifyPattern } from '../syntax/read-path';
import { beforeQuery, type UrlReader } from './url-reader';

/** Decides the URL that hooks, middleware and the handler see. */
export class ShownUrl {
  constructor(
    private readonly server: FindMyWayOptions,
    private readonly settings: Settings,
    private readonly urls: UrlReader,
  ) {}

  of(match: RouteMatch, sent: string, context: Context): string {
    const canonical = this.forMiddleware(this.canonical(match), context);
    if (canonical === sent || !this.settings.preserveUrl) return canonical;
    return this.mayKeep(match, sent, canonical, context) ? sent : canonical;
  }

  /** The one spelling that a guard must know. */
  private canonical(match: RouteMatch): string {
    const { ignoreTrailingSlash, useSemicolonDelimiter } = this.server;
    const url = match.canonicalUrl;
    const lacksSlash = ignoreTrailingSlash && isWrittenWithSlash(match);
    // Middleware that follows the server's option would take the path to end at a semicolon.
    const hasSemicolon = useSemicolonDelimiter && url.includes(';');
    if (!lacksSlash && !hasSemicolon) return url;

    let path = match.canonicalPath;
    if (hasSemicolon) path = path.replaceAll(';', '%3B');
    if (lacksSlash && !path.endsWith('/')) path += '/';
    return path + searchOf(url);
  }

  private forMiddleware(url: string, context: Context): string {
    if (!url.includes('%')) return url;
    const path = beforeQuery(url);
    const spelt = middlewarePathsOf(context.server).reduce<string>(
      (text, mount) => spellFor(mount, text, !this.server.useSemicolonDelimiter),
      path,
    );
    return spelt + url.slice(path.length);
  }

  /**
   * Whether a URL may stay as sent, such as `/Users` for `/users`. Fastify's router must read both
   * spellings alike, so that the plugin opens no new way to the route. Every middleware that would
   * run for the canonical URL must also run for the sent one.
   */
  private mayKeep(match: RouteMatch, sent: string, canonical: string, context: Context): boolean {
    if (hasEscapedAlphanumeric(match.url) || sent.includes('#')) return false;
    if (!this.urls.isSameToRouter(match.url, canonical)) return false;
    const [sentPath, canonicalPath] = [beforeQuery(sent), beforeQuery(canonical)];
    return middlewarePathsOf(context.server).every(
      (mount) => runsFor(mount, sentPath) === 'yes' || runsFor(mount, canonicalPath) === 'no',
    );
  }
}

function isWrittenWithSlash({ candidate }: RouteMatch): boolean {
  const { native } = candidate.variant.written;
  return native instanceof FastifyPattern && native.droppedSlash;
}
