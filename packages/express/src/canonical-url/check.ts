/*
 * The dispatch calls these checks. Each asks `decideUrl`, and returns only if the pass may go on.
 * Otherwise it throws a `Restart` or a `BadUrl`, which the dispatch carries out.
 */
import type { ServerResponse } from 'node:http';
import type { Miss } from 'bestmatch';
import type { RouteMatch } from '#core/adapter';
import { differsOnlyInCaseOrSlash } from '#core/stack';
import type { Request } from '../framework/router-package';
import type { StackPoint } from '../request/fit';
import { currentPath, recordOf } from '../request/record';
import { walkRouter } from '../walk/way';
import { decideUrl } from './decide';
import { EntranceFacts, ExitFacts, goalAmong, HandlerFacts, wantedByRoute } from './facts';
import type { WantedUrl } from './facts';

export class Restart {
  constructor(readonly path: string) {}
}

export class BadUrl {
  constructor(readonly miss: Miss) {}
}

export function noRoute(): Miss {
  const detail = 'No route takes this path.';
  return { matched: false, status: 404, code: 'NOT_FOUND', detail, headers: {} };
}

export function badPath(detail: string): BadUrl {
  return new BadUrl({ matched: false, status: 400, code: 'BAD_PATH', detail, headers: {} });
}

/**
 * The check before a route, an `all` or a mount runs.
 *
 * It returns `false` if the layer has already run under another URL, and has passed the request on.
 * For example, `/{page}` has had `/a.css` as `/a`. In this pass the layer may then run only if
 * Express would run it, and with Express's `params`.
 */
export function checkHandler(
  req: Request,
  res: ServerResponse,
  wantedUrl: WantedUrl,
  layer: object,
): boolean {
  const facts = new HandlerFacts(req, res, currentPath(req), wantedUrl, layer);
  obey(facts);
  return !facts.hasPassedOn || facts.difference !== 'other';
}

/**
 * The check when a router has found its route. An early restart spares the router's middleware a
 * second run.
 */
export function checkRouter(
  req: Request,
  res: ServerResponse,
  point: StackPoint,
  match: RouteMatch,
): void {
  const { hasRestarted, sentPaths } = recordOf(req);
  if (hasRestarted || sentPaths) return;
  const current = currentPath(req);
  const own = wantedByRoute(req, point, match, current);
  if (!own || own.keepsSpelling || differsOnlyInCaseOrSlash(current, own.path)) return;

  // A router that is mounted in this one may come first.
  const steps = walkRouter(req, point, current);
  const goal = goalAmong(steps);
  const wantedUrl = goal && wantedByRoute(req, goal.point, goal.lookup.match!, current);
  const front = wantedUrl && steps.slice(0, steps.indexOf(goal));
  if (front) obey(new EntranceFacts(req, res, current, wantedUrl, goal, front, 'router'));
}

/** The check when a request leaves a router whose route has passed it on. */
export function checkExit(req: Request, res: ServerResponse, point: StackPoint): void {
  const current = currentPath(req);
  const path = recordOf(req).sentPaths?.get(current) ?? current;
  obey(new ExitFacts(req, res, current, { point, path, keepsSpelling: false }));
}

function obey(facts: HandlerFacts): void {
  const decision = decideUrl(facts);
  if (decision === 'restart') throw new Restart(facts.wantedUrl.path);
  if (decision === 'refuse') throw badPath('Send the path in its plain spelling.');
}

/** Notes that a layer has run under its canonical path, and has passed the request on. */
export function notePassedOn(req: Request, layer: object, path: string): void {
  const passedOn = (recordOf(req).passedOn ??= new Map());
  passedOn.set(layer, [...(passedOn.get(layer) ?? []), path]);
}
