/*
 * This folder looks through an app without running it.
 *
 * - A *walk* lists the *steps* that a path would meet if every layer called `next()`. It goes in
 *   order through our routers, Express's routers and sub-apps.
 * - A *survey* says what is true of the app whatever the path.
 */
import { searchOf } from '#core/adapter';
import { depthOf, SplitPath, type PathFit } from '#core/stack';
import { handleOf, hidesApp, stackOf, takenBy, type AppLayer } from '../framework/apps';
import type { Request } from '../framework/router-package';
import { baseBelow, fitAsRoutes, fitAsSent, type Base, type StackPoint } from '../request/fit';
import { lookUp, type Lookup } from '../request/lookup';
import { registryOf, type Middleware, type Registry } from '../routes/registry';

/** A walk does not look into routers that are nested deeper than this. */
export const MAX_NESTING = 100;

interface WalkPoint extends StackPoint {
  /** The number of segments in `base`, which is the same in every spelling. */
  readonly depth: number;
}

export type Step = {
  /** Two walks that meet the same layer or route give its step the same `id`. */
  readonly id?: unknown;
  /** Where the step is in one of our routers. Express's own layers have no such point. */
  readonly point?: WalkPoint | undefined;
  /**
   * The step's mount fits only the canonical path, so it may not have run. Do not count it as a
   * guard that has.
   */
  readonly mayBeSkipped?: boolean;
} & (
  | { readonly kind: 'middleware'; readonly handle: unknown; readonly mountPath: string }
  /** The way into a router or a sub-app. Nothing is known of what a `hidden` one holds. */
  | { readonly kind: 'mount' | 'hidden'; readonly mountPath: string }
  /** One of Express's routes, or a plain `all`. */
  | { readonly kind: 'route'; readonly route: NonNullable<AppLayer['route']> }
  | TableStep
  /**
   * `end` leaves a router of ours. `elsewhere` is a layer of Express's that does not fit the path.
   */
  | { readonly kind: 'end' | 'elsewhere' }
);

/** The step at which a router of ours runs its best route, or raises its near miss. */
export interface TableStep {
  readonly kind: 'table';
  readonly point: WalkPoint;
  readonly lookup: Lookup;
}

const ELSEWHERE: Step = { kind: 'elsewhere' };

/**
 * Walks a router or an app. `path` is what follows `base`, and may be empty. With `toFirstRoute`,
 * the walk ends at the first ranked route that takes the request.
 */
export function walk(
  req: Request,
  handle: unknown,
  base: Base,
  path: string,
  toFirstRoute = false,
): Step[] {
  const walker = new Walker(req, toFirstRoute);
  walker.enter(handle, base, path, false);
  return walker.steps;
}

class Walker {
  readonly steps: Step[] = [];
  private isDone = false;
  /** The routers that the walk is in, since one may be mounted inside itself. */
  private readonly around: { handle: unknown; base: string }[] = [];

  constructor(
    private readonly req: Request,
    private readonly toFirstRoute: boolean,
  ) {}

  enter(handle: unknown, base: Base, path: string, mayBeSkipped: boolean): void {
    const { around } = this;
    const isCircle = around.some((one) => one.handle === handle && one.base === base.sent);
    if (isCircle || around.length > MAX_NESTING) {
      this.steps.push({ kind: 'hidden', mountPath: base.sent });
      return;
    }
    around.push({ handle, base: base.sent });
    const registry = registryOf(handle);
    if (registry) this.enterOurs(registry, base, path, mayBeSkipped);
    else for (const layer of stackOf(handle)!) this.tryLayer(layer, base, path, mayBeSkipped);
    around.pop();
  }

  private enterOurs(registry: Registry, base: Base, path: string, mayBeSkipped: boolean): void {
    const { steps } = this;
    const { settings, expressStack } = registry;
    const depth = depthOf(base.sent);
    const at = (position: number): WalkPoint => ({ registry, base, depth, position });
    const entries = expressStack?.entries() ?? registry.middleware;
    const isLookedUp = expressStack?.needsLookup !== false;
    let table = isLookedUp ? this.tableStep(registry, base, path, at) : undefined;
    const addTable = (): void => {
      steps.push(table!);
      this.isDone = this.toFirstRoute && table!.lookup.outcome.matched;
      table = undefined;
    };

    let split: SplitPath | undefined;
    for (const one of entries) {
      if (table && one.position > table.point.position && !this.isDone) addTable();
      if (this.isDone) return;
      if ('routes' in one) {
        if (!isLookedUp || one.routes.size === 0)
          this.tryLayer(one.layer, base, path, mayBeSkipped);
      } else if (!one.path && !one.holdsRoutes) {
        const { layer, position, handlesErrors } = one;
        const [point, handle, mountPath] = [at(position), layer.handle, base.sent];
        if (!handlesErrors)
          steps.push({ kind: 'middleware', id: layer, point, mayBeSkipped, handle, mountPath });
      } else if (!one.path) this.add(one.layer, base, path, mayBeSkipped, at(one.position));
      else {
        split ??= new SplitPath(
          (settings.alwaysUseFullPath ? base.sent + path : path) || '/',
          settings,
        );
        if (split.mayStartWith(one.start))
          this.tryMiddleware(one, split, path, mayBeSkipped, at(one.position));
      }
    }
    if (table && !this.isDone) addTable();
    if (!this.isDone) steps.push({ kind: 'end', point: at(Infinity) });
  }

  private tableStep(
    registry: Registry,
    base: Base,
    path: string,
    at: (position: number) => WalkPoint,
  ): TableStep & Step {
    const lookup = lookUp(registry, this.req, base.sent, (path || '/') + searchOf(this.req.url));
    const { outcome, plainAll } = lookup;
    const otherwise = plainAll?.matched ? plainAll.handler : registry.lastPosition;
    const point = at(outcome.matched ? outcome.handler.position : otherwise);
    return { kind: 'table', id: outcome.matched && outcome.handler, point, lookup };
  }

  private tryLayer(layer: AppLayer, base: Base, path: string, mayBeSkipped: boolean): void {
    if (this.isDone) return;
    const taken = takenBy(layer, path);
    if (taken === undefined) return void this.steps.push(ELSEWHERE);
    const below = { sent: base.sent + taken, respelt: base.respelt + taken };
    this.add(layer, below, path.slice(taken.length), mayBeSkipped, undefined);
  }

  private tryMiddleware(
    one: Middleware,
    split: SplitPath,
    path: string,
    mayBeSkipped: boolean,
    point: WalkPoint,
  ): void {
    let asSent: PathFit | undefined;
    let fit: PathFit | undefined;
    try {
      asSent = fitAsSent(this.req, point.registry, one, split, true);
      fit = asSent ?? fitAsRoutes(one, split, true);
    } catch {
      // A variable cannot be decoded, and the layer will not run.
    }
    if (!fit) return;
    const below = baseBelow(point.registry, point.base, one, split, fit);
    const rest = path && split.text.slice(fit.taken.replace(/\/$/, '').length);
    this.add(one.layer, below, rest, mayBeSkipped || !asSent, point);
  }

  /** Adds the step for a layer that fits. `base` and `path` are as the layer will get them. */
  private add(
    layer: Omit<AppLayer, 'match'>,
    base: Base,
    path: string,
    mayBeSkipped: boolean,
    point: WalkPoint | undefined,
  ): void {
    const { steps } = this;
    const { route } = layer;
    const handle = route ? undefined : handleOf(layer);
    const mountPath = base.sent;
    if (route) {
      if (route.stack.length > 0)
        steps.push({ kind: 'route', id: layer, point, mayBeSkipped, route });
    } else if (stackOf(handle)) {
      steps.push({ kind: 'mount', point, mountPath });
      this.enter(handle, base, path, mayBeSkipped);
    } else if (hidesApp(handle)) steps.push({ kind: 'hidden', point, mountPath });
    else if ((handle as () => void).length < 4) {
      steps.push({ kind: 'middleware', id: layer, point, mayBeSkipped, handle, mountPath });
    }
  }
}
