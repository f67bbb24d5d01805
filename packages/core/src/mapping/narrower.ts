/*
 * Whether one route's pattern is narrower than another's, with all that options and frameworks add
 * to them. This is decided from the patterns alone, so a router can ask while it is adding routes.
 * The answer is `true` only when it is certain, and `false` when in doubt.
 */
import { samePattern } from './sameness';
import { variantsOf, type RoutePattern, type Variant, type VariantOptions } from '../path/variant';
import { coversPattern } from '../pattern/covers';

/** Whether `outer` fits every path that `inner` fits. Equal patterns each fit within the other. */
export function fitsWithin(
  inner: RoutePattern,
  outer: RoutePattern,
  options: VariantOptions,
): boolean {
  const wider = variantsOf(outer, options);
  return variantsOf(inner, options).every((variant) =>
    wider.some((other) => coversVariant(other, variant)),
  );
}

/** Whether `outer` fits every path that `inner` fits. */
export function coversVariant(outer: Variant, inner: Variant): boolean {
  const [native, innerNative] = [outer.written.native, inner.written.native];
  // Only the framework's matcher knows what such a pattern takes.
  if (native?.match && !native.exact) {
    return samePattern(outer.written, inner.written) && outer.pattern.sameShape(inner.pattern);
  }
  if (native?.tail && !fillsTail(outer, inner)) return false;
  return coversPattern(outer.pattern, inner.pattern, {
    outer: !!native?.emptyVariables,
    inner: !!innerNative?.emptyVariables,
  });
}

/**
 * Whether every path of `inner` gives the final double star of `outer` the `tail` that it needs.
 */
function fillsTail(outer: Variant, inner: Variant): boolean {
  if (outer.pattern.doubleStars > 1) return false;
  const { tail } = outer.written.native!;
  const { tail: innerTail, emptyVariables } = inner.written.native ?? {};
  return inner.pattern.segments.slice(outer.pattern.segments.length - 1).some((segment, i, all) => {
    if (segment.kind === 'double-star') {
      return i === all.length - 1 && (innerTail === tail || innerTail === 'text');
    }
    if (tail === 'slash') return true;
    if (segment.kind === 'literal') return segment.text !== '';
    return segment.kind !== 'star' && !emptyVariables;
  });
}
