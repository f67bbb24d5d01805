import { pathOf, searchOf, withSingleSlashes, type RouteMatch } from '#core/adapter';
import type { HostRequest } from '../host/router-package';
import type { Registry } from '../routes/registry';
import { baseOf, belowMount, entryOf, fullPath, isUnderRespeltMount } from './address';
import { plainBase, respellings } from './address';

/** Express reads a URL with one of these by other rules, which turn backslashes into slashes. */
export const LEGACY_PARSING = /^[^/]|[#\s]/;

/** Whether nothing about the request's spelling needs a closer look. It is the common case. */
export function isPlainlySpelt(req: HostRequest, lead: RouteMatch, tableUrl: string): boolean {
  const { url, originalUrl } = req;
  if (lead.canonicalUrl !== tableUrl || LEGACY_PARSING.test(url)) return false;
  if (url === originalUrl) return true;
  return !originalUrl.includes('//') && !baseOf(req).includes('%') && !isUnderRespeltMount(req);
}

/** A canonical path of the router's table, as guards should see it from the root. */
export function pathFromRoot(registry: Registry, req: HostRequest, canonical: string): string {
  const path = withoutSpaces(canonical);
  if (registry.settings.alwaysUseFullPath) return path;
  const base = plainBase(req);
  return path === '/' && base !== '' && fullPath(req) !== `${baseOf(req)}/` ? base : base + path;
}

export function differsOnlyInCaseOrSlash(a: string, b: string): boolean {
  const loose = (path: string): string => path.toLowerCase().replace(/\/$/, '');
  return loose(a) === loose(b);
}

/** Gives the request a path from the root that the guards have seen. Its mount path stays. */
export function respell(req: HostRequest, path: string): void {
  const sent = sentPath(req);
  const below = belowMount(req, path);
  const shown = below === '/' && !path.endsWith('/') ? baseOf(req) : baseOf(req) + below;
  respellings.set(req, { entry: entryFor(req, shown), sent, shown });
  req.url = below + withoutSpaces(searchOf(req.url));
}

/** Takes the request back to the root app, with the URL that leads to `path`. */
export function respellFromRoot(req: HostRequest, path: string): void {
  const entry = entryFor(req, path);
  respellings.set(req, { entry, sent: sentPath(req), shown: path });
  Object.assign(req, { url: entry, baseUrl: '', params: undefined });
}

/** Gives a function that puts the request back where it is now. */
export function bookmark(req: HostRequest): () => void {
  const { baseUrl, params, next } = req;
  const restoreSpelling = keepSpelling(req);
  return () => {
    Object.assign(req, { baseUrl, params, next });
    restoreSpelling();
  };
}

/** Gives a function that undoes any `respell` from now on. */
export function keepSpelling(req: HostRequest): () => void {
  const { url } = req;
  const respelling = respellings.get(req);
  return () => {
    req.url = url;
    respellings.set(req, respelling);
  };
}

/** Express 5 leaves a slash of its own before a fragment, once a `use` has taken the whole path. */
export function dropStraySlash(req: HostRequest): void {
  const { url, originalUrl } = req;
  if (url === originalUrl || originalUrl.includes('/#')) return;
  if (url.includes('/#') && fullPath(req) === `${pathOf(originalUrl)}/`) {
    req.url = url.replace('/#', '#');
  }
}

function withoutSpaces(text: string): string {
  return text.replace(/\s/g, encodeURIComponent);
}

function sentPath(req: HostRequest): string {
  const now = fullPath(req);
  const respelling = respellings.get(req);
  return respelling?.shown === now ? respelling.sent : now;
}

/**
 * The URL that the root app must be given for `path` to get here. Middleware on the way may have
 * swapped the start of the URL for another, and will do so again.
 */
function entryFor(req: HostRequest, path: string): string {
  const entry = entryOf(req);
  const entered = withSingleSlashes(pathOf(entry) ?? '').split('/');
  const now = withSingleSlashes(fullPath(req)).split('/');
  while (now.length > 1 && entered.length > 1 && entered.at(-1) === now.at(-1)) {
    entered.pop();
    now.pop();
  }
  const [before, after] = [entered.join('/'), now.join('/')];
  if (!`${path}/`.startsWith(`${after}/`)) return path + withoutSpaces(searchOf(req.url));
  return (before + path.slice(after.length) || '/') + withoutSpaces(searchOf(entry));
}
