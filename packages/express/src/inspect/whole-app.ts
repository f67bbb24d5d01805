/*
 * This folder looks through an Express app without running it, and describes it to the core as a
 * `WholeApp`: the bestmatch routers at their mounts, and the routes that are still Express's.
 *
 * Invariant: Express is only read. `record-mounts.ts` is the one exception, for the command alone.
 */
import {
  addNativeRoute,
  createNativeTable,
  mountBelow,
  quote,
  ROOT_MOUNT,
  UNKNOWN_PATH,
} from '#core/adapter';
import type { Mount, MountPart, MountedRoute, MountedTable, WholeApp } from '#core/adapter';
import { handleOf, hidesApp, isApp, routerOf, stackOf } from '../framework/apps';
import type { MatchOptions } from '../framework/router-package';
import { registryOf, type Registry } from '../routes/registry';
import { partsOf } from './mount-path';
import { readNativeRoute, type RouteLayer } from './native-routes';
import { entriesOf } from './registry-entries';

/** Where the walk is: under which mount, in which tables, and in which routers and apps. */
interface Place {
  readonly mount: Mount;
  readonly above: readonly MountedTable[];
  readonly around: readonly unknown[];
}

const ROOT: Place = { mount: ROOT_MOUNT, above: [], around: [] };

/** An app or a router, with all that is mounted in it. */
export function describeApp(root: unknown): WholeApp {
  const walk = new AppWalk(true);
  walk.visit(root, ROOT);
  return { tables: walk.tables, routes: walk.routes, unknown: [...walk.unknown] };
}

/** Only the bestmatch tables of an app. This is much quicker than describing all of it. */
export function tablesIn(root: unknown): MountedTable[] {
  const walk = new AppWalk(false);
  walk.visit(root, ROOT);
  return walk.tables;
}

class AppWalk {
  readonly tables: MountedTable[] = [];
  readonly routes: MountedRoute[] = [];
  readonly unknown = new Set<string>();

  constructor(private readonly listsRoutes: boolean) {}

  visit(handle: unknown, place: Place): void {
    const registry = registryOf(handle);
    const inside = { ...place, around: [...place.around, handle] };
    if (registry) this.visitOurs(registry, inside);
    else this.visitNative(handle, inside);
  }

  private visitOurs(registry: Registry, place: Place): void {
    const { mount, above } = place;
    const table = { engine: registry.engine, mount, above, isNative: false, keepsOrder: false };
    this.tables.push(table);
    const inside = { ...place, above: [...above, table] };
    for (const entry of entriesOf(registry, this.listsRoutes)) {
      if ('route' in entry) this.routes.push({ route: entry.route, table });
      else this.visitMounted(entry.handle, entry.parts, inside);
    }
  }

  private visitNative(handle: unknown, place: Place): void {
    const stack = stackOf(handle) ?? [];
    if (stack.length === 0) return;
    const options = (isApp(handle) ? routerOf(handle) : handle) as MatchOptions;
    const caseSensitive = Boolean(options.caseSensitive);
    const natives = new Map<boolean, MountedTable>();
    for (const layer of stack) {
      if (!layer.route) {
        this.visitMounted(handleOf(layer), () => partsOf(layer, caseSensitive), place);
        continue;
      }
      const route = this.listsRoutes && readNativeRoute(layer as RouteLayer, options);
      if (!route) continue;
      const { passesOn } = route;
      let table = natives.get(passesOn);
      if (!table) {
        table = createNativeTable(
          { mount: place.mount, above: place.above, passesOn },
          caseSensitive,
        );
        natives.set(passesOn, table);
        this.tables.push(table);
      }
      try {
        this.routes.push({ route: addNativeRoute(table, route), table });
      } catch {
        this.unknown.add(`Express's own route ${quote(String(layer.route.path))} cannot be read.`);
      }
    }
  }

  private visitMounted(handle: unknown, parts: () => readonly MountPart[], place: Place): void {
    const isHidden = hidesApp(handle) || (handle as () => void).name === 'vhost';
    if (!isHidden && !stackOf(handle)) return;
    for (const part of parts()) {
      const isEverywhere = part.source === '' && !part.admits && !part.isFromRoot;
      const mount = isEverywhere ? place.mount : mountBelow(place.mount, part);
      const where = quote(mount.source || '/');
      if (part.source === UNKNOWN_PATH) {
        this.unknown.add(`Express has not kept the path of a mount, which is shown as ${where}.`);
      }
      if (part.admits) {
        this.unknown.add(`The mount on ${where} is in a group whose conditions are not listed.`);
      }
      if (isHidden) {
        this.unknown.add(
          `The sub-app on ${where} is hidden in a function, so its routes are not seen.`,
        );
      } else if (place.around.includes(handle)) {
        this.unknown.add(`The router on ${where} is mounted in itself, and is listed only once.`);
      } else this.visit(handle, { ...place, mount });
    }
  }
}
