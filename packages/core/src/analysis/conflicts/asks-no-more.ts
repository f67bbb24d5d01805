import { hostRule } from '../../conditions/host';
import type { TableRoute } from '../../mapping/route';
import { coversPattern } from '../../pattern/covers';

/**
 * Whether the mappings alone show that `outer` takes every request that meets the conditions of
 * `inner`. The path, the method and the version are not compared. In doubt, the answer is false.
 */
export function asksNoMore(outer: TableRoute, inner: TableRoute): boolean {
  const [ours, theirs] = [outer.mapping, inner.mapping];
  const allOf = (asked: readonly string[], known: readonly string[]): boolean =>
    asked.every((item) => known.includes(item));
  const oneOf = (taken: readonly string[], known: readonly string[]): boolean =>
    taken.length === 0 || (known.length > 0 && allOf(known, taken));
  // A request that meets `mode=fast` also meets `mode`.
  const withNames = (expressions: readonly string[]): string[] =>
    expressions.flatMap((text) => [text, /^([^=]*[^!=])=/.exec(text)?.[1] ?? text]);
  const hosts = outer.conditions.of(hostRule);
  return (
    allOf(ours.query, withNames(theirs.query)) &&
    allOf(ours.headers, withNames(theirs.headers)) &&
    oneOf(ours.consumes, theirs.consumes) &&
    oneOf(ours.produces, theirs.produces) &&
    ours.conditions.length === 0 &&
    (!hosts ||
      !!inner.conditions
        .of(hostRule)
        ?.every((host) => hosts.some((other) => coversPattern(other, host))))
  );
}
