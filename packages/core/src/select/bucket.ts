import type { Conditions } from '../conditions/rules';
import type { RoutePattern, Variant } from '../path/variant';
import type { Pattern } from '../pattern/pattern';
import type { ParsedRequest } from '../request/parsed-request';
import { HostIndex } from './host-index';
import { compareVariants } from './rank';
import type { IndexedPattern } from './trie';
import { ValueIndex } from './value-index';
import { VersionIndex } from './version-index';

/** With fewer routes in a bucket, trying them all is as quick as a search. */
export const WORTH_SEARCHING = 8;

/**
 * The routes that have the very same pattern and `order`. They fit the same paths and rank the same
 * by path, so one test serves for all, whether they are two methods or ten thousand tenants.
 *
 * A bucket is made when a request first comes to it. From then on it is kept up to date, so that
 * adding one tenant does not make the next request pay for all of them.
 */
export class Bucket<Handler = unknown> {
  readonly entries: IndexedPattern<Handler>[] = [];
  /** For each `signature` in the bucket, the conditions of one route that has it. */
  readonly bySignature = new Map<string, Conditions>();
  /** How many routes have a second pattern, which could lift them above their neighbours. */
  withOtherPatterns = 0;
  /** How many routes are ranked by their position among the framework's own. */
  ordered = 0;
  private byHost: HostIndex<IndexedPattern<Handler>> | undefined = undefined;
  /** The routes without a `host`. This list is kept only once `byHost` exists. */
  private anyHost: IndexedPattern<Handler>[] | undefined = undefined;
  private byValue: ValueIndex<IndexedPattern<Handler>> | undefined = undefined;
  private knownVersions: VersionIndex<Handler> | undefined = undefined;

  /** One entry, which stands for all in whatever depends on the pattern and `order` alone. */
  get sample(): IndexedPattern<Handler> {
    return this.entries[0]!;
  }

  get versions(): VersionIndex<Handler> {
    return (this.knownVersions ??= new VersionIndex(this.entries));
  }

  add(entry: IndexedPattern<Handler>): void {
    const { conditions } = entry.route;
    const hosts = hostsOf(entry);
    if (hosts.length > 0 && !this.byHost) {
      this.byHost = new HostIndex();
      this.anyHost = [...this.entries];
    }
    if (hosts.length === 0) this.anyHost?.push(entry);
    for (const host of hosts) this.byHost!.add(host, entry);
    this.byValue?.add(conditions.inputs, entry);
    this.entries.push(entry);
    if (!this.bySignature.has(conditions.signature))
      this.bySignature.set(conditions.signature, conditions);
    this.count(entry, 1);
  }

  /** Says whether the pattern was in this bucket. */
  remove(written: RoutePattern): boolean {
    const { entries, anyHost, bySignature } = this;
    const at = entries.findIndex((entry) => entry.written === written);
    if (at < 0) return false;
    const entry = entries.splice(at, 1)[0]!;
    const { inputs, signature } = entry.route.conditions;
    const hosts = hostsOf(entry);
    if (hosts.length === 0) anyHost?.splice(anyHost.indexOf(entry), 1);
    for (const host of hosts) this.byHost!.remove(host, entry);
    this.byValue?.remove(inputs, entry);
    const alike = entries.find(({ route }) => route.conditions.signature === signature);
    if (alike) bySignature.set(signature, alike.route.conditions);
    else bySignature.delete(signature);
    this.count(entry, -1);
    return true;
  }

  /** The routes, without those for other hosts. The host rule still has to try the rest. */
  forHost(request: ParsedRequest): readonly IndexedPattern<Handler>[] {
    const { byHost, anyHost } = this;
    return byHost ? [...anyHost!, ...byHost.collect(request.hostname)] : this.entries;
  }

  /** A few routes, among which are all that can pass their `host`, `query` and `headers`. */
  forValues(request: ParsedRequest): readonly IndexedPattern<Handler>[] {
    const forHost = this.forHost(request);
    if (forHost.length < WORTH_SEARCHING) return forHost;
    if (!this.byValue) {
      this.byValue = new ValueIndex();
      for (const entry of this.entries) this.byValue.add(entry.route.conditions.inputs, entry);
    }
    const forValues = this.byValue.collect(request);
    return forValues.length < forHost.length ? forValues : forHost;
  }

  private count({ route }: IndexedPattern, change: number): void {
    if (route.patterns.length > 1) this.withOtherPatterns += change;
    if (route.ordered) this.ordered += change;
    this.knownVersions = undefined;
  }
}

/** The key that the entries of one bucket share. */
export function bucketKey({ route, written }: IndexedPattern): string {
  const { source, pattern, native, nativeSegments } = written;
  return JSON.stringify([route.mapping.order, source, pattern.source, native, nativeSegments]);
}

/** A bucket whose pattern fits a path, and the variant in which it does. */
export interface FittingBucket<Handler = unknown> {
  readonly bucket: Bucket<Handler>;
  readonly variant: Variant;
}

/** One route's conditions for each signature in these buckets. */
export function distinctConditions(fitting: readonly FittingBucket[]): Conditions[] {
  const all: Conditions[] = [];
  for (const { bucket } of fitting) for (const one of bucket.bySignature.values()) all.push(one);
  return all;
}

/**
 * The bucket that beats every other by `order` or by path, if there is one. If one of its routes
 * passes the conditions, no route outside it can win, so the other buckets need not be searched.
 */
export function leaderOf<Handler>(
  fitting: readonly FittingBucket<Handler>[],
  request: ParsedRequest,
): Bucket<Handler> | undefined {
  const orderOf = ({ bucket }: FittingBucket): number => bucket.sample.route.mapping.order;
  const beats = (a: FittingBucket, b: FittingBucket): boolean =>
    (orderOf(a) - orderOf(b) || compareVariants(a.variant, b.variant, request)) < 0;
  if (fitting.length === 0 || fitting.some(({ bucket }) => bucket.ordered > 0)) return undefined;
  const leader = fitting.reduce((best, other) => (beats(other, best) ? other : best));
  const isClear = fitting.every((other) => other === leader || beats(leader, other));
  return isClear && leader.bucket.withOtherPatterns === 0 ? leader.bucket : undefined;
}

function hostsOf({ route }: IndexedPattern): readonly Pattern[] {
  return route.conditions.hosts ?? [];
}
