/*
 * Express does not tell a router that the app is complete. So `onConflict` is applied once the code
 * that is adding routes has finished its turn of the event loop. A throw there ends the process
 * before it has read a request.
 */
import { GuardCheck, quote, StartupCheck, type PathGuard, type TableRoute } from '#core/adapter';
import { handleOf, stackOf, takenBy, type App } from './framework/apps';
import { bracedVariableIn } from './routes/express-syntax';
import { registryOf, type Endpoint, type Registry } from './routes/registry';

let isServing = false;

/** From the first request to any router, start-up is over and a conflict stops nothing. */
export function noteServing(): void {
  isServing = true;
}

/** The routes in our grammar that have been reported, by the app that holds them itself. */
const strayReports = new WeakMap<App, Startup>();

/** The start-up check of one router. */
export class Startup {
  /** Warnings from outside the table. */
  readonly notes = new Set<string>();
  private readonly mounts: { app: App; path: unknown }[] = [];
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
      () => guards.findings(),
      () => [...guards.warnings(), ...registry.syntax.warnings, ...this.notes, ...this.strays()],
    );
  }

  noteMount(app: App, path: unknown): void {
    this.mounts.push({ app, path });
    if (!strayReports.has(app)) strayReports.set(app, this);
    this.schedule();
  }

  schedule(): void {
    if (this.isDue) return;
    this.isDue = true;
    setImmediate(() => {
      this.isDue = false;
      try {
        this.check.run();
      } catch (error) {
        if (!isServing && this.registry.settings.onConflict === 'throw') throw error;
        this.warn(error instanceof Error ? error.message : String(error));
      }
    });
  }

  private warn(message: string): void {
    if (!this.told.has(message)) process.emitWarning(message, 'BestmatchWarning');
    this.told.add(message);
  }

  /** An app's own routes stay Express's, whatever is mounted in it. One router says so for each app. */
  private strays(): string[] {
    return this.mounts.flatMap(({ app }) => {
      const paths =
        strayReports.get(app) === this ? stackOf(app)!.map(({ route }) => route?.path) : [];
      const path = paths.flat().find((one) => typeof one === 'string' && bracedVariableIn(one));
      if (path === undefined) return [];
      return (
        `The route ${quote(path)} is the app's own, so Express reads it, and finds no variable in ` +
        'braces. Add it to the router, or call replaceRouter(app) first.'
      );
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
        const { rawPath = layer.route?.path } = layer as { rawPath?: unknown };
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

function ownGuards({ middleware }: Registry): PathGuard[] {
  return middleware.flatMap(({ layer, path, scope, chain, position }): PathGuard | [] => {
    // A group's middleware follows its routes.
    if (!path || scope.parent) return [];
    const name = `${chain ? 'all' : 'use'}(${quote(String(layer.rawPath))})`;
    return { name, position, covers: (one) => path.member.fit(one, 'sent') !== undefined };
  });
}

function arityOf({ handler, mapping }: TableRoute<Endpoint>): number | undefined {
  const last = handler.layer?.route?.stack.findLast(
    ({ method, handle }) =>
      handle.length < 4 && (method === undefined || mapping.method.includes(method.toUpperCase())),
  );
  return last?.handle.length;
}
