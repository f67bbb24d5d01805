/*
 * This folder looks through an Express app without running it, and describes it to the core as a
 * `WholeApp`: the bestmatch routers at their mounts, and the routes that are still Express's.
 *
 * Invariant: Express is only read. `record-mounts.ts` is the one exception, for the command alone.
 */
import { quote, type TableRoute } from '#core/adapter';
import {
  mountBelow,
  ROOT_MOUNT,
  UNKNOWN_PATH,
  type Mount,
  type MountedRoute,
  type MountedTable,
  type MountPart,
  type WholeApp,
} from '#core/stack';
import { handleOf, hidesApp, isApp, routerOf, stackOf } from '../framework/apps';
import type { MatchOptions } from '../framework/router-package';
import { registryOf, type Registry } from '../routes/registry';
import { partsOf } from './mount-path';
import { nativeRoutesIn } from './native-routes';
import { entriesOf } from './registry-entries';

/** Where the walk is: under which mount, in which tables, and in which routers and apps. */
interface MountContext {
  readonly mount: Mount;
  readonly above: readonly MountedTable[];
  readonly around: readonly unknown[];
}

const ROOT: MountContext = { mount: ROOT_MOUNT, above: [], around: [] };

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

  visit(handle: unknown, context: MountContext): void {
    const registry = registryOf(handle);
    const inside = { ...context, around: [...context.around, handle] };
    if (registry) this.visitOurs(registry, inside);
    else this.visitNative(handle, inside);
  }

  private visitOurs(registry: Registry, context: MountContext): void {
    const { mount, above } = context;
    const table = { engine: registry.engine, mount, above, isNative: false, keepsOrder: false };
    this.tables.push(table);
    const inside = { ...context, above: [...above, table] };
    const allTables = new Map<unknown, MountedTable>();
    for (const entry of entriesOf(registry, this.listsRoutes)) {
      if ('handle' in entry) this.visitMounted(entry.handle, entry.parts, inside);
      else if ('engine' in entry)
        this.addUnranked(entry.route, { ...entry, isNative: false }, inside, allTables);
      else this.routes.push({ route: entry.route, table });
    }
  }

  private visitNative(handle: unknown, context: MountContext): void {
    const stack = stackOf(handle) ?? [];
    if (stack.length === 0) return;
    const options = (isApp(handle) ? routerOf(handle) : handle) as MatchOptions;
    const natives = this.listsRoutes ? nativeRoutesIn(stack, options) : undefined;
    const nativeTables = new Map<unknown, MountedTable>();
    for (const layer of stack) {
      const native = natives?.get(layer);
      if (native) this.addUnranked(native.route, native.table, context, nativeTables);
      if (layer.route) continue;
      const parts = (): readonly MountPart[] => partsOf(layer, Boolean(options.caseSensitive));
      this.visitMounted(handleOf(layer), parts, context);
    }
  }

  /** Adds a route that keeps its order of adding. `mounted` has the tables made here so far, by engine. */
  private addUnranked(
    route: TableRoute,
    { engine, isNative, passesOn = false }: Pick<MountedTable, 'engine' | 'isNative' | 'passesOn'>,
    { mount, above }: MountContext,
    mounted: Map<unknown, MountedTable>,
  ): void {
    let table = mounted.get(engine);
    if (!table) {
      table = { engine, mount, above, isNative, keepsOrder: true, passesOn };
      mounted.set(engine, table);
      this.tables.push(table);
    }
    this.routes.push({ route, table });
  }

  private visitMounted(
    handle: unknown,
    parts: () => readonly MountPart[],
    context: MountContext,
  ): void {
    const isHidden = hidesApp(handle) || (handle as () => void).name === 'vhost';
    if (!isHidden && !stackOf(handle)) return;
    for (const part of parts()) {
      const mount = takesEverything(part) ? context.mount : mountBelow(context.mount, part);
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
      } else if (context.around.includes(handle)) {
        this.unknown.add(`The router on ${where} is mounted in itself, and is listed only once.`);
      } else this.visit(handle, { ...context, mount });
    }
  }
}

/** A `use` without a path adds nothing to a mount. */
function takesEverything({
  source,
  pattern,
  admits,
  isFromRoot,
  earlier = [],
}: MountPart): boolean {
  return source === '' && !!pattern && !admits && !isFromRoot && earlier.length === 0;
}
