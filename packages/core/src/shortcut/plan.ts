import { hostRule } from '../conditions/host';
import { methodRule } from '../conditions/method';
import { Refusal } from '../conditions/rule';
import type { Form } from '../path/form';
import type { Incoming } from '../request/incoming';
import { decide } from '../table/answer';
import type { Candidate } from '../table/candidate';
import type { Win } from '../table/match';
import { findPlace, type Place } from '../table/place';
import type { Entry } from '../table/trie';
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
  readonly place: Place<Handler>;
  /** The kind of a path does not say whether these fit. The plan holds only if none does. */
  readonly unfollowed: readonly Form[];
  /** For `VersionMemory` to fill, if the version is all that the winner can depend on. */
  readonly byVersion: (QuickWin<Handler> | undefined)[] | undefined;
}

/** What is known ahead about one method on one kind of path. */
export type Plan<Handler> = QuickWin<Handler> | Contest<Handler>;

const NO_FORMS: readonly Form[] = [];

/** Drops the routes for other methods, and names the winner if nothing else could change it. */
export function planFor<Handler>(
  entries: readonly Entry<Handler>[],
  request: Incoming,
  layouts: Map<string, Layout>,
): Plan<Handler> {
  const { settings } = request;
  const place = findPlace(entries.filter(isFollowed), request);
  const forms = entries
    .filter((entry) => !isFollowed(entry))
    .flatMap((entry) => entry.formsUnder(settings));
  const unfollowed = forms.length > 0 ? forms : NO_FORMS;

  const takers = place.candidates.filter((one) =>
    methodRule.match(one.conditions.of(methodRule)!, request, one),
  );
  // A 405 needs the other methods' routes, also where a host rules out those for this one.
  const mayLackMethod =
    takers.length === 0 || takers.some(({ conditions }) => conditions.of(hostRule));
  const contest = mayLackMethod ? place.candidates : takers;
  const wins = contest.map((candidate) => ({
    contest: undefined,
    handler: candidate.route.handler,
    layout: candidate.conditions.of(hostRule) ? undefined : Layout.of(candidate.form, layouts),
    candidate,
    settings,
    headers: place.headers,
    ordinary: true,
    version: undefined,
  }));

  if (forms.length === 0 && contest.every(({ conditions }) => conditions.methodOnly)) {
    const winner = decide(contest, request, true);
    const win = winner instanceof Refusal ? undefined : wins[contest.indexOf(winner)];
    if (win?.layout) return win;
  }
  // Whether OPTIONS is a preflight depends on other headers.
  const isByVersion =
    forms.length === 0 &&
    request.method !== 'OPTIONS' &&
    contest.every(({ conditions }) => conditions.versionAtMost);
  return { contest, wins, place, unfollowed, byVersion: isByVersion ? [] : undefined };
}

/** The automaton follows neither what comes after a double star nor a host's own matcher. */
function isFollowed({ written: { pattern, host } }: Entry): boolean {
  return pattern.doubleStars === Number(pattern.open) && !(host?.match && !host.exact);
}
