/*
 * This folder takes what is added to a router, and keeps it in the router's *registry*.
 *
 * A *route* is ranked: it goes into the core's table, and the best one runs. *Middleware* is not. It
 * is a `use`, or an `all` with a plain path, and runs in the order of adding, because people write
 * guards with it. Both have a *position* in that order, and a *scope*: the router or a group.
 *
 * Whatever throws while it is added leaves the registry as it was.
 */
import type { RouteRequest, RouteTableView } from 'bestmatch';
import { Engine, Scope, viewOf } from '#core/adapter';
import type { Outcome, ScopedPath, Settings, TableRoute } from '#core/adapter';
import { isApp, stackOf } from '../framework/apps';
import { addRouteLayer, addUseLayer } from '../framework/layers';
import { Router } from '../framework/router-package';
import type { Layer, MatchOptions, PackageRouter } from '../framework/router-package';
import { ExpressSyntax } from './express-syntax';

/** What the table holds as a route's handler. The methods of one `route()` chain share it. */
export interface Endpoint {
  readonly position: number;
  readonly scope: Scope;
  /** There from its first handler on, when its full pattern is known. */
  layer: Layer | undefined;
  /** Hears that one of its routes has left the table. */
  onRemove(route: TableRoute<Endpoint>): void;
}

export interface Middleware {
  readonly position: number;
  readonly scope: Scope;
  readonly layer: Layer;
  /** Without one, it runs for every request of its scope. */
  readonly path: ScopedPath | undefined;
  /** For a plain `all`: the rest of its `route()` chain, which runs these handlers itself. */
  readonly chain?: Endpoint;
}

const registries = new WeakMap<object, Registry>();

/** Positions are counted across routers, so that one also tells a layer from any other. */
let positions = 0;

/** Found through `table`, which a tracer's wrapper around a router passes on. */
export function registryOf(handle: unknown): Registry | undefined {
  return isApp(handle) ? undefined : registries.get((handle as { table: object }).table);
}

export class Registry {
  readonly engine: Engine<Endpoint>;
  readonly table: RouteTableView;
  readonly syntax: ExpressSyntax;
  readonly root: Scope;
  /** By position. */
  readonly middleware: Middleware[] = [];
  /** Of the last route. A near miss is raised there. */
  lastPosition = -1;
  /** It has replaced an app's own router. */
  isApp = false;
  onChange: () => void = () => {};
  /** The plain `all` routes. They are not ranked, but a match here gives the canonical URL. */
  private plainAlls: Engine<number> | undefined = undefined;

  constructor(
    readonly settings: Settings,
    /** The function that users hold. Its `stack` lists the layers, for tools that read it. */
    readonly router: PackageRouter,
    options: MatchOptions,
  ) {
    this.syntax = new ExpressSyntax(options);
    this.engine = new Engine<Endpoint>(settings, {
      readPath: this.syntax.readRoute,
      chainsDuplicates: true,
      onRemove: (route) => route.handler.onRemove(route),
    });
    this.table = viewOf(this.engine);
    this.root = new Scope(settings, this.syntax);
    registries.set(this.table, this);
  }

  nextPosition(): number {
    return positions++;
  }

  addRoute(endpoint: Endpoint, mapping: object): TableRoute<Endpoint> | undefined {
    const options = { group: endpoint.scope.mapping, takesOptions: !('method' in mapping) };
    const route = this.engine.add(mapping, endpoint, options);
    if (route) this.lastPosition = Math.max(this.lastPosition, endpoint.position);
    this.onChange();
    return route;
  }

  /** Gives a layer of its own for the handlers, unless the scope's profile does not hold. */
  addPlainAll(chain: Endpoint, given: unknown): Layer | undefined {
    const { settings } = this;
    const { scope, position } = chain;
    const path = scope.wholePath(given);
    if (!scope.profileHolds) return undefined;

    const trailingSlashMatch = settings.trailingSlashMatch !== false;
    this.plainAlls ??= new Engine(
      { ...settings, contextPath: '', prefixes: [], trailingSlashMatch },
      { readPath: this.syntax.readRoute, chainsDuplicates: true },
    );
    this.plainAlls.add(given, position, { group: scope.pathsAlone(), takesOptions: true });

    const layer = addRouteLayer(new Router(), shownPath(path.stranger.sources, given));
    const at = this.middleware.findLastIndex((other) => other.position < position) + 1;
    this.middleware.splice(at, 0, { position, scope, layer, path, chain });
    this.onChange();
    return layer;
  }

  addUse(scope: Scope, given: unknown, handle: unknown): void {
    // A group's middleware follows the group's routes. A router has none of those to follow.
    const followsRoutes = scope.parent && given === undefined && !stackOf(handle);
    const path = followsRoutes ? undefined : scope.mountPath(given ?? '/');
    if (!scope.profileHolds) return;

    const sources = path?.stranger.sources ?? ['/'];
    const isEverywhere = !scope.parent && sources.every((one) => one === '/' || one === '/**');
    this.middleware.push({
      position: this.nextPosition(),
      scope,
      layer: addUseLayer(this.router, isEverywhere ? '/' : shownPath(sources, given), handle),
      path: isEverywhere ? undefined : path,
    });
    this.onChange();
  }

  /** What the plain `all` routes say of a request, if there are any. A handler is a position. */
  matchPlainAll(request: RouteRequest): Outcome<number> | undefined {
    return this.plainAlls?.match(request);
  }
}

/** For `req.route.path` and tracers: the full patterns, and a lone RegExp as itself. */
export function shownPath(sources: readonly string[], given: unknown): unknown {
  if (sources.length > 1) return [...sources];
  return given instanceof RegExp && sources[0] === String(given) ? given : sources[0];
}
