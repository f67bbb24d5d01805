/*
 * One path has many spellings: `/admin`, `/ADMIN/`, `/%61dmin;x`. Guards are shown the canonical
 * one. This file says when another spelling may stay, and in which other ways a guard's own path
 * may have been written.
 */
import type { Settings } from '../options/settings';
import { decode, escapeSegment, hasEscapedAlphanumeric, rawSlice } from '../path/escape';
import { PathMatch } from '../path/path-match';
import { pathOf, readPath } from '../path/read';
import type { Variant } from '../path/variant';
import type { Segments } from '../pattern/align';
import type { Pattern } from '../pattern/pattern';
import { piecesOf, type Piece } from '../pattern/segment';
import type { RouteMatch } from '../select/match';

/** A path that is cut at its slashes, both as sent and decoded. */
export interface SentSegments extends Segments {
  readonly raw: readonly string[];
}

/**
 * True for `/Users/` and `/users`. Frameworks ignore these two differences by default, so guards
 * must already allow for them.
 */
export function differsOnlyInCaseOrSlash(a: string, b: string): boolean {
  const loose = (path: string): string =>
    (path.endsWith('/') ? path.slice(0, -1) : path).toLowerCase();
  return loose(a) === loose(b);
}

/** True if a route may keep the URL as sent, such as `/Users/` for `/users` under `preserveUrl`. */
export function keepsSpelling(match: RouteMatch, settings: Settings): boolean {
  const { url, candidate } = match;
  if (!settings.preserveUrl && !hasOwnSlash(candidate.variant)) return false;
  if (match.canonicalUrl === url) return settings.preserveUrl;
  return isSpeltAsWritten(fitOf(match, settings), pathOf(url)!, settings);
}

/** True if a route fits only because an option has cut a suffix, matrix content or a slash. */
export function needsOption({ url, candidate }: RouteMatch, settings: Settings): boolean {
  const path = pathOf(url)!;
  return (
    candidate.added === 'extension' ||
    (settings.removeSemicolonContent && path.includes(';')) ||
    (settings.ignoreDuplicateSlashes && path.includes('//'))
  );
}

/** True if the URL escapes a literal of its route, as `/%61dmin` does for `/admin`. */
export function escapesLiteral(match: RouteMatch, settings: Settings): boolean {
  if (!match.url.includes('%')) return false;
  const { variant, path, starts } = fitOf(match, settings);
  const { pattern, written } = variant;
  const { versioning, grammar } = settings;
  const hasVersionInPath =
    match.version !== undefined &&
    versioning!.sources.some(({ kind }) => kind === 'variable' || kind === 'segment');
  if (hasVersionInPath && hasEscapedAlphanumeric(match.url)) return true;

  const isRespelt = (piece: Piece, raw: string): boolean => {
    // Express tries a variable's regex on the text as sent.
    if (piece.kind === 'variable') return !!piece.constraint && hasEscapedAlphanumeric(raw);
    // Where case counts, `/caf%c3%a9` is not `/caf%C3%A9`.
    const isEscaped = piece.kind === 'literal' && escapeSegment(piece.text) !== piece.text;
    return isEscaped && grammar.caseSensitive && /%(?:[a-f]|.[a-f])/.test(raw);
  };
  return (
    pattern.segments.some((segment, i) =>
      piecesOf(segment).some((piece) => isRespelt(piece, path.raw[starts[i]!] ?? '')),
    ) || !spellsLiteralsAsWritten(pattern, written.source, path, starts)
  );
}

function fitOf({ candidate, url }: RouteMatch, settings: Settings): PathMatch {
  return PathMatch.of(candidate.variant, readPath(url, settings)!)!;
}

/** The route ends in a slash, which its framework's syntax has made optional. */
function hasOwnSlash({ added, written }: Variant): boolean {
  return added === 'slash' && written.source.endsWith('/');
}

/** The test behind `keepsSpelling`, for any pattern that fits the path `sent`. */
export function isSpeltAsWritten(fit: PathMatch, sent: string, settings: Settings): boolean {
  const { variant, path, starts } = fit;
  const { source, native, nativeSegments, pattern } = variant.written;
  const isWhole = variant.added !== 'extension' && sent === `/${path.raw.join('/')}`;
  if (!isWhole || hasEscapedAlphanumeric(sent)) return false;
  if (!settings.preserveUrl) return hasOwnSlash(variant) && sent === `${fit.canonicalPath()}/`;
  if (!spellsLiteralsAsWritten(pattern, source, path, starts)) return false;
  if (!native?.match) return true;

  // The framework's own matcher has literals that the pattern does not show.
  const own = path.raw.slice(starts[pattern.segments.length - nativeSegments]);
  const values = native.match(`/${own.join('/')}`);
  const params = fit.params();
  return !!values && Object.keys(values).every((name) => `${values[name]}` === `${params[name]}`);
}

/** Whether each literal of a pattern is spelt canonically or as in `source`, in any case. */
export function spellsLiteralsAsWritten(
  { segments }: Pattern,
  source: string,
  { raw, values, keys }: SentSegments,
  starts: readonly number[],
): boolean {
  return segments.every((segment, i) => {
    const at = starts[i]!;
    const bounds = segment.kind === 'mixed' ? segment.split(values[at]!, keys[at]!)! : [];
    return piecesOf(segment).every((piece, p) => {
      if (piece.kind !== 'literal') return true;
      const sent = rawSlice(raw[at]!, bounds[p], bounds[p + 1]).toLowerCase();
      return (
        sent === escapeSegment(piece.text).toLowerCase() || source.toLowerCase().includes(sent)
      );
    });
  });
}

/** One character of a path, escaped or not. */
const CHARACTER = /%[0-7][\da-f]|%[c-f][\da-f](?:%[89ab][\da-f])+|[^/]/giu;
const HAS_TWO_SPELLINGS = /[^\w\-./~]/;
const NONE: readonly string[] = [];

/**
 * Lists the other ways in which a guard for a canonical path may have been written: with its
 * characters as the pattern `source` has them, all unescaped, or all escaped. Most paths have no
 * other spelling.
 *
 * @example
 * otherSpellings('/caf%C3%A9/@bob', '/café/@{user}'); // ['/café/@bob', '/caf%C3%A9/%40bob']
 */
export function otherSpellings(canonical: string, source: string): readonly string[] {
  if (!HAS_TWO_SPELLINGS.test(canonical) && !source.includes('%')) return NONE;
  const written = new Map<string, string>();
  for (const text of source.match(CHARACTER) ?? []) {
    const character = decode(text) ?? text;
    if (text !== character || !written.has(character)) written.set(character, text);
  }
  // These would change where the path or one of its segments ends.
  for (const character of '/?#%') written.delete(character);

  const spellings = [(one: string) => written.get(one)!, String, encodeURIComponent].map((spell) =>
    canonical.replace(CHARACTER, (text) => {
      const character = decode(text) ?? text;
      return written.has(character) ? spell(character) : text;
    }),
  );
  return [...new Set(spellings)].filter((path) => path !== canonical);
}

/**
 * Respells the segments of a path as those of `from` are in `to`. It gives nothing if that changes
 * nothing, or if it could be done in two ways.
 *
 * @example
 * respellAlike('/en/users.json', '/users.json', '/users'); // '/en/users'
 */
export function respellAlike(path: string, from: string, to: string): string | undefined {
  const segmentsIn = (text: string): string[] => text.split('/').filter(Boolean);
  const [old, wanted] = [segmentsIn(from), segmentsIn(to)];
  const changes = new Map(old.map((segment, i) => [segment, wanted[i]]));
  const isClear =
    old.length === wanted.length && old.every((one, i) => changes.get(one) === wanted[i]);
  const respelt = path.replace(/[^/]+/g, (segment) => changes.get(segment) ?? segment);
  return isClear && respelt !== path ? respelt : undefined;
}

/** A literal of a framework's path, escaped as it is in canonical paths. */
export function canonicalLiteral(text: string): string {
  return text.replace(/[^/;]+/g, (part) => escapeSegment(decode(part) ?? part));
}
