import type { TableRoute } from '../mapping/route';
import type { Settings } from '../options/settings';
import type { RequestPath } from '../path/read';
import { Bucket, type FittingBucket } from './bucket';
import { IndexedPattern, Trie } from './trie';

type Entries<Handler> = readonly IndexedPattern<Handler>[];

/** The trie, with each of its lists sorted into buckets when a request first comes to it. */
export class RouteIndex<Handler> {
  readonly trie: Trie<Handler>;
  private readonly buckets = new Map<Entries<Handler>, readonly Bucket<Handler>[]>();

  constructor(private readonly settings: Settings) {
    this.trie = new Trie(settings);
  }

  add(route: TableRoute<Handler>): void {
    const entries = route.patterns.map((written) => new IndexedPattern(route, written));
    for (const entry of entries) {
      // A variant with a constraint compiles a regex, and that must not wait for a request.
      if (entry.written.pattern.constrainedVariables > 0) entry.variantsUnder(this.settings);
    }
    for (const entry of entries) this.buckets.delete(this.trie.add(entry));
  }

  remove(route: TableRoute<Handler>): void {
    for (const written of route.patterns) this.buckets.delete(this.trie.remove(written));
  }

  /** Every bucket that fits the path, and perhaps a few that do not. */
  bucketsNear(path: RequestPath): Bucket<Handler>[] {
    return this.trie.listsNear(path).flatMap((list) => {
      if (!this.buckets.has(list)) this.buckets.set(list, Bucket.sort(list));
      return this.buckets.get(list)!;
    });
  }
}

export function fittingOf<Handler>(
  buckets: readonly Bucket<Handler>[],
  path: RequestPath,
  settings: Settings,
): FittingBucket<Handler>[] {
  const fitting: FittingBucket<Handler>[] = [];
  for (const bucket of buckets) {
    const variant = bucket.sample.variantOn(path, settings);
    if (variant) fitting.push({ bucket, variant });
  }
  return fitting;
}
