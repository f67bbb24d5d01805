import { hostRule } from '../conditions/host';
import { methodRule } from '../conditions/method';
import { Refusal } from '../conditions/rule';
import type { Incoming } from '../request/incoming';
import { decide } from '../table/answer';
import type { Candidate } from '../table/candidate';
import type { Win } from '../table/match';
import type { Place } from '../table/place';
import { Layout } from './layout';

/** A winner whose variables can be cut straight out of the URL, if it has a layout. */
export interface QuickWin<Handler> extends Win<Handler> {
  readonly layout: Layout | undefined;
  /** No conditions are left to test. */
  readonly contest: undefined;
}

/** The routes between which each request must choose. */
export interface Contest<Handler> {
  readonly contest: readonly Candidate<Handler>[];
  /** One for each of those. */
  readonly wins: readonly QuickWin<Handler>[];
  readonly place: Place<Handler>;
}

/** What is known ahead about one method at one place. */
export type Plan<Handler> = QuickWin<Handler> | Contest<Handler>;

/** A contest between all the routes at a place, or between those that are `entered`. */
function contestAt<Handler>(
  place: Place<Handler>,
  { settings }: Incoming,
  layouts: Map<string, Layout>,
  entered = place.candidates,
): Contest<Handler> {
  const wins = entered.map((candidate) => ({
    contest: undefined,
    handler: candidate.route.handler,
    layout: candidate.conditions.of(hostRule) ? undefined : Layout.of(candidate.form, layouts),
    candidate,
    settings,
    headers: place.headers,
    ordinary: true,
  }));
  return { contest: entered, wins, place };
}

/** Drops the routes for other methods, and names the winner if nothing else could change it. */
export function planAt<Handler>(
  place: Place<Handler>,
  request: Incoming,
  layouts: Map<string, Layout>,
): Plan<Handler> {
  const { candidates } = place;
  const takers = candidates.filter((one) =>
    methodRule.match(one.conditions.of(methodRule)!, request, one),
  );
  // A 405 needs the other methods' routes, also where a host rules out those for this one.
  if (takers.length === 0 || takers.some(({ conditions }) => conditions.of(hostRule))) {
    return contestAt(place, request, layouts);
  }
  const plan = contestAt(place, request, layouts, takers);
  if (!takers.every(({ conditions }) => conditions.methodOnly)) return plan;
  const winner = decide(takers, request, true);
  const win = winner instanceof Refusal ? undefined : plan.wins[takers.indexOf(winner)];
  return win?.layout ? win : plan;
}
