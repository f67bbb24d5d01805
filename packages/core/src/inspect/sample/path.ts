import type { Constraint } from '../../pattern/constraint';
import type { Pattern } from '../../pattern/pattern';
import { fitsSegment, foldCase, ONE_CHARACTER, piecesOf } from '../../pattern/segment';
import type { DoubleStar, Grammar, OneCharacter, Piece, Segment } from '../../pattern/segment';
import { overlay, RUN, type Glob } from './glob';
import { regexSamples } from './regex';

/** A segment of a pattern that takes one segment of a path. */
export type Single = Exclude<Segment, DoubleStar>;

/** What variables and wildcards are given. Where another route takes one, the next may be free. */
export const FILLERS: readonly string[] = ['x', '1', 'Z~0'];

/** How many segments a double star is given. Routes without one take paths of one length only. */
const PADDINGS = [1, 0, 2, 5];
const MOST_OVERLAYS = 6;

const samplesByConstraint = new WeakMap<Constraint, string[]>();

/** The segments of some paths, or host names, that fit one pattern or both of two. */
export function* samplePaths(
  [first, second]: readonly [Pattern, Pattern?],
  fillers: readonly string[] = FILLERS,
): Generator<string[]> {
  if (second && partAtAnEnd(first, second)) return;
  const a = segmentGlob(first);
  const b: Glob<Single> = second ? segmentGlob(second) : [RUN];
  const seen = new Set<string>();
  for (const length of a.includes(RUN) && b.includes(RUN) ? PADDINGS : [0]) {
    for (const filler of fillers) {
      const textFor = (segments: readonly Single[]): string | undefined =>
        sampleSegment(segments, filler, first.grammar);
      let left = MOST_OVERLAYS;
      for (const values of overlay(a, b, textFor, Array<string>(length).fill(filler))) {
        const key = values.join('/');
        if (!seen.has(key)) yield values;
        seen.add(key);
        if (--left === 0) break;
      }
    }
    // Other paddings give other paths only where there is one.
    if (seen.size === 0) return;
  }
}

/** A quick test for the usual reason why two patterns share no path: different first or last words. */
function partAtAnEnd({ segments: a }: Pattern, { segments: b }: Pattern): boolean {
  return [0, -1].some((end) => {
    const [x, y] = [a.at(end), b.at(end)];
    return x?.kind === 'literal' && y?.kind === 'literal' && x.key !== y.key;
  });
}

/** One such path for one pattern, found quickly. */
export function samplePath({ segments, grammar }: Pattern): string[] | undefined {
  const filler = FILLERS[0]!;
  const values: string[] = [];
  for (const segment of segments) {
    let value: string | undefined = filler;
    if (segment.kind === 'literal') value = segment.text;
    else if (segment.kind === 'mixed' || (segment.kind === 'variable' && segment.constraint)) {
      value = sampleSegment([segment], filler, grammar);
    }
    if (value === undefined) return undefined;
    values.push(value);
  }
  return values;
}

export function segmentGlob({ segments }: Pattern): Glob<Single> {
  return segments.map((segment) => (segment.kind === 'double-star' ? RUN : segment));
}

/** A segment character by character, folded if case is ignored. It leaves constraints out. */
export function characterGlob(segment: Single): Glob<string | OneCharacter> {
  return piecesOf(segment).flatMap((piece): Glob<string | OneCharacter> => {
    if (piece.kind === 'literal') return [...piece.key];
    return piece.kind === 'one' ? [piece] : piece.kind === 'star' ? [RUN] : [ONE_CHARACTER, RUN];
  });
}

/** A text that all the segments take. */
function sampleSegment(
  segments: readonly Single[],
  filler: string,
  { caseSensitive }: Grammar,
): string | undefined {
  const fitsAll = (text: string): boolean => {
    const key = caseSensitive ? text : foldCase(text);
    // A last star and Fastify's variables take an empty segment. Matching will tell.
    return segments.every(
      (segment) =>
        fitsSegment(segment, text, key) ||
        (text === '' && (segment.kind === 'star' || segment.kind === 'variable')),
    );
  };
  const literal = segments.find((segment) => segment.kind === 'literal');
  if (literal) return fitsAll(literal.text) ? literal.text : undefined;
  for (const text of guesses(segments, filler)) {
    if (!/^\.{0,2}$/.test(text) && fitsAll(text)) return text;
  }
  return undefined;
}

function* guesses(segments: readonly Single[], filler: string): Generator<string> {
  yield filler;
  const own = segments.map((segment) => spellings(segment, filler));
  yield* own.flat();
  const [first, second] = segments;
  if (!first || !second || (first.kind !== 'mixed' && second.kind !== 'mixed')) return;

  const characterFor = (tokens: readonly (string | OneCharacter)[]): string | undefined => {
    const [char = filler[0], other = char] = tokens.filter((token) => typeof token === 'string');
    return char === other ? char : undefined;
  };
  let left = MOST_OVERLAYS;
  for (const row of overlay(characterGlob(first), characterGlob(second), characterFor, [])) {
    yield row.join('');
    if (--left === 0) break;
  }
  // What a constraint of one takes may do for a variable or star of the other.
  for (const text of own[1]!) yield* spellings(first, text);
  for (const text of own[0]!) yield* spellings(second, text);
}

function spellings(segment: Single, filler: string): string[] {
  const choices = piecesOf(segment).map((piece) => choicesFor(piece, filler));
  const count = Math.max(...choices.map(({ length }) => length));
  return Array.from({ length: count }, (_, i) =>
    choices.map((texts) => texts[i % texts.length] ?? '').join(''),
  );
}

function choicesFor(piece: Piece, filler: string): string[] {
  if (piece.kind === 'literal') return [piece.text];
  if (piece.kind === 'one') return [filler[0]!];
  if (piece.kind === 'star' || !piece.constraint) return [filler];
  const { constraint } = piece;
  let samples = samplesByConstraint.get(constraint);
  if (!samples) {
    samples = regexSamples(constraint.source).filter((text) => text && constraint.test(text));
    samplesByConstraint.set(constraint, samples);
  }
  return constraint.test(filler) ? [filler, ...samples] : samples;
}
