/*
 * Which versions a path serves, for a miss's `supportedVersions` and for the `report` headers.
 *
 * The answer is what `select` would give for each known version in turn. Calling `select` that
 * often would be slow, so this file walks the sorted versions and the sorted ranges side by side.
 * It assumes that every custom condition holds.
 */
import { RULES } from '../conditions/rules';
import { versionRule, type VersionRange } from '../conditions/version';
import { isGone } from '../options/deprecation';
import type { Format, Version } from '../options/version-format';
import { distinctVersions } from '../options/sorted-versions';
import { versionNotice, type Versioning } from '../options/versioning';
import type { ParsedRequest } from '../request/parsed-request';
import type { ResponseHeaders } from '../types/result';
import type { Candidate } from './candidate';
import { compare, compareText, CRITERIA, TIE_BREAK } from './rank';

export interface ServedVersion {
  readonly version: Version;
  /** Whether the version, or the route that serves it, is deprecated. */
  readonly deprecated: boolean;
}

interface RouteRange extends VersionRange {
  readonly candidate: Candidate;
  /**
   * The range lies inside another of its route, as `2` does in `1+, 2`. Its end retires nothing.
   */
  readonly nested: boolean;
}

/** How many versions are reported, from the highest down. Proxies refuse very long headers. */
const MAX_REPORTED = 100;

const FILTERS_BEFORE = RULES.slice(0, RULES.indexOf(versionRule));
const VERSION_CRITERION = CRITERIA.findIndex(({ name }) => name === versionRule.field);
const CRITERIA_BEFORE = CRITERIA.slice(0, VERSION_CRITERION);
const CRITERIA_AFTER = CRITERIA.slice(VERSION_CRITERION + 1).filter(
  ({ name }) => name !== 'conditions',
);

/** The known versions at which this request would be served, lowest first. */
export function servedVersions(
  candidates: readonly Candidate[],
  request: ParsedRequest,
): ServedVersion[] {
  if (!candidates.some(({ conditions }) => conditions.of(versionRule))) return [];
  const versioning = request.settings.versioning!;
  const { format } = versioning;
  const tiers = tiersOf(candidates, request);
  const known = knownVersions(tiers.flat(), versioning);

  // A tier decides every version from its lowest start up. The next tier gets those below.
  const served: [Version, Candidate][][] = [];
  let undecided = known.length;
  for (const tier of tiers) {
    const ranges = tier.flatMap((candidate) => routeRangesOf(candidate, format));
    // Ranks can form a circle, and then a sort depends on the order that it starts from.
    for (const criteria of [TIE_BREAK, CRITERIA_AFTER]) {
      ranges.sort(
        (a, b) =>
          format.compare(a.start, b.start) || compare(b.candidate, a.candidate, request, criteria),
      );
    }
    const end = undecided;
    while (
      ranges[0] &&
      undecided > 0 &&
      format.compare(ranges[0].start, known[undecided - 1]!) <= 0
    )
      undecided--;
    served.push(winners(known.slice(undecided, end), ranges, format));
    // Under `allRoutes`, a route with no `version` takes the versions below every other start.
    const [fallback] = tier
      .filter(({ conditions }) => conditions.of(versionRule)?.length === 0)
      .sort((a, b) => compare(a, b, request, CRITERIA_AFTER));
    if (fallback) served.push(known.slice(0, undecided).map((version) => [version, fallback]));
    if (fallback || tier.some(takesEveryVersion)) break;
  }
  return served
    .reverse()
    .flat()
    .filter(
      ([version, { route }]) =>
        !isGone(route.mapping.deprecated) && !isGone(versionNotice(version, versioning)),
    )
    .slice(-MAX_REPORTED)
    .map(([version, { route }]) => ({
      version,
      deprecated: !!(route.mapping.deprecated ?? versionNotice(version, versioning)),
    }));
}

/** The headers of ASP.NET's API versioning. As there, a version is in one list or the other. */
export function reportHeaders(served: readonly ServedVersion[]): ResponseHeaders {
  const headers: Record<string, string> = {};
  for (const { version, deprecated } of served) {
    const name = deprecated ? 'api-deprecated-versions' : 'api-supported-versions';
    const text = headerText(version.text);
    headers[name] = name in headers ? `${headers[name]}, ${text}` : text;
  }
  return headers;
}

/** Escapes a version for a list in a header. The user's own format may allow any text at all. */
export function headerText(version: string): string {
  return version.replace(/\p{Cs}/gu, '\ufffd').replace(/[^ -+\--~]/gu, encodeURIComponent);
}

/**
 * The routes that pass the rules before the version rule, in *tiers*, best first. The routes of one
 * tier tie in everything that is ranked before the version.
 */
function tiersOf(candidates: readonly Candidate[], request: ParsedRequest): Candidate[][] {
  const rank = (a: Candidate, b: Candidate): number => compare(a, b, request, CRITERIA_BEFORE);
  const left = candidates.filter((candidate) =>
    FILTERS_BEFORE.every((rule) => {
      const value = candidate.conditions.of(rule);
      return value === undefined || rule.match(value, request, candidate);
    }),
  );
  // Here too the sort needs a fixed order to start from.
  left.sort((a, b) => compareText(a.variant.written.source, b.variant.written.source));
  const tiers: Candidate[][] = [];
  for (const candidate of left.sort(rank)) {
    const last = tiers.at(-1);
    if (last && rank(last[0]!, candidate) === 0) last.push(candidate);
    else tiers.push([candidate]);
  }
  return tiers;
}

/** The `supported` list, or else each version that a route's start or the options name. */
function knownVersions(
  candidates: readonly Candidate[],
  versioning: Versioning,
): readonly Version[] {
  const { supported, starts, deprecated, default: fallback, format } = versioning;
  if (supported) return supported;
  const named = [
    ...starts.sorted,
    ...candidates
      .flatMap(({ conditions }) => conditions.of(versionRule) ?? [])
      .flatMap(({ end }) => end ?? []),
    ...deprecated.map(({ version }) => version),
    ...(typeof fallback === 'object' ? [fallback] : []),
  ];
  return distinctVersions(named, format);
}

function routeRangesOf(candidate: Candidate, format: Format): RouteRange[] {
  let longest: VersionRange | undefined;
  return (candidate.conditions.of(versionRule) ?? []).map((range) => {
    const nested = !!longest && outlasts(longest, range, format);
    if (!nested) longest = range;
    return { start: range.start, end: range.end, candidate, nested };
  });
}

/**
 * Each version that is served, with its route. Both lists must be sorted lowest first. Of ranges
 * with the same start, the best must come last.
 */
function winners(
  versions: readonly Version[],
  ranges: readonly RouteRange[],
  format: Format,
): [Version, Candidate][] {
  const found: [Version, Candidate][] = [];
  /** The ranges that have started. The last one would win. */
  const started: RouteRange[] = [];
  /** The highest start of a route that has ended. That route has replaced all that start lower. */
  let replacedBelow: Version | undefined;
  let next = 0;
  for (const version of versions) {
    while (next < ranges.length && format.compare(ranges[next]!.start, version) <= 0)
      started.push(ranges[next++]!);
    let top = started.at(-1);
    for (; top?.end && format.compare(top.end, version) < 0; top = started.at(-1)) {
      started.pop();
      const isHighest = !replacedBelow || format.compare(top.start, replacedBelow) > 0;
      if (isHighest && !top.nested) replacedBelow = top.start;
    }
    if (top && (!replacedBelow || format.compare(top.start, replacedBelow) >= 0))
      found.push([version, top.candidate]);
  }
  return found;
}

function outlasts(a: VersionRange, b: VersionRange, format: Format): boolean {
  return !!b.end && (!a.end || format.compare(a.end, b.end) > 0);
}

function takesEveryVersion({ conditions, route }: Candidate): boolean {
  return !conditions.of(versionRule) && route.mapping.conditions.length === 0;
}
