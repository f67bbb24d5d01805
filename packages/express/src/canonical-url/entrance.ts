/*
 * The hook at the very front of the root app. It gives a request the canonical URL of its route
 * before anything has seen another, so that nothing has to run twice. Whatever it leaves alone is
 * still checked before a handler runs.
 */
import { subscribe } from 'node:diagnostics_channel';
import type { ServerResponse } from 'node:http';
import type { Settings } from '#core/adapter';
import { pathOf } from '#core/stack';
import { hearMounts, isApp, listenersOf, noteSubApp, outermostApp } from '../framework/apps';
import { stackOf, type App } from '../framework/apps';
import { reserveProperties } from '../framework/hidden-classes';
import type { Handle, Request } from '../framework/router-package';
import { NO_BASE } from '../request/fit';
import { lookUp } from '../request/lookup';
import { recordOf, RequestRecord, setRecord } from '../request/record';
import { registryOf } from '../routes/registry';
import { surveyOf } from '../walk/survey';
import { walk } from '../walk/walk';
import { isWrapped, restart, rewrite } from './apply';
import { decideUrl } from './decide';
import { EntranceFacts, goalAmong, wantedByRoute } from './facts';
import { hasBody, keepBody, noteArrival } from './fresh-request';

/**
 * Matches a URL whose path is more than lower-case words between single slashes, such as `/Users`
 * or `/a.json`. Other URLs hardly ever restart.
 */
const UNUSUAL = /^(?!(?:\/[a-z\d_~-]+)+(?:\?[^#\s]*)?$|\/$)/;

/**
 * The hook walks the app only for a path that has one of these signs, such as `;` or `//`. A router
 * adds the signs that its options need, so most URLs cost only one regex test.
 */
const signs = new Set<string>();
let mayNeedChange: RegExp | undefined;

function watchFor(...more: string[]): void {
  if (!mayNeedChange) subscribe('http.server.request.start', noteClientRequest);
  for (const sign of more) signs.add(sign);
  mayNeedChange = new RegExp(`^(?:[^/]|[^?]*?(?:${[...signs].join('|')}))`);
}

/**
 * Makes the hook watch for the URLs that a router may change. Returns `false` if it changes none.
 */
export function watchUrlsFor(settings: Settings, isPreset: boolean): boolean {
  const { suffixPatternMatch, removeSemicolonContent, ignoreDuplicateSlashes } = settings;
  if (isPreset && !suffixPatternMatch && !removeSemicolonContent && !ignoreDuplicateSlashes) {
    return false;
  }
  // The third sign is a needless escape, such as `%61` for `a`.
  watchFor(
    ';',
    '//',
    '%(?:2[1467-9a-eA-E]|[3-7])',
    '[#\\s]',
    ...(suffixPatternMatch ? ['\\.'] : []),
  );
  return true;
}

/**
 * Node publishes a request before any listener has it, so `req.url` is still what the client sent.
 */
function noteClientRequest(message: unknown): void {
  const req = (message as { request: Request }).request;
  setRecord(req, new RequestRecord(req.url, req.method, true));
  if (hasBody(req) && UNUSUAL.test(req.url)) keepBody(req);
}

const hooked = new WeakSet<App>();

/** Hooks an app, and each app that it is mounted in, now or later. Only the outermost hook acts. */
export function installEntrance(app: App): void {
  if (hooked.has(app)) return;
  hooked.add(app);
  const { handle, parent } = app;
  app.handle = function (req, res, done) {
    // Every router sets `originalUrl`, so a request without one is entering the outermost app.
    if (req.originalUrl === undefined) {
      const record = recordOf(req);
      record.app = app;
      record.done = done;
      reserveProperties(req as never, res as never);
      const isFirstTime = mayNeedChange && record.originalUrl === undefined;
      if (isFirstTime && UNUSUAL.test(req.url) && enter(app, req, res) === 'restarted') return;
    }
    handle.call(this, req, res, done);
  };
  app.on('mount', (outer) => {
    noteSubApp(stackOf(outer)!.at(-1), app);
    installEntrance(outer);
  });
  if (isApp(parent)) installEntrance(parent);
}

/** A router inside an `express.Router()` learns which app it is in only from its first request. */
export function installEntranceFor(req: Request): void {
  const app = mayNeedChange && !recordOf(req).app && isApp(req.app) && outermostApp(req);
  if (app) installEntrance(app);
}

function enter(app: App, req: Request, res: ServerResponse): 'restarted' | undefined {
  const record = recordOf(req);
  const wrapped = isWrapped(req);
  if (!wrapped && !(record.isFromServer && listenersOf(req).length === 1)) {
    record.url = record.firstUrl = req.url;
    if (!record.isFromServer) keepBody(req);
    noteArrival(req, res);
  }
  const path = pathOf(req.url);
  if (path === undefined) return undefined;

  let facts: EntranceFacts;
  try {
    const normalizes = hasMadeNormalize && surveyOf(app).hasNormalize;
    if (!normalizes && !mayNeedChange!.test(req.url) && !hasOwnRoute(app, req, path))
      return undefined;
    // Express is about to do the same. A route's `host` reads `req.hostname`.
    Object.setPrototypeOf(req, app.request);
    const steps = walk(req, app, NO_BASE, path, true);
    const goal = goalAmong(steps);
    const wantedUrl = goal && wantedByRoute(req, goal.point, goal.lookup.match!, path);
    if (!wantedUrl) return undefined;
    const front = steps.slice(0, steps.indexOf(goal));
    facts = new EntranceFacts(
      req,
      res,
      path,
      wantedUrl,
      goal,
      front,
      wrapped ? 'wrapped app' : 'app',
    );
    const decision = decideUrl(facts);
    if (decision === 'rewrite') rewrite(req, res, wantedUrl.path);
    if (decision !== 'restart') return undefined;
  } catch {
    // A custom condition may throw because middleware has yet to add what it reads. If it throws
    // again in the router, the error is reported there.
    return undefined;
  }
  restart(req, res, facts.wantedUrl.path);
  return 'restarted';
}

/**
 * True if the app's first layer is a router of ours that takes the path only by ignoring its case
 * or its final slash, as in `/Users/` for `/users`.
 */
function hasOwnRoute(app: App, req: Request, path: string): boolean {
  const registry = registryOf(stackOf(app)![0]?.handle ?? app);
  if (!registry || registry.settings.preserveUrl) return false;
  const mayDiffer = path.endsWith('/') || !registry.settings.grammar.caseSensitive;
  if (!mayDiffer || !/[A-Z]|.\/$/.test(path)) return false;
  const { match } = lookUp(registry, req, '', req.url);
  return !!match && match.canonicalPath !== path;
}

let hasMadeNormalize = false;

/**
 * Makes `api.normalize`. That middleware does nothing itself: the hook checks whether it comes
 * first.
 */
export function createNormalize(): Handle {
  hasMadeNormalize = true;
  const normalize: Handle = (_req, _res, next) => next();
  hearMounts(normalize, installEntrance);
  return Object.assign(normalize, { handle: normalize, normalizes: true });
}
