import type { FullMapping } from 'bestmatch';
import {
  Engine,
  mountBelow,
  partFromPattern,
  quote,
  resolveSettings,
  ROOT_MOUNT,
} from '#core/tooling';
import type { MountedRoute, MountedTable, MountPart, WholeApp } from '#core/tooling';
import type { MountData, RouteData, RouterData, Snapshot } from './format';
import { withStandIns } from './options';
import { restorePath } from './paths';

/** The app that a snapshot was taken of. If an entry makes no sense, the error names it. */
export function restoreApp(snapshot: Snapshot): WholeApp {
  const reader = new SnapshotReader();
  const tables = mapEntries('routers', snapshot.routers, (data) => reader.table(data));
  const routes = mapEntries('routes', snapshot.routes, (data, i) => reader.route(data, i));
  return { tables, routes, unknown: [...snapshot.unknown, ...reader.notes] };
}

function mapEntries<Data, Result>(
  key: string,
  entries: readonly Data[],
  restore: (data: Data, index: number) => Result,
): Result[] {
  return entries.map((data, i) => {
    try {
      return restore(data, i);
    } catch (cause) {
      const [reason] = (cause as Error).message.split('\n');
      throw new Error(`In ${key}[${i}]: ${reason}`, { cause });
    }
  });
}

class SnapshotReader {
  readonly notes = new Set<string>();
  private readonly tables = new Map<string, MountedTable>();
  /** What each `when` said of a route, by the route's mapping. */
  private readonly taken = new WeakMap<FullMapping, readonly string[]>();
  private readonly note = (sentence: string): void => void this.notes.add(sentence);

  table({
    id,
    in: outerId,
    mount = [],
    native = false,
    unranked,
    options = {},
    interceptors = [],
  }: RouterData): MountedTable {
    if (this.tables.has(id)) throw new Error(`Two routers have the id ${quote(id)}.`);
    const outer = outerId === undefined ? undefined : this.tableWith(outerId);
    const settings = resolveSettings({
      ...withStandIns(options, this.note),
      recordLocations: false,
      interceptors: interceptors.map(({ when, ...rest }) => ({
        ...rest,
        handler() {},
        when:
          when === undefined
            ? undefined
            : (mapping: FullMapping) => this.taken.get(mapping)?.includes(when),
      })),
    });
    const table = {
      engine: new Engine(settings, { chainsDuplicates: true }),
      mount: mount.map(restorePart).reduce(mountBelow, ROOT_MOUNT),
      above: outer ? [...outer.above, outer] : [],
      isNative: native,
      keepsOrder: unranked !== undefined,
      passesOn: unranked === 'guards',
    };
    this.tables.set(id, table);
    return table;
  }

  route(data: RouteData, position: number): MountedRoute {
    const {
      router,
      path,
      conditions = [],
      takesOptions = false,
      ordered,
      when = [],
      file,
      line,
      ...fields
    } = data;
    const table = this.tableWith(router);
    const { engine } = table;
    if (path.length === 0) throw new Error('It has no path.');
    const standIns = conditions.map((kind) => ({ kind, match: () => false }));
    for (const kind of conditions) {
      this.note(`The condition ${quote(kind)} is a function of yours.`);
    }
    const route = engine.add({ ...fields, conditions: standIns }, undefined, {
      patterns: path.map((own) => restorePath(own, engine.settings.grammar, this.note)),
      takesOptions,
      ordered: ordered && { position, mayPassOn: ordered === 'mayPassOn' },
      locate: () => (file === undefined || line === undefined ? undefined : { file, line }),
    })!;
    this.taken.set(route.mapping, when);
    return { route, table };
  }

  private tableWith(id: string): MountedTable {
    const table = this.tables.get(id);
    if (table) return table;
    throw new Error(`No router before it has the id ${quote(id)}.`);
  }
}

function restorePart({
  source,
  pattern,
  options,
  fromRoot = false,
  earlier = [],
}: MountData): MountPart {
  if (pattern === undefined)
    return { source, pattern, take: () => undefined, isFromRoot: fromRoot };
  const { grammar } = resolveSettings(options);
  const part = partFromPattern(source, pattern, grammar, fromRoot);
  return { ...part, earlier: earlier.map((text) => partFromPattern(text, text, grammar)) };
}
