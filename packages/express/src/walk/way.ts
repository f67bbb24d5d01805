import { takesMethod } from '#core/adapter';
import { depthOf, pathBelow } from '#core/stack';
import { isApp, methodsOf, outermostApp } from '../framework/apps';
import type { Request } from '../framework/router-package';
import { NO_BASE, type StackPoint } from '../request/fit';
import { recordOf } from '../request/record';
import { changeCount, type Registry } from '../routes/registry';
import { walk, type Step } from './walk';

/** The steps that a path meets, and where one point of the app is among them. */
export interface Way {
  readonly steps: readonly Step[];
  /** The index of the first step that is not in front of the point. */
  readonly at: number;
  /**
   * False if a function such as `vhost` hides the point's router. Then the rest of the app may come
   * before or after the router, so `steps` has it on both sides.
   */
  readonly isVisible: boolean;
}

/** The outermost app or router that a request is known to be in. */
export function rootOf(req: Request): unknown {
  const { app, firstRouter } = recordOf(req);
  return app ?? outermostApp(req) ?? firstRouter;
}

/**
 * The steps of a path through the whole app, and where a point is among them. Each path is walked
 * once for a request.
 */
export function wayThrough(req: Request, point: StackPoint, path: string): Way {
  const root = rootOf(req);
  const whole = walkOnce(req, root, path);
  const at = indexOf(whole, point);
  if (at >= 0) return { steps: whole, at, isVisible: true };

  const outside =
    isApp(req.app) && req.app !== root ? [...whole, ...walkOnce(req, req.app, path)] : whole;
  const own = walkRouter(req, point, path);
  const steps = [...outside, ...own, ...outside];
  return { steps, at: outside.length + indexOf(own, point), isVisible: false };
}

/** Walks only the router of a point. `path` starts at the root. */
export function walkRouter(req: Request, { registry, base }: StackPoint, path: string): Step[] {
  const below = pathBelow(path, depthOf(base.sent));
  const sent = path.slice(0, path.length - below.length);
  const own = sent === base.sent ? base : { sent, respelt: sent };
  return walk(req, registry.router, own, sent === '' ? path : below);
}

/** For each walk, the indexes of the steps in each of our routers. */
const indexes = new WeakMap<readonly Step[], Map<Registry, number[]>>();

/** The first step that is not in front of a point, or -1 if the walk does not come there. */
export function indexOf(steps: readonly Step[], { registry, base, position }: StackPoint): number {
  let byRouter = indexes.get(steps);
  if (!byRouter) {
    indexes.set(steps, (byRouter = new Map()));
    for (const [i, { point }] of steps.entries()) {
      if (point && !byRouter.get(point.registry)?.push(i)) byRouter.set(point.registry, [i]);
    }
  }
  const depth = depthOf(base.sent);
  const isThere = (i: number): boolean =>
    steps[i]!.point!.position >= position && steps[i]!.point!.depth === depth;
  return byRouter.get(registry)?.find(isThere) ?? -1;
}

/** Whether a step is a route that takes the request, or may hold one. */
export function isRouteFor(step: Step, method: string): boolean {
  if (step.kind === 'route') return takesMethod(methodsOf(step.route), method);
  return step.kind === 'table' ? step.lookup.outcome.matched : step.kind === 'hidden';
}

const walks = new WeakMap<Request, { root: unknown; key: string; steps: Step[] }[]>();

function walkOnce(req: Request, root: unknown, path: string): Step[] {
  const known = walks.get(req) ?? walks.set(req, []).get(req)!;
  const key = `${changeCount()} ${req.method} ${path}`;
  let found = known.find((one) => one.root === root && one.key === key);
  if (!found) known.push((found = { root, key, steps: walk(req, root, NO_BASE, path) }));
  return found.steps;
}
