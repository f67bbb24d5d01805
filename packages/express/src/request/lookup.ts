import {
  NOT_FOUND,
  pathOf,
  searchOf,
  toMiss,
  type Outcome,
  type RequestHeaders,
  type RouteMatch,
  type RouteRequest,
} from '#core/adapter';
import type { HostRequest } from '../host/router-package';
import type { Registry } from '../routes/registry';
import { Subject } from '../routes/mount-path';
import { fitMount, type Endpoint } from '../routes/stops';
import { baseOf, belowMount, fullPath, fullUrl, respellings } from './address';

/** A request as a table sees it. Express works out `hostname` anew on each read. */
class TableRequest implements RouteRequest {
  readonly method: string;
  readonly headers: RequestHeaders;

  constructor(
    private readonly req: HostRequest,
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
  readonly plainAll: Outcome<unknown> | undefined;
  /** The match that says how the URL is spelt canonically. */
  readonly lead: RouteMatch | undefined;
}

export function lookUpUrl(registry: Registry, req: HostRequest, url: string): Lookup {
  const request = new TableRequest(req, url);
  const outcome = registry.engine.match(request);
  if (outcome.matched) return { request, outcome, plainAll: undefined, lead: outcome };
  const plainAll = registry.matchPlainAll(request);
  return { request, outcome, plainAll, lead: plainAll?.matched ? plainAll : undefined };
}

export function nothingFound(req: HostRequest): Lookup {
  const request = new TableRequest(req, req.url);
  return { request, outcome: toMiss(NOT_FOUND), plainAll: undefined, lead: undefined };
}

/** The URL of a request, from where the router's patterns start. */
export function tableUrl({ settings }: Registry, req: HostRequest): string {
  return settings.alwaysUseFullPath && baseOf(req) !== '' ? fullUrl(req) : req.url;
}

/**
 * Matches the request where it is now. If its URL is the canonical form of what the client sent,
 * the match is made on the client's: that has the matrix content, and no second suffix comes off.
 */
export function lookUp(registry: Registry, req: HostRequest): Lookup {
  const url = tableUrl(registry, req);
  const respelling = respellings.get(req);
  if (respelling && respelling.shown === fullPath(req)) {
    const { sent } = respelling;
    const path = registry.settings.alwaysUseFullPath ? sent : belowMount(req, sent);
    const asSent = lookUpUrl(registry, req, path + searchOf(url));
    if (asSent.lead?.canonicalPath === pathOf(url)) return asSent;
  }
  return lookUpUrl(registry, req, url);
}

/** Whether a route of this router, or of one of ours inside it, takes a path below `base`. */
export function takes(registry: Registry, req: HostRequest, base: string, path: string): boolean {
  const own = registry.settings.alwaysUseFullPath ? base + path : path || '/';
  if (lookUpUrl(registry, req, own + searchOf(req.url)).lead) return true;
  const subject = new Subject(own, registry.settings);
  return registry.middleware.some((stop) => {
    if (stop.kind === 'all' || !stop.inner) return false;
    const fit = stop.kind === 'mount' ? fitMount(stop.paths.stranger, subject, 'any') : undefined;
    if (stop.kind === 'mount' && !fit) return false;
    const taken = fit?.taken.slice(registry.settings.alwaysUseFullPath ? base.length : 0) ?? '';
    return takes(stop.inner, req, base + taken, path.slice(taken.length));
  });
}
