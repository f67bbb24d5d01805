import type { NativePattern, NativeRoute } from '#core/adapter';
import { methodsOf, takenBy } from '../framework/apps';
import type { MatchOptions } from '../framework/router-package';
import { ExpressSyntax } from '../routes/express-syntax';
import type { PathLayer } from './mount-path';
import { patternOfPlainPath } from './plain-path';

/** A layer that holds one of Express's own routes. */
export interface RouteLayer extends PathLayer {
  readonly route: NonNullable<PathLayer['route']> & {
    readonly stack: readonly { readonly handle: (...args: never[]) => unknown }[];
  };
  /** Only the command records where such a route was added. */
  readonly locate?: NativeRoute['locate'];
}

/** One of Express's own routes as a table takes it. A route that has no handler yet is none. */
export function readNativeRoute(
  layer: RouteLayer,
  options: MatchOptions,
): (NativeRoute & { readonly passesOn: boolean }) | undefined {
  const { route, locate = () => undefined } = layer;
  const handler = route.stack.findLast(({ handle }) => handle.length < 4)?.handle;
  if (!handler) return undefined;
  const method = methodsOf(route);
  const paths = [route.path].flat(Infinity) as (string | RegExp)[];
  const patterns = paths.flatMap((path) => patternsOf(path, layer, options));
  // Guards are written as `all('/admin', auth)` or `get('/admin/*', auth)`, and they take `next`.
  const isWide =
    method.length === 0 || paths.some((path) => /\*(?:\w*\}?|\)?\$?\/\w*)$/.test(String(path)));
  const passesOn = isWide && handler.length === 3;
  return { method, patterns, handler, locate, passesOn };
}

function patternsOf(
  path: string | RegExp,
  layer: RouteLayer,
  options: MatchOptions,
): NativePattern[] {
  const source = String(path);
  const trailingSlash = !options.strict;
  if (typeof path === 'string') {
    const shape = patternOfPlainPath(path.replace(/\/$/, ''));
    const slash = options.strict && path.endsWith('/') ? '/' : '';
    if (shape !== undefined) return [{ source, shape: shape + slash || '/', trailingSlash }];
  }
  if (typeof path === 'string' && !layer.regexp) {
    try {
      return new ExpressSyntax(options).readRoute(path, 'host')!;
    } catch {
      // Express took the path, so its own layer can say what fits.
    }
  }
  const match = (text: string): Record<string, unknown> | undefined =>
    takenBy(layer, text) === undefined ? undefined : { ...(layer as { params?: object }).params };
  const regex = path instanceof RegExp ? path : layer.regexp;
  return [{ source, shape: '/**', opaque: true, match, ...(regex && { regex }) }];
}
