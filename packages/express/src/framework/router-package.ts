/*
 * This folder holds all that the adapter knows of Express's insides, in versions 4 and 5.
 *
 * The words are those of the `router` package. A *layer* is one entry of a router's *stack*: a
 * route, or middleware with the path that it is *mounted* on. A router's *loop* asks each layer
 * in turn whether it fits, takes the mount path off `req.url` and runs the layer.
 *
 * Nothing here depends on a function's name, which a minifier changes.
 */
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Match, RouteTableView } from 'bestmatch';

/** What Express and its routers add to a request. A bare server adds none of it. */
export interface Request extends IncomingMessage {
  url: string;
  method: string;
  originalUrl: string;
  sentUrl?: string;
  baseUrl?: string;
  hostname?: string;
  params?: unknown;
  query?: unknown;
  route?: unknown;
  next?: unknown;
  app?: unknown;
  routeMatch?: Match | undefined;
  urlFor?: RouteTableView['url'] | undefined;
  /** method-override sets this. */
  originalMethod?: string;
}

export type Next = (signal?: unknown) => void;
export type Handle = (req: Request, res: ServerResponse, next: Next) => unknown;

export interface LayerMatch {
  readonly params: Record<string, unknown>;
  /** The start of the path that middleware does not see. */
  readonly path: string;
  /** The variables whose `param` callbacks are due. */
  readonly keys: readonly string[];
  /** The pattern that is published on the tracing channel. */
  readonly pattern: unknown;
}

export interface Layer {
  readonly route: ExpressRoute | undefined;
  readonly handle: Handle;
  readonly name: string;
  /** In a route's own stack: the verb, unless it is `all`. */
  readonly method?: string;
  rawPath: unknown;
  match(path: string): LayerMatch | false;
  handleRequest(req: Request, res: ServerResponse, next: Next): void;
  handleError(error: unknown, req: Request, res: ServerResponse, next: Next): void;
}

export interface ExpressRoute {
  path: unknown;
  stack: readonly Layer[];
  methods: Record<string, boolean | undefined>;
  dispatch(req: Request, res: ServerResponse, done: Next): void;
}

export type ParamCallback = (
  ...args: [req: Request, res: ServerResponse, next: Next, value: unknown, name: string]
) => unknown;

export interface PackageRouter extends Handle {
  stack: Layer[];
  params: Record<string, readonly ParamCallback[] | undefined>;
  readonly mergeParams: boolean | undefined;
}

export interface MatchOptions {
  readonly caseSensitive: boolean;
  readonly strict: boolean;
  readonly mergeParams?: boolean;
}

interface RouterPackage {
  new (options?: MatchOptions): PackageRouter;
  readonly prototype: {
    use(this: PackageRouter, path: string | RegExp, handle: unknown): void;
    route(this: PackageRouter, path: string | RegExp): ExpressRoute;
  };
}

interface Tracing {
  readonly requestChannel: unknown;
  shouldTrace(channel: unknown): boolean;
  recordError(req: Request, error: unknown): void;
  traceParam(callback: ParamCallback, context: object, ...rest: [Next, unknown, string]): void;
}

/* eslint-disable @typescript-eslint/no-require-imports -- None of these has types. */

/** Express 5's own router. We use more of it than it documents, so its version is pinned. */
export const Router = require('router') as RouterPackage;
export const tracing = require('router/lib/tracing') as Tracing;
export const { matchedRoute } = require('router/lib/symbols') as { matchedRoute: symbol };
export const callParam = require('router/lib/param') as (
  callback: ParamCallback,
  ...args: Parameters<ParamCallback>
) => void;

/** How Express reads `req.url`. It throws on a URL that it cannot read. */
export const parseUrl = require('parseurl') as (req: { url: string }) => {
  pathname: string | null;
};
