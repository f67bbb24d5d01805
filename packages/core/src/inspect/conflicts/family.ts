import { conditionsText } from '../../conditions/rules';
import { methodRule } from '../../conditions/method';
import { rangesKey, versionRule, type VersionRanges } from '../../conditions/version';
import type { TableRoute } from '../../mapping/route';
import type { Settings } from '../../options/settings';
import type { Format, Version } from '../../options/version-format';
import { countUpTo } from '../sample/versions';

/** The routes of a family that have a range with one start, or else no version. */
interface Generation<Handler> {
  readonly start: Version | undefined;
  /** By their ranges. Of repeats it has the first, which outranks the others. */
  readonly routes: Map<string, TableRoute<Handler>>;
}

/**
 * Routes whose mappings differ in their versions at most. On any one request, only those with the
 * latest start that is not too late can win. So a search need not look at the others.
 */
export class Family<Handler> {
  /** In the order of adding. */
  readonly routes: TableRoute<Handler>[] = [];
  /** By rising start. */
  private readonly generations: Generation<Handler>[] = [];

  constructor(
    /** It stands for all in whatever is not about versions. */
    readonly first: TableRoute<Handler>,
    private readonly format: Format | undefined,
  ) {}

  add(route: TableRoute<Handler>): void {
    this.routes.push(route);
    const key = rangesKey(route.conditions.of(versionRule), this.format);
    for (const start of startsOf(route)) {
      let generation = this.generationOf(start);
      if (!generation) {
        generation = { start, routes: new Map() };
        this.generations.splice(this.countUpTo(start), 0, generation);
      }
      if (!generation.routes.has(key)) generation.routes.set(key, route);
    }
  }

  /** Those that could win a request for the version. If all start later, the earliest. */
  leadersAt(version: Version | undefined): TableRoute<Handler>[] {
    return routesOf(this.generations[Math.max(0, this.countUpTo(version) - 1)]);
  }

  /** Those with a range that starts at the version, or with no version for `undefined`. */
  startingAt(version: Version | undefined): TableRoute<Handler>[] {
    return routesOf(this.generationOf(version));
  }

  /** Those that led at this start before any route began there. */
  before(start: Version | undefined): TableRoute<Handler>[] {
    return routesOf(this.generations[this.countUpTo(start) - 2]);
  }

  private generationOf(version: Version | undefined): Generation<Handler> | undefined {
    const generation = this.generations[Math.max(0, this.countUpTo(version) - 1)];
    const start = generation?.start;
    const isSame =
      start && version ? this.format!.compare(start, version) === 0 : start === version;
    return isSame ? generation : undefined;
  }

  private countUpTo(version: Version | undefined): number {
    if (!version || !this.generations[0]?.start) return 0;
    return countUpTo(this.generations, ({ start }) => this.format!.compare(start!, version) <= 0);
  }
}

/** Equal for the routes of one family. */
export function familyKey(route: TableRoute, { versioning }: Settings): string {
  const { mapping, conditions, patterns, index } = route;
  // Nothing says whether two custom conditions are alike.
  if (mapping.conditions.length > 0) return String(index);
  const ranges = conditions.of(versionRule);
  const format = versioning?.format;
  return JSON.stringify([
    patterns.map(({ source, pattern, native }) => [source, native && pattern.source]),
    mapping.order,
    conditionsText({ ...mapping, version: undefined }),
    mapping.produces,
    conditions.of(methodRule)!.takesOptions,
    // A route whose own ranges overlap may be ranked by one that is not its latest.
    ranges && overlap(ranges, format!) ? rangesKey(ranges, format) : !ranges,
  ]);
}

/** Where each range of a route starts. A route with no version has one `undefined`. */
export function startsOf({ conditions }: TableRoute): (Version | undefined)[] {
  return conditions.of(versionRule)?.map(({ start }) => start) ?? [undefined];
}

function overlap(ranges: VersionRanges, { compare }: Format): boolean {
  return ranges.slice(1).some(({ start }, i) => {
    const { end } = ranges[i]!;
    return !end || compare(start, end) <= 0;
  });
}

function routesOf<Handler>(generation: Generation<Handler> | undefined): TableRoute<Handler>[] {
  return generation ? [...generation.routes.values()] : [];
}
