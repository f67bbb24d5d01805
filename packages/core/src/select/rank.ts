import { hostRule } from '../conditions/host';
import type { ConditionField, Rule } from '../conditions/rule';
import { conditionsText, RANKING, RULES } from '../conditions/rules';
import type { Variant } from '../path/variant';
import { leftmost, lower, PatternRule, type Verdict } from '../pattern/compare';
import type { ParsedRequest } from '../request/parsed-request';
import type { Candidate } from './candidate';

export type CriterionName =
  | 'order'
  | 'path'
  | ConditionField
  | 'as-written'
  | 'constraints'
  | 'first-literal'
  | 'text'
  | 'adding';

/** One way to tell two routes apart. Negative if `a` wins. */
export interface Criterion {
  readonly name: CriterionName;
  compare(a: Candidate, b: Candidate, request: ParsedRequest): number;
}

export function compareVariants(a: Variant, b: Variant, request: ParsedRequest): Verdict {
  const first = a.written.native;
  const second = b.written.native;
  if (first?.opaque || second?.opaque) {
    const tier = ({ written, pattern }: Variant): number =>
      written.native?.opaque ? 1 : pattern.open ? 2 : 0;
    return lower(tier(a), tier(b), PatternRule.nativeMatcher);
  }
  if (first?.compare && second?.compare) {
    return (
      lower(first.compare(second), 0, PatternRule.leftmost) ||
      leftmost(a.pattern, b.pattern, request)
    );
  }
  return request.settings.comparator(a.pattern, b.pattern, request);
}

/** By code point, which `<` is not beyond the basic plane. */
export function compareText(a: string, b: string): number {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  return (a.codePointAt(at) ?? -1) - (b.codePointAt(at) ?? -1);
}

const byOrder: Criterion = {
  name: 'order',
  compare: (a, b) => a.route.mapping.order - b.route.mapping.order,
};

const byPath: Criterion = {
  name: 'path',
  compare({ variants: a }, { variants: b }, request): Verdict {
    for (let i = 0; i < a.length && i < b.length; i++) {
      const verdict = compareVariants(a[i]!, b[i]!, request);
      if (verdict !== 0) return verdict;
    }
    return lower(b.length, a.length, PatternRule.morePatterns);
  },
};

function byRule(rule: Rule): Criterion {
  const slot = RULES.indexOf(rule);
  return {
    name: rule.field,
    compare(a, b, request) {
      const first = a.conditions.values[slot];
      const second = b.conditions.values[slot];
      if (first === second || (rule.waivedForPreflight && request.preflightMethod !== undefined))
        return 0;
      return rule.compare(first, second, request, reader(a, b));
    },
  };
}

/**
 * The one of two routes through whose variables and extension the request is read. It is the same
 * either way round, and it is one that had an extension cut off if either had.
 */
function reader(a: Candidate, b: Candidate): Candidate {
  const byExtension = Number(b.added === 'extension') - Number(a.added === 'extension');
  return (byExtension || compareText(a.variant.written.source, b.variant.written.source)) <= 0
    ? a
    : b;
}

export const TIE_BREAK: readonly Criterion[] = [
  // Else `/users` could take every request from `/users.json` or `/users/`.
  {
    name: 'as-written',
    compare: (a, b) =>
      Number(a.variant.added !== 'nothing') - Number(b.variant.added !== 'nothing'),
  },
  {
    name: 'constraints',
    compare: (a, b) =>
      b.variant.pattern.constrainedVariables - a.variant.pattern.constrainedVariables,
  },
  {
    name: 'first-literal',
    compare(first, second) {
      const [a, b] = [first.variant.pattern.segments, second.variant.pattern.segments];
      for (let i = 0; i < a.length || i < b.length; i++) {
        const verdict = Number(b[i]?.kind === 'literal') - Number(a[i]?.kind === 'literal');
        if (verdict !== 0) return verdict;
      }
      return 0;
    },
  },
  {
    name: 'text',
    compare(a, b) {
      // Repeats of one mapping, which Express chains, go in the order of adding.
      if (isRepeat(a, b)) return 0;
      return (
        compareText(a.variant.written.source, b.variant.written.source) ||
        compareText(conditionsText(a.route.mapping), conditionsText(b.route.mapping))
      );
    },
  },
  { name: 'adding', compare: (a, b) => a.route.index - b.route.index },
];

function isRepeat(a: Candidate, b: Candidate): boolean {
  return a.route.repeats(b.route) || b.route.repeats(a.route);
}

/** How close a route is, before its other conditions count. It decides if a version is read. */
export const CLOSENESS: readonly Criterion[] = [byOrder, byPath, byRule(hostRule)];

export const CRITERIA: readonly Criterion[] = [
  byOrder,
  byPath,
  ...RANKING.map(byRule),
  ...TIE_BREAK,
];

export function compare(
  a: Candidate,
  b: Candidate,
  request: ParsedRequest,
  criteria = CRITERIA,
): number {
  for (const criterion of criteria) {
    const verdict = criterion.compare(a, b, request);
    if (verdict !== 0) return verdict;
  }
  return 0;
}

/** The route that beats every other. The Ant order has circles: there, the one that beats most. */
export function best<Handler>(
  candidates: readonly Candidate<Handler>[],
  request: ParsedRequest,
): Candidate<Handler> {
  let leaderAt = 0;
  for (let i = 1; i < candidates.length; i++) {
    if (compare(candidates[i]!, candidates[leaderAt]!, request) < 0) leaderAt = i;
  }
  // The leader has met all that come after it, and the one it took the lead from, but no others.
  const leader = candidates[leaderAt]!;
  for (let i = 0; leaderAt > 1 && i < leaderAt; i++) {
    if (compare(leader, candidates[i]!, request) > 0) return mostWins(candidates, request);
  }
  return leader;
}

function mostWins<Handler>(
  candidates: readonly Candidate<Handler>[],
  request: ParsedRequest,
): Candidate<Handler> {
  const scored = candidates.map((candidate) => ({
    candidate,
    wins: candidates.filter((other) => compare(candidate, other, request) < 0).length,
  }));
  scored.sort((a, b) => b.wins - a.wins || compare(a.candidate, b.candidate, request, TIE_BREAK));
  return scored[0]!.candidate;
}
