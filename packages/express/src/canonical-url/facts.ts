/* Gathers the facts for `decide`, at each of its three moments. */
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

/** The URL that a route, an `all` or a mount wants a request to have. */
export interface WantedUrl {
  readonly place: StackPoint;
  /** The canonical path, from the root. */
  readonly path: string;
  /** True if it may run under the path as it is spelt, provided that the guards agree. */
  readonly keepsSpelling: boolean;
}

/** `below` is canonical from where the patterns of the place's router start. */
export function targetOf(
  place: StackPoint,
  below: string,
  keeps: boolean,
  current: string,
): WantedUrl {
  const { registry, base } = place;
  const outer = registry.settings.alwaysUseFullPath ? '' : unescapeUnreserved(base.respelt);
  const keepsBase =
    differsOnlyInCaseOrSlash(base.sent, base.respelt) && !hasEscapedAlphanumeric(base.sent);
  const path = withoutSpaces(joinBase(outer, below, current));
  return { place, path, keepsSpelling: keeps && keepsBase };
}

/** Under `presetFor` a route wants the URL as it was sent, unless it fits only by an option. */
export function routeTarget(
  req: Request,
  place: StackPoint,
  match: RouteMatch,
  current: string,
): WantedUrl | undefined {
  const { settings, isPreset } = place.registry;
  if (!isPreset || needsOption(match, settings)) {
    return targetOf(place, match.canonicalPath, keepsSpelling(match, settings), current);
  }
  const sent = recordOf(req).sentPaths?.get(current);
  const isMatchOfSent =
    sent !== undefined && sent.endsWith(pathIn(match.url)) && !current.endsWith(pathIn(match.url));
  return isMatchOfSent ? { place, path: sent, keepsSpelling: false } : undefined;
}

/** The first ranked route among some steps. A plain `all` is likely a guard, and comes second. */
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

/** What is known before a handler runs. The other moments add to this. */
export class HandlerFacts implements Facts {
  readonly moment: Facts['moment'] = 'handler';

  constructor(
    protected readonly req: Request,
    protected readonly res: ServerResponse,
    /** The path that the request has now. */
    protected readonly current: string,
    readonly target: WantedUrl,
    /** The layer that is about to run. */
    private readonly layer?: object,
  ) {}

  get difference(): Facts['difference'] {
    const { req, current, target } = this;
    // A mount of Express 4 may have swallowed a second slash.
    const isWhole = current === joinBase(baseOf(req), pathIn(req.url), current);
    // The route was matched on the URL as sent, and says nothing of one that we have put in its place.
    const isAsSent = (recordOf(req).sentPaths?.get(current) ?? current) === current;
    const isPreserved =
      isAsSent && target.place.registry.settings.preserveUrl && target.keepsSpelling && isWhole;
    if (isReadInTwoWays(req)) return isPreserved && hasPlainOrigin(req.url) ? 'preserved' : 'other';
    if (current === target.path) return 'none';
    if (isPreserved) return 'preserved';
    return differsOnlyInCaseOrSlash(current, target.path) ? 'case-or-slash' : 'other';
  }

  get guards(): Facts['guards'] {
    const { req, current, target } = this;
    return compareGuards(req, target.place, current, target.path);
  }

  get hasPassedOn(): boolean {
    return !!recordOf(this.req).passedOn?.get(this.layer!)?.has(this.target.path);
  }

  get canRestart(): boolean {
    return canRestart(this.req, this.res, this.target.path);
  }

  get isWantedAsSent(): boolean {
    return false;
  }

  readonly isFallback: boolean = false;
  readonly normalizes: boolean = false;
  readonly isAppRoute: boolean = false;
  readonly wasSeen: boolean = true;
}

/** What is known on entering the app or a router, where a walk has found `goal` behind `front`. */
export class EntranceFacts extends HandlerFacts {
  override readonly moment = 'entrance';
  override readonly isFallback: boolean;
  override readonly normalizes: boolean;
  override readonly isAppRoute: boolean;
  override readonly wasSeen: boolean;

  constructor(
    req: Request,
    res: ServerResponse,
    current: string,
    target: WantedUrl,
    private readonly goal: TableStep,
    private readonly front: readonly Step[],
    at: 'app' | 'wrapped app' | 'router',
  ) {
    super(req, res, current, target);
    const { base, registry } = goal.place;
    const startsOpen = base.sent === '' && /^(?:\{?\/?[{:*]|\/\^)/.test(goal.lookup.match!.pattern);
    // Once the request is in a mounted router, the middleware in front of that has had its chance.
    this.isFallback = startsOpen && (at !== 'router' || registry.isApp);
    const first = front.find(({ kind }) => kind !== 'mount' && kind !== 'elsewhere');
    this.normalizes = first?.kind === 'middleware' && 'normalizes' in (first.handle as object);
    this.isAppRoute = front.every(({ place }, i) => i === 0 || place?.registry === registry);
    this.wasSeen = at !== 'app';
  }

  override get isWantedAsSent(): boolean {
    const { req, current, target, goal, front } = this;
    // Express would move the slashes of such a URL, so nothing can rely on getting it as sent.
    if (isReadInTwoWays(req) && !hasPlainOrigin(req.url)) return false;
    return wantsAsSent(req, front, goal, current, target);
  }
}

/** What is known when a request leaves a router. The target is then the path as sent. */
export class ExitFacts extends HandlerFacts {
  override readonly moment = 'exit';

  override get difference(): Facts['difference'] {
    const { url, firstUrl, sentPaths } = recordOf(this.req);
    return url !== firstUrl && sentPaths?.has(this.current) ? 'other' : 'none';
  }

  override get isWantedAsSent(): boolean {
    const { req, current, target } = this;
    const { steps, at } = wayThrough(req, target.place, target.path);
    const goal = goalAmong(steps, at);
    const next = goal && routeTarget(req, goal.place, goal.lookup.match!, target.path);
    if (next)
      return wantsAsSent(req, steps.slice(at, steps.indexOf(goal, at)), goal, target.path, next);

    const asIs = wayThrough(req, target.place, current);
    const behind = [...steps.slice(at), ...asIs.steps.slice(asIs.at)];
    return !!goal || behind.some(({ kind }) => !['end', 'elsewhere', 'table'].includes(kind));
  }
}

/** Whether one of the steps in front of a route may answer the path `sent`, and not the route's. */
function wantsAsSent(
  req: Request,
  front: readonly Step[],
  goal: TableStep,
  sent: string,
  target: WantedUrl,
): boolean {
  const losesEnding = goal.lookup.match!.extension !== undefined || sent.endsWith('/');
  const canonical = target.path.toLowerCase();
  return front.some((step) => {
    if (step.kind === 'route') return !step.place && isRouteFor(step, req.method);
    if (step.kind !== 'middleware') return false;
    if (losesEnding && servesFiles(step.handle)) return takesMethod(['GET'], req.method);
    return !step.place && !isMountOf(step.mountPath.toLowerCase(), canonical);
  });
}

/** A space or a `#` that middleware has put behind a plain path changes nothing in that path. */
function isReadInTwoWays(req: Request): boolean {
  if (!hasOddForm(req.url)) return false;
  return hasOddForm(recordOf(req).url) || !/^\/[\w\-./~%]*(?:[?#]|$)/.test(req.url);
}

/** A URL with an origin, as clients send to a proxy, whose path Express reads as we do. */
function hasPlainOrigin(url: string): boolean {
  return /^https?:\/\/[\w.-]+(?::\d+)?(?:\/[\w\-./~%]*)?(?:\?[^#\s]*)?$/i.test(url);
}
