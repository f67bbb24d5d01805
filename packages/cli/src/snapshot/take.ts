import { relative, sep } from 'node:path';
import { compareText, methodRule, withoutRest } from '#core/tooling';
import type {
  MountedRoute,
  MountedTable,
  MountPart,
  RoutePattern,
  TableRoute,
  WholeApp,
} from '#core/tooling';
import { FORMAT, LIST_FIELDS, VERSION } from './format';
import type { MountData, RouteData, RouterData, Snapshot } from './format';
import { optionsOf, toData } from './options';
import { pathData } from './paths';

/** `withLocations` adds each route's line, and its file as a path from the working directory. */
export function takeSnapshot(app: WholeApp, withLocations: boolean): Snapshot {
  const writer = new Writer(withLocations);
  const routers = app.tables.map((table) => writer.router(table));
  const routes = runsOf(app.routes).flatMap((run) =>
    sorted(run.map((one) => ({ route: one.route, data: writer.route(one) }))),
  );
  return { format: FORMAT, version: VERSION, routers, routes, unknown: app.unknown.toSorted() };
}

class Writer {
  private readonly ids = new Map<MountedTable, string>();
  private readonly patterns = new Map<MountedTable, RoutePattern[]>();
  /** The `when` word of each interceptor, by table and then by its index in that table's list. */
  private readonly whenWords = new Map<MountedTable, (string | undefined)[]>();
  private readonly takenIds = new Set<string>();
  private readonly takenWords = new Set<string>();

  constructor(private readonly withLocations: boolean) {}

  router(table: MountedTable): RouterData {
    const { engine, mount, above, isNative, keepsOrder, passesOn } = table;
    const unranked = keepsOrder ? (passesOn ? 'guards' : 'routes') : undefined;
    const kind = unranked ? ` (${isNative ? 'native' : 'all'} ${unranked})` : '';
    const id = unique((mount.source || '/') + kind, this.takenIds);
    const list = engine.settings.interceptors?.list ?? [];
    const words = list.map(({ name, when }) => when && unique(name, this.takenWords));
    this.ids.set(table, id);
    this.whenWords.set(table, words);
    this.patterns.set(
      table,
      engine.routes.flatMap(({ patterns }) => patterns),
    );
    return withoutEmpty({
      id,
      in: this.ids.get(above.at(-1)!),
      mount: mount.parts.map(mountData),
      native: isNative || undefined,
      unranked,
      options: optionsOf(engine),
      interceptors: list.map(({ name, path, exclude }, i) =>
        withoutEmpty({ name, path, exclude, when: words[i] }),
      ),
    });
  }

  route({ route, table }: MountedRoute): RouteData {
    const { mapping, ordered } = route;
    const location = this.withLocations ? route.location : undefined;
    return withoutEmpty({
      router: this.ids.get(table)!,
      method: mapping.method,
      path: route.patterns.map((own) => pathData(own, this.patterns.get(table)!)),
      ...Object.fromEntries(LIST_FIELDS.map((field) => [field, mapping[field]])),
      version: mapping.version,
      deprecated: toData(mapping.deprecated) as RouteData['deprecated'],
      conditions: mapping.conditions.map(({ kind }) => kind),
      order: mapping.order || undefined,
      name: mapping.name,
      takesOptions: route.conditions.of(methodRule)?.takesOptions || undefined,
      ordered: ordered && (ordered.mayPassOn ? 'mayPassOn' : 'answers'),
      when:
        table.isNative || table.passesOn
          ? []
          : [...table.above, table].flatMap((one) => this.whenOf(route, one)),
      file: location && relative('', location.file).replaceAll(sep, '/'),
      line: location?.line,
    });
  }

  private whenOf(route: TableRoute, table: MountedTable): string[] {
    const { interceptors } = table.engine.settings;
    const chosen = interceptors?.chosenFor(route) ?? [];
    return chosen.flatMap(
      (one) => this.whenWords.get(table)![interceptors!.list.indexOf(one)] ?? [],
    );
  }
}

function mountData({ source, pattern, isFromRoot, earlier }: MountPart): MountData {
  const grammar = pattern?.grammar;
  return withoutEmpty({
    source,
    pattern: pattern && withoutRest(pattern).source,
    options: withoutEmpty({
      caseSensitive: grammar?.caseSensitive === false ? false : undefined,
      regex: grammar?.regex === 'native' ? 'native' : undefined,
      variableTypes: toData(Object.fromEntries(grammar?.variableTypes ?? [])),
    }),
    fromRoot: isFromRoot || undefined,
    earlier: pattern && earlier?.map((other) => withoutRest(other.pattern!).source),
  });
}

/** Cuts the routes into runs that may be sorted: neighbours in one table that are all ranked. */
function runsOf(routes: readonly MountedRoute[]): MountedRoute[][] {
  const isRanked = ({ route, table }: MountedRoute): boolean => !route.ordered && !table.keepsOrder;
  const runs: MountedRoute[][] = [];
  for (const [i, one] of routes.entries()) {
    const last = routes[i - 1];
    if (last?.table === one.table && isRanked(last) && isRanked(one)) runs.at(-1)!.push(one);
    else runs.push([one]);
  }
  return runs;
}

interface Written {
  readonly route: TableRoute;
  readonly data: RouteData;
}

/**
 * Sorts a run by path, and then by the other fields. A repeat stays after the route that it
 * repeats, since only the order of adding tells the two apart.
 */
function sorted(run: readonly Written[]): RouteData[] {
  const textOf = ({ route, data }: Written): string =>
    `${route.mapping.path.join(' ')} ${JSON.stringify({ ...data, file: undefined, line: undefined })}`;
  const byText = run
    .map((one) => ({ ...one, text: textOf(one) }))
    .sort((a, b) => compareText(a.text, b.text));

  const byShape = new Map<string, Written[]>();
  const shapesOf = ({ route }: Written): string[] =>
    route.patterns.map(({ pattern }) => pattern.segments.map(({ key }) => key).join('/'));
  for (const one of byText) {
    for (const shape of shapesOf(one))
      if (!byShape.get(shape)?.push(one)) byShape.set(shape, [one]);
  }
  const done = new Set<Written>();
  const place = (one: Written): void => {
    if (done.has(one)) return;
    for (const other of shapesOf(one).flatMap((shape) => byShape.get(shape)!)) {
      if (one.route.repeats(other.route)) place(other);
    }
    done.add(one);
  };
  byText.forEach(place);
  return [...done].map(({ data }) => data);
}

function unique(wanted: string, taken: Set<string>): string {
  let word = wanted;
  for (let count = 2; taken.has(word); count++) word = `${wanted} #${count}`;
  taken.add(word);
  return word;
}

/** Leaves out what is `undefined`, an empty list or an empty object. */
function withoutEmpty<Data>(data: { [Key in keyof Data]: Data[Key] | undefined }): Data {
  const isEmpty = (value: unknown): boolean =>
    value === undefined || (typeof value === 'object' && Object.keys(value!).length === 0);
  return Object.fromEntries(Object.entries(data).filter(([, value]) => !isEmpty(value))) as Data;
}
