import { conditionsText } from '../conditions/rules';
import { versionRule } from '../conditions/version';
import type { Format, Version } from '../options/version-format';
import type { IndexedPattern } from './trie';

/**
 * The routes of one bucket, in *series*: those of a series differ in nothing but their one range of
 * versions. Within a series the highest start that a request reaches beats all lower ones, so a
 * binary search finds the few that can win.
 */
export class VersionIndex<Handler> {
  /** Whether leaving out the others is sure to change nothing. */
  readonly isUsable: boolean;
  private readonly others: IndexedPattern<Handler>[] = [];
  private readonly series: IndexedPattern<Handler>[][];
  private isSorted = false;

  constructor(entries: readonly IndexedPattern<Handler>[]) {
    const byKey = new Map<string, IndexedPattern<Handler>[]>();
    for (const entry of entries) {
      const { mapping, conditions } = entry.route;
      const key = `${mapping.produces.join()}${conditionsText({ ...mapping, version: undefined })}`;
      if (conditions.of(versionRule)?.length !== 1) this.others.push(entry);
      else if (!byKey.get(key)?.push(entry)) byKey.set(key, [entry]);
    }
    this.series = [...byKey.values()];
    // Three host patterns, or a user's `compare`, can rank in a circle, and there every route counts.
    const hosts = new Set(entries.map(({ route }) => route.mapping.host.join()));
    const hasCustom = entries.some(({ route }) => route.mapping.conditions.length > 0);
    this.isUsable = this.series.length > 0 && hosts.size < 3 && !hasCustom;
  }

  /** One of the versioned routes. */
  get sample(): IndexedPattern<Handler> {
    return this.series[0]![0]!;
  }

  /** The routes that can win for a version. */
  search(version: Version, { compare }: Format): IndexedPattern<Handler>[] {
    if (!this.isSorted)
      for (const one of this.series) one.sort((a, b) => compare(startOf(a), startOf(b)));
    this.isSorted = true;
    const found = this.series.flatMap((one) => {
      const end = countWhile(one, (entry) => compare(startOf(entry), version) <= 0);
      // One that starts too high is kept to be refused, so that the version is still read.
      const start = startOf(one[Math.max(0, end - 1)]!);
      return one.slice(
        countWhile(one, (entry) => compare(startOf(entry), start) < 0),
        Math.max(1, end),
      );
    });
    return [...this.others, ...found];
  }
}

function startOf({ route }: IndexedPattern): Version {
  return route.conditions.of(versionRule)![0]!.start;
}

/** How many items pass a test that the first ones pass and the rest fail. */
function countWhile<Item>(items: readonly Item[], test: (item: Item) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (test(items[middle]!)) low = middle + 1;
    else high = middle;
  }
  return low;
}
