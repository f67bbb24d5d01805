import { hostRule } from '../conditions/host';
import { methodRule } from '../conditions/method';
import type { Conditions } from '../conditions/rules';
import type { Variant } from '../path/variant';
import type { ParsedRequest } from '../request/parsed-request';
import { Candidate } from './candidate';
import { HostIndex } from './host-index';
import { compareVariants } from './rank';
import type { IndexedPattern } from './trie';
import { VersionIndex } from './version-index';

/** What some routes ask of a request, all taken together. */
export interface Demands {
  /** As in `Conditions`. */
  readonly slots: number;
  readonly vary: readonly string[];
}

/**
 * The routes that have the very same pattern and `order`. They fit the same paths and rank the same
 * by path, so one test serves for all, whether they are two methods or ten thousand tenants.
 */
export class Bucket<Handler = unknown> {
  readonly demands: Demands;
  /** No route here has a second pattern, which could lift it above its neighbours. */
  readonly isSelfContained: boolean;
  private readonly anyHost: readonly IndexedPattern<Handler>[];
  private readonly byHost: HostIndex<IndexedPattern<Handler>> | undefined = undefined;
  private byMethod: Map<string, Demands> | undefined = undefined;
  private knownVersions: VersionIndex<Handler> | undefined = undefined;

  private constructor(readonly entries: readonly IndexedPattern<Handler>[]) {
    this.demands = demandsOf(entries);
    this.isSelfContained = entries.every(({ route }) => route.patterns.length === 1);
    for (const entry of entries) {
      for (const host of conditionsOf(entry).of(hostRule) ?? []) {
        (this.byHost ??= new HostIndex()).add(host, entry);
      }
    }
    this.anyHost = this.byHost
      ? entries.filter((entry) => !conditionsOf(entry).of(hostRule))
      : entries;
  }

  static sort<Handler>(entries: readonly IndexedPattern<Handler>[]): Bucket<Handler>[] {
    const byKey = new Map<string, IndexedPattern<Handler>[]>();
    for (const entry of entries) {
      const { source, pattern, native, nativeSegments } = entry.written;
      const { order } = entry.route.mapping;
      const key = JSON.stringify([order, source, pattern.source, native, nativeSegments]);
      if (!byKey.get(key)?.push(entry)) byKey.set(key, [entry]);
    }
    return [...byKey.values()].map((same) => new Bucket(same));
  }

  /** Stands for all of them in whatever depends on the pattern and `order` alone. */
  get sample(): IndexedPattern<Handler> {
    return this.entries[0]!;
  }

  get versions(): VersionIndex<Handler> {
    return (this.knownVersions ??= new VersionIndex(this.entries));
  }

  /** All but those that are for other hosts. The host rule still has to try the rest. */
  forHost(request: ParsedRequest): readonly IndexedPattern<Handler>[] {
    return this.byHost ? [...this.anyHost, ...this.byHost.collect(request.hostname)] : this.anyHost;
  }

  /** Of the routes that take the request's method. It is for the cache, which knows few methods. */
  demandsFor(request: ParsedRequest): Demands {
    let demands = this.byMethod?.get(request.method);
    if (demands) return demands;
    demands = demandsOf(
      this.entries.filter((entry) => {
        const candidate = new Candidate(entry.route, entry.variantsUnder(request.settings));
        return methodRule.match(candidate.conditions.of(methodRule)!, request, candidate);
      }),
    );
    if (this.entries.length > WORTH_KEEPING)
      (this.byMethod ??= new Map()).set(request.method, demands);
    return demands;
  }
}

/** For fewer routes than this, working `demandsFor` out again costs less than keeping it. */
const WORTH_KEEPING = 8;

/** A bucket whose pattern fits a path, and the variant in which it does. */
export interface FittingBucket<Handler = unknown> {
  readonly bucket: Bucket<Handler>;
  readonly variant: Variant;
}

/**
 * The bucket that beats every other by `order` or by path, if there is one. If one of its routes
 * passes the conditions, no route outside it can win, so none of those needs a look.
 */
export function leaderOf<Handler>(
  fitting: readonly FittingBucket<Handler>[],
  request: ParsedRequest,
): Bucket<Handler> | undefined {
  const orderOf = ({ bucket }: FittingBucket): number => bucket.sample.route.mapping.order;
  const beats = (a: FittingBucket, b: FittingBucket): boolean =>
    (orderOf(a) - orderOf(b) || compareVariants(a.variant, b.variant, request)) < 0;
  if (fitting.length === 0) return undefined;
  const leader = fitting.reduce((best, other) => (beats(other, best) ? other : best));
  const isClear = fitting.every((other) => other === leader || beats(leader, other));
  return isClear && leader.bucket.isSelfContained ? leader.bucket : undefined;
}

function conditionsOf({ route }: IndexedPattern): Conditions {
  return route.conditions;
}

function demandsOf(entries: readonly IndexedPattern[]): Demands {
  const all = [...new Set(entries.map(conditionsOf))];
  if (all.length === 1) return all[0]!;
  return {
    slots: all.reduce((bits, { slots }) => bits | slots, 0),
    vary: [...new Set(all.flatMap(({ vary }) => vary))],
  };
}
