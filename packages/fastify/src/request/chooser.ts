import { NOT_FOUND, toMiss, type Engine, type Outcome, type RouteMatch } from '#core/adapter';
import type { RouteRequest } from 'bestmatch';
import type { Constraints, Found } from '../host/router';
import type { NativeConstraints } from '../routes/constraints';
import type { Endpoint } from '../routes/endpoint';
import type { NativeRoutes } from '../routes/native-routes';

const NO_ROUTE = toMiss(NOT_FOUND);

/** The table's answer, less the routes that Fastify would not give the request to. */
export class Chooser {
  constructor(
    private readonly engine: Engine<unknown>,
    private readonly endpoints: readonly Endpoint[],
    private readonly constraints: NativeConstraints,
    private readonly natives: NativeRoutes,
  ) {}

  /** `found` and `derived` are what Fastify's router made of the request. */
  choose(
    request: RouteRequest & { readonly method: string },
    found: Found | null,
    derived: Constraints | undefined,
  ): Outcome<unknown> {
    const { engine, constraints } = this;
    const { method } = request;
    constraints.derived = derived;
    try {
      const outcome = engine.match(request);
      if (!outcome.matched) return outcome;
      const isSettled = this.admits(outcome, method, derived) && !(derived && method === 'OPTIONS');
      const match = isSettled
        ? outcome
        : this.firstAdmitted([outcome, ...engine.runnersUp(request, outcome)], method, derived);
      return match && !this.natives.beat(match, found, method, derived) ? match : NO_ROUTE;
    } finally {
      constraints.derived = undefined;
    }
  }

  endpointOf(match: RouteMatch): Endpoint {
    return this.endpoints[match.route.index]!;
  }

  private admits(match: RouteMatch, method: string, derived: Constraints | undefined): boolean {
    const endpoint = this.endpointOf(match);
    if (!endpoint.contextFor(method)) return false;
    return derived === undefined || this.constraints.admit(endpoint.constraints, derived);
  }

  /** The table does not rank a preflight's routes by their constraints, so that is made up for. */
  private firstAdmitted(
    ranked: readonly RouteMatch[],
    method: string,
    derived: Constraints | undefined,
  ): RouteMatch | undefined {
    const admitted = ranked.filter((match) => this.admits(match, method, derived));
    if (admitted.length === 0 || !derived || method !== 'OPTIONS') return admitted[0];
    return admitted.reduce((leader, match) => {
      const [held, rival] = [leader, match].map((own) => this.endpointOf(own).constraints);
      const isPeer = match.candidate.variant.pattern.sameShape(leader.candidate.variant.pattern);
      return isPeer && rival && (!held || rival.compareFor(held, derived) < 0) ? match : leader;
    });
  }
}
