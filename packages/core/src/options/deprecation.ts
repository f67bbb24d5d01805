import type { Checker } from '../errors/check';
import { escapeStrays } from '../path/escape';
import type { Deprecation } from '../types/mapping';
import type { ResponseHeaders } from '../types/result';
import { parseDay } from './version-format';

const ISO_DATE = /^(.{10})(?:T\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:\d\d))?$/;

/** The keys of a notice that hold a URL, with the relation of each: RFC 9745, 8594 and 5829. */
const LINKS = [
  ['link', 'deprecation'],
  ['sunsetLink', 'sunset'],
  ['successor', 'successor-version'],
] as const;

const KEYS = ['since', 'sunset', ...LINKS.map(([name]) => name), 'enforce'];

/** Checks the notice of a version or a route, and gives a copy of it. */
export function checkDeprecation(check: Checker, key: string, given: unknown): Deprecation {
  const { since, sunset, enforce, ...links } = check.object(key, given, KEYS);
  const notice: Deprecation = {};
  if (since !== undefined) notice.since = checkDate(check, `${key}.since`, since);
  if (sunset !== undefined) notice.sunset = checkDate(check, `${key}.sunset`, sunset);
  for (const [name] of LINKS) {
    if (links[name] !== undefined)
      notice[name] = check.text(`${key}.${name}`, links[name], 'https://example.com/v1');
  }

  if (notice.since && timeOf(notice.sunset) < timeOf(notice.since)) {
    check.fail(`${key}.sunset`, sunset, "Write a date that is not before 'since'.");
  }
  if (check.choice(`${key}.enforce`, enforce, [false, true])) {
    const advice = "It needs a date to enforce. Add one such as sunset: '2027-01-01'.";
    if (!notice.sunset) check.fail(`${key}.enforce`, enforce, advice);
    notice.enforce = true;
  }
  if (Object.keys(notice).length === 0) {
    const advice = "Write at least one of since, sunset and link: { since: '2026-01-01' }.";
    check.fail(key, given, advice);
  }
  return notice;
}

/**
 * What to announce when a route and its version may each have a notice: the earlier of each date,
 * and the route's links before the version's. The result has no `enforce`, because each notice
 * enforces only its own sunset.
 */
export function mergeNotices(
  ofRoute: Deprecation | undefined,
  ofVersion: Deprecation | undefined,
): Deprecation | undefined {
  if (!ofRoute && !ofVersion) return undefined;
  const { enforce, ...merged } = { ...ofVersion, ...ofRoute };
  const sunset = earlier(ofRoute?.sunset, ofVersion?.sunset);
  const since = earlier(ofRoute?.since, ofVersion?.since);
  // RFC 9745 forbids a sunset before the deprecation, which two notices together could give.
  return { ...merged, sunset, since: since && earlier(since, sunset) };
}

/** The time from which a notice gives 410, or `Infinity` if it never does. */
export function enforcedSunset(notice: Deprecation | undefined): number {
  return notice?.enforce ? timeOf(notice.sunset) : Infinity;
}

/** Whether a notice enforces a sunset that has passed. The clock is read only under `enforce`. */
export function isGone(notice: Deprecation | undefined): boolean {
  return !!notice?.enforce && timeOf(notice.sunset) <= Date.now();
}

/** `Deprecation` is from RFC 9745, and `Sunset` is from RFC 8594. */
export function deprecationHeaders(notice: Deprecation = {}): ResponseHeaders {
  const { since, sunset } = notice;
  const headers: Record<string, string> = {};
  if (since) headers.deprecation = `@${Math.floor(timeOf(since) / 1000)}`;
  if (sunset) headers.sunset = new Date(sunset).toUTCString();
  const links = LINKS.flatMap(([name, relation]) => {
    const url = notice[name]?.split('#').map(escapeStrays).join('#');
    return url ? `<${url}>; rel="${relation}"` : [];
  });
  if (links.length > 0) headers.link = links.join(', ');
  return headers;
}

type NoticeDate = Deprecation['sunset'];

/** A date in milliseconds. A missing date gives `Infinity`, so it is later than any other. */
function timeOf(date: NoticeDate): number {
  return date ? new Date(date).getTime() : Infinity;
}

function earlier(a: NoticeDate, b: NoticeDate): NoticeDate {
  return timeOf(a) <= timeOf(b) ? a : b;
}

function checkDate(check: Checker, key: string, given: unknown): Date | string {
  if (given instanceof Date && !Number.isNaN(given.getTime())) return new Date(given);
  if (typeof given === 'string' && !Number.isNaN(Date.parse(given))) {
    if (parseDay(ISO_DATE.exec(given)?.[1] ?? '') !== undefined) return given;
  }
  const advice = "Write a Date, or a string such as '2026-01-01' or '2026-01-01T12:00:00Z'.";
  return check.fail(key, given, advice);
}
