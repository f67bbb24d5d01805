/*
 * What is known of one request across all routers, and the only code that writes `req.url`.
 * A path here starts at the root app, unless its name says that it is below a mount.
 */
import type { ServerResponse } from 'node:http';
import {
  depthOf,
  pathBelow,
  pathOf,
  respellAlike,
  searchOf,
  withSingleSlashes,
} from '#core/adapter';
import { isApp, listenersOf, type App, type Listener } from '../framework/apps';
import type { Next, Request } from '../framework/router-package';
import type { Registry } from '../routes/registry';

/** A point on a request's way through the app: just before a position in one of our routers. */
export interface Place {
  readonly registry: Registry;
  /** Of the mount path, since a router may be mounted more than once. */
  readonly depth: number;
  readonly position: number;
}

/** What a handler gave to `next`. */
interface Pass {
  readonly signal: 'router' | undefined;
}

class RequestRecord {
  /** The URL that middleware is being given. Routes are matched on `sent`, which it stands for. */
  shown: string;
  /** What was shown until middleware put another URL in its place. That one is now `sent`. */
  beforeRewrite: string | undefined = undefined;
  /** After a restart: what that middleware is expected to give again, and what it stands for. */
  expected: { readonly shown: string; readonly sent: string } | undefined = undefined;
  hasRestarted = false;
  /** For each path that it has had before, the layers that were given that. */
  met: Map<string, Set<unknown>> | undefined = undefined;
  /** The routes and mounts that passed it on before the restart. */
  passes: Map<string, Pass> | undefined = undefined;

  constructor(
    public sent: string,
    readonly method: string,
    /** The root app and what it was to call at the end, if the entrance saw the request come in. */
    readonly app?: App,
    readonly done?: Next,
  ) {
    this.shown = sent;
  }
}

const RECORD = Symbol('bestmatch');
type Recorded = Request & { [RECORD]?: RequestRecord };

export function startRecord(req: Recorded, app: App, done: Next | undefined): void {
  req[RECORD] = new RequestRecord(req.url, req.method, app, done);
}

export function recordOf(req: Recorded): RequestRecord {
  return (req[RECORD] ??= new RequestRecord(req.originalUrl, req.originalMethod ?? req.method));
}

export function baseOf(req: Request): string {
  return req.baseUrl ?? '';
}

/** Express shows both `/api` and `/api/` as `/` below the mount. `like` has the right ending. */
export function joinBase(base: string, below: string, like: string): string {
  return below === '/' && base !== '' && !like.endsWith('/') ? base : base + below;
}

export function pathIn(url: string): string {
  return pathOf(url) ?? url;
}

/** The path that the request has now. If that is not the one shown, the record notes a rewrite. */
export function currentPath(req: Request): string {
  const record = recordOf(req);
  const [base, shown] = [baseOf(req), pathIn(record.shown)];
  let path = joinBase(base, pathIn(req.url), shown);
  if (path === shown) return path;

  // A mount of Express 4 swallows a second slash after it, which guards in front have seen.
  const mount = base.split('/').find((segment) => segment && shown.includes(`/${segment}//`));
  if (mount && withSingleSlashes(path) === withSingleSlashes(shown)) return shown;
  if (mount) path = path.replace(`/${mount}/`, `/${mount}//`);
  const url = path + searchOf(req.url);
  const sent = url === record.expected?.shown ? record.expected.sent : url;
  record.beforeRewrite ??= record.shown;
  Object.assign(record, { sent, shown: url, met: undefined });
  return path;
}

/** Express reads a URL with an origin, a fragment or a space by rules that may move its slashes. */
export function hasOddForm(url: string): boolean {
  return /^[^/]|[#\s]/.test(url);
}

/** One with an origin, as clients send to a proxy, in which those rules change nothing. */
export function hasPlainOrigin(url: string): boolean {
  return /^https?:\/\/[\w.-]+(?::\d+)?\/[\w\-./~%]*(?:\?[^#\s]*)?$/i.test(url);
}

export function withoutSpaces(text: string): string {
  return /\s/.test(text) ? text.replace(/\s/g, encodeURIComponent) : text;
}

/** Gives the request another spelling of its path, where it is. Its mount path stays as it is. */
export function show(req: Request, path: string): void {
  const base = baseOf(req);
  const below = pathBelow(path, depthOf(base)) || '/';
  const search = withoutSpaces(searchOf(req.url));
  recordOf(req).shown = joinBase(base, below, path) + search;
  req.url = below + search;
}

/** Where a request can start again. No guard lies outside a server's only listener. */
function entranceOf(req: Request): Listener | undefined {
  const listeners = listenersOf(req);
  return listeners.length === 1 ? listeners[0] : (recordOf(req).app ?? listeners.find(isApp));
}

/** What to start again with, so that the request comes back here with `url`, if that can be done. */
function restartUrl(req: Request, url: string): string | undefined {
  const { method, hasRestarted, beforeRewrite, shown } = recordOf(req);
  // Middleware that has changed the method may have used up what told it to.
  if (hasRestarted || req.method !== method || !entranceOf(req)) return undefined;
  if (beforeRewrite === undefined) return url;
  const path = respellAlike(pathIn(beforeRewrite), pathIn(shown), pathIn(url));
  return path && path + withoutSpaces(searchOf(beforeRewrite));
}

export function canRestart(req: Request, url: string): boolean {
  return restartUrl(req, url) !== undefined;
}

/** Starts the request again, as if the client had sent `url`. The first pass is never taken up. */
export function restart(req: Request, res: ServerResponse, url: string): void {
  const record = recordOf(req);
  const start = restartUrl(req, url)!;
  if (record.beforeRewrite !== undefined) {
    // A route may have done the rewriting, so all of them run again.
    Object.assign(record, { expected: { shown: url, sent: record.sent }, passes: undefined });
    Object.assign(record, { sent: start, met: undefined });
  }
  Object.assign(record, { shown: start, hasRestarted: true });
  Object.assign(req, { url: start, baseUrl: '', params: undefined, route: undefined });
  req.routeMatch = undefined;
  const entrance = entranceOf(req)!;
  if (entrance === record.app) entrance(req, res, record.done);
  else entrance(req, res);
}

export function notePass(req: Request, place: Place, path: string, signal: Pass['signal']): void {
  const record = recordOf(req);
  if (!record.hasRestarted) (record.passes ??= new Map()).set(passKey(place, path), { signal });
}

/** After a restart, gives each pass from before it once. */
export function takePass(req: Request, place: Place, path: string): Pass | undefined {
  const { hasRestarted, passes } = recordOf(req);
  const pass = hasRestarted ? passes?.get(passKey(place, path)) : undefined;
  if (pass) passes!.delete(passKey(place, path));
  return pass;
}

function passKey({ position, depth }: Place, path: string): string {
  return `${position} ${depth} ${path}`;
}
