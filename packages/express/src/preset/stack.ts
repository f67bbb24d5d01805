import { describeNativeRoute, type TableRoute } from '#core/adapter';
import { mayPassOn, methodsOf, type AppLayer } from '../framework/apps';
import type { Layer } from '../framework/router-package';
import type {
  Endpoint,
  ExpressLayer,
  ExpressStack,
  Middleware,
  Registry,
} from '../routes/registry';
import { readExpressPaths } from '../inspect/express-patterns';
import { locatorOf } from '../inspect/native-routes';
import { dialectOf, type Dialect } from './loop-layer';
import { PathIndex } from './path-index';

/** Mappings and groups have whole numbers as positions. Plain layers lie this far apart between them. */
const STEP = 2 ** -20;

/** Where a plain route stands in Express's order. Its position follows that of its layer. */
class PlainOrder {
  readonly #layer: PlainLayer;

  constructor(
    layer: PlainLayer,
    readonly mayPassOn: boolean,
  ) {
    this.#layer = layer;
  }

  get position(): number {
    return this.#layer.position;
  }
}

/** A plain layer. If it is a route, it is also the handler of its routes in the table. */
export class PlainLayer implements ExpressLayer, Endpoint {
  position = 0;
  readonly #stack: PresetStack;
  readonly routes = new Map<string, TableRoute<Endpoint>>();
  readonly scope: Endpoint['scope'];
  /** How many handlers its route had when the table was last brought up to date. */
  private handlerCount = 0;
  private asAll: ReturnType<typeof describeNativeRoute> | undefined = undefined;

  constructor(
    readonly layer: Layer,
    stack: PresetStack,
  ) {
    this.#stack = stack;
    this.scope = stack.registry.root;
  }

  /** The table's route for a request with this method. An `all` has none. */
  routeFor(given: string): TableRoute<Endpoint> | undefined {
    this.update();
    // Express runs a route for `put` as for `PUT`, so its interceptors must be found for both.
    const method = this.routes.has(given) ? given : String(given).toUpperCase();
    return this.routes.get(method) ?? (method === 'HEAD' ? this.routes.get('GET') : undefined);
  }

  /** How interceptors see the route, where it runs as an `all`. */
  describeAsAll(): ReturnType<typeof describeNativeRoute> {
    const { registry, sample } = this.#stack;
    if (this.asAll) return this.asAll;
    const natives = readExpressPaths(this.layer.route!.path, registry.options, sample);
    return (this.asAll = describeNativeRoute([], natives, registry.settings));
  }

  /** Express does not say when a route gets another handler, so they are counted. */
  update(): void {
    const { route } = this.layer;
    if (!route || route.stack.length === this.handlerCount) return;
    this.leaveTable();
    this.handlerCount = route.stack.length;
    const { registry, sample } = this.#stack;
    const { _all: hasAll, ...verbs } = route.methods;
    // `app.all` lists every method one by one. `methodsOf` gives none for it, so it stays out of
    // the table.
    const methods = methodsOf({ methods: verbs });
    const patterns =
      methods.length > 0
        ? registry.root.patternsOf(readExpressPaths(route.path, registry.options, sample))
        : [];
    const locate = locatorOf(this.layer);
    for (const method of patterns.length > 0 ? methods : []) {
      const passes = !!hasAll || mayPassOn(route, method.toLowerCase());
      const ordered = new PlainOrder(this, passes);
      this.routes.set(
        method,
        registry.engine.add({ path: '/', method }, this, { patterns, ordered, locate })!,
      );
    }
    registry.noteChange();
  }

  leaveTable(): void {
    const routes = [...this.routes.values()];
    this.routes.clear();
    this.handlerCount = 0;
    for (const route of routes) this.#stack.registry.engine.remove(route);
  }

  /**
   * After `table.remove`, takes the verb's handlers out of Express's route. If none are left, the
   * layer goes too.
   */
  onRemove(removed: TableRoute<Endpoint>): void {
    const [method] = removed.mapping.method as [string];
    if (!this.routes.delete(method)) return;
    const route = this.layer.route!;
    const { stack } = this.#stack.registry.router;
    route.stack = route.stack.filter((one) => one.method !== method.toLowerCase());
    delete route.methods[method.toLowerCase()];
    this.handlerCount = route.stack.length;
    if (route.stack.length === 0) stack.splice(stack.indexOf(this.layer), 1);
  }
}

/**
 * Keeps up with the stack of one of Express's routers. Any code may change that stack without
 * telling us.
 */
export class PresetStack implements ExpressStack {
  needsLookup: boolean;
  readonly dialect: Dialect;
  index = new PathIndex<PlainLayer>();
  /** The stack as it was when it was last read. */
  private layers: readonly Layer[] = [];
  /** The router's own array. As in Express, a request under way misses one that replaces it. */
  private array: readonly Layer[] = [];
  private plain = new Map<object, PlainLayer>();
  private inOrder: (Middleware | PlainLayer)[] = [];

  constructor(
    readonly registry: Registry,
    /** Any layer of the app's own Express. */
    readonly sample: AppLayer,
  ) {
    this.needsLookup = this.hasOwnOptions();
    this.dialect = dialectOf(sample);
  }

  entries(): readonly (Middleware | ExpressLayer)[] {
    this.follow();
    return this.inOrder;
  }

  refresh(): void {
    this.follow();
    for (const one of this.plain.values()) one.update();
  }

  /** Reads the stack again if any layer has been added, taken out or moved. */
  follow(): void {
    const { layers } = this;
    const stack = (this.array = this.registry.router.stack);
    let isSame = stack.length === layers.length;
    for (let i = 0; isSame && i < stack.length; i++) isSame = stack[i] === layers[i];
    if (!isSame) this.read([...stack]);
  }

  /**
   * A quicker check than `follow`, for a request that is under way. It sees layers that were added
   * or taken out, but not moves.
   */
  followEnd(): void {
    const { layers, array: stack } = this;
    const last = stack.length - 1;
    if (stack.length !== layers.length || (last >= 0 && stack[last] !== layers[last]))
      this.follow();
  }

  private read(layers: readonly Layer[]): void {
    const { registry } = this;
    const before = this.plain;
    this.layers = layers;
    this.plain = new Map();
    this.index = new PathIndex();
    const plain: PlainLayer[] = [];
    let [position, oldPosition, hasMoved] = [-1, -1, false];
    for (const layer of layers) {
      const owner = registry.owners.get(layer);
      if (owner) {
        position = Math.max(position, owner.position);
        continue;
      }
      const known = this.plain.has(layer) ? undefined : before.get(layer);
      hasMoved ||= !!known && known.position < oldPosition;
      oldPosition = known?.position ?? oldPosition;
      const one = known ?? new PlainLayer(layer, this);
      one.position = position += STEP;
      plain.push(one);
      this.plain.set(this.plain.has(layer) ? one : layer, one);
      this.index.add(one, layer.route ? layer.route.path : layer.rawPath, !!layer.route);
      if (layer.route) registry.lastPosition = Math.max(registry.lastPosition, position);
    }

    // The table's cached answers rest on the order, so after a move it is filled anew.
    for (const [key, one] of before) if (hasMoved || this.plain.get(key) !== one) one.leaveTable();
    this.dropMissing(new Set(layers));
    for (const one of plain) one.update();
    this.inOrder = [...plain, ...registry.middleware].sort((a, b) => a.position - b.position);
    this.needsLookup =
      this.hasOwnOptions() ||
      registry.middleware.length > 0 ||
      registry.engine.routes.some(({ ordered }) => !ordered);
    registry.noteChange();
  }

  /** Takes out the mappings and the groups' middleware whose layers have left the stack. */
  private dropMissing(layers: ReadonlySet<unknown>): void {
    const { engine, middleware } = this.registry;
    for (const route of engine.routes.filter(
      ({ ordered, handler }) => !ordered && !layers.has(handler.layer),
    )) {
      engine.remove(route);
    }
    const kept = middleware.filter(({ chain, layer }) => layers.has(chain?.layer ?? layer));
    middleware.splice(0, Infinity, ...kept);
  }

  /** The options that do something for plain routes which Express would not. */
  private hasOwnOptions(): boolean {
    const { settings } = this.registry;
    return (
      !!settings.suffixPatternMatch ||
      settings.removeSemicolonContent ||
      settings.ignoreDuplicateSlashes ||
      settings.trailingSlashMatch === 'redirect' ||
      settings.onMismatch !== 'next' ||
      !!settings.versioning
    );
  }
}
