/* What the dispatch adds to a request: `routeMatch`, `routeMiss` and `urlFor`. */
import type { ServerResponse } from 'node:http';
import type { Match, Miss } from 'bestmatch';
import { isApp } from '../framework/apps';
import { useDictionaryMode } from '../framework/hidden-classes';
import type { Request } from '../framework/router-package';
import { installEntranceFor } from '../canonical-url/entrance';
import { recordOf } from '../request/record';
import type { Registry } from '../routes/registry';
import type { Frame } from './frame';
import { linkFrom } from './links';

/** The state of one pass, shared by all the routers that it reaches. */
export class RequestState {
  /** The innermost router that the request is in. */
  frame: Frame | undefined = undefined;
  /**
   * The router in which `urlFor` starts to look. Error handlers and later middleware still get the
   * last one.
   */
  linkFrame: Frame | undefined = undefined;
  private miss: Miss | undefined = undefined;
  /**
   * What `req.route` was at the miss. If it has changed, a route of Express's has taken the request
   * since.
   */
  private routeAtMiss: unknown = undefined;
  /** Set once `routeMatch` has become a getter. */
  private readMatch: (() => Match | undefined) | undefined = undefined;

  constructor(private readonly req: Request) {}

  get routeMiss(): Miss | undefined {
    return this.req.route === this.routeAtMiss ? this.miss : undefined;
  }

  /** A near miss from one router says more than a plain 404 from a later one. */
  noteMiss(miss: Miss | undefined): void {
    if (!miss || miss.code !== 'NOT_FOUND' || !this.routeMiss) this.miss = miss;
    this.routeAtMiss = this.req.route;
  }

  /** Keeps the miss after an `all` has changed `req.route` and passed the request on. */
  keepMiss(): void {
    this.routeAtMiss = this.req.route;
  }

  /**
   * Makes `req.routeMatch` a getter, for a match that only a walk can confirm. Few apps ever read
   * it.
   */
  showMatchLazily(read: () => Match | undefined): void {
    if (!this.readMatch) {
      const get = (): Match | undefined => this.readMatch!();
      const set = (match: Match | undefined): void => void (this.readMatch = () => match);
      Object.defineProperty(this.req, 'routeMatch', {
        get,
        set,
        enumerable: true,
        configurable: true,
      });
    }
    this.readMatch = read;
  }
}

let isServing = false;

/** True once any router has had a request. Start-up is over by then. */
export function hasServed(): boolean {
  return isServing;
}

export function stateOf(req: Request, res: ServerResponse, registry: Registry): RequestState {
  const record = recordOf(req);
  if (record.dispatch) return record.dispatch as RequestState;

  isServing = true;
  const state = (record.dispatch = new RequestState(req));
  record.firstRouter = registry.router;
  useDictionaryMode(req, res);
  // V8 takes a function that is written straight into a property for a method, and makes it in the old
  // heap. There it would keep the request alive until a full collection, at great cost.
  const urlFor: Request['urlFor'] = (name, params, query) =>
    linkFrom(state.linkFrame!, name, params, query);
  req.urlFor = urlFor;
  // Under `presetFor`, Express 4 has yet to give the request the app's prototype.
  const like = (record.app?.request ?? req) as Request;
  if (!(HAS_ROUTE_MISS in like)) defineRouteMiss(like);
  installEntranceFor(req);
  return state;
}

/** Marks the object on which this copy of the library has defined `routeMiss`. */
const HAS_ROUTE_MISS = Symbol('has routeMiss');

/**
 * The getter goes on the prototype that all apps of one Express share, so it is defined once. Another
 * copy of this library may have put its own there, which still answers for that copy's routers.
 */
function defineRouteMiss(req: Request): void {
  let holder = req;
  while (isApp(holder.app) && 'accepts' in Object.getPrototypeOf(holder)) {
    holder = Object.getPrototypeOf(holder);
  }
  const other = Object.getOwnPropertyDescriptor(holder, 'routeMiss')?.get;
  Object.defineProperty(holder, HAS_ROUTE_MISS, { value: true });
  Object.defineProperty(holder, 'routeMiss', {
    configurable: true,
    get(this: Request) {
      if (!this.url) return undefined;
      return (recordOf(this).dispatch as RequestState | undefined)?.routeMiss ?? other?.call(this);
    },
    set(this: Request, value: unknown) {
      Object.defineProperty(this, 'routeMiss', { value, writable: true, configurable: true });
    },
  });
}
