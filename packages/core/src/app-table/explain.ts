import { describeRoute } from '../inspect/describe';
import { explain, type ExplainedRoute, type Explanation } from '../inspect/explain/explain';
import type { Suggestion } from '../inspect/explain/suggestion';
import type { TableRoute } from '../mapping/route';
import type { Outcome, RouteMatch } from '../select/match';
import type { RouteRequest } from '../types/request';
import type { Match, MatchResult, Miss, Route } from '../types/result';
import { fullPatternOf, type MountedTable, type WholeApp } from '../whole-app/app';
import { toAppRoute } from '../whole-app/app-route';
import { inOrderOfAdding, stopsOf, type Destination } from '../whole-app/destination';
import { interceptorsAt } from '../whole-app/interceptors';

/** An explanation for a whole app. Each route in it is an `AppRoute`. */
export interface AppExplanation extends Explanation {
  /** The names of the interceptors that would run for this request, in order. */
  readonly interceptors: string[];
}

/** An explanation whose routes and patterns are as their own tables have them. */
export interface MountedExplanation {
  /** The table that gave the result. `undefined` if no router is mounted on the path. */
  readonly at: Destination | undefined;
  readonly result: MatchResult;
  readonly candidates: (ExplainedRoute & { readonly table: MountedTable })[];
  readonly suggestions: Suggestion[];
  readonly interceptors: string[];
  /** The routes that are taken for guards, and get the request first. */
  readonly passed: readonly Destination[];
}

type ExplainedCandidate = MountedExplanation['candidates'][number];

const NO_TABLE: Miss = {
  matched: false,
  status: 404,
  code: 'NOT_FOUND',
  headers: {},
  detail: 'No router is mounted there.',
};

/** `explainIn` stands in for a table's own `explain`, which an adapter may have wrapped. */
export function explainApp(
  app: WholeApp,
  request: RouteRequest,
  explainIn = (at: Destination): Explanation => explain(at.table.engine, at.request),
): MountedExplanation {
  const stops = stopsOf(app, request);
  const usual = stops.find(({ table }) => !table.passesOn);
  const isNotFound = !usual || (!usual.outcome.matched && usual.outcome.status === 404);
  // A route that looks like a guard may answer after all, so a request that it fits is no 404.
  const at = (isNotFound ? stops.findLast(({ table }) => table.passesOn) : undefined) ?? usual;
  if (!at)
    return { at, result: NO_TABLE, candidates: [], suggestions: [], interceptors: [], passed: [] };

  const { table } = at;
  const own = table.keepsOrder && at.winner ? inOrder(app, at) : explainIn(at);
  const later = stops
    .slice(stops.indexOf(at) + 1)
    .flatMap((stop) => (stop.outcome.matched ? comesLater(stop.outcome, stop.table, at) : []));
  const candidates = own.candidates.map((one) => ({ ...one, table }));
  const rejectedFrom = candidates.findLastIndex(({ outcome }) => outcome !== 'rejected') + 1;
  return {
    at,
    result: withRedirectUnder(at.base, own.result),
    candidates: candidates.toSpliced(rejectedFrom, 0, ...later),
    suggestions: own.suggestions,
    interceptors: interceptorsAt({ ...at, outcome: own.result as Outcome<unknown> }, request).map(
      ({ name }) => name,
    ),
    passed: stops.slice(0, stops.indexOf(at)),
  };
}

function withRedirectUnder(base: string, result: MatchResult): MatchResult {
  if (result.matched || result.status !== 308) return result;
  return { ...result, headers: { ...result.headers, location: base + result.headers.location } };
}

/** The explanation for a table that keeps its order of adding. */
function inOrder(app: WholeApp, at: Destination): Explanation {
  const result = at.outcome as RouteMatch;
  const others = inOrderOfAdding(app, at.table, at.request, result).slice(1);
  const reason = at.table.passesOn
    ? 'fits, though it may pass the request on'
    : 'is the first that fits, in the order of adding';
  const { route, pattern } = result;
  const won = { route, pattern, outcome: 'won', rule: undefined, reason } as const;
  const candidates = [won, ...others.map((other) => comesLater(other, at.table, at))];
  return { result, candidates, suggestions: [] };
}

function comesLater(
  { route, pattern }: RouteMatch,
  table: MountedTable,
  at: Destination,
): ExplainedCandidate {
  const winner = at.outcome as RouteMatch;
  const rival = describeRoute(winner.route, [fullPatternOf(at.table, winner.pattern)]);
  const reason = `comes after ${rival}, and the two are not ranked against each other`;
  return { route, pattern, outcome: 'outranked', rule: 'tie-break', reason, table };
}

/** The explanation that users see: each route and pattern has the paths of its mounts in front. */
export function toExplanation(explanation: MountedExplanation): AppExplanation {
  const { at, result, candidates, suggestions, interceptors } = explanation;
  if (!at) return { result, candidates: [], suggestions, interceptors };
  const shown = (route: Route, table = at.table): Route =>
    toAppRoute({ route: route as TableRoute, table });
  const withMounts = <One extends ExplainedRoute | Suggestion>(
    one: One,
    table = at.table,
  ): One => ({
    ...one,
    route: shown(one.route, table),
    pattern: fullPatternOf(table, one.pattern),
  });
  return {
    result: result.matched
      ? {
          ...((result as RouteMatch).toJSON() as Match),
          handler: result.handler,
          route: shown(result.route),
          fullPattern: fullPatternOf(at.table, result.pattern),
        }
      : { ...result, ...(result.wouldMatch && { wouldMatch: shown(result.wouldMatch) }) },
    candidates: candidates.map(({ table, ...one }) => withMounts(one, table)),
    suggestions: suggestions.map((one) => withMounts(one)),
    interceptors,
  };
}
