/*
 * This folder takes what is added to a router, and keeps it in the router's *registry*.
 *
 * A *route* is ranked: it goes into the core's table, and the best one runs. *Middleware* is not. It
 * is a `use`, or an `all` with a plain path, and runs in the order of adding, because people write
 * guards with it. Both have a *position* in that order, and a *scope*: the router or a group.
 *
 * Whatever throws while it is added leaves the registry as it was.
 */
import type { SplitPath } from '#core/stack';
import type { RouteRequest, RouteTableView } from 'bestmatch';
import { Engine, viewOf, type Outcome, type Settings, type TableRoute } from '#core/adapter';
import { Scope, type ScopedPath } from '#core/stack';
import { existingRouterOf, hidesApp, isApp, stackOf, type AppLayer } from '../framework/apps';
import { addRouteLayer, addUseLayer } from '../framework/layers';
import { Router } from '../framework/router-package';
import type { Layer, MatchOptions, PackageRouter } from '../framework/router-package';
import { expressPathOf, type ExpressPath } from './express-path';
import { ExpressSyntax } from './express-syntax';

/** What the table holds as a route's handler. The methods of one `route()` chain share it. */
export interface Endpoint {
  readonly position: number;
  readonly scope: Scope;
  /** The layer is made with the first handler, when the full pattern is known. */
  layer: Layer | undefined;
  /** Called when one of the endpoint's routes has left the table. */
  onRemove(route: TableRoute<Endpoint>): void;
}

export interface Middleware {
  readonly position: number;
  readonly scope: Scope;
  readonly layer: Layer;
  /** Middleware without a path runs for every request of its scope. */
  readonly path: ScopedPath | undefined;
  /** For a plain `all`: the rest of its `route()` chain, which runs these handlers itself. */
  readonly chain: Endpoint | undefined;
  /** For a plain `all`: how interceptors see it. */
  readonly route: TableRoute | undefined;
  /** How the app's own Express reads its path, if that is in Express's syntax. */
  readonly expressPath: ExpressPath | undefined;
  /**
   * The literal start of every path that it fits, for `mayStartWith`. It is empty if there is none.
   */
  readonly start: string;
  /** Its handler is a router or an app. */
  readonly holdsRoutes: boolean;
  /** The registry of its handler, if that is a router of ours. */
  readonly inner: Registry | undefined;
  /** Its handler declares four parameters. */
  readonly handlesErrors: boolean;
}

/** A layer that Express itself has made, in the stack of a router under `presetFor`. */
export interface ExpressLayer {
  readonly position: number;
  readonly layer: AppLayer;
  /** The table's route for each of its verbs. Middleware and `all` have none. */
  readonly routes: ReadonlyMap<string, TableRoute<Endpoint>>;
}

/** Under `presetFor`, a router is Express's own, and its stack says what is there. */
export interface ExpressStack {
  /** True if requests must be looked up, since it has a mapping or an option that Express lacks. */
  readonly needsLookup: boolean;
  /** What the stack holds now, in order, less the routes that were given as mappings. */
  entries(): readonly (Middleware | ExpressLayer)[];
  /** Brings the table up to date with the stack. */
  refresh(): void;
}

const registries = new WeakMap<object, Registry>();

/** Positions are counted across routers, so that one also tells a layer from any other. */
let positions = 0;
let changes = 0;

/** Counts the times that anything was added to a router of ours, or taken out. */
export function changeCount(): number {
  return changes;
}

/**
 * Returns the registry of a router of ours. It is found through `table`, which a tracer's wrapper
 * around the router passes on. An app has a registry only under `presetFor`. Otherwise our router
 * is one of the app's layers.
 */
export function registryOf(handle: unknown): Registry | undefined {
  const router = isApp(handle) ? existingRouterOf(handle) : handle;
  return registries.get((router as { table: object } | undefined)?.table as object);
}

export class Registry {
  readonly engine: Engine<Endpoint>;
  readonly table: RouteTableView;
  readonly syntax: ExpressSyntax;
  readonly root: Scope;
  /** The middleware, in the order of its positions. */
  readonly middleware: Middleware[] = [];
  /** The position of the last route. A near miss is raised there. */
  lastPosition = -1;
  /** True if this router has replaced an app's own. */
  isApp = false;
  /** Some of its middleware is a router, an app or an `all`. */
  mayAnswerInMiddleware = false;
  /** Counts the times that anything was added to this router, or taken out. */
  changeCount = 0;
  expressStack: ExpressStack | undefined = undefined;
  /** What each layer that we have put in the router's stack stands for. */
  readonly owners = new WeakMap<object, Endpoint | Middleware>();
  onChange: () => void = () => {};
  /**
   * The first word of each route's path, in lower case: `users` for `/Users.json` and
   * `/users/{id}`.
   */
  private firstWords: Set<string> | 'any' | undefined = undefined;
  /** The plain `all` routes. They are not ranked, but a match here gives the canonical URL. */
  private plainAlls: Engine<number> | undefined = undefined;

  constructor(
    readonly settings: Settings,
    /** The function that users hold. Its `stack` lists the layers, for tools that read it. */
    readonly router: PackageRouter,
    readonly options: MatchOptions,
  ) {
    this.syntax = new ExpressSyntax(options);
    this.engine = new Engine<Endpoint>(settings, {
      readPath: this.syntax.readRoute,
      chainsDuplicates: true,
      onRemove: (route) => {
        route.handler.onRemove(route);
        this.noteChange();
      },
    });
    this.table = viewOf(this.engine);
    this.root = new Scope(settings, this.syntax);
    registries.set(this.table, this);
  }

  get isPreset(): boolean {
    return this.expressStack !== undefined;
  }

  /** Call this before reading `engine` outside a request. */
  refresh(): void {
    this.expressStack?.refresh();
  }

  noteChange(): void {
    this.changeCount++;
    this.firstWords = undefined;
    changes++;
    this.onChange();
  }

  nextPosition(): number {
    return positions++;
  }

  addRoute(endpoint: Endpoint, mapping: object): TableRoute<Endpoint> | undefined {
    const options = { group: endpoint.scope.mapping, takesOptions: !('method' in mapping) };
    const route = this.engine.add(mapping, endpoint, options);
    if (route) this.lastPosition = Math.max(this.lastPosition, endpoint.position);
    this.noteChange();
    return route;
  }

  /** Adds the layer that holds an endpoint's handlers to the end of the stack. */
  addLayer(endpoint: Endpoint, path: unknown): Layer {
    const layer = addRouteLayer(this.router, path);
    this.owners.set(layer, endpoint);
    return layer;
  }

  /**
   * Adds a plain `all`, and returns the layer for its handlers. Returns nothing if the scope's
   * profile is not active.
   */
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
    const options = { group: scope.pathsAlone(), takesOptions: true };
    const route = this.plainAlls.add(given, position, options);

    const layer = addRouteLayer(new Router(), shownPath(path.forOtherRequests.sources, given));
    const at = this.middleware.findLastIndex((other) => other.position < position) + 1;
    const expressPath = expressPathOf(given, 'whole', scope, this.options);
    const all = {
      position,
      scope,
      layer,
      path,
      chain,
      route,
      expressPath,
      start: startOf(path, expressPath),
    };
    this.mayAnswerInMiddleware = true;
    this.middleware.splice(at, 0, {
      ...all,
      holdsRoutes: false,
      inner: undefined,
      handlesErrors: false,
    });
    this.noteChange();
    return layer;
  }

  addUse(scope: Scope, given: unknown, handle: unknown): void {
    // Without a path, a group's middleware runs for the group's routes. A mounted router has routes
    // of its own, so it gets the group's path.
    const followsRoutes = scope.parent && given === undefined && !stackOf(handle);
    const path = followsRoutes ? undefined : scope.mountPath(given ?? '/');
    if (!scope.profileHolds) return;

    const sources = path?.forOtherRequests.sources ?? ['/'];
    const isEverywhere = !scope.parent && sources.every((one) => one === '/' || one === '/**');
    const hasOwnPath = given !== undefined && !isEverywhere;
    const expressPath = hasOwnPath ? expressPathOf(given, 'start', scope, this.options) : undefined;
    const one: Middleware = {
      position: this.nextPosition(),
      scope,
      layer: addUseLayer(this.router, isEverywhere ? '/' : shownPath(sources, given), handle),
      path: isEverywhere ? undefined : path,
      chain: undefined,
      route: undefined,
      expressPath,
      start: path ? startOf(path, expressPath) : '',
      holdsRoutes: stackOf(handle) !== undefined || hidesApp(handle),
      inner: isApp(handle) ? undefined : registryOf(handle),
      handlesErrors: (handle as () => void).length === 4,
    };
    this.middleware.push(one);
    this.owners.set(one.layer, one);
    this.mayAnswerInMiddleware ||= one.holdsRoutes;
    this.noteChange();
  }

  /**
   * True only if a request whose path goes on from `at` would leave this router with a plain 404, and
   * meet nothing in it. Then the router around it need not enter it.
   */
  hasNothingFor({ loosest }: SplitPath, at: number, url: string): boolean {
    const words = (this.firstWords ??= this.findFirstWords());
    if (words === 'any' || url.length > this.settings.maxUrlLength) return false;
    let end = at + 1;
    while (end < loosest.length && loosest[end] !== '/' && loosest[end] !== '.') end++;
    return !words.has(loosest.slice(at + 1, end));
  }

  private findFirstWords(): Set<string> | 'any' {
    if (this.middleware.length > 0 || this.isPreset || this.settings.alwaysUseFullPath)
      return 'any';
    const words = new Set<string>();
    for (const { pattern } of this.engine.routes.flatMap(({ patterns }) => patterns)) {
      const [first] = pattern.segments;
      if (first?.kind !== 'literal' || !/^[\w~-][\w.~-]*$/.test(first.text)) return 'any';
      words.add(first.text.toLowerCase().split('.')[0]!);
    }
    return words;
  }

  /** What the plain `all` routes say of a request, if there are any. A handler is a position. */
  matchPlainAll(request: RouteRequest): Outcome<number> | undefined {
    return this.plainAlls?.match(request);
  }
}

/** If Express reads a path as a regex, the path may fit URLs that start with anything. */
function startOf({ forGroupRoutes }: ScopedPath, expressPath: ExpressPath | undefined): string {
  return expressPath?.isRegex ? '' : forGroupRoutes.start;
}

/** For `req.route.path` and tracers: the full patterns, and a lone RegExp as itself. */
export function shownPath(sources: readonly string[], given: unknown): unknown {
  if (sources.length > 1) return [...sources];
  return given instanceof RegExp && sources[0] === String(given) ? given : sources[0];
}
