import type { Engine } from '../../engine/engine';
import { quote } from '../../errors/text';
import { profileHolds } from '../../mapping/profile';
import { ParsedRequest } from '../../request/parsed-request';
import type { Candidate } from '../../select/candidate';
import { findCandidates } from '../../select/candidate-set';
import { decide } from '../../select/decide';
import { IndexedPattern } from '../../select/trie';
import type { Suggestion } from './suggestion';

/** The routes that would take the request, if their profile had not kept them out of the table. */
export function inactiveRoutes<Handler>(
  { inactive }: Engine<Handler>,
  { source, settings }: ParsedRequest,
  fitting: readonly Candidate<Handler>[],
): Suggestion<Handler>[] {
  const request = new ParsedRequest(source, settings);
  const entries = inactive.flatMap((route) =>
    route.patterns.map((written) => new IndexedPattern(route, written)),
  );
  const active = [...settings.profiles];
  return findCandidates(entries, request).candidates.flatMap((candidate) => {
    const { route, variant } = candidate;
    // If an active route has the same mapping under another profile, this one is not suggested.
    const hasTwin = fitting.some(({ route: other }) => other.isLike(route));
    if (hasTwin || decide([candidate, ...fitting], request, false) !== candidate) return [];
    const profile = route.mapping.profile!;
    const profiles = oneChangeFor(profile, active);
    const state =
      active.length > 0 ? `the profiles are ${active.map(quote).join(', ')}` : 'none is active';
    const reason = `would match, but needs the profile ${quote(profile)}, and ${state}`;
    return { route, pattern: variant.written.source, options: profiles && { profiles }, reason };
  });
}

/** The active profiles with one name more or less, if that makes the expression hold. */
function oneChangeFor(expression: string, active: readonly string[]): string[] | undefined {
  return expression
    .match(/[^\s!&|()]+/g)
    ?.map((name) =>
      active.includes(name) ? active.filter((one) => one !== name) : [...active, name],
    )
    .find((profiles) => profileHolds(expression, new Set(profiles)));
}
