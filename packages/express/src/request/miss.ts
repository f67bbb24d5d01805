import type { ServerResponse } from 'node:http';
import type { Miss } from 'bestmatch';
import { actionFor, addHeaders, listOf, takesMethod } from '#core/adapter';
import { toHttpError, toProblem, type Settings } from '#core/adapter';
import type { Next, Request } from '../framework/router-package';
import { baseOf, currentPath, type Place } from './record';
import { linkUnder } from './url-for';
import { behind, walkApp, type Step } from './walk';

/** Raises or answers a near miss, unless a route further on in the app would take the request. */
export function answerMiss(
  req: Request,
  res: ServerResponse,
  place: Place,
  miss: Miss,
  next: Next,
): void {
  const { registry } = place;
  const path = currentPath(req);
  const later = behind(req, path, { ...place, position: place.position + 1 });
  if (res.headersSent || later.some((step) => comesCloser(step, miss, req.method))) return next();

  const { settings } = registry;
  if (miss.headers.allow) miss = allowingAll(miss, [...walkApp(req, registry, path)]);
  if (miss.status === 308 && !settings.alwaysUseFullPath) miss = underMount(miss, baseOf(req));
  sendMiss(res, miss, settings, next);
}

/** Sends a miss if the options say so. Otherwise it goes to the app's error handling. */
export function sendMiss(res: ServerResponse, miss: Miss, settings: Settings, next: Next): void {
  const isSent = miss.status < 400 || settings.onMismatch === 'respond';
  if (res.headersSent) return next(toHttpError(miss));
  if (isSent) {
    const { status, headers, body } = toProblem(miss);
    addHeaders(res, headers);
    res.statusCode = status;
    return void res.end(body);
  }
  addHeaders(res, miss.headers);
  // Express's final handler sets an error's headers over those of the response.
  const vary = miss.headers.vary && { vary: String(res.getHeader('vary')) };
  next(toHttpError({ ...miss, headers: { ...miss.headers, ...vary } }));
}

function comesCloser(step: Step, miss: Miss, method: string): boolean {
  if (step.kind === 'route') return takesMethod(step.methods, method);
  if (step.kind !== 'table') return step.kind === 'hidden';
  const { outcome } = step.lookup;
  if (outcome.matched) return true;
  // A router that has the method knows better what is wrong.
  const isAnswered = actionFor(outcome, step.place.registry.settings) !== 'next';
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
    const takesHead = step.methods.length > 0 && takesMethod(step.methods, 'HEAD');
    return takesHead ? [...step.methods, 'HEAD'] : step.methods;
  }
  if (step.kind !== 'table' || step.lookup.outcome.matched) return [];
  return step.lookup.outcome.headers.allow?.split(', ') ?? [];
}

function underMount(miss: Miss, base: string): Miss {
  return {
    ...miss,
    headers: { ...miss.headers, location: linkUnder(base, miss.headers.location!) },
  };
}
