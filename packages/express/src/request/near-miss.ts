import type { ServerResponse } from 'node:http';
import type { Miss } from 'bestmatch';
import { addHeaders, escapeStrays, listOf, toHttpError } from '#core/adapter';
import type { HostRequest, Next } from '../host/router-package';
import type { Registry } from '../routes/registry';
import { baseOf, depthOf, fullPath } from './address';
import { survey, takesMethod, type Sight } from './survey';

/** Whether a router answers a miss itself, if no other route takes the request. */
export function isAnswered({ settings }: Registry, { status }: Miss): boolean {
  return status === 308 || (status !== 404 && settings.onMismatch === 'error');
}

/** Raises or answers a near miss, unless a route further on in the app would take the request. */
export function answerMiss(
  registry: Registry,
  miss: Miss,
  req: HostRequest,
  res: ServerResponse,
  next: Next,
): void {
  const sights = [...survey(req, fullPath(req), registry)];
  const depth = depthOf(baseOf(req));
  const here = sights.findIndex(
    (sight) =>
      sight.kind === 'table' && sight.registry === registry && depthOf(sight.base) === depth,
  );
  const yields = sights.slice(here + 1).some((sight) => comesCloser(sight, miss, req.method));
  if (yields || res.headersSent) return next();

  const { status } = miss;
  const answer = status === 308 ? underMount(miss, registry, req) : allowingAll(miss, sights);
  addHeaders(res, answer.headers);
  if (status < 400) {
    res.statusCode = status;
    res.end();
    return;
  }
  // Express's final handler sets an error's headers over those of the response.
  const vary = answer.headers.vary && { vary: String(res.getHeader('vary')) };
  next(toHttpError({ ...answer, headers: { ...answer.headers, ...vary } }));
}

function comesCloser(sight: Sight, miss: Miss, method: string): boolean {
  if (sight.kind === 'route') return takesMethod(sight.methods, method);
  if (sight.kind !== 'table') return sight.kind === 'hidden';
  const { outcome, registry } = sight;
  if (outcome.matched) return true;
  // A router that has the method knows better what is wrong.
  return miss.status === 405 && outcome.status !== 405 && isAnswered(registry, outcome);
}

/** `Allow` speaks for the path, so it lists the methods of the app's other routes too. */
function allowingAll(miss: Miss, sights: readonly Sight[]): Miss {
  const { allow } = miss.headers;
  if (allow === undefined) return miss;
  const methods = new Set([...allow.split(', '), ...sights.flatMap(methodsOf)]);
  const all = [...methods].join(', ');
  if (all === allow) return miss;
  const detail = `Use ${listOf(methods)} for this path.`;
  return { ...miss, detail, headers: { ...miss.headers, allow: all } };
}

function methodsOf(sight: Sight): string[] {
  if (sight.kind === 'table') {
    return sight.outcome.matched ? [] : (sight.outcome.headers.allow?.split(', ') ?? []);
  }
  if (sight.kind !== 'route') return [];
  const verbs = Object.keys(sight.methods).filter((verb) => verb !== '_all');
  // `app.all` lists every method one by one. It is a guard, or the request would have gone there.
  if (sight.methods.trace && sight.methods.connect) return [];
  return [...verbs, ...(sight.methods.get ? ['head'] : [])].map((verb) => verb.toUpperCase());
}

/** One leading slash and no backslash, so that a mount path cannot name another origin. */
function underMount(miss: Miss, { settings }: Registry, req: HostRequest): Miss {
  const base = settings.alwaysUseFullPath ? '' : escapeStrays(baseOf(req));
  const location = (base + miss.headers.location!).replace(/^\/+/, '/');
  return { ...miss, headers: { ...miss.headers, location } };
}
