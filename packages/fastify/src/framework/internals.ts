/*
 * This folder holds all that the plugin knows of Fastify, and of its middleware plugins, beyond
 * their documentation. A "context" is what Fastify keeps for one route: its handler, hooks and
 * schemas.
 *
 * If the router is not built as expected, the plugin refuses to start. Each assumption has a test
 * in `integration/fastify/assumptions.test.ts`.
 */
import type { IncomingMessage } from 'node:http';
import { BestmatchError } from '#core/adapter';
import type { FastifyInstance, FastifyServerOptions } from 'fastify';
import type { Context, FindMyWay } from './router';

/**
 * The parts of a server that Fastify does not export. Its public API has no way to choose a route
 * that leaves the route's URL alone, and other plugins attach guards by that URL.
 */
export interface Internals {
  readonly root: FastifyInstance;
  readonly router: FindMyWay;
  /** The router whose routes are the not-found handlers, one for each prefix. */
  readonly notFoundRouter: FindMyWay;
  /** The server has `trustProxy`, so `X-Forwarded-Host` may stand in for the Host header. */
  readonly trustsProxy: boolean;
  /** The server has a `frameworkErrors` handler, which is the app's own answer to a bad URL. */
  readonly handlesBadUrls: boolean;
  /** The host and port as Fastify's request would give them, so `trustProxy` counts. */
  hostOf(req: IncomingMessage): string | undefined;
}

const ROUTER_METHODS = ['on', 'find', 'findRoute', 'callHandler', 'querystringParser'] as const;

/** Throws if this Fastify is not built as we expect, rather than route wrongly. */
export function internalsOf(app: FastifyInstance): Internals {
  const root = scopesAround(app).at(-1) ?? app;
  const expected = <Part>(part: Part | undefined): Part => {
    if (part) return part;
    throw new BestmatchError(
      'BESTMATCH_INVALID_SETUP',
      `bestmatch cannot reach the router of Fastify ${app.version}. Update bestmatch, or install an earlier Fastify.`,
    );
  };
  const notFoundRouter = expected(bySymbol<{ router?: FindMyWay }>(root, 'fastify.404')?.router);
  const prototype = expected(requestPrototypeOf(root));
  const router = expected(mainRouter(root, Object.getPrototypeOf(notFoundRouter)));
  expected(
    router.constrainer && ROUTER_METHODS.every((name) => typeof router[name] === 'function'),
  );
  const options = expected(bySymbol<FastifyServerOptions>(root, 'fastify.options'));
  // Fastify 5's `hostname` cuts the port off, but in some releases throws if there is no Host.
  const hostGetter = root.version.startsWith('4.') ? 'hostname' : 'host';
  return {
    root,
    router,
    notFoundRouter,
    trustsProxy: Boolean(options.trustProxy),
    handlesBadUrls: Boolean(options.frameworkErrors),
    // There is no request yet, so an object stands in for one. Fastify 5.1 reads its `server`.
    hostOf: (raw) =>
      Reflect.get(prototype, hostGetter, { __proto__: prototype, raw, server: root }),
  };
}

/** Whether Fastify added the route itself, as the HEAD route of a GET route. */
export function isAutomaticHead(context: Context): boolean {
  return bySymbol(context, 'fastify.routeByFastify') === true;
}

/** Symbols are found by description, because the app's copy of a package may not be ours. */
export function bySymbol<Value>(owner: object, description: string): Value | undefined {
  const key = Object.getOwnPropertySymbols(owner).find((own) => own.description === description);
  return key && Reflect.get(owner, key);
}

/** The scopes around a scope, innermost first. A scope inherits from the one that registered it. */
export function scopesAround(scope: FastifyInstance): FastifyInstance[] {
  const parent = Object.getPrototypeOf(scope) as FastifyInstance | null;
  return parent && 'addHook' in parent ? [parent, ...scopesAround(parent)] : [];
}

/** What the requests of a scope, and of the scopes inside it, inherit from. */
export function requestPrototypeOf(scope: FastifyInstance): object | undefined {
  return bySymbol<{ prototype: object }>(scope, 'fastify.Request')?.prototype;
}

/**
 * Finds the server's router, which only a closure holds. The server passes calls of
 * `hasConstraintStrategy` on to the router. So that method is replaced during one synchronous call,
 * to see what `this` is.
 */
function mainRouter(root: FastifyInstance, prototype: FindMyWay): FindMyWay | undefined {
  const { hasConstraintStrategy } = prototype;
  const receivers: FindMyWay[] = [];
  prototype.hasConstraintStrategy = function (this: FindMyWay) {
    receivers.push(this);
    return false;
  };
  try {
    root.hasConstraintStrategy('version');
  } finally {
    prototype.hasConstraintStrategy = hasConstraintStrategy;
  }
  return receivers[0];
}
