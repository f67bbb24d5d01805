import type { Refusal } from '../conditions/rule';
import { ParsedRequest } from '../request/parsed-request';
import type { RouteRequest } from '../types/request';
import { decide } from '../select/decide';
import type { Candidate } from '../select/candidate';
import type { Engine } from '../engine/engine';
import { CRITERIA, type CriterionName } from '../select/rank';

/** The first step of the ranking that tells two routes apart. */
export interface Decision {
  readonly criterion: CriterionName;
  /** Negative if the first route wins. For the path, it is a `Verdict`. */
  readonly verdict: number;
}

/** The last step is the order of adding, so two different routes always have one. */
export function decisionBetween(a: Candidate, b: Candidate, request: ParsedRequest): Decision {
  for (const { name, compare } of CRITERIA) {
    const verdict = compare(a, b, request);
    if (verdict !== 0) return { criterion: name, verdict };
  }
  return { criterion: 'adding', verdict: 0 };
}

/** How the rules of `match` dealt with one request. */
export interface Trial<Handler> {
  readonly request: ParsedRequest;
  readonly candidates: readonly Candidate<Handler>[];
  /** Those that no condition ruled out. */
  readonly passed: readonly Candidate<Handler>[];
  readonly winner: Candidate<Handler> | Refusal;
}

/** Runs a made-up request. A user's function may throw on one, and then it shows nothing. */
export function tryRequest<Handler>(
  engine: Engine<Handler>,
  source: RouteRequest,
): Trial<Handler> | undefined {
  const request = new ParsedRequest(source, engine.settings);
  if (request.url.length > engine.settings.maxUrlLength) return undefined;
  try {
    const { candidates } = engine.candidatesFor(request);
    const rejected = new Set<Candidate>();
    const winner = decide(candidates, request, false, (candidate) => rejected.add(candidate));
    const passed = candidates.filter((candidate) => !rejected.has(candidate));
    return { request, candidates, passed, winner };
  } catch {
    return undefined;
  }
}
