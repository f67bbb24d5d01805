/*
 * Most routes win the plainest request that is meant for them. This file shows that without making
 * up a path, so an ordinary start-up does little work and never has to read a regex.
 */
import { takesMethod } from '../../conditions/method';
import { rivalOf, supposingVersion } from '../../inspect/suppose';
import type { TableRoute } from '../../mapping/route';
import type { Settings } from '../../options/settings';
import type { Version } from '../../options/version-format';
import type { Variant } from '../../path/variant';
import { fitsSegment, piecesOf, type Segment } from '../../pattern/segment';
import { ParsedRequest } from '../../request/parsed-request';
import { Candidate } from '../../select/candidate';
import { methodsOf, plainConditions } from '../examples/conditions';
import type { Rival } from '../overlap/overlap-index';
import type { Subject } from './trials';

/**
 * Whether a route wins at a version in the worst case, where all the rivals in its way fit the same
 * path. False proves nothing, and the examples must then decide.
 */
export function winsPlainly<Handler>(
  { route, variant }: Subject<Handler>,
  rivals: readonly Rival<Handler>[],
  version: Version | undefined,
  settings: Settings,
): boolean {
  const method = methodsOf(route)[0]!;
  const others = new Map<TableRoute, Candidate>();
  for (const { versionGroup, variant: other } of rivals) {
    if (!takesMethod(versionGroup.first.mapping.method, method) || leavesRoom(other, variant))
      continue;
    for (const leader of versionGroup.leadersAt(version)) {
      if (leader === route || others.has(leader)) continue;
      // A route with several patterns ranks by all that fit, and that depends on the path.
      if (leader.patterns.length > 1) return false;
      others.set(leader, new Candidate(leader, [other]));
    }
  }
  if (others.size === 0) return true;

  const [{ query, headers } = {}] = plainConditions(route, settings);
  const url = `/?${new URLSearchParams([...(query ?? [])])}`;
  const request = new ParsedRequest(
    { method, url, headers },
    supposingVersion(settings, version, []),
  );
  try {
    return !rivalOf(new Candidate(route, [variant]), [...others.values()], request);
  } catch {
    // A rule has asked for the path's extension, and this request has no real path.
    return false;
  }
}

/**
 * Whether a rival is sure to miss some paths of a variant, as `/users/me` misses most of
 * `/users/{id}`.
 */
function leavesRoom(rival: Variant, { pattern }: Variant): boolean {
  const last = pattern.segments.at(-1)!;
  const mayHaveDot = last.kind === 'literal' ? last.text.includes('.') : !takesAnyText(last);
  if (rival.added === 'extension' && !mayHaveDot) return true;
  if (pattern.doubleStars + rival.pattern.doubleStars > 0) return false;
  return rival.pattern.segments.some((theirs, i) => {
    const ours = pattern.segments[i];
    if (!ours || theirs.kind !== 'literal' || ours.kind === 'literal') return false;
    return takesManyTexts(ours) || !fitsSegment(ours, theirs.text, theirs.key);
  });
}

function takesAnyText(segment: Segment): boolean {
  return segment.kind !== 'mixed' && !(segment.kind === 'variable' && segment.constraint);
}

/**
 * Whether a segment takes too many values for literals to cover: true for `\d+`, not for
 * `asc|desc`.
 */
function takesManyTexts(segment: Segment): boolean {
  return piecesOf(segment).some((piece) =>
    piece.kind === 'variable'
      ? /[+*{]/.test(piece.constraint?.source ?? '+')
      : piece.kind !== 'literal',
  );
}
