import { Engine } from '../engine/engine';
import type { TableRoute } from '../mapping/route';
import { toRoutePattern } from '../mapping/route-paths';
import { resolveSettings } from '../options/settings';
import type { NativePattern } from '../pattern/native-pattern';
import type { SourceLocation } from '../types/result';
import type { MountedTable } from './app';
import { ROOT_MOUNT } from './mount';

/** A route of the framework's own, with its paths as an adapter has read them. */
export interface NativeRoute {
  /** An empty list means any method. */
  readonly method: readonly string[];
  readonly patterns: readonly NativePattern[];
  readonly handler: unknown;
  readonly locate: () => SourceLocation | undefined;
}

/** An empty table for the routes of one of the framework's own routers. It is not yet mounted. */
export function createNativeTable(caseSensitive: boolean, passesOn: boolean): MountedTable {
  const options = { caseSensitive, removeSemicolonContent: false, recordLocations: false };
  const engine = new Engine(resolveSettings(options), { chainsDuplicates: true });
  return { engine, mount: ROOT_MOUNT, above: [], isNative: true, keepsOrder: true, passesOn };
}

export function addNativeRoute({ engine }: MountedTable, route: NativeRoute): TableRoute {
  const { method, handler, locate } = route;
  const patterns = route.patterns.map((own) => toRoutePattern('', own, engine.settings));
  return engine.add({ method }, handler, { patterns, locate, takesOptions: true })!;
}
