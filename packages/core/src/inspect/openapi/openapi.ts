/**
 * Writes the OpenAPI 3.1 document of one API version, for one table or for all those of an app.
 *
 * An *operation route* is one pattern of a route, for one method, that the version reaches. Its
 * *requirements* are what its mapping asks of a request. The framework's schemas and the mapping's
 * `openapi` are laid over those. The operation routes of one path and method are then united into
 * one *operation*.
 *
 * Invariant: a request that is made from an operation reaches one of its routes. Whatever OpenAPI
 * cannot say for that is listed in an `x-bestmatch-…` field. The order of adding changes nothing.
 */

import { pathTemplate } from '../../path/print';
import { namesIn } from '../../pattern/parse';
import { prefixOf, type MountedRoute, type WholeApp } from '../../whole-app/app';
import { toAppRoute } from '../../whole-app/app-route';
import type { OpenApiDocument, Operation } from './document';
import { DocumentSchemas } from './document-schemas';
import { operationRoutesOf } from './operation-routes';
import { copyOf, unite } from './merge';
import { toOperation } from './operation';
import { checkOptions, type Asked } from './options';
import { METHODS, sortIntoPaths, type Listed } from './paths';
import { serversOf } from './servers';
import { uniqueName } from './unique-name';

export function describeApi(app: WholeApp, options: unknown): OpenApiDocument {
  const asked = checkOptions(options, app);
  const { info, servers } = asked;
  const { paths: byPath, omitted } = sortIntoPaths(app, operationRoutesOf(app, asked), (mounted) =>
    isShown(mounted, asked),
  );
  const groups = byPath.flatMap(groupByMethod);

  // Schemas get their final names before operations are united, so that equal ones look equal.
  const schemas = new DocumentSchemas(asked.components);
  const { operations, components } = schemas.finish(
    groups.map(({ operationRoutes, names }) =>
      operationRoutes.map((one) => toOperation(one, names, schemas)),
    ),
  );
  const united = groups.map((group, i) => {
    const own = copyOf(serversOf(group.operationRoutes, servers));
    const operation = { ...(own.length > 0 && { servers: own }), ...unite(operations[i]!) };
    return { ...group, operation };
  });
  makeIdsUnique(united, app, asked);

  const paths: OpenApiDocument['paths'] = {};
  for (const { path, method, operation } of united) (paths[path] ??= {})[method] = operation;
  return {
    openapi: '3.1.0',
    info,
    ...(servers.length > 0 && { servers: copyOf([...servers]) }),
    paths,
    ...(components && { components }),
    ...(omitted.length > 0 && { 'x-bestmatch-omitted': omitted }),
  };
}

/** The operation routes that share one operation. */
interface OperationGroup {
  readonly path: string;
  /** The variables of the path. */
  readonly names: readonly string[];
  /** In lower case. */
  readonly method: string;
  readonly operationRoutes: readonly Listed[];
}

/**
 * Splits the operation routes of one path by method. The first of them names the path's variables.
 */
function groupByMethod(ofPath: readonly Listed[]): OperationGroup[] {
  const { segments } = ofPath[0]!;
  const path = pathTemplate({ segments }).text;
  const names = segments.flatMap(namesIn);
  return METHODS.flatMap((method) => {
    const operationRoutes = ofPath.filter((operationRoute) => operationRoute.method === method);
    return operationRoutes.length > 0
      ? { path, names, method: method.toLowerCase(), operationRoutes }
      : [];
  });
}

function isShown(mounted: MountedRoute, { filter }: Asked): boolean {
  const { route, table } = mounted;
  if (route.mapping.hiddenFromOpenApi) return false;
  if (table.engine.framework.openApi?.operationOf(route) === 'hidden') return false;
  return !filter || filter(prefixOf(table).source === '' ? route : toAppRoute(mounted));
}

/**
 * A route with several paths or methods has several operations, and no two may share an id. Where
 * versions share a name, the route that `url` would choose for the name gets it without a number.
 */
function makeIdsUnique(
  operations: readonly { operation: Operation; operationRoutes: readonly Listed[] }[],
  { tables }: WholeApp,
  { versions }: Asked,
): void {
  const names = new Set(tables.flatMap(({ engine }) => [...engine.named.keys()]));
  const isChosen = ({ route, table }: Listed): boolean => {
    const { name } = route.mapping;
    return name === undefined || table.engine.named.reachedBy(name, versions.get(table)) === route;
  };
  const taken = new Set<string>();
  const chosen = operations.filter(({ operationRoutes }) => operationRoutes.some(isChosen));
  for (const { operation } of new Set([...chosen, ...operations])) {
    const { operationId: id } = operation;
    if (id !== undefined) operation.operationId = uniqueName(id, taken, names);
  }
}
