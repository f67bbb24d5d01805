import { VersionRefusal, versionsLeft } from '../conditions/read-version';
import { Refusal } from '../conditions/rule';
import { deprecationHeaders, isGone, mergeNotices } from '../options/deprecation';
import type { Version } from '../options/version-format';
import { releaseOf, versionNotice, type Versioning } from '../options/versioning';
import type { Deprecation } from '../types/mapping';

/** The 410, if the route's notice or the version's enforces a sunset that has passed. */
export function refuseIfGone(
  ofRoute: Deprecation | undefined,
  version: Version | undefined,
  versioning: Versioning | undefined,
): Refusal | undefined {
  const ofVersion = versionNotice(version, versioning);
  const ended = [ofVersion, ofRoute].find(isGone);
  if (!ended) return undefined;

  const notice = mergeNotices(ofRoute, ofVersion)!;
  const left = ended === ofVersion ? versionsLeft(versioning!) : '';
  const subject =
    ended === ofVersion ? `Version ${releaseOf(version!, versioning!)}` : 'This route';
  const day = new Date(ended.sunset!).toISOString().slice(0, 10);
  const advice = left ? `ask for ${left}` : notice.successor && `use ${notice.successor}`;
  const detail = `${subject} was retired on ${day}${advice ? `, so ${advice}` : ''}.`;
  const headers = deprecationHeaders(notice);
  return version
    ? new VersionRefusal(version, 410, 'GONE', detail, headers)
    : new Refusal(410, 'GONE', detail, headers);
}
