/* This file says whether a `use` or an `all` with a path runs, and under which URL. */
import { NO_HEADERS, toHttpError, type ResponseHeaders } from '#core/adapter';
import { differsOnlyInCaseOrSlash, SplitPath, type PathFit } from '#core/stack';
import { badPath, checkHandler } from '../canonical-url/check';
import { goalAmong, wantedByRoute, wantedFromRoot, type WantedUrl } from '../canonical-url/facts';
import { fitAsSent, fitRespelt, pathsOf } from '../request/fit';
import { tablePath, type Lookup } from '../request/lookup';
import { currentPath } from '../request/record';
import type { Middleware } from '../routes/registry';
import type { Step } from '../walk/walk';
import { wayThrough } from '../walk/way';
import type { Frame } from './frame';
import { addVary } from './response';

export interface Fitted {
  readonly fit: PathFit;
  /** The URL that the middleware needs. It is `undefined` if the request is known to have that. */
  readonly wantedUrl: WantedUrl | undefined;
}

/**
 * Middleware fits wherever Express would run it. Under another spelling, as `/admin` for `/%61dmin`,
 * it fits only if something behind it takes the request, since it may be the guard of that.
 */
export function fitMiddleware(
  frame: Frame,
  one: Middleware,
  path: SplitPath,
  isInGroup: boolean,
): Fitted | undefined {
  const { req, registry, base } = frame;
  const asSent = fitAsSent(req, registry, one, path, isInGroup);
  // A `use` that takes the path as it is runs as in Express. An `all` is a route, and is checked.
  const isExact = asSent?.canonical === path.text && (!one.chain || frame.hasPlainUrl);
  // Under `presetFor` a URL means what it does to Express, and a target such as `*` has no other spelling.
  if (isExact || registry.isPreset || !path.text.startsWith('/')) {
    return asSent && { fit: asSent, wantedUrl: undefined };
  }
  const respelt = asSent ? undefined : fitRespelt(one, path, isInGroup);
  const fit = asSent ?? respelt;
  if (!fit) return undefined;

  const current = currentPath(req);
  const point = { registry, base, position: one.position };
  const own = wantedFromRoot(point, fit.canonical, fit.keepsSpelling, current);
  if (asSent && (own.keepsSpelling || differsOnlyInCaseOrSlash(current, own.path))) {
    return { fit, wantedUrl: own };
  }

  // A request restarts only once, so the new URL must also suit the route that lies ahead.
  const { steps, at } = wayThrough(req, point, current);
  const goal = goalAmong(steps, at);
  const ahead = goal && wantedByRoute(req, goal.point, goal.lookup.match!, current);
  const wanted =
    ahead && new SplitPath(tablePath(registry, base.sent, ahead.path), registry.settings);
  const both = wanted && pathsOf(one, isInGroup).fit(wanted, 'sent');
  if (both) return { fit, wantedUrl: wantedFromRoot(point, both.canonical, false, current) };
  if (asSent || isTakenBehind(frame, own, current, respelt!.isLoose))
    return { fit, wantedUrl: own };
  return undefined;
}

/**
 * Checks the URL that middleware needs. Returns the fit to run it with, or nothing if it must not
 * run.
 */
export function checkMiddleware(
  frame: Frame,
  one: Middleware,
  { fit, wantedUrl }: Fitted,
  path: SplitPath,
): PathFit | undefined {
  const { req, res, registry } = frame;
  if (!wantedUrl || checkHandler(req, res, wantedUrl, one.layer)) return fit;
  if (one.expressPath) return one.expressPath.fit(path, req.app, true);
  // Express cannot read a path in our grammar, so fit it as Express would, with `;` and escapes as
  // plain text.
  const paths = pathsOf(one, true);
  const startsAlike = paths.paths.some(({ start }) => path.text.toLowerCase().startsWith(start));
  const asText = new SplitPath(path.text.replaceAll(';', '%3B'), registry.settings);
  return one.chain && startsAlike ? paths.fit(asText, 'sent') : undefined;
}

/**
 * Checks the conditions of the middleware's group. Returns the headers to add to the response, or
 * nothing if the middleware must not run. It runs for the group's routes, and for other requests
 * that meet the conditions.
 */
export function admit(
  { res }: Frame,
  { scope, chain }: Middleware,
  fit: PathFit,
  { request, plainAll }: Lookup,
  isInGroup: boolean,
): ResponseHeaders | undefined {
  const conditions = scope.admit(request, fit.canonical);
  if (conditions) addVary(res, conditions.headers);
  if (conditions?.matched === false && !isInGroup) return undefined;
  // An `all` may be a guard. If the path is so faulty that it cannot run, the request must go no
  // further.
  if (chain && plainAll && !plainAll.matched && plainAll.status !== 404)
    throw toHttpError(plainAll);
  if (fit.isBroken) {
    throw badPath('Escape the path as UTF-8, and write a percent sign as %25.');
  }
  return conditions?.matched ? conditions.headers : NO_HEADERS;
}

/**
 * True if a later layer may treat the request as one for the middleware's own path, as a route on
 * `/admin` does `/%61dmin`. The middleware must then run, since it may guard that layer. Methods
 * are ignored, because other middleware may change the method on the way.
 *
 * `isLoose` is true if the middleware's router tells the two spellings apart, as with `/ADMIN` and
 * `/admin`.
 */
function isTakenBehind(
  { req }: Frame,
  { point, path }: WantedUrl,
  current: string,
  isLoose: boolean,
): boolean {
  const { steps, at } = wayThrough(req, { ...point, position: point.position + 1 }, current);
  const segments = path.split('/');
  const sameDepth = current.split('/').findIndex((segment, i) => segment !== segments[i]);
  // Any case-sensitive router of ours tells them apart too, unless a mount has taken the segment
  // that differs.
  const tellsApart = ({ point: other }: Step): boolean =>
    isLoose &&
    !!other &&
    (other.registry === point.registry || other.registry.settings.grammar.caseSensitive) &&
    (sameDepth < 0 || other.depth < sameDepth);

  // Middleware may rewrite the rest of the path, to that of a route which ignores this difference.
  const isIgnorable = differsOnlyInCaseOrSlash(current, path);
  let firstToRun: Step['kind'] | undefined;
  for (let i = at; i < steps.length; i++) {
    const step = steps[i]!;
    const outcome = step.kind === 'table' ? step.lookup.outcome : undefined;
    if (step.kind === 'middleware' || outcome?.matched) firstToRun ??= step.kind;
    if (step.kind === 'middleware' && !step.point && !path.startsWith(step.mountPath)) return true;
    const takes = outcome
      ? outcome.matched || outcome.code !== 'NOT_FOUND'
      : step.kind === 'route' || step.kind === 'hidden';
    const mayTake =
      isIgnorable && firstToRun === 'middleware' && (!!outcome || step.kind === 'elsewhere');
    if ((takes || mayTake) && !tellsApart(step)) return true;
  }
  return false;
}
