/* The links and redirects that a client gets, where a proxy or a rewrite has changed the URL. */
import { checkOption } from '../errors/check';
import { escapeStrays, unescapeUnreserved } from '../path/escape';
import { isDotSegment, pathOf, searchOf } from '../path/read';
import type { Miss } from '../types/result';

/** Gives the prefix for a framework's request: a path without a final slash, or `''`. */
export type LinkPrefixReader = (request: unknown) => string;

/**
 * Checks the `linkPrefix` option. A function may pass on a header that the client sent, so its
 * result is checked for each request.
 */
export function resolveLinkPrefix(option: unknown): LinkPrefixReader | undefined {
  if (option === undefined) return undefined;
  if (typeof option === 'function') return (request) => onSitePath(option(request)) ?? '';
  const advice = "Write a path on this site such as '/shop', or a function (request) => path.";
  const prefix = onSitePath(option) ?? checkOption.fail('linkPrefix', option, advice);
  return () => prefix;
}

/**
 * The value as a prefix, or `undefined` if it could lead elsewhere. Browsers take `//host`,
 * `/\host` and `/<tab>/host` for another site, and `..` leaves the prefix.
 */
function onSitePath(value: unknown): string | undefined {
  if (value === '') return '';
  if (typeof value !== 'string' || !/^\/[^\\?#\s\p{Cc}]*$/u.test(value)) return undefined;
  if (value.includes('//') || unescapeUnreserved(value).split('/').some(isDotSegment)) {
    return undefined;
  }
  return escapeStrays(value.replace(/\/$/, ''));
}

/** Puts a prefix or a mount's path before a link. One leading slash keeps the link on this site. */
export function linkUnder(base: string, link: string): string {
  return (escapeStrays(base) + link).replace(/^\/+/, '/');
}

/**
 * The table's redirect for a final slash, as the client must get it. `sentUrl` is the URL before
 * any rewrite or mount, and `base` is what mounts took off the URL that the table was given.
 *
 * If `/api/users/` was rewritten to `/users/`, the redirect goes to `/api/users`. If only the
 * rewrite added the slash, the sent path would redirect to itself, so the table's path is used.
 */
export function redirectFor(miss: Miss, sentUrl: string, prefix: string, base = ''): Miss {
  const target = withoutFinalSlash(sentUrl) ?? linkUnder(base, miss.headers.location!);
  return { ...miss, headers: { ...miss.headers, location: linkUnder(prefix, target) } };
}

function withoutFinalSlash(url: string): string | undefined {
  const segments = (pathOf(url) ?? '').split('/');
  const end = segments.findLastIndex((segment) => segment !== '' && !segment.startsWith(';')) + 1;
  if (end === 0 || end === segments.length) return undefined;
  return linkUnder('', escapeStrays(segments.slice(0, end).join('/') + searchOf(url)));
}
