/*
 * What the dispatch calls. Each function asks `decide`, and returns only if the pass may go on.
 * Otherwise it throws a `Restart` or a `Refusal`, which the dispatch carries out.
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
import { EntranceFacts, ExitFacts, goalAmong, HandlerFacts, routeTarget } from './facts';
import type { WantedUrl } from './facts';

export class Restart {
  constructor(readonly path: string) {}
}

export class BadUrl {
  readonly miss: Miss;

  constructor(status: number, code: NonNullable<Miss['code']>, detail: string) {
    this.miss = { matched: false, status, code, detail, headers: {} };
  }
}

/**
 * Before a route, an `all` or a mount runs. It gives `false` for one that has passed the request on
 * under another URL. In this pass that may run only as Express would run it, with Express's `params`.
 */
export function checkHandler(
  req: Request,
  res: ServerResponse,
  target: WantedUrl,
  layer: object,
): boolean {
  const facts = new HandlerFacts(req, res, currentPath(req), target, layer);
  obey(facts);
  return !facts.hasPassedOn || facts.difference !== 'other';
}

/** When a router has found its route. If a restart is due, its middleware need not run first. */
export function checkRouter(
  req: Request,
  res: ServerResponse,
  place: StackPoint,
  match: RouteMatch,
): void {
  const { hasRestarted, sentPaths } = recordOf(req);
  if (hasRestarted || sentPaths) return;
  const current = currentPath(req);
  const own = routeTarget(req, place, match, current);
  if (!own || own.keepsSpelling || differsOnlyInCaseOrSlash(current, own.path)) return;

  // A router that is mounted in this one may come first.
  const steps = walkRouter(req, place, current);
  const goal = goalAmong(steps);
  const target = goal && routeTarget(req, goal.place, goal.lookup.match!, current);
  const front = target && steps.slice(0, steps.indexOf(goal));
  if (front) obey(new EntranceFacts(req, res, current, target, goal, front, 'router'));
}

/** When a request leaves a router whose route has passed it on. */
export function checkExit(req: Request, res: ServerResponse, place: StackPoint): void {
  const current = currentPath(req);
  const path = recordOf(req).sentPaths?.get(current) ?? current;
  obey(new ExitFacts(req, res, current, { place, path, keepsSpelling: false }));
}

function obey(facts: HandlerFacts): void {
  const decision = decideUrl(facts);
  if (decision === 'restart') throw new Restart(facts.target.path);
  if (decision === 'refuse')
    throw new BadUrl(400, 'BAD_PATH', 'Send the path in its plain spelling.');
}

/** Notes that a layer has run under its canonical path, and has passed the request on. */
export function notePassedOn(req: Request, layer: object, path: string): void {
  const passedOn = (recordOf(req).passedOn ??= new Map());
  passedOn.set(layer, (passedOn.get(layer) ?? new Set()).add(path));
}
