import type { Format, Version } from './version-format';

/** Anything with a first version: here, one range of one route. */
type Ranges = readonly { readonly start: Version }[];

/**
 * The versions at which the routes of a table start. Without a `supported` list, they are all the
 * versions that the table knows. Adding and removing are cheap; the list is sorted when it is read.
 */
export class VersionStarts {
  /** Routes with the same conditions share their ranges, so each is counted. */
  private readonly counts = new Map<Version, number>();
  private known: readonly Version[] | undefined = undefined;

  constructor(private readonly format: Format) {}

  add(ranges: Ranges | undefined): void {
    if (ranges) this.count(ranges, 1);
  }

  remove(ranges: Ranges | undefined): void {
    if (ranges) this.count(ranges, -1);
  }

  /** Lowest first, with one spelling of each. */
  get sorted(): readonly Version[] {
    return (this.known ??= distinctVersions(this.counts.keys(), this.format));
  }

  get highest(): Version | undefined {
    return this.sorted.at(-1);
  }

  private count(ranges: Ranges, change: number): void {
    for (const { start } of ranges) {
      const count = (this.counts.get(start) ?? 0) + change;
      if (count > 0) this.counts.set(start, count);
      else this.counts.delete(start);
    }
    this.known = undefined;
  }
}

/** Lowest first. Of equal versions, such as `1` and `1.0`, the first one given stays. */
export function distinctVersions(versions: Iterable<Version>, { compare }: Format): Version[] {
  return [...versions]
    .sort(compare)
    .filter((version, i, all) => i === 0 || compare(all[i - 1]!, version) !== 0);
}
