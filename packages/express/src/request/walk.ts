/*
 * Looks through the app without running it. A walk gives the *steps* that a path would meet if
 * everything called `next()`, in order, through our routers, Express's and sub-apps.
 */
import { depthOf, differsOnlyInCaseOrSlash, pathBelow, searchOf, SplitPath } from '#core/adapter';
import type { PathFit } from '#core/adapter';
import {
  handleOf,
  hidesApp,
  isApp,
  methodsOf,
  outermostApp,
  stackOf,
  takenBy,
} from '../framework/apps';
import type { AppLayer } from '../framework/apps';
import type { Request } from '../framework/router-package';
import { registryOf, type Middleware, type Registry } from '../routes/registry';
import { lookUpUrl, type Lookup } from './lookup';
import { baseOf, recordOf, type Place } from './record';

/** The start of the path that mounts have taken: as it is, and with our mounts' own literals. */
export interface Base {
  readonly sent: string;
  readonly respelt: string;
}

export type Step = {
  /** The same in any walk that meets the same thing. */
  readonly id: unknown;
  /** If it is in a router of ours. */
  readonly place?: Place | undefined;
  /** It fits another spelling of the path, and runs only if something asks for it. */
  readonly isDoubtful?: boolean;
} & (
  | { readonly kind: 'middleware'; readonly handle: unknown; readonly mountPath: string }
  /** The way into a router or a sub-app. Nothing is known of what a `hidden` one holds. */
  | { readonly kind: 'mount' | 'hidden' }
  /** One of Express's, or a plain `all`. If it takes all methods, it lists none. */
  | { readonly kind: 'route'; readonly methods: readonly string[]; readonly path: unknown }
  | TableStep
  /** The way out of a router of ours, and a layer of Express's that is for another path. */
  | { readonly kind: 'end' | 'elsewhere' }
);

/** Where the best route of a router of ours runs, or its near miss is raised. */
export interface TableStep {
  readonly kind: 'table';
  readonly place: Place;
  readonly base: Base;
  readonly lookup: Lookup;
}

type Steps = Generator<Step, void>;

export const NO_BASE: Base = { sent: '', respelt: '' };
const ELSEWHERE: Step = { kind: 'elsewhere', id: undefined };
/** A router may be mounted inside itself. */
const MAX_NESTING = 32;

export function baseAsSent(req: Request): Base {
  return { sent: baseOf(req), respelt: baseOf(req) };
}

/** From a router or an app on. `path` is what follows `base`, and may be empty. */
export function* walk(req: Request, handle: unknown, base: Base, path: string, nesting = 0): Steps {
  const registry = registryOf(handle);
  if (nesting > MAX_NESTING) yield { kind: 'hidden', id: undefined };
  else if (registry) yield* walkOurs(req, registry, base, path, nesting + 1);
  else {
    for (const layer of stackOf(handle) ?? []) {
      const taken = takenBy(layer, path);
      if (taken === undefined) {
        yield ELSEWHERE;
        continue;
      }
      const step = stepFor(layer, base.sent + taken);
      if (step) yield step;
      if (step?.kind !== 'mount') continue;
      const below = { sent: base.sent + taken, respelt: base.respelt + taken };
      yield* walk(req, handleOf(layer), below, path.slice(taken.length), nesting + 1);
    }
  }
}

function* walkOurs(
  req: Request,
  registry: Registry,
  base: Base,
  path: string,
  nesting: number,
): Steps {
  const { settings, middleware } = registry;
  const split = new SplitPath(
    (settings.alwaysUseFullPath ? base.sent + path : path) || '/',
    settings,
  );
  const lookup = lookUpUrl(registry, req, split.text + searchOf(req.url));
  const { outcome, plainAll } = lookup;
  const depth = depthOf(base.sent);
  let due = plainAll?.matched ? plainAll.handler : registry.lastPosition;
  if (outcome.matched) due = outcome.handler.position;

  for (const one of middleware) if (one.position <= due) yield* visit(one);
  const id = outcome.matched && registry;
  yield { kind: 'table', id, place: { registry, depth, position: due }, base, lookup };
  for (const one of middleware) if (one.position > due) yield* visit(one);
  yield { kind: 'end', id: undefined, place: { registry, depth, position: Infinity } };

  function* visit({ layer, position, path: paths, chain }: Middleware): Steps {
    const handle = handleOf(layer);
    let fit: PathFit | undefined;
    try {
      fit = paths?.member.fit(split, registryOf(handle) ? 'table' : 'sent');
    } catch {
      // A variable cannot be decoded, and the layer will not run.
    }
    const step = paths && !fit ? undefined : stepFor(layer, base.sent + (fit?.taken ?? ''));
    if (!step) return;
    const isDoubtful =
      fit && !chain && !fit.keepsSpelling && !differsOnlyInCaseOrSlash(fit.canonical, split.text);
    yield { ...step, place: { registry, depth, position }, isDoubtful: !!isDoubtful };
    if (step.kind === 'mount') {
      yield* walk(req, handle, ...descend(registry, base, path, split.text, fit), nesting);
    }
  }
}

/** The base and the path below a mount of ours. `text` is the path that it was fitted to. */
function descend(
  { settings }: Registry,
  base: Base,
  path: string,
  text: string,
  fit: PathFit | undefined,
): [Base, string] {
  if (!fit) return [base, path];
  const outer = settings.alwaysUseFullPath ? NO_BASE : base;
  const taken = fit.taken.replace(/\/$/, '');
  const rest = text.slice(taken.length);
  const respelt = fit.canonical.slice(0, fit.canonical.length - rest.length);
  const below = { sent: outer.sent + taken, respelt: outer.respelt + respelt };
  return [below, path === '' ? '' : rest];
}

function stepFor(layer: Omit<AppLayer, 'match'>, mountPath: string): Step | undefined {
  const { route } = layer;
  const handle = handleOf(layer);
  if (route) {
    const hasHandlers = Object.keys(route.methods).length > 0;
    const step = { kind: 'route', id: layer, methods: methodsOf(route), path: route.path } as const;
    return hasHandlers ? step : undefined;
  }
  if (stackOf(handle)) return { kind: 'mount', id: layer };
  if (hidesApp(handle)) return { kind: 'hidden', id: layer };
  const handlesErrors = (handle as () => void).length > 3;
  return handlesErrors ? undefined : { kind: 'middleware', id: layer, handle, mountPath };
}

/** From a router that has the request on. `path` starts at the root, with the request's base. */
export function walkFrom(req: Request, registry: Registry, path: string): Steps {
  const below = pathBelow(path, depthOf(baseOf(req)));
  const base = path.slice(0, path.length - below.length);
  return walk(req, registry.router, { sent: base, respelt: base }, below);
}

/** From the root app on, or without one from the router that has the request. */
export function walkApp(req: Request, registry: Registry, path: string): Steps {
  const app = recordOf(req).app ?? outermostApp(req);
  return app ? walk(req, app, NO_BASE, path) : walkFrom(req, registry, path);
}

function reaches({ place }: Step, goal: Place): boolean {
  return (
    place?.registry === goal.registry &&
    place.depth === goal.depth &&
    place.position >= goal.position
  );
}

/** The steps in front of a place, or `undefined` if the walk does not come there. */
export function inFront(steps: Iterable<Step>, place: Place): Step[] | undefined {
  const front: Step[] = [];
  for (const step of steps) {
    if (reaches(step, place)) return front;
    // A router's own routes read all spellings alike, so none of them can have missed one.
    if (step.kind !== 'table' || step.place.registry !== place.registry) front.push(step);
  }
  return undefined;
}

export function frontOf(req: Request, place: Place, path: string): Step[] | undefined {
  return inFront(walkApp(req, place.registry, path), place);
}

/** If a closure hides the router of a place, anything in the apps around it may stand in front. */
export function maybeInFront(req: Request, place: Place, path: string): Step[] {
  const { registry } = place;
  return (
    frontOf(req, place, path) ?? [
      ...walkApp(req, registry, path),
      ...(isApp(req.app) ? walk(req, req.app, NO_BASE, path) : []),
      ...(inFront(walkFrom(req, registry, path), place) ?? []),
    ]
  );
}

/** The steps from a place on. If a closure hides its router, all of the app's may come after it. */
export function behind(req: Request, path: string, place: Place): Step[] {
  const { registry } = place;
  const steps = [...walkApp(req, registry, path)];
  const at = steps.findIndex((step) => reaches(step, place));
  if (at >= 0) return steps.slice(at);
  const own = [...walkFrom(req, registry, path)];
  return [...own.slice(own.findIndex((step) => reaches(step, place))), ...steps];
}

/** The ids of the steps that are sure to run. */
export function idsOf(steps: readonly Step[]): Set<unknown> {
  return new Set(steps.flatMap(({ id, isDoubtful }) => (isDoubtful ? [] : id)));
}

/** The steps that are in none of the sets. A hidden sub-app may hold any number of such. */
export function missing(steps: readonly Step[], ...had: readonly Set<unknown>[]): Step[] {
  return steps.filter(
    ({ kind, id }) => kind === 'hidden' || (id && !had.some((ids) => ids.has(id))),
  );
}
