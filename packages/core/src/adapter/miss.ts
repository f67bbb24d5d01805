import type { HttpError } from 'http-errors';
import type { Settings } from '../options/settings';
import type { Miss, ResponseHeaders } from '../types/result';
import { httpErrors } from './http-errors';

/**
 * What an adapter does with a miss: hand the request on as if no route were there, raise
 * `toHttpError` through the framework's error handling, or send `toProblem` itself.
 */
export function actionFor(
  { status, code }: Miss,
  { onMismatch }: Settings,
): 'next' | 'error' | 'respond' {
  if (status === 308) return 'respond';
  // What was retired on purpose must not fall through to a catch-all, or look like a 404.
  if (code === 'GONE') return onMismatch === 'respond' ? 'respond' : 'error';
  if (onMismatch === 'next' || code === 'NOT_FOUND') return 'next';
  if (status === 204 || onMismatch === 'respond') return 'respond';
  return status === 404 ? 'next' : 'error';
}

/** A 4xx miss, for the framework's error handling. */
export function toHttpError({ status, code, detail, headers, supportedVersions }: Miss): HttpError {
  const versions = supportedVersions && { supportedVersions };
  return httpErrors()(status, detail, { headers, detail, code, ...versions });
}

export interface MissResponse {
  readonly status: number;
  readonly headers: ResponseHeaders;
  readonly body: string | undefined;
}

/** The names that RFC 9110 gives to the statuses of misses. */
const TITLES: Record<number, string> = {
  400: 'Bad Request',
  404: 'Not Found',
  405: 'Method Not Allowed',
  406: 'Not Acceptable',
  410: 'Gone',
  414: 'URI Too Long',
  415: 'Unsupported Media Type',
};

/** A miss as problem details (RFC 9457). The 204 and the 308 are no problems, and have no body. */
export function toProblem({
  status,
  code,
  detail,
  headers,
  supportedVersions,
}: Miss): MissResponse {
  if (code === undefined) return { status, headers, body: undefined };
  const problem = { title: TITLES[status], status, detail, code, supportedVersions };
  return {
    status,
    headers: {
      ...headers,
      'content-type': 'application/problem+json',
      'x-content-type-options': 'nosniff',
    },
    body: JSON.stringify(problem),
  };
}
