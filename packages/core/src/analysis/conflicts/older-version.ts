/*
 * Conditions rank before versions. So if version 2 of a route drops `consumes`, a client of version 2
 * that sends that type still reaches version 1, or is refused if version 1 has ended.
 */
import { endsBelow, versionRule } from '../../conditions/version';
import { describeWithLocation } from '../../inspect/describe';
import { decidingCriterion } from '../../inspect/explain/deciding-criterion';
import { advantage } from '../../inspect/explain/reasons';
import type { TableRoute } from '../../mapping/route';
import type { Version } from '../../options/version-format';
import { asWritten } from '../examples/graph';
import { describeExample } from '../examples/requests';
import { versionsOf } from '../examples/versions';
import { startsOf } from '../overlap/version-group';
import type { Rival } from '../overlap/overlap-index';
import { asksNoMore } from './asks-no-more';
import type { Finding } from './conflict';
import type { Subject, Trials } from './trials';

/** Finds a route of an older version that takes requests which are meant for this one. */
export function findOlderVersion<Handler>(
  route: TableRoute<Handler>,
  inTheWay: readonly Rival<Handler>[],
  trials: Trials<Handler>,
): Finding<Handler> | undefined {
  const { settings, index } = trials;
  const [start] = startsOf(route);
  const [version] = start ? versionsOf(route, settings) : [];
  if (!start || !version) return undefined;
  const { format } = settings.versioning!;
  const newer = { route, variant: asWritten(route.patterns[0]!) };
  const startsBy = (other: TableRoute, limit: Version): boolean =>
    format.compare(startsOf(other)[0]!, limit) <= 0;

  for (const { versionGroup, variant } of inTheWay) {
    const { first } = versionGroup;
    const hasDropped =
      first.conditions.spelt !== route.conditions.spelt && asksNoMore(route, first);
    if (!hasDropped || !startsOf(first)[0] || !variant.pattern.sameShape(newer.variant.pattern))
      continue;
    for (const older of versionGroup.leadersAt(version)) {
      const since = startsOf(older).findLast((own) => format.compare(own!, version) <= 0);
      if (!since || format.compare(since, start) >= 0) continue;
      // If the route without the condition existed at the older version too, the two stood side by
      // side, as `/report?export` and `/report` do. The newer route then does not replace the
      // older.
      const stoodBeside = index
        .versionGroupOf(route)!
        .leadersAt(since)
        .some((one) => startsBy(one, since));
      const finding = trials.ask(() =>
        show({ route: older, variant }, newer, version, stoodBeside, trials),
      );
      if (finding) return finding;
    }
  }
  return undefined;
}

function show<Handler>(
  older: Subject<Handler>,
  newer: Subject<Handler>,
  version: Version,
  stoodBeside: boolean,
  trials: Trials<Handler>,
): Finding<Handler> | undefined {
  const ranges = older.route.conditions.of(versionRule)!;
  if (stoodBeside && ranges.some(({ end }) => !end)) return undefined;
  const subjects = [newer, older];
  const rivals = trials.index.overlapping(older.route, older.variant);
  for (const example of trials.examples({
    subjects,
    rivals: [],
    versions: [version],
    isPlain: true,
  })) {
    const trial = trials.run(example, { subjects, rivals });
    const own = trial?.passed.find(({ route }) => route === newer.route);
    if (!trial || !own || trial.first?.route !== older.route) continue;
    const { first, request } = trial;
    const deciding = decidingCriterion(first, own, request);
    const hasEnded = endsBelow(ranges, request);
    if (deciding.criterion === 'order' || (stoodBeside && !hasEnded)) continue;
    const message =
      `${describeWithLocation(older.route)} takes requests from the newer ` +
      `${describeWithLocation(newer.route)}: ${describeExample(example.request)} ` +
      `${hasEnded ? 'is refused by' : 'goes to'} the older one, which ` +
      `${advantage(deciding, first, own, request)}. Give the newer one a lower order, ` +
      'or add it once more with the same conditions.';
    const routes = [newer.route, older.route];
    return { kind: 'suspicious', routes, example: example.request, message, atStartUp: 'warns' };
  }
  return undefined;
}
