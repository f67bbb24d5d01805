/*
 * This folder finds the winner for a request. Its terms:
 *
 * - A *variant* is a pattern as written, or with a suffix or a slash added.
 * - A *candidate* is a route with a variant that fits the request's path.
 * - A *bucket* is all the routes that have one pattern and `order`.
 *
 * The trie narrows all routes down to a few buckets, and those narrow their routes by host, by
 * version, or by the value of a header or a query key. `select` filters the candidates by their
 * conditions, `rank` picks the best, and `decide` turns that into a winner or a refusal.
 *
 * Invariant: narrowing never changes the answer. `decide` gives the same answer when it is shown
 * all the routes of the table. `explain` runs it that way, and a property test compares the two.
 */
import { customRule } from '../conditions/custom';
import { readVersion } from '../conditions/read-version';
import { Refusal } from '../conditions/rule';
import { versionRule } from '../conditions/version';
import type { Versioning } from '../options/versioning';
import type { ParsedRequest } from '../request/parsed-request';
import type { Miss } from '../types/result';
import { leaderOf, distinctConditions, WORTH_SEARCHING, type FittingBucket } from './bucket';
import { findCandidates, varyHeader, type CandidateSet } from './candidate-set';
import { decideNow, toMiss } from './decide';
import { matchOf, toWinner, type Outcome, type Winner } from './match';
import type { Trace } from './select';
import type { IndexedPattern } from './trie';

/** The answer for a request whose path these buckets fit. */
export function resolve<Handler>(
  fitting: readonly FittingBucket<Handler>[],
  request: ParsedRequest,
): Winner<Handler> | Miss<Handler> {
  const few =
    canNarrow(fitting, request) &&
    (searchVersions(fitting, request) ?? searchValues(fitting, request));
  if (few) {
    const found = candidatesAmong(few, fitting, request);
    const winner = decideNow(found.candidates, request, false);
    // A refusal says what would work, and for that it needs all the routes.
    if (!(winner instanceof Refusal)) return toWinner(winner, found, request);
  }
  return answer(candidatesForHost(fitting, request), request);
}

/** The answer among some candidates. A caller may know that the path has no fault. */
export function answer<Handler>(
  found: CandidateSet<Handler>,
  request: ParsedRequest,
  isFaultless = false,
  trace?: Trace,
): Winner<Handler> | Miss<Handler> {
  const winner = decideNow(found.candidates, request, isFaultless, trace);
  return winner instanceof Refusal
    ? toMiss(winner, found, request)
    : toWinner(winner, found, request);
}

export function outcomeOf<Handler>(
  result: Winner<Handler> | Miss<Handler>,
  request: ParsedRequest,
): Outcome<Handler> {
  return 'matched' in result ? result : matchOf(result, request);
}

/** The candidates in these buckets, without the routes for other hosts. */
export function candidatesForHost<Handler>(
  fitting: readonly FittingBucket<Handler>[],
  request: ParsedRequest,
): CandidateSet<Handler> {
  const entries = fitting.flatMap(({ bucket }) => bucket.forHost(request));
  // If all are for other hosts, one is left in for the host rule to refuse.
  if (entries.length === 0 && fitting[0]) entries.push(fitting[0].bucket.sample);
  return candidatesAmong(entries, fitting, request);
}

/** `Vary` covers all the routes on the path, including any that were left out of `entries`. */
function candidatesAmong<Handler>(
  entries: readonly IndexedPattern<Handler>[],
  fitting: readonly FittingBucket<Handler>[],
  request: ParsedRequest,
): CandidateSet<Handler> {
  const { candidates } = findCandidates(entries, request);
  return { candidates, headers: varyHeader(distinctConditions(fitting), request) };
}

/** Whether it is both safe and worthwhile to try a few routes first. */
function canNarrow(fitting: readonly FittingBucket[], request: ParsedRequest): boolean {
  // A preflight skips the rules for versions and headers, so those cannot narrow it.
  if (request.method === 'OPTIONS') return false;
  if (fitting.every(({ bucket }) => bucket.entries.length < WORTH_SEARCHING)) return false;
  // After a refusal there is a second try, and a user's function must not be called twice.
  const { versioning } = request.settings;
  return !distinctConditions(fitting).some(
    (conditions) =>
      conditions.of(customRule) || (conditions.of(versionRule) && callsUser(versioning!)),
  );
}

/** The few routes that can win, where many differ in the value of a header or a query key. */
function searchValues<Handler>(
  fitting: readonly FittingBucket<Handler>[],
  request: ParsedRequest,
): IndexedPattern<Handler>[] {
  return fitting.flatMap(({ bucket }) => bucket.forValues(request));
}

/** The few routes that can win, where the leading bucket has many versions. */
function searchVersions<Handler>(
  fitting: readonly FittingBucket<Handler>[],
  request: ParsedRequest,
): IndexedPattern<Handler>[] | undefined {
  const { versioning } = request.settings;
  // A report lists the versions of all the routes.
  if (!versioning || versioning.report) return undefined;
  const leader = leaderOf(fitting, request);
  if (!leader || leader.entries.length < WORTH_SEARCHING || !leader.versions.isUsable)
    return undefined;
  const [reader] = findCandidates([leader.versions.sample], request).candidates;
  const version = readVersion(request, reader!);
  if (typeof version === 'string' || version instanceof Refusal) return undefined;
  return leader.versions.search(version, versioning.format);
}

/** Whether a function of the user's may have a say in the version. */
function callsUser({ sources, defaultFor }: Versioning): boolean {
  return defaultFor !== undefined || sources.some(({ kind }) => kind === 'function');
}
