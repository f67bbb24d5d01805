import { notFound, retiredCandidate, withAllowedMethods } from '#core/adapter';
import type { Outcome, RouteMatch } from '#core/adapter';
import type { Miss, RouteRequest } from 'bestmatch';
import type { Constraints, FindResult, FindMyWay } from '../framework/router';
import type { NativeRoutes } from '../routes/native-routes';
import type { Registry } from '../routes/registry';

export type LookupRequest = RouteRequest & { readonly method: string; readonly url: string };

/** The miss for a request that a route would take, but for `maxParamLength`. */
export const TOO_LONG: Miss = notFound(undefined);

/**
 * Asks the table, and leaves out the routes that Fastify would not give the request to. If no route
 * is left, or a native route ranks higher, the answer is a 404 that still has the path's `Vary`.
 */
export class Chooser {
  private readonly maxParamLength: number;

  constructor(
    private readonly registry: Registry,
    readonly natives: NativeRoutes,
    private readonly router: FindMyWay,
  ) {
    this.maxParamLength = registry.settings.followServer ? router.maxParamLength : Infinity;
  }

  /**
   * `found` and `derived` are what Fastify's router made of the request. `catchAllOnly` leaves out
   * every route but those that take any path.
   */
  choose(
    request: LookupRequest,
    found: FindResult | null,
    derived: Constraints | undefined,
    catchAllOnly = false,
  ): Outcome<unknown> {
    const { engine, constraints } = this.registry;
    const { method } = request;
    constraints.derived = derived;
    try {
      const outcome = engine.match(request);
      if (!outcome.matched) {
        const isLost = outcome.code === 'GONE' && this.outranksRetired(found, request);
        return catchAllOnly || isLost ? notFound(outcome.headers.vary) : outcome;
      }
      const isSettled =
        !catchAllOnly &&
        this.admits(outcome.routeIndex, method, derived) &&
        !this.isTooLong(outcome) &&
        !mayLoseToConstraints(outcome, method, derived);
      let choice: Outcome<unknown> | undefined = outcome;
      if (!isSettled) {
        const ranked = [outcome, ...engine.runnersUp(request, outcome)];
        choice = this.chooseAmong(
          catchAllOnly ? ranked.filter(isCatchAll) : ranked,
          method,
          derived,
        );
      }
      if (!choice || (choice.matched && this.natives.beat(choice, found, method, derived))) {
        return notFound(outcome.headers.vary);
      }
      return choice;
    } finally {
      constraints.derived = undefined;
    }
  }

  /** A miss whose `Allow` lists what this server would serve, native routes included. */
  withTrueAllow(miss: Miss, request: LookupRequest, sent: string, derived?: Constraints): Miss {
    if (miss.headers.allow === undefined) return miss;
    return withAllowedMethods(miss, this.registry.engine, request, {
      serves: (route, method) => this.admits(route.index, method, derived),
      elsewhere: this.natives.methodsFor(sent, derived),
    });
  }

  private outranksRetired(found: FindResult | null, request: LookupRequest): boolean {
    if (!found?.store) return false;
    const retired = retiredCandidate(this.registry.engine, request);
    return !retired || this.natives.beats(found, retired);
  }

  private admits(routeIndex: number, method: string, derived: Constraints | undefined): boolean {
    const endpoint = this.registry.endpointAt(routeIndex);
    if (!endpoint.contextFor(method)) return false;
    return derived === undefined || this.registry.constraints.admit(endpoint.constraints, derived);
  }

  /**
   * Whether a value is over `maxParamLength`. As in Fastify, what a wildcard takes has no limit.
   */
  private isTooLong(match: RouteMatch): boolean {
    const { maxParamLength } = this;
    if (match.url.length <= maxParamLength) return false;
    const isInSegment = (name: string): boolean =>
      match.pattern.includes(`:${name}`) || match.pattern.includes(`{${name}`);
    return Object.entries(match.params).some(
      ([name, value]) => value.length > maxParamLength && isInSegment(name),
    );
  }

  private chooseAmong(
    ranked: readonly RouteMatch[],
    method: string,
    derived: Constraints | undefined,
  ): Outcome<unknown> | undefined {
    const admitted = ranked.filter(({ routeIndex }) => this.admits(routeIndex, method, derived));
    const [first] = admitted;
    if (!first) return undefined;
    const triesOthers = 'onMaxParamLength' in this.router || !this.isTooLong(first);
    const fitting = triesOthers ? admitted.filter((match) => !this.isTooLong(match)) : [];
    if (fitting.length === 0) return TOO_LONG;
    if (!mayLoseToConstraints(fitting[0]!, method, derived)) return fitting[0]!;
    return fitting.reduce((leader, rival) =>
      this.hasCloserConstraints(rival, leader, derived!) ? rival : leader,
    );
  }

  private hasCloserConstraints(a: RouteMatch, b: RouteMatch, derived: Constraints): boolean {
    const [own, other] = [a, b].map(
      (match) => this.registry.endpointAt(match.routeIndex).constraints,
    );
    if (!own || !a.candidate.variant.pattern.sameShape(b.candidate.variant.pattern)) return false;
    return !other || (!own.equals(other) && own.compareFor(other, derived) < 0);
  }
}

/**
 * Whether Fastify might prefer another route of the same path for its constraints. Fastify ranks
 * such routes by their constraints alone. The table differs in two cases: it skips constraints for
 * a preflight, and it puts a HEAD route above the automatic one of a GET route.
 */
function mayLoseToConstraints(match: RouteMatch, method: string, derived?: Constraints): boolean {
  if (derived === undefined) return false;
  return method === 'OPTIONS' || (method === 'HEAD' && match.route.mapping.method.includes('HEAD'));
}

function isCatchAll({ candidate }: RouteMatch): boolean {
  return candidate.variant.written.pattern.segments.every(({ kind }) => kind === 'double-star');
}
