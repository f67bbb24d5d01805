import { hostRule } from '../conditions/host';
import { methodRule } from '../conditions/method';
import { Refusal } from '../conditions/rule';
import type { Variant } from '../path/variant';
import type { ParsedRequest } from '../request/parsed-request';
import { decide } from '../select/decide';
import type { Candidate } from '../select/candidate';
import type { Win } from '../select/match';
import { findCandidates, type CandidateSet } from '../select/candidate-set';
import type { IndexedPattern } from '../select/trie';
import { Layout } from './layout';

/** A winner whose variables can be cut straight out of the URL, if it has a layout. */
export interface QuickWin<Handler> extends Win<Handler> {
  readonly layout: Layout | undefined;
  readonly contest: undefined;
}

/** The routes between which each request must choose. */
export interface Contest<Handler> {
  readonly contest: readonly Candidate<Handler>[];
  /** One for each of those. */
  readonly wins: readonly QuickWin<Handler>[];
  readonly found: CandidateSet<Handler>;
  /** The kind of a path does not say whether these fit. The plan holds only if none does. */
  readonly unfollowed: readonly Variant[];
}

/** What is known ahead about one method on one kind of path. */
export type Plan<Handler> = QuickWin<Handler> | Contest<Handler>;

const NO_VARIANTS: readonly Variant[] = [];

/** Drops the routes for other methods, and names the winner if nothing else could change it. */
export function planFor<Handler>(
  entries: readonly IndexedPattern<Handler>[],
  request: ParsedRequest,
  layouts: Map<string, Layout>,
): Plan<Handler> {
  const { settings } = request;
  const found = findCandidates(entries.filter(isFollowed), request);
  const variants = entries
    .filter((entry) => !isFollowed(entry))
    .flatMap((entry) => entry.variantsUnder(settings));
  const unfollowed = variants.length > 0 ? variants : NO_VARIANTS;

  const takers = found.candidates.filter((one) =>
    methodRule.match(one.conditions.of(methodRule)!, request, one),
  );
  // A 405 needs the other methods' routes, also where a host rules out those for this one.
  const mayLackMethod =
    takers.length === 0 || takers.some(({ conditions }) => conditions.of(hostRule));
  const contest = mayLackMethod ? found.candidates : takers;
  const wins = contest.map((candidate) => ({
    contest: undefined,
    handler: candidate.route.handler,
    layout: candidate.conditions.of(hostRule) ? undefined : Layout.of(candidate.variant, layouts),
    candidate,
    settings,
    found,
    ordinary: true,
  }));

  if (variants.length === 0 && contest.every(({ conditions }) => conditions.methodOnly)) {
    const winner = decide(contest, request, true);
    const win = winner instanceof Refusal ? undefined : wins[contest.indexOf(winner)];
    if (win?.layout) return win;
  }
  return { contest, wins, found, unfollowed };
}

/** The automaton follows neither what comes after a double star nor a framework's own matcher. */
function isFollowed({ written: { pattern, native } }: IndexedPattern): boolean {
  return pattern.doubleStars === Number(pattern.open) && !(native?.match && !native.exact);
}
