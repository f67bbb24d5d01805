import { coversVersion, versionRule } from '../../conditions/version';
import type { TableRoute } from '../../mapping/route';
import type { Version } from '../../options/version-format';
import { COST } from '../examples/budget';
import { boundsOf, versionsOf, withGaps } from '../examples/versions';
import type { Rival } from '../overlap/overlap-index';
import type { Trials } from './trials';

/**
 * A route's own versions, and then those at which a rival may not apply: before its start, or just
 * past its end. This is a generator, since the first version is often enough.
 */
export function* versionsToTry<Handler>(
  route: TableRoute,
  rivals: readonly Rival<Handler>[],
  { settings, walker }: Trials<Handler>,
): Generator<Version | undefined, void> {
  const own = new Set<Version | undefined>();
  for (const version of versionsOf(route, settings)) {
    own.add(version);
    yield version;
  }
  const versionGroups = [...new Set(rivals.map(({ versionGroup }) => versionGroup))];
  if (!versionGroups.some(({ first }) => first.conditions.of(versionRule))) return;
  const { supported, format } = settings.versioning!;
  const ranges = route.conditions.of(versionRule);
  if (supported) return yield* ranges ? [] : supported;

  const bounds = boundsOf([route, ...versionGroups.flatMap(({ routes }) => routes)]);
  walker.budget.spend(COST.pair * bounds.length);
  for (const version of withGaps(bounds, format)) {
    if (!own.has(version) && coversVersion(ranges ?? [], version, format)) yield version;
  }
}
