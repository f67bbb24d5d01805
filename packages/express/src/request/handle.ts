import type { ServerResponse } from 'node:http';
import { pathOf } from '#core/adapter';
import { useDictionaryMode } from '../host/dictionary';
import type { HostRequest, Next } from '../host/router-package';
import type { Registry } from '../routes/registry';
import { isUnderRespeltMount, plainBase } from './address';
import { Itinerary } from './itinerary';
import { lookUp, tableUrl, type Lookup } from './lookup';
import { endPass, needsPass, startPass } from './second-pass';
import { bookmark, dropStraySlash, isPlainlySpelt, pathFromRoot, respell } from './spelling';

/** Takes a request into a router: match it, see that the guards know its path, run what fits. */
export function handle(
  registry: Registry,
  req: HostRequest,
  res: ServerResponse,
  next: Next,
): void {
  useDictionaryMode(req, res);
  const arrive = endPass(registry, req);
  if (arrive) return arrive(next);
  req.originalUrl ||= req.url;
  dropStraySlash(req);

  const itinerary = new Itinerary(registry, req, res);
  const outerMatch = req.routeMatch;
  const leaveBy = (exit: Next): Next => {
    return (error) => {
      itinerary.close(error);
      if (!error && req.routeMatch !== outerMatch) req.routeMatch = outerMatch;
      exit(error);
    };
  };

  let lookup: Lookup;
  let path: string | undefined;
  let goesRound: boolean;
  try {
    lookup = lookUp(registry, req);
    path = pathToShow(registry, req, lookup);
    goesRound = path !== undefined && needsPass(registry, req, path);
  } catch (error) {
    return itinerary.fail(error, leaveBy(next));
  }
  if (path === undefined) return itinerary.follow(lookup, leaveBy(next));

  const goBack = bookmark(req);
  const follow = (onward: Next): void => {
    const exit: Next = (error) => {
      // An error belongs to the canonical path, and a rewrite is meant to be seen.
      if ((error && goesRound) || itinerary.wasRewritten) return onward(error);
      goBack();
      next(error);
    };
    itinerary.follow(lookup, leaveBy(exit));
  };
  if (goesRound) return startPass(registry, req, res, path, follow);
  respell(req, path);
  follow(next);
}

/** The canonical path from the root, unless the request plainly has it. */
function pathToShow(registry: Registry, req: HostRequest, { lead }: Lookup): string | undefined {
  if (lead) {
    const isPlain = isPlainlySpelt(req, lead, tableUrl(registry, req));
    return isPlain ? undefined : pathFromRoot(registry, req, lead.canonicalPath);
  }
  // The route is in a router further in, but this one's middleware may answer first.
  return isUnderRespeltMount(req) ? plainBase(req) + (pathOf(req.url) ?? '') : undefined;
}
