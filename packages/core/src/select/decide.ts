import { Refusal } from '../conditions/rule';
import { versionRule } from '../conditions/version';
import { deprecationHeaders, enforcedSunset } from '../options/deprecation';
import { noticeOf, versionNotice } from '../options/versioning';
import { escapeStrays } from '../path/escape';
import { isDotSegment, searchOf, type PathFault } from '../path/read';
import type { ParsedRequest } from '../request/parsed-request';
import type { Candidate } from './candidate';
import { NO_HEADERS, type CandidateSet } from './candidate-set';
import type { Miss } from '../types/result';
import { reportHeaders, servedVersions } from './served-versions';
import { select, type Trace } from './select';

const FAULTS: Record<PathFault, Refusal> = {
  'broken-escape': new Refusal(
    400,
    'BAD_PATH',
    'Escape the path as UTF-8, and write a percent sign as %25.',
  ),
  'dot-segment': new Refusal(400, 'BAD_PATH', 'Send the path without . or .. segments.'),
};

/** The winner among the routes that fit a path, or why there is none. An `ordinary` path is known to have no fault. */
export function decide<Handler>(
  candidates: readonly Candidate<Handler>[],
  request: ParsedRequest,
  ordinary: boolean,
  trace?: Trace,
): Candidate<Handler> | Refusal {
  const fault = ordinary ? undefined : request.path.fault;
  if (fault && candidates.length > 0) return FAULTS[fault];
  const winner = select(candidates, request, trace);
  if (winner instanceof Refusal) return winner;

  const { added } = winner;
  // `/files/...json` must not give the name `..`.
  if (added === 'extension' && !ordinary && isDotSegment(winner.fit(request).stem()!)) {
    return FAULTS['dot-segment'];
  }
  return added === 'slash' && request.settings.trailingSlashMatch === 'redirect'
    ? redirect(request)
    : winner;
}

/** What `decide` gives, or 410 once an enforced sunset has passed. `decide` ignores the clock. */
export function decideNow<Handler>(
  candidates: readonly Candidate<Handler>[],
  request: ParsedRequest,
  ordinary: boolean,
  trace?: Trace,
): Candidate<Handler> | Refusal {
  const choice = decide(candidates, request, ordinary, trace);
  if (choice instanceof Refusal) return choice;
  const { version, settings } = request;
  const { mapping } = choice.route;
  const end = Math.min(
    enforcedSunset(mapping.deprecated),
    enforcedSunset(versionNotice(version, settings.versioning)),
  );
  if (end === Infinity || Date.now() < end) return choice;
  trace?.(choice, versionRule);
  const headers = deprecationHeaders(noticeOf(mapping, version, settings.versioning));
  return new Refusal(410, 'GONE', 'This has been retired.', headers);
}

/** A refusal as users see it. `found` and `request` are there once the path has been looked up. */
export function toMiss<Handler>(
  refusal: Refusal,
  found?: CandidateSet<Handler>,
  request?: ParsedRequest,
): Miss<Handler> {
  const { status, code, detail } = refusal;
  const headers = { ...(found?.headers ?? NO_HEADERS), ...refusal.headers };
  const version = request?.version && { version: request.version.text };
  if (code?.startsWith('VERSION_') && found && request) {
    const served = servedVersions(found.candidates, request);
    if (request.settings.versioning!.report) Object.assign(headers, reportHeaders(served));
    // The cache hands the same list to many requests.
    const supportedVersions = Object.freeze(served.map(({ version }) => version.text));
    return { matched: false, status, code, ...version, supportedVersions, headers, detail };
  }
  if (status !== 204 || !found || request?.preflightMethod === undefined) {
    return { matched: false, status, ...(code && { code }), ...version, headers, detail };
  }
  const asked = select(found.candidates, request.asPreflighted());
  return {
    matched: false,
    status,
    headers,
    detail,
    wouldMatch: asked instanceof Refusal ? undefined : asked.route,
  };
}

/** One leading slash and no backslash, so that no browser takes the path for another origin. */
function redirect({ path, url }: ParsedRequest): Refusal {
  const segments = path.raw.slice(0, -1).map((raw, i) => raw + (path.cut?.[i] ?? ''));
  const location = escapeStrays(`/${segments.join('/').replace(/^\/+/, '')}${searchOf(url)}`);
  return new Refusal(308, undefined, 'Leave out the slash at the end of the path.', { location });
}
