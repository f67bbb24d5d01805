import type { Engine } from '#core/adapter';
import type { FastifyInstance } from 'fastify';
import type { Internals } from '../host/internals';
import { routerLike, type Constraints, type HostRoute, type Router } from '../host/router';
import type { Chooser } from '../request/chooser';
import { parseQuery } from '../request/query';
import type { Endpoint } from './endpoint';

/** What has a meaning in Fastify's syntax. Each has a stand-in in a block for private use. */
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
  engine: Engine<unknown>,
  endpoints: readonly Endpoint[],
  chooser: Chooser,
): void {
  const { hasRoute, findRoute, printRoutes } = root;
  const listing = new Listing(router, engine, endpoints);
  const hasRouteTakesAnyUrl = root.version.startsWith('4.');

  function findInTable({ method = '', url = '', constraints }: RouteQuery): object | undefined {
    const request = { method: method.toUpperCase(), url };
    const found = router.find(request.method, url, constraints);
    const match = chooser.choose(request, found, constraints);
    if (!match.matched) return undefined;
    const { handler } = chooser.endpointOf(match);
    return { handler, params: match.params, searchParams: parseQuery(match.canonicalUrl, router) };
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

/** A router that only lists routes. It is filled when asked, so other apps do not pay for it. */
class Listing {
  private readonly router: Router;
  private listed = 0;

  constructor(
    private readonly model: Router,
    private readonly engine: Engine<unknown>,
    private readonly endpoints: readonly Endpoint[],
  ) {
    this.router = routerLike(model);
  }

  /** By the URL that the route was given, or by its full pattern. */
  has({ method = '', url = '', constraints }: RouteQuery): boolean {
    // The last route may have had its HEAD route added since.
    for (const endpoint of this.endpoints.slice(Math.max(0, this.listed - 1))) {
      const routes = this.routesOf(endpoint);
      const asGiven = routes.map((route) => ({ ...route, path: asText(endpoint.url) }));
      this.addTo(this.router, [...routes, ...asGiven]);
    }
    this.listed = this.endpoints.length;
    return [asText(url), url].some((path) => this.holds(method.toUpperCase(), path, constraints));
  }

  /** Fastify's printer is bound to its router, so that router lends it the full tree for a moment. */
  print(printNative: () => string): string {
    const { model } = this;
    const { routes, trees } = model;
    const all = routerLike(model);
    this.addTo(all, [...routes, ...this.endpoints.flatMap((endpoint) => this.routesOf(endpoint))]);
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
      // Fastify cannot read it, so it is in our grammar, and has been tried as text.
      return false;
    }
  }

  private routesOf(endpoint: Endpoint): HostRoute[] {
    const { handler, constraints, head } = endpoint;
    const methods = head ? [...endpoint.methods, 'HEAD'] : endpoint.methods;
    return this.engine.routes[endpoint.index]!.patterns.flatMap(({ source, native }) =>
      methods.map((method) => ({
        method,
        path: native?.source === source ? source : asText(source),
        opts: { constraints: constraints?.wanted },
        handler,
        store: endpoint.contextFor(method)!,
      })),
    );
  }

  private addTo(router: Router, routes: readonly HostRoute[]): void {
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
