import { chooseType, producesRule } from '../conditions/produces';
import { deprecationHeaders } from '../options/deprecation';
import { noticeOf, releaseOf } from '../options/versioning';
import { decode } from '../path/escape';
import type { ParsedRequest } from '../request/parsed-request';
import type { ResponseHeaders } from '../types/result';
import type { Candidate } from './candidate';
import type { CandidateSet } from './candidate-set';
import { headerText, reportHeaders, servedVersions } from './served-versions';

/** Stops a browser from saving a response under a name such as `users.bat`. */
const HARMLESS_FILE_NAME = { 'content-disposition': 'inline; filename=f.txt' };

/** The headers of a match, all but `downloadGuard`. They do not depend on the text of the URL. */
export function responseHeaders(
  found: CandidateSet,
  winner: Candidate,
  request: ParsedRequest,
): ResponseHeaders {
  const { version, preflightMethod, settings } = request;
  const { versioning } = settings;
  const notice = noticeOf(winner.route.mapping, version, versioning);
  const echo = version &&
    versioning!.echo && { [versioning!.echo]: headerText(releaseOf(version, versioning!)) };
  const served =
    versioning?.report && preflightMethod === undefined
      ? servedVersions(found.candidates, request)
      : [];
  return notice || echo || served.length > 0
    ? { ...found.headers, ...deprecationHeaders(notice), ...echo, ...reportHeaders(served) }
    : found.headers;
}

/** The `mediaType` of a match. */
export function negotiatedType(winner: Candidate, request: ParsedRequest): string | undefined {
  const types = winner.conditions.of(producesRule);
  const type = types && chooseType(types, request, winner);
  return type && type.essence + type.parameters;
}

/**
 * A Content-Disposition for a URL that ends in an unknown extension of the client's choice, such as
 * `/users.bat` under suffix matching, or `/users;x.bat`.
 */
export function downloadGuard(
  winner: Candidate,
  request: ParsedRequest,
): ResponseHeaders | undefined {
  const { extensions } = request.settings.negotiation;
  const isUnknown = (extension: string | undefined): boolean =>
    !!extension && !extensions.has(extension.toLowerCase());
  const picksName =
    (winner.variant.listed === undefined && isUnknown(winner.extension(request))) ||
    isUnknown(matrixExtension(request));
  return picksName ? HARMLESS_FILE_NAME : undefined;
}

/** What follows the last dot in the matrix content that ends the path. */
function matrixExtension({ path }: ParsedRequest): string | undefined {
  const last = path.values.length - 1;
  const cut = path.cut?.[last] ?? (path.values[last] === '' ? path.cut?.[last - 1] : undefined);
  const content = decode(cut ?? '') ?? '';
  return content.includes('.') ? content.slice(content.lastIndexOf('.') + 1) : undefined;
}
