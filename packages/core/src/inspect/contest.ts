import type { Refusal } from '../conditions/rule';
import { Incoming } from '../request/incoming';
import type { RouteRequest } from '../request/view';
import { decide } from '../table/answer';
import type { Candidate } from '../table/candidate';
import type { Engine } from '../table/engine';
import { STEPS, type StepName } from '../table/rank';

/** The first step of the ranking that tells two routes apart. */
export interface Decision {
  readonly step: StepName;
  /** Negative if the first route wins. For the path, it is a `Verdict`. */
  readonly verdict: number;
}

/** The last step is the order of adding, so two different routes always have one. */
export function decisionBetween(a: Candidate, b: Candidate, request: Incoming): Decision {
  for (const { name, compare } of STEPS) {
    const verdict = compare(a, b, request);
    if (verdict !== 0) return { step: name, verdict };
  }
  return { step: 'adding', verdict: 0 };
}

/** How the rules of `match` dealt with one request. */
export interface Contest<Handler> {
  readonly request: Incoming;
  readonly candidates: readonly Candidate<Handler>[];
  /** Those that no condition ruled out. */
  readonly passed: readonly Candidate<Handler>[];
  readonly winner: Candidate<Handler> | Refusal;
}

/** Runs a made-up request. A user's function may throw on one, and then it shows nothing. */
export function tryRequest<Handler>(
  engine: Engine<Handler>,
  source: RouteRequest,
): Contest<Handler> | undefined {
  const request = new Incoming(source, engine.settings);
  if (request.url.length > engine.settings.maxUrlLength) return undefined;
  try {
    const { candidates } = engine.placeOf(request);
    const rejected = new Set<Candidate>();
    const winner = decide(candidates, request, false, (candidate) => rejected.add(candidate));
    const passed = candidates.filter((candidate) => !rejected.has(candidate));
    return { request, candidates, passed, winner };
  } catch {
    return undefined;
  }
}
