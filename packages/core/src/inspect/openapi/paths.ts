import { conditionsText } from '../../conditions/rules';
import { pathTemplate } from '../../path/print';
import { namesIn } from '../../pattern/parse';
import type { Piece, Segment } from '../../pattern/segment';
import { compareText } from '../../select/rank';
import { fullPatternOf, prefixOf, type MountedRoute, type WholeApp } from '../../whole-app/app';
import { partsInPath } from '../../whole-app/mount';
import { isInexact } from '../../analysis/examples/graph';
import type { Omission } from './document';
import type { OperationRoute } from './operation-routes';
import { asksOnlyPath } from './rivals';
import { uniqueName } from './unique-name';

/** In the order of OpenAPI's Path Item Object. */
export const METHODS = ['GET', 'PUT', 'POST', 'DELETE', 'OPTIONS', 'HEAD', 'PATCH', 'TRACE'];

/** An operation route that OpenAPI can describe. */
export interface Listed extends OperationRoute {
  /** The whole path: the segments of the mounts, and then those of the pattern. */
  readonly segments: readonly Segment[];
}

/**
 * Groups the operation routes that are shown by their path template. One without a template is
 * omitted. Templates that differ only in the names of variables are one path to OpenAPI.
 */
export function sortIntoPaths(
  app: WholeApp,
  operationRoutes: readonly OperationRoute[],
  isShown: (route: MountedRoute) => boolean,
): { paths: Listed[][]; omitted: Omission[] } {
  const behind = behindEarlierRouters(operationRoutes);
  const places = new Map(app.tables.map((table, place) => [table, place]));
  // This keeps the document from depending on the order in which a table got its routes.
  const inFixedOrder = (a: OperationRoute, b: OperationRoute): number =>
    places.get(a.table)! - places.get(b.table)! ||
    compareText(a.written.source, b.written.source) ||
    compareText(conditionsText(a.route.mapping), conditionsText(b.route.mapping));

  const byPath = new Map<string, Listed[]>();
  const omitted = new Map<string, Omission>();
  for (const operationRoute of operationRoutes.filter(isShown).sort(inFixedOrder)) {
    const { route, table, written, method } = operationRoute;
    const segments = wholePath(operationRoute);
    const reason = behind.has(operationRoute)
      ? 'An earlier router has this path and method.'
      : whyOmitted(operationRoute, segments);
    if (reason === undefined) {
      const key = pathTemplate({ segments: segments! }).text.replace(/\{.*?\}/g, '{}');
      const listed = { ...operationRoute, segments: segments! };
      if (!byPath.get(key)?.push(listed)) byPath.set(key, [listed]);
      continue;
    }
    const pattern = fullPatternOf(table, written.source);
    const key = `${places.get(table)} ${route.index} ${pattern} ${reason}`;
    if (!omitted.has(key)) omitted.set(key, { method: [], pattern, reason });
    const { method: methods } = omitted.get(key)!;
    const isNamed = route.mapping.method.length > 0 || behind.has(operationRoute);
    if (isNamed && !methods.includes(method)) methods.push(method);
  }
  return { paths: [...byPath.values()], omitted: [...omitted.values()] };
}

function whyOmitted(
  { written, pattern, method }: OperationRoute,
  segments: readonly Segment[] | undefined,
): string | undefined {
  if (written.native?.opaque)
    return "OpenAPI has no template for a path that only the framework's matcher can read.";
  if (pattern.doubleStars > 0) return 'An OpenAPI path has a fixed number of segments.';
  if (pathTemplate(pattern).hasWildcards) return 'OpenAPI has no wildcards. Write a variable.';
  if (!METHODS.includes(method)) return 'OpenAPI 3.1 does not have this method.';
  const hasTemplate = segments && !pathTemplate({ segments }).hasWildcards;
  return hasTemplate ? undefined : 'OpenAPI has no template for the path of its mount.';
}

/**
 * The operation routes whose every request goes to an earlier router, even to a hidden route there.
 */
function behindEarlierRouters(operationRoutes: readonly OperationRoute[]): Set<OperationRoute> {
  const behind = new Set<OperationRoute>();
  const first = new Map<string, OperationRoute>();
  for (const operationRoute of operationRoutes) {
    const { route, table, method, written, pattern, versionValues } = operationRoute;
    const segments = wholePath(operationRoute);
    if (!segments || isInexact(written)) continue;
    const shape = segments.map(({ kind, key }) => [kind, key]);
    // `/{rev}/a` takes only versions, so it does not cover another router's `/{name}/a`.
    const key = JSON.stringify([method, shape, !!versionValues?.size && !pattern.literal]);
    const earlier = first.get(key);
    if (earlier && earlier.table !== table) behind.add(operationRoute);
    else if (!earlier && asksOnlyPath(route)) first.set(key, operationRoute);
  }
  return behind;
}

/**
 * The segments of the mounts and the pattern. `undefined` if only the framework can read a mount.
 */
function wholePath({ table, pattern }: OperationRoute): readonly Segment[] | undefined {
  const patterns = partsInPath(prefixOf(table)).map((part) => part.pattern);
  if (!patterns.every((one) => one !== undefined)) return undefined;

  // The pattern of a mount ends in a double star, which stands for the paths below it.
  const mount = patterns.flatMap(({ segments }) =>
    namesIn(segments.at(-1)!).length > 0 ? segments : segments.slice(0, -1),
  );
  if (mount.length === 0) return pattern.segments;
  // In `/users/{id}` + `/posts/{id}`, the mount's variable becomes `id_2`.
  const names = new Set(pattern.segments.flatMap(namesIn));
  const rename = <Part extends Segment | Piece>(part: Part): Part => {
    if (part.kind === 'mixed') return { ...part, pieces: part.pieces.map(rename) };
    return part.kind === 'variable' ? { ...part, name: uniqueName(part.name, names) } : part;
  };
  return [...mount.map(rename), ...(pattern.source === '/' ? [] : pattern.segments)];
}
