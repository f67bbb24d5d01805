/*
 * The check that makes a request safe. Before a route, an `all` or a mount runs, everything in
 * front of it must have been given its canonical path. If not, the request starts again with that
 * path, once. If that cannot be done, it is refused.
 *
 * A difference that Express itself ignores needs no restart, provided that each layer in front that
 * fits the canonical path has run anyway.
 */
import type { Miss } from 'bestmatch';
import { differsOnlyInCaseOrSlash, keepsSpelling, otherSpellings, quote } from '#core/adapter';
import { searchOf, takesMethod, type RouteMatch } from '#core/adapter';
import type { Request } from '../framework/router-package';
import { baseOf, currentPath, entranceOf, hasOddForm, hasPlainOrigin, pathIn } from './record';
import { recordOf, show, withoutSpaces, type Place } from './record';
import { fromRoot, keepsBase } from './route-ahead';
import { idsOf, inFront, missing, walkApp, type Base, type Step } from './walk';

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
  const isOdd = hasOddForm(req.url) || hasOddForm(shown);
  let base: Base = { sent: baseOf(req), respelt: baseOf(req) };
  let canonical = claim.isExactMount ? current : fromRoot(place, base, claim.canonical, current);

  if (!claim.isExactMount && (canonical !== current || isOdd)) {
    base = respeltBase(req, place, current) ?? base;
    canonical = fromRoot(place, base, claim.canonical, current);
    const isPreserved =
      place.registry.settings.preserveUrl && claim.keepsSpelling && keepsBase(base);
    const isHarmless = isOdd
      ? isPreserved && hasPlainOrigin(shown)
      : isPreserved || differsOnlyInCaseOrSlash(current, canonical);
    if (!isSafe(req, place, canonical, isHarmless)) {
      if (entranceOf(req)) throw new Restart(withoutSpaces(canonical + searchOf(shown)));
      throw new Refusal(400, 'BAD_PATH', 'Send the path in its plain spelling.');
    }
  }
  refuseOtherSpellings(req, place, claim, current);
  return canonical === current ? undefined : canonical;
}

/** The same for a route or an `all`, which is then shown its canonical path. */
export function checkRoute(req: Request, place: Place, match: RouteMatch): void {
  const { pattern, canonicalPath } = match;
  const keeps = keepsSpelling(match, place.registry.settings);
  const path = check(req, place, { pattern, canonical: canonicalPath, keepsSpelling: keeps });
  if (path !== undefined && !keeps) show(req, path);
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

function frontOf(req: Request, place: Place, path: string): Step[] | undefined {
  return inFront(walkApp(req, place.registry, path), place);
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

const warned = new Set<string>();

/**
 * Express compares paths as text, so its `use('/café')` never fits the `/caf%C3%A9` that clients
 * send. No URL could be shown to such a guard, and what it was meant to guard does not run.
 */
function refuseOtherSpellings(req: Request, place: Place, claim: Claim, current: string): void {
  const { registry } = place;
  const base = registry.settings.alwaysUseFullPath ? '' : baseOf(req);
  for (const spelling of otherSpellings(claim.canonical, claim.pattern)) {
    const had = frontOf(req, place, current) ?? [...walkApp(req, registry, current)];
    const wanted = frontOf(req, place, base + spelling) ?? walkApp(req, registry, base + spelling);
    const isGuard = (step: Step): boolean =>
      step.kind === 'middleware'
        ? !had.some((other) => other.kind === 'middleware' && other.handle === step.handle)
        : step.kind === 'route'
          ? takesMethod(step.methods, req.method)
          : step.kind === 'hidden' && !had.some(({ id }) => id === step.id);
    if (!missing([...wanted], idsOf(had), ...(recordOf(req).met?.values() ?? [])).some(isGuard))
      continue;

    const message =
      `Something in front of ${quote(claim.pattern)} spells its path in another way than ` +
      'requests do, and never runs. It may be a guard, so they are refused. Escape accents and ' +
      'spaces in its path, and nothing that needs no escape, or move it into the router.';
    if (!warned.has(message)) process.emitWarning(message, 'BestmatchWarning');
    warned.add(message);
    throw new Refusal(404, 'NOT_FOUND', 'No route takes this path.');
  }
}
