import { hostRule } from '../conditions/host';
import { COMMON_METHODS, methodRule } from '../conditions/method';
import { Refusal } from '../conditions/rule';
import type { Settings } from '../options/settings';
import type { Variables } from '../pattern/capture';
import { Incoming } from '../request/incoming';
import type { RouteRequest } from '../request/view';
import { decide, toMiss } from '../table/answer';
import type { Candidate } from '../table/candidate';
import { RouteMatch, type Outcome, type Win } from '../table/match';
import { findPlace, type Place } from '../table/place';
import type { Entry, Trie } from '../table/trie';
import { Automaton, MAX_KINDS, UNKNOWN } from './automaton';
import { Layout } from './layout';

/** A place that all paths of one kind share. */
interface SharedPlace<Handler> extends Place<Handler> {
  /** By the index of the candidate. */
  readonly layouts: readonly (Layout | undefined)[];
}

/** A winner that is known before the request arrives. */
interface SettledWin<Handler> extends Win<Handler> {
  readonly layout: Layout;
}

/** By kind of path. `null` where it is known that there is no shortcut. */
type ByKind<Item> = (Item | null | undefined)[];

/** So that clients cannot make the table grow without bound. */
const SUFFIXED_PER_NODE = 8;

/**
 * The quick way for an ordinary path. It holds no routing rule of its own: the first path of each
 * kind goes through the usual rules, and what they find is kept for the rest of that kind. Nothing
 * is kept by URL. A new route needs a new shortcut.
 */
export class Shortcut<Handler> {
  private readonly automaton: Automaton;
  private readonly places: ByKind<SharedPlace<Handler>> = [];
  private readonly suffixedPlaces = new Map<number, SharedPlace<Handler> | null>();
  private readonly settled = new Map<string, ByKind<SettledWin<Handler>>>();
  private readonly settledGets: ByKind<SettledWin<Handler>> = [];
  private readonly layouts = new Map<string, Layout>();
  private readonly cutsSuffixes: boolean;

  constructor(
    private readonly trie: Trie<Handler>,
    private readonly settings: Settings,
  ) {
    this.automaton = new Automaton(trie, settings.grammar.caseSensitive);
    this.cutsSuffixes = settings.suffixPatternMatch !== false;
    // A preflight is told from other OPTIONS requests by its headers.
    for (const method of COMMON_METHODS) if (method !== 'OPTIONS') this.settled.set(method, []);
    this.settled.set('GET', this.settledGets);
  }

  /** Gives `undefined` if the request must go the long way. */
  match(source: RouteRequest, url: string): Outcome<Handler> | undefined {
    const { automaton } = this;
    const kind = automaton.walk(url);
    if (kind === UNKNOWN) return undefined;
    const { starts, count } = automaton;
    const end = starts[count]! - 1;
    if (this.cutsSuffixes) {
      const dot = url.indexOf('.', starts[count - 1]);
      if (dot >= 0 && dot < end) return this.matchSuffixed(source, url, kind, dot, end);
    }

    const { method = 'GET' } = source;
    const wins = method === 'GET' ? this.settledGets : this.settled.get(method);
    const win = wins !== undefined && kind < wins.length ? wins[kind] : undefined;
    if (win) return new RouteMatch(win, url, win.layout.read(url, starts, end));
    return this.matchUnsettled(
      new Incoming(source, this.settings, url),
      kind,
      end,
      win === undefined ? wins : undefined,
    );
  }

  private matchUnsettled(
    request: Incoming,
    kind: number,
    end: number,
    wins: ByKind<SettledWin<Handler>> | undefined,
  ): Outcome<Handler> | undefined {
    let place = this.places[kind];
    if (place === undefined) put(this.places, kind, (place = this.share(request)));
    if (!place) return undefined;
    if (wins) put(wins, kind, this.settle(place, request));
    return this.answer(place, request, end, end);
  }

  /** With one dot in the last segment, every form cuts there, so the stem's kind says the rest. */
  private matchSuffixed(
    source: RouteRequest,
    url: string,
    kind: number,
    dot: number,
    end: number,
  ): Outcome<Handler> | undefined {
    const { suffixPatternMatch: suffixes, grammar } = this.settings;
    const extension = url.slice(dot + 1, end);
    const stemKind = extension.includes('.') ? UNKNOWN : this.automaton.walkStem(url, dot);
    if (stemKind === UNKNOWN) return undefined;
    const listed =
      typeof suffixes === 'boolean'
        ? -1
        : suffixes.findIndex(
            (text) =>
              text === extension ||
              (!grammar.caseSensitive && text.toLowerCase() === extension.toLowerCase()),
          );

    const request = new Incoming(source, this.settings, url);
    request.onlyExtension = extension;
    const key = ((listed + 1) * MAX_KINDS + stemKind) * MAX_KINDS + kind;
    let place = this.suffixedPlaces.get(key);
    if (place === undefined && this.suffixedPlaces.size < this.trie.size * SUFFIXED_PER_NODE) {
      this.suffixedPlaces.set(key, (place = this.share(request)));
    }
    return place ? this.answer(place, request, dot, end) : undefined;
  }

  /** The request's place, if every path of its kind has the same one. */
  private share(request: Incoming): SharedPlace<Handler> | null {
    const entries = this.trie.collect(request.path);
    if (!entries.every(dependsOnKindAlone)) return null;
    const { candidates, headers } = findPlace(entries, request);
    return {
      candidates,
      headers,
      layouts: candidates.map(({ form }) => Layout.of(form, this.layouts)),
    };
  }

  /** The winner for a method, if nothing else in a request could change it. */
  private settle(
    { candidates, headers, layouts }: SharedPlace<Handler>,
    request: Incoming,
  ): SettledWin<Handler> | null {
    const takers = candidates.filter((one) =>
      methodRule.match(one.conditions.of(methodRule)!, request, one),
    );
    if (!takers.every(({ conditions }) => conditions.methodOnly)) return null;
    const candidate = decide(takers, request, true);
    const layout =
      candidate instanceof Refusal ? undefined : layouts[candidates.indexOf(candidate)];
    if (candidate instanceof Refusal || !layout) return null;
    const { settings } = this;
    const { handler } = candidate.route;
    return {
      handler,
      layout,
      candidate,
      settings,
      headers,
      ordinary: true,
      request: undefined,
      version: undefined,
    };
  }

  private answer(
    place: SharedPlace<Handler>,
    request: Incoming,
    stemEnd: number,
    end: number,
  ): Outcome<Handler> {
    const candidate = decide(place.candidates, request, true);
    if (candidate instanceof Refusal) return toMiss(candidate, place, request);
    const { settings, version, url } = request;
    const { headers, layouts, candidates } = place;
    const layout = layouts[candidates.indexOf(candidate)];
    const win = {
      handler: candidate.route.handler,
      layout,
      candidate,
      settings,
      headers,
      ordinary: true,
      request,
      version,
    };
    return new RouteMatch(
      win,
      url,
      this.paramsOf(
        candidate,
        layout,
        request,
        candidate.form.added === 'extension' ? stemEnd : end,
      ),
    );
  }

  private paramsOf(
    candidate: Candidate,
    layout: Layout | undefined,
    request: Incoming,
    end: number,
  ): Variables {
    if (!layout || candidate.conditions.of(hostRule)) return candidate.params(request);
    // A user's condition or resolver may have matched another URL with this table in the meantime.
    if (request.viewed) this.automaton.walk(request.url);
    return layout.read(request.url, this.automaton.starts, end);
  }
}

/** The automaton follows neither what comes after a double star nor a host's own matcher. */
function dependsOnKindAlone({ written: { pattern, host } }: Entry): boolean {
  return pattern.doubleStars === Number(pattern.open) && !(host?.match && !host.exact);
}

/** Fills the gap first, since V8 turns a sparse array into a slow dictionary. */
function put<Item>(list: ByKind<Item>, kind: number, item: Item | null): void {
  while (list.length < kind) list.push(undefined);
  list[kind] = item;
}
