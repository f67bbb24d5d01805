/*
 * This folder reads a request: which path it has, which routes fit that, and which middleware.
 *
 * A *pass* is one run of a request through the app, from the server's listener on. Most requests
 * have one, and a restart makes a second. Each pass has its own `req`, and its own *record*.
 * A path here starts at the root app, unless its name says that it is below a mount.
 */
import { pathOf, withSingleSlashes } from '#core/stack';
import type { App } from '../framework/apps';
import type { Next, Request } from '../framework/router-package';

/**
 * For each path that we have made canonical, the path as sent: `/a` stands for `/a.json`. There are
 * two at most, and comparing them costs less than a `Map` would take to hash one.
 */
export class SentPaths {
  constructor(private readonly pairs: readonly (readonly [canonical: string, sent: string])[]) {}

  get(path: string): string | undefined {
    return this.pairs.find(([canonical]) => canonical === path)?.[1];
  }
}

export class RequestRecord {
  /** The URL that the request came with. */
  firstUrl: string;
  /** Set if this pass has a URL that we gave it. */
  sentPaths: SentPaths | undefined = undefined;
  /** What `req.originalUrl` would be if we had changed nothing. It is set once we have. */
  originalUrl: string | undefined = undefined;
  hasRestarted = false;
  /** The root app and its callback, if the entrance saw the request come in. */
  app: App | undefined = undefined;
  done: Next | undefined = undefined;
  /** The first of our routers that the request came to. */
  firstRouter: unknown = undefined;
  /** The layers that have run and passed the request on, each with the canonical paths it had. */
  passedOn: Map<object, string[]> | undefined = undefined;
  /** The dispatch keeps its state here, so that a request gets only one hidden property. */
  dispatch: unknown = undefined;

  constructor(
    /** The URL that this pass began with. */
    public url: string,
    readonly method: string,
    /** True if the record was made before any listener of the server had the request. */
    readonly isFromServer: boolean,
  ) {
    this.firstUrl = url;
  }
}

const RECORD = Symbol('bestmatch');
type Recorded = Request & { [RECORD]?: RequestRecord };

export function setRecord(req: Recorded, record: RequestRecord): RequestRecord {
  req.sentUrl ??= record.firstUrl;
  return (req[RECORD] = record);
}

export function recordOf(req: Recorded): RequestRecord {
  const record = req[RECORD];
  if (record) return record;
  const { originalUrl, url, originalMethod, method } = req;
  return setRecord(req, new RequestRecord(originalUrl || url, originalMethod ?? method, false));
}

export function baseOf(req: Request): string {
  return req.baseUrl ?? '';
}

/**
 * Joins a mount's path and the path below it. Express shows both `/api` and `/api/` as `/` below
 * the mount, so the result ends in a slash only if `like` does.
 */
export function joinBase(base: string, below: string, like: string): string {
  return below === '/' && base !== '' && !like.endsWith('/') ? base : base + below;
}

export function pathIn(url: string): string {
  return pathOf(url) ?? url;
}

/** The path that the request has now. Middleware may have rewritten it since the pass began. */
export function currentPath(req: Request): string {
  const [base, first] = [baseOf(req), pathIn(recordOf(req).url)];
  const path = joinBase(base, pathIn(req.url), first);
  if (path === first) return path;

  // Express 4's mount on `/a` takes `/a/` off `/a//b`. Guards in front have seen both slashes.
  const mount = base.split('/').find((segment) => segment && first.includes(`/${segment}//`));
  if (!mount || path.includes(`/${mount}//`)) return path;
  if (withSingleSlashes(path) === withSingleSlashes(first)) return first;
  return path.replace(`/${mount}/`, `/${mount}//`);
}

/**
 * True for a URL with an origin, a fragment or a space. Express parses those in another way, which
 * may move their slashes.
 */
export function hasOddForm(url: string): boolean {
  return /^[^/]|[#\s]/.test(url);
}

export function withoutSpaces(text: string): string {
  return /\s/.test(text) ? text.replace(/\s/g, encodeURIComponent) : text;
}
