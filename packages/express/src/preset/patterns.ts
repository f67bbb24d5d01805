/*
 * How the table describes a plain route. Express alone decides what the route fits. The patterns
 * serve to list it, and to tell whether it is narrower than another.
 */
import type { NativePattern } from '#core/adapter';
import { matchLayer, type AppLayer } from '../framework/apps';
import { matchingLayer } from '../framework/layers';
import { patternOfPlainPath } from '../inspect/plain-path';
import type { Registry } from '../routes/registry';

type Patterns = ReturnType<Registry['root']['patternsOf']>;

/** `like` is any layer of the app's own Express. */
export function patternsOf(given: unknown, registry: Registry, like: AppLayer): Patterns {
  const paths = [given].flat(Infinity) as (string | RegExp)[];
  return paths.flatMap((path) => {
    const isExpress4 = 'regexp' in like;
    let layer = undefined as (AppLayer & { regexp?: RegExp }) | undefined;
    const match = (text: string): Record<string, unknown> | undefined => {
      try {
        layer ??= matchingLayer(path, 'whole', registry.options, like);
        return matchLayer(layer, text, true)?.params;
      } catch {
        // A variable cannot be decoded.
        return undefined;
      }
    };
    try {
      if (typeof path === 'string' && /^[/{*]/.test(path)) {
        const { strict } = registry.options;
        const read = isExpress4
          ? readExpress4(path, strict, match)
          : registry.syntax.readRoute(path, 'host');
        if (read) return registry.root.patternsOf(read);
      }
    } catch {
      // Our grammar has no way to say it.
    }
    match('/');
    const regex = path instanceof RegExp ? path : layer?.regexp;
    return registry.root.patternsOf([
      { source: String(path), shape: '/**', opaque: true, match, regex },
    ]);
  });
}

/** Reads literals and variables, with `/*` or `/:name?` at the end. The rest only a RegExp can say. */
function readExpress4(
  source: string,
  strict: boolean,
  match: NonNullable<NativePattern['match']>,
): NativePattern[] | undefined {
  const trailingSlash = !strict;
  const [, head = '', ending] = /^(.*?)(^\*|\/\*|\/:\w+\?|\/)?$/.exec(source)!;
  const shape = patternOfPlainPath(ending?.endsWith('?') ? head + ending.slice(0, -1) : head);
  if (shape === undefined) return undefined;
  if (ending?.endsWith('*'))
    return [{ source, shape: `${shape}/**`, tail: 'slash', match, exact: true }];
  if (!ending?.endsWith('?'))
    return [{ source, shape: shape + (strict ? (ending ?? '') : '') || '/', trailingSlash }];
  return [shape, patternOfPlainPath(head) || '/'].map((one) => {
    return { source, shape: one, trailingSlash, match, exact: true };
  });
}
