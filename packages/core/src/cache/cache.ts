/*
 * The cache remembers what `select/` has answered, so that most requests need no more than one pass
 * over their path. Its terms:
 *
 * - A *state* stands for all the paths that fit the same patterns (see `automaton.ts`).
 * - An *input* is anything else that the routes on those paths read, such as the Accept header.
 *   Each rule declares its own (see `conditions/input.ts`).
 * - An *entry* is the answer for one state, one method, one value of each input, and one result of
 *   each call to a function of the user's. Those calls are made anew for each request.
 *
 * Invariant: the cache has no routing rule of its own. The first request for an entry goes through
 * `select/`, and whatever the cache cannot place it leaves to the caller. It counts what it keeps,
 * and is thrown away when that passes its budget, or when a route is added or removed.
 */
import { COMMON_METHODS } from '../conditions/method';
import type { Settings } from '../options/settings';
import type { Variables } from '../pattern/capture';
import { ParsedRequest } from '../request/parsed-request';
import { UserCalls, type Answer, type UserCall } from '../request/user-calls';
import type { Bucket, FittingBucket } from '../select/bucket';
import type { Candidate } from '../select/candidate';
import { RouteMatch, type Outcome, type Winner } from '../select/match';
import { answer, outcomeOf, resolve } from '../select/resolve';
import { fittingOf, type RouteIndex } from '../select/route-index';
import type { RouteRequest } from '../types/request';
import { Automaton } from './automaton';
import { Cost, type Budget } from './budget';
import { DecisionTree, type InputValue, type Reader, type Step } from './decision-tree';
import { copyOfMiss, EntryFactory, type Entry, type Reading } from './entries';
import { HostClasses } from './host-classes';
import { Inputs } from './inputs';
import { UNKNOWN } from './states';

/** These are found by their number. OPTIONS would have the number of HEAD. */
const NUMBERED_METHODS = COMMON_METHODS.filter((method) => method !== 'OPTIONS');
const METHOD_NUMBERS = 16;

/** Different for each of `NUMBERED_METHODS`, and quicker than a map. */
function numberOf(method: string): number {
  return (method.charCodeAt(0) + method.length * 3) & (METHOD_NUMBERS - 1);
}

const METHODS_BY_NUMBER = Array.from(
  { length: METHOD_NUMBERS },
  (_, number) => NUMBERED_METHODS.find((method) => numberOf(method) === number) ?? 'GET',
);

/** The most inputs, and the most calls, on the way to one entry. More would cost more than they save. */
const MAX_STEPS = 32;

/** The entries for one state and method, where one entry will not do for all requests. */
interface Entries<Handler> {
  readonly kind: 'entries';
  readonly tree: DecisionTree<Entry<Handler>>;
  /** For the inputs. If there is no list, the answer does not even depend on a user's function. */
  readonly readers: readonly Reader[] | undefined;
  readonly fitting: readonly FittingBucket<Handler>[];
  /** The state does not say whether these fit. If one does, the cache has no answer. */
  readonly untracked: readonly Bucket<Handler>[] | undefined;
}

/** For one method, by state. */
type Slots<Handler> = (Entry<Handler> | Entries<Handler> | undefined)[];

export class MatchCache<Handler> {
  private readonly automaton: Automaton;
  private readonly hosts: HostClasses;
  private readonly inputs: Inputs;
  private readonly entries: EntryFactory<Handler>;
  private readonly hasHosts: boolean;
  private readonly changesAtStart: number;
  private readonly slotsByNumber = METHODS_BY_NUMBER.map((): Slots<Handler> => []);
  private readonly slotsByName = new Map<string, Slots<Handler>>();
  /** Behind a trusted proxy, answers that depend on the host have another `Vary`. */
  private readonly slotsBehindProxy = new Map<string, Slots<Handler>>();

  constructor(
    private readonly index: RouteIndex<Handler>,
    private readonly settings: Settings,
    readonly budget: Budget,
  ) {
    const { trie, compared } = index;
    this.automaton = new Automaton(trie.root, settings, budget);
    this.hosts = new HostClasses(compared.hosts, settings, budget);
    this.inputs = new Inputs(this.automaton, compared, this.hosts, budget);
    this.entries = new EntryFactory(budget);
    this.hasHosts = compared.hasHosts;
    this.changesAtStart = index.changes;
  }

  /** Gives `undefined` for a request that it cannot place. It is short, so that V8 inlines it. */
  match(source: RouteRequest, url: string): Outcome<Handler> | undefined {
    const { automaton } = this;
    const { method = 'GET' } = source;
    const slots = this.slotsFor(method, source);
    const state = automaton.walk(url);
    const slot = state < slots.length ? slots[state] : undefined;
    if (slot?.kind === 'winner' && slot.isSimple && automaton.respelt === 0)
      return new RouteMatch(slot, url, slot.layout!.slice(url, automaton.starts), true);
    if (slot?.kind === 'miss') return copyOfMiss(slot);
    if (state === UNKNOWN) return undefined;
    return this.matchIn(slots, state, new ParsedRequest(source, this.settings, url, method));
  }

  private slotsFor(method: string, source: RouteRequest): Slots<Handler> {
    if (this.hasHosts && source.trustsProxy) return this.slotsIn(this.slotsBehindProxy, method);
    const number = numberOf(method);
    return METHODS_BY_NUMBER[number] === method
      ? this.slotsByNumber[number]!
      : this.slotsIn(this.slotsByName, method);
  }

  private slotsIn(byMethod: Map<string, Slots<Handler>>, method: string): Slots<Handler> {
    let slots = byMethod.get(method);
    if (!slots) {
      byMethod.set(this.budget.keep(method), (slots = []));
      this.budget.spend(Cost.mapEntry + 2 * Cost.object);
    }
    return slots;
  }

  private matchIn(
    slots: Slots<Handler>,
    state: number,
    request: ParsedRequest,
  ): Outcome<Handler> | undefined {
    const slot = (state < slots.length && slots[state]) || this.fillSlot(slots, state, request);
    if (slot.kind !== 'entries') return this.outcomeAt(slot, request);
    if (slot.untracked && someFits(slot.untracked, request)) return undefined;
    const found = slot.tree.find(request);
    if (found.kind !== 'unknown') return this.outcomeAt(found, request);

    // A user's function may have added or removed a route, and then `slot` is out of date.
    if (this.index.changes !== this.changesAtStart) return undefined;
    const outcome = this.learn(slot, found.values, request);
    const { root } = slot.tree;
    if (root && root.kind !== 'branch' && !slot.untracked) slots[state] = root;
    return outcome;
  }

  private outcomeAt(entry: Entry<Handler>, request: ParsedRequest): Outcome<Handler> {
    if (entry.kind === 'winner') return this.toMatch(entry, entry, request);
    if (entry.kind === 'miss') return copyOfMiss(entry);
    const { walks } = this.automaton;
    const result = answer(entry.found, request, true);
    if ('matched' in result) return result;
    this.automaton.returnTo(walks, request.url);
    return this.toMatch(result, this.entries.readingOf(result.candidate), request);
  }

  private toMatch(
    winner: Winner<Handler>,
    reading: Reading<Handler>,
    request: ParsedRequest,
  ): RouteMatch<Handler> {
    const params = this.paramsOf(reading, request);
    return new RouteMatch(winner, request.url, params, this.automaton.respelt === 0, request);
  }

  private paramsOf(reading: Reading<Handler>, request: ParsedRequest): Variables {
    const { layout, hosts } = reading;
    const start = hosts ? this.hosts.variablesOf(request, hosts) : {};
    return layout?.read(request.url, this.automaton, start) ?? reading.candidate.params(request);
  }

  private fillSlot(slots: Slots<Handler>, state: number, request: ParsedRequest): Entries<Handler> {
    const { budget } = this;
    // V8 would turn an array with a gap into a slow dictionary.
    budget.spend(2 * Cost.pointer * Math.max(0, state + 1 - slots.length));
    while (slots.length < state) slots.push(undefined);

    const near = this.index.bucketsNear(request.path);
    const untracked = near.every(isTracked) ? undefined : near.filter((one) => !isTracked(one));
    const fitting = fittingOf(near.filter(isTracked), request.path, this.settings);
    const readers = this.inputs.readersFor(fitting, request);
    if (readers || untracked)
      budget.spend(3 * Cost.object + Cost.mapEntry * (near.length + (readers?.length ?? 0)));
    const tree = new DecisionTree<Entry<Handler>>();
    return (slots[state] = { kind: 'entries', tree, readers, fitting, untracked });
  }

  /** Has `select/` answer a request that has no entry yet. `known` is what the tree has read of it. */
  private learn(
    { tree, readers, fitting }: Entries<Handler>,
    known: readonly InputValue[],
    request: ParsedRequest,
  ): Outcome<Handler> {
    const { entries, budget } = this;
    const hasTooMany = readers !== undefined && readers.length > MAX_STEPS;
    const steps = (hasTooMany ? [this.inputs.readHost] : (readers ?? [])).map((read, i): Step => ({
      read,
      value: i < known.length ? known[i] : read(request),
    }));
    const calls = new UserCalls<Candidate<Handler>>(known.slice(steps.length) as Answer[]);
    request.userCalls = calls;
    const result = resolve(fitting, request);
    request.userCalls = undefined;

    const made = readers ? calls.made : [];
    const entry = hasTooMany || made.length > MAX_STEPS ? undefined : entries.entryFor(result);
    if (entry) steps.push(...made.map((call) => this.stepFor(call)));
    if (!budget.isClosed) tree.add(steps, entry ?? entries.choiceFor(fitting, request), budget);
    return outcomeOf(result, request);
  }

  /** The step that makes a call again, for another request. */
  private stepFor({ question, subject, route, answer }: UserCall<Candidate<Handler>>): Step {
    const { automaton } = this;
    const reading = this.entries.readingOf(route);
    const read: Reader = (request) => {
      const { url } = request;
      const { walks } = automaton;
      const path = automaton.plainPath(url) ?? request.text;
      const result = question(
        subject as never,
        request.view(path, this.paramsOf(reading, request)),
      );
      automaton.returnTo(walks, url);
      return result;
    };
    return { read, value: answer };
  }
}

function someFits(buckets: readonly Bucket[], { path, settings }: ParsedRequest): boolean {
  return buckets.some(({ sample }) => sample.variantOn(path, settings));
}

/** The automaton follows neither what comes after a double star nor a framework's own matcher. */
function isTracked({ sample }: Bucket): boolean {
  const { pattern, native } = sample.written;
  return pattern.doubleStars === Number(pattern.open) && !(native?.match && !native.exact);
}
