/* Gathers the facts for `decideUrl`, at each of its three moments. */
import type { ServerResponse } from 'node:http';
import { hasEscapedAlphanumeric, takesMethod, type RouteMatch } from '#core/adapter';
import {
  differsOnlyInCaseOrSlash,
  isMountOf,
  keepsSpelling,
  needsOption,
  unescapeUnreserved,
} from '#core/stack';
import { servesFiles } from '../framework/apps';
import type { Request } from '../framework/router-package';
import type { StackPoint } from '../request/fit';
import { baseOf, hasOddForm, joinBase, pathIn, recordOf, withoutSpaces } from '../request/record';
import type { Step, TableStep } from '../walk/walk';
import { isRouteFor, wayThrough } from '../walk/way';
import { canRestart } from './apply';
import type { Facts } from './decide';
import { compareGuards } from './guards';

/** The URL under which a route, an `all` or a mount is to run. */
export interface WantedUrl {
  readonly point: StackPoint;
  /** The canonical path, from the root. */
  readonly path: string;
  /** True if it may also run under the path as sent, such as `/Users/`, if the guards agree. */
  readonly keepsSpelling: boolean;
}

/**
 * Puts the mounts' canonical path in front of `below`, the canonical path inside the router.
 * For `/%61pi/users;x`, that is `/api` and `/users`. `keeps` is `keepsSpelling` for `below` alone.
 */
export function wantedFromRoot(
  point: StackPoint,
  below: string,
  keeps: boolean,
  current: string,
): WantedUrl {
  const { registry, base } = point;
  const outer = registry.settings.alwaysUseFullPath ? '' : unescapeUnreserved(base.respelt);
  const keepsBase =
    differsOnlyInCaseOrSlash(base.sent, base.respelt) && !hasEscapedAlphanumeric(base.sent);
  const path = withoutSpaces(joinBase(outer, below, current));
  return { point, path, keepsSpelling: keeps && keepsBase };
}

/**
 * The URL for a route that has matched, or `undefined` if any will do. Under `presetFor`, only a
 * match that needs an option asks for the canonical URL, as that of `/a` does for `/a.json`.
 */
export function wantedByRoute(
  req: Request,
  point: StackPoint,
  match: RouteMatch,
  current: string,
): WantedUrl | undefined {
  const { settings, isPreset } = point.registry;
  if (!isPreset || needsOption(match, settings)) {
    return wantedFromRoot(point, match.canonicalPath, keepsSpelling(match, settings), current);
  }
  // If another route has made `/a.json` into `/a`, a route that matched `/a.json` needs that back.
  const sent = sentPathOf(req, current);
  const isMatchOfSent =
    sent !== undefined && sent.endsWith(pathIn(match.url)) && !current.endsWith(pathIn(match.url));
  return isMatchOfSent ? { point, path: sent, keepsSpelling: false } : undefined;
}

/** The first ranked route that takes the request, or else the first plain `all` that does. */
export function goalAmong(steps: readonly Step[], from = 0): TableStep | undefined {
  let all: TableStep | undefined;
  for (let i = from; i < steps.length; i++) {
    const step = steps[i]!;
    if (step.kind !== 'table' || !step.lookup.match) continue;
    if (step.lookup.outcome.matched) return step;
    all ??= step;
  }
  return all;
}

/** The facts just before a route, an `all` or a mount runs. The other two moments extend these. */
export class HandlerFacts implements Facts {
  readonly moment: Facts['moment'] = 'handler';

  constructor(
    protected readonly req: Request,
    protected readonly res: ServerResponse,
    /** The path that the request has now. */
    protected readonly current: string,
    readonly wantedUrl: WantedUrl,
    /** The layer that is about to run. */
    private readonly layer?: object,
  ) {}

  get difference(): Facts['difference'] {
    const { req, current, wantedUrl } = this;
    // On Express 4, a mount on `/a` takes both slashes of `/a//b`. Its routes then see too little.
    const isWhole = current === joinBase(baseOf(req), pathIn(req.url), current);
    // `keepsSpelling` is about the path as sent, such as `/a.json`, not the `/a` that we made.
    const isAsSent = (sentPathOf(req, current) ?? current) === current;
    const isPreserved =
      isAsSent &&
      wantedUrl.point.registry.settings.preserveUrl &&
      wantedUrl.keepsSpelling &&
      isWhole;
    if (isReadInTwoWays(req)) return isPreserved && hasPlainOrigin(req.url) ? 'preserved' : 'other';
    if (current === wantedUrl.path) return 'none';
    if (isPreserved) return 'preserved';
    return differsOnlyInCaseOrSlash(current, wantedUrl.path) ? 'case-or-slash' : 'other';
  }

  get guards(): Facts['guards'] {
    const { req, current, wantedUrl } = this;
    return compareGuards(req, wantedUrl.point, current, wantedUrl.path);
  }

  get hasPassedOn(): boolean {
    return !!recordOf(this.req).passedOn?.get(this.layer!)?.includes(this.wantedUrl.path);
  }

  get canRestart(): boolean {
    return canRestart(this.req, this.res, this.wantedUrl.path);
  }
}

/** The facts on entering the app or a router. A walk has found the route `goal` behind `front`. */
export class EntranceFacts extends HandlerFacts implements Required<Facts> {
  override readonly moment = 'entrance';
  readonly isFallback: boolean;
  readonly normalizes: boolean;
  readonly isAppRoute: boolean;
  readonly wasSeen: boolean;

  constructor(
    req: Request,
    res: ServerResponse,
    current: string,
    wantedUrl: WantedUrl,
    private readonly goal: TableStep,
    private readonly front: readonly Step[],
    at: 'app' | 'wrapped app' | 'router',
  ) {
    super(req, res, current, wantedUrl);
    const { base, registry } = goal.point;
    // These start with no literal: `/{page}`, `/:page`, `/**`, `{*rest}` and the RegExp `/^…/`.
    const startsOpen = base.sent === '' && /^(?:\{?\/?[{:*]|\/\^)/.test(goal.lookup.match!.pattern);
    // Inside a mounted router, the app's earlier middleware has already let the request through.
    this.isFallback = startsOpen && (at !== 'router' || registry.isApp);
    const first = front.find(({ kind }) => kind !== 'mount' && kind !== 'elsewhere');
    this.normalizes = first?.kind === 'middleware' && 'normalizes' in (first.handle as object);
    this.isAppRoute = front.every(({ point }, i) => i === 0 || point?.registry === registry);
    this.wasSeen = at !== 'app';
  }

  get isWantedAsSent(): boolean {
    const { req, current, wantedUrl, goal, front } = this;
    // Express reads `/a\b#` as `/a/b`, so no layer can rely on getting such a URL as sent.
    if (isReadInTwoWays(req) && !hasPlainOrigin(req.url)) return false;
    return wantsAsSent(req, front, goal, current, wantedUrl);
  }
}

/** The facts when a request leaves a router unanswered. Here the wanted URL is the path as sent. */
export class ExitFacts extends HandlerFacts {
  override readonly moment = 'exit';

  override get difference(): Facts['difference'] {
    if (sentPathOf(this.req, this.current) === undefined) return 'none';
    // Stryker disable next-line StringLiteral: at the exit, all differences but 'none' are alike.
    return 'other';
  }

  get isWantedAsSent(): boolean {
    const { req, current, wantedUrl } = this;
    const { steps, at } = wayThrough(req, wantedUrl.point, wantedUrl.path);
    const goal = goalAmong(steps, at);
    if (goal) {
      const next = wantedByRoute(req, goal.point, goal.lookup.match!, wantedUrl.path);
      const front = steps.slice(at, steps.indexOf(goal, at));
      return !next || wantsAsSent(req, front, goal, wantedUrl.path, next);
    }

    // No route of ours is left. Any other layer that fits either path gets the URL as sent.
    const asIs = wayThrough(req, wantedUrl.point, current);
    const behind = [...steps.slice(at), ...asIs.steps.slice(asIs.at)];
    return behind.some(({ kind }) => !['end', 'elsewhere', 'table'].includes(kind));
  }
}

/** The path that the client sent, if we have put `path` in its place: `/a.json` for `/a`. */
function sentPathOf(req: Request, path: string): string | undefined {
  return recordOf(req).sentPaths?.get(path);
}

/**
 * True if a step in front of a route may answer the path as sent. If the route would make `/a.json`
 * into `/a`, that is `express.static`, or a route or middleware of Express's own on `/a.json`.
 */
function wantsAsSent(
  req: Request,
  front: readonly Step[],
  goal: TableStep,
  sent: string,
  wantedUrl: WantedUrl,
): boolean {
  const losesEnding = goal.lookup.match!.extension !== undefined || sent.endsWith('/');
  const canonical = wantedUrl.path.toLowerCase();
  return front.some((step) => {
    if (step.kind === 'route') return !step.point && isRouteFor(step, req.method);
    if (step.kind !== 'middleware') return false;
    if (losesEnding && servesFiles(step.handle)) return takesMethod(['GET'], req.method);
    return !step.point && !isMountOf(step.mountPath.toLowerCase(), canonical);
  });
}

/**
 * True if Express may read another path in the URL than we do, as it reads `/a/b` in `/a\b#`.
 * That cannot happen where middleware has only added to a plain path, as in `/find?q=tea pot`.
 */
function isReadInTwoWays(req: Request): boolean {
  if (!hasOddForm(req.url)) return false;
  return hasOddForm(recordOf(req).url) || !/^\/[\w\-./~%]*[?#]/.test(req.url);
}

/** True for a URL such as `http://a.test/users?page=2`, whose path Express reads as we do. */
function hasPlainOrigin(url: string): boolean {
  return /^https?:\/\/[\w.-]+(?::\d+)?(?:\/[\w\-./~%]*)?(?:\?[^#\s]*)?$/i.test(url);
}
