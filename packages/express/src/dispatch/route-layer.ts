/* Gets a route, or the answer to a near miss, ready for the loop to run. */
import type { Miss } from 'bestmatch';
import type { RouteMatch } from '#core/adapter';
import { showToRoute } from '../canonical-url/apply';
import { checkHandler } from '../canonical-url/check';
import { wantedByRoute } from '../canonical-url/facts';
import { dropBody } from '../canonical-url/fresh-request';
import { checkGuardsCanRun, hasTwoSpellings } from '../canonical-url/misspelt-guard';
import { endsInAnswer } from '../framework/apps';
import { FittedLayer, layerOf } from '../framework/layers';
import type { Handle, Layer } from '../framework/router-package';
import { matchAsExpress } from '../request/lookup';
import { currentPath } from '../request/record';
import type { Endpoint } from '../routes/registry';
import type { Frame } from './frame';
import { intercept } from './interceptors';
import { answerMiss } from './miss';
import { prepareResponse, type Undo } from './response';

/** The route or `all` that has the request, and what to take back if it passes the request on. */
export interface Running {
  readonly fitted: FittedLayer;
  /** The `route()` chain, if this is a plain `all`. */
  readonly chain: Endpoint | undefined;
  /** Its canonical path, unless that is the one that the request has. */
  readonly path: string | undefined;
  readonly undoHeaders: Undo | undefined;
  undoUrl: (() => void) | undefined;
}

/**
 * Checks the URL that a route needs, and returns nothing if the route must not run in this pass.
 * `hasRunAll` is true if the `all` handlers of its `route()` chain have already run as middleware.
 */
export function prepareRoute(
  frame: Frame,
  best: RouteMatch<Endpoint>,
  hasRunAll: boolean,
): Running | undefined {
  const { req, res } = frame;
  const layer = best.handler.layer!;
  const wantedUrl = frame.isCanonical(best)
    ? undefined
    : wantedByRoute(req, frame, best, currentPath(req));
  const isAsMatched = !wantedUrl || checkHandler(req, res, wantedUrl, layer);
  const match = isAsMatched ? best : matchAsExpress(frame, req, best);
  if (!match) return undefined;
  const { params, pattern } = match;
  if (hasTwoSpellings(pattern)) checkGuardsCanRun(req, frame, pattern, match.canonicalPath);

  const fitted = new FittedLayer(layer, params, Object.keys(params), pattern);
  if (hasRunAll) fitted.run = withoutLeadingAll(layer);
  const undoHeaders = prepareResponse(res, match.headers, match.mediaType);
  const running: Running = {
    fitted,
    chain: undefined,
    path: wantedUrl?.path,
    undoHeaders,
    undoUrl: undefined,
  };
  if (wantedUrl) {
    // Interceptors are middleware, so only the route's own handlers get their own view of the URL.
    const shown = isAsMatched && !wantedUrl.keepsSpelling ? wantedUrl.path : undefined;
    fitted.runFirst((req, _res, next) => {
      running.undoUrl = showToRoute(req, shown);
      next();
    });
  }
  if (frame.isIntercepted) intercept(frame, fitted, match.route, match);
  // No restart can follow, so an upload need not be held in memory.
  if (req.method !== 'GET' && endsInAnswer(layer.route!)) dropBody(req);
  match.mountedAt(frame);
  req.routeMatch = match;
  return running;
}

function withoutLeadingAll({ route }: Layer): Handle {
  return (req, res, next) => {
    const { stack, methods } = route!;
    const verb = req.method === 'HEAD' && !methods.head ? 'get' : req.method.toLowerCase();
    const first = stack.findIndex(({ method }) => method === verb);
    const rest = Object.create(route!, { stack: { value: stack.slice(Math.max(0, first)) } });
    route!.dispatch.call(rest, req, res, next);
  };
}

/** A miss has no layer of its own, and runs in place of this one's handler. */
const MISS_LAYER = layerOf(() => {});

export function missLayer(frame: Frame, miss: Miss): FittedLayer {
  const run: Handle = (_req, _res, next) => {
    try {
      answerMiss(frame, miss, next);
    } catch (error) {
      next(error);
    }
  };
  return Object.assign(new FittedLayer(MISS_LAYER, {}, [], undefined), { run });
}
