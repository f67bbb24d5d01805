import { hostRule } from '../conditions/host';
import { methodRule } from '../conditions/method';
import { missingVersion, readVersion } from '../conditions/read-version';
import { NOT_FOUND, Refusal, type Rule } from '../conditions/rule';
import { RULES } from '../conditions/rules';
import { endsBelow, versionRule, versionsServed, type VersionRanges } from '../conditions/version';
import { firstInOrder, orderedAmong } from '../mapping/order-of-adding';
import type { ParsedRequest } from '../request/parsed-request';
import type { Candidate } from './candidate';
import { best, CLOSENESS, compare } from './rank';
import { allowForVersion } from './version-allow';

/** Called for each route that drops out, as `explain` needs. */
export type Trace = (rejected: Candidate, rule: Rule, refusal?: Refusal) => void;

const VERSION_SLOT = RULES.indexOf(versionRule);
const METHOD_SLOT = RULES.indexOf(methodRule);
const WAIVED_SLOTS = RULES.reduce(
  (bits, rule, slot) => bits | (Number(rule.waivedForPreflight) << slot),
  0,
);

type Candidates<Handler> = readonly Candidate<Handler>[];

/** Filters the routes that fit a path by their conditions, and ranks those that are left. */
export function select<Handler>(
  candidates: Candidates<Handler>,
  request: ParsedRequest,
  trace?: Trace,
): Candidate<Handler> | Refusal {
  if (candidates.length === 0) return NOT_FOUND;
  const isPreflight = request.preflightMethod !== undefined;
  request.version = undefined;
  let used = 0;
  for (const { conditions } of candidates) used |= conditions.slots;

  let left: Candidates<Handler> | Refusal = candidates;
  for (let slot = 0; slot < RULES.length; slot++) {
    if ((used & (1 << slot)) === 0 || (isPreflight && RULES[slot]!.waivedForPreflight)) continue;
    if (slot === VERSION_SLOT) left = filterByVersion(left, request, trace);
    else if (slot !== METHOD_SLOT) left = filter(left, slot, request, trace);
    else if (isPreflight) left = filterPreflight(left, request, trace);
    else left = filterByMethod(left, request, trace);
    if (left instanceof Refusal) return left;
  }
  // A later condition may have ruled out the unversioned routes that were closest.
  if (!isPreflight && request.version === undefined) left = filterByVersion(left, request, trace);
  if (left instanceof Refusal) return left;

  const winner = best(withFirstInOrder(left, request), request);
  const range = rangeOf(winner);
  if (isPreflight || !range || !endsBelow(range, request)) return winner;
  const refusal = new Refusal(
    400,
    'VERSION_UNSUPPORTED',
    versionsServed(rangesBeside(winner, candidates, request), request),
  );
  trace?.(winner, versionRule, refusal);
  return refusal;
}

function filter<Handler>(
  candidates: Candidates<Handler>,
  slot: number,
  request: ParsedRequest,
  trace: Trace | undefined,
): Candidates<Handler> | Refusal {
  const rule = RULES[slot]!;
  // Most rules drop nothing, so the list is copied only from the first route that fails.
  let kept: Candidate<Handler>[] | undefined;
  for (let i = 0; i < candidates.length; i++) {
    const candidate = candidates[i]!;
    const value = candidate.conditions.values[slot];
    if (value === undefined || rule.match(value, request, candidate)) kept?.push(candidate);
    else {
      kept ??= candidates.slice(0, i);
      trace?.(candidate, rule);
    }
  }
  if (kept === undefined || kept.length > 0) return kept ?? candidates;
  return rule.refuse(
    candidates.map(({ conditions }) => conditions.values[slot]),
    request,
    candidates,
  );
}

/** Of the routes that keep their framework's order of adding, only the first is ranked. */
function withFirstInOrder<Handler>(
  candidates: Candidates<Handler>,
  { settings }: ParsedRequest,
): Candidates<Handler> {
  if (candidates.length === 1 || !candidates.some(({ route }) => route.ordered)) return candidates;
  const first = firstInOrder(orderedAmong(candidates), ({ route }) => route, settings);
  return candidates.filter((candidate) => candidate === first || !candidate.route.ordered);
}

function filterByMethod<Handler>(
  candidates: Candidates<Handler>,
  request: ParsedRequest,
  trace: Trace | undefined,
): Candidates<Handler> | Refusal {
  const left = filter(candidates, METHOD_SLOT, request, trace);
  return left instanceof Refusal ? allowForVersion(left, candidates, request) : left;
}

/**
 * A preflight skips most conditions, but only on routes that list OPTIONS. A route that takes any
 * method, as a framework's `all` does, stays only if it would win an ordinary OPTIONS request.
 */
function filterPreflight<Handler>(
  candidates: Candidates<Handler>,
  request: ParsedRequest,
  trace: Trace | undefined,
): Candidates<Handler> | Refusal {
  const { method, preflightMethod } = request;
  const mustPass = ({ conditions }: Candidate): boolean =>
    (conditions.slots & WAIVED_SLOTS) !== 0 && conditions.of(methodRule)!.listed.length === 0;
  const left = filter(candidates, METHOD_SLOT, request, trace);
  if (left instanceof Refusal || method !== 'OPTIONS' || !left.some(mustPass)) return left;

  request.preflightMethod = undefined;
  const winner = select(left.filter(mustPass), request, trace);
  request.preflightMethod = preflightMethod;
  const kept = left.filter((candidate) => candidate === winner || !mustPass(candidate));
  if (kept.length > 0) return kept;
  const methods = candidates.map(({ conditions }) => conditions.of(methodRule)!);
  return methodRule.refuse(methods, request, candidates);
}

/**
 * Reads the version only if a versioned route is among the best by `order`, path and host. So
 * `/health` refuses no version and sends no notice, even beside a versioned `/{id}`.
 */
function filterByVersion<Handler>(
  candidates: Candidates<Handler>,
  request: ParsedRequest,
  trace: Trace | undefined,
): Candidates<Handler> | Refusal {
  if (!candidates.some(rangeOf)) return candidates;
  const leader = best(candidates, request);
  const isClosest = (candidate: Candidate): boolean =>
    compare(candidate, leader, request, CLOSENESS) <= 0;
  const closest = rangeOf(leader)
    ? [leader]
    : candidates.filter((other) => rangeOf(other) && isClosest(other));
  if (closest.length === 0) return candidates;

  const version = readVersion(request, best(closest, request));
  const lacksFallback =
    version === 'missing' && !candidates.some((other) => !rangeOf(other) && isClosest(other));
  const refusal = lacksFallback ? missingVersion(request.settings.versioning!) : version;
  if (refusal instanceof Refusal) {
    if (trace)
      for (const candidate of candidates.filter(rangeOf)) trace(candidate, versionRule, refusal);
    return refusal;
  }
  if (typeof refusal === 'object') request.version = refusal;
  return filter(candidates, VERSION_SLOT, request, trace);
}

function rangeOf({ conditions }: Candidate): VersionRanges | undefined {
  return conditions.values[VERSION_SLOT] as VersionRanges | undefined;
}

/** The versions of all the routes that have the winner's pattern and methods, on this host. */
function rangesBeside(
  winner: Candidate,
  candidates: Candidates<unknown>,
  request: ParsedRequest,
): VersionRanges {
  const { method } = winner.route.mapping;
  return candidates.flatMap((other) => {
    const hosts = other.conditions.of(hostRule);
    const isSame =
      String(other.route.mapping.method) === String(method) &&
      other.variant.pattern.sameShape(winner.variant.pattern) &&
      (!hosts || hostRule.match(hosts, request, other));
    return isSame ? (rangeOf(other) ?? []) : [];
  });
}
