import { hostRule } from '../../conditions/host';
import type { TableRoute } from '../../mapping/route';
import type { Settings } from '../../options/settings';
import type { Variant } from '../../path/variant';
import { literal, type Grammar, type Segment } from '../../pattern/segment';
import { IndexedPattern } from '../../select/trie';
import type { Budget } from './budget';
import { Family, familyKey } from './family';
import { COLUMNS, type Outline } from './outline';
import { PrefixIndex } from './prefix-index';

/** One variant that all the routes of a family have, as its first route has it. */
export interface Rival<Handler> {
  readonly family: Family<Handler>;
  readonly variant: Variant;
  /** All those of the same pattern, in the order in which they are tried. */
  readonly variants: readonly Variant[];
}

/** A rival on one of its hosts. */
interface Item<Handler> extends Outline {
  readonly rival: Rival<Handler>;
}

/**
 * Finds the routes that could meet on one request, without comparing all pairs. The table's own
 * index answers for one path at a time, and this one for a whole pattern, with its hosts. Every
 * answer has all that it should, and perhaps a few more.
 */
export class Rivals<Handler> {
  private readonly index: PrefixIndex<Outline, Item<Handler>>;
  private readonly byKey = new Map<string, Family<Handler>>();
  private readonly byRoute = new Map<TableRoute, Family<Handler>>();
  private readonly entries = new Map<TableRoute, IndexedPattern<Handler>[]>();

  constructor(
    readonly settings: Settings,
    readonly budget: Budget,
  ) {
    this.index = new PrefixIndex(COLUMNS, budget);
  }

  add(route: TableRoute<Handler>): void {
    const key = familyKey(route, this.settings);
    let family = this.byKey.get(key);
    if (!family) {
      this.byKey.set(key, (family = new Family(route, this.settings.versioning?.format)));
      for (const entry of this.entriesOf(route)) {
        const variants = entry.variantsUnder(this.settings);
        for (const variant of variants) {
          const rival = { family, variant, variants };
          const [path, rank] = [variant.pattern.segments, this.rankOf(route, variant)];
          for (const host of hostsOf(route)) this.index.add({ path, host, rank, rival });
        }
      }
    }
    family.add(route);
    this.byRoute.set(route, family);
  }

  familyOf(route: TableRoute): Family<Handler> {
    return this.byRoute.get(route)!;
  }

  entriesOf(route: TableRoute<Handler>): readonly IndexedPattern<Handler>[] {
    let entries = this.entries.get(route);
    if (!entries) {
      entries = route.patterns.map((written) => new IndexedPattern(route, written));
      this.entries.set(route, entries);
    }
    return entries;
  }

  variantsOf(route: TableRoute<Handler>): Variant[] {
    return this.entriesOf(route).flatMap((entry) => entry.variantsUnder(this.settings));
  }

  /** Those that fit one path and host, each given as its decoded segments. */
  fitting(path: readonly string[], host: readonly string[]): Rival<Handler>[] {
    const { grammar, hostGrammar } = this.settings;
    return this.find(literalsOf(path, grammar), [literalsOf(host, hostGrammar)], '');
  }

  /** Those that share a path and a host with a route's variant. */
  overlapping(route: TableRoute, { pattern }: Variant): Rival<Handler>[] {
    return this.find(pattern.segments, hostsOf(route), '');
  }

  /** Those among them that could also tie with it. */
  tying(route: TableRoute, variant: Variant): Rival<Handler>[] {
    return this.find(variant.pattern.segments, hostsOf(route), this.rankOf(route, variant));
  }

  private find(path: Outline['path'], hosts: Outline['host'][], rank: string): Rival<Handler>[] {
    const items = hosts.flatMap((host) => this.index.agreeingWith({ path, host, rank }));
    return [...new Set(items.map(({ rival }) => rival))];
  }

  /**
   * A lower order always wins, and so does a host against none. Every built-in comparator also
   * tells an open pattern from one of fixed length, and a literal one from all others.
   */
  private rankOf({ mapping }: TableRoute, { pattern }: Variant): string {
    const rank = `${mapping.order} ${mapping.host.length > 0} `;
    if (this.settings.customComparator) return rank;
    if (pattern.open) return `${rank}open`;
    return pattern.doubleStars > 0 ? rank : rank + (pattern.literal ? 'literal' : 'fixed');
  }
}

function hostsOf({ conditions }: TableRoute): Outline['host'][] {
  return conditions.of(hostRule)?.map(({ segments }) => segments) ?? [undefined];
}

function literalsOf(values: readonly string[], grammar: Grammar): Segment[] {
  return values.map((value) => literal(value, grammar));
}
