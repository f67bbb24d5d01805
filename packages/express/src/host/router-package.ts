import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Match } from 'bestmatch';

/** What Express and its routers add to a request. A bare server adds none of it. */
export interface HostRequest extends IncomingMessage {
  url: string;
  method: string;
  originalUrl: string;
  baseUrl?: string;
  hostname?: string;
  params?: unknown;
  next?: unknown;
  app?: unknown;
  routeMatch?: Match | undefined;
}

export type Next = (signal?: unknown) => void;
export type Handle = (req: HostRequest, res: ServerResponse, next: Next) => unknown;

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
export interface Step {
  readonly route: object | undefined;
  match(path: string): LayerMatch | false;
  handleRequest(req: HostRequest, res: ServerResponse, next: Next): void;
  handleError(error: unknown, req: HostRequest, res: ServerResponse, next: Next): void;
}

export interface Layer extends Step {
  readonly route: HostRoute | undefined;
  readonly handle: Handle;
  readonly name: string;
  /** In a route's own stack: the verb, unless it is `all`. */
  readonly method?: string;
  rawPath: unknown;
}

export interface HostRoute {
  path: unknown;
  readonly stack: readonly Layer[];
  readonly methods: Record<string, boolean | undefined>;
}

/** What the package's loop reads from the router that it runs. */
export interface Runnable {
  readonly stack: readonly unknown[];
  readonly params: Record<string, unknown>;
  readonly mergeParams: boolean | undefined;
}

export interface HostRouter extends Runnable, Handle {
  readonly stack: Layer[];
  params: Record<string, unknown>;
}

export interface HostOptions {
  readonly caseSensitive: boolean;
  readonly strict: boolean;
  readonly mergeParams?: boolean;
}

interface RouterPackage {
  new (options?: HostOptions): HostRouter;
  readonly prototype: {
    handle(this: Runnable, req: HostRequest, res: ServerResponse, done: Next): void;
    use(this: HostRouter, path: string | RegExp, handle: unknown): void;
    route(this: HostRouter, path: string | RegExp): HostRoute;
    param(this: HostRouter, name: string, callback: unknown): HostRouter;
  };
}

/** Express 5's own router. It has no types, and we use more of it than it documents. */
// eslint-disable-next-line @typescript-eslint/no-require-imports
export const Router = require('router') as RouterPackage;
