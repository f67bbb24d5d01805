import { differsOnlyInCaseOrSlash, takesMethod } from '#core/adapter';
import type { PathFit, RouteMatch, ScopedPath } from '#core/adapter';
import { SplitPath } from '#core/adapter';
import { handleOf } from '../framework/apps';
import type { Request } from '../framework/router-package';
import { registryOf, type Middleware } from '../routes/registry';
import type { Claim } from './check';
import { tablePath } from './lookup';
import { baseOf, currentPath, type Place } from './record';
import { fromRoot, routeAhead } from './route-ahead';
import { behind, descend, walk, type Step } from './walk';

export interface MiddlewareFit {
  readonly fit: PathFit;
  readonly claim: Claim;
}

/**
 * Whether middleware with a path is to run. It is if the path is spelt as its own, as in Express.
 * Under another spelling it runs only if something else takes the request, since it may be the
 * guard of that. `route` is the router's own that has the next turn.
 */
export function fitMiddleware(
  req: Request,
  place: Place,
  { layer, chain }: Middleware,
  paths: ScopedPath['member'],
  path: SplitPath,
  route: RouteMatch | undefined,
): MiddlewareFit | undefined {
  const { registry } = place;
  const inner = path.isPlain ? undefined : registryOf(handleOf(layer));
  const asRead = inner && paths.fit(path, 'table');
  if (asRead && !asRead.keepsSpelling) {
    const base = { sent: baseOf(req), respelt: baseOf(req) };
    const [below, rest] = descend(registry, base, path.text, path.text, asRead);
    const steps = [...walk(req, inner.router, below, rest)];
    const ahead = routeAhead(() => steps, currentPath(req), req.method);
    if (ahead) return respelt(asRead, tablePath(registry, req, ahead.canonical));
  }

  const fit = paths.fit(path, 'sent');
  if (fit && (chain || fit.keepsSpelling || differsOnlyInCaseOrSlash(fit.canonical, path.text))) {
    return { fit, claim: { ...fit, isExactMount: !chain && fit.canonical === path.text } };
  }
  if (fit && route) {
    // One restart has to do for both.
    const both = paths.fit(new SplitPath(route.canonicalPath, registry.settings), 'sent');
    return respelt(fit, (both ?? fit).canonical);
  }
  const loose = fit ?? paths.fit(path, 'loose');
  return loose && isTakenBehind(req, place, loose, !fit) ? { fit: loose, claim: loose } : undefined;
}

function respelt(fit: PathFit, canonical: string): MiddlewareFit {
  return { fit, claim: { pattern: fit.pattern, canonical, keepsSpelling: false } };
}

/** Whether something behind a place takes both the request's path and the middleware's own. */
function isTakenBehind(req: Request, place: Place, fit: PathFit, isLoose: boolean): boolean {
  const next = { ...place, position: place.position + 1 };
  const current = currentPath(req);
  const canonical = fromRoot(
    place,
    { sent: baseOf(req), respelt: baseOf(req) },
    fit.canonical,
    current,
  );
  const takes = (step: Step): boolean => {
    if (step.kind === 'middleware') return !step.place && !canonical.startsWith(step.mountPath);
    if (step.kind === 'route') return takesMethod(step.methods, req.method);
    return step.kind === 'table' ? step.lookup.outcome.matched : step.kind === 'hidden';
  };
  // To this router, and to any of ours that minds case, a loose fit is another path, unless a mount
  // on the way has taken the part that differs.
  const tellsApart = ({ place: at }: Step): boolean =>
    isLoose &&
    !!at &&
    (at.registry === place.registry || at.registry.settings.grammar.caseSensitive) &&
    current.split('/', at.depth + 1).join() === canonical.split('/', at.depth + 1).join();
  const takers = behind(req, current, next).filter((step) => takes(step) && !tellsApart(step));
  const others = takers.length > 0 ? behind(req, canonical, next) : [];
  return takers.some(({ id }) => others.some((other) => other.id === id));
}
