import { quote } from '../errors/text';
import { describeRoute } from '../inspect/describe';
import { failOnUnknownName, failureFor, type Fail } from '../inspect/url/failure';
import { fill, variablesOf, whyUnfillable } from '../inspect/url/fill';
import { buildUrl } from '../inspect/url/url';
import { readValues, type LinkValues } from '../inspect/url/values';
import type { RoutePattern } from '../path/variant';
import { linkUnder } from '../policy/links';
import { prefixOf, type MountedTable, type WholeApp } from '../whole-app/app';
import { toAppRoute } from '../whole-app/app-route';
import { destinationOf } from '../whole-app/destination';
import { partsInPath, withoutRest, type MountPart } from '../whole-app/mount';

/** Where a link is asked for: in which table, and under which start of the request's path. */
export interface LinkContext {
  readonly table: MountedTable;
  readonly base: string;
}

/** The table that has a named route, and the way to it. */
export interface LinkTarget {
  readonly table: MountedTable;
  /** What goes before the URL that the table builds. Join the two with `linkUnder`. */
  readonly base: string;
  /** The values that are left for the route's own pattern. */
  readonly params: object;
}

/** The URL of a named route, from the root of its app. Throws if it would not reach the route. */
export function urlIn(app: WholeApp, name: string, params?: unknown, query?: unknown): string {
  const target = findLinkTarget(app.tables, name, params);
  if (!target) {
    const names = app.tables.flatMap(({ engine }) => [...engine.named.keys()]);
    failOnUnknownName(name, names);
  }
  const { table, base } = target;
  const own = buildUrl(table.engine, name, target.params, query);
  // A route's `/` adds nothing to its mount.
  const url = linkUnder(base, base === '' ? own : own.replace(/^\/(?=\?|$)/, ''));

  const index = app.routes.findIndex(
    (one) => one.table === table && one.route.mapping.name === name,
  );
  const [method = 'GET'] = app.routes[index]!.route.mapping.method;
  const rival = destinationOf(app, { method, url })?.winner;
  if (rival && rival.table.engine !== table.engine && app.routes.indexOf(rival) < index) {
    failureFor(name)(`${method} ${quote(url)} would go to ${describeRoute(toAppRoute(rival))}.`);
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
  from?: LinkContext,
): LinkTarget | undefined {
  const found = nearestWith(name, tables, from?.table);
  if (!found) return undefined;
  const { table, shared } = found;
  const fail = failureFor(name);
  const values = readValues(params, 'variables', fail);
  const routeNames = table.engine.routes
    .filter(({ mapping }) => mapping.name === name)
    .flatMap(({ patterns }) => patterns.flatMap(variablesOf));

  const left = new Map(values);
  let rest = from?.base ?? '';
  let base = '';
  for (const [i, part] of partsInPath(prefixOf(table)).entries()) {
    const written = asRoutePattern(part);
    // With `/:id` above `/posts/{id}`, a given `id` is the route's. It does not replace the text
    // that the mount has in the request.
    const ownNames = written ? variablesOf(written).filter((one) => !routeNames.includes(one)) : [];
    const asSent = i < shared ? part.take(rest || '/') : undefined;
    const keepsText = asSent !== undefined && !ownNames.some((one) => values.has(one));
    base += keepsText ? asSent : fillMount(part, values, fail);
    rest = rest.slice(asSent?.length);
    for (const one of ownNames) left.delete(one);
  }
  return { table, base, params: Object.fromEntries(left) };
}

/** `shared` is the number of mount parts that the table has in common with `from`. */
function nearestWith(
  name: string,
  tables: readonly MountedTable[],
  from: MountedTable | undefined,
): { table: MountedTable; shared: number } | undefined {
  const ownParts = from ? partsInPath(from.mount) : [];
  return tables
    .filter(({ engine }) => engine.named.has(name))
    .map((table) => {
      const parts = partsInPath(table.mount);
      const firstOther = parts.findIndex((part, i) => part !== ownParts[i]);
      return { table, depth: parts.length, shared: firstOther < 0 ? parts.length : firstOther };
    })
    .sort((a, b) => b.shared - a.shared || a.depth - b.depth)[0];
}

function fillMount(part: MountPart, values: LinkValues, fail: Fail): string {
  const where = quote(part.source);
  const written = asRoutePattern(part);
  if (!written) fail(`Its router is mounted on ${where}, and no path can be written from that.`);
  const fault = whyUnfillable(written);
  if (fault) fail(fault);
  const missing = variablesOf(written).find((one) => !values.has(one));
  if (missing) fail(`Its mount ${where} needs a value for ${quote(missing)}.`);
  return written.pattern.segments.length > 0 ? fill(written, values, fail) : '';
}

function asRoutePattern({ source, pattern }: MountPart): RoutePattern | undefined {
  return pattern && { source, pattern: withoutRest(pattern), native: undefined, nativeSegments: 0 };
}
