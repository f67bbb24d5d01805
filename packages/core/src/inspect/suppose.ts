import { methodRule } from '../conditions/method';
import type { Refusal } from '../conditions/rule';
import { Conditions } from '../conditions/rules';
import type { Settings } from '../options/settings';
import type { Version } from '../options/version-format';
import type { Source } from '../options/version-source';
import type { ParsedRequest } from '../request/parsed-request';
import { decide } from '../select/decide';
import { Candidate } from '../select/candidate';
import { TableRoute } from '../mapping/route';
import type { Trace } from '../select/select';

/**
 * Settings under which a request asks for `version`, unless one of `sources` says otherwise. A
 * default function is not called, since it expects a real client.
 */
export function supposingVersion(
  settings: Settings,
  version: Version | undefined,
  sources: readonly Source[],
): Settings {
  const { versioning } = settings;
  if (!versioning) return settings;
  const fallback = version ?? versioning.default;
  const supposed = { ...versioning, sources, default: fallback, defaultFor: undefined };
  return { ...settings, versioning: supposed };
}

/**
 * The route or refusal that takes a request which is meant for `own`, or `undefined` if `own` wins.
 * No made-up request could meet a custom condition, so those of `own` are supposed to hold and
 * those of other routes to fail.
 */
export function rivalOf(
  own: Candidate,
  candidates: readonly Candidate[],
  request: ParsedRequest,
  trace?: Trace,
): Candidate | Refusal | undefined {
  const { route } = own;
  const others = candidates.filter(
    ({ route: other }) =>
      other !== route && other.mapping.conditions.length === 0 && !route.repeats(other),
  );
  const standIn = new Candidate(withConditionsMet(route, request.settings), own.variants);
  const winner = decide([standIn, ...others], request, false, (rejected, rule, refusal) =>
    trace?.(rejected === standIn ? own : rejected, rule, refusal),
  );
  return winner === standIn ? undefined : winner;
}

/**
 * A copy of a route whose custom conditions always hold. A route without any is returned as it is.
 */
export function withConditionsMet<Handler>(
  route: TableRoute<Handler>,
  settings: Settings,
): TableRoute<Handler> {
  if (route.mapping.conditions.length === 0) return route;
  const met = route.mapping.conditions.map(({ kind }) => ({ kind, match: () => true }));
  const mapping = { ...route.mapping, conditions: met };
  const { takesOptions } = route.conditions.of(methodRule)!;
  const conditions = new Conditions(mapping, settings, takesOptions);
  const { handler, patterns, index, ordered } = route;
  return new TableRoute(
    handler,
    mapping,
    patterns,
    conditions,
    index,
    undefined,
    undefined,
    ordered,
  );
}
