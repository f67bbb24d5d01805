import {
  NativeRouteRank,
  type NativePathReader,
  type RouteMatch,
  type Settings,
} from '#core/adapter';
import type { Constraints, Context, Found, Router } from '../framework/router';

/** The routes that stay with Fastify's router: those added before the plugin, or outside its scope. */
export class NativeRoutes {
  /** The router's own lookup. The plugin puts another in its place. */
  find: Router['find'];
  private readonly ranks = new Map<Context, NativeRouteRank | undefined>();

  constructor(
    private readonly router: Router,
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
  beat(match: RouteMatch, found: Found | null, method: string, derived?: Constraints): boolean {
    if (this.router.routes.length === 0) return false;
    if (this.beats(found, match)) return true;
    const { canonicalUrl } = match;
    return (
      canonicalUrl !== match.url && this.beats(this.find(method, canonicalUrl, derived), match)
    );
  }

  /** The methods for which one of them takes a URL. */
  methodsFor(url: string, derived: Constraints | undefined): string[] {
    return Object.keys(this.router.trees).filter(
      (method) => this.find(method, url, derived)?.store,
    );
  }

  private beats(found: Found | null, match: RouteMatch): boolean {
    if (!found?.store) return false;
    if (!this.ranks.has(found.store)) this.ranks.set(found.store, this.rankOf(found.store));
    return this.ranks.get(found.store)?.beats(match) ?? true;
  }

  private rankOf(context: Context): NativeRouteRank | undefined {
    const { path } = this.router.routes.find(({ store }) => store === context)!;
    try {
      return new NativeRouteRank(this.readPath(path, 'host')![0]!, this.settings);
    } catch {
      // A path that we would refuse, such as `/a/./b`, keeps what its router gives it.
      return undefined;
    }
  }
}
