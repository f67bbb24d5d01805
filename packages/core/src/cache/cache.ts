import { COMMON_METHODS } from '../conditions/method';
import { Refusal } from '../conditions/rule';
import type { Settings } from '../options/settings';
import { PathMatch } from '../path/path-match';
import { ParsedRequest } from '../request/parsed-request';
import type { RouteRequest } from '../types/request';
import { decide, toMiss } from '../select/decide';
import { RouteMatch, type Outcome } from '../select/match';
import type { Miss } from '../types/result';
import type { Trie } from '../select/trie';
import { Automaton } from './automaton';
import type { Layout } from './layout';
import { planFor, type Contest, type Plan, type QuickWin } from './plan';
import { UNKNOWN } from './states';

/** By kind of path. */
type Plans<Handler> = (Plan<Handler> | undefined)[];

const DOT = 0x2e;

/**
 * The quick way for an ordinary path. It holds no routing rule of its own: the first path of each
 * kind goes through the usual rules, and what they find is kept for the rest of that kind. Nothing
 * is kept by URL. A new route needs a new shortcut.
 */
export class MatchCache<Handler> {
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

    const { starts } = automaton;
    const end = starts[automaton.count]! - 1;
    const dot = this.suffixes ? this.findDot(url, end) : end;
    if (dot !== end) {
      if (dot === UNKNOWN) return undefined;
      kind = automaton.walkSuffixed(url, kind, dot, this.listed(url.slice(dot + 1, end)));
      if (kind === UNKNOWN) return undefined;
    }

    const plan =
      (kind < plans.length ? plans[kind] : undefined) ?? this.makePlan(plans, kind, source);
    if (plan.contest || automaton.escaped) return this.follow(plan, source, dot, end);
    const valueEnd = dot !== end && plan.candidate.added === 'extension' ? dot : end;
    return new RouteMatch(plan, url, plan.layout!.read(url, starts, valueEnd));
  }

  /** For a request that needs more than its kind to be answered. */
  private follow(
    plan: Plan<Handler>,
    source: RouteRequest,
    dot: number,
    end: number,
  ): Outcome<Handler> | undefined {
    const { automaton } = this;
    const { escaped } = automaton;
    const request = new ParsedRequest(source, this.settings);
    const win = plan.contest ? this.hold(plan, request) : plan;
    if (!win || 'matched' in win) return win;

    const { url } = request;
    const { candidate, layout } = win;
    // A user's condition or resolver may have matched another URL with this table in the meantime.
    if (request.viewed) automaton.walk(url);
    const sent = layout?.read(url, automaton.starts, candidate.added === 'extension' ? dot : end);
    const params = escaped ? sent && layout!.decode(sent) : sent;
    return new RouteMatch(
      escaped ? { ...win, ordinary: false } : win,
      url,
      params ?? candidate.params(request),
      request,
    );
  }

  private hold(
    plan: Contest<Handler>,
    request: ParsedRequest,
  ): QuickWin<Handler> | Miss<Handler> | undefined {
    const { contest, wins, found, unfollowed } = plan;
    for (const variant of unfollowed) if (PathMatch.of(variant, request.path)) return undefined;
    const winner = decide(contest, request, true);
    if (winner instanceof Refusal) return toMiss(winner, found, request);
    return wins[contest.indexOf(winner)]!;
  }

  private makePlan(plans: Plans<Handler>, kind: number, source: RouteRequest): Plan<Handler> {
    // V8 would turn an array with a gap into a slow dictionary.
    while (plans.length < kind) plans.push(undefined);
    const request = new ParsedRequest(source, this.settings);
    return (plans[kind] = planFor(this.trie.collect(request.path), request, this.layouts));
  }

  /** The one dot in the last segment, `end` if it has none, or `UNKNOWN` if it may have more. */
  private findDot(url: string, end: number): number {
    const { starts, count, escaped } = this.automaton;
    const start = starts[count - 1]!;
    if (escaped && url.slice(start, end).includes('%')) return UNKNOWN;
    let dot = end;
    for (let at = start; at < end; at++) {
      if (url.charCodeAt(at) !== DOT) continue;
      if (dot !== end) return UNKNOWN;
      dot = at;
    }
    return dot;
  }

  /** The extension's place in the list, counted from 1, or 0. */
  private listed(extension: string): number {
    const suffixes = this.suffixes!;
    const exact = suffixes.indexOf(extension);
    if (exact >= 0 || this.settings.grammar.caseSensitive) return exact + 1;
    return suffixes.findIndex((suffix) => suffix.toLowerCase() === extension.toLowerCase()) + 1;
  }
}
