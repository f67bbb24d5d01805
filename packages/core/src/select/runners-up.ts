import { Refusal } from '../conditions/rule';
import { versionRule } from '../conditions/version';
import type { ParsedRequest } from '../request/parsed-request';
import type { Candidate } from './candidate';
import type { CandidateSet } from './candidate-set';
import { decide, decideNow } from './decide';
import { toWinner, type Winner } from './match';
import { compare } from './rank';

/**
 * Each runner-up is chosen from this many of the best remaining routes, so that the time is about
 * linear. A route further down could matter only if the ranking goes in a circle.
 */
const WINDOW = 8;

/** The candidates that would win in turn, if each one before were gone. */
export function inRankOrder<Handler>(
  candidates: readonly Candidate<Handler>[],
  found: CandidateSet<Handler>,
  request: ParsedRequest,
): Winner<Handler>[] {
  const winners: Winner<Handler>[] = [];
  const gone = new Set<Candidate>();
  let refusesVersion = false;

  const pickNext = (among: readonly Candidate<Handler>[]): void => {
    const next = decideNow(among, request, false, (rejected, _rule, refusal) => {
      gone.add(rejected);
      // A version that one route refuses is refused by all, but hides no unversioned route.
      if (refusal) refusesVersion = true;
    });
    if (next instanceof Refusal) return;
    winners.push(toWinner(next, found, request));
    gone.add(next);
  };
  const isLeft = (candidate: Candidate): boolean =>
    !gone.has(candidate) && !(refusesVersion && isVersioned(candidate));

  // The first pick is made from all the candidates, and drops those that fail a condition.
  pickNext(candidates);
  const waiting = candidates.filter(isLeft);
  // The sort below needs the request's version, and this call leaves it on the request.
  decide(waiting.filter(isVersioned), request, false);
  waiting.sort((a, b) => compare(b, a, request));
  for (let window: Candidate<Handler>[] = []; ; window = window.filter(isLeft)) {
    while (window.length < WINDOW && waiting.length > 0) {
      const next = waiting.pop()!;
      if (isLeft(next)) window.push(next);
    }
    const before = gone.size;
    pickNext(window);
    if (gone.size === before) return winners;
  }
}

function isVersioned({ conditions }: Candidate): boolean {
  return conditions.of(versionRule) !== undefined;
}
