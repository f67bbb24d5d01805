/*
 * Finds routes that a guard was written for and does not cover. A guard is *lost* in three ways.
 *
 * - Rank: `get('/admin/**', auth)` runs first on Express, but here `/admin/users` outranks it.
 * - Prefix: the prefix `/api` moves `/admin/users` from under `use('/admin')`.
 * - Version: `use('/v1/admin')` misses `/1/admin`, which reaches `/{version}/admin` too.
 *
 * Each route is checked once, against the guards before it, so a late route costs little.
 */
import { versionRule } from '../../conditions/version';
import type { Engine } from '../../engine/engine';
import { quote } from '../../errors/text';
import { describeWithLocation } from '../../inspect/describe';
import { joinPaths } from '../../mapping/combine';
import type { TableRoute } from '../../mapping/route';
import { SplitPath } from '../../middleware/middleware-path';
import type { Settings } from '../../options/settings';
import { PathMatch } from '../../path/path-match';
import type { RoutePattern } from '../../path/variant';
import { parse } from '../../pattern/parse';
import { COST, startUpAllowance } from '../examples/budget';
import { asWritten } from '../examples/graph';
import { exampleOf, pathFrom, PathWalker } from '../examples/paths';
import type { VersionGroup } from '../overlap/version-group';
import { OverlapIndex } from '../overlap/overlap-index';
import { findOutranking } from './outranking';
import { findVersionGap, versionSpellings } from './version-gap';

/** Middleware with a path. */
export interface PathGuard {
  /** Such as `use('/admin')`. */
  readonly name: string;
  /** The place in the stack. The middleware guards the routes with a higher position. */
  readonly position: number;
  covers(path: SplitPath): boolean;
}

export interface GuardSource<Handler> {
  guards(): readonly PathGuard[];
  positionOf(route: TableRoute<Handler>): number;
  /**
   * How many parameters the route's last handler declares. With one or two, it cannot call `next`.
   */
  arityOf(route: TableRoute<Handler>): number | undefined;
}

/** The routes that one guard has lost in one way. */
interface LostGuard {
  readonly routes: Set<TableRoute>;
  readonly isCertain: boolean;
  describe(routes: string): string;
}

const DECLARES_NEXT = 3;
/** At most this many guards with one mapping are reported. */
const MOST_REPEATS = 20;

export class GuardCheck<Handler> {
  private readonly walker = new PathWalker();
  /** The routes that may be guards. */
  private readonly index: OverlapIndex<Handler>;
  /**
   * The routes that are surely guards, for the check of prefixes. Each version group has only its
   * first route here.
   */
  private readonly openGuards: PathGuard[] = [];
  private readonly openVersionGroups = new Set<VersionGroup<Handler>>();
  private readonly lostGuards = new Map<string, LostGuard>();
  private readonly versionedPaths = new Map<string, number>();
  private readonly settings: Settings;
  private nextIndex = 0;
  /** True if some route that may be a guard is ranked, and does not keep its order of adding. */
  private hasRankedGuard = false;
  private stoppedEarly = false;

  constructor(
    private readonly engine: Engine<Handler>,
    private readonly source: GuardSource<Handler>,
  ) {
    this.settings = engine.settings;
    this.index = new OverlapIndex(engine.settings, this.walker.budget);
  }

  /** The guards that are certainly lost. Under `onConflict: 'throw'`, they stop the start. */
  findings(): string[] {
    return this.messages(true);
  }

  /** The guards that may be lost. They never stop a start. */
  warnings(): string[] {
    const messages = this.messages(false);
    const stopped = 'So many routes overlap that the search for outranked guards stopped early.';
    return this.stoppedEarly ? [...messages, stopped] : messages;
  }

  private messages(areCertain: boolean): string[] {
    const { routes } = this.engine;
    const added = routes.slice(routes.findLastIndex(({ index }) => index < this.nextIndex) + 1);
    const guards = added.length > 0 ? this.source.guards() : [];
    for (const route of added) {
      this.nextIndex = route.index + 1;
      if (route.mapping.ignoreConflicts) continue;
      for (const written of route.patterns) {
        this.checkPrefix(route, written, guards);
        this.checkVersion(route, written, guards);
      }
      this.noteGuard(route);
    }
    const isFinished = this.walker.budget.run(startUpAllowance(added.length), () => {
      for (const route of added.filter(({ mapping }) => !mapping.ignoreConflicts)) {
        for (const written of route.patterns) this.checkRank(route, written);
      }
    });
    this.stoppedEarly ||= !isFinished;
    const lostGuards = [...this.lostGuards.values()].filter(
      ({ isCertain }) => isCertain === areCertain,
    );
    return lostGuards.map(({ routes, describe }) => {
      const [first] = routes;
      const more = routes.size > 1 ? ` and ${routes.size - 1} more` : '';
      return describe(describeWithLocation(first!) + more);
    });
  }

  private noteLostGuard(key: string, route: TableRoute, lost: Omit<LostGuard, 'routes'>): void {
    if (!this.lostGuards.has(key)) this.lostGuards.set(key, { ...lost, routes: new Set() });
    this.lostGuards.get(key)!.routes.add(route);
  }

  /**
   * A route is surely a guard if its pattern is open and its handler declares `next`. A handler
   * that declares no parameters may be a guard in a wrapper, as in `(...args) => auth(...args)`.
   */
  private looksLikeGuard(
    route: TableRoute<Handler>,
    written: RoutePattern,
  ): 'surely' | 'perhaps' | undefined {
    const arity = this.source.arityOf(route);
    const { pattern, native } = written;
    if (pattern.open && arity === DECLARES_NEXT) return 'surely';
    const hasShape = pattern.open || (native && route.conditions.methodOnly);
    return hasShape && (arity === 0 || arity === DECLARES_NEXT) ? 'perhaps' : undefined;
  }

  private noteGuard(route: TableRoute<Handler>): void {
    const looks = route.patterns.map((written) => this.looksLikeGuard(route, written));
    if (!looks.some(Boolean)) return;
    this.index.add(route);
    this.hasRankedGuard ||= !route.ordered;
    const versionGroup = this.index.versionGroupOf(route)!;
    if (this.settings.prefixes.length === 0 || this.openVersionGroups.has(versionGroup)) return;
    for (const written of route.patterns.filter((_, i) => looks[i] === 'surely')) {
      this.openVersionGroups.add(versionGroup);
      this.openGuards.push({
        name: describeWithLocation(route),
        position: this.source.positionOf(route),
        covers: (path) => !!PathMatch.of(asWritten(written), path.asRead('table')),
      });
    }
  }

  private checkRank(route: TableRoute<Handler>, written: RoutePattern): void {
    if (route.ordered && !this.hasRankedGuard) return;
    const { source, walker } = this;
    const own = { route, variant: asWritten(written) };
    for (const { versionGroup, variant } of this.index.overlapping(route, own.variant)) {
      // Among routes that keep their order of adding, a guard is never overtaken.
      if (variant.added !== 'nothing' || (route.ordered && versionGroup.first.ordered)) continue;
      // A route that has been removed has no handlers, so it looks like no guard.
      const guards = versionGroup.routes
        .slice(0, MOST_REPEATS)
        .filter((guard) => source.positionOf(guard) < source.positionOf(route))
        .filter((guard) => this.looksLikeGuard(guard, variant.written));
      walker.budget.spend(COST.pair);
      const found =
        guards[0] && findOutranking(own, { route: guards[0], variant }, this.settings, walker);
      if (!found) continue;
      for (const guard of guards) {
        const isCertain =
          found.isEvident && this.looksLikeGuard(guard, variant.written) === 'surely';
        const describe = (lost: string): string =>
          `${describeWithLocation(guard)} looks like a guard, but ${lost} will run first, being ` +
          `more specific, as for ${found.request}. Write it with use() or all(). If it guards ` +
          'nothing, add it last, leave out its parameter next, or set ignoreConflicts: true in ' +
          'either mapping.';
        this.noteLostGuard(`rank ${guard.index} ${isCertain}`, route, { isCertain, describe });
      }
    }
  }

  private checkPrefix(
    route: TableRoute<Handler>,
    { pattern }: RoutePattern,
    guards: readonly PathGuard[],
  ): void {
    const { settings } = this;
    const prefix = prefixAppliedTo(route, settings);
    const earlier = prefix === undefined ? [] : [...guards, ...this.openGuards];
    const values = earlier.length > 0 ? exampleOf(pattern) : undefined;
    if (prefix === undefined || !values) return;
    const depth = (path: string): number => parse(path, settings.grammar).segments.length;
    const unprefixed = values.toSpliced(depth(settings.contextPath), depth(prefix));
    const [from, to] = [unprefixed, values].map((one) => new SplitPath(pathFrom(one), settings));

    for (const { name, position, covers } of earlier) {
      if (position >= this.source.positionOf(route) || !covers(from!) || covers(to!)) continue;
      const describe = (lost: string): string =>
        `The prefix ${quote(prefix)} moves ${lost} from under ${name}. ` +
        'Give that the prefixed path too, or put it in a group with its routes.';
      // A guard in front of the router has a negative position. It may have been written with the
      // prefix in mind, so its loss is not certain.
      this.noteLostGuard(`prefix ${position} ${name}`, route, {
        isCertain: position >= 0,
        describe,
      });
    }
  }

  private checkVersion(
    route: TableRoute<Handler>,
    { pattern, source }: RoutePattern,
    guards: readonly PathGuard[],
  ): void {
    const { settings } = this;
    const position = this.source.positionOf(route);
    const since = this.versionedPaths.get(source) ?? -Infinity;
    const unseen = guards.filter((guard) => guard.position >= since && guard.position < position);
    if (!route.conditions.of(versionRule) || unseen.length === 0) return;
    this.versionedPaths.set(source, position);

    const spellings = versionSpellings(route, pattern, settings).map((paths) =>
      paths.map((path) => new SplitPath(path, settings)),
    );
    for (const { name, covers } of unseen) {
      const missed = findVersionGap(spellings, covers);
      if (!missed) continue;
      const describe = (lost: string): string =>
        `${name} does not cover ${lost}, since a version has other spellings, as in ` +
        `${missed.text}. Give it a variable in place of the version, or put it in a group with its routes.`;
      this.noteLostGuard(`version ${name}`, route, { isCertain: false, describe });
    }
  }
}

/** The entry of `prefixes` that applies to a route, if one does. */
function prefixAppliedTo(
  { mapping }: TableRoute,
  { contextPath, prefixes }: Settings,
): string | undefined {
  return prefixes.find(({ path, applies }) => {
    const leading = joinPaths(contextPath, path);
    if (!mapping.path.every((full) => `${full}/`.startsWith(`${leading}/`))) return false;
    const unprefixed = mapping.path.map((full) => full.slice(leading.length) || '/');
    return applies({ ...mapping, path: unprefixed });
  })?.path;
}
