/*
 * The cache remembers what `select/` has answered, so that most requests need no more than one pass
 * over their path. Its terms:
 *
 * - A *state* stands for all the paths that fit the same patterns (see `automaton.ts`).
 * - An *input* is anything else that the routes on those paths read, such as the Accept header.
 * - An *entry* is the answer for one state, one method and one value of each input.
 *
 * Invariant: the cache has no routing rule of its own. The first request for an entry goes through
 * `select/`, and whatever the cache cannot place it leaves to the caller. It counts what it keeps,
 * and is thrown away when that passes its budget, or when a route is added or removed.
 */
import { hostRule } from '../conditions/host';
import { COMMON_METHODS } from '../conditions/method';
import type { TableRoute } from '../mapping/route';
import type { Settings } from '../options/settings';
import { ParsedRequest } from '../request/parsed-request';
import type { Variables } from '../pattern/capture';
import type { Bucket, FittingBucket } from '../select/bucket';
import type { CandidateSet } from '../select/candidate-set';
import { matchOf, RouteMatch, type Outcome, type Winner } from '../select/match';
import { answer, candidatesForHost, resolve } from '../select/resolve';
import { fittingOf, type RouteIndex } from '../select/route-index';
import type { RouteRequest } from '../types/request';
import type { Miss } from '../types/result';
import { Automaton } from './automaton';
import { Budget, Cost } from './budget';
import { HostClasses } from './host-classes';
import { dependenciesOf, type Dependencies } from './inputs';
import { ParamLayout } from './param-layout';
import { UNKNOWN } from './states';
import type { Variant } from '../path/variant';

const BUDGET = 2_000_000;
const BUDGET_PER_ROUTE = 4_000;

/** OPTIONS is left out, since any header may turn it into a preflight. */
const METHODS = COMMON_METHODS.filter((method) => method !== 'OPTIONS');

/** Different for each of `METHODS`, and quicker than a map. */
const slotOf = (method: string): number => (method.charCodeAt(0) + method.length * 3) & 15;

interface CachedWinner<Handler> extends Winner<Handler> {
  readonly kind: 'winner';
  readonly layout: ParamLayout | undefined;
  /** On a plainly spelt path, `params` is just what `layout.slice` gives. */
  readonly isSimple: boolean;
}

type Entry<Handler> =
  | CachedWinner<Handler>
  | { readonly kind: 'miss'; readonly miss: Miss<Handler> }
  /** Where the inputs do not settle the answer, each request must choose among these. */
  | { readonly kind: 'choice'; readonly found: CandidateSet<Handler> };

/** By the value of one input: the entry, or the same again for the next input. */
type ByInput<Handler> = Map<string | undefined, ByInput<Handler> | Entry<Handler>>;

/** The entries for one state and method, where one will not do for all requests. */
interface Entries<Handler> extends Dependencies {
  readonly kind: 'entries';
  readonly fitting: readonly FittingBucket<Handler>[];
  /** The state does not say whether these fit. If one does, the cache has no answer. */
  readonly untracked: readonly Bucket<Handler>[];
  /** Its one key is `undefined`, and the inputs come after that. */
  readonly byInput: ByInput<Handler>;
}

type Slot<Handler> = Entry<Handler> | Entries<Handler> | undefined;

export class MatchCache<Handler> {
  readonly budget: Budget;
  private readonly automaton: Automaton;
  private readonly hosts: HostClasses;
  /** By the slot of a method, and then by state. */
  private readonly methods = new Array<string>(16).fill('');
  private readonly slots: Slot<Handler>[][] = this.methods.map(() => []);
  private readonly layouts = new Map<string, ParamLayout>();
  private readonly layoutsByVariant = new Map<Variant, ParamLayout | undefined>();
  /** Many spellings of a header lead to one answer, and share its entry. */
  private readonly winners = new Map<string, CachedWinner<Handler>>();

  constructor(
    private readonly index: RouteIndex<Handler>,
    routes: readonly TableRoute<Handler>[],
    private readonly settings: Settings,
  ) {
    this.budget = new Budget(BUDGET + BUDGET_PER_ROUTE * routes.length);
    this.automaton = new Automaton(index.trie.root, settings, this.budget);
    this.hosts = new HostClasses(routes, settings, this.budget);
    for (const method of METHODS) this.methods[slotOf(method)] = method;
  }

  /** Gives `undefined` for a request that it cannot place. */
  match(source: RouteRequest, url: string): Outcome<Handler> | undefined {
    const { automaton } = this;
    const { method = 'GET' } = source;
    const at = slotOf(method);
    if (this.methods[at] !== method || method === '') return undefined;
    const state = automaton.walk(url);
    if (state === UNKNOWN) return undefined;

    const slots = this.slots[at]!;
    const slot = state < slots.length ? slots[state] : undefined;
    if (slot?.kind === 'winner' && slot.isSimple && automaton.respelt === 0) {
      return new RouteMatch(slot, url, slot.layout!.slice(url, automaton.starts), true);
    }
    const request = new ParsedRequest(source, this.settings, url, method);
    const known = slot ?? this.fillSlot(slots, state, request);
    const entry = known.kind === 'entries' ? this.entryIn(known, request) : known;
    return entry && this.outcomeOf(entry, request);
  }

  private outcomeOf(entry: Entry<Handler>, request: ParsedRequest): Outcome<Handler> {
    if (entry.kind === 'miss') return { ...entry.miss, headers: { ...entry.miss.headers } };
    if (entry.kind === 'winner') return this.toMatch(entry, entry.layout, request);
    const result = answer(entry.found, request, true);
    if ('matched' in result) return result;
    // A user's function may have matched another URL with this table in the meantime.
    if (request.viewed) this.automaton.walk(request.url);
    return this.toMatch(result, this.layoutOf(result.candidate.variant), request);
  }

  private toMatch(
    winner: Winner<Handler>,
    layout: ParamLayout | undefined,
    request: ParsedRequest,
  ): RouteMatch<Handler> {
    const { automaton } = this;
    const hosts = winner.candidate.conditions.of(hostRule);
    const start: Variables = hosts ? { ...this.hosts.variablesOf(request.hostname, hosts) } : {};
    const params = layout?.read(request.url, automaton, start);
    if (!params) return matchOf(winner, request);
    return new RouteMatch(winner, request.url, params, automaton.respelt === 0, request);
  }

  private fillSlot(
    slots: Slot<Handler>[],
    state: number,
    request: ParsedRequest,
  ): NonNullable<Slot<Handler>> {
    const near = this.index.bucketsNear(request.path);
    const untracked = near.filter((bucket) => !isTracked(bucket));
    const fitting = fittingOf(near.filter(isTracked), request.path, this.settings);
    const { inputs, settleAnswer } = dependenciesOf(fitting, request, this.automaton, this.hosts);
    const entries: Entries<Handler> = {
      kind: 'entries',
      inputs,
      settleAnswer,
      fitting,
      untracked,
      byInput: new Map(),
    };
    const slot =
      inputs.length + untracked.length === 0 ? this.createEntry(entries, request) : entries;
    if (slot === entries) {
      this.budget.spend(Cost.map + Cost.object * (2 + inputs.length) + Cost.mapEntry * near.length);
    }
    // V8 would turn an array with a gap into a slow dictionary.
    this.budget.spend(2 * Cost.pointer * Math.max(0, state + 1 - slots.length));
    while (slots.length < state) slots.push(undefined);
    return (slots[state] = slot);
  }

  private entryIn(entries: Entries<Handler>, request: ParsedRequest): Entry<Handler> | undefined {
    for (const { sample } of entries.untracked) {
      if (sample.variantOn(request.path, this.settings)) return undefined;
    }
    let level = entries.byInput;
    let value: string | undefined;
    for (const input of entries.inputs) {
      level = (level.get(value) ?? this.put(level, value, new Map())) as ByInput<Handler>;
      value = input(request);
    }
    return (level.get(value) ??
      this.put(level, value, this.createEntry(entries, request))) as Entry<Handler>;
  }

  private put<Next extends ByInput<Handler> | Entry<Handler>>(
    level: ByInput<Handler>,
    value: string | undefined,
    next: Next,
  ): Next {
    level.set(value && this.budget.keep(value), next);
    this.budget.spend(Cost.mapEntry + (next instanceof Map ? Cost.map : 0));
    return next;
  }

  private createEntry(
    { fitting, settleAnswer }: Entries<Handler>,
    request: ParsedRequest,
  ): Entry<Handler> {
    const { budget } = this;
    const result = settleAnswer ? resolve(fitting, request) : undefined;
    // A redirect has the request's own path in it.
    if (!result || ('matched' in result && result.status === 308)) {
      const found = candidatesForHost(fitting, request);
      budget.spend(Cost.object * (2 + found.candidates.length));
      return { kind: 'choice', found };
    }
    if (!('matched' in result)) return this.keepWinner(result);
    budget.spend(2 * Cost.object + 2 * JSON.stringify(result).length);
    return { kind: 'miss', miss: { ...result, detail: budget.keep(result.detail) } };
  }

  private keepWinner({
    handler,
    candidate,
    settings,
    version,
    mediaType,
    headers,
  }: Winner<Handler>): CachedWinner<Handler> {
    const { budget } = this;
    const { route, variant } = candidate;
    const which = [route.index, route.patterns.indexOf(variant.written), variant.pattern.source];
    const key = JSON.stringify([which, version, mediaType, headers]);
    let winner = this.winners.get(key);
    if (winner) return winner;
    const layout = this.layoutOf(variant);
    const isSimple = layout?.isSimple === true && !route.conditions.of(hostRule);
    winner = {
      kind: 'winner',
      isSimple,
      layout,
      handler,
      candidate,
      settings,
      version: version && budget.keep(version),
      mediaType: mediaType && budget.keep(mediaType),
      headers: Object.freeze(headers),
    };
    this.winners.set(key, winner);
    budget.spend(Cost.mapEntry + 2 * Cost.object + 3 * key.length);
    return winner;
  }

  private layoutOf(variant: Variant): ParamLayout | undefined {
    const { layoutsByVariant: known } = this;
    if (!known.has(variant)) known.set(variant, ParamLayout.of(variant, this.layouts));
    return known.get(variant);
  }
}

/** The automaton follows neither what comes after a double star nor a framework's own matcher. */
function isTracked({ sample }: Bucket): boolean {
  const { pattern, native } = sample.written;
  return pattern.doubleStars === Number(pattern.open) && !(native?.match && !native.exact);
}
