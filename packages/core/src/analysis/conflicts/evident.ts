/*
 * A conflict is *evident* if it shows in two mappings, with no search among regexes and no help from
 * a third route. Only an evident conflict stops a start under `onConflict: 'throw'`. The first
 * release found no others, and an upgrade must not stop an app that used to start.
 */
import { versionRule } from '../../conditions/version';
import { decidingCriterion } from '../../inspect/explain/deciding-criterion';
import { coversVariant } from '../../mapping/narrower';
import { PatternRule } from '../../pattern/compare';
import type { Candidate } from '../../select/candidate';
import { isInexact } from '../examples/graph';
import { testOf } from '../examples/segment-test';
import { asksNoMore } from './asks-no-more';
import type { Subject, Trial, Trials } from './trials';

type Pair = readonly Subject<unknown>[];

/** Whether the mappings show that one route of a trial takes all the requests of the subject. */
export function isEvidentLoss<Handler>(
  { route, variant }: Subject<Handler>,
  own: Candidate<Handler>,
  { request, passed, isServed }: Trial<Handler>,
  { index, settings }: Trials<Handler>,
): boolean {
  if (!isServed || route.mapping.conditions.length > 0) return false;
  const isByFunction = settings.versioning?.sources.some(({ kind }) => kind === 'function');
  const mayNeedVersion = !isByFunction && route.conditions.of(versionRule) !== undefined;
  return passed.some((other) => {
    const { criterion, verdict } = decidingCriterion(other, own, request);
    const isByPlace =
      criterion === 'order' || (criterion === 'path' && verdict !== -PatternRule.morePatterns);
    return (
      verdict < 0 &&
      (mayNeedVersion || !other.conditions.of(versionRule)) &&
      index.variantsOf(other.route).some((wider) => coversVariant(wider, variant)) &&
      asksNoMore(other.route, route) &&
      (isByPlace || (route.patterns.length === 1 && asksNoMore(route, other.route)))
    );
  });
}

/**
 * Whether an example for two routes could be found without solving a regex. That is false if one
 * segment or host had to fit both a regex and a different test, as `11` fits `\d+` and
 * `[0-9a-f]{2}`.
 */
export function isEvidentExample(pair: Pair, values: readonly string[]): boolean {
  const hosts = new Set(pair.map(({ route }) => String(route.mapping.host)).filter(Boolean));
  if (hosts.size > 1 && [...hosts].some((host) => host.includes(':'))) return false;
  if (isPlainExample(pair, values)) return true;
  if (pair.some(({ variant }) => isInexact(variant.written))) return false;

  return values.every((value, i) => {
    const tests = pair
      .flatMap(({ variant: { pattern } }) =>
        (pattern.doubleStars > 0 ? pattern.segments : pattern.segments.slice(i, i + 1))
          .filter(({ kind }) => kind !== 'double-star')
          .map((segment) => testOf(segment, pattern.grammar)),
      )
      .filter((test) => test.takes === 'some' && test.fits(value));
    return tests.every((test) => !test.hasRegex) || tests.every(({ key }) => key === tests[0]!.key);
  });
}

/** Whether each segment of an example is `x`, `1`, or a literal of one of the routes. */
export function isPlainExample(pair: Pair, values: readonly string[]): boolean {
  const segments = pair.flatMap(({ variant }) => variant.pattern.segments);
  const literals = segments.flatMap((segment) => (segment.kind === 'literal' ? segment.text : []));
  return values.every((value) => value === 'x' || value === '1' || literals.includes(value));
}
