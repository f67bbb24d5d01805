/*
 * Finds the routes that could meet on one request, without comparing all pairs. The table's own
 * index answers for one path at a time. This one answers for a whole pattern, with its hosts and
 * the query and header values that it needs.
 *
 * A *version group* holds routes that differ in their versions at most. A *rival* is one variant of
 * a version group. An *overlap key* is what the index knows of a rival.
 *
 * Invariant: an answer has every rival that it should, and perhaps a few more.
 */
import { hostRule } from '../../conditions/host';
import { keyOfInput } from '../../conditions/input';
import type { TableRoute } from '../../mapping/route';
import type { Settings } from '../../options/settings';
import type { Variant } from '../../path/variant';
import type { Pattern } from '../../pattern/pattern';
import type { Segment } from '../../pattern/segment';
import { IndexedPattern } from '../../select/trie';
import type { Budget } from '../examples/budget';
import { VersionGroup, versionGroupKey } from './version-group';
import { COLUMNS, valueColumn, type OverlapKey } from './overlap-key';
import { PrefixIndex } from './prefix-index';

export interface Rival<Handler> {
  readonly versionGroup: VersionGroup<Handler>;
  /** A variant of the version group's first route. */
  readonly variant: Variant;
}

/** A rival on one of its hosts. */
interface IndexedRival<Handler> extends OverlapKey {
  readonly rival: Rival<Handler>;
}

/** A query key or header gets a column of the index once routes ask for this many of its values. */
const MANY_VALUES = 8;
/** Each column slows every lookup a little. */
const MOST_COLUMNS = COLUMNS.length + 16;
const NO_VALUES: ReadonlyMap<string, string> = new Map();

/** No pattern has this text, so only a wildcard or a variable may fit it. */
const UNUSED: Segment = { kind: 'literal', text: '\0', key: '\0' };
const UNUSED_PATH = Array<Segment>(12).fill(UNUSED);

export class OverlapIndex<Handler> {
  private readonly columns = [...COLUMNS];
  private readonly index: PrefixIndex<OverlapKey, IndexedRival<Handler>>;
  private readonly byKey = new Map<string, VersionGroup<Handler>>();
  private readonly byRoute = new Map<TableRoute, VersionGroup<Handler>>();
  private readonly entries = new WeakMap<TableRoute, IndexedPattern<Handler>[]>();
  private readonly valuesByName = new Map<string, Set<string>>();

  constructor(
    readonly settings: Settings,
    budget: Budget,
  ) {
    this.index = new PrefixIndex(this.columns, budget);
  }

  add(route: TableRoute<Handler>): void {
    const key = versionGroupKey(route, this.settings);
    let versionGroup = this.byKey.get(key);
    if (!versionGroup) {
      this.byKey.set(
        key,
        (versionGroup = new VersionGroup(route, this.settings.versioning?.format)),
      );
      const values = valuesOf(route);
      for (const [name, value] of values) this.count(name, value);
      for (const variant of this.variantsOf(route)) {
        const rival = { versionGroup, variant };
        const [path, rank] = [variant.pattern.segments, this.rankOf(route, variant)];
        for (const host of hostsOf(route)) this.index.add({ path, host, rank, values, rival });
      }
    }
    versionGroup.add(route);
    this.byRoute.set(route, versionGroup);
  }

  versionGroupOf(route: TableRoute): VersionGroup<Handler> | undefined {
    return this.byRoute.get(route);
  }

  entriesOf(route: TableRoute<Handler>): readonly IndexedPattern<Handler>[] {
    let entries = this.entries.get(route);
    if (!entries) {
      entries = route.patterns.map((written) => new IndexedPattern(route, written));
      this.entries.set(route, entries);
    }
    return entries;
  }

  /** The patterns as written come first, since they give the plainest examples. */
  variantsOf(route: TableRoute<Handler>): Variant[] {
    return this.entriesOf(route)
      .flatMap((entry) => entry.variantsUnder(this.settings))
      .sort((a, b) => Number(a.added !== 'nothing') - Number(b.added !== 'nothing'));
  }

  /** The rivals that may share a request with a route's variant. */
  overlapping(route: TableRoute, { pattern }: Variant): Rival<Handler>[] {
    return this.find(route, pattern.segments, hostsOf(route), '');
  }

  /** The overlapping rivals that could also tie with the variant. */
  tying(route: TableRoute, variant: Variant): Rival<Handler>[] {
    return this.find(route, variant.pattern.segments, hostsOf(route), this.rankOf(route, variant));
  }

  /**
   * The rivals that may take a request for the variant even if its variables and wildcards have
   * values that no pattern names. For `/users/{id}`, that includes `/users/*` but not `/users/me`.
   */
  inTheWayOf(route: TableRoute, { pattern }: Variant): Rival<Handler>[] {
    const [host] = route.conditions.of(hostRule) ?? [];
    return this.find(route, withUnusedValues(pattern), [host ? withUnusedValues(host) : []], '');
  }

  private find(
    route: TableRoute,
    path: OverlapKey['path'],
    hosts: OverlapKey['host'][],
    rank: string,
  ): Rival<Handler>[] {
    const values = valuesOf(route);
    const items = hosts.flatMap((host) => this.index.agreeingWith({ path, host, rank, values }));
    return [...new Set(items.map(({ rival }) => rival))];
  }

  private count(name: string, value: string): void {
    const seen = this.valuesByName.get(name) ?? new Set();
    if (seen.size === MANY_VALUES || this.columns.length === MOST_COLUMNS) return;
    this.valuesByName.set(name, seen.add(value));
    if (seen.size === MANY_VALUES) this.columns.push(valueColumn(name));
  }

  /**
   * The `rank` of an overlap key. Routes cannot tie if they differ in `order`, or if only one has a
   * host. Every built-in comparator also tells an open pattern from one of fixed length, and a
   * literal pattern from all others.
   */
  private rankOf({ mapping }: TableRoute, { pattern }: Variant): string {
    const rank = `${mapping.order} ${mapping.host.length > 0} `;
    if (this.settings.customComparator) return rank;
    if (pattern.open) return `${rank}open`;
    return pattern.doubleStars > 0 ? rank : rank + (pattern.literal ? 'literal' : 'fixed');
  }
}

function hostsOf({ conditions }: TableRoute): OverlapKey['host'][] {
  return conditions.of(hostRule)?.map(({ segments }) => segments) ?? [undefined];
}

function valuesOf({ conditions }: TableRoute): ReadonlyMap<string, string> {
  if (conditions.versionAtMost) return NO_VALUES;
  const values = new Map<string, string>();
  for (const input of conditions.inputs) {
    if ('isRequired' in input && input.isRequired && input.value !== undefined) {
      values.set(keyOfInput(input), input.value);
    }
  }
  return values;
}

function withUnusedValues({ segments }: Pattern): Segment[] {
  return segments.flatMap((segment) => {
    if (segment.kind === 'double-star') return UNUSED_PATH;
    const takesAny =
      segment.kind === 'star' || (segment.kind === 'variable' && !segment.constraint);
    return takesAny ? UNUSED : segment;
  });
}
