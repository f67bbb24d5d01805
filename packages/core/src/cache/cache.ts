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
import { COMMON_METHODS } from '../conditions/method';
import type { TableRoute } from '../mapping/route';
import type { Settings } from '../options/settings';
import { ParsedRequest } from '../request/parsed-request';
import type { Bucket, FittingBucket } from '../select/bucket';
import { matchOf, RouteMatch, type Outcome, type Winner } from '../select/match';
import { answer } from '../select/resolve';
import { fittingOf, type RouteIndex } from '../select/route-index';
import type { RouteRequest } from '../types/request';
import { Automaton } from './automaton';
import { Budget, Cost } from './budget';
import { EntryFactory, type Entry, type Reading } from './entries';
import { HostClasses } from './host-classes';
import { Inputs, type Dependencies, type InputValue } from './inputs';
import { UNKNOWN } from './states';

const BUDGET = 2_000_000;
const BUDGET_PER_ROUTE = 6_000;

/** OPTIONS is left out, since a header may turn it into a preflight. */
const METHODS = COMMON_METHODS.filter((method) => method !== 'OPTIONS');
const METHOD_NUMBERS = 16;

/** Different for each of `METHODS`, and quicker than a map. */
function numberOf(method: string): number {
  return (method.charCodeAt(0) + method.length * 3) & (METHOD_NUMBERS - 1);
}

/** By the value of one input: the entry, or the same again for the next input. */
type ByInput<Handler> = Map<InputValue, ByInput<Handler> | Entry<Handler>>;

/** The entries for one state and method, where one will not do for all requests. */
interface Entries<Handler> extends Dependencies {
  readonly kind: 'entries';
  readonly byInput: ByInput<Handler>;
  /** The state does not say whether these fit. If one does, the cache has no answer. */
  readonly untracked: readonly Bucket<Handler>[] | undefined;
  readonly fitting: readonly FittingBucket<Handler>[];
}

type Slot<Handler> = Entry<Handler> | Entries<Handler>;

export class MatchCache<Handler> {
  readonly budget: Budget;
  private readonly automaton: Automaton;
  private readonly hosts: HostClasses;
  private readonly inputs: Inputs;
  private readonly entries: EntryFactory<Handler>;
  /** Both by the number of a method. The slots are then by state. */
  private readonly methods = new Array<string>(METHOD_NUMBERS).fill('');
  private readonly slots = this.methods.map((): (Slot<Handler> | undefined)[] => []);

  constructor(
    private readonly index: RouteIndex<Handler>,
    routes: readonly TableRoute<Handler>[],
    private readonly settings: Settings,
  ) {
    this.budget = new Budget(BUDGET + BUDGET_PER_ROUTE * routes.length);
    this.automaton = new Automaton(index.trie.root, settings, this.budget);
    this.hosts = new HostClasses(routes, settings, this.budget);
    this.inputs = new Inputs(this.automaton, this.hosts);
    this.entries = new EntryFactory(this.budget);
    for (const method of METHODS) this.methods[numberOf(method)] = method;
  }

  /** Gives `undefined` for a request that it cannot place. It is short, so that V8 inlines it. */
  match(source: RouteRequest, url: string): Outcome<Handler> | undefined {
    const { automaton } = this;
    const { method = 'GET' } = source;
    if (method === '') return undefined;
    const number = numberOf(method);
    if (this.methods[number] !== method) return undefined;
    const state = automaton.walk(url);
    const slots = this.slots[number]!;
    const slot = state < slots.length ? slots[state] : undefined;
    return slot?.kind === 'winner' && slot.isSimple && automaton.respelt === 0
      ? new RouteMatch(slot, url, slot.layout!.slice(url, automaton.starts), true)
      : this.matchIn(state, number, source, url);
  }

  private matchIn(
    state: number,
    method: number,
    source: RouteRequest,
    url: string,
  ): Outcome<Handler> | undefined {
    if (state === UNKNOWN) return undefined;
    const slots = this.slots[method]!;
    const request = new ParsedRequest(source, this.settings, url, this.methods[method]);
    const slot = (state < slots.length && slots[state]) || this.fillSlot(slots, state, request);
    const entry = slot.kind === 'entries' ? this.entryIn(slot, request) : slot;
    return entry && this.outcomeOf(entry, request);
  }

  private outcomeOf(entry: Entry<Handler>, request: ParsedRequest): Outcome<Handler> {
    if (entry.kind === 'winner') return this.toMatch(entry, entry, request);
    if (entry.kind === 'miss') return { ...entry.miss, headers: { ...entry.miss.headers } };
    const result = answer(entry.found, request, true);
    if ('matched' in result) return result;
    // A user's function may have matched another URL with this table in the meantime.
    if (request.viewed) this.automaton.walk(request.url);
    return this.toMatch(result, this.entries.readingOf(result.candidate), request);
  }

  private toMatch(
    winner: Winner<Handler>,
    { layout, hosts }: Reading<Handler>,
    request: ParsedRequest,
  ): RouteMatch<Handler> {
    const { automaton } = this;
    const start = hosts ? this.hosts.variablesOf(request.hostname, hosts) : {};
    const params = layout?.read(request.url, automaton, start);
    return params
      ? new RouteMatch(winner, request.url, params, automaton.respelt === 0, request)
      : matchOf(winner, request);
  }

  private fillSlot(
    slots: (Slot<Handler> | undefined)[],
    state: number,
    request: ParsedRequest,
  ): Slot<Handler> {
    const { budget } = this;
    // V8 would turn an array with a gap into a slow dictionary.
    budget.spend(2 * Cost.pointer * Math.max(0, state + 1 - slots.length));
    while (slots.length < state) slots.push(undefined);

    const near = this.index.bucketsNear(request.path);
    const untracked = near.every(isTracked) ? undefined : near.filter((one) => !isTracked(one));
    const fitting = fittingOf(near.filter(isTracked), request.path, this.settings);
    const { inputs, settleAnswer } = this.inputs.of(fitting, request);
    const entries: Entries<Handler> = {
      kind: 'entries',
      inputs,
      byInput: new Map(),
      untracked,
      settleAnswer,
      fitting,
    };
    if (inputs.length === 0 && !untracked)
      return (slots[state] = this.createEntry(entries, request));
    budget.spend(Cost.map + 2 * Cost.object + Cost.mapEntry * near.length);
    return (slots[state] = entries);
  }

  private entryIn(entries: Entries<Handler>, request: ParsedRequest): Entry<Handler> | undefined {
    const { inputs, untracked } = entries;
    if (untracked?.some(({ sample }) => sample.variantOn(request.path, this.settings)))
      return undefined;
    let level = entries.byInput;
    let value = inputs[0]?.(request);
    for (let i = 1; i < inputs.length; i++) {
      level = (level.get(value) ?? this.put(level, value, new Map())) as ByInput<Handler>;
      value = inputs[i]!(request);
    }
    const entry = level.get(value) ?? this.put(level, value, this.createEntry(entries, request));
    return entry as Entry<Handler>;
  }

  private put<Next extends ByInput<Handler> | Entry<Handler>>(
    level: ByInput<Handler>,
    value: InputValue,
    next: Next,
  ): Next {
    level.set(typeof value === 'string' ? this.budget.keep(value) : value, next);
    this.budget.spend(Cost.mapEntry + (next instanceof Map ? Cost.map : 0));
    return next;
  }

  private createEntry(
    { fitting, settleAnswer }: Entries<Handler>,
    request: ParsedRequest,
  ): Entry<Handler> {
    const { entries } = this;
    return settleAnswer ? entries.answerFor(fitting, request) : entries.choiceFor(fitting, request);
  }
}

/** The automaton follows neither what comes after a double star nor a framework's own matcher. */
function isTracked({ sample }: Bucket): boolean {
  const { pattern, native } = sample.written;
  return pattern.doubleStars === Number(pattern.open) && !(native?.match && !native.exact);
}
