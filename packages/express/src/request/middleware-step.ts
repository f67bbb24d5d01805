import type { ServerResponse } from 'node:http';
import { toHttpError } from '#core/adapter';
import type { HostRequest, LayerMatch } from '../host/router-package';
import type { Subject } from '../routes/mount-path';
import type { Registry } from '../routes/registry';
import type { Scope } from '../routes/scope';
import { fitAll, fitMount } from '../routes/stops';
import type { Everywhere, Middleware, Mount, PlainAll } from '../routes/stops';
import { baseOf, belowMount, noteMount } from './address';
import { takes, type Lookup } from './lookup';
import { detour } from './second-pass';
import { pathFromRoot } from './spelling';
import { DelayedStep, LayerStep, NO_KEYS } from './steps';

export type Params = Record<string, unknown>;

/** A request inside a router. */
export interface Visit {
  readonly registry: Registry;
  readonly req: HostRequest;
  readonly res: ServerResponse;
  readonly lookup: Lookup;
  /** The groups that it has entered, with the variables that it did so with. */
  readonly groups: ReadonlyMap<Scope, Params> | undefined;
  subjectFor(path: string): Subject;
}

/** The step that runs a `use` or a plain `all`, if it applies. `path` is Express's reading. */
export function middlewareStep(
  stop: Middleware,
  path: string,
  visit: Visit,
): LayerStep | undefined {
  if (stop.kind === 'everywhere') return everywhereStep(stop, visit);
  // A target such as `*` has no path to fit.
  if (!path.startsWith('/')) return undefined;

  const isMember = !stop.scope.parent || !!visit.groups?.has(stop.scope);
  const reach = isMember ? 'member' : 'stranger';
  const subject = visit.subjectFor(path);
  const step =
    stop.kind === 'all'
      ? allStep(stop, stop.variants[reach], subject, visit)
      : mountStep(stop, stop.paths[reach], subject, visit);
  return step && (isMember || stop.scope.admits(visit.lookup.request)) ? step : undefined;
}

export function layerMatch(
  { hasParamCallbacks }: Registry,
  params: Params,
  pattern: string,
  path = '',
): LayerMatch {
  return { params, path, keys: hasParamCallbacks ? Object.keys(params) : NO_KEYS, pattern };
}

function everywhereStep({ scope, layer }: Everywhere, { groups }: Visit): LayerStep | undefined {
  const params = scope.parent ? groups?.get(scope) : {};
  if (!params) return undefined;
  // The callbacks for a route's own variables wait until the group's guards have run.
  const keys = scope.variables;
  return new LayerStep(layer, { params: { ...params }, path: '', keys, pattern: layer.rawPath });
}

function mountStep(
  { inner, layer }: Mount,
  paths: Mount['paths']['member'],
  subject: Subject,
  { registry, req, lookup }: Visit,
): LayerStep | undefined {
  const base = baseOf(req);
  const skipped = registry.settings.alwaysUseFullPath ? base.length : 0;

  let fit = inner && fitMount(paths, subject, 'any');
  if (inner && fit && fit.plain !== fit.taken && fit.taken.length > skipped) {
    const taken = fit.taken.slice(skipped);
    if (takes(inner, req, base + taken, subject.text.slice(fit.taken.length))) {
      noteMount(req, taken, skipped > 0 ? belowMount(req, fit.plain) : fit.plain);
    } else fit = undefined;
  }
  fit ??= fitMount(paths, subject, lookup.lead ? 'escaped' : 'plain');
  if (!fit) return undefined;
  const found = layerMatch(registry, fit.params, fit.pattern, fit.taken.slice(skipped));
  return new LayerStep(layer, found);
}

function allStep(
  { layer }: PlainAll,
  variants: PlainAll['variants']['member'],
  subject: Subject,
  { registry, req, res, lookup }: Visit,
): LayerStep | undefined {
  const fit = fitAll(variants, subject);
  if (!fit) return undefined;
  // It may be a guard, so a request that it cannot be run for must go no further.
  const { lead, plainAll } = lookup;
  if (!lead && plainAll && !plainAll.matched) throw toHttpError(plainAll);

  const found = layerMatch(registry, fit.params(), fit.variant.written.source);
  if (fit.variant.added === 'nothing' && registry.settings.grammar.caseSensitive) {
    return new LayerStep(layer, found);
  }
  // It may as well be a handler, whose path has another case or slash than the best route's.
  const path = pathFromRoot(registry, req, fit.canonicalPath());
  return new DelayedStep(layer, found, (next) => detour(registry, req, res, path, next));
}
