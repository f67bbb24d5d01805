import type { ServerResponse } from 'node:http';
import createError from 'http-errors';
import { pathOf, withSingleSlashes } from '#core/adapter';
import { entrance } from '../host/apps';
import type { HostRequest, Next } from '../host/router-package';
import type { Registry } from '../routes/registry';
import { baseOf, depthOf, entryOf, fullPath } from './address';
import { bookmark, differsOnlyInCaseOrSlash, LEGACY_PARSING, respellFromRoot } from './spelling';
import { meetTheSame, survey } from './survey';

/*
 * Guards in front of a router have seen the URL as sent, and may not have known it for theirs. So
 * before a route runs, the request goes through the app again with the canonical URL. The first
 * pass waits, and is taken up again if the router leaves the request unanswered.
 */

interface Pass {
  readonly registry: Registry;
  readonly path: string;
  /** Of the mount path, since a router may be mounted more than once. */
  readonly depth: number;
  readonly arrive: (next: Next) => void;
}

/** The passes of a request that have not reached their router yet. */
const underWay = new WeakMap<HostRequest, readonly Pass[]>();

/** Middleware that respells every URL would otherwise send a request round for ever. */
const MAX_UNDER_WAY = 4;

/** Whether there may be a guard in front of the router that would tell `path` from what it saw. */
export function needsPass(registry: Registry, req: HostRequest, path: string): boolean {
  return !guardsHaveSeen(registry, req, path) && entrance(req) !== undefined;
}

function guardsHaveSeen(registry: Registry, req: HostRequest, path: string): boolean {
  if (LEGACY_PARSING.test(req.url)) return false;
  const now = fullPath(req);
  const entered = pathOf(entryOf(req)) ?? '';
  // Either middleware rewrote the URL, or a mount of Express 4 swallowed a slash.
  if (entered !== now) return now === path && withSingleSlashes(entered) !== now;
  if (now === path) return true;
  const depth = depthOf(baseOf(req));
  return (
    differsOnlyInCaseOrSlash(now, path) &&
    meetTheSame(
      survey(req, now, registry),
      survey(req, path, registry),
      (sight) => sight.kind === 'router' && sight.id === registry && depthOf(sight.base) === depth,
    )
  );
}

/**
 * Sends the request through the app with `path`. If the guards let it come as far as the router,
 * `arrive` gets the `next` of that pass. Throws if the request is going round in circles.
 */
export function startPass(
  registry: Registry,
  req: HostRequest,
  res: ServerResponse,
  path: string,
  arrive: (next: Next) => void,
): void {
  const passes = underWay.get(req) ?? [];
  if (passes.length >= MAX_UNDER_WAY) {
    throw createError(400, 'Send the path in its plain spelling.');
  }
  underWay.set(req, [...passes, { registry, path, depth: depthOf(baseOf(req)), arrive }]);
  respellFromRoot(req, path);
  entrance(req)!(req, res);
}

/** What is waiting for the request at this router, if it has come on a second pass. */
export function endPass(registry: Registry, req: HostRequest): Pass['arrive'] | undefined {
  const passes = underWay.get(req);
  const pass = passes?.at(-1);
  if (pass?.registry !== registry) return undefined;
  if (pass.path !== fullPath(req) || pass.depth !== depthOf(baseOf(req))) return undefined;
  underWay.set(req, passes!.slice(0, -1));
  return pass.arrive;
}

/** For a request that is already inside the router: a pass if one is needed, and then back. */
export function detour(
  registry: Registry,
  req: HostRequest,
  res: ServerResponse,
  path: string,
  resume: () => void,
): void {
  if (!needsPass(registry, req, path)) return resume();
  const goBack = bookmark(req);
  startPass(registry, req, res, path, () => {
    goBack();
    resume();
  });
}
