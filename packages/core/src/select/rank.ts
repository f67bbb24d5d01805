/*
 * The order of the routes that fit a request. Two candidates are compared by one *criterion* after
 * another: `order`, the path, each kind of condition, and then the tie-breaks. The last of those is
 * the order of adding, so two routes never tie.
 */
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

/** Compares two patterns by the table's comparator, unless their syntax has its own order. */
export function compareVariants(a: Variant, b: Variant, request: ParsedRequest): Verdict {
  const first = a.written.native;
  const second = b.written.native;
  if (first?.opaque || second?.opaque) {
    // A RegExp path beats a pattern that ends in `**`, and loses to any other.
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

/** Compares by code point. `<` compares UTF-16 units, which puts an emoji before U+FF5E. */
export function compareText(a: string, b: string): number {
  let at = 0;
  while (a[at] !== undefined && a[at] === b[at]) at++;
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
 * A rule that compares two routes may read the request's variables and extension, and each route
 * has its own. This picks the route to read them from, the same for `(a, b)` as for `(b, a)`.
 * A route that had an extension cut off comes first, so that `produces` sees it in `/a.json`.
 */
function reader(a: Candidate, b: Candidate): Candidate {
  const verdict =
    Number(b.added === 'extension') - Number(a.added === 'extension') ||
    compareText(a.variant.written.source, b.variant.written.source) ||
    compareText(a.route.mapping.host.join(), b.route.mapping.host.join());
  // Stryker disable next-line EqualityOperator: at 0, both routes have the same variables.
  return verdict <= 0 ? a : b;
}

export const TIE_BREAK: readonly Criterion[] = [
  // Without this, the route `/users` could take every request from `/users.json` or `/users/`.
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
      for (let i = 0; a[i] || b[i]; i++) {
        const verdict = Number(b[i]?.kind === 'literal') - Number(a[i]?.kind === 'literal');
        if (verdict !== 0) return verdict;
      }
      return 0;
    },
  },
  {
    name: 'text',
    compare(a, b) {
      // Express allows both `/:b` and a later `/:a`, and runs them in the order of adding.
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

/** A request's version is read only if one of the best routes by these criteria has a version. */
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

function beats(a: Candidate, b: Candidate, request: ParsedRequest): boolean {
  // Stryker disable next-line EqualityOperator: a tie with itself adds 1 to every route's wins.
  return compare(a, b, request) < 0;
}

/**
 * The route that beats every other. Under the Ant order, three routes can beat one another in a
 * circle. Then the route that beats the most others wins.
 */
export function best<Handler>(
  candidates: readonly Candidate<Handler>[],
  request: ParsedRequest,
): Candidate<Handler> {
  let leaderAt = 0;
  for (let i = 1; i < candidates.length; i++) {
    if (beats(candidates[i]!, candidates[leaderAt]!, request)) leaderAt = i;
  }
  // The leader has beaten all the later candidates, but only one of the earlier ones.
  const leader = candidates[leaderAt]!;
  for (let i = 0; leaderAt > 1 && i < leaderAt; i++) {
    if (!beats(leader, candidates[i]!, request)) return mostWins(candidates, request);
  }
  return leader;
}

function mostWins<Handler>(
  candidates: readonly Candidate<Handler>[],
  request: ParsedRequest,
): Candidate<Handler> {
  const scored = candidates.map((candidate) => ({
    candidate,
    wins: candidates.filter((other) => beats(candidate, other, request)).length,
  }));
  scored.sort((a, b) => b.wins - a.wins || compare(a.candidate, b.candidate, request, TIE_BREAK));
  return scored[0]!.candidate;
}
