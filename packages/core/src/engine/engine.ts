/*
 * The engine is a table of routes as the adapters and inspection see it: it adds, removes and
 * matches. Users see it through `RouteTable`.
 *
 * Invariant: the answer to a request depends on which routes are there, and not on the order in
 * which they came, or on what was matched before. A call that throws has changed nothing.
 */
import { CacheMemory } from '../cache/memory';
import { MatchCache } from '../cache/cache';
import { NOT_FOUND, Refusal } from '../conditions/rule';
import { versionRule } from '../conditions/version';
import { combineGroup, ROOT } from '../mapping/combine';
import { profileHolds } from '../mapping/profile';
import type { TableRoute } from '../mapping/route';
import type { Settings } from '../options/settings';
import { pathOf } from '../path/read';
import type { NativePathReader } from '../pattern/native-pattern';
import { ParsedRequest } from '../request/parsed-request';
import type { FittingBucket } from '../select/bucket';
import { findCandidates, type CandidateSet } from '../select/candidate-set';
import { toMiss } from '../select/decide';
import { matchOf, type Outcome, type RouteMatch } from '../select/match';
import { answer, candidatesForHost, outcomeOf, resolve } from '../select/resolve';
import { fittingOf, RouteIndex } from '../select/route-index';
import { inRankOrder } from '../select/runners-up';
import type { Trace } from '../select/select';
import type { Trie } from '../select/trie';
import type { FullMapping } from '../types/mapping';
import type { RouteRequest } from '../types/request';
import type { Miss, Route } from '../types/result';
import { Duplicates } from './duplicates';
import { captureLocation } from './location';
import { RouteNames } from './names';
import { RouteFactory, type AddOptions } from './route-factory';
import { Sunsets } from './sunsets';

export type { Outcome };

/** What an adapter tells the core about its framework. */
export interface FrameworkTraits<Handler = unknown> {
  readonly readPath?: NativePathReader;
  /** A repeated mapping is no error. The later route ranks just after the earlier one. */
  readonly chainsDuplicates?: boolean;
  /** Called for each route that `remove` has taken out. */
  onRemove?(route: TableRoute<Handler>): void;
  /** What the framework knows of the routes, for `toOpenApi` to merge into what it writes. */
  readonly openApi?: {
    /** An Operation object with the user's own schemas, or `'hidden'` to leave the route out. */
    operationOf(route: TableRoute<Handler>): Record<string, unknown> | 'hidden' | undefined;
    /** For `path`, `query` and `header`, the schema of an object whose properties are the parameters. */
    parametersOf?(route: TableRoute<Handler>): Record<string, unknown>;
    /** Holds the shared schemas that the route's own may refer to by their `$id`. */
    storeOf?(route: TableRoute<Handler>): { getSchemas(): Record<string, unknown> };
  };
}

/** Capturing a stack costs more than adding a route, so by default big tables stop early. */
const LOCATIONS_BY_DEFAULT = 500;

export class Engine<Handler> {
  /** In the order of adding. */
  readonly routes: TableRoute<Handler>[] = [];
  /** The routes whose profile does not hold, for `explain`. */
  readonly inactive: TableRoute<Handler>[] = [];
  readonly named: RouteNames<Handler>;
  private readonly sunsets: Sunsets;
  private readonly index: RouteIndex<Handler>;
  private readonly factory: RouteFactory;
  private readonly duplicates: Duplicates | undefined;
  private cache: MatchCache<Handler> | undefined = undefined;
  private added = 0;

  constructor(
    readonly settings: Settings,
    readonly framework: FrameworkTraits<Handler> = {},
  ) {
    this.named = new RouteNames(settings);
    this.sunsets = new Sunsets(settings);
    this.index = new RouteIndex(settings);
    this.factory = new RouteFactory(settings, framework.readPath);
    this.duplicates = framework.chainsDuplicates ? undefined : new Duplicates();
  }

  get trie(): Trie<Handler> {
    return this.index.trie;
  }

  /** Checks a group's mapping, and joins it with that of the group around it. */
  group(given: unknown, outer: FullMapping = ROOT): FullMapping {
    return combineGroup(outer, given, this.settings);
  }

  /** Gives `undefined` if the route's profile does not hold. */
  add(given: unknown, handler: Handler, options: AddOptions = {}): TableRoute<Handler> | undefined {
    const locate = options.locate ?? (this.recordsLocation() ? captureLocation() : undefined);
    const route = this.factory.create(given, handler, options, { index: this.added, locate });
    const { profile } = route.mapping;
    if (profile !== undefined && !profileHolds(profile, this.settings.profiles)) {
      this.inactive.push(route);
      return undefined;
    }
    this.named.check(route);
    this.duplicates?.check(route);

    this.index.add(route);
    this.duplicates?.add(route);
    this.routes.push(route);
    this.named.add(route);
    this.sunsets.add(route);
    this.settings.versioning?.starts.add(route.conditions.of(versionRule));
    this.added++;
    this.cache?.memory.close();
    return route;
  }

  /** Takes out a route, or all the routes of a name, and says whether there was any. */
  remove(given: Route<Handler> | string): boolean {
    if (typeof given === 'string') {
      const namesakes = this.named.get(given) ?? [];
      for (const route of namesakes) this.remove(route);
      return namesakes.length > 0;
    }
    const at = this.routes.indexOf(given as TableRoute<Handler>);
    if (at < 0) return false;

    const route = this.routes.splice(at, 1)[0]!;
    this.index.remove(route);
    this.duplicates?.remove(route);
    this.named.remove(route);
    this.sunsets.remove(route);
    this.settings.versioning?.starts.remove(route.conditions.of(versionRule));
    this.factory.forget();
    this.cache?.memory.close();
    this.framework.onRemove?.(route);
    return true;
  }

  /** Whether the next route is to know the file and line that added it. */
  recordsLocation(): boolean {
    return this.settings.recordLocations ?? this.routes.length < LOCATIONS_BY_DEFAULT;
  }

  match(source: RouteRequest): Outcome<Handler> {
    const { settings } = this;
    const { url = '/' } = source;
    // A custom comparator sees the whole path, so it may rank each one differently.
    if (url.length <= settings.maxUrlLength && !settings.customComparator) {
      if (this.sunsets.areEnforced && this.sunsets.wasCrossed()) this.cache?.memory.close();
      const outcome = (this.cache ?? this.startCache()).match(source, url);
      if (outcome) return outcome;
    }
    return this.matchUncached(source, url);
  }

  /** The answer of `match`, for a request that will not come again. Nothing is cached. */
  matchUncached(source: RouteRequest, url: string = source.url ?? '/'): Outcome<Handler> {
    const request = new ParsedRequest(source, this.settings, url);
    return refuseTarget(request) ?? outcomeOf(resolve(this.bucketsFor(request), request), request);
  }

  /**
   * The answer of `match` with no cache or narrowing, so `trace` sees every route that drops out.
   */
  matchInFull(request: ParsedRequest, trace?: Trace): Outcome<Handler> {
    return (
      refuseTarget(request) ??
      outcomeOf(answer(this.candidatesFor(request), request, false, trace), request)
    );
  }

  /** All the routes that fit the path of a request that has one. */
  candidatesFor(request: ParsedRequest): CandidateSet<Handler> {
    return findCandidates(this.trie.collect(request.path), request);
  }

  /** The other matches that would win in turn, if each one before were gone. Nothing is cached. */
  runnersUp(source: RouteRequest, winner: RouteMatch<Handler>): RouteMatch<Handler>[] {
    const request = new ParsedRequest(source, this.settings, winner.url);
    const found = candidatesForHost(this.bucketsFor(request), request);
    const others = found.candidates.filter(({ route }) => route !== winner.route);
    return inRankOrder(others, found, request).map((next) => matchOf(next, request));
  }

  private startCache(): MatchCache<Handler> {
    const memory = new CacheMemory(this.routes.length, () => (this.cache = undefined));
    const cache = new MatchCache(this.index, this.settings, memory);
    // All caches share one pool of memory. If making this cache filled the pool, it is closed
    // already.
    if (!memory.isClosed) this.cache = cache;
    return cache;
  }

  private bucketsFor({ path }: ParsedRequest): FittingBucket<Handler>[] {
    return fittingOf(this.index.bucketsNear(path), path, this.settings);
  }
}

/** The answer to a request target that is too long, or has no path. */
function refuseTarget<Handler>({ url, settings }: ParsedRequest): Miss<Handler> | undefined {
  const { maxUrlLength } = settings;
  if (url.length <= maxUrlLength) return pathOf(url) === undefined ? toMiss(NOT_FOUND) : undefined;
  return toMiss(
    new Refusal(414, 'URL_TOO_LONG', `Send a URL of ${maxUrlLength} characters at most.`),
  );
}
