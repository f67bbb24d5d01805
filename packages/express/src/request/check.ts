/*
 * The check that makes a request safe. Before a route, an `all` or a mount runs, everything in
 * front of it must have been given its canonical path. If not, the request starts again with that
 * path, once. If that cannot be done, it is refused.
 *
 * A difference that Express itself ignores needs no restart, provided that each layer in front that
 * fits the canonical path has run anyway.
 */
import type { Miss } from 'bestmatch';
import { differsOnlyInCaseOrSlash, keepsSpelling, searchOf, type RouteMatch } from '#core/adapter';
import type { Request } from '../framework/router-package';
import { hasMisspeltGuard } from './misspelt-guard';
import { baseOf, canRestart, currentPath, hasOddForm, hasPlainOrigin } from './record';
import { joinBase, pathIn, recordOf, show, withoutSpaces, type Place } from './record';
import { fromRoot, keepsBase } from './route-ahead';
import { baseAsSent, frontOf, idsOf, maybeInFront, missing, walkApp, type Base } from './walk';

/** What is about to run. */
export interface Claim {
  readonly pattern: string;
  /** From where the router's patterns start. */
  readonly canonical: string;
  /** It is content with the path as it is, provided that no guard minds. */
  readonly keepsSpelling: boolean;
  /** It is a mount that takes the path as it is, as one of Express's would. */
  readonly isExactMount?: boolean;
}

/** What the check throws if the request is to start again. */
export class Restart {
  constructor(readonly url: string) {}
}

/** What it throws if the request is to go no further. */
export class Refusal {
  readonly miss: Miss;

  constructor(status: number, code: NonNullable<Miss['code']>, detail: string) {
    this.miss = { matched: false, status, code, detail, headers: {} };
  }
}

/** Returns if the claim may run. It gives the canonical path if the request has another. */
export function check(req: Request, place: Place, claim: Claim): string | undefined {
  const current = currentPath(req);
  const { shown } = recordOf(req);
  const isOdd = hasOddForm(shown) || (req.url !== shown && hasOddForm(req.url));
  const isPlain =
    claim.isExactMount ||
    (!isOdd && fromRoot(place, baseAsSent(req), claim.canonical, current) === current);
  const canonical = isPlain ? current : checkSpelling(req, place, claim, isOdd);
  if (hasMisspeltGuard(req, place, claim.pattern, claim.canonical)) {
    throw new Refusal(404, 'NOT_FOUND', 'No route takes this path.');
  }
  return canonical === current ? undefined : canonical;
}

/** For a request that does not have the canonical path. It gives that path, from the root. */
function checkSpelling(req: Request, place: Place, claim: Claim, isOdd: boolean): string {
  const current = currentPath(req);
  const { shown } = recordOf(req);
  const base = respeltBase(req, place, current) ?? baseAsSent(req);
  const canonical = fromRoot(place, base, claim.canonical, current);

  // A mount of Express 4 swallows a second slash, which a guard that compares text has seen.
  const isWhole = current === joinBase(baseOf(req), pathIn(req.url), current);
  const isPreserved =
    place.registry.settings.preserveUrl && claim.keepsSpelling && keepsBase(base) && isWhole;
  const isHarmless = isOdd
    ? isPreserved && hasPlainOrigin(shown)
    : isPreserved || differsOnlyInCaseOrSlash(current, canonical);
  if (isSafe(req, place, canonical, isHarmless)) return canonical;
  if (isPreserved && isHarmless && isAsSafeAsExpress(req, place, canonical)) return canonical;

  const url = withoutSpaces(canonical + searchOf(shown));
  if (canRestart(req, url)) throw new Restart(url);
  throw new Refusal(400, 'BAD_PATH', 'Send the path in its plain spelling.');
}

/** The same for a route or an `all`, which is then shown its canonical path. */
export function checkRoute(req: Request, place: Place, match: RouteMatch): void {
  const { pattern, canonicalPath } = match;
  const keeps = keepsSpelling(match, place.registry.settings);
  const path = check(req, place, { pattern, canonical: canonicalPath, keepsSpelling: keeps });
  if (path !== undefined && !keeps) show(req, path);
}

/**
 * The same for middleware, which keeps a case or a slash as it would in Express. It says whether the
 * request has been given another spelling.
 */
export function checkMiddleware(req: Request, place: Place, claim: Claim): boolean {
  const path = check(req, place, claim);
  if (path === undefined || claim.keepsSpelling) return false;
  if (differsOnlyInCaseOrSlash(path, currentPath(req))) return false;
  show(req, path);
  return true;
}

/** Our own mounts may have taken another case than their literals have. */
function respeltBase(req: Request, { registry, depth }: Place, path: string): Base | undefined {
  if (depth === 0) return undefined;
  for (const step of walkApp(req, registry, path)) {
    const isThere = step.place?.registry === registry && step.place.depth === depth;
    if (isThere && step.kind === 'table') return step.base;
  }
  return undefined;
}

/**
 * Whether each layer in front that fits `path` has been given it. If the difference `isHarmless`,
 * any of the request's paths will do. It also notes which layers have had the current one.
 */
export function isSafe(req: Request, place: Place, path: string, isHarmless: boolean): boolean {
  const current = currentPath(req);
  const had = frontOf(req, place, current);
  if (!had) return false;
  const met = (recordOf(req).met ??= new Map()).set(current, idsOf(had));
  const wanted = frontOf(req, place, path);
  if (!wanted || missing(wanted, ...met.values()).length > 0) return false;
  if (isHarmless) return true;

  // The request can go back to a path that it has had, if that is below the same mount.
  const readers = wanted.filter(({ kind }) => kind === 'middleware' || kind === 'route');
  const isInReach =
    path !== current && `${path}/`.startsWith(`${baseOf(req)}/`) && !hasOddForm(req.url);
  return isInReach && met.has(path) && missing(readers, met.get(path)).length === 0;
}

/**
 * Behind a closure, such as that of `vhost`, not all that is in front can be seen. A spelling that
 * Express would take too may stay, if nothing that can be seen minds it.
 */
function isAsSafeAsExpress(req: Request, place: Place, canonical: string): boolean {
  const current = currentPath(req);
  if (frontOf(req, place, current)) return false;
  const had = idsOf(maybeInFront(req, place, current));
  return missing(maybeInFront(req, place, canonical), had).length === 0;
}
