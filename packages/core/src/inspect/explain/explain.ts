/**
 * Says why a request went where it did. Each route that fits the path has *won*, was *outranked* by
 * a better one, or was *rejected* by one of its conditions. The *deciding criterion* is the first
 * step of the ranking that tells two routes apart. For a 404, *suggestions* are the routes that
 * were likely meant.
 *
 * Invariant: the result is that of `match`. This folder traces the rules of `match` as they run and
 * puts them into words. It has no rule of its own.
 */

import type { Refusal, Rule } from '../../conditions/rule';
import { describeRanges, endsBelow, versionRule } from '../../conditions/version';
import { printable } from '../../errors/text';
import { pathOf } from '../../path/read';
import { ParsedRequest } from '../../request/parsed-request';
import type { RouteRequest } from '../../types/request';
import type { Candidate } from '../../select/candidate';
import type { Engine } from '../../engine/engine';
import { best, compare, type CriterionName } from '../../select/rank';
import type { MatchResult, Route } from '../../types/result';
import { decidingCriterion } from './deciding-criterion';
import { describeRoute } from '../describe';
import { inactiveRoutes } from './inactive';
import { explainOrder } from './order';
import { advantage, shortfall } from './reasons';
import { suggest } from './suggest';
import type { Suggestion } from './suggestion';

/** What became of a route whose pattern fits the path. */
export interface ExplainedRoute<Handler = unknown> {
  readonly route: Route<Handler>;
  /** The pattern that fitted, as it was written. */
  readonly pattern: string;
  readonly outcome: 'won' | 'outranked' | 'rejected';
  /** The mapping field that decided, or the tie-break. A winner with no rival has none. */
  readonly rule: DecidingRule | undefined;
  /** For people, to be read after the route. Its wording may change. */
  readonly reason: string;
}

export type DecidingRule =
  | 'order'
  | 'path'
  | 'host'
  | 'method'
  | 'consumes'
  | 'produces'
  | 'query'
  | 'headers'
  | 'version'
  | 'conditions'
  | 'tie-break';

export interface Explanation<Handler = unknown> {
  /** What `match` gives. */
  readonly result: MatchResult<Handler>;
  /** The winner, then the routes that it outranked, best first, then the rejected routes. */
  readonly candidates: ExplainedRoute<Handler>[];
  /**
   * For a 404: the routes that were probably meant, likeliest first. For any result: the routes
   * that would have won, if their profile were active.
   */
  readonly suggestions: Suggestion<Handler>[];
  /** The names of the interceptors that run before the winner, in order, if the table has any. */
  readonly interceptors?: string[];
}

type RouteOutcome = Pick<ExplainedRoute, 'outcome' | 'rule' | 'reason'>;

interface Rejection {
  readonly rule: Rule;
  /** Set only if the rejection ended the whole request. */
  readonly refusal: Refusal | undefined;
}

export function explain<Handler>(
  engine: Engine<Handler>,
  source: RouteRequest,
): Explanation<Handler> {
  const request = new ParsedRequest(source, engine.settings);
  const rejections = new Map<Route, Rejection>();
  const result = engine.matchInFull(request, ({ route }, rule, refusal) =>
    rejections.set(route, { rule, refusal }),
  );
  if ((!result.matched && result.status === 414) || pathOf(request.url) === undefined) {
    return { result, candidates: [], suggestions: [] };
  }

  const fitting = engine
    .candidatesFor(request)
    .candidates.toSorted((a, b) => a.route.index - b.route.index);
  const outcomes = judge(fitting, rejections, result, request);
  const candidates = [...outcomes].map(([{ route, variant }, outcome]) => ({
    route,
    pattern: variant.written.source,
    ...outcome,
  }));
  const order = ['won', 'outranked', 'rejected'];
  candidates.sort((a, b) => order.indexOf(a.outcome) - order.indexOf(b.outcome));
  const isNotFound = !result.matched && result.status === 404;
  const inactive = inactiveRoutes(engine, request, fitting);
  const suggestions =
    isNotFound && inactive.length === 0 ? suggest(engine, request, fitting) : inactive;

  const { settings } = engine;
  if (!settings.interceptors) return { result, candidates, suggestions };
  const running = result.matched
    ? settings.interceptors.planFor(result.route, settings, '').select(result)
    : [];
  return { result, candidates, suggestions, interceptors: running.map(({ name }) => name) };
}

function judge<Handler>(
  fitting: readonly Candidate<Handler>[],
  rejections: ReadonlyMap<Route, Rejection>,
  result: MatchResult<Handler>,
  request: ParsedRequest,
): Map<Candidate<Handler>, RouteOutcome> {
  const outcomes = new Map<Candidate<Handler>, RouteOutcome>();
  let passed: Candidate<Handler>[] = [];
  /** The route that ranked first, though it may not have got the request. */
  let leader: Candidate<Handler> | undefined;
  let versionRefused = false;
  for (const candidate of fitting) {
    const rejection = rejections.get(candidate.route);
    if (!rejection) {
      passed.push(candidate);
      continue;
    }
    const { rule, refusal } = rejection;
    const range = candidate.conditions.of(versionRule);
    let reason = shortfall(rule.field, candidate, request);
    if (refusal && range && endsBelow(range, request)) leader = candidate;
    else if (refusal && range) {
      versionRefused = true;
      reason = `needs ${printable(describeRanges(range))}, and none could be used. ${refusal.detail}`;
    }
    outcomes.set(candidate, { outcome: 'rejected', rule: rule.field, reason });
  }

  const order = explainOrder(passed, request.settings);
  if (order) passed = passed.filter((candidate) => !order.losers.has(candidate));

  if (result.matched) leader = passed.find(({ route }) => route === result.route);
  else if (passed.length > 0 && !leader) {
    const rule = versionRefused || result.code === 'GONE' ? 'version' : 'path';
    const reason = `fits, but the request gets ${result.status}. ${result.detail}`;
    // A bad path or version stops every route. A redirect or a 410 comes from the best one.
    leader = versionRefused || request.path.fault ? undefined : best(passed, request);
    for (const candidate of leader ? [leader] : passed) {
      outcomes.set(candidate, { outcome: 'rejected', rule, reason });
    }
  }
  if (leader) {
    const losers = passed.filter((one) => one !== leader).sort((a, b) => compare(a, b, request));
    for (const loser of losers) outcomes.set(loser, outranked(loser, leader, request));
    if (result.matched) outcomes.set(leader, won(leader, losers, fitting.length, request));
  }
  if (result.matched && order && leader === order.first)
    outcomes.set(leader, { outcome: 'won', ...order.why });
  for (const [loser, why] of order?.losers ?? [])
    outcomes.set(loser, { outcome: 'outranked', ...why });
  return outcomes;
}

function won(
  winner: Candidate,
  losers: readonly Candidate[],
  fitting: number,
  request: ParsedRequest,
): RouteOutcome {
  const [runnerUp] = losers;
  if (!runnerUp) {
    const reason = `is the only route that ${fitting === 1 ? 'fits the path' : 'meets its conditions'}`;
    return { outcome: 'won', rule: undefined, reason };
  }
  if (losers.some((loser) => compare(loser, winner, request) < 0)) {
    const reason = 'comes out best of routes that beat one another in a circle';
    return { outcome: 'won', rule: 'tie-break', reason };
  }
  const deciding = decidingCriterion(winner, runnerUp, request);
  const reason = advantage(deciding, winner, runnerUp, request);
  return { outcome: 'won', rule: ruleOf(deciding.criterion), reason };
}

function outranked(loser: Candidate, leader: Candidate, request: ParsedRequest): RouteOutcome {
  const deciding = decidingCriterion(leader, loser, request);
  const rival = describeRoute(leader.route, [leader.variant.written.source]);
  if (deciding.verdict > 0) {
    const reason = `beats ${rival}, but the routes beat one another in a circle, and that one comes out best`;
    return { outcome: 'outranked', rule: 'tie-break', reason };
  }
  const reason = `loses to ${rival}, which ${advantage(deciding, leader, loser, request)}`;
  return { outcome: 'outranked', rule: ruleOf(deciding.criterion), reason };
}

function ruleOf(criterion: CriterionName): DecidingRule {
  switch (criterion) {
    case 'as-written':
    case 'constraints':
    case 'first-literal':
    case 'text':
    case 'adding':
      return 'tie-break';
    default:
      return criterion;
  }
}
