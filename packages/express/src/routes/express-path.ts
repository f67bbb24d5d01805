import { usesOurGrammar } from '#core/adapter';
import type { PathFit, Scope, SplitPath, ScopedPath } from '#core/stack';
import { isApp, matchLayer } from '../framework/apps';
import { matchingLayer, type Extent } from '../framework/layers';
import type { Layer, MatchOptions } from '../framework/router-package';

/** Gives nothing for a path in our grammar, which Express would misread. */
export function expressPathOf(
  given: unknown,
  extent: Extent,
  scope: Scope,
  options: MatchOptions,
): ExpressPath | undefined {
  const paths = ([given].flat(Infinity) as (string | RegExp)[]).filter(
    (path) =>
      path instanceof RegExp ||
      scope.syntax === 'host' ||
      (scope.syntax === 'auto' && !usesOurGrammar(path)),
  );
  return paths.length > 0 ? new ExpressPath(paths, extent, scope, options) : undefined;
}

/**
 * The path of a `use` or an `all`, as the app's own Express reads it. The two versions differ: only
 * Express 4 runs `use('^/admin')` for `/admin`. So the layers are made once a request shows the app.
 */
export class ExpressPath {
  /** A RegExp, or text that Express 4 takes for one. It may fit paths that start with anything. */
  readonly isRegex: boolean;
  /** The group's path or the context path, which Express's part comes after. */
  private readonly outer: ScopedPath;
  private readonly layers: { 4?: readonly Layer[]; 5?: readonly Layer[] } = {};

  constructor(
    private readonly paths: readonly (string | RegExp)[],
    private readonly extent: Extent,
    scope: Scope,
    private readonly options: MatchOptions,
  ) {
    this.isRegex = paths.some((path) => path instanceof RegExp || /[$^|\\?+([{]/.test(path));
    this.outer = scope.mountPath('/');
  }

  /** Fits a request's path. This throws Express's own error if a variable cannot be decoded. */
  fit(path: SplitPath, app: unknown, isInGroup: boolean): PathFit | undefined {
    const outers = isInGroup ? this.outer.forGroupRoutes : this.outer.forOtherRequests;
    const hasOuter = outers.sources.join() !== '/';
    const outer = hasOuter ? outers.fit(path, 'sent') : undefined;
    if (hasOuter && !outer?.keepsSpelling) return undefined;
    const rest = path.text.slice(outer?.taken.length);

    for (const layer of this.layersFor(app)) {
      const match = matchLayer(layer, rest || '/', this.extent === 'whole');
      if (!match) continue;
      return {
        pattern: (outer?.pattern ?? '') + String(layer.rawPath),
        params: { ...outer?.params, ...match.params },
        shape: undefined,
        taken: this.extent === 'whole' ? '' : (outer?.taken ?? '') + (rest && match.path),
        canonical: path.text,
        keepsSpelling: true,
        isBroken: false,
      };
    }
    return undefined;
  }

  private layersFor(app: unknown): readonly Layer[] {
    const like = isApp(app) ? app._router?.stack.find((one) => 'regexp' in one) : undefined;
    return (this.layers[like ? 4 : 5] ??= this.paths.flatMap((path) => {
      try {
        return Object.assign(matchingLayer(path, this.extent, this.options, like), {
          rawPath: path,
        });
      } catch {
        // This Express would have refused the path, so it would never run the middleware.
        return [];
      }
    }));
  }
}
