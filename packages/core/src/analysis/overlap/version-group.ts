import { conditionsText } from '../../conditions/rules';
import { methodRule } from '../../conditions/method';
import { rangesKey, versionRule, type VersionRanges } from '../../conditions/version';
import type { TableRoute } from '../../mapping/route';
import type { Settings } from '../../options/settings';
import type { Format, Version } from '../../options/version-format';
import { VersionSeries } from '../../options/version-series';

/**
 * Routes whose mappings differ in their versions at most. Only those with the latest start at or
 * below a request's version can win, so a search need not look at the others. With `1+` and `3+`,
 * the `1+` route *leads* at version 2.
 */
export class VersionGroup<Handler> {
  /** In the order of adding. */
  readonly routes: TableRoute<Handler>[] = [];
  /** `undefined` if the routes have no range of versions. All but the first are then repeats. */
  private readonly series: VersionSeries<TableRoute<Handler>> | undefined;
  private readonly knownRanges = new Set<string>();

  constructor(
    /** This route stands for the whole group, except where versions matter. */
    readonly first: TableRoute<Handler>,
    private readonly format: Format | undefined,
  ) {
    this.series = startsOf(first)[0] && new VersionSeries(format!);
  }

  /** A repeat stays out of the series, since the route that it repeats always outranks it. */
  add(route: TableRoute<Handler>): void {
    this.routes.push(route);
    if (!this.series) return;
    const key = rangesKey(route.conditions.of(versionRule), this.format);
    if (!this.knownRanges.has(key))
      for (const start of startsOf(route)) this.series.add(start!, route);
    this.knownRanges.add(key);
  }

  /**
   * The routes that could win a request for the version. With no version, the first stands for all.
   */
  leadersAt(version: Version | undefined): readonly TableRoute<Handler>[] {
    return this.series && version ? this.series.leadersAt(version) : [this.first];
  }

  /** The routes with a range that starts at the version, or with no range for `undefined`. */
  startingAt(start: Version | undefined): readonly TableRoute<Handler>[] {
    if (this.series) return start ? this.series.startingAt(start) : [];
    return start ? [] : [this.first];
  }

  /** The routes with the next lower start. With `1+` and `3+`, version 3 gives the `1+` route. */
  before(start: Version | undefined): readonly TableRoute<Handler>[] {
    return this.series && start ? this.series.before(start) : [];
  }
}

/** A key that is equal for the routes of one version group. */
export function versionGroupKey(route: TableRoute, { versioning }: Settings): string {
  const { mapping, conditions, patterns, index } = route;
  // A route is in a group of its own if it has custom conditions, which cannot be compared, or if
  // it keeps its order of adding.
  if (mapping.conditions.length > 0 || route.ordered) return String(index);
  const ranges = conditions.of(versionRule);
  const format = versioning?.format;
  return JSON.stringify([
    patterns.map(({ source, pattern, native }) => [source, native && pattern.source]),
    mapping.order,
    conditionsText({ ...mapping, version: undefined }),
    mapping.produces,
    conditions.of(methodRule)!.takesOptions,
    // A route whose own ranges overlap may be ranked by one that is not its latest.
    ranges && overlap(ranges, format!) ? rangesKey(ranges, format) : ranges?.length === 0,
    !ranges,
  ]);
}

/** Where each range of a route starts. A route with no version has one `undefined`. */
export function startsOf({ conditions }: TableRoute): (Version | undefined)[] {
  const ranges = conditions.of(versionRule);
  return ranges?.length ? ranges.map(({ start }) => start) : [undefined];
}

function overlap(ranges: VersionRanges, { compare }: Format): boolean {
  return ranges.slice(1).some(({ start }, i) => {
    const { end } = ranges[i]!;
    return !end || compare(start, end) <= 0;
  });
}
