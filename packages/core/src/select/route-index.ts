import type { TableRoute } from '../mapping/route';
import type { Settings } from '../options/settings';
import type { RequestPath } from '../path/read';
import { Bucket, bucketKey, type FittingBucket } from './bucket';
import { ComparedValues } from './compared-values';
import { IndexedPattern, Trie } from './trie';

type IndexedPatterns<Handler> = readonly IndexedPattern<Handler>[];

/** The trie, with each of its lists sorted into buckets when a request first comes to it. */
export class RouteIndex<Handler> {
  readonly trie: Trie<Handler>;
  readonly compared = new ComparedValues();
  /** How often a route has been added or removed. */
  changes = 0;
  private readonly buckets = new Map<IndexedPatterns<Handler>, Bucket<Handler>[]>();

  constructor(private readonly settings: Settings) {
    this.trie = new Trie(settings);
  }

  add(route: TableRoute<Handler>): void {
    const entries = route.patterns.map((written) => new IndexedPattern(route, written));
    for (const entry of entries) {
      // A variant with a constraint compiles a regex, and that must not wait for a request.
      if (entry.written.pattern.constrainedVariables > 0) entry.variantsUnder(this.settings);
    }
    for (const entry of entries) {
      const buckets = this.buckets.get(this.trie.add(entry));
      if (buckets) addTo(buckets, entry);
    }
    this.compared.count(route.conditions.inputs, 1);
    this.changes++;
  }

  remove(route: TableRoute<Handler>): void {
    for (const written of route.patterns) {
      const list = this.trie.remove(written);
      const buckets = this.buckets.get(list) ?? [];
      const at = buckets.findIndex((bucket) => bucket.remove(written));
      if (buckets[at]?.entries.length === 0) buckets.splice(at, 1);
      if (list.length === 0) this.buckets.delete(list);
    }
    this.compared.count(route.conditions.inputs, -1);
    this.changes++;
  }

  /** Every bucket that fits the path, and perhaps a few that do not. */
  bucketsNear(path: RequestPath): Bucket<Handler>[] {
    return this.trie.listsNear(path).flatMap((list) => {
      if (!this.buckets.has(list)) this.buckets.set(list, sortIntoBuckets(list));
      return this.buckets.get(list)!;
    });
  }
}

function sortIntoBuckets<Handler>(entries: IndexedPatterns<Handler>): Bucket<Handler>[] {
  const byKey = new Map<string, Bucket<Handler>>();
  for (const entry of entries) {
    const key = entries.length === 1 ? '' : bucketKey(entry);
    if (!byKey.has(key)) byKey.set(key, new Bucket());
    byKey.get(key)!.add(entry);
  }
  return [...byKey.values()];
}

function addTo<Handler>(buckets: Bucket<Handler>[], entry: IndexedPattern<Handler>): void {
  const key = bucketKey(entry);
  // Most buckets differ in their source, and comparing that is quicker than making a key.
  let bucket = buckets.find(
    ({ sample }) => sample.written.source === entry.written.source && bucketKey(sample) === key,
  );
  if (!bucket) buckets.push((bucket = new Bucket()));
  bucket.add(entry);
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
