import type { Match } from 'bestmatch';
import type { RouteMatch } from '#core/adapter';
import { endsInAnswer, methodsOf } from '../framework/apps';
import { currentPath } from '../request/record';
import type { Step } from '../walk/walk';
import { indexOf, isRouteFor, walkRouter } from '../walk/way';
import type { Frame } from './frame';
import type { MiddlewareQueue } from './middleware-queue';
import type { RequestState } from './request-state';

export type ShownMatch = Match & Pick<RouteMatch, 'mountedAt'>;

/**
 * Shows middleware the route that a router will run. If a mounted router or an `all` in front of the
 * route answers the request, that comes first, and middleware is shown `undefined`.
 */
export function showMatch(
  frame: Frame,
  match: ShownMatch,
  state: RequestState,
  queue: MiddlewareQueue,
): void {
  const { req, registry } = frame;
  match.mountedAt(frame);
  // A plain `all` may pass the request on to any mount.
  const { position = Infinity } = match.handler as { position?: number };
  const mayBeAnsweredFirst =
    registry.isPreset ||
    (registry.mayAnswerInMiddleware &&
      registry.middleware.some(
        (one) =>
          (one.holdsRoutes || (!!one.chain && endsInAnswer(one.layer.route!))) &&
          one.position >= frame.position &&
          one.position < position &&
          (!one.path || queue.path().mayStartWith(one.start)),
      ));
  if (!mayBeAnsweredFirst) return void (req.routeMatch = match);

  state.showMatchLazily(() => {
    const steps = walkRouter(req, frame, currentPath(req));
    const end = indexOf(steps, { registry, base: frame.base, position });
    const mayAnswer = (step: Step): boolean =>
      (step.point?.registry !== registry || (step.kind === 'route' && position !== Infinity)) &&
      isRouteFor(step, req.method) &&
      !isGuard(step);
    // Under `presetFor`, the steps of plain layers have no position, so the search starts at the
    // first.
    const start = registry.isPreset ? 0 : indexOf(steps, frame);
    return steps.slice(start, end).some(mayAnswer) ? undefined : match;
  });
}

function isGuard(step: Step): boolean {
  return step.kind === 'route' && methodsOf(step.route).length === 0 && !endsInAnswer(step.route);
}
