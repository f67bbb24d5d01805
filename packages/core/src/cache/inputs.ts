import { consumesRule, hasNoContent } from '../conditions/consumes';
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

/** Reads one thing that an answer depends on, from a request whose path has just been walked. */
export type Input = (request: ParsedRequest) => string | undefined;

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

export function dependenciesOf(
  fitting: readonly FittingBucket[],
  request: ParsedRequest,
  automaton: Automaton,
  hosts: HostClasses,
): Dependencies {
  const { versioning, negotiation } = request.settings;
  // The host is tried before the method, so it counts for the routes of other methods too.
  const hasHosts = fitting.some(({ bucket }) => bucket.demands.slots & bitOf(hostRule));
  const leaderAlwaysWins =
    leaderOf(fitting, request)?.demandsFor(request).slots === bitOf(methodRule);
  // Whoever wins, a report lists the versions of the request's host.
  if (leaderAlwaysWins && !(hasHosts && versioning?.report))
    return { inputs: [], settleAnswer: true };

  const byHost: Input[] = hasHosts ? [({ hostname }) => hosts.classOf(hostname).key] : [];
  const demands = fitting.map(({ bucket }) => bucket.demandsFor(request));
  const slots = demands.reduce((bits, one) => bits | one.slots, 0);
  const byVersion =
    slots & bitOf(versionRule) ? versionInputs(versioning!, fitting, automaton) : [];
  if (slots & ASKED_EACH_TIME || !byVersion) return { inputs: byHost, settleAnswer: false };

  const inputs = [...byHost, ...byVersion];
  for (const name of new Set(demands.flatMap(({ vary }) => vary))) {
    inputs.push((one) => one.header(name));
  }
  if (slots & bitOf(consumesRule))
    inputs.push(({ headers }) => (hasNoContent(headers) ? undefined : ''));
  if (slots & bitOf(producesRule)) {
    const { parameter } = negotiation;
    if (parameter !== undefined) inputs.push(({ query }) => query[parameter]);
    // The state tells one listed extension from another, but not those that `.*` takes.
    if (
      fitting.some(({ variant }) => variant.added === 'extension' && variant.listed === undefined)
    ) {
      inputs.push(({ url }) => {
        const last = automaton.segment(url, automaton.count - 1);
        return last.slice(last.indexOf('.'));
      });
    }
  }
  return { inputs, settleAnswer: true };
}

/** Besides the headers, which are in `vary`. There are none if the version is read each time. */
function versionInputs(
  versioning: Versioning,
  fitting: readonly FittingBucket[],
  automaton: Automaton,
): Input[] | undefined {
  if (callsUser(versioning)) return undefined;
  const inputs: Input[] = [];
  const positions = new Set<number>();
  for (const source of versioning.sources) {
    if (source.kind === 'query') inputs.push(({ query }) => query[source.name]);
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
  for (const at of positions) {
    inputs.push(({ url }) => (at < automaton.count ? automaton.segment(url, at) : undefined));
  }
  return inputs;
}
