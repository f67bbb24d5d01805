import { searchOf, type RouteMatch } from '#core/adapter';
import type { RouterOptions } from '../host/router';
import { FastifyPattern } from '../syntax/read-path';

/** The URL that hooks, middleware and the handler see: the one spelling that a guard must know. */
export function guardedUrl(match: RouteMatch, server: RouterOptions): string {
  const url = match.canonicalUrl;
  const { native } = match.candidate.variant.written;
  const lacksSlash =
    server.ignoreTrailingSlash && native instanceof FastifyPattern && native.droppedSlash;
  // Middleware that follows the server's option would take the path to end at a semicolon.
  const hasSemicolon = server.useSemicolonDelimiter && url.includes(';');
  if (!lacksSlash && !hasSemicolon) return url;

  let path = match.canonicalPath;
  if (hasSemicolon) path = path.replaceAll(';', '%3B');
  if (lacksSlash && !path.endsWith('/')) path += '/';
  return path + searchOf(url);
}
