import { conditionsText, type Conditions } from '../../conditions/rules';
import { versionRule } from '../../conditions/version';
import type { Variant } from '../../path/variant';
import { segmentsOf } from '../../pattern/align';
import { ParsedRequest } from '../../request/parsed-request';
import type { Engine } from '../../engine/engine';
import { compareVariants } from '../../select/rank';
import type { TableRoute } from '../../mapping/route';
import type { IndexedPattern } from '../../select/trie';
import { methodsOf } from '../sample/conditions';
import { samplePath } from '../sample/path';
import { coversConditions, coversPaths } from './covers';
import { forEachOverlap } from './overlaps';

/**
 * One request cannot show that a route never wins. A *shadow* of a route's variant closes the gap: for
 * one method and version, it takes every request that the variant takes, and ranks against it in the
 * same way on all of them. So if it wins one, it wins them all.
 */
export class Shadows<Handler> {
  /** The built-in comparators give one verdict for all paths. */
  private readonly anyRequest: ParsedRequest;
  private readonly texts = new Map<Conditions, string>();
  private overlaps: Map<TableRoute, IndexedPattern[]> | undefined = undefined;

  constructor(private readonly engine: Engine<Handler>) {
    this.anyRequest = new ParsedRequest({}, engine.settings);
  }

  of(route: TableRoute<Handler>, variant: Variant): TableRoute<Handler>[] {
    const { trie, settings } = this.engine;
    // A shadow fits every path of the variant, so any one of them finds it.
    const values = samplePath(variant.pattern);
    if (!values) return [];
    return trie
      .collect(segmentsOf(values, settings.grammar))
      .filter((entry) => this.isShadow(entry, route, variant))
      .map((entry) => entry.route);
  }

  private isShadow(entry: IndexedPattern, route: TableRoute, variant: Variant): boolean {
    const { settings } = this.engine;
    const { route: rival, written } = entry;
    const [ours, theirs] = [route.mapping, rival.mapping];
    if (rival === route || theirs.order > ours.order || route.repeats(rival)) return false;
    if (theirs.method.length > 0 && !theirs.method.some((name) => takes(ours.method, name))) {
      return false;
    }
    const byOrder = theirs.order < ours.order;
    if (!byOrder && settings.customComparator) return false;
    const verdictOn = (other: Variant): number => compareVariants(other, variant, this.anyRequest);
    const variants = entry.variantsUnder(settings);
    // The cheap tests go first, since a path may have hundreds of routes that differ in a condition.
    const closest = byOrder ? -1 : Math.min(...variants.map(verdictOn));
    if (closest > 0 || (closest === 0 && !this.tiesAlike(rival, route))) return false;
    if (!this.startsNoLater(rival, route) || !coversConditions(rival, route)) return false;
    const covering = variants.findIndex((other) => coversPaths(other, variant));
    if (covering < 0) return false;

    // The rival is ranked in its first variant that fits, which may come before the covering one.
    const tried = written.pattern.sameShape(variant.written.pattern)
      ? [variants[covering]!]
      : variants.slice(0, covering + 1).filter((other) => !endDifferently(other, variant));
    // An extension that is cut off stands in for Accept, for that route alone.
    const readsAlike = (other: Variant): boolean =>
      theirs.produces.length === 0 ||
      (other.added === variant.added && other.listed === variant.listed);
    if (!tried.every(readsAlike)) return false;
    if (byOrder) return true;

    const ranksAlike =
      tried.every((other) => verdictOn(other) < 0) ||
      (tried.length === 1 && verdictOn(tried[0]!) === 0 && this.tiesAlike(rival, route));
    return ranksAlike && !this.mayCircle(route, variant, tried);
  }

  private startsNoLater(rival: TableRoute, route: TableRoute): boolean {
    const [theirs, ours] = [rival.conditions.of(versionRule), route.conditions.of(versionRule)];
    if (!theirs || !ours) return !theirs;
    const { format } = this.engine.settings.versioning!;
    return this.triesEachVersion(route) || format.compare(theirs[0]!.start, ours[0]!.start) <= 0;
  }

  /** Whether the steps after the path give one verdict for all requests of a method and version. */
  private tiesAlike(rival: TableRoute, route: TableRoute): boolean {
    if (route.patterns.length > 1 || this.textOf(rival) !== this.textOf(route)) return false;
    const [theirs, ours] = [rival.conditions.of(versionRule), route.conditions.of(versionRule)];
    if (!theirs || !ours || this.triesEachVersion(route)) return true;
    const { format } = this.engine.settings.versioning!;
    if (theirs.length > 1 || ours.length > 1) return false;
    const [their, our] = [theirs[0]!, ours[0]!];
    const lastsAsLong = !their.end || (!!our.end && format.compare(our.end, their.end) <= 0);
    return lastsAsLong && format.compare(their.start, our.start) === 0;
  }

  /** A route's conditions, method and version aside. */
  private textOf({ mapping, conditions }: TableRoute): string {
    let text = this.texts.get(conditions);
    if (text === undefined) {
      text = conditionsText({ ...mapping, method: [], version: undefined });
      this.texts.set(conditions, text);
    }
    return text;
  }

  /** A `supported` list leaves a few versions to try. A preflight is ranked without one. */
  private triesEachVersion(route: TableRoute): boolean {
    return !!this.engine.settings.versioning?.supported && !methodsOf(route).includes('OPTIONS');
  }

  /** A route that is always beaten can still win a circle, by beating one that beats its rival. */
  private mayCircle(route: TableRoute, variant: Variant, rivals: readonly Variant[]): boolean {
    const verdict = (a: Variant, b: Variant): number => compareVariants(a, b, this.anyRequest);
    const closesCircle = (third: Variant, rival: Variant): boolean => {
      const criteria = [verdict(variant, third), verdict(third, rival), verdict(rival, variant)];
      return (
        third.written !== rival.written && Math.max(...criteria) <= 0 && Math.min(...criteria) < 0
      );
    };
    return this.overlapsOf(route).some(
      (entry) =>
        entry.route.mapping.order === route.mapping.order &&
        entry
          .variantsUnder(this.engine.settings)
          .some((third) => rivals.some((rival) => closesCircle(third, rival))),
    );
  }

  private overlapsOf(route: TableRoute): readonly IndexedPattern[] {
    if (!this.overlaps) {
      const overlaps = new Map<TableRoute, IndexedPattern[]>(
        this.engine.routes.map((own) => [own, []]),
      );
      forEachOverlap(this.engine.trie, (a, b) => {
        overlaps.get(a.route)!.push(b);
        overlaps.get(b.route)!.push(a);
      });
      this.overlaps = overlaps;
    }
    return this.overlaps.get(route)!;
  }
}

function takes(methods: readonly string[], method: string): boolean {
  return methods.includes(method) || (method === 'GET' && methods.includes('HEAD'));
}

/** Whether what was added to two variants shows that no path fits both. */
function endDifferently(a: Variant, b: Variant): boolean {
  if (a.listed !== undefined && b.listed !== undefined) {
    const [first, second] = [`.${a.listed}`.toLowerCase(), `.${b.listed}`.toLowerCase()];
    return !first.endsWith(second) && !second.endsWith(first);
  }
  const last = a.pattern.segments.at(-1)!;
  const needsText = last.kind === 'mixed' || (last.kind === 'literal' && last.text !== '');
  return (
    b.added === 'slash' &&
    a.added !== 'slash' &&
    (needsText || (last.kind === 'variable' && !a.written.native?.emptyVariables))
  );
}
