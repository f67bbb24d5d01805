import { parsePattern } from 'bestmatch';
import type { NativePattern } from '#core/adapter';
import { matchLayer, type AppLayer } from '../framework/apps';
import { matchingLayer } from '../framework/layers';
import type { MatchOptions } from '../framework/router-package';
import { ExpressSyntax } from '../routes/express-syntax';
import { patternOfPlainPath } from './plain-path';

type NativeMatcher = NonNullable<NativePattern['match']>;

/**
 * Describes the paths of a route that the app's own Express matches. `like` is any layer of that
 * Express. A path that our grammar has no way to say gets a pattern that asks such a layer.
 */
export function readExpressPaths(
  given: unknown,
  options: MatchOptions,
  like: AppLayer,
): NativePattern[] {
  const paths = [given].flat(Infinity) as (string | RegExp)[];
  return paths.flatMap((path): NativePattern[] => {
    let layer: (AppLayer & { regexp?: RegExp }) | undefined;
    const ownLayer = (): NonNullable<typeof layer> =>
      (layer ??= matchingLayer(path, 'whole', options, like));
    const match: NativeMatcher = (text) => {
      try {
        return matchLayer(ownLayer(), text, true)?.params;
      } catch {
        // A variable cannot be decoded.
        return undefined;
      }
    };
    const shaped = typeof path === 'string' && withShapes(path, options, 'regexp' in like, match);
    if (shaped) return shaped;
    const regex = path instanceof RegExp ? path : ownLayer().regexp;
    return [{ source: String(path), shape: '/**', opaque: true, match, regex }];
  });
}

function withShapes(
  path: string,
  options: MatchOptions,
  isExpress4: boolean,
  match: NativeMatcher,
): NativePattern[] | undefined {
  if (!/^[/{*]/.test(path)) return undefined;
  try {
    const patterns = isExpress4
      ? readExpress4(path, Boolean(options.strict), match)
      : new ExpressSyntax(options).readRoute(path, 'host');
    for (const { shape } of patterns ?? []) parsePattern(shape || '/');
    return patterns;
  } catch {
    // Our grammar refuses the path, as it does `/a/./b`.
    return undefined;
  }
}

/** Reads literals and variables, with `/*` or `/:name?` at the end. The rest only a RegExp can say. */
function readExpress4(
  source: string,
  strict: boolean,
  match: NativeMatcher,
): NativePattern[] | undefined {
  const trailingSlash = !strict;
  const [, head = '', ending = ''] = /^(.*?)(^\*|\/\*|\/:\w+\?|\/)?$/s.exec(source)!;
  const isOptional = ending.endsWith('?');
  const shape = patternOfPlainPath(isOptional ? head + ending.slice(0, -1) : head);
  if (shape === undefined) return undefined;
  if (ending.endsWith('*'))
    return [{ source, shape: `${shape}/**`, tail: 'slash', match, exact: true }];
  if (!isOptional) return [{ source, shape: shape + (strict ? ending : '') || '/', trailingSlash }];
  const shapes = [shape, patternOfPlainPath(head) || '/'];
  return shapes.map((one) => ({ source, shape: one, trailingSlash, match, exact: true }));
}
