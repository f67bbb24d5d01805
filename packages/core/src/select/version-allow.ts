/*
 * When no route on a path takes the request's method, `Allow` lists the methods that would work. A
 * method does not work if its routes are for other versions, or are past an enforced sunset.
 */
import { COMMON_METHODS, methodRule } from '../conditions/method';
import { readVersion, type VersionReading } from '../conditions/read-version';
import { Refusal } from '../conditions/rule';
import { endsBelow, versionRule } from '../conditions/version';
import { isGone } from '../options/deprecation';
import type { Version } from '../options/version-format';
import { versionNotice } from '../options/versioning';
import type { ParsedRequest } from '../request/parsed-request';
import type { Candidate } from './candidate';
import { CLOSENESS, compare, CRITERIA, TIE_BREAK } from './rank';
import { refuseIfGone } from './version-sunset';

const CLOSEST_FIRST = [...CLOSENESS, ...TIE_BREAK];

/** The ranking of routes that ask the same of a request, their versions aside. */
const AMONG_EQUALS = [
  ...CLOSENESS,
  ...CRITERIA.filter(({ name }) => name === versionRule.field),
  ...TIE_BREAK,
];

/**
 * Takes a 405, or the automatic answer to OPTIONS, and leaves in it what the request's version can
 * reach. If that is nothing, the answer is the version's own refusal.
 */
export function allowForVersion(
  refusal: Refusal,
  candidates: readonly Candidate[],
  request: ParsedRequest,
): Refusal {
  const mayBeOutOfReach = ({ conditions, route }: Candidate): boolean =>
    !!conditions.of(versionRule) || isGone(route.mapping.deprecated);
  if (refusal.headers.allow === undefined || !candidates.some(mayBeOutOfReach)) return refusal;

  // The version is read once for each path and host pattern, since its variable may move.
  const readings = new Map<string, VersionReading>();
  const readingOf = (candidate: Candidate): VersionReading => {
    if (!candidate.conditions.of(versionRule)) return 'missing';
    const key = JSON.stringify([candidate.variant.written.source, candidate.route.mapping.host]);
    if (!readings.has(key)) readings.set(key, readVersion(request, candidate));
    return readings.get(key)!;
  };
  const live: Candidate[] = [];
  const ended: Candidate[] = [];
  for (const candidate of candidates) {
    const state = stateOf(candidate, readingOf(candidate), request);
    if (state !== 'not-started') (state === 'live' ? live : ended).push(candidate);
  }

  const closest = closestOf(
    candidates.filter(({ conditions }) => conditions.of(versionRule)),
    request,
  );
  const reading = closest ? readingOf(closest) : 'missing';
  request.version = versionIn(reading);
  const reached = methodsLeft(live, ended, request)
    .map((listed, at) => ({ candidate: live[at]!, listed }))
    .filter(({ listed }) => listed.length > 0);
  if (reached.length > 0) {
    return methodRule.refuse(
      reached.map(({ listed }) => ({ listed, takesOptions: false })),
      request,
      reached.map(({ candidate }) => candidate),
    );
  }

  if (reading instanceof Refusal) return reading;
  const retired = ended.filter(({ route }) => isGone(route.mapping.deprecated));
  const notice = closestOf(retired, request)?.route.mapping.deprecated;
  const ranges = candidates
    .map(({ conditions }) => conditions.of(versionRule))
    .filter((own) => own !== undefined);
  return (
    refuseIfGone(notice, request.version, request.settings.versioning) ??
    versionRule.refuse(ranges, request, candidates)
  );
}

function closestOf(
  candidates: readonly Candidate[],
  request: ParsedRequest,
): Candidate | undefined {
  let [closest] = candidates;
  for (const other of candidates)
    if (compare(other, closest!, request, CLOSEST_FIRST) < 0) closest = other;
  return closest;
}

function versionIn(reading: VersionReading): Version | undefined {
  return typeof reading === 'string' || reading instanceof Refusal ? undefined : reading;
}

/** Whether a route serves the request's version. With no version, only a sunset can end a route. */
function stateOf(
  candidate: Candidate,
  reading: VersionReading,
  request: ParsedRequest,
): 'not-started' | 'live' | 'ended' {
  if (reading !== 'missing') {
    const ranges = candidate.conditions.of(versionRule)!;
    const version = (request.version = versionIn(reading));
    if (!versionRule.match(ranges, request, candidate)) return 'not-started';
    if (endsBelow(ranges, request) || isGone(versionNotice(version, request.settings.versioning)))
      return 'ended';
  }
  return isGone(candidate.route.mapping.deprecated) ? 'ended' : 'live';
}

/**
 * The methods of each live route, without those for which an ended route would win instead. At
 * version 4, `'2..3'` hides `'1+'`. An ended route hides another from every request only if it has
 * the same conditions, or none.
 */
function methodsLeft(
  live: readonly Candidate[],
  ended: readonly Candidate[],
  request: ParsedRequest,
): string[][] {
  const ranking = request.version ? AMONG_EQUALS : CLOSENESS;
  const beats = (a: Candidate | undefined, b: Candidate, criteria = ranking): boolean =>
    !!a && compare(a, b, request, criteria) < 0;

  // Only the best ended route of each kind is kept, so the time is linear in the routes.
  const best = new Map<string, Candidate>();
  for (const candidate of ended) {
    if (candidate.route.mapping.conditions.length > 0) continue;
    for (const method of methodsOf(candidate)) {
      const kind = method + candidate.conditions.spelt;
      if (!beats(best.get(kind), candidate)) best.set(kind, candidate);
    }
  }
  return live.map((candidate) =>
    methodsOf(candidate).filter(
      (method) =>
        !beats(best.get(method + candidate.conditions.spelt), candidate) &&
        !beats(best.get(method), candidate, CLOSENESS),
    ),
  );
}

function methodsOf({ route }: Candidate): readonly string[] {
  return route.mapping.method.length > 0 ? route.mapping.method : COMMON_METHODS;
}
