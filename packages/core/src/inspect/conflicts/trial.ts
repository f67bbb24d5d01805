import { Refusal } from '../../conditions/rule';
import type { TableRoute } from '../../mapping/route';
import type { Version } from '../../options/version-format';
import { ParsedRequest } from '../../request/parsed-request';
import type { Candidate } from '../../select/candidate';
import { findCandidates } from '../../select/candidate-set';
import { decide } from '../../select/decide';
import { compare } from '../../select/rank';
import type { RouteRequest } from '../../types/request';
import { COST } from './budget';
import type { Rivals } from './rivals';

/** How the rules of `match` dealt with one made-up request. */
export interface Trial<Handler> {
  readonly request: ParsedRequest;
  readonly candidates: readonly Candidate<Handler>[];
  /** Those that no condition ruled out. */
  readonly passed: readonly Candidate<Handler>[];
  readonly winner: Candidate<Handler> | Refusal;
  /** The winner beats every other route that passed, so it did not come out of a circle. */
  readonly isClear: boolean;
}

/**
 * Runs a made-up request, which is meant to ask for `version`, and gives the winner that `match`
 * would. Only the leaders of each family take part, and `also`. A user's function may throw on such
 * a request, and then it shows nothing.
 */
export function tryRequest<Handler>(
  rivals: Rivals<Handler>,
  source: RouteRequest,
  version: Version | undefined,
  also: readonly TableRoute<Handler>[] = [],
): Trial<Handler> | undefined {
  const { settings, budget } = rivals;
  budget.spend(COST.request);
  const { url, path, hostname } = new ParsedRequest(source, settings);
  if (url.length > settings.maxUrlLength) return undefined;
  const fitting = rivals.fitting(path.values, hostname.split('.'));
  const families = [...new Set(fitting.map(({ family }) => family))];
  const tryLeadersAt = (at: Version | undefined): Trial<Handler> | undefined =>
    tryRoutes([...also, ...families.flatMap((family) => family.leadersAt(at))], source, rivals);

  let trial = tryLeadersAt(version);
  // A default or a resolver may have given another version than was meant.
  const read = trial?.request.version;
  if (read && !(version && settings.versioning!.format.compare(read, version) === 0)) {
    trial = tryLeadersAt(read);
  }
  if (!trial || trial.isClear) return trial;
  // In a circle the route that beats most others wins, so every route counts.
  const all = families.flatMap(({ routes }) => routes);
  return tryRoutes(all, source, rivals);
}

function tryRoutes<Handler>(
  routes: readonly TableRoute<Handler>[],
  source: RouteRequest,
  rivals: Rivals<Handler>,
): Trial<Handler> | undefined {
  rivals.budget.spend(COST.candidate * routes.length);
  const entries = [...new Set(routes)]
    .sort((a, b) => a.index - b.index)
    .flatMap((route) => rivals.entriesOf(route));
  const request = new ParsedRequest(source, rivals.settings);
  let trial: Trial<Handler>;
  try {
    const { candidates } = findCandidates(entries, request);
    const rejected = new Set<Candidate>();
    const winner = decide(candidates, request, false, (candidate) => rejected.add(candidate));
    const passed = candidates.filter((candidate) => !rejected.has(candidate));
    const isClear =
      winner instanceof Refusal || passed.every((other) => compare(winner, other, request) <= 0);
    trial = { request, candidates, passed, winner, isClear };
  } catch {
    return undefined;
  }
  if (!trial.isClear) rivals.budget.spend(COST.pair * trial.passed.length ** 2);
  return trial;
}
