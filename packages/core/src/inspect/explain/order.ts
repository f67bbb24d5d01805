import { firstInOrder, isNarrower, orderedAmong } from '../../mapping/order-of-adding';
import type { Settings } from '../../options/settings';
import { quote } from '../../errors/text';
import type { Candidate } from '../../select/candidate';
import { describeRoute } from '../describe';

/** Why a route won or lost by the order of adding. Overtaking counts as the rule `path`. */
export interface OrderReason {
  readonly rule: 'path' | 'tie-break';
  readonly reason: string;
}

export interface OrderOutcome<Handler> {
  /** The route that goes on to be ranked against the routes with a mapping. */
  readonly first: Candidate<Handler>;
  readonly why: OrderReason;
  /** The other routes, in the order of adding. */
  readonly losers: Map<Candidate<Handler>, OrderReason>;
}

/** Puts `firstInOrder` into words, if several routes that keep the order of adding are left. */
export function explainOrder<Handler>(
  passed: readonly Candidate<Handler>[],
  settings: Settings,
): OrderOutcome<Handler> | undefined {
  const ordered = orderedAmong(passed);
  if (ordered.length < 2) return undefined;
  const first = firstInOrder(ordered, ({ route }) => route, settings);
  const firstAt = ordered.indexOf(first);
  const name = ({ route, variant }: Candidate): string =>
    describeRoute(route, [variant.written.source]);

  const reasonFor = (loser: Candidate, at: number): OrderReason => {
    if (at < firstAt) {
      const reason = `cannot pass a request on, so the narrower ${name(first)} overtakes it`;
      return { rule: 'path', reason };
    }
    const reason = `loses to ${name(first)}, which was added first`;
    if (!isNarrower(loser.route, first.route, settings)) return { rule: 'tie-break', reason };
    const obstacle = ordered
      .slice(0, at)
      .find(({ route }) => route.ordered!.mayPassOn || !isNarrower(loser.route, route, settings))!;
    const subject = obstacle === first ? 'that route' : name(obstacle);
    const why = obstacle.route.ordered!.mayPassOn
      ? `${subject} may pass a request on`
      : `it is not narrower than ${subject}`;
    const mapping = `{ path: ${quote(loser.variant.written.source)} }`;
    return {
      rule: 'tie-break',
      reason: `${reason}. It is narrower, but does not overtake, since ${why}. To have it ranked, give it a mapping: ${mapping}`,
    };
  };
  const losers = new Map(
    ordered.flatMap((other, at) =>
      other === first ? [] : [[other, reasonFor(other, at)] as const],
    ),
  );
  const why: OrderReason =
    firstAt === 0
      ? { rule: 'tie-break', reason: 'was added first' }
      : { rule: 'path', reason: `overtakes ${name(ordered[0]!)}, which cannot pass a request on` };
  return { first, why, losers };
}
