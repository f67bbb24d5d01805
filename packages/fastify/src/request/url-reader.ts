import { searchOf, type RouteMatch } from '#core/adapter';
import { routerLike, type FindMyWay } from '../framework/router';
import type { PluginSettings } from '../settings';

/** The origin, if the target has one, then the path. */
const TARGET = /^([a-z][a-z\d+.-]*:\/\/[^/?#]*)?([^?#]*)/i;
const SESSION_ID = /;(?=jsessionid=)/gi;

/** A request target up to its query, with its origin. */
export function beforeQuery(url: string): string {
  return TARGET.exec(url)![0];
}

/** The path of a request target, without its origin. */
export function pathIn(url: string): string {
  return TARGET.exec(url)![2]!;
}

/** Reads a URL where the table and Fastify would differ, which is mostly at a semicolon. */
export class UrlReader {
  /** A router whose only route is `/`. */
  private rootOnly: FindMyWay | undefined;

  constructor(
    private readonly router: FindMyWay,
    private readonly settings: PluginSettings,
  ) {}

  /**
   * The URL to give to the table. Under `followServer`, a semicolon is respelt as the server means
   * it: with `useSemicolonDelimiter`, `/a;x=1` becomes `/a?x=1`.
   */
  forTable(url: string): string {
    if (!this.settings.followServer || !url.includes(';')) return url;
    const [head, origin = '', path = ''] = TARGET.exec(url)!;
    const rest = url.slice(head.length);
    if (this.router.useSemicolonDelimiter) return origin + path.replace(';', '?') + rest;
    // The table would cut off a session id even where it keeps other semicolons.
    if (this.settings.removeSemicolonContent) return url;
    return origin + path.replace(SESSION_ID, '%3B') + rest;
  }

  /** `request.query`, from the server's own parser. */
  queryOf(match: RouteMatch): unknown {
    const { router } = this;
    const search = searchOf(match.url);
    if (search !== '' || !router.useSemicolonDelimiter) {
      return router.querystringParser(search.slice(1));
    }
    return router.querystringParser(this.afterLastSegment(match.url));
  }

  /**
   * The matrix content of the last segment: `x=1` in `/a;x=1`. A server with
   * `useSemicolonDelimiter` reads that as the query.
   */
  private afterLastSegment(url: string): string {
    if (!url.includes(';') || !this.settings.removeSemicolonContent) return '';
    const path = pathIn(url);
    const at = path.indexOf(';');
    return at > path.lastIndexOf('/') ? path.slice(at + 1) : '';
  }

  /** Whether Fastify's router would take a URL for the canonical one, and so give it the same route. */
  isSameToRouter(url: string, canonical: string): boolean {
    const path = pathIn(url);
    if (path === '' || !this.hasKnownForm(url)) return false;
    return this.asRouterReads(path) === this.asRouterReads(beforeQuery(canonical));
  }

  /**
   * False for a target whose origin Fastify's router does not take, such as `ftp://host/admin`.
   * Versions of Fastify differ in this, so a router like the server's own is asked.
   */
  hasKnownForm(url: string): boolean {
    if (url.startsWith('/')) return true;
    const [head, origin, path] = TARGET.exec(url)!;
    if (origin === undefined) return true;
    if (!this.rootOnly) {
      this.rootOnly = routerLike(this.router, { onBadUrl: undefined });
      this.rootOnly.on('GET', '/', {}, () => undefined);
    }
    const atRoot = origin + (path === '' ? '' : '/') + url.slice(head.length);
    return this.rootOnly.find('GET', atRoot) !== null;
  }

  private asRouterReads(given: string): string {
    const { router, settings } = this;
    let path = given;
    if (router.useSemicolonDelimiter) path = path.split(';', 1)[0]!;
    // Where the table keeps empty segments, they are part of a value, as they are to Fastify.
    if (router.ignoreDuplicateSlashes || !settings.ignoreDuplicateSlashes) {
      path = path.replace(/\/{2,}/g, '/');
    }
    if (router.ignoreTrailingSlash) path = path.replace(/(?<=.)\/$/, '');
    // Like Fastify, this leaves the escapes of reserved characters.
    path = decodeURI(path);
    return router.caseSensitive ? path : path.toLowerCase();
  }
}
