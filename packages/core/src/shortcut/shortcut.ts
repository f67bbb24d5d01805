import { COMMON_METHODS } from '../conditions/method';
import { Refusal } from '../conditions/rule';
import type { Settings } from '../options/settings';
import { Incoming } from '../request/incoming';
import type { RouteRequest } from '../request/view';
import { decide, toMiss } from '../table/answer';
import { RouteMatch, type Outcome } from '../table/match';
import { findPlace } from '../table/place';
import type { Entry, Trie } from '../table/trie';
import { Automaton, UNKNOWN } from './automaton';
import type { Layout } from './layout';
import { planAt, type Contest, type Plan } from './plan';

/** By kind of path. `null` where it is known that there is no shortcut. */
type Plans<Handler> = (Plan<Handler> | null | undefined)[];

const DOT = 0x2e;

/**
 * The quick way for an ordinary path. It holds no routing rule of its own: the first path of each
 * kind goes through the usual rules, and what they find is kept for the rest of that kind. Nothing
 * is kept by URL. A new route needs a new shortcut.
 */
export class Shortcut<Handler> {
  private readonly automaton: Automaton;
  private readonly plansByMethod = new Map<string, Plans<Handler>>();
  private readonly plansForGet: Plans<Handler>;
  private readonly layouts = new Map<string, Layout>();
  /** The listed extensions, if suffix matching is on. */
  private readonly suffixes: readonly string[] | undefined;

  constructor(
    private readonly trie: Trie<Handler>,
    private readonly settings: Settings,
  ) {
    const { grammar, suffixPatternMatch: suffixes } = settings;
    this.automaton = new Automaton(trie, grammar.caseSensitive);
    this.suffixes = suffixes === false ? undefined : suffixes === true ? [] : suffixes;
    for (const method of COMMON_METHODS) this.plansByMethod.set(method, []);
    this.plansForGet = this.plansByMethod.get('GET')!;
  }

  /** Gives `undefined` if the request must go the long way. */
  match(source: RouteRequest, url: string): Outcome<Handler> | undefined {
    const { automaton } = this;
    const { method = 'GET' } = source;
    const plans = method === 'GET' ? this.plansForGet : this.plansByMethod.get(method);
    let kind = automaton.walk(url);
    if (kind === UNKNOWN || plans === undefined) return undefined;

    const { starts, count } = automaton;
    const end = starts[count]! - 1;
    let dot = end;
    if (this.suffixes) {
      for (let at = starts[count - 1]!; at < end; at++) {
        if (url.charCodeAt(at) !== DOT) continue;
        if (dot < end) return undefined;
        dot = at;
      }
      if (dot < end)
        kind = automaton.walkSuffixed(url, kind, dot, this.listed(url.slice(dot + 1, end)));
      if (kind === UNKNOWN) return undefined;
    }

    let plan = kind < plans.length ? plans[kind] : undefined;
    if (plan === undefined)
      plan = this.makePlan(plans, kind, new Incoming(source, this.settings, url));
    if (plan === null) return undefined;
    if (plan.contest) return this.hold(plan, new Incoming(source, this.settings, url), dot, end);
    const valueEnd = dot < end && plan.candidate.added === 'extension' ? dot : end;
    return new RouteMatch(plan, url, plan.layout!.read(url, starts, valueEnd));
  }

  private hold(
    { contest, wins, place }: Contest<Handler>,
    request: Incoming,
    dot: number,
    end: number,
  ): Outcome<Handler> {
    const winner = decide(contest, request, true);
    if (winner instanceof Refusal) return toMiss(winner, place, request);
    const { url } = request;
    const win = wins[contest.indexOf(winner)]!;
    // A user's condition or resolver may have matched another URL with this table in the meantime.
    if (request.viewed) this.automaton.walk(url);
    const params = win.layout?.read(
      url,
      this.automaton.starts,
      winner.added === 'extension' ? dot : end,
    );
    return new RouteMatch(win, url, params ?? winner.params(request), request);
  }

  private makePlan(plans: Plans<Handler>, kind: number, request: Incoming): Plan<Handler> | null {
    // V8 would turn an array with a gap into a slow dictionary.
    while (plans.length < kind) plans.push(undefined);
    const entries = this.trie.collect(request.path);
    return (plans[kind] = entries.every(dependsOnKindAlone)
      ? planAt(findPlace(entries, request), request, this.layouts)
      : null);
  }

  /** The extension's place in the list, counted from 1, or 0. */
  private listed(extension: string): number {
    const suffixes = this.suffixes!;
    if (this.settings.grammar.caseSensitive || suffixes.includes(extension))
      return suffixes.indexOf(extension) + 1;
    return suffixes.findIndex((suffix) => suffix.toLowerCase() === extension.toLowerCase()) + 1;
  }
}

/** The automaton follows neither what comes after a double star nor a host's own matcher. */
function dependsOnKindAlone({ written: { pattern, host } }: Entry): boolean {
  return pattern.doubleStars === Number(pattern.open) && !(host?.match && !host.exact);
}
