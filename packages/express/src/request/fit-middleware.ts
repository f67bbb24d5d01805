import type { ServerResponse } from 'node:http';
import { differsOnlyInCaseOrSlash, NO_HEADERS, SplitPath, toHttpError } from '#core/adapter';
import type { MiddlewarePath, PathFit, ResponseHeaders } from '#core/adapter';
import { handleOf } from '../framework/apps';
import type { Request } from '../framework/router-package';
import { registryOf, type Middleware } from '../routes/registry';
import { Refusal, type Claim } from './check';
import { tablePath, type Lookup } from './lookup';
import { currentPath, type Place } from './record';
import { addVary } from './response';
import { fromRoot, routeAhead } from './route-ahead';
import { baseAsSent, behind, type Step } from './walk';

/**
 * Whether the path of a `use` or an `all` fits. It does if the request spells it the same, as in
 * Express. Under another spelling it fits only if something else takes the request, since it may be
 * the guard of that.
 */
export function fitMiddleware(
  req: Request,
  place: Place,
  { layer, chain }: Middleware,
  paths: MiddlewarePath,
  path: SplitPath,
): { fit: PathFit; claim: Claim } | undefined {
  // A target such as `*` has no path to fit.
  if (!path.text.startsWith('/')) return undefined;
  const asSent = paths.fit(path, 'sent');
  // A router of ours is mounted on every spelling that its routes would take.
  const asRead = !path.isPlain && registryOf(handleOf(layer)) && paths.fit(path, 'table');
  const isSpeltAlike = (fit: PathFit): boolean =>
    !!chain || fit.keepsSpelling || differsOnlyInCaseOrSlash(fit.canonical, path.text);
  const exact =
    asSent && isSpeltAlike(asSent)
      ? {
          fit: asSent,
          claim: { ...asSent, isExactMount: !chain && asSent.canonical === path.text },
        }
      : undefined;
  if (exact && (!asRead || asRead.keepsSpelling)) return exact;

  const fit = asRead || asSent || paths.fit(path, 'loose');
  if (!fit) return undefined;
  // There is only one restart, so its URL has to do for the route that is ahead too.
  const { registry } = place;
  const ahead = routeAhead((one) => behind(req, one, place), currentPath(req), req.method);
  const wanted = ahead && tablePath(registry, req, ahead.canonical);
  const both = wanted && paths.fit(new SplitPath(wanted, registry.settings), 'sent');
  if (both) return { fit, claim: { ...both, keepsSpelling: false } };
  return exact ?? (isTakenBehind(req, place, fit, !asSent) ? { fit, claim: fit } : undefined);
}

/**
 * Whether middleware whose path fits is to run. If so, this gives the headers that it earns. Outside
 * the routes of its group, it runs when the group's conditions hold.
 */
export function admit(
  res: ServerResponse,
  { scope, chain }: Middleware,
  fit: PathFit,
  { request, plainAll }: Lookup,
  isInGroup: boolean,
): ResponseHeaders | undefined {
  const conditions = scope.admit(request, fit.canonical);
  if (conditions) addVary(res, conditions.headers);
  if (conditions?.matched === false && !isInGroup) return undefined;
  // It may be a guard, so a request that it cannot be run for must go no further.
  if (chain && plainAll && !plainAll.matched && plainAll.status !== 404)
    throw toHttpError(plainAll);
  if (fit.isBroken) {
    throw new Refusal(
      400,
      'BAD_PATH',
      'Escape the path as UTF-8, and write a percent sign as %25.',
    );
  }
  return conditions?.matched ? conditions.headers : NO_HEADERS;
}

/**
 * Whether something behind a place may take the request for one to the middleware's own path. Other
 * middleware may change the request on the way there, so the method does not count. `isLoose` says
 * that the router itself reads the two as different paths.
 */
function isTakenBehind(req: Request, place: Place, fit: PathFit, isLoose: boolean): boolean {
  const next = { ...place, position: place.position + 1 };
  const current = currentPath(req);
  const canonical = fromRoot(place, baseAsSent(req), fit.canonical, current);
  // So does any router of ours that minds case, unless a mount has taken the part that differs.
  const tellsApart = ({ place: at }: Step): boolean =>
    isLoose &&
    !!at &&
    (at.registry === place.registry || at.registry.settings.grammar.caseSensitive) &&
    current.split('/', at.depth + 1).join() === canonical.split('/', at.depth + 1).join();
  const takes = (step: Step): boolean => {
    if (step.kind === 'middleware') return !step.place && !canonical.startsWith(step.mountPath);
    if (step.kind !== 'table') return step.kind === 'route' || step.kind === 'hidden';
    const { outcome } = step.lookup;
    return outcome.matched || outcome.code !== 'NOT_FOUND';
  };

  const steps = behind(req, current, next);
  const takers = steps.filter((step) => takes(step) && !tellsApart(step));
  const others = takers.length > 0 ? behind(req, canonical, next).filter(takes) : [];
  if (takers.some((taker) => others.some((other) => isSameStep(taker, other)))) return true;

  // Middleware may rewrite the rest of the path, to that of a route which ignores this difference.
  const first = steps.findIndex(
    (step) => step.kind === 'middleware' || (step.kind === 'table' && step.lookup.outcome.matched),
  );
  return (
    differsOnlyInCaseOrSlash(current, canonical) &&
    steps[first]?.kind === 'middleware' &&
    steps
      .slice(first)
      .some((step) => ['elsewhere', 'table'].includes(step.kind) && !tellsApart(step))
  );
}

function isSameStep(a: Step, b: Step): boolean {
  return a.kind === 'table'
    ? b.kind === 'table' && a.place.registry === b.place.registry
    : a.id === b.id;
}
