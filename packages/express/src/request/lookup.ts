import type { RouteRequest } from 'bestmatch';
import { searchOf, type Outcome, type RouteMatch } from '#core/adapter';
import { decode, depthOf, escapesLiteral, needsOption, pathBelow } from '#core/stack';
import { isApp } from '../framework/apps';
import { parseUrl, type Request } from '../framework/router-package';
import type { StackPoint } from './fit';
import type { Endpoint, Registry } from '../routes/registry';
import { currentPath, hasOddForm, joinBase, pathIn, recordOf } from './record';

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

  get trustsProxy(): boolean {
    const { app } = this.req;
    return isApp(app) && app.enabled('trust proxy');
  }
}

/** The result of looking one URL up in a router. */
export interface Lookup {
  readonly request: RouteRequest;
  readonly outcome: Outcome<Endpoint>;
  /** What the plain `all` routes say, if no ranked route won. */
  readonly plainAll: Outcome<number> | undefined;
  /** `outcome` or `plainAll`, whichever is a match. It gives the canonical spelling of the URL. */
  readonly match: RouteMatch | undefined;
}

/** The part of a path from the root that is left for the patterns of a router mounted on `base`. */
export function tablePath({ settings }: Registry, base: string, path: string): string {
  return settings.alwaysUseFullPath ? path : pathBelow(path, depthOf(base)) || '/';
}

/**
 * Matches `url`, which is below `base`. If we have respelt the request, the URL that the client
 * sent is matched instead. Only that has the matrix content, and `/a.b.json` must not lose a second
 * suffix as `/a.b`.
 */
export function lookUp(registry: Registry, req: Request, base: string, url: string): Lookup {
  const { sentPaths, url: first } = recordOf(req);
  const needsBase = base !== '' && registry.settings.alwaysUseFullPath;
  if (!sentPaths && !needsBase) return lookUpUrl(registry, req, url);

  const path = joinBase(base, pathIn(url), pathIn(first));
  const sent = sentPaths?.get(path);
  if (sent !== undefined) {
    const asSent = lookUpUrl(registry, req, tablePath(registry, base, sent) + searchOf(url));
    const wanted = asSent.match?.canonicalPath;
    const has = wanted && tablePath(registry, base, path);
    // A guard on `/files/a@b` may have had `/files/a%40b` respelt. Matching the client's URL would
    // then ask for `%40` again, and the two would never agree. So in that case the guard's spelling
    // is matched.
    if (wanted && (wanted === has || decode(wanted) !== decode(has!))) return asSent;
  }
  return lookUpUrl(registry, req, needsBase ? path + searchOf(url) : url);
}

/**
 * Matches the same route as Express would, on the URL as it is. Returns nothing if Express would
 * not run the route.
 */
export function matchAsExpress(
  { registry, base }: StackPoint,
  req: Request,
  { route }: RouteMatch<Endpoint>,
): RouteMatch<Endpoint> | undefined {
  const { engine, settings } = registry;
  const url = tablePath(registry, base.sent, currentPath(req)).replaceAll(';', '%3B');
  const request = new TableRequest(req, url + searchOf(req.url));
  const best = engine.match(request);
  if (!best.matched || base.respelt !== base.sent) return undefined;
  const match = [best, ...engine.runnersUp(request, best)].find((one) => one.route === route);
  return match && !needsOption(match, settings) && !escapesLiteral(match, settings)
    ? match
    : undefined;
}

function lookUpUrl(registry: Registry, req: Request, url: string): Lookup {
  const asked = registry.isPreset ? asExpressReads(url, registry) : url;
  const request = new TableRequest(req, asked);
  const outcome = registry.engine.match(request);
  if (outcome.matched) return { request, outcome, plainAll: undefined, match: outcome };
  const plainAll = registry.matchPlainAll(request);
  return { request, outcome, plainAll, match: plainAll?.matched ? plainAll : undefined };
}

/** Under `presetFor`, a mapping gets the path that Express has fitted the guards to. */
function asExpressReads(url: string, { settings }: Registry): string {
  const path = hasOddForm(url) ? (parseUrl({ url }).pathname ?? '') : pathIn(url);
  // The table always cuts `;jsessionid=` off, but to Express it is plain text. Escaping the
  // semicolon keeps it.
  const kept = settings.removeSemicolonContent ? path : path.replace(/;(?=jsessionid=)/gi, '%3B');
  return kept + searchOf(url);
}
