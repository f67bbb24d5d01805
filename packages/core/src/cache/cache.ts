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
 * `select/`. If the cache cannot tell which entry a request belongs to, the engine answers without it.
 *
 * The cache counts the bytes that it keeps. It is thrown away when they pass its limit, and when a
 * route is added or removed.
 */
import { COMMON_METHODS } from '../conditions/method';
import type { Settings } from '../options/settings';
import { ParsedRequest } from '../request/parsed-request';
import { UserCalls, type Answer } from '../request/user-calls';
import type { Candidate } from '../select/candidate';
import type { CandidateSet } from '../select/candidate-set';
import { RouteMatch, type Outcome, type Winner } from '../select/match';
import { answer, outcomeOf, resolve } from '../select/resolve';
import type { RouteIndex } from '../select/route-index';
import type { RouteRequest } from '../types/request';
import { Automaton } from './automaton';
import { Cost, type CacheMemory } from './memory';
import { CallReaders } from './calls';
import {
  addWay,
  Branch,
  type InputValue,
  type DecisionNode,
  type DecisionStep,
} from './decision-tree';
import { copyOfMiss, EntryFactory } from './entries';
import { HostClasses } from './host-classes';
import { Inputs } from './inputs';
import { MAX_STEPS, planFor, UNTRACKED_FITS, type EntryPlan } from './plan';
import { UNKNOWN } from './states';
import { VariableReader, type VariableLayout } from './variables';

const METHOD_NUMBERS = 16;

/** A hash that is quicker than a map. It differs for all the common methods but HEAD and OPTIONS. */
function numberOf(method: string): number {
  // Stryker disable next-line ArithmeticOperator: a minus would keep the common methods apart too
  return (method.charCodeAt(0) + method.length * 3) & (METHOD_NUMBERS - 1);
}

/** HEAD gets the number that it shares with OPTIONS. GET fills the gaps, so that all are strings. */
const METHODS_BY_NUMBER = Array.from(
  { length: METHOD_NUMBERS },
  (_, number) => COMMON_METHODS.find((method) => numberOf(method) === number) ?? COMMON_METHODS[0],
);

/** The decision trees of one method, by the number of their state. A tree is often just one entry. */
type Roots<Handler> = (DecisionNode<Handler> | undefined)[];

export class MatchCache<Handler> {
  private readonly automaton: Automaton;
  private readonly inputs: Inputs;
  private readonly variables: VariableReader<Handler>;
  private readonly calls: CallReaders<Handler>;
  private readonly entries: EntryFactory<Handler>;
  private readonly hasHosts: boolean;
  private readonly changesAtStart: number;
  private readonly rootsByNumber = METHODS_BY_NUMBER.map((): Roots<Handler> => []);
  private readonly rootsByName = new Map<string, Roots<Handler>>();
  /** Behind a trusted proxy, answers that depend on the host have another `Vary`. */
  private readonly rootsBehindProxy = new Map<string, Roots<Handler>>();
  /** The plan of each tree, by its root. A tree that is just one entry never grows, and needs none. */
  private readonly plans = new Map<DecisionNode<Handler> | undefined, EntryPlan<Handler>>();

  constructor(
    private readonly index: RouteIndex<Handler>,
    private readonly settings: Settings,
    readonly memory: CacheMemory,
  ) {
    const { trie, compared } = index;
    const automaton = (this.automaton = new Automaton(trie.root, settings, memory));
    const hosts = new HostClasses(compared.hosts, settings, memory);
    this.inputs = new Inputs(automaton, compared, hosts, memory);
    this.variables = new VariableReader(automaton, hosts);
    this.calls = new CallReaders(automaton, this.variables, memory);
    this.entries = new EntryFactory(this.variables, memory);
    this.hasHosts = compared.hasHosts;
    this.changesAtStart = index.changes;
  }

  /** Gives `undefined` if the engine must answer. Keep this method short, so that V8 inlines it. */
  match(source: RouteRequest, url: string): Outcome<Handler> | undefined {
    const { automaton } = this;
    const { method = 'GET' } = source;
    const roots = this.rootsFor(method, source);
    const state = automaton.walk(url);
    // V8 throws away optimized code that reads past the end of an array.
    const root = state < roots.length ? roots[state] : undefined;
    if (root?.kind === 'winner' && root.isSimple && automaton.respelt === 0)
      return new RouteMatch(root, url, root.layout!.slice(url, automaton.starts), true);
    if (root?.kind === 'miss') return copyOfMiss(root);
    if (state === UNKNOWN) return undefined;
    return this.matchIn(roots, state, root, new ParsedRequest(source, this.settings, url, method));
  }

  private rootsFor(method: string, source: RouteRequest): Roots<Handler> {
    if (this.hasHosts && source.trustsProxy) return this.rootsIn(this.rootsBehindProxy, method);
    const number = numberOf(method);
    return METHODS_BY_NUMBER[number] === method
      ? this.rootsByNumber[number]!
      : this.rootsIn(this.rootsByName, method);
  }

  private rootsIn(byMethod: Map<string, Roots<Handler>>, method: string): Roots<Handler> {
    let roots = byMethod.get(method);
    if (!roots) {
      byMethod.set(this.memory.keep(method), (roots = []));
      this.memory.spend(Cost.mapEntry + 2 * Cost.object);
    }
    return roots;
  }

  /** Follows a tree's branches down to the request's entry. */
  private matchIn(
    roots: Roots<Handler>,
    state: number,
    root: DecisionNode<Handler> | undefined,
    request: ParsedRequest,
  ): Outcome<Handler> | undefined {
    let node = root;
    if (node === undefined) return this.learn(roots, state, [], request);
    while (node.kind === 'branch') {
      const value = node.read(request);
      if (value === UNTRACKED_FITS) return undefined;
      const next: DecisionNode<Handler> | undefined = node.next(value);
      if (!next) return this.learn(roots, state, [...node.valuesAbove(), value], request);
      node = next;
    }
    if (node.kind === 'winner') return this.toMatch(node, node, request);
    return node.kind === 'choice' ? this.choose(node.found, request) : copyOfMiss(node);
  }

  private choose(found: CandidateSet<Handler>, request: ParsedRequest): Outcome<Handler> {
    const { walks } = this.automaton;
    const result = answer(found, request, true);
    if ('matched' in result) return result;
    this.automaton.returnTo(walks, request.url);
    return this.toMatch(result, this.variables.readingOf(result.candidate), request);
  }

  private toMatch(
    winner: Winner<Handler>,
    reading: VariableLayout<Handler>,
    request: ParsedRequest,
  ): RouteMatch<Handler> {
    const params = this.variables.read(reading, request);
    return new RouteMatch(winner, request.url, params, this.automaton.respelt === 0, request);
  }

  /**
   * Asks `select/` about a request that has no entry yet, and keeps the answer. `known` holds the
   * values that the tree's branches have read so far: first inputs, then the results of calls.
   */
  private learn(
    roots: Roots<Handler>,
    state: number,
    known: readonly InputValue[],
    request: ParsedRequest,
  ): Outcome<Handler> | undefined {
    const { entries, memory } = this;
    // A user's function may have added or removed a route, and then this cache is out of date.
    if (this.index.changes !== this.changesAtStart) return undefined;
    const plan = this.plans.get(roots[state]) ?? planFor(request, this.index, this.inputs);
    const { fitting, readers, isComplete } = plan;
    // The inputs are read again, since a user's function may have changed the request's headers.
    const steps = readers.map((read): DecisionStep => ({ read, value: read(request) }));
    if (steps[0]?.value === UNTRACKED_FITS) {
      this.setRoot(roots, state, new Branch(readers[0]!), plan);
      return undefined;
    }

    const calls = new UserCalls<Candidate<Handler>>(known.slice(steps.length) as Answer[]);
    request.userCalls = calls;
    const result = resolve(fitting, request);
    request.userCalls = undefined;
    // Here too, a user's function may have changed the routes. That closes the memory.
    if (memory.isClosed) return outcomeOf(result, request);

    const made = plan.ignoresCalls ? [] : calls.made;
    const entry =
      isComplete && made.length <= MAX_STEPS ? entries.entryFor(result, plan.winners) : undefined;
    if (entry)
      for (const call of made) steps.push({ read: this.calls.readerFor(call), value: call.answer });
    const root = addWay(roots[state], steps, entry ?? entries.choiceFor(fitting, request), memory);
    this.setRoot(roots, state, root, plan);
    return outcomeOf(result, request);
  }

  private setRoot(
    roots: Roots<Handler>,
    state: number,
    root: DecisionNode<Handler>,
    plan: EntryPlan<Handler>,
  ): void {
    const { memory, plans } = this;
    // V8 would turn an array with a gap into a slow dictionary.
    while (roots.length <= state) {
      roots.push(undefined);
      memory.spend(2 * Cost.pointer);
    }
    roots[state] = root;
    if (root.kind !== 'branch' || plans.has(root)) return;
    plans.set(root, plan);
    memory.spend(plan.cost);
  }
}
