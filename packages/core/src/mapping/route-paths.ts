import { asList, checkField } from '../errors/check';
import { checkPath, joinPaths } from './combine';
import type { FullMapping } from '../types/mapping';
import type { Settings } from '../options/settings';
import type { RoutePattern } from '../path/variant';
import { withSingleSlashes } from '../path/read';
import type { NativePattern, NativePathReader, Syntax } from '../pattern/native-pattern';
import { parse } from '../pattern/parse';
import { Pattern } from '../pattern/pattern';

/** One path of a mapping: in our grammar, or as an adapter has read it. */
export type OwnPath = string | NativePattern;

export function readOwnPaths(
  given: unknown,
  syntax: Syntax,
  readNative: NativePathReader | undefined,
): OwnPath[] {
  const paths = asList(given).flat(Infinity);
  if (paths.length === 0)
    checkField.fail('path', given, "A route needs one, such as '/users/{id}'.");
  return paths.flatMap((path): readonly OwnPath[] => {
    const readable = typeof path === 'string' || path instanceof RegExp;
    return (readable ? readNative?.(path, syntax) : undefined) ?? [checkPath(path)];
  });
}

export function sourceOf(path: OwnPath): string {
  return typeof path === 'string' ? path : path.source;
}

/** The context path, then the first prefix that applies to the mapping. */
export function leadingPath(mapping: FullMapping, { contextPath, prefixes }: Settings): string {
  return joinPaths(contextPath, prefixes.find((prefix) => prefix.applies(mapping))?.path ?? '');
}

/** Parses a route's own path, with `outer` in front: the context path, prefix and group's path. */
export function toRoutePattern(outer: string, own: OwnPath, settings: Settings): RoutePattern {
  const native = typeof own === 'string' ? undefined : own;
  const shape = native?.shape ?? sourceOf(own);
  let pattern = parse(joinPaths(outer, shape) || '/', settings.grammar);
  if (settings.ignoreDuplicateSlashes) pattern = withoutDoubledSlashes(pattern);
  if (!native) return { source: pattern.source, pattern, native, nativeSegments: 0 };

  const nativeSegments =
    outer !== '' && /^\/?$/.test(shape) ? 0 : parse(shape || '/', settings.grammar).segments.length;
  const source =
    outer !== '' && native.opaque ? outer + native.source : joinPaths(outer, native.source) || '/';
  return {
    source,
    pattern,
    native,
    nativeSegments: Math.min(nativeSegments, pattern.segments.length),
  };
}

function withoutDoubledSlashes({ source, segments, grammar }: Pattern): Pattern {
  const kept = segments.filter(({ key }, i) => key !== '' || i === segments.length - 1);
  return new Pattern(withSingleSlashes(source), kept, grammar);
}
