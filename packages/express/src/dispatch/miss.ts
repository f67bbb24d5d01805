import type { ServerResponse } from 'node:http';
import type { Miss } from 'bestmatch';
import { actionFor, addHeaders, listOf, redirectFor, takesMethod } from '#core/adapter';
import { toHttpError, toProblem, type Settings } from '#core/adapter';
import { methodsOf } from '../framework/apps';
import type { Next } from '../framework/router-package';
import { currentPath } from '../request/record';
import type { Step } from '../walk/walk';
import { isRouteFor, wayThrough } from '../walk/way';
import type { Frame } from './frame';
import { linkPrefixIn } from './links';
import { addVary } from './response';

/** Raises or answers a near miss, unless a route further on in the app would take the request. */
export function answerMiss(frame: Frame, miss: Miss, next: Next): void {
  const { req, res, registry, base } = frame;
  const point = { registry, base, position: frame.position + 1 };
  const { steps, at } = wayThrough(req, point, currentPath(req));
  const later = steps.slice(at);
  if (res.headersSent || later.some((step) => comesCloser(step, miss, req.method))) return next();
  for (const step of later) if (step.kind === 'table') addVary(res, step.lookup.outcome.headers);

  const { settings } = registry;
  if (miss.headers.allow) miss = allowingAll(miss, steps);
  if (miss.status === 308) {
    const mount = settings.alwaysUseFullPath ? '' : base.sent;
    miss = redirectFor(miss, req.sentUrl!, linkPrefixIn(frame), mount);
  }
  sendMiss(res, miss, settings, next);
}

/** Sends a miss if the options say so. Otherwise it goes to the app's error handling. */
export function sendMiss(res: ServerResponse, miss: Miss, settings: Settings, next: Next): void {
  const isSent = miss.status < 400 || settings.onMismatch === 'respond';
  if (res.headersSent) return next(toHttpError(miss));
  addVary(res, miss.headers);
  if (!isSent) {
    addHeaders(res, miss.headers);
    // Express's final handler sets an error's headers over those of the response.
    const vary = miss.headers.vary && { vary: String(res.getHeader('vary')) };
    return next(toHttpError({ ...miss, headers: { ...miss.headers, ...vary } }));
  }
  const { status, headers, body } = toProblem(miss);
  addHeaders(res, headers);
  res.statusCode = status;
  res.end(body);
}

function comesCloser(step: Step, miss: Miss, method: string): boolean {
  if (isRouteFor(step, method)) return true;
  if (step.kind !== 'table' || step.lookup.outcome.matched) return false;
  const { outcome } = step.lookup;
  // A later router that has the method has a more exact miss than this 405, such as a 406.
  const isAnswered = actionFor(outcome, step.point.registry.settings) !== 'next';
  return miss.status === 405 && outcome.status !== 405 && isAnswered;
}

/** `Allow` speaks for the path, so it lists the methods of the app's other routes too. */
function allowingAll(miss: Miss, steps: readonly Step[]): Miss {
  const methods = new Set([...miss.headers.allow!.split(', '), ...steps.flatMap(allowedBy)]);
  const allow = [...methods].join(', ');
  if (allow === miss.headers.allow) return miss;
  const detail = `Use ${listOf(methods)} for this path.`;
  return { ...miss, detail, headers: { ...miss.headers, allow } };
}

function allowedBy(step: Step): readonly string[] {
  if (step.kind === 'route') {
    const methods = methodsOf(step.route);
    return methods.length > 0 && takesMethod(methods, 'HEAD') ? [...methods, 'HEAD'] : methods;
  }
  if (step.kind !== 'table' || step.lookup.outcome.matched) return [];
  return step.lookup.outcome.headers.allow?.split(', ') ?? [];
}
