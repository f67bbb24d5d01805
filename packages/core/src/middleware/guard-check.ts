/*
 * Finds routes that a guard was written for and does not cover. In a framework that runs routes in
 * the order of adding, a route that calls `next` guards those after it; here it may be outranked.
 * A prefix may move a route from under a guard's path. And a version in the path has more spellings
 * than the guard's.
 *
 * Each route is looked at once, against the guards before it, so a late route costs little.
 */
import { takesMethod } from '../conditions/method';
import type { Engine } from '../engine/engine';
import { quote } from '../errors/text';
import { describeWithLocation } from '../inspect/describe';
import { methodsOf } from '../inspect/sample/conditions';
import { samplePaths } from '../inspect/sample/path';
import { joinPaths } from '../mapping/combine';
import type { TableRoute } from '../mapping/route';
import type { Settings } from '../options/settings';
import { escapeSegment } from '../path/escape';
import { PathMatch } from '../path/path-match';
import { variantsOf, type RoutePattern, type Variant } from '../path/variant';
import { parse } from '../pattern/parse';
import type { Pattern } from '../pattern/pattern';
import { ParsedRequest } from '../request/parsed-request';
import { Candidate } from '../select/candidate';
import { compare, CRITERIA } from '../select/rank';
import { SplitPath } from './middleware-path';
import { OverlapIndex } from './overlap-index';
import { findVersionGap, versionSpellings } from './version-gap';

/** Middleware with a path. */
export interface PathGuard {
  /** Such as `use('/admin')`. */
  readonly name: string;
  /** It guards the routes with a higher one. */
  readonly position: number;
  covers(path: SplitPath): boolean;
}

export interface GuardSource<Handler> {
  guards(): readonly PathGuard[];
  positionOf(route: TableRoute<Handler>): number;
  /** Of the route's last handler. It cannot call `next` if it declares one or two parameters. */
  arityOf(route: TableRoute<Handler>): number | undefined;
}

/** Routes that may be guards and have the same pattern, methods and order, so that one speaks for all. */
interface GuardRoutes<Handler> {
  readonly pattern: Pattern;
  readonly variant: Variant;
  readonly routes: TableRoute<Handler>[];
  /** An open pattern and a handler that declares `next` leave no doubt. */
  readonly isCertain: boolean;
}

/** The routes that one guard has lost in one way. */
interface Loss {
  readonly routes: Set<TableRoute>;
  readonly isCertain: boolean;
  describe(routes: string): string;
}

const BY_ORDER_AND_PATH = CRITERIA.filter(({ name }) => name === 'order' || name === 'path');
const DECLARES_NEXT = 3;
const MOST_REPEATS = 20;
/** The work that each route adds to the budget, and what trying one pair of routes takes from it. */
const [WORK_PER_ROUTE, WORK_PER_PAIR, WORK_TO_START] = [500, 50, 500_000];

export class GuardCheck<Handler> {
  private readonly index = new OverlapIndex<GuardRoutes<Handler>>();
  private readonly guardRoutes = new Map<string, GuardRoutes<Handler>>();
  private readonly openGuards: PathGuard[] = [];
  private readonly losses = new Map<string, Loss>();
  private readonly versionedPaths = new Map<string, number>();
  private readonly settings: Settings;
  private nextIndex = 0;
  private budget = WORK_TO_START;
  private stoppedEarly = false;

  constructor(
    private readonly engine: Engine<Handler>,
    private readonly source: GuardSource<Handler>,
  ) {
    this.settings = engine.settings;
  }

  /** What `onConflict: 'throw'` refuses. */
  findings(): string[] {
    return this.messages(true);
  }

  /** What is only likely to be a mistake. */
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
      this.budget += WORK_PER_ROUTE;
      for (const written of route.patterns) {
        this.checkPrefix(route, written, guards);
        this.checkVersion(route, written, guards);
        this.checkRank(route, written);
      }
      for (const written of route.patterns) this.noteGuard(route, written);
    }
    const losses = [...this.losses.values()].filter(({ isCertain }) => isCertain === areCertain);
    return losses.map(({ routes, describe }) => {
      const [first] = routes;
      const more = routes.size > 1 ? ` and ${routes.size - 1} more` : '';
      return describe(describeWithLocation(first!) + more);
    });
  }

  private noteLoss(key: string, route: TableRoute, loss: Omit<Loss, 'routes'>): void {
    if (!this.losses.has(key)) this.losses.set(key, { ...loss, routes: new Set() });
    this.losses.get(key)!.routes.add(route);
  }

  private noteGuard(route: TableRoute<Handler>, written: RoutePattern): void {
    const { pattern, native } = written;
    const { conditions, mapping } = route;
    const arity = this.source.arityOf(route);
    const isCertain = pattern.open && arity === DECLARES_NEXT;
    const mayPassOn = arity === 0 || arity === DECLARES_NEXT;
    if (!isCertain && !(mayPassOn && native && conditions.methodOnly)) return;

    const facts = [isCertain, conditions.methodOnly, mapping.method, mapping.order];
    const key = [...facts, pattern.source, written.source].join(' ');
    let group = this.guardRoutes.get(key);
    if (!group) {
      const variant = asWritten(written);
      group = { pattern, variant, routes: [], isCertain };
      this.guardRoutes.set(key, group);
      this.index.add(group);
      const covers = (path: SplitPath): boolean => !!PathMatch.of(variant, path.asRead('table'));
      if (isCertain && this.settings.prefixes.length > 0) {
        const position = this.source.positionOf(route);
        this.openGuards.push({ name: describeWithLocation(route), position, covers });
      }
    }
    if (group.routes.length < MOST_REPEATS) group.routes.push(route);
  }

  private checkRank(route: TableRoute<Handler>, written: RoutePattern): void {
    const { source } = this;
    const spend = (work = 1): boolean => {
      if (this.budget >= work) this.budget -= work;
      else this.stoppedEarly = true;
      return this.budget >= work;
    };
    for (const { routes, variant, isCertain } of this.index.find(written.pattern, spend)) {
      // A route that has been removed has no handlers.
      const guards = routes.filter(
        (guard) =>
          source.positionOf(guard) < source.positionOf(route) &&
          source.arityOf(guard) !== undefined,
      );
      if (guards.length === 0 || !spend(WORK_PER_PAIR)) continue;
      const request = this.outranking(
        new Candidate(route, [asWritten(written)]),
        new Candidate(guards[0]!, [variant]),
      );
      if (request === undefined) continue;
      for (const guard of guards) {
        const describe = (lost: string): string =>
          `${describeWithLocation(guard)} looks like a guard, but ${lost} will run first, being ` +
          `more specific, as for ${request}. Write it with use() or all(). If it guards nothing, ` +
          'add it last, or leave out its parameter next.';
        this.noteLoss(`rank ${guard.index} ${isCertain}`, route, { isCertain, describe });
      }
    }
  }

  /** A request that both take, and for which the route ranks above the guard. */
  private outranking(route: Candidate, guard: Candidate): string | undefined {
    const guarded = methodsOf(guard.route);
    const method = methodsOf(route.route).find((one) => takesMethod(guarded, one));
    if (method === undefined) return undefined;

    for (const values of samplePaths([route.variant.pattern, guard.variant.pattern])) {
      const request = new ParsedRequest({ method, url: pathFrom(values) }, this.settings);
      if (![route, guard].every(({ variant }) => PathMatch.of(variant, request.path))) continue;
      // The sample meets no conditions. One that did would favour the route that has them.
      const hasConditions = !route.conditions.methodOnly || !guard.conditions.methodOnly;
      const verdict = compare(route, guard, request, hasConditions ? BY_ORDER_AND_PATH : CRITERIA);
      const wins = verdict < 0 || (verdict === 0 && guard.conditions.methodOnly);
      return wins ? `${method} ${request.url}` : undefined;
    }
    return undefined;
  }

  private checkPrefix(
    route: TableRoute<Handler>,
    { pattern }: RoutePattern,
    guards: readonly PathGuard[],
  ): void {
    const { settings } = this;
    const prefix = prefixOf(route, settings);
    const [values] = prefix === undefined ? [] : samplePaths([pattern]);
    if (prefix === undefined || !values) return;
    const depth = (path: string): number => parse(path, settings.grammar).segments.length;
    const unprefixed = values.toSpliced(depth(settings.contextPath), depth(prefix));
    const [from, to] = [unprefixed, values].map((one) => new SplitPath(pathFrom(one), settings));

    for (const { name, position, covers } of [...guards, ...this.openGuards]) {
      if (position >= this.source.positionOf(route) || !covers(from!) || covers(to!)) continue;
      const describe = (lost: string): string =>
        `The prefix ${quote(prefix)} moves ${lost} from under ${name}. ` +
        'Give that the prefixed path too, or put it in a group with its routes.';
      // What stands in front of the router may know where the prefix puts things.
      this.noteLoss(`prefix ${position} ${name}`, route, { isCertain: position >= 0, describe });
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
    if (route.mapping.version === undefined || unseen.length === 0) return;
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
      this.noteLoss(`version ${name}`, route, { isCertain: false, describe });
    }
  }
}

function asWritten(written: RoutePattern): Variant {
  return variantsOf(written, { suffixPatternMatch: false, trailingSlashMatch: false })[0]!;
}

function pathFrom(values: readonly string[]): string {
  return `/${values.map(escapeSegment).join('/')}`;
}

/** The prefix that a route has earned, if any. */
function prefixOf(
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
