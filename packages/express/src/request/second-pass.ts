import type { ServerResponse } from 'node:http';
import createError from 'http-errors';
import { pathOf, searchOf } from '#core/path/read';
import type { RouteMatch } from '#core/table/match';
import { entrance } from '../host/apps';
import type { HostRequest, Next } from '../host/router-package';
import type { Registry } from '../routes/registry';
import { baseOf, belowMount, depthOf, entryOf, fullPath } from './address';
import { isUnderRespeltMount, plainBase, respellings } from './address';
import { meetTheSame, survey } from './survey';

/*
 * Guards in front of a router have seen the URL as sent, and may not have known it for theirs. So
 * before a route runs, the request goes through the app again with the canonical URL. The first
 * pass waits, and is taken up again if the router leaves the request unanswered.
 */

interface Pass {
  readonly registry: Registry;
  readonly path: string;
  /** Of the mount path, since a router may be mounted more than once. */
  readonly depth: number;
  readonly arrive: (next: Next) => void;
}

/** The passes of a request that have not reached their router yet. */
const underWay = new WeakMap<HostRequest, readonly Pass[]>();

/** Middleware that respells every URL would otherwise send a request round for ever. */
const MAX_UNDER_WAY = 4;

/** Express reads a URL with one of these by other rules, which turn backslashes into slashes. */
const LEGACY_PARSING = /^[^/]|[#\s]/;

/** Whether nothing about the request's spelling needs a closer look. It is the common case. */
export function isPlainlySpelt(req: HostRequest, lead: RouteMatch, tableUrl: string): boolean {
  const { url, originalUrl } = req;
  if (lead.canonicalUrl !== tableUrl || LEGACY_PARSING.test(url)) return false;
  if (url === originalUrl) return true;
  return !originalUrl.includes('//') && !baseOf(req).includes('%') && !isUnderRespeltMount(req);
}

/** A canonical path of the router's table, as guards should see it from the root. */
export function pathFromRoot(registry: Registry, req: HostRequest, canonical: string): string {
  const path = canonical.replace(/\s/g, encodeURIComponent);
  if (registry.settings.alwaysUseFullPath) return path;
  const base = plainBase(req);
  return path === '/' && base !== '' && fullPath(req) !== `${baseOf(req)}/` ? base : base + path;
}

export function plainSearch(url: string): string {
  return searchOf(url).replace(/\s/g, encodeURIComponent);
}

export function differsOnlyInCaseOrSlash(a: string, b: string): boolean {
  const loose = (path: string): string => path.toLowerCase().replace(/\/$/, '');
  return loose(a) === loose(b);
}

/** Whether the guards in front of the router are as good as shown `path`. */
export function guardsHaveSeen(registry: Registry, req: HostRequest, path: string): boolean {
  if (!entrance(req)) return true;
  if (LEGACY_PARSING.test(req.url)) return false;
  const now = fullPath(req);
  const entered = pathOf(entryOf(req));
  if (entered !== now) {
    // Either middleware rewrote the URL, or a mount of Express 4 swallowed a slash.
    return now === path && entered?.replace(/\/{2,}/g, '/') !== now;
  }
  if (now === path) return true;
  const depth = depthOf(baseOf(req));
  return (
    differsOnlyInCaseOrSlash(now, path) &&
    meetTheSame(
      survey(req, now, registry),
      survey(req, path, registry),
      (sight) => sight.kind === 'router' && sight.id === registry && depthOf(sight.base) === depth,
    )
  );
}

/** Gives the request a path from the root that the guards have seen, without leaving the mount. */
export function respell(req: HostRequest, path: string): void {
  const sent = sentPath(req);
  const search = plainSearch(req.url);
  const entry = entryFor(req, path);
  req.url = belowMount(req, path) + search;
  respellings.set(req, { entry, sent, shown: path });
  // The mount path stays as it is, and may differ in case.
  const shown = fullPath(req);
  if (shown !== path)
    respellings.set(req, { entry: pathOf(entry) === path ? shown : entry, sent, shown });
}

/** Gives a function that puts the request back where it is now. */
export function bookmark(req: HostRequest): () => void {
  const { url, baseUrl, params, next } = req;
  const respelling = respellings.get(req);
  return () => {
    Object.assign(req, { url, baseUrl, params, next });
    respellings.set(req, respelling);
  };
}

/**
 * Sends the request through the app with `path`. If the guards let it come as far as the router,
 * `arrive` gets the `next` of that pass. Throws if the request is going round in circles.
 */
export function startPass(
  registry: Registry,
  req: HostRequest,
  res: ServerResponse,
  path: string,
  arrive: (next: Next) => void,
): void {
  const passes = underWay.get(req) ?? [];
  if (passes.length >= MAX_UNDER_WAY)
    throw createError(400, 'Send the path in its plain spelling.');
  underWay.set(req, [...passes, { registry, path, depth: depthOf(baseOf(req)), arrive }]);

  const entry = entryFor(req, path);
  respellings.set(req, { entry, sent: sentPath(req), shown: path });
  Object.assign(req, { url: entry, baseUrl: '', params: undefined });
  entrance(req)!(req, res);
}

/** What is waiting for the request at this router, if it has come on a second pass. */
export function endPass(registry: Registry, req: HostRequest): Pass['arrive'] | undefined {
  const passes = underWay.get(req);
  const pass = passes?.at(-1);
  if (pass?.registry !== registry) return undefined;
  if (pass.path !== fullPath(req) || pass.depth !== depthOf(baseOf(req))) return undefined;
  underWay.set(req, passes!.slice(0, -1));
  return pass.arrive;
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
  const entered = (pathOf(entry) ?? '').replace(/\/{2,}/g, '/').split('/');
  const now = fullPath(req)
    .replace(/\/{2,}/g, '/')
    .split('/');
  while (now.length > 1 && entered.length > 1 && entered.at(-1) === now.at(-1)) {
    entered.pop();
    now.pop();
  }
  const [before, after] = [entered.join('/'), now.join('/')];
  if (!`${path}/`.startsWith(`${after}/`)) return path + plainSearch(req.url);
  return (before + path.slice(after.length) || '/') + plainSearch(entry);
}
