import { hostRule } from '../conditions/host';
import { NOT_FOUND, Refusal } from '../conditions/rule';
import { Conditions, conditionsText } from '../conditions/rules';
import { versionRule } from '../conditions/version';
import { checkField } from '../errors/check';
import { quote } from '../errors/text';
import { checkMapping, combine, combineGroup, joinPaths, ROOT } from '../mapping/combine';
import type { FullMapping } from '../mapping/mapping';
import { profileHolds } from '../mapping/profile';
import type { Settings } from '../options/settings';
import { pathOf } from '../path/read';
import type { HostReader } from '../pattern/host-pattern';
import { namesIn } from '../pattern/parse';
import { Incoming } from '../request/incoming';
import type { RouteRequest } from '../request/view';
import { Shortcut } from '../shortcut/shortcut';
import { decide, toMiss } from './answer';
import type { Candidate } from './candidate';
import { duplicateError, sameConditions, samePattern } from './duplicates';
import { captureSite } from './location';
import { RouteMatch, type Outcome } from './match';
import { findPlace, type Place } from './place';
import { TableRoute } from './route';
import { leadingPath, readOwnPaths, sourceOf, toRoutePattern } from './route-paths';
import type { Trace } from './select';
import { Entry, Trie } from './trie';

/** What an adapter tells the core about its host. */
export interface HostTraits {
  readonly readPath?: HostReader;
  /** A repeated mapping is no error: it ranks just after the earlier one. */
  readonly chainsDuplicates?: boolean;
}

export interface AddOptions {
  /** From `group`. */
  readonly group?: FullMapping | undefined;
  /** A route with no method takes OPTIONS too, as a host's `all` does. */
  readonly takesOptions?: boolean;
}

export type { Outcome };

/** The table as adapters and inspection see it. Users see it through `RouteTable`. */
export class Engine<Handler> {
  readonly routes: TableRoute<Handler>[] = [];
  readonly named = new Map<string, TableRoute<Handler>>();
  readonly trie: Trie<Handler>;
  /** Routes that ask the same of a request share their conditions. */
  private readonly conditions = new Map<string, Conditions>();
  private shortcut: Shortcut<Handler> | undefined = undefined;

  constructor(
    readonly settings: Settings,
    private readonly host: HostTraits = {},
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
    const entries = route.patterns.map((written) => new Entry(route, written));
    const lists = entries.map((entry) => this.checkedListFor(entry));
    entries.forEach((entry, i) => lists[i]!.push(entry));

    this.routes.push(route);
    if (name !== undefined) this.named.set(name, route);
    this.noteVersion(route);
    this.shortcut = undefined;
    return route;
  }

  match(source: RouteRequest): Outcome<Handler> {
    const { settings } = this;
    const { url = '/' } = source;
    // A custom comparator sees the whole path, so it may rank each one differently.
    if (url.length <= settings.maxUrlLength && !settings.customComparator) {
      const outcome = (this.shortcut ??= new Shortcut(this.trie, settings)).match(source, url);
      if (outcome) return outcome;
    }
    return this.matchInFull(new Incoming(source, settings, url));
  }

  /** Takes no shortcut, so `trace` hears of every route that drops out. */
  matchInFull(request: Incoming, trace?: Trace): Outcome<Handler> {
    const { maxUrlLength } = this.settings;
    if (request.url.length > maxUrlLength) {
      return toMiss(new Refusal(414, `Send a URL of ${maxUrlLength} characters at most.`));
    }
    if (pathOf(request.url) === undefined) return toMiss(NOT_FOUND);
    const place = this.placeOf(request);
    const winner = decide(place.candidates, request, false, trace);
    return winner instanceof Refusal
      ? toMiss(winner, place, request)
      : this.toMatch(winner, place, request);
  }

  /** The routes that fit the path of a request that has one. */
  placeOf(request: Incoming): Place<Handler> {
    return findPlace(this.trie.collect(request.path), request);
  }

  /** The matches that would win in turn if each before it were gone. It is as slow as it sounds. */
  runnersUp(source: RouteRequest, winner: RouteMatch<Handler>): RouteMatch<Handler>[] {
    const place = this.placeOf(new Incoming(source, this.settings, winner.url));
    const matches: RouteMatch<Handler>[] = [];
    let left = place.candidates.filter(({ route }) => route !== winner.route);
    while (left.length > 0) {
      const request = new Incoming(source, this.settings, winner.url);
      const next = decide(left, request, false);
      if (!(next instanceof Refusal)) matches.push(this.toMatch(next, place, request));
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
    { headers }: Place<Handler>,
    request: Incoming,
  ): RouteMatch<Handler> {
    const { settings, url } = request;
    const win = { handler: candidate.route.handler, candidate, settings, headers, ordinary: false };
    return new RouteMatch(win, url, candidate.params(request), request);
  }

  private createRoute(given: unknown, handler: Handler, options: AddOptions): TableRoute<Handler> {
    const { settings } = this;
    const { group = ROOT, takesOptions = false } = options;
    const inner = checkMapping(given);
    const fields = combine(group, inner, group.path, settings);
    const own = readOwnPaths(inner.path, fields.syntax ?? settings.syntax, this.host.readPath);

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

    const index = this.routes.length;
    return new TableRoute(
      handler,
      mapping,
      patterns,
      conditions,
      index,
      captureSite(index, settings.recordLocations),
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

  private checkedListFor(entry: Entry<Handler>): Entry<Handler>[] {
    const { route, written } = entry;
    // A form with a constraint compiles a regex, and that must not wait for a request.
    if (written.pattern.constrainedVariables > 0) entry.formsUnder(this.settings);
    const list = this.trie.listFor(written);
    for (const earlier of list) {
      if (
        !sameConditions(route, earlier.route, this.settings) ||
        !samePattern(written, earlier.written)
      )
        continue;
      if (!this.host.chainsDuplicates) throw duplicateError(route, earlier.route, 'mapping');
      route.markAsRepeating(earlier.route);
    }
    return list;
  }

  private noteVersion(route: TableRoute<Handler>): void {
    const start = route.conditions.of(versionRule)?.start;
    const { versioning } = this.settings;
    if (!start || !versioning) return;
    const { highestStart, format } = versioning;
    if (!highestStart || format.compare(start, highestStart) > 0) versioning.highestStart = start;
  }
}
