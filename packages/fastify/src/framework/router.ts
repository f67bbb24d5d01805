import type { IncomingMessage, ServerResponse } from 'node:http';
import type { FastifyInstance, preParsingHookHandler } from 'fastify';

/** What Fastify keeps for a route: its handler, hooks, schemas and scope. */
export interface Context {
  readonly server: FastifyInstance;
  readonly preParsing: readonly preParsingHookHandler[] | null;
  readonly _parserOptions?: { readonly limit: number | null };
  schema: unknown;
  contentTypeParser: BodyParsers;
}

export interface BodyParsers {
  getParser(contentType: unknown): object | undefined;
}

/** The constraints that a route requires, or that a request has, by the name of their strategy. */
export type Constraints = Readonly<Record<string, unknown>>;

/**
 * Fastify's way into a route. The function builds the request and the reply, and starts the hooks.
 */
export type RouteHandler = (...args: never[]) => unknown;

/** The answer to a lookup. Without a `store`, the handler refuses the URL. */
export interface FindResult {
  readonly handler: RouteHandler;
  readonly store: Context | null;
  readonly params: Record<string, unknown>;
  readonly searchParams?: unknown;
}

/** A route as the router keeps it, for one method. */
export interface RouterEntry {
  readonly method: string;
  readonly path: string;
  readonly opts: { readonly constraints?: Constraints };
  readonly handler: RouteHandler;
  readonly store: Context;
}

export interface ConstraintStore<Value> {
  get(key: unknown): Value | null | undefined;
  set(key: unknown, value: Value): unknown;
}

export interface ConstraintStrategy {
  readonly name: string;
  readonly mustMatchWhenDerived?: boolean;
  storage<Value>(): ConstraintStore<Value>;
}

export interface FindMyWayOptions {
  readonly caseSensitive: boolean;
  readonly ignoreTrailingSlash: boolean;
  readonly ignoreDuplicateSlashes: boolean;
  readonly useSemicolonDelimiter: boolean;
  readonly allowUnsafeRegex: boolean;
  readonly maxParamLength: number;
  readonly buildPrettyMeta: unknown;
  readonly onBadUrl: unknown;
  /** A router that knows this option goes on to other routes after a value that is too long. */
  readonly onMaxParamLength?:
    ((path: string, req: IncomingMessage, res: ServerResponse) => unknown) | null | undefined;
}

/** All that we use of find-my-way, the router inside Fastify. Versions 8 and 9 agree on it. */
export interface FindMyWay extends FindMyWayOptions {
  routes: readonly RouterEntry[];
  /** The tree of routes for each method. */
  trees: object;
  readonly constrainer: {
    readonly strategies: Readonly<Record<string, ConstraintStrategy>>;
    validateConstraints(constraints: Constraints): void;
    noteUsage(constraints: Constraints): void;
    deriveConstraints(request: object): Constraints | undefined;
  };
  querystringParser(query: string): unknown;
  on(
    method: string | readonly string[],
    path: string,
    opts: RouterEntry['opts'],
    handler: RouteHandler,
    store?: Context,
  ): void;
  find(method: string, url: string, derived?: Constraints): FindResult | null;
  findRoute(method: string, path: string, constraints?: Constraints): unknown;
  callHandler(found: FindResult | null, req: IncomingMessage, res: ServerResponse): unknown;
  addConstraintStrategy(strategy: ConstraintStrategy): void;
  hasConstraintStrategy(name: string): boolean;
  /** Gives the router its own `find` and `lookup`, which are generated code. */
  compile?(): unknown;
}

/** An empty router of the server's own version and options, so that it reads paths the same way. */
export function routerLike(model: FindMyWay, changes: Partial<FindMyWayOptions> = {}): FindMyWay {
  const Constructor = model.constructor as new (options: FindMyWayOptions) => FindMyWay;
  return new Constructor({
    caseSensitive: model.caseSensitive,
    ignoreTrailingSlash: model.ignoreTrailingSlash,
    ignoreDuplicateSlashes: model.ignoreDuplicateSlashes,
    useSemicolonDelimiter: model.useSemicolonDelimiter,
    allowUnsafeRegex: model.allowUnsafeRegex,
    maxParamLength: model.maxParamLength,
    buildPrettyMeta: model.buildPrettyMeta,
    onBadUrl: model.onBadUrl,
    onMaxParamLength: model.onMaxParamLength,
    ...changes,
  });
}
