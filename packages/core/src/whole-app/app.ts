/*
 * This folder describes a whole app without its framework: tables, each at its mount.
 *
 * A *mount* is the path that a router was added under. A *mounted table* is a table at one mount,
 * so a router that is mounted twice gives two. A *native* table stands for the routes that are
 * still the framework's own. A router's plain `all` routes are not ranked either, and have a table
 * of their own. A bare table, or a Fastify app, is an app with one table and no mount.
 *
 * Invariant: the description is never a guess. What could not be found out is listed in `unknown`.
 */
import type { Engine } from '../engine/engine';
import { orderedAmong } from '../mapping/order-of-adding';
import type { TableRoute } from '../mapping/route';
import { ROOT_MOUNT, type Mount } from './mount';

export interface MountedTable {
  readonly engine: Engine<unknown>;
  readonly mount: Mount;
  /** The bestmatch tables around this one, outermost first. Their interceptors cover its routes. */
  readonly above: readonly MountedTable[];
  /** True if the routes are the framework's own. No interceptor covers them. */
  readonly isNative: boolean;
  /** True if the first route that fits a request wins, in the order of adding, and not the best. */
  readonly keepsOrder: boolean;
  /**
   * True if the routes look like guards, as `all('/admin/*', auth)` does. They count as middleware.
   */
  readonly passesOn?: boolean;
}

export interface MountedRoute {
  readonly route: TableRoute;
  readonly table: MountedTable;
}

export interface WholeApp {
  /** In the order of mounting, each before those that are mounted in it. */
  readonly tables: readonly MountedTable[];
  /**
   * In the order of the framework's stack. Each table picks its own winner for a request, and of
   * those winners the first in this list runs.
   */
  readonly routes: readonly MountedRoute[];
  /** What could not be seen, such as the routes of a hidden sub-app. Each is a sentence. */
  readonly unknown: readonly string[];
}

/** The key under which a table keeps a function that describes its app as it is now. */
export const WHOLE_APP = Symbol('wholeApp');

/**
 * The key under which a table keeps its own `toOpenApi`. The symbol is global, since another copy
 * of the library may have made the table.
 */
export const DESCRIBE_API = Symbol.for('bestmatch.toOpenApi');

/** The app behind any table that users hold, or `undefined` if the value is no table. */
export function wholeAppOf(table: unknown): WholeApp | undefined {
  return (Object(table)[WHOLE_APP] as (() => WholeApp) | undefined)?.();
}

/** An app that consists of one table. */
export function appOfOneTable(engine: Engine<unknown>): WholeApp {
  const table = { engine, mount: ROOT_MOUNT, above: [], isNative: false, keepsOrder: false };
  const added = engine.routes.map((route) => ({ route, table }));
  // An adapter may fill the table in another order than that of its framework's stack.
  const ordered = orderedAmong(added).values();
  const routes = added.map((one) => (one.route.ordered ? ordered.next().value! : one));
  return { tables: [table], routes, unknown: [] };
}

/**
 * The mount that goes before a table's patterns. Under `alwaysUseFullPath` that is the root, since
 * the patterns include the mount already.
 */
export function prefixOf({ engine, mount }: MountedTable): Mount {
  return engine.settings.alwaysUseFullPath ? ROOT_MOUNT : mount;
}

/** One of a table's patterns, as written, after the paths of its mounts. */
export function fullPatternOf(table: MountedTable, pattern: string): string {
  const { source } = prefixOf(table);
  return source !== '' && pattern === '/' ? source : source + pattern;
}

/** An app as it would be if each of its tables kept the order of adding. */
export function withoutRanking(app: WholeApp): WholeApp {
  const copies = new Map<MountedTable, MountedTable>();
  for (const table of app.tables) {
    const above = table.above.map((outer) => copies.get(outer)!);
    copies.set(table, { ...table, above, keepsOrder: true });
  }
  const routes = app.routes.map(({ route, table }) => ({ route, table: copies.get(table)! }));
  return { tables: [...copies.values()], routes, unknown: app.unknown };
}
