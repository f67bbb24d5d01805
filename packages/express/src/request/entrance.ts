/*
 * The hook at the very front of the root app. It gives a request the canonical URL of its route
 * before anything has seen another, so that nothing has to run twice. It only saves work: whatever
 * it leaves alone, the check still catches.
 */
import type { ServerResponse } from 'node:http';
import { differsOnlyInCaseOrSlash, keepsSpelling, pathOf, type RouteMatch } from '#core/adapter';
import { findMount, hearMounts, isApp, listenersOf, noteSubApp, stackOf } from '../framework/apps';
import type { App } from '../framework/apps';
import type { Handle, Request } from '../framework/router-package';
import { check } from './check';
import { tablePath } from './lookup';
import { canRestart, currentPath, hasOddForm, hasPlainOrigin, recordOf } from './record';
import { show, startRecord, type Place } from './record';
import { routeAhead, type RouteAhead } from './route-ahead';
import { NO_BASE, walk, walkFrom } from './walk';

/**
 * What a path must hold for the hook to look at it: matrix content, a doubled slash, or the escape
 * of a character that needs none. It grows with what routers use, so that most URLs cost one test.
 */
const signs = new Set([';', '//', '%(?:2[1467-9a-eA-E]|[3-7])', '[#\\s]']);
let mayNeedChange = compile();

function compile(): RegExp {
  return new RegExp(`^(?:[^/]|[^?]*?(?:${[...signs].join('|')}))`);
}

function watchFor(...more: string[]): void {
  for (const sign of more) signs.add(sign);
  mayNeedChange = compile();
}

export function watchForSuffixes(): void {
  watchFor('\\.');
}

const hooked = new WeakSet<App>();

/** Hooks an app and each that it is mounted in, now or later. Only the outermost will act. */
export function installEntrance(app: App): void {
  if (hooked.has(app)) return;
  hooked.add(app);
  const { handle, parent } = app;
  app.handle = function (req, res, done) {
    // Any router that has had the request has set this, and so has a restart.
    if (req.originalUrl === undefined) {
      startRecord(req, app, done);
      if (mayNeedChange.test(req.url) && normalize(app, req) && wentBack(app, req, res)) return;
    }
    handle.call(this, req, res, done);
  };
  app.on('mount', (outer) => {
    noteSubApp(stackOf(outer)!.at(-1), app);
    installEntrance(outer);
  });
  if (!isApp(parent)) return;
  noteSubApp(findMount(app), app);
  installEntrance(parent);
}

/** Gives the request its canonical URL, unless something may want it as it is. */
function normalize(app: App, req: Request): boolean {
  const path = pathOf(req.url);
  if (path === undefined) return false;
  // Express is about to do the same. A route's `host` reads `req.hostname`.
  Object.setPrototypeOf(req, app.request);
  let ahead: RouteAhead | undefined;
  try {
    ahead = routeAhead((one) => walk(req, app, NO_BASE, one), path, req.method);
  } catch {
    // A condition may need what middleware will add. If not, the router reports what it throws.
  }
  if (!ahead || (ahead.canonical === path && !hasOddForm(req.url))) return false;
  if (leavesAlone(ahead, path, req.url) && !startsWithNormalize(ahead)) return false;
  req.originalUrl = req.url;
  show(req, ahead.canonical);
  return true;
}

function leavesAlone(ahead: RouteAhead, path: string, url: string): boolean {
  if (hasOddForm(url) && !hasPlainOrigin(url)) return false;
  if (ahead.isWantedAsSent || ahead.isFallback || ahead.mayStayAsSent) return true;
  return ahead.guardsAgree && !hasOddForm(url) && differsOnlyInCaseOrSlash(path, ahead.canonical);
}

/**
 * A router has matched a URL that the hook left alone or never saw. If it is to change anyway, it
 * does so now, and the router's own middleware sees the canonical one.
 */
export function showEarly(req: Request, place: Place, match: RouteMatch): void {
  const { registry } = place;
  const { sent, shown, hasRestarted } = recordOf(req);
  if (hasRestarted || sent !== shown || match.canonicalUrl === match.url) return;
  if (keepsSpelling(match, registry.settings)) return;
  const path = currentPath(req);
  const ahead = routeAhead((one) => walkFrom(req, registry, one), path, req.method);
  if (!ahead || ahead.mayStayAsSent || ahead.isWantedAsSent) return;
  const needsRestart = !differsOnlyInCaseOrSlash(path, ahead.canonical);
  if (needsRestart && ((registry.isApp && ahead.isFallback) || !canRestart(req, ahead.canonical)))
    return;
  const canonical = tablePath(registry, req, ahead.canonical);
  const respelt = check(req, place, { pattern: '', canonical, keepsSpelling: false });
  if (respelt !== undefined) show(req, respelt);
}

/** A listener that wraps the app may be a guard too, so it gets the new URL first. */
function wentBack(app: App, req: Request, res: ServerResponse): boolean {
  const [listener, another] = listenersOf(req);
  if (!listener || another || listener === app) return false;
  listener(req, res);
  return true;
}

function startsWithNormalize({ front }: RouteAhead): boolean {
  const first = front.find(({ kind }) => kind !== 'mount' && kind !== 'elsewhere');
  return first?.kind === 'middleware' && 'normalizes' in (first.handle as object);
}

/** What `api.normalize` is. It does nothing itself: the hook sees that it comes first. */
export function createNormalize(): Handle {
  watchFor('%', '[A-Z]', '[^?]/(?:\\?|$)');
  const normalize: Handle = (_req, _res, next) => next();
  hearMounts(normalize, installEntrance);
  return Object.assign(normalize, { handle: normalize, normalizes: true });
}
