/*
 * A plain `all` is not in its router's table, since people write guards with it. But one whose last
 * handler takes no `next` is a route like any other, so an app's description needs it.
 */
import { Engine, type TableRoute } from '#core/adapter';
import { endsInAnswer, methodsOf } from '../framework/apps';
import type { ExpressLayer, Middleware, Registry } from '../routes/registry';
import { readExpressPaths } from './express-patterns';
import { locatorOf } from './native-routes';

export interface AllRoute {
  readonly position: number;
  readonly route: TableRoute;
  /**
   * The table of the router's `all` routes of one kind: those that answer, or those that pass on.
   */
  readonly engine: Engine<unknown>;
  readonly passesOn: boolean;
}

const known = new WeakMap<Registry, { changeCount: number; routes: readonly AllRoute[] }>();

export function allRoutesOf(registry: Registry): readonly AllRoute[] {
  const { changeCount, settings, expressStack } = registry;
  const last = known.get(registry);
  if (last?.changeCount === changeCount) return last.routes;

  const engines = new Map<boolean, Engine<unknown>>();
  const routes = (expressStack?.entries() ?? registry.middleware).flatMap((entry) => {
    const described = describe(entry, registry);
    if (!described) return [];
    const { position, layer } = entry;
    const passesOn = !endsInAnswer(layer.route!);
    const engine = engines.get(passesOn) ?? createEngine(settings);
    engines.set(passesOn, engine);
    const options = { ...described, takesOptions: true };
    const route = engine.add({}, layer.route!.stack.at(-1)!.handle, options)!;
    return { position, route, engine, passesOn };
  });
  known.set(registry, { changeCount, routes });
  return routes;
}

function describe(
  entry: Middleware | ExpressLayer,
  { root, options }: Registry,
): (Pick<TableRoute, 'patterns'> & { locate: ReturnType<typeof locatorOf> }) | undefined {
  const { route } = entry.layer;
  if (!route || route.stack.length === 0) return undefined;
  if ('routes' in entry) {
    if (methodsOf(route).length > 0) return undefined;
    const patterns = root.patternsOf(readExpressPaths(route.path, options, entry.layer));
    return { patterns, locate: locatorOf(entry.layer) };
  }
  const own = entry.route;
  // An `all` that may pass a request on is not listed. Nor is one that its group's conditions may
  // switch off.
  if (!own || !endsInAnswer(route) || entry.scope.hasConditions) return undefined;
  return { patterns: own.patterns, locate: () => own.location };
}

/**
 * Makes a table that reads paths as the router does. Versions and interceptors stay with the
 * router's own table.
 */
function createEngine(settings: Registry['settings']): Engine<unknown> {
  const own = { versioning: undefined, interceptors: undefined, recordLocations: false };
  const trailingSlashMatch = settings.trailingSlashMatch !== false;
  const given = { ...settings.given, ...own };
  return new Engine({ ...settings, ...own, trailingSlashMatch, given }, { chainsDuplicates: true });
}
