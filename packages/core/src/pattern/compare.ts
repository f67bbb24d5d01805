/*
 * The comparators, which say which of two patterns is the more specific for a path that both fit.
 * Each tries its rules in turn, and the first rule that tells the two apart gives the *verdict*.
 */
import { checkOption } from '../errors/check';
import type { Comparator } from '../types/pattern';
import { coversSegment } from './covers';
import type { Pattern } from './pattern';
import type { Segment } from './segment';

/** The rules by which one pattern beats another. */
export const PatternRule = {
  notCatchAll: 1,
  equalsPath: 2,
  notOpen: 3,
  fewerWildcards: 4,
  longer: 5,
  fewerStars: 6,
  fewerVariables: 7,
  leftmost: 8,
  custom: 9,
  nativeMatcher: 10,
  morePatterns: 11,
  narrower: 12,
} as const;

/** The `PatternRule` that decided, negated if the first pattern won. It is 0 for a tie. */
export type Verdict = number;

/** The path that both patterns fit. A custom comparator gets its text. */
export interface ComparedPath {
  readonly text: string;
  /** True if the pattern is all literals and fits, or has the path's text: `/a/*` for `/a/*`. */
  isEqualled(pattern: Pattern): boolean;
}

export type PatternOrder = (a: Pattern, b: Pattern, compared: ComparedPath) => Verdict;

/** The verdict of a rule under which the lower number wins. */
export function lower(a: number | boolean, b: number | boolean, rule: number): Verdict {
  return a < b ? -rule : a > b ? rule : 0;
}

const isCatchAll = (pattern: Pattern): boolean => pattern.open && pattern.segments.length === 1;
const antWeight = (p: Pattern): number => p.variables + p.stars + 2 * p.doubleStars;
const pathPatternWeight = (p: Pattern): number => p.variables + 100 * p.stars;

const ant: PatternOrder = (a, b, compared) => {
  if (isCatchAll(a) || isCatchAll(b)) {
    return lower(isCatchAll(a), isCatchAll(b), PatternRule.notCatchAll);
  }
  const aEquals = compared.isEqualled(a);
  const bEquals = compared.isEqualled(b);
  if (aEquals || bEquals) return lower(bEquals, aEquals, PatternRule.equalsPath);
  if (a.open && b.open) return lower(b.length, a.length, PatternRule.longer);
  return (
    lower(a.open && b.doubleStars === 0, b.open && a.doubleStars === 0, PatternRule.notOpen) ||
    lower(antWeight(a), antWeight(b), PatternRule.fewerWildcards) ||
    lower(b.length, a.length, PatternRule.longer) ||
    lower(a.stars, b.stars, PatternRule.fewerStars) ||
    lower(a.variables, b.variables, PatternRule.fewerVariables)
  );
};

const pathPattern: PatternOrder = (a, b, compared) =>
  lower(compared.isEqualled(b), compared.isEqualled(a), PatternRule.equalsPath) ||
  lower(a.open, b.open, PatternRule.notOpen) ||
  (a.open ? lower(b.length, a.length, PatternRule.longer) : 0) ||
  lower(pathPatternWeight(a), pathPatternWeight(b), PatternRule.fewerWildcards) ||
  lower(b.length, a.length, PatternRule.longer);

/**
 * The kinds of segment, narrowest first. `end` stands for a pattern that has no segment left. So on
 * the path `/a`, `/a` beats `/a/**`, and `/{*rest}/a` beats `/{*rest}`.
 */
const KIND_RANKS = {
  literal: 0,
  mixed: 1,
  constrained: 2,
  variable: 3,
  star: 4,
  end: 5,
  'double-star': 6,
};

function kindRank(segment: Segment | undefined): number {
  const constrained = segment?.kind === 'variable' && segment.constraint;
  return KIND_RANKS[constrained ? 'constrained' : (segment?.kind ?? 'end')];
}

/** The first segment that differs in kind decides: `/a/{x}/{y}` beats `/{x}/b/c`. */
export const leftmost: PatternOrder = ({ segments: a }, { segments: b }) => {
  for (let i = 0; a[i] || b[i]; i++) {
    const verdict = lower(kindRank(a[i]), kindRank(b[i]), PatternRule.leftmost);
    if (verdict !== 0) return verdict;
  }
  return 0;
};

/** A pattern that is narrower in one segment and wider in none wins. Otherwise `ant` decides. */
export const narrowest: PatternOrder = (a, b, compared) =>
  narrowerEverywhere(a, b) || ant(a, b, compared);

/**
 * Compares the segments that take the same part of a path. So what follows a double star is lined
 * up from the right, and `/{a}/{b}/{c}/tags` is narrower than `/{*name}/tags`.
 */
function narrowerEverywhere(a: Pattern, b: Pattern): Verdict {
  const inStep =
    a.segments.length === b.segments.length &&
    a.segments.every((segment, i) => isDoubleStar(segment) === isDoubleStar(b.segments[i]!));
  // Out of step, patterns line up only around one double star. With two, only the path could say
  // where the segments between them fall. With none, no path fits both patterns.
  if (!inStep && Math.max(a.doubleStars, b.doubleStars) !== 1) return 0;
  const fixed = inStep || a.doubleStars === 0 ? a : b.doubleStars === 0 ? b : undefined;
  // If both have a double star, imagine a path so long that what stands before one never meets
  // what stands after the other.
  const count = fixed ? fixed.segments.length : a.segments.length + b.segments.length;

  // A double star makes a pattern wider even on a path where it takes nothing.
  let verdict = lower(a.doubleStars, b.doubleStars, PatternRule.narrower);
  for (let i = 0; i < count; i++) {
    const here = inStep
      ? narrowerSegment(a.segments[i]!, b.segments[i]!)
      : narrowerSegment(segmentAt(a, i, count), segmentAt(b, i, count));
    if (here * verdict < 0) return 0;
    verdict ||= here;
  }
  return verdict;
}

/** Two mixed segments are compared character by character, which is slow, so verdicts are kept. */
const mixedVerdicts = new WeakMap<Segment, WeakMap<Segment, Verdict>>();

/** Segments of different kinds go by kind. Of two mixed ones, `{name}.tar.gz` beats `{name}.gz`. */
function narrowerSegment(a: Segment, b: Segment): Verdict {
  if (a.kind !== 'mixed' || b.kind !== 'mixed') {
    return lower(kindRank(a), kindRank(b), PatternRule.narrower);
  }
  let known = mixedVerdicts.get(a);
  if (!known) mixedVerdicts.set(a, (known = new WeakMap()));
  if (!known.has(b)) {
    known.set(b, lower(coversSegment(a, b), coversSegment(b, a), PatternRule.narrower));
  }
  return known.get(b)!;
}

/**
 * The segment of a pattern that takes segment `i` of a path with `count` segments. The pattern has
 * one double star, or else exactly `count` segments.
 */
function segmentAt({ segments }: Pattern, i: number, count: number): Segment {
  const star = segments.findIndex(isDoubleStar);
  return segments[i < star ? i : Math.max(star, segments.length - (count - i))]!;
}

function isDoubleStar({ kind }: Segment): boolean {
  return kind === 'double-star';
}

const BUILT_IN = new Map<unknown, PatternOrder>([
  ['ant', ant],
  ['path-pattern', pathPattern],
  ['leftmost', leftmost],
  ['narrowest', narrowest],
]);

export function resolveComparator(option: unknown = 'ant'): PatternOrder {
  if (typeof option === 'function') {
    return (a, b, { text }) =>
      Math.sign((option as Comparator)(a, b, text) || 0) * PatternRule.custom;
  }
  const advice =
    "Write 'ant', 'path-pattern', 'leftmost', 'narrowest' or a function (a, b, path) => number.";
  return BUILT_IN.get(option) ?? checkOption.fail('comparator', option, advice);
}
