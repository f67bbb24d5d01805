/* This is the only code that respells a request's URL. The loop only cuts a mount's path off it. */
import type { ServerResponse } from 'node:http';
import { searchOf } from '#core/adapter';
import { depthOf, pathBelow, respellAlike, withSingleSlashes } from '#core/stack';
import { isApp, listenersOf, serverOf, type Listener } from '../framework/apps';
import type { Request } from '../framework/router-package';
import { baseOf, currentPath, pathIn, recordOf, RequestRecord } from '../request/record';
import { SentPaths, setRecord, withoutSpaces } from '../request/record';
import { canCopy, freshRequest, isWholeInBoth, suspend } from './fresh-request';

/** Gives a request its canonical path, before anything has seen another. */
export function rewrite(req: Request, res: ServerResponse, path: string): void {
  const record = recordOf(req);
  record.sentPaths = new SentPaths([[path, pathIn(req.url)]]);
  record.firstUrl = record.originalUrl = req.url;
  record.url = req.url = path + withoutSpaces(searchOf(req.url));
  showOriginalUrlAtEnd(req, res);
}

/** After a restart, the pass that is not running. It has stopped where it needed another URL. */
interface WaitingPass {
  readonly req: Request;
  readonly isFirst: boolean;
  resume(): void;
}

const waitingPasses = new WeakMap<Request, WaitingPass>();

export function canRestart(req: Request, res: ServerResponse, path: string): boolean {
  const { method, hasRestarted } = recordOf(req);
  const url = urlLeadingTo(req, path);
  if (url === undefined || res.headersSent) return false;
  if (!hasRestarted) {
    // method-override deletes the field that named the method, so a second pass would get another.
    return req.method === method && canCopy(req) && listenerFor(req) !== undefined;
  }
  const other = waitingPasses.get(req);
  return (
    !!other && url === recordOf(other.req).url && isWholeInBoth(other.isFirst ? other.req : req)
  );
}

/**
 * Starts a request again, so that it reaches the same layer with `path`.
 *
 * `resume` continues the current pass. Say that the route `/{page}` takes `/a.css` as `/a`, and
 * passes it on to `express.static`. The second pass then needs `/a.css`, which the first pass has.
 * So the first is resumed, and there is no third.
 *
 * The entrance gives no `resume`. No middleware has run yet, so its restart does not count as the
 * one that a request may have.
 */
export function restart(
  req: Request,
  res: ServerResponse,
  path: string,
  resume?: () => void,
): void {
  const old = recordOf(req);
  const waiting = resume && { req, isFirst: !old.hasRestarted, resume: suspend(req, res, resume) };
  if (old.hasRestarted) {
    const other = waitingPasses.get(req)!;
    // Each pass is resumed once at most, so that the two cannot hand a request back and forth for
    // ever.
    waitingPasses.delete(req);
    if (other.isFirst) waitingPasses.set(other.req, waiting!);
    return other.resume();
  }

  const url = urlLeadingTo(req, path)!;
  const asSent = (shown: string): string => old.sentPaths?.get(shown) ?? shown;
  const record = new RequestRecord(url, old.method, old.isFromServer);
  record.firstUrl = old.firstUrl;
  record.originalUrl = old.originalUrl ?? req.originalUrl ?? req.url;
  record.hasRestarted = old.hasRestarted = resume !== undefined;
  record.passedOn = old.passedOn ??= new Map();
  if (url !== old.firstUrl) {
    record.sentPaths = new SentPaths([
      [path, asSent(currentPath(req))],
      [pathIn(url), asSent(pathIn(old.url))],
    ]);
  }

  const listener = listenerFor(req)!;
  const fresh = freshRequest(req, res, url);
  setRecord(fresh, record);
  if (waiting) waitingPasses.set(fresh, waiting);
  showOriginalUrlAtEnd(fresh, res);
  listener(fresh, res);
}

/**
 * The URL that a pass must begin with to have `path` here. If middleware has rewritten
 * `/en/users.json` to `/users.json`, the path `/users` needs `/en/users`.
 */
function urlLeadingTo(req: Request, path: string): string | undefined {
  const { url, firstUrl, sentPaths } = recordOf(req);
  const [first, current] = [pathIn(url), currentPath(req)];
  if (path === sentPaths?.get(current) && sentPaths.get(first) === pathIn(firstUrl))
    return firstUrl;
  // A mount of Express's may have turned a backslash into a slash, which it would not do again.
  if (current !== first && first.includes('\\')) return undefined;
  const respelt = current === first ? path : (respellAlike(first, current, path) ?? first);
  const start =
    current.includes('//') && !path.includes('//') ? withSingleSlashes(respelt) : respelt;
  // A space that was put into the query would be put there again, unless it is escaped.
  const search = searchOf(/\s/.test(req.url) && current === first ? req.url : url);
  const wanted = start + withoutSpaces(search);
  return wanted === url ? undefined : wanted;
}

/** True if a listener of the server stands in front of the app. It may be a guard. */
export function isWrapped(req: Request): boolean {
  const listeners = listenersOf(req);
  return listeners.length > 0 && !listeners.includes(recordOf(req).app!);
}

/**
 * The function that starts a new pass: the app, or all the server's listeners if one may wrap the
 * app.
 */
function listenerFor(req: Request): Listener | undefined {
  const { app, done, isFromServer } = recordOf(req);
  if (!isWrapped(req)) return app && ((fresh, res) => app(fresh, res, done));
  const listeners = listenersOf(req);
  // If we have not seen what the client sent, a listener may already have changed the URL.
  if (!isFromServer && !listeners.every(isApp)) return undefined;
  return (fresh, res) => listeners.forEach((listener) => listener.call(serverOf(req), fresh, res));
}

/** Puts `originalUrl` back as sent once the response has gone, which is when a logger reads it. */
function showOriginalUrlAtEnd(req: Request, res: ServerResponse): void {
  const show = (): void => void (req.originalUrl = recordOf(req).originalUrl!);
  res.prependListener('finish', show).prependListener('close', show);
}

/**
 * Shows a route's own handlers the canonical `path` in `req.url`, and `originalUrl` as sent. If the
 * route passes the request on, call the returned function to restore what middleware was shown.
 */
export function showToRoute(req: Request, path: string | undefined): () => void {
  const { url, originalUrl } = req;
  const asSent = recordOf(req).originalUrl ?? originalUrl;
  const below = path && (pathBelow(path, depthOf(baseOf(req))) || '/');
  const shown = below && below !== pathIn(url) ? below + withoutSpaces(searchOf(url)) : url;
  req.url = shown;
  req.originalUrl = asSent;
  return () => {
    const isCopied = req.url === asSent && baseOf(req) === '';
    if (req.url === shown || isCopied) req.url = url;
    if (req.originalUrl === asSent) req.originalUrl = originalUrl;
  };
}
