import { hasNoContent } from '../conditions/consumes';
import { customRule } from '../conditions/custom';
import { headersRule, queryRule } from '../conditions/expression';
import { hostRule } from '../conditions/host';
import { methodRule } from '../conditions/method';
import { producesRule } from '../conditions/produces';
import type { Rule } from '../conditions/rule';
import { RULES } from '../conditions/rules';
import { versionRule } from '../conditions/version';
import type { Versioning } from '../options/versioning';
import { namesIn } from '../pattern/parse';
import type { ParsedRequest } from '../request/parsed-request';
import { leaderOf, type FittingBucket } from '../select/bucket';
import { callsUser } from '../select/resolve';
import type { Automaton } from './automaton';
import type { HostClasses } from './host-classes';

export type InputValue = string | number | undefined;

/** Reads one thing that an answer depends on, from a request whose path has just been walked. */
type Input = (request: ParsedRequest) => InputValue;

/** Which input is meant: its kind, and the name or the position of what it reads. */
type InputName =
  | readonly ['host' | 'content' | 'extension']
  | readonly ['header' | 'query', string]
  | readonly ['segment', number];

/** What the answer depends on, for one method and the paths of one state. */
export interface Dependencies {
  readonly inputs: readonly Input[];
  /** If `false`, the inputs settle only who the candidates are. */
  readonly settleAnswer: boolean;
}

const bitOf = (rule: Rule): number => 1 << RULES.indexOf(rule);

/**
 * The rules whose answer is never kept. A user's function may read anything, and the others read
 * values that differ from client to client, or are secrets.
 */
const ASKED_EACH_TIME = bitOf(customRule) | bitOf(headersRule) | bitOf(queryRule);

/** Works out what an answer depends on. States that depend on the same inputs share their list. */
export class Inputs {
  private readonly lists = new Map<string, readonly Input[]>();

  constructor(
    private readonly automaton: Automaton,
    private readonly hosts: HostClasses,
  ) {}

  of(fitting: readonly FittingBucket[], request: ParsedRequest): Dependencies {
    const { names, settleAnswer } = inputsRead(fitting, request);
    const key = JSON.stringify(names);
    if (!this.lists.has(key))
      this.lists.set(
        key,
        names.map((name) => this.reader(name)),
      );
    return { inputs: this.lists.get(key)!, settleAnswer };
  }

  private reader([kind, which]: InputName): Input {
    const { automaton, hosts } = this;
    switch (kind) {
      case 'host':
        return ({ hostname }) => hosts.classOf(hostname);
      case 'header':
        return (request) => request.header(which);
      case 'query':
        return (request) => JSON.stringify(request.queryValues(which));
      case 'content':
        return (request) => (hasNoContent(request.headers) ? 0 : request.header('content-type'));
      case 'segment':
        return ({ url }) => (which < automaton.count ? automaton.segment(url, which) : undefined);
      case 'extension':
        return ({ url }) => {
          const last = automaton.segment(url, automaton.count - 1);
          return last.slice(last.indexOf('.'));
        };
    }
  }
}

function inputsRead(
  fitting: readonly FittingBucket[],
  request: ParsedRequest,
): { names: InputName[]; settleAnswer: boolean } {
  const { versioning, negotiation } = request.settings;
  // The host is tried before the method, so it counts for the routes of other methods too.
  const hasHosts = fitting.some(({ bucket }) => bucket.demands.slots & bitOf(hostRule));
  const leaderAlwaysWins =
    leaderOf(fitting, request)?.demandsFor(request).slots === bitOf(methodRule);
  // Whoever wins, a report lists the versions of the request's host.
  if (leaderAlwaysWins && !(hasHosts && versioning?.report))
    return { names: [], settleAnswer: true };

  const names: InputName[] = hasHosts ? [['host']] : [];
  const demands = fitting.map(({ bucket }) => bucket.demandsFor(request));
  // What a 405 allows depends on the versions of the routes for other methods.
  demands.push(
    ...fitting
      .map(({ bucket }) => bucket.demands)
      .filter(({ slots }) => slots & bitOf(versionRule)),
  );
  const slots = demands.reduce((bits, one) => bits | one.slots, 0);
  const forVersion = slots & bitOf(versionRule) ? versionInputs(versioning!, fitting) : [];
  if (slots & ASKED_EACH_TIME || !forVersion) return { names, settleAnswer: false };

  names.push(...forVersion);
  for (const header of new Set(demands.flatMap(({ vary }) => vary))) {
    names.push(header === 'content-type' ? ['content'] : ['header', header]);
  }
  if (slots & bitOf(producesRule)) {
    if (negotiation.parameter !== undefined) names.push(['query', negotiation.parameter]);
    // The state tells one listed extension from another, but not those that `.*` takes.
    const takesAny = ({ variant }: FittingBucket): boolean =>
      variant.added === 'extension' && variant.listed === undefined;
    if (fitting.some(takesAny)) names.push(['extension']);
  }
  return { names, settleAnswer: true };
}

/** Besides the headers, which are in `vary`. It gives `undefined` if no input can stand for it. */
function versionInputs(
  versioning: Versioning,
  fitting: readonly FittingBucket[],
): InputName[] | undefined {
  if (callsUser(versioning)) return undefined;
  const names: InputName[] = [];
  const positions = new Set<number>();
  for (const source of versioning.sources) {
    if (source.kind === 'query') names.push(['query', source.name]);
    if (source.kind === 'segment') positions.add(source.index);
    if (source.kind !== 'variable') continue;
    for (const { bucket, variant } of fitting) {
      if (!(bucket.demands.slots & bitOf(versionRule))) continue;
      const { pattern, native } = variant.written;
      const at = pattern.segments.findIndex((segment) => namesIn(segment).includes(source.name));
      const mayBeInHost = at < 0 && bucket.demands.slots & bitOf(hostRule);
      if (mayBeInHost || native?.match || pattern.segments[at]?.kind === 'double-star')
        return undefined;
      if (at >= 0) positions.add(at);
    }
  }
  return [...names, ...[...positions].map((at): InputName => ['segment', at])];
}
