/*
 * Express does not tell a router that the app is complete. So `onConflict` is applied once the code
 * that is adding routes has finished its turn of the event loop. A throw there ends the process
 * before it has read a request.
 */
import {
  interceptorWarnings,
  quote,
  StartupCheck,
  takesMethod,
  type TableRoute,
} from '#core/adapter';
import { GuardCheck, mountBetween, type PathGuard } from '#core/stack';
import { hasServed } from './dispatch/request-state';
import {
  endsInAnswer,
  handleOf,
  methodsOf,
  stackOf,
  takenBy,
  type App,
  type AppLayer,
} from './framework/apps';
import { describeApp } from './inspect/whole-app';
import { bracedVariableIn } from './routes/express-syntax';
import { registryOf, type Endpoint, type Registry } from './routes/registry';
import { surveyOf } from './walk/survey';

/** For each app, the one router that reports the mistakes in the app's own routes. */
const strayReports = new WeakMap<App, Startup>();

/** The start-up check of one router. */
export class Startup {
  /** Warnings from outside the table. */
  readonly notes = new Set<string>();
  /** A router may outlive the apps that it was mounted in, as when each test builds its own. */
  private weakMounts: { app: WeakRef<App>; path: unknown }[] = [];
  private readonly told = new Set<string>();
  private readonly check: StartupCheck;
  private isDue = false;

  constructor(private readonly registry: Registry) {
    const guards = new GuardCheck(registry.engine, {
      guards: () => [...this.guardsInFront(), ...ownGuards(registry)],
      positionOf: ({ handler }) => handler.position,
      arityOf,
    });
    this.check = new StartupCheck(
      registry.engine,
      (message) => this.warn(message),
      () => (this.check.hasRankedRoutes ? guards.findings() : []),
      () => [...(this.check.hasRankedRoutes ? guards.warnings() : []), ...this.warnings()],
    );
  }

  noteMount(app: App, path: unknown): void {
    this.weakMounts = this.weakMounts.filter((mount) => mount.app.deref());
    this.weakMounts.push({ app: new WeakRef(app), path });
    if (!strayReports.has(app)) strayReports.set(app, this);
    this.schedule();
  }

  schedule(): void {
    if (this.isDue) return;
    this.isDue = true;
    setImmediate(() => {
      try {
        this.registry.refresh();
        this.isDue = false;
        this.check.run();
      } catch (error) {
        this.isDue = false;
        if (!hasServed() && this.registry.settings.onConflict === 'throw') throw error;
        this.warn(error instanceof Error ? error.message : String(error));
      }
    });
  }

  private warnings(): string[] {
    const { registry, notes } = this;
    return [...registry.syntax.warnings, ...notes, ...this.strays(), ...uncoveredRoutes(registry)];
  }

  private get mounts(): { app: App; path: unknown }[] {
    return this.weakMounts.flatMap(({ app, path }) => {
      const alive = app.deref();
      return alive ? { app: alive, path } : [];
    });
  }

  private warn(message: string): void {
    if (!this.told.has(message)) process.emitWarning(message, 'BestmatchWarning');
    this.told.add(message);
  }

  /**
   * Warnings about routes that were added to an app and not to our router, and so stay Express's.
   * One router gives them for each app.
   */
  private strays(): string[] {
    const { engine, middleware } = this.registry;
    const isEmpty = engine.routes.length + middleware.length === 0;
    const advice = 'Add it to the router, or call replaceRouter(app) first.';
    return this.mounts.flatMap(({ app }) => {
      if (strayReports.get(app) !== this || registryOf(app)) return [];
      const layers = stackOf(app)!.filter(({ route }) => route);
      const paths = layers.flatMap(({ route }) => route!.path);
      const braced = paths.find((one) => typeof one === 'string' && bracedVariableIn(one));
      if (braced !== undefined) {
        return `The route ${quote(braced)} is the app's own, so Express reads it, and finds no variable in braces. ${advice}`;
      }
      const [hidden, earlier] = (isEmpty && findHiddenRoute(layers)) || [];
      if (!hidden) return [];
      return `The route ${quote(hidden)} is the app's own, so Express gives its requests to ${quote(earlier)}, which was added first. ${advice}`;
    });
  }

  /** The middleware and routes with a path that come before the router in the apps that use it. */
  private guardsInFront(): PathGuard[] {
    return this.mounts.flatMap(({ app, path }) => {
      if (typeof path !== 'string') return [];
      const base = this.registry.settings.alwaysUseFullPath ? '' : path.replace(/\/$/, '');
      const stack = stackOf(app)!;
      const own = stack.findIndex(({ handle }) => registryOf(handle) === this.registry);
      return stack.slice(0, Math.max(own, 0)).flatMap((layer) => {
        if (stackOf(handleOf(layer)) || takenBy(layer, base) !== undefined) return [];
        const { rawPath = layer.route?.path } = layer;
        const name = `the app's middleware${rawPath ? ` on ${quote(String(rawPath))}` : ''}`;
        return {
          name,
          position: -1,
          covers: ({ text }) => takenBy(layer, base + text) !== undefined,
        };
      });
    });
  }
}

/** Each of an app's routes is tried against all before it, so a large app is not searched to its end. */
const MOST_SEARCHED = 500;

/** The path of one of Express's routes that a wider one in front of it hides, and that one's path. */
function findHiddenRoute(layers: readonly AppLayer[]): [string, unknown] | undefined {
  for (const [i, { route }] of layers.slice(0, MOST_SEARCHED).entries()) {
    const [{ path }, [method]] = [route!, methodsOf(route!)];
    if (typeof path !== 'string' || method === undefined) continue;
    const example = path.replace(/:\w+/g, '-');
    const earlier = layers.slice(0, i).find((other) => {
      const methods = methodsOf(other.route!);
      const isRival =
        methods.length > 0 && takesMethod(methods, method) && other.route!.path !== path;
      return isRival && takenBy(other, example) !== undefined;
    });
    if (earlier) return [path, earlier.route!.path];
  }
  return undefined;
}

/** What to say of interceptors that apply to no route, or cannot cover one that they seem meant for. */
function uncoveredRoutes({ settings, router }: Registry): string[] {
  if (!settings.interceptors) return [];
  const { tables, routes } = describeApp(router);
  const registries = [...surveyOf(router).registries];
  // An `all` that takes `next` is middleware, and gets no interceptor. It may answer all the same.
  // Under `presetFor`, the description of the app has those already.
  const alls = tables.flatMap((table) => {
    const { middleware = [] } = registries.find(({ engine }) => engine === table.engine) ?? {};
    return middleware.flatMap(({ route, layer }) =>
      route && !endsInAnswer(layer.route!) ? { route, table, isMiddleware: true } : [],
    );
  });
  const described = routes.map((one) => ({
    ...one,
    isMiddleware: !one.table.isNative && !!one.table.passesOn,
  }));
  const below = [...described, ...alls].flatMap(({ route, table, isMiddleware }) => {
    const rules = table.engine.settings;
    const isFromRoot = table !== tables[0] && rules.alwaysUseFullPath;
    const mount = isFromRoot ? undefined : mountBetween(tables[0]!, table);
    // An `all` on every path of the app is not meant for the interceptor's paths in particular.
    if (isMiddleware && mount === '' && /^\/?\{?\*/.test(route.mapping.path[0]!)) return [];
    return { route, rules, mount, isNative: table.isNative || isMiddleware };
  });
  const advice =
    'Swap express.Router() for router(presetFor(express)), call replaceRouter on a sub-app, and give an all() a mapping.';
  return interceptorWarnings(settings.interceptors, below, advice);
}

function ownGuards({ middleware }: Registry): PathGuard[] {
  return middleware.flatMap(({ layer, path, scope, chain, position }): PathGuard | [] => {
    // A group's middleware runs for the group's routes whatever their paths, so none can get past
    // it.
    if (!path || scope.parent) return [];
    const name = `${chain ? 'all' : 'use'}(${quote(String(layer.rawPath))})`;
    return { name, position, covers: (one) => path.forGroupRoutes.fit(one, 'sent') !== undefined };
  });
}

function arityOf({ handler, mapping }: TableRoute<Endpoint>): number | undefined {
  const last = handler.layer?.route?.stack.findLast(
    ({ method, handle }) =>
      handle.length < 4 && (method === undefined || mapping.method.includes(method.toUpperCase())),
  );
  return last?.handle.length;
}
