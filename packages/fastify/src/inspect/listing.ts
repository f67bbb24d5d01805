/*
 * This folder shows the table's routes to those who ask about them: Fastify's `hasRoute`,
 * `findRoute` and `printRoutes`, and the core's `toOpenApi`. A "listing" is a spare router of
 * Fastify's that holds the routes only so that Fastify's own code can search and print them.
 *
 * Nothing here runs for a request, and nothing is built until it is asked for.
 */
import type { FastifyInstance } from 'fastify';
import type { Internals } from '../framework/internals';
import {
  routerLike,
  type Constraints,
  type RouterEntry,
  type FindMyWay,
} from '../framework/router';
import type { Chooser } from '../request/chooser';
import type { UrlReader } from '../request/url-reader';
import type { Endpoint } from '../routes/endpoint';
import type { Registry } from '../routes/registry';

/** A listing holds a pattern as text, so private-use characters stand in for Fastify's syntax. */
const SPECIAL = /[:*?%]/g;
const STAND_IN = /[\ue000-\ue07f]/g;
const STAND_IN_OFFSET = 0xe000;

interface RouteQuery {
  readonly method?: string;
  readonly url?: string;
  readonly constraints?: Constraints;
}

/** Makes `hasRoute`, `findRoute` and `printRoutes` see the routes of the table. */
export function showTableRoutes(
  { root, router }: Internals,
  registry: Registry,
  chooser: Chooser,
  urls: UrlReader,
): void {
  const { hasRoute, findRoute, printRoutes } = root;
  const listing = new Listing(router, registry);
  const hasRouteTakesAnyUrl = root.version.startsWith('4.');

  function findInTable({ method = '', url = '', constraints }: RouteQuery): object | undefined {
    const request = { method: method.toUpperCase(), url: urls.forTable(url) };
    const found = chooser.natives.find(request.method, url, constraints);
    // With no request there is nothing to derive: only the constraints that are given count.
    const match = chooser.choose(request, found, constraints ?? {});
    if (!match.matched) return undefined;
    const { handler } = registry.endpointAt(match.routeIndex);
    return { handler, params: match.params, searchParams: urls.queryOf(match) };
  }

  Object.assign(root, {
    hasRoute(this: FastifyInstance, query: RouteQuery): boolean {
      if (listing.has(query) || (hasRouteTakesAnyUrl && findInTable(query))) return true;
      return Reflect.apply(hasRoute, this, [query]);
    },
    findRoute(this: FastifyInstance, query: RouteQuery): unknown {
      return findInTable(query) ?? Reflect.apply(findRoute, this, [query]);
    },
    printRoutes(this: FastifyInstance, ...args: unknown[]): string {
      return listing.print(() => Reflect.apply(printRoutes, this, args));
    },
  });
}

class Listing {
  private router: FindMyWay;
  /** The index of the last route that is in `router`. */
  private lastListed = 0;
  private removals = 0;

  constructor(
    private readonly model: FindMyWay,
    private readonly registry: Registry,
  ) {
    this.router = routerLike(model);
  }

  /** Whether a route was added with this URL, or has it as its full pattern. */
  has({ method = '', url = '', constraints }: RouteQuery): boolean {
    const { registry } = this;
    if (this.removals !== registry.removals) {
      this.router = routerLike(this.model);
      this.lastListed = 0;
      this.removals = registry.removals;
    }
    // The last route may have had its HEAD route added since.
    for (const endpoint of registry.endpoints(this.lastListed)) {
      const routes = this.routesOf(endpoint);
      const asGiven = routes.map((route) => ({ ...route, path: asText(endpoint.url) }));
      this.addTo(this.router, [...routes, ...asGiven]);
      this.lastListed = endpoint.route.index;
    }
    return [asText(url), url].some((path) => this.holds(method.toUpperCase(), path, constraints));
  }

  /**
   * Fastify prints only the server's router. So that router is given all routes while it prints.
   */
  print(printNative: () => string): string {
    const { model } = this;
    const { routes, trees } = model;
    const all = routerLike(model);
    this.addTo(all, [
      ...routes,
      ...this.registry.endpoints().flatMap((endpoint) => this.routesOf(endpoint)),
    ]);
    Object.assign(model, { routes: all.routes, trees: all.trees });
    try {
      return printNative().replace(STAND_IN, (char) =>
        String.fromCharCode(char.charCodeAt(0) - STAND_IN_OFFSET),
      );
    } finally {
      Object.assign(model, { routes, trees });
    }
  }

  private holds(method: string, path: string, constraints: Constraints | undefined): boolean {
    try {
      return this.router.findRoute(method, path, constraints) !== null;
    } catch {
      // Fastify cannot read the path, so it is in our grammar. It has been tried as text already.
      return false;
    }
  }

  private routesOf(endpoint: Endpoint): RouterEntry[] {
    const { handler, constraints, servedMethods: methods } = endpoint;
    return endpoint.route.patterns.flatMap(({ source, native }) =>
      methods.map((method) => ({
        method,
        path: native?.source === source ? source : asText(source),
        opts: { constraints: constraints?.wanted },
        handler,
        store: endpoint.contextFor(method)!,
      })),
    );
  }

  private addTo(router: FindMyWay, routes: readonly RouterEntry[]): void {
    for (const strategy of Object.values(this.model.constrainer.strategies)) {
      const isKnown = router.constrainer.strategies[strategy.name] === strategy;
      if (!isKnown) router.addConstraintStrategy(strategy);
    }
    for (const { method, path, opts, handler, store } of routes) {
      try {
        router.on(method, path, opts, handler, store);
      } catch {
        // Routes that differ only in their mappings look the same here, and are listed once.
      }
    }
  }
}

function asText(pattern: string): string {
  return pattern.replace(SPECIAL, (char) =>
    String.fromCharCode(char.charCodeAt(0) + STAND_IN_OFFSET),
  );
}
