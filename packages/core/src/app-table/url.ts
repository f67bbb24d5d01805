import { BestmatchError } from '../errors/error';
import { nearest, quote } from '../errors/text';
import { describeRoute } from '../inspect/describe';
import { fill, variablesOf, whyUnfillable } from '../inspect/url/fill';
import { buildUrl } from '../inspect/url/url';
import { readValues, type Fail } from '../inspect/url/values';
import { escapeStrays } from '../path/escape';
import type { RoutePattern } from '../path/variant';
import { fullPatternOf, prefixOf, type MountedTable, type WholeApp } from '../whole-app/app';
import { destinationOf } from '../whole-app/destination';
import { partsInPath, withoutRest, type MountPart } from '../whole-app/mount';

/** Where a link is asked for: in which table, and under which start of the request's path. */
export interface LinkPlace {
  readonly table: MountedTable;
  readonly base: string;
}

/** The table that has a named route, and the way to it. */
export interface LinkTarget {
  readonly table: MountedTable;
  /** What goes before the URL that the table builds. */
  readonly base: string;
  /** The values that are left for the route's own pattern. */
  readonly params: object;
}

/** The URL of a named route from the root of its app. It throws unless that leads to the route. */
export function urlIn(app: WholeApp, name: string, params?: unknown, query?: unknown): string {
  const target = findLinkTarget(app.tables, name, params);
  if (!target) {
    const names = app.tables.flatMap(({ engine }) => [...engine.named.keys()]);
    const meant = nearest(String(name), names);
    const advice = meant ? `Did you mean ${quote(meant)}?` : 'Give one a name in its mapping.';
    return failure(name)(`No route has that name. ${advice}`);
  }
  const { engine } = target.table;
  const own = buildUrl(engine, name, target.params, query);
  const url =
    target.base !== '' && /^\/(?:\?|$)/.test(own) ? target.base + own.slice(1) : target.base + own;

  const { mapping } = engine.routes.find((route) => route.mapping.name === name)!;
  const method = mapping.method[0] ?? 'GET';
  const first = destinationOf(app, { method, url })?.winner;
  const placeOf = (wanted: typeof first): number => app.routes.indexOf(wanted!);
  const named = app.routes.find(
    (one) => one.table === target.table && one.route.mapping === mapping,
  );
  if (first && first.table.engine !== engine && placeOf(first) < placeOf(named)) {
    const paths = first.route.mapping.path.map((path) => fullPatternOf(first.table, path));
    failure(name)(`${method} ${quote(url)} would go to ${describeRoute(first.route, paths)}.`);
  }
  return url;
}

/**
 * Finds a name among the tables of an app. The nearest table wins: the one that shares most mounts
 * with `from`, and then the one with the fewest of its own. A shared mount keeps the text that it
 * has in the request, unless `params` has a value for it. So from `/orgs/acme/users`, a route under
 * `/orgs/:org/teams` needs no `org`.
 */
export function findLinkTarget(
  tables: readonly MountedTable[],
  name: string,
  params: unknown = {},
  from?: LinkPlace,
): LinkTarget | undefined {
  const ownParts = from ? partsInPath(from.table.mount) : [];
  const [nearestOne] = tables
    .filter(({ engine }) => engine.named.has(name))
    .map((table) => {
      const parts = partsInPath(table.mount);
      const firstOther = parts.findIndex((part, i) => part !== ownParts[i]);
      return { table, parts, shared: firstOther < 0 ? parts.length : firstOther };
    })
    .sort((a, b) => b.shared - a.shared || a.parts.length - b.parts.length);
  if (!nearestOne) return undefined;

  const { table, shared } = nearestOne;
  const fail = failure(name);
  const values = readValues(params, 'variables', fail);
  const left = new Map(values);
  const routeNames = table.engine.routes
    .filter(({ mapping }) => mapping.name === name)
    .flatMap(({ patterns }) => patterns.flatMap(variablesOf));
  let rest = from?.base ?? '';
  let base = '';
  for (const [i, part] of partsInPath(prefixOf(table)).entries()) {
    const written = asRoutePattern(part);
    const names = written ? variablesOf(written) : [];
    const asSent = i < shared ? part.take(rest || '/') : undefined;
    rest = rest.slice(asSent?.length);
    // With `/:id` above `/posts/{id}`, a given `id` is the route's.
    const isGiven = names.some((one) => values.has(one) && !routeNames.includes(one));
    for (const one of names) if (!routeNames.includes(one)) left.delete(one);
    if (asSent !== undefined && !isGiven) {
      base += escapeStrays(asSent);
      continue;
    }
    if (!written) return fail(whyUnknown(part));
    const missing = names.find((one) => !values.has(one));
    const fault = missing && `Its mount ${quote(part.source)} needs a value for ${quote(missing)}.`;
    const why = whyUnfillable(written) ?? fault;
    if (why) fail(why);
    if (written.pattern.segments.length > 0) base += fill(written, values, fail);
  }
  return { table, base, params: Object.fromEntries(left) };
}

function asRoutePattern({ source, pattern }: MountPart): RoutePattern | undefined {
  return pattern && { source, pattern: withoutRest(pattern), native: undefined, nativeSegments: 0 };
}

function whyUnknown({ source }: MountPart): string {
  return `Its router is mounted on ${quote(source)}, and no path can be written from that.`;
}

function failure(name: string): Fail {
  return (why) => {
    const message = `No URL can be built for ${quote(name)}. ${why}`;
    throw new BestmatchError('BESTMATCH_CANNOT_BUILD_URL', message);
  };
}
