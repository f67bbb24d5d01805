/*
 * This folder holds all that the adapter knows of Express's insides, in versions 4 and 5.
 *
 * The words are those of the `router` package. A *layer* is one entry of a router's *stack*: a
 * route, or middleware with the path that it is *mounted* on. The package's *loop* asks each layer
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
  baseUrl?: string;
  hostname?: string;
  params?: unknown;
  query?: unknown;
  next?: unknown;
  app?: unknown;
  routeMatch?: Match | undefined;
  urlFor?: RouteTableView['url'] | undefined;
  /** From method-override. */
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
  /** For the tracing channel. */
  readonly pattern: unknown;
}

/** All that the package's loop asks of an entry of its stack. */
export interface Runnable {
  readonly route: object | undefined;
  match(path: string): LayerMatch | false;
  handleRequest(req: Request, res: ServerResponse, next: Next): void;
  handleError(error: unknown, req: Request, res: ServerResponse, next: Next): void;
}

export interface Layer extends Runnable {
  readonly route: Route | undefined;
  readonly handle: Handle;
  readonly name: string;
  /** In a route's own stack: the verb, unless it is `all`. */
  readonly method?: string;
  rawPath: unknown;
}

export interface Route {
  path: unknown;
  stack: readonly Layer[];
  methods: Record<string, boolean | undefined>;
}

/** What the package's loop reads from the router that it runs. */
export interface Stack {
  readonly stack: readonly unknown[];
  readonly params: Record<string, unknown>;
  readonly mergeParams: boolean | undefined;
}

export interface PackageRouter extends Stack, Handle {
  readonly stack: Layer[];
  params: Record<string, unknown>;
}

export interface MatchOptions {
  readonly caseSensitive: boolean;
  readonly strict: boolean;
  readonly mergeParams?: boolean;
}

interface RouterPackage {
  new (options?: MatchOptions): PackageRouter;
  readonly prototype: {
    handle(this: Stack, req: Request, res: ServerResponse, done: Next): void;
    use(this: PackageRouter, path: string | RegExp, handle: unknown): void;
    route(this: PackageRouter, path: string | RegExp): Route;
  };
}

/** Express 5's own router. It has no types, and we use more of it than it documents. */
// eslint-disable-next-line @typescript-eslint/no-require-imports
export const Router = require('router') as RouterPackage;
