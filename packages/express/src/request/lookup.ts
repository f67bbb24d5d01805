import type { RouteRequest } from 'bestmatch';
import { decode, depthOf, pathBelow, searchOf } from '#core/adapter';
import type { Outcome, RouteMatch } from '#core/adapter';
import type { Request } from '../framework/router-package';
import type { Endpoint, Registry } from '../routes/registry';
import { baseOf, currentPath, pathIn, recordOf } from './record';

/** A request as a table sees it. Express works out `hostname` anew on each read. */
class TableRequest implements RouteRequest {
  readonly method: string;
  readonly headers: Request['headers'];

  constructor(
    private readonly req: Request,
    readonly url: string,
  ) {
    this.method = req.method;
    this.headers = req.headers;
  }

  get hostname(): string | undefined {
    return this.req.hostname;
  }
}

/** What a router makes of one URL. */
export interface Lookup {
  readonly request: RouteRequest;
  readonly outcome: Outcome<Endpoint>;
  /** What the plain `all` routes say, if no ranked route won. */
  readonly plainAll: Outcome<number> | undefined;
  /** The one of those two that matched. It says how the URL is spelt canonically. */
  readonly match: RouteMatch | undefined;
}

export function lookUpUrl(registry: Registry, req: Request, url: string): Lookup {
  const request = new TableRequest(req, url);
  const outcome = registry.engine.match(request);
  if (outcome.matched) return { request, outcome, plainAll: undefined, match: outcome };
  const plainAll = registry.matchPlainAll(request);
  return { request, outcome, plainAll, match: plainAll?.matched ? plainAll : undefined };
}

/** The part of a path from the root that a router's patterns are for. */
export function tablePath({ settings }: Registry, req: Request, path: string): string {
  return settings.alwaysUseFullPath ? path : pathBelow(path, depthOf(baseOf(req))) || '/';
}

/**
 * Matches the request where it is. If its URL stands for another that the client sent, the match is
 * made on the client's: that has the matrix content, and no second suffix comes off.
 */
export function lookUp(registry: Registry, req: Request): Lookup {
  const current = currentPath(req);
  const { sent, shown } = recordOf(req);
  if (sent !== shown) {
    const url = tablePath(registry, req, pathIn(sent)) + searchOf(req.url);
    const asSent = lookUpUrl(registry, req, url);
    const [wanted, has] = [asSent.match?.canonicalPath, tablePath(registry, req, current)];
    // A guard's literal may have asked for other escapes in a value: `a@b` for `a%40b`. The client's
    // URL would ask for its own back, and the two would never agree, so the guard's is matched.
    const isRespeltByGuard = wanted && wanted !== has && decode(wanted) === decode(has);
    if (wanted && !isRespeltByGuard) return asSent;
  }
  const isBelow = baseOf(req) !== '' && registry.settings.alwaysUseFullPath;
  return lookUpUrl(registry, req, isBelow ? current + searchOf(req.url) : req.url);
}
