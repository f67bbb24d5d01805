import type { Settings } from '../options/settings';
import type { Version } from '../options/version-format';
import { decode } from '../path/escape';
import type { ParsedRequest } from '../request/parsed-request';
import type { ResponseHeaders } from '../types/result';
import type { Candidate } from './candidate';

/** Stops a browser from saving a response under a name such as `users.bat`. */
const HARMLESS_FILE_NAME = { 'content-disposition': 'inline; filename=f.txt' };

/** What a match adds to the headers of its place. */
export function responseHeaders(
  base: ResponseHeaders,
  winner: Candidate,
  request: ParsedRequest,
  version: Version | undefined,
  ordinary: boolean,
): ResponseHeaders {
  const deprecation = version && deprecationOf(version, request.settings);
  const { extensions } = request.settings.negotiation;
  const isUnknown = (extension: string | undefined): boolean =>
    !!extension && !extensions.has(extension.toLowerCase());
  const picksName =
    (winner.variant.listed === undefined && isUnknown(winner.extension(request))) ||
    (!ordinary && isUnknown(matrixExtension(request)));
  return deprecation || picksName
    ? { ...base, ...deprecation, ...(picksName && HARMLESS_FILE_NAME) }
    : base;
}

function deprecationOf(version: Version, { versioning }: Settings): ResponseHeaders | undefined {
  const { deprecated, format } = versioning!;
  return deprecated.find((entry) => format.compare(entry.version, version) === 0)?.headers;
}

/** What follows the last dot in the matrix content that ends the path. */
function matrixExtension({ path }: ParsedRequest): string | undefined {
  const last = path.values.length - 1;
  const cut = path.cut?.[last] ?? (path.values[last] === '' ? path.cut?.[last - 1] : undefined);
  const content = decode(cut ?? '') ?? '';
  return content.includes('.') ? content.slice(content.lastIndexOf('.') + 1) : undefined;
}
