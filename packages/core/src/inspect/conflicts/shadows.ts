import { hostRule } from '../../conditions/host';
import { conditionsText, type Conditions } from '../../conditions/rules';
import { rangeFor, versionRule } from '../../conditions/version';
import type { TableRoute } from '../../mapping/route';
import type { Version } from '../../options/version-format';
import type { Variant } from '../../path/variant';
import { ParsedRequest } from '../../request/parsed-request';
import { compareVariants } from '../../select/rank';
import { methodsOf } from '../sample/conditions';
import { samplePath } from '../sample/path';
import { COST } from './budget';
import { coversConditions, coversPaths } from './covers';
import { startsOf, type Family } from './family';
import type { Rival, Rivals } from './rivals';

/** A family whose routes are shadows wherever their versions allow. */
export interface Cover<Handler> {
  readonly family: Family<Handler>;
  /** Its order and path are no better, so the steps after them decide. */
  readonly ties: boolean;
}

/**
 * One request cannot show that a route never wins. A *shadow* of a route's variant closes the gap:
 * for one method and version, it takes every request that the variant takes, and ranks against it
 * in the same way on all of them. So if it wins one, it wins them all.
 */
export class Shadows<Handler> {
  /** The built-in comparators give one verdict for all paths. */
  private readonly anyRequest: ParsedRequest;
  private readonly texts = new Map<Conditions, string>();

  constructor(private readonly rivals: Rivals<Handler>) {
    this.anyRequest = new ParsedRequest({}, rivals.settings);
  }

  /** The first half of finding shadows: all that does not depend on the version. */
  coversOf(route: TableRoute<Handler>, variant: Variant): Cover<Handler>[] {
    // A shadow fits every path and host of the variant, so any one of them finds it.
    const path = samplePath(variant.pattern);
    const hosts = route.conditions.of(hostRule);
    const host = hosts ? samplePath(hosts[0]!) : [];
    if (!path || !host) return [];
    return this.rivals.fitting(path, host).flatMap((rival) => {
      const cover = this.coverBy(rival, route, variant);
      return cover && !(cover.needsNoCircle && this.mayCircle(route, variant, cover.tried))
        ? { family: rival.family, ties: cover.ties }
        : [];
    });
  }

  /** The second half: the shadows at one of the versions that `versionsOf` gives for the route. */
  at(
    version: Version | undefined,
    route: TableRoute<Handler>,
    covers: readonly Cover<Handler>[],
  ): TableRoute<Handler>[] {
    return covers.flatMap(({ family, ties }) => {
      const leaders = family.leadersAt(version);
      this.rivals.budget.spend(COST.pair * leaders.length);
      return leaders.filter(
        (rival) =>
          rival !== route &&
          !route.repeats(rival) &&
          this.coversVersions(rival, route, version, ties),
      );
    });
  }

  /** The routes of which a newly added one may be a shadow. */
  castBy(added: TableRoute<Handler>): TableRoute<Handler>[] {
    const { rivals } = this;
    const family = rivals.familyOf(added);
    const neighbours = (other: Family<Handler>): TableRoute<Handler>[] =>
      startsOf(added).flatMap((start) => [...other.before(start), ...other.leadersAt(start)]);
    return rivals.entriesOf(family.first).flatMap((entry) => {
      const variants = entry.variantsUnder(rivals.settings);
      return variants.flatMap((variant) =>
        rivals.overlapping(added, variant).flatMap((other) => {
          if (other.family === family) return neighbours(family);
          const rival = { family, variant, variants };
          if (!this.coverBy(rival, other.family.first, other.variant)) return [];
          rivals.budget.spend(COST.lookup * other.family.routes.length);
          return other.family.routes;
        }),
      );
    });
  }

  /** Gives the variants in which the rival may be ranked, if it covers the route's. */
  private coverBy(
    { family, variant: covering, variants }: Rival<Handler>,
    route: TableRoute,
    variant: Variant,
  ): { tried: Variant[]; ties: boolean; needsNoCircle: boolean } | undefined {
    const { settings, budget } = this.rivals;
    const rival = family.first;
    const [ours, theirs] = [route.mapping, rival.mapping];
    const isOwnFamily = family === this.rivals.familyOf(route);
    // A route's own family holds no shadow unless it holds other versions.
    if (isOwnFamily && (family.routes.length === 1 || ours.version === undefined)) return undefined;
    if (theirs.order > ours.order) return undefined;
    if (theirs.method.length > 0 && !theirs.method.some((name) => takes(ours.method, name))) {
      return undefined;
    }
    const byOrder = theirs.order < ours.order;
    if (!byOrder && settings.customComparator) return undefined;

    // The cheap tests go first, since a path may have hundreds of routes that differ in a condition.
    const verdictOn = (other: Variant): number => compareVariants(other, variant, this.anyRequest);
    const verdict = byOrder ? -1 : verdictOn(covering);
    const ties = verdict === 0;
    if (verdict > 0 || (ties && !this.asksTheSame(rival, route))) return undefined;
    budget.spend(COST.pair);
    if (!coversConditions(rival, route) || !coversPaths(covering, variant)) return undefined;

    // The rival is ranked in its first variant that fits, which may come before the covering one.
    const earlier = variants.slice(0, variants.indexOf(covering));
    if (earlier.some((other) => coversPaths(other, variant))) return undefined;
    const tried = covering.written.pattern.sameShape(variant.written.pattern)
      ? [covering]
      : [...earlier.filter((other) => !endDifferently(other, variant)), covering];
    // An extension that is cut off stands in for Accept, for that route alone.
    const readsAlike = (other: Variant): boolean =>
      theirs.produces.length === 0 ||
      (other.added === variant.added && other.listed === variant.listed);
    const ranksAlike =
      byOrder || (ties ? tried.length === 1 : tried.every((other) => verdictOn(other) < 0));
    return ranksAlike && tried.every(readsAlike)
      ? { tried, ties, needsNoCircle: !byOrder }
      : undefined;
  }

  /** Whether the conditions give one verdict for all requests of a method and version. */
  private asksTheSame(rival: TableRoute, route: TableRoute): boolean {
    return route.patterns.length === 1 && this.textOf(rival) === this.textOf(route);
  }

  /** Whether what holds at this version holds for all the others that it stands for. */
  private coversVersions(
    rival: TableRoute,
    route: TableRoute,
    version: Version | undefined,
    ties: boolean,
  ): boolean {
    const [theirs, ours] = [rival.conditions.of(versionRule), route.conditions.of(versionRule)];
    if (!theirs || !ours) return !theirs;
    const { format, supported } = this.rivals.settings.versioning!;
    // Each supported version is tried, and stands for itself. A preflight is ranked without one.
    if (supported && !methodsOf(route).includes('OPTIONS')) return true;
    const own = rangeFor(ours, version, format);
    if (!ties) return format.compare(theirs[0]!.start, own.start) <= 0;
    return theirs.some(
      ({ start, end }) =>
        format.compare(start, own.start) === 0 &&
        (!end || (!!own.end && format.compare(own.end, end) <= 0)),
    );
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

  /** A route that is always beaten can still win a circle, by beating one that beats its rival. */
  private mayCircle(route: TableRoute, variant: Variant, shadows: readonly Variant[]): boolean {
    const verdict = (a: Variant, b: Variant): number => compareVariants(a, b, this.anyRequest);
    const closesCircle = (third: Variant, shadow: Variant): boolean => {
      const verdicts = [verdict(variant, third), verdict(third, shadow), verdict(shadow, variant)];
      return (
        third.written !== shadow.written && Math.max(...verdicts) <= 0 && Math.min(...verdicts) < 0
      );
    };
    const own = this.rivals.familyOf(route);
    return this.rivals
      .overlapping(route, variant)
      .some(
        ({ family, variant: third }) =>
          family.first.mapping.order === route.mapping.order &&
          !(family === own && third.written.pattern.sameShape(variant.written.pattern)) &&
          shadows.some((shadow) => closesCircle(third, shadow)),
      );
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
