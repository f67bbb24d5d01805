import { VersionRefusal } from '../conditions/read-version';
import { Refusal } from '../conditions/rule';
import { findVersion } from '../options/sorted-versions';
import type { Version } from '../options/version-format';
import { releaseOf } from '../options/versioning';
import { escapeStrays } from '../path/escape';
import { isDotSegment, searchOf, type PathFault } from '../path/read';
import type { ParsedRequest } from '../request/parsed-request';
import type { Candidate } from './candidate';
import { NO_HEADERS, type CandidateSet } from './candidate-set';
import type { Miss } from '../types/result';
import { reportHeaders, servedVersions } from './served-versions';
import { select, type Trace } from './select';
import { refuseIfGone } from './version-sunset';

const FAULTS: Record<PathFault, Refusal> = {
  'broken-escape': new Refusal(
    400,
    'BAD_PATH',
    'Escape the path as UTF-8, and write a percent sign as %25.',
  ),
  'dot-segment': new Refusal(400, 'BAD_PATH', 'Send the path without . or .. segments.'),
};

/**
 * The winner among the routes that fit a path, or why there is none. `isFaultless` says that the
 * path is known to have no broken escape and no dot segment.
 */
export function decide<Handler>(
  candidates: readonly Candidate<Handler>[],
  request: ParsedRequest,
  isFaultless: boolean,
  trace?: Trace,
): Candidate<Handler> | Refusal {
  const fault = isFaultless ? undefined : request.path.fault;
  if (fault && candidates.length > 0) return FAULTS[fault];
  const winner = select(candidates, request, trace);
  if (winner instanceof Refusal) return winner;

  const { added } = winner;
  // `/files/...json` must not give the name `..`.
  if (added === 'extension' && !isFaultless && isDotSegment(winner.fit(request).stem()!)) {
    return FAULTS['dot-segment'];
  }
  // A browser follows no redirect of a preflight. The request that it sends next gets the redirect.
  const redirects = added === 'slash' && request.settings.trailingSlashMatch === 'redirect';
  return redirects && request.preflightMethod === undefined ? redirect(request) : winner;
}

/**
 * What `decide` gives, or 410 once an enforced sunset has passed. Requests are answered with this.
 * Inspection uses `decide`, so that which route wins there does not depend on the date.
 */
export function decideNow<Handler>(
  candidates: readonly Candidate<Handler>[],
  request: ParsedRequest,
  isFaultless: boolean,
  trace?: Trace,
): Candidate<Handler> | Refusal {
  const choice = decide(candidates, request, isFaultless, trace);
  const mapping = choice instanceof Refusal ? undefined : choice.route.mapping;
  const version = choice instanceof Refusal ? versionOf(choice, request) : request.version;
  if (!version && !mapping?.deprecated) return choice;
  // A browser shows its script the 410 only if the preflight before it has succeeded.
  const answersPreflight =
    request.preflightMethod !== undefined && (!mapping || mapping.method.includes('OPTIONS'));
  if (answersPreflight) return choice;
  return refuseIfGone(mapping?.deprecated, version, request.settings.versioning) ?? choice;
}

/** A refusal as users see it. `found` and `request` are there once the path has been looked up. */
export function toMiss<Handler>(
  refusal: Refusal,
  found?: CandidateSet<Handler>,
  request?: ParsedRequest,
): Miss<Handler> {
  const { status, code, detail } = refusal;
  const headers = { ...(found?.headers ?? NO_HEADERS), ...refusal.headers };
  const miss: Mutable<Miss<Handler>> = code
    ? { matched: false, status, code, headers, detail }
    : { matched: false, status, headers, detail };
  if (!found || !request) return miss;

  const versioning = request.settings.versioning!;
  const version = versionOf(refusal, request);
  if (version) {
    miss.version = version.text;
    // Only a listed version has a release, so that clients cannot invent labels for metrics.
    if (findVersion(versioning.listed, version, versioning.format))
      miss.release = releaseOf(version, versioning);
  }
  if (code?.startsWith('VERSION_') || (code === 'GONE' && version)) {
    const served = servedVersions(found.candidates, request);
    if (versioning.report) Object.assign(headers, reportHeaders(served));
    // The cache hands the same list to many requests.
    miss.supportedVersions = Object.freeze(served.map((one) => one.version.text));
  }
  if (status === 204 && request.preflightMethod !== undefined) {
    const asked = select(found.candidates, request.asPreflighted());
    miss.wouldMatch = asked instanceof Refusal ? undefined : asked.route;
  }
  return miss;
}

type Mutable<Fields> = { -readonly [Key in keyof Fields]: Fields[Key] };

function versionOf(refusal: Refusal, request: ParsedRequest): Version | undefined {
  return refusal instanceof VersionRefusal ? refusal.version : request.version;
}

/**
 * The 308 from `/users/` to `/users`. Its location has one leading slash and no backslash, so that
 * no browser takes it for another origin.
 */
function redirect({ path, url }: ParsedRequest): Refusal {
  const segments = path.raw.slice(0, -1).map((raw, i) => raw + (path.cut?.[i] ?? ''));
  const location = escapeStrays(`/${segments.join('/').replace(/^\/+/, '')}${searchOf(url)}`);
  return new Refusal(308, undefined, 'Leave out the slash at the end of the path.', { location });
}
