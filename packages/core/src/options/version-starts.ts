import { distinctVersions } from './sorted-versions';
import type { Format, Version } from './version-format';

/** The version ranges of one route. Only their starts matter here. */
type Ranges = readonly { readonly start: Version }[];

/**
 * The versions at which the routes of a table start. Without a `supported` list, they are all the
 * versions that the table knows. Adding and removing are cheap; the list is sorted when it is read.
 */
export class VersionStarts {
  /** How many routes have each start. Routes with equal conditions share one `Version` object. */
  private readonly counts = new Map<Version, number>();
  private known: readonly Version[] | undefined = undefined;

  constructor(private readonly format: Format) {}

  add(ranges: Ranges | undefined): void {
    if (ranges) this.count(ranges, 1);
  }

  remove(ranges: Ranges | undefined): void {
    if (ranges) this.count(ranges, -1);
  }

  /** Lowest first. Of `1` and `1.0` the shorter stays, whichever route was added first. */
  get sorted(): readonly Version[] {
    return (this.known ??= distinctVersions(
      [...this.counts.keys()].sort(
        ({ text: a }, { text: b }) => a.length - b.length || (a < b ? -1 : 1),
      ),
      this.format,
    ));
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
