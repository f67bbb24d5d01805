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
   * Whether one of them has a better claim to a request than the table's match. `found` is for the
   * URL as sent. The canonical URL counts too: else `/health;x` would reach `/{page}` while guards
   * took it for `/health`.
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

  /** The methods for which one of them takes a URL. */
  methodsFor(url: string, derived: Constraints | undefined): string[] {
    return Object.keys(this.router.trees).filter(
      (method) => this.find(method, url, derived)?.store,
    );
  }

  /** All of them but the automatic HEAD routes, for the warnings about interceptors. */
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

  /** A path that we would refuse, such as `/a/./b`, gives nothing. Its router keeps what it takes. */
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
