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
 * Whether a route wins at a version, even if all the rivals that are in its way fit one of its paths
 * together. A no says nothing: the examples must then decide.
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
      // Such a route ranks by all its patterns that fit, and only a path can say which those are.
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
    // A rule has asked for the extension of the path, which is not there.
    return false;
  }
}

/** Whether a rival is sure to miss the paths on which a variant's values are out of the ordinary. */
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

/** Literals could take all the values of `asc|desc`, but not those of a regex with a repeat. */
function takesManyTexts(segment: Segment): boolean {
  return piecesOf(segment).some((piece) =>
    piece.kind === 'variable'
      ? /[+*{]/.test(piece.constraint?.source ?? '+')
      : piece.kind !== 'literal',
  );
}
