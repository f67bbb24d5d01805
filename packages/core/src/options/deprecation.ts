import type { Checker } from '../errors/check';
import { escapeStrays } from '../path/escape';
import type { Deprecation } from '../types/mapping';
import type { ResponseHeaders } from '../types/result';
import { parseDay } from './version-format';

const ISO_DATE = /^(.{10})(?:T\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:\d\d))?$/;

/** Checks the notice of a version or a route, and gives a copy of it. */
export function checkDeprecation(check: Checker, key: string, given: unknown): Deprecation {
  const { since, sunset, link } = check.object(key, given, ['since', 'sunset', 'link']);
  const notice: Deprecation = {};
  if (since !== undefined) notice.since = checkDate(check, `${key}.since`, since);
  if (sunset !== undefined) notice.sunset = checkDate(check, `${key}.sunset`, sunset);
  if (link !== undefined) notice.link = check.text(`${key}.link`, link, 'https://example.com/v1');

  if (notice.since && notice.sunset && new Date(notice.sunset) < new Date(notice.since)) {
    check.fail(`${key}.sunset`, sunset, "Write a date that is not before 'since'.");
  }
  if (Object.keys(notice).length === 0) {
    const advice = "Write at least one of since, sunset and link: { since: '2026-01-01' }.";
    check.fail(key, given, advice);
  }
  return notice;
}

/** `Deprecation` and the link relation are from RFC 9745, and `Sunset` is from RFC 8594. */
export function deprecationHeaders({ since, sunset, link }: Deprecation): ResponseHeaders {
  const headers: Record<string, string> = {};
  if (since) headers.deprecation = `@${Math.floor(new Date(since).getTime() / 1000)}`;
  if (sunset) headers.sunset = new Date(sunset).toUTCString();
  if (link) headers.link = `<${link.split('#').map(escapeStrays).join('#')}>; rel="deprecation"`;
  return headers;
}

function checkDate(check: Checker, key: string, given: unknown): Date | string {
  if (given instanceof Date && !Number.isNaN(given.getTime())) return new Date(given);
  if (typeof given === 'string' && !Number.isNaN(Date.parse(given))) {
    if (parseDay(ISO_DATE.exec(given)?.[1] ?? '') !== undefined) return given;
  }
  const advice = "Write a Date, or a string such as '2026-01-01' or '2026-01-01T12:00:00Z'.";
  return check.fail(key, given, advice);
}
