/*
 * Finds the version of a link, which decides the route when several share a name. If the request
 * that asks for the link has its version in the URL, the link does too: a link from `/v2/pots` is
 * `/v2/pots/4`.
 */
import { agreeOn, isSupported, readRequestedVersion } from '../../conditions/resolve-version';
import { versionRule } from '../../conditions/version';
import type { TableRoute } from '../../mapping/route';
import type { Version } from '../../options/version-format';
import type { Source } from '../../options/version-source';
import type { Versioning } from '../../options/versioning';
import { pathOf, searchOf } from '../../path/read';
import { piecesOf, type Piece } from '../../pattern/segment';
import type { Match } from '../../types/result';
import { namesVersion, pathSpellingsOf } from '../../analysis/examples/versions';
import type { LinkParts } from './values';

/** The match of the request that asks for a link. */
export type LinkOrigin = Pick<Match, 'release' | 'params' | 'url'>;

/** The version of the request that asks for a link, and the texts that name it in its URL. */
export interface OriginVersion {
  readonly version: Version;
  readonly texts: readonly string[];
}

/** A variable that holds the version, and the text before it in its segment: `v` in `/v{rev}`. */
interface Slot {
  readonly variable: Extract<Piece, { kind: 'variable' }>;
  readonly before: string;
}

/**
 * The versions that the caller has given for any of these routes, as a variable or in the query.
 */
export function givenTexts(
  routes: readonly TableRoute[],
  { values, query }: LinkParts,
  { sources }: Versioning,
): string[] {
  return sources.flatMap((source) => {
    if (source.kind === 'query') return query.getAll(source.name);
    const names = new Set(routes.flatMap((route) => slotIn(route, source)?.variable.name ?? []));
    return [...names].flatMap((name) => values.get(name) ?? []);
  });
}

/** The supported version that all the texts name, if there is one. */
export function versionNamedBy(
  texts: readonly string[],
  versioning: Versioning,
): Version | undefined {
  const allRequested = texts.flatMap((text) => readRequestedVersion(text, versioning) ?? []);
  const version = allRequested.length > 0 ? agreeOn(allRequested, versioning) : undefined;
  return version && isSupported(version, versioning) ? version : undefined;
}

/**
 * The version of the request that asks for a link. A route with no version has no release, but the
 * URL that reached it may still name a version.
 */
export function versionOfOrigin(
  { release, params, url }: LinkOrigin,
  versioning: Versioning,
): OriginVersion | undefined {
  const textIn = (source: Source): unknown => {
    if (source.kind === 'variable') return params[source.name];
    if (source.kind === 'segment') return pathOf(url)?.split('/')[source.index + 1];
    return source.kind === 'query' && new URLSearchParams(searchOf(url)).get(source.name);
  };
  const texts = versioning.sources
    .map(textIn)
    .filter((text): text is string => typeof text === 'string' && text !== '');
  const version =
    release === undefined ? versionNamedBy(texts, versioning) : versioning.format.read(release);
  return version && { version, texts };
}

/**
 * Adds the version to the link's path, or else to its query. `undefined` if neither can hold it.
 */
export function withVersion(
  parts: LinkParts,
  route: TableRoute,
  { version, texts }: OriginVersion,
  versioning: Versioning,
): LinkParts | undefined {
  // The client's own spelling goes first, so that `/latest/pots` links to `/latest/pots/4`.
  const spellings = [...texts, ...pathSpellingsOf(version, versioning)].filter((text) =>
    namesVersion(text, version, versioning),
  );
  const [slot] = versioning.sources.flatMap((source) => slotIn(route, source) ?? []);
  if (slot) {
    const { name, constraint } = slot.variable;
    const text = [...spellings, ...texts]
      .map((spelling) => (/v$/i.test(slot.before) ? spelling.replace(/^v(?=\d)/i, '') : spelling))
      .find((value) => !constraint || constraint.test(value));
    return text ? { ...parts, values: new Map(parts.values).set(name, text) } : undefined;
  }
  const source = versioning.sources.find((one) => one.kind === 'query');
  if (!source || !('name' in source) || !spellings[0] || !route.conditions.of(versionRule))
    return undefined;
  return { ...parts, query: new URLSearchParams([...parts.query, [source.name, spellings[0]]]) };
}

function slotIn({ patterns }: TableRoute, source: Source): Slot | undefined {
  for (const { pattern } of patterns) {
    for (const [index, segment] of pattern.segments.entries()) {
      const pieces = segment.kind === 'double-star' ? [] : piecesOf(segment);
      for (const [at, piece] of pieces.entries()) {
        if (piece.kind !== 'variable') continue;
        const holdsVersion =
          source.kind === 'segment'
            ? source.index === index
            : source.kind === 'variable' && source.name === piece.name;
        const previous = pieces[at - 1];
        if (holdsVersion)
          return { variable: piece, before: previous?.kind === 'literal' ? previous.text : '' };
      }
    }
  }
  return undefined;
}
