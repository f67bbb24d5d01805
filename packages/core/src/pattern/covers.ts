/*
 * One pattern *covers* another if it fits every path that the other fits: `/files/**` covers
 * `/files/{name}.pdf`.
 *
 * These functions read the two patterns side by side, and never look inside a regex. So they are
 * quick enough for ranking, and load nothing. They give `true` only when it is certain, and `false`
 * when in doubt.
 */
import type { Pattern } from './pattern';
import { fitsSegment, ONE_CHARACTER, piecesOf } from './segment';
import type { OneCharacter, Segment } from './segment';

/** Any number of items, none included: `**` among segments, and `*` among characters. */
const RUN = Symbol('run');

/** A pattern or a segment, as a row of runs and of tokens that each take one item. */
type Glob<Token> = readonly (Token | typeof RUN)[];

/** Whether the variables of each pattern take an empty segment too, as Fastify's do. */
export interface EmptyVariables {
  readonly outer: boolean;
  readonly inner: boolean;
}

export function coversPattern(
  outer: Pattern,
  inner: Pattern,
  emptyVariables: EmptyVariables = { outer: false, inner: false },
): boolean {
  const globOf = (pattern: Pattern, isLenient: boolean): Glob<[Segment, boolean]> =>
    pattern.segments.map((segment, i) =>
      segment.kind === 'double-star' ? RUN : [segment, takesEmpty(pattern, i, isLenient)],
    );
  return coversGlob(
    globOf(outer, emptyVariables.outer),
    globOf(inner, emptyVariables.inner),
    ([wide, wideTakesEmpty], [narrow, narrowTakesEmpty]) =>
      (wideTakesEmpty || !narrowTakesEmpty) && coversSegment(wide, narrow),
  );
}

/** Whether the pattern's segment at `index` fits an empty one. `/a/*` fits `/a/`. */
export function takesEmpty({ segments }: Pattern, index: number, emptyVariables: boolean): boolean {
  const segment = segments[index]!;
  if (segment.kind === 'star') return index === segments.length - 1;
  if (segment.kind === 'variable') return emptyVariables && (segment.constraint?.test('') ?? true);
  return segment.key === '';
}

/** Whether `outer` fits every value that `inner` fits, the empty one aside. */
export function coversSegment(outer: Segment, inner: Segment): boolean {
  if (inner.kind === 'literal') {
    return inner.text === '' || fitsSegment(outer, inner.text, inner.key);
  }
  if (outer.kind === 'star' || (outer.kind === inner.kind && outer.key === inner.key)) return true;
  const isConstrained = piecesOf(outer).some(
    (piece) => piece.kind === 'variable' && !/^\.[+*]$/.test(piece.constraint?.source ?? '.+'),
  );
  if (isConstrained) return false;
  return (
    outer.kind === 'variable' ||
    coversGlob(charactersOf(outer), charactersOf(inner), (a, b) => a === ONE_CHARACTER || a === b)
  );
}

/** A segment character by character, folded if case is ignored. Constraints are left out. */
function charactersOf(segment: Segment): Glob<string | OneCharacter> {
  return piecesOf(segment).flatMap((piece): Glob<string | OneCharacter> => {
    if (piece.kind === 'literal') return [...piece.key];
    return piece.kind === 'one' ? [piece] : piece.kind === 'star' ? [RUN] : [ONE_CHARACTER, RUN];
  });
}

function coversGlob<Token>(
  outer: Glob<Token>,
  inner: Glob<Token>,
  coversToken: (outer: Token, inner: Token) => boolean,
): boolean {
  // Entry `j` says whether the tokens of `outer` so far take the first `j` of `inner`.
  let taken = [true, ...inner.map(() => false)];
  for (const token of outer) {
    const first = taken.indexOf(true);
    if (first < 0) return false;
    taken = taken.map((_, j, before) => {
      if (token === RUN) return j >= first;
      const other = inner[j - 1];
      return other !== undefined && other !== RUN && before[j - 1]! && coversToken(token, other);
    });
  }
  return taken[inner.length]!;
}
