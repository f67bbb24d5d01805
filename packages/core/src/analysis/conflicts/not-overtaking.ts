import { describeWithLocation } from '../../inspect/describe';
import { isNarrower } from '../../mapping/order-of-adding';
import type { TableRoute } from '../../mapping/route';
import { asWritten } from '../examples/graph';
import { describeExample } from '../examples/requests';
import type { Rival } from '../overlap/overlap-index';
import type { Finding } from './conflict';
import type { Trials } from './trials';

/**
 * Finds a route that keeps its order of adding and runs after a wider one. The app behaves as it
 * did under its framework, so start-up does not report this.
 */
export function findNotOvertaking<Handler>(
  route: TableRoute<Handler>,
  inTheWay: readonly Rival<Handler>[],
  trials: Trials<Handler>,
): Finding<Handler> | undefined {
  const isWider = (other: TableRoute): boolean =>
    !!other.ordered && isNarrower(route, other, trials.settings);
  if (!route.ordered || !inTheWay.some(({ versionGroup }) => isWider(versionGroup.first)))
    return undefined;
  const subjects = [{ route, variant: asWritten(route.patterns[0]!) }];
  return trials.ask(() => {
    const [example] = trials.examples({
      subjects,
      rivals: [],
      versions: [undefined],
      isPlain: true,
    });
    const rivals = trials.index.overlapping(route, subjects[0]!.variant);
    const winner = example && trials.run(example, { subjects, rivals })?.first?.route;
    if (!winner || !isWider(winner)) return undefined;
    const message =
      `${describeWithLocation(route)} is narrower than ${describeWithLocation(winner)}, but keeps ` +
      `its place behind it, as for ${describeExample(example.request)}. To have it run first, ` +
      'give it a mapping: { path: … }.';
    const routes = [route, winner];
    return {
      kind: 'suspicious',
      routes,
      example: example.request,
      message,
      atStartUp: 'is-silent',
    };
  });
}
