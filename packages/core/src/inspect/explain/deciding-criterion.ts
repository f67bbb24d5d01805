import type { ParsedRequest } from '../../request/parsed-request';
import type { Candidate } from '../../select/candidate';
import { CRITERIA, type CriterionName } from '../../select/rank';

/** The first step of the ranking that tells two routes apart. */
export interface DecidingCriterion {
  readonly criterion: CriterionName;
  /** Negative if the first route wins. For the path, it is a `Verdict`. */
  readonly verdict: number;
}

/** The last step of the ranking is the order of adding, so some step tells any two routes apart. */
export function decidingCriterion(
  a: Candidate,
  b: Candidate,
  request: ParsedRequest,
): DecidingCriterion {
  for (const { name, compare } of CRITERIA) {
    const verdict = compare(a, b, request);
    if (verdict !== 0) return { criterion: name, verdict };
  }
  return { criterion: 'adding', verdict: 0 };
}
