import { searchOf, type Outcome, type RouteRequest } from '#core/adapter';
import { appsAround, rootApp, stackOf, type App, type AppLayer } from '../host/apps';
import type { HostRequest, HostRoute } from '../host/router-package';
import { Subject } from '../routes/mount-path';
import { registryOf, type Registry } from '../routes/registry';
import { fitAll, fitMount, type Endpoint, type Middleware } from '../routes/stops';
import { lookUpUrl } from './lookup';

/** Something in the app that a path leads to. Two sights of one thing have the same `id`. */
export type Sight = { readonly id: unknown } & (
  | { readonly kind: 'middleware'; readonly handle: unknown }
  /** One of Express's, or a plain `all`. The methods are in lower case, or `_all`. */
  | { readonly kind: 'route'; readonly methods: Record<string, boolean | undefined> }
  /** The way into a router of ours. */
  | { readonly kind: 'router'; readonly registry: Registry; readonly base: string }
  /** Where its winner runs, or its near miss is raised. */
  | {
      readonly kind: 'table';
      readonly registry: Registry;
      readonly base: string;
      readonly request: RouteRequest;
      readonly outcome: Outcome<Endpoint>;
    }
  /** A sub-app that Express gives no way to look into. */
  | { readonly kind: 'hidden' }
);

type Sights = Generator<Sight, void>;

/** A router may be mounted inside itself. */
const MAX_DEPTH = 32;
const HIDDEN: Sight = { kind: 'hidden', id: undefined };

/**
 * All that a path from the root would meet if everything called `next()`, in order. It runs no
 * handler. Without an app, it starts at `registry`, which has the request.
 */
export function survey(req: HostRequest, path: string, registry: Registry): Sights {
  const app = rootApp(req);
  const surveyor = new Surveyor(req);
  if (app) return surveyor.handle(app, '', path, 0);
  const base = req.baseUrl ?? '';
  return surveyor.handle(registry.host, base, path.slice(base.length), 0);
}

export class Surveyor {
  private readonly apps: readonly App[];

  constructor(private readonly req: HostRequest) {
    this.apps = appsAround(req);
  }

  /** `path` is what follows `base`, and may be empty. */
  *handle(handle: unknown, base: string, path: string, depth: number): Sights {
    if (depth > MAX_DEPTH) return yield HIDDEN;
    const registry = registryOf(handle);
    if (registry) return yield* this.ours(registry, base, path, depth + 1);
    const stack = stackOf(handle);
    if (stack) yield* this.hosts(handle, stack, base, path, depth + 1);
    else yield { kind: 'middleware', id: handle, handle };
  }

  private *hosts(
    owner: unknown,
    stack: readonly AppLayer[],
    base: string,
    path: string,
    depth: number,
  ): Sights {
    // Express hides a sub-app in a closure. We know only the one that has the request.
    const isSubApp = (layer: AppLayer): boolean => layer.name === 'mounted_app';
    let subApp = this.apps.find(({ parent }) => parent === owner);
    for (const layer of stack) {
      const taken = takenBy(layer, path);
      if (taken === undefined) continue;
      const below = [base + taken, path.slice(taken.length), depth] as const;
      if (layer.route) yield { kind: 'route', id: layer, methods: layer.route.methods };
      else if (!isSubApp(layer)) {
        yield { kind: 'middleware', id: layer, handle: undefined };
        yield* this.handle(layer.handle, ...below);
      } else {
        const rivals = stack.filter((one) => isSubApp(one) && takenBy(one, path) !== undefined);
        if (!subApp || rivals.length > 1) yield HIDDEN;
        if (subApp) yield* this.handle(subApp, ...below);
        subApp = undefined;
      }
    }
  }

  private *ours(registry: Registry, base: string, path: string, depth: number): Sights {
    yield { kind: 'router', id: registry, registry, base };
    const { settings, middleware, lastPosition } = registry;
    const skipped = settings.alwaysUseFullPath ? base : '';
    const subject = new Subject(skipped + path || '/', settings);
    const url = subject.text + searchOf(this.req.url);
    const { request, outcome, lead } = lookUpUrl(registry, this.req, url);
    const position = outcome.matched ? outcome.handler.position : lastPosition;

    for (const stop of middleware) if (stop.position <= position) yield* visit.call(this, stop);
    yield {
      kind: 'table',
      id: outcome.matched && outcome.handler,
      registry,
      base,
      request,
      outcome,
    };
    for (const stop of middleware) if (stop.position > position) yield* visit.call(this, stop);

    function* visit(this: Surveyor, stop: Middleware): Sights {
      if (stop.kind === 'all') {
        if (!fitAll(stop.variants.member, subject)) return;
        return yield { kind: 'route', id: stop, methods: { _all: true } };
      }
      const leniency = stop.inner ? 'any' : lead ? 'escaped' : 'plain';
      const fit =
        stop.kind === 'mount' ? fitMount(stop.paths.member, subject, leniency) : undefined;
      if (stop.kind === 'mount' && !fit) return;
      const taken = fit?.taken.slice(skipped.length).replace(/\/$/, '') ?? '';
      yield { kind: 'middleware', id: stop, handle: undefined };
      yield* this.handle(stop.layer.handle, base + taken, path.slice(taken.length), depth);
    }
  }
}

/** The start of the path that a layer takes, if it fits. */
function takenBy(layer: AppLayer, path: string): string | undefined {
  try {
    const match = layer.match(path || '/');
    if (!match) return undefined;
    return (match === true ? layer.path! : match.path).replace(/\/$/, '');
  } catch {
    // A variable cannot be decoded, and Express will not run the layer.
    return undefined;
  }
}

/** Whether a route of Express's has a handler for a method. */
export function takesMethod(methods: HostRoute['methods'], method: string): boolean {
  return !!(methods._all || methods[method.toLowerCase()] || (method === 'HEAD' && methods.get));
}

/** Whether it is certain that two paths meet the same things on their way to `isGoal`. */
export function meetTheSame(
  first: Sights,
  second: Sights,
  isGoal: (sight: Sight) => boolean,
): boolean {
  for (const sight of first) {
    const other = second.next().value;
    if (sight.kind === 'hidden' || !other || other.id !== sight.id) return false;
    if (isGoal(sight)) return true;
  }
  return false;
}
