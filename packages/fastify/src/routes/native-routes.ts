import {
  describeNativeRoute,
  NativeRouteRank,
  type NativePathReader,
  type NativePattern,
  type RouteBelow,
  type RouteMatch,
  type Settings,
} from '#core/adapter';
import { isAutomaticHead } from '../framework/internals';
import type { Constraints, Context, FindResult, FindMyWay } from '../framework/router';

/** The routes that stay with Fastify's router: those added before the plugin, or outside its scope. */
export class NativeRoutes {
  /** The router's own lookup. The plugin puts another in its place. */
  find: FindMyWay['find'];
  private readonly ranks = new Map<Context, NativeRouteRank | undefined>();

  constructor(
    private readonly router: FindMyWay,
    private readonly readPath: NativePathReader,
    private readonly settings: Settings,
  ) {
    this.find = router.find.bind(router);
  }

  /**
   * Whether a native route ranks above the table's match. `found` is the native route for the URL
   * as sent. The canonical URL is looked up too. Otherwise `/health;x` would reach `/{page}`, while
   * guards took it for the native `/health`.
   */
  beat(
    match: RouteMatch,
    found: FindResult | null,
    method: string,
    derived?: Constraints,
  ): boolean {
    if (this.router.routes.length === 0) return false;
    const { candidate, canonicalUrl } = match;
    if (this.beats(found, candidate)) return true;
    return (
      canonicalUrl !== match.url && this.beats(this.find(method, canonicalUrl, derived), candidate)
    );
  }

  /** The methods for which a native route takes a URL. */
  methodsFor(url: string, derived: Constraints | undefined): string[] {
    return Object.keys(this.router.trees).filter(
      (method) => this.find(method, url, derived)?.store,
    );
  }

  /** The native routes, without the automatic HEAD routes, for the warnings about interceptors. */
  describe(): RouteBelow[] {
    const { settings } = this;
    return this.router.routes
      .filter(({ store }) => !isAutomaticHead(store))
      .flatMap(({ method, path }) => {
        const route = this.read(path, (written) =>
          describeNativeRoute([method], written, settings),
        );
        return route ? { route, rules: settings, mount: '', isNative: true } : [];
      });
  }

  /** Whether the native route that was found ranks above a route of the table. */
  beats(found: FindResult | null, candidate: RouteMatch['candidate']): boolean {
    if (!found?.store) return false;
    if (!this.ranks.has(found.store)) this.ranks.set(found.store, this.rankOf(found.store));
    return this.ranks.get(found.store)?.beats(candidate) ?? true;
  }

  private rankOf(context: Context): NativeRouteRank | undefined {
    const { path } = this.router.routes.find(({ store }) => store === context)!;
    return this.read(path, ([written]) => new NativeRouteRank(written!, this.settings));
  }

  /**
   * Reads a native route's path. A path that we would refuse, such as `/a/./b`, gives `undefined`.
   * Such a route keeps every request that Fastify's router gives it.
   */
  private read<Result>(
    path: string,
    use: (written: readonly NativePattern[]) => Result,
  ): Result | undefined {
    try {
      return use(this.readPath(path, 'host')!);
    } catch {
      return undefined;
    }
  }
}
