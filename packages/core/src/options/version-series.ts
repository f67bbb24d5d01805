import { countUpTo } from './sorted-versions';
import type { Format, Version } from './version-format';

/**
 * Routes that differ in nothing but their versions, sorted by where those start. A request can only
 * go to the routes with the highest start at or below its version, and a binary search finds those.
 * Matching and the search for conflicts both use this.
 */
export class VersionSeries<Item> {
  /** One step for each starting version, lowest first. */
  private readonly steps: { readonly start: Version; readonly items: Item[] }[] = [];

  constructor(private readonly format: Format) {}

  add(start: Version, item: Item): void {
    const at = this.stepsUpTo(start);
    const step = this.steps[at - 1];
    if (step && this.format.compare(step.start, start) === 0) step.items.push(item);
    else this.steps.splice(at, 0, { start, items: [item] });
  }

  /** The items that could win a request for the version, or the earliest if all start later. */
  leadersAt(version: Version): readonly Item[] {
    return this.steps[Math.max(0, this.stepsUpTo(version) - 1)]?.items ?? [];
  }

  /** The items that start at this very version. */
  startingAt(version: Version): readonly Item[] {
    const step = this.steps[this.stepsUpTo(version) - 1];
    return step && this.format.compare(step.start, version) === 0 ? step.items : [];
  }

  /** The items with the next lower start. With `1+` and `3+`, version 3 gives the `1+` route. */
  before(version: Version): readonly Item[] {
    const below = countUpTo(this.steps, ({ start }) => this.format.compare(start, version) < 0);
    return this.steps[below - 1]?.items ?? [];
  }

  private stepsUpTo(version: Version): number {
    return countUpTo(this.steps, ({ start }) => this.format.compare(start, version) <= 0);
  }
}
