/*
 * This file says whether the path of a `use` or an `all` fits a request. It fits *as sent* wherever
 * Express would run it. It fits *when respelt* if only our reading says so, as `/admin` does for
 * `/%61dmin`.
 */
import {
  differsOnlyInCaseOrSlash,
  SplitPath,
  type MiddlewarePath,
  type PathFit,
} from '#core/stack';
import { handleOf, isApp } from '../framework/apps';
import type { Request } from '../framework/router-package';
import { registryOf, type Middleware, type Registry } from '../routes/registry';

/**
 * The start of the path that mounts have taken. For a mount on `/api`, `sent` may be `/API` while
 * `respelt` is `/api`.
 */
export interface Base {
  readonly sent: string;
  readonly respelt: string;
}

export const NO_BASE: Base = { sent: '', respelt: '' };

/** A point on a request's way through the app: just before a position in one of our routers. */
export interface StackPoint {
  readonly registry: Registry;
  /** The base tells the mounts of one router apart. */
  readonly base: Base;
  readonly position: number;
}

export function pathsOf({ path }: Middleware, isInGroup: boolean): MiddlewarePath {
  return isInGroup ? path!.forGroupRoutes : path!.forOtherRequests;
}

/**
 * True if the middleware is a router of ours on a literal path, and has nothing for the rest of the
 * request's path. A router on `/api` with only `/users` routes has nothing for `/api/orders`.
 */
export function leadsNowhere(
  { inner, path: paths, scope }: Middleware,
  path: SplitPath,
  url: string,
): boolean {
  if (!inner || scope.parent || path.loosest.length !== path.text.length || path.text.includes('%'))
    return false;
  const { literal } = paths!.forOtherRequests;
  return (
    literal !== undefined &&
    path.text[literal.length] === '/' &&
    inner.hasNothingFor(path, literal.length, url)
  );
}

/**
 * Fits wherever Express would run the middleware. An `all` also fits every spelling that a route
 * would take.
 */
export function fitAsSent(
  req: Request,
  { settings }: Registry,
  one: Middleware,
  path: SplitPath,
  isInGroup: boolean,
): PathFit | undefined {
  const paths = pathsOf(one, isInGroup);
  const isRooted = path.text.startsWith('/');
  const fit = isRooted ? paths.fit(path, 'sent') : undefined;
  const own = fit && (one.chain || isSpeltAlike(fit, path)) ? fit : undefined;
  // Express 4's mount on `/api` takes a second slash too, so a guard below it fits `/api//private`.
  if (own && (one.chain || !path.text.startsWith('//', own.taken.length))) return own;
  const byExpress = one.expressPath?.fit(path, req.app, isInGroup) ?? own;
  if (byExpress || isRooted) return byExpress;

  // What follows may serve a target such as `*/../x`, so a guard on `/**` must run for it.
  const rooted = paths.fit(new SplitPath(`/${path.text}`, settings), 'sent');
  const takesAnyPath = rooted && /^\/\{?\*/.test(rooted.pattern);
  return takesAnyPath ? { ...rooted, taken: '', canonical: path.text } : undefined;
}

/**
 * Fits another spelling of the path. `isLoose` is true if this router tells the two apart, as a
 * case-sensitive one does `/ADMIN` and `/admin`.
 */
export function fitRespelt(
  one: Middleware,
  path: SplitPath,
  isInGroup: boolean,
): (PathFit & { readonly isLoose: boolean }) | undefined {
  if (!path.text.startsWith('/')) return undefined;
  const paths = pathsOf(one, isInGroup);
  const decoded = paths.fit(path, 'sent');
  const fit = fitAsRoutes(one, path, isInGroup) ?? decoded ?? paths.fit(path, 'loose');
  return fit && { ...fit, isLoose: !decoded };
}

/**
 * Fits the mount of a router or an app of ours to every spelling that its routes would take, such
 * as `/api;x` for `/api`.
 */
export function fitAsRoutes(
  one: Middleware,
  path: SplitPath,
  isInGroup: boolean,
): PathFit | undefined {
  if (path.isPlain || !one.holdsRoutes || !path.text.startsWith('/')) return undefined;
  const handle = handleOf(one.layer);
  const isOurs = registryOf(handle) ?? (isApp(handle) && 'table' in handle);
  return isOurs ? pathsOf(one, isInGroup).fit(path, 'table') : undefined;
}

function isSpeltAlike({ keepsSpelling, canonical }: PathFit, { text }: SplitPath): boolean {
  return keepsSpelling || differsOnlyInCaseOrSlash(canonical, text);
}

/** The base below a mount that has been fitted to `path`, in a router whose own base is `base`. */
export function baseBelow(
  { settings }: Registry,
  base: Base,
  one: Middleware,
  path: SplitPath,
  fit: PathFit,
): Base {
  const outer = settings.alwaysUseFullPath ? NO_BASE : base;
  const taken = fit.taken.endsWith('/') ? fit.taken.slice(0, -1) : fit.taken;
  // In `/shops/a;x`, a mount's variable takes `a;x` as sent. The routes below read it as `a`.
  const asRoutes = taken.includes(';') ? fitAsRoutes(one, path, true) : undefined;
  const { canonical } = asRoutes?.taken === fit.taken ? asRoutes : fit;
  const sent = outer.sent + taken;
  if (canonical === path.text && outer.respelt === outer.sent) return { sent, respelt: sent };
  const restLength = path.text.length - taken.length;
  return { sent, respelt: outer.respelt + canonical.slice(0, canonical.length - restLength) };
}
