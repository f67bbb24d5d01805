import { hostRule } from '../conditions/host';
import { NOT_FOUND, Refusal } from '../conditions/rule';
import { Conditions, conditionsText } from '../conditions/rules';
import { versionRule } from '../conditions/version';
import { checkField } from '../errors/check';
import { quote } from '../errors/text';
import { checkMapping, combine, combineGroup, joinPaths, ROOT } from '../mapping/combine';
import type { FullMapping } from '../types/mapping';
import { profileHolds } from '../mapping/profile';
import type { Settings } from '../options/settings';
import { pathOf } from '../path/read';
import type { NativePathReader } from '../pattern/native-pattern';
import { namesIn } from '../pattern/parse';
import { ParsedRequest } from '../request/parsed-request';
import type { RouteRequest } from '../types/request';
import { MatchCache } from '../cache/cache';
import { decide, toMiss } from '../select/decide';
import type { Candidate } from '../select/candidate';
import type { Route } from '../types/result';
import { duplicateError, sameConditions, samePattern } from './duplicates';
import { captureLocation } from './location';
import { RouteMatch, type Outcome } from '../select/match';
import { findCandidates, type CandidateSet } from '../select/candidate-set';
import { TableRoute } from '../mapping/route';
import { leadingPath, readOwnPaths, sourceOf, toRoutePattern } from '../mapping/route-paths';
import type { Trace } from '../select/select';
import { IndexedPattern, Trie } from '../select/trie';

/** What an adapter tells the core about its framework. */
export interface FrameworkTraits<Handler = unknown> {
  readonly readPath?: NativePathReader;
  /** A repeated mapping is no error: it ranks just after the earlier one. */
  readonly chainsDuplicates?: boolean;
  /** Hears of a route that `remove` has taken out. */
  onRemove?(route: TableRoute<Handler>): void;
  /** What the framework knows of the routes, for `toOpenApi` to merge into what it writes. */
  readonly openApi?: {
    /** An Operation object, or `'hidden'` to leave the route out. */
    operationOf(route: TableRoute<Handler>): Record<string, unknown> | 'hidden' | undefined;
    /** A Components object, with whatever those operations refer to. */
    components(): Record<string, unknown> | undefined;
  };
}

export interface AddOptions {
  /** From `group`. */
  readonly group?: FullMapping | undefined;
  /** A route with no method takes OPTIONS too, as a framework's `all` does. */
  readonly takesOptions?: boolean;
}

export type { Outcome };

/** Capturing a stack costs more than adding a route, so by default big tables stop early. */
const LOCATIONS_BY_DEFAULT = 500;

/** The table as adapters and inspection see it. Users see it through `RouteTable`. */
export class Engine<Handler> {
  readonly routes: TableRoute<Handler>[] = [];
  readonly named = new Map<string, TableRoute<Handler>>();
  readonly trie: Trie<Handler>;
  /** Routes that ask the same of a request share their conditions. */
  private readonly conditions = new Map<string, Conditions>();
  private cache: MatchCache<Handler> | undefined = undefined;
  private added = 0;

  constructor(
    readonly settings: Settings,
    readonly framework: FrameworkTraits<Handler> = {},
  ) {
    this.trie = new Trie(settings);
  }

  /** Checks a group's mapping, and joins it with that of the group around it. */
  group(given: unknown, outer: FullMapping = ROOT): FullMapping {
    return combineGroup(outer, given, this.settings);
  }

  /** Gives `undefined` if the route's profile does not hold. If it throws, nothing was added. */
  add(given: unknown, handler: Handler, options: AddOptions = {}): TableRoute<Handler> | undefined {
    const route = this.createRoute(given, handler, options);
    const { profile, name } = route.mapping;
    if (profile !== undefined && !profileHolds(profile, this.settings.profiles)) return undefined;

    const namesake = name === undefined ? undefined : this.named.get(name);
    if (namesake) throw duplicateError(route, namesake, 'name');
    const entries = route.patterns.map((written) => new IndexedPattern(route, written));
    const lists = entries.map((entry) => this.checkedListFor(entry));
    entries.forEach((entry, i) => lists[i]!.push(entry));

    this.routes.push(route);
    this.added++;
    if (name !== undefined) this.named.set(name, route);
    this.settings.versioning?.starts.add(route.conditions.of(versionRule));
    this.cache = undefined;
    return route;
  }

  /** Takes out a route, given itself or its name, and says whether it was there. */
  remove(given: Route<Handler> | string): boolean {
    const wanted = typeof given === 'string' ? this.named.get(given) : given;
    const at = this.routes.indexOf(wanted as TableRoute<Handler>);
    if (at < 0) return false;
    const route = this.routes.splice(at, 1)[0]!;
    if (route.mapping.name !== undefined) this.named.delete(route.mapping.name);
    for (const written of route.patterns) {
      const list = this.trie.listFor(written);
      list.splice(
        list.findIndex((entry) => entry.written === written),
        1,
      );
    }
    this.settings.versioning?.starts.remove(route.conditions.of(versionRule));
    this.cache = undefined;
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
      const outcome = (this.cache ??= new MatchCache(this.trie, settings)).match(source, url);
      if (outcome) return outcome;
    }
    return this.matchInFull(new ParsedRequest(source, settings, url));
  }

  /** Takes no shortcut, so `trace` hears of every route that drops out. */
  matchInFull(request: ParsedRequest, trace?: Trace): Outcome<Handler> {
    const { maxUrlLength } = this.settings;
    if (request.url.length > maxUrlLength) {
      return toMiss(
        new Refusal(414, 'URL_TOO_LONG', `Send a URL of ${maxUrlLength} characters at most.`),
      );
    }
    if (pathOf(request.url) === undefined) return toMiss(NOT_FOUND);
    const found = this.candidatesFor(request);
    const winner = decide(found.candidates, request, false, trace);
    return winner instanceof Refusal
      ? toMiss(winner, found, request)
      : this.toMatch(winner, found, request);
  }

  /** The routes that fit the path of a request that has one. */
  candidatesFor(request: ParsedRequest): CandidateSet<Handler> {
    return findCandidates(this.trie.collect(request.path), request);
  }

  /** The matches that would win in turn if each before it were gone. It is as slow as it sounds. */
  runnersUp(source: RouteRequest, winner: RouteMatch<Handler>): RouteMatch<Handler>[] {
    const found = this.candidatesFor(new ParsedRequest(source, this.settings, winner.url));
    const matches: RouteMatch<Handler>[] = [];
    let left = found.candidates.filter(({ route }) => route !== winner.route);
    while (left.length > 0) {
      const request = new ParsedRequest(source, this.settings, winner.url);
      const next = decide(left, request, false);
      if (!(next instanceof Refusal)) matches.push(this.toMatch(next, found, request));
      // A version that one route refuses does not hide the unversioned routes behind it.
      const rest = left.filter((other) =>
        next instanceof Refusal ? !other.conditions.of(versionRule) : other !== next,
      );
      left = rest.length < left.length ? rest : [];
    }
    return matches;
  }

  private toMatch(
    candidate: Candidate<Handler>,
    found: CandidateSet<Handler>,
    request: ParsedRequest,
  ): RouteMatch<Handler> {
    const { settings, url } = request;
    const win = { handler: candidate.route.handler, candidate, settings, found, ordinary: false };
    return new RouteMatch(win, url, candidate.params(request), request);
  }

  private createRoute(given: unknown, handler: Handler, options: AddOptions): TableRoute<Handler> {
    const { settings } = this;
    const { group = ROOT, takesOptions = false } = options;
    const inner = checkMapping(given);
    const fields = combine(group, inner, group.path, settings);
    const own = readOwnPaths(inner.path, fields.syntax ?? settings.syntax, this.framework.readPath);

    const unprefixed = (): string[] =>
      group.path.flatMap((outer) => own.map((path) => joinPaths(outer, sourceOf(path))));
    const leading = leadingPath(
      settings.prefixes.length > 0 ? { ...fields, path: unprefixed() } : fields,
      settings,
    );
    const patterns = group.path
      .flatMap((outer) =>
        own.map((path) => toRoutePattern(joinPaths(leading, outer), path, settings)),
      )
      .filter((pattern, i, all) => all.findIndex((other) => samePattern(pattern, other)) === i);
    const mapping = { ...fields, path: [...new Set(patterns.map(({ source }) => source))] };

    const conditions = this.conditionsOf(mapping, takesOptions);
    const hostNames = conditions.of(hostRule)?.flatMap(({ segments }) => segments.flatMap(namesIn));
    const clash = hostNames?.find((name) =>
      patterns.some(({ pattern }) => pattern.segments.flatMap(namesIn).includes(name)),
    );
    if (clash)
      checkField.fail(
        'host',
        mapping.host.join(),
        `The path has a variable ${quote(clash)} too. Rename one of them.`,
      );

    const index = this.added;
    return new TableRoute(
      handler,
      mapping,
      patterns,
      conditions,
      index,
      this.recordsLocation() ? captureLocation() : undefined,
    );
  }

  private conditionsOf(mapping: FullMapping, takesOptions: boolean): Conditions {
    if (mapping.conditions.length > 0) return new Conditions(mapping, this.settings, takesOptions);
    // The order of `produces` counts, and the text is sorted.
    const key = `${takesOptions} ${mapping.produces.join()}${conditionsText(mapping)}`;
    let conditions = this.conditions.get(key);
    if (!conditions)
      this.conditions.set(key, (conditions = new Conditions(mapping, this.settings, takesOptions)));
    return conditions;
  }

  private checkedListFor(entry: IndexedPattern<Handler>): IndexedPattern<Handler>[] {
    const { route, written } = entry;
    // A variant with a constraint compiles a regex, and that must not wait for a request.
    if (written.pattern.constrainedVariables > 0) entry.variantsUnder(this.settings);
    const list = this.trie.listFor(written);
    for (const earlier of list) {
      if (
        !sameConditions(route, earlier.route, this.settings) ||
        !samePattern(written, earlier.written)
      )
        continue;
      if (!this.framework.chainsDuplicates) throw duplicateError(route, earlier.route, 'mapping');
      route.markAsRepeating(earlier.route);
    }
    return list;
  }
}
