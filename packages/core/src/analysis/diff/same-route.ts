import { hostRule } from '../../conditions/host';
import { conditionsText } from '../../conditions/rules';
import { versionRule } from '../../conditions/version';
import type { Pattern } from '../../pattern/pattern';
import { piecesOf, type Segment } from '../../pattern/segment';
import { prefixOf, type MountedRoute, type WholeApp } from '../../whole-app/app';
import { partsInPath } from '../../whole-app/mount';
import { isInexact } from '../examples/graph';

/**
 * Gives a test of whether a route of the first app is the same as a route of the second. Two routes
 * are the same if their mappings agree, variable names aside, or if they share a name that no other
 * route has.
 */
export function sameRoutes(
  before: WholeApp,
  after: WholeApp,
): (old: MountedRoute, now: MountedRoute) => boolean {
  const byMapping = new Map<MountedRoute, MountedRoute>();
  const newer = groupBy(after.routes, keyOf);
  for (const [key, olds] of groupBy(before.routes, keyOf)) {
    // Routes with one key differ in their `order` at most, or are repeats that Express chains.
    const free = newer.get(key) ?? [];
    for (const needsEqualOrder of [true, false]) {
      for (const old of olds.filter((one) => !byMapping.has(one))) {
        const at = free.findIndex((now) => !needsEqualOrder || orderOf(now) === orderOf(old));
        if (at >= 0) byMapping.set(old, free.splice(at, 1)[0]!);
      }
    }
  }
  const [oldNames, newNames] = [before, after].map(({ routes }) => groupBy(routes, nameOf));
  return (old, now) => {
    const name = nameOf(old);
    const isOnlyOne = oldNames!.get(name)!.length === 1 && newNames!.get(name)?.length === 1;
    return byMapping.get(old) === now || (name !== undefined && name === nameOf(now) && isOnlyOne);
  };
}

const orderOf = ({ route }: MountedRoute): number => route.mapping.order;
const nameOf = ({ route }: MountedRoute): string | undefined => route.mapping.name;

function keyOf({ route, table }: MountedRoute): string {
  const mount = partsInPath(prefixOf(table))
    .map(({ pattern, source }) => (pattern ? textOf(pattern, -1) : source))
    .join('');
  const paths = route.patterns.map((written) => {
    const own = isInexact(written) ? written.source : textOf(written.pattern);
    return mount !== '' && own === '/' ? mount : mount + own;
  });
  const format = table.engine.settings.versioning?.format;
  const versions = (route.conditions.of(versionRule) ?? []).map(({ start, end }) =>
    [start, end].map((version) => version && (format!.plain?.(version) ?? version.text)),
  );
  const hosts = route.conditions.of(hostRule)?.map((host) => textOf(host).toLowerCase());
  const others = conditionsText({ ...route.mapping, host: [], version: undefined });
  return JSON.stringify([paths.sort(), hosts?.sort(), versions, others]);
}

/**
 * A pattern's text without the names of its variables. A literal's key depends on whether its table
 * ignores case, so its text is used.
 */
function textOf({ segments }: Pattern, end?: number): string {
  const spell = (segment: Segment): string =>
    piecesOf(segment)
      .map((piece) =>
        piece.kind === 'literal'
          ? encodeURIComponent(piece.text).replaceAll('*', '%2A')
          : piece.key,
      )
      .join('');
  return segments
    .slice(0, end)
    .map((segment) => `/${segment.kind === 'double-star' ? '**' : spell(segment)}`)
    .join('');
}

function groupBy<Item, Key>(items: readonly Item[], keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}
