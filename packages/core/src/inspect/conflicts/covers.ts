import { hostRule } from '../../conditions/host';
import type { Variant } from '../../path/variant';
import type { Pattern } from '../../pattern/pattern';
import { fitsSegment, piecesOf } from '../../pattern/segment';
import type { TableRoute } from '../../mapping/route';
import { contains } from '../sample/glob';
import { characterGlob, segmentGlob, type Single } from '../sample/path';

// Each function here proves that one route takes all that another takes. In doubt it says no.

/** Whether `outer` fits every path that `inner` fits. */
export function coversPaths(outer: Variant, inner: Variant): boolean {
  const [native, innerNative] = [outer.written.native, inner.written.native];
  if (native?.match && !native.exact) return false;
  if (native?.tail && native.tail !== innerNative?.tail && !fillsTail(outer, inner)) return false;
  if (native?.tail && outer.pattern.doubleStars > 1) return false;
  return coversPattern(outer.pattern, inner.pattern, {
    outer: !!native?.emptyVariables,
    inner: !!innerNative?.emptyVariables,
  });
}

/** Whether `inner` always has a segment for the final double star of `outer`, which needs one. */
function fillsTail(outer: Variant, inner: Variant): boolean {
  const segment = inner.pattern.segments[outer.pattern.segments.length - 1];
  if (!segment || segment.kind === 'double-star') return false;
  if (outer.written.native?.tail === 'slash') return true;
  return segment.kind === 'literal'
    ? segment.text !== ''
    : segment.kind !== 'star' && !inner.written.native?.emptyVariables;
}

function coversPattern(
  outer: Pattern,
  inner: Pattern,
  emptyVariables = { outer: false, inner: false },
): boolean {
  const tokens = (pattern: Pattern, variablesMayBeEmpty: boolean): Token[] =>
    pattern.segments.map((segment, i, { length }) => ({
      segment: segment as Single,
      takesNothing:
        segment.kind === 'star'
          ? i === length - 1
          : segment.kind === 'variable'
            ? variablesMayBeEmpty && (segment.constraint?.test('') ?? true)
            : segment.key === '',
    }));
  const [ours, theirs] = [tokens(outer, emptyVariables.outer), tokens(inner, emptyVariables.inner)];
  return contains(
    segmentGlob(outer).map((token, i) => (typeof token === 'symbol' ? token : ours[i]!)),
    segmentGlob(inner).map((token, i) => (typeof token === 'symbol' ? token : theirs[i]!)),
    coversToken,
  );
}

interface Token {
  readonly segment: Single;
  readonly takesNothing: boolean;
}

function coversToken(outer: Token, inner: Token): boolean {
  if (inner.takesNothing && !outer.takesNothing) return false;
  const [a, b] = [outer.segment, inner.segment];
  if (b.kind === 'literal') return b.text === '' || fitsSegment(a, b.text, b.key);
  if (a.kind === 'star' || (a.kind === b.kind && a.key === b.key)) return true;
  const isConstrained = piecesOf(a).some(
    (piece) => piece.kind === 'variable' && !/^\.[+*]$/.test(piece.constraint?.source ?? '.+'),
  );
  if (isConstrained) return false;
  return (
    a.kind === 'variable' ||
    contains(characterGlob(a), characterGlob(b), (x, y) => typeof x !== 'string' || x === y)
  );
}

/** Whether a request that meets the conditions of `inner` meets those of `outer`, method and version aside. */
export function coversConditions(outer: TableRoute, inner: TableRoute): boolean {
  const [ours, theirs] = [outer.mapping, inner.mapping];
  const allOf = <Item>(asked: readonly Item[], known: readonly Item[]): boolean =>
    asked.every((item) => known.includes(item));
  const oneOf = (taken: readonly string[], known: readonly string[]): boolean =>
    taken.length === 0 || (known.length > 0 && allOf(known, taken));
  // `mode=fast` says that `mode` is there.
  const withNames = (expressions: readonly string[]): string[] =>
    expressions.flatMap((text) => [text, /^([^=]*[^!=])=/.exec(text)?.[1] ?? text]);
  const hosts = outer.conditions.of(hostRule);
  return (
    allOf(ours.query, withNames(theirs.query)) &&
    allOf(ours.headers, withNames(theirs.headers)) &&
    oneOf(ours.consumes, theirs.consumes) &&
    oneOf(ours.produces, theirs.produces) &&
    // A custom condition sees the variables of its own route, so even the same one may differ.
    ours.conditions.length === 0 &&
    (!hosts ||
      !!inner.conditions
        .of(hostRule)
        ?.every((host) => hosts.some((other) => coversPattern(other, host))))
  );
}
