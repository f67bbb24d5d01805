import { conditionsText } from '../conditions/rules';
import { versionRule } from '../conditions/version';
import type { Format, Version } from '../options/version-format';
import { VersionSeries } from '../options/version-series';
import type { IndexedPattern } from './trie';

/** The routes of one bucket in series, so that a version leads to the few that can win. */
export class VersionIndex<Handler> {
  /**
   * Whether `search` is safe here: leaving out the routes that it does not find changes no answer.
   */
  readonly isUsable: boolean;
  /** The routes that are in no series, since they have no range or several. */
  private readonly others: IndexedPattern<Handler>[] = [];
  /**
   * The routes of each series. They are sorted on the first call of `search`, which has the format.
   */
  private readonly groups: IndexedPattern<Handler>[][];
  private series: VersionSeries<IndexedPattern<Handler>>[] | undefined = undefined;

  constructor(entries: readonly IndexedPattern<Handler>[]) {
    const byKey = new Map<string, IndexedPattern<Handler>[]>();
    for (const entry of entries) {
      const { mapping, conditions } = entry.route;
      const key = `${mapping.produces.join()}${conditionsText({ ...mapping, version: undefined })}`;
      if (conditions.of(versionRule)?.length !== 1) this.others.push(entry);
      else if (!byKey.get(key)?.push(entry)) byKey.set(key, [entry]);
    }
    this.groups = [...byKey.values()];
    // Three host patterns, or a user's `compare`, can rank in a circle, and there every route counts.
    const hosts = new Set(entries.map(({ route }) => route.mapping.host.join()));
    const hasCustom = entries.some(({ route }) => route.mapping.conditions.length > 0);
    this.isUsable = this.groups.length > 0 && hosts.size < 3 && !hasCustom;
  }

  /** One of the versioned routes. */
  get sample(): IndexedPattern<Handler> {
    return this.groups[0]![0]!;
  }

  /** The routes that can win. A series that starts too high gives its first, to be refused. */
  search(version: Version, format: Format): IndexedPattern<Handler>[] {
    this.series ??= this.groups.map((group) => {
      const series = new VersionSeries<IndexedPattern<Handler>>(format);
      for (const entry of group)
        series.add(entry.route.conditions.of(versionRule)![0]!.start, entry);
      return series;
    });
    return [...this.others, ...this.series.flatMap((series) => series.leadersAt(version))];
  }
}
