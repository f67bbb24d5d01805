/**
 * Writes the OpenAPI 3.1 document of one API version, for one table or for all those of an app.
 *
 * An *endpoint* is one pattern of a route, for one method, that the version reaches. Its *demands*
 * are what its mapping asks of a request. The framework's schemas and the mapping's `openapi` are
 * laid over those, and the endpoints of one path and method are united into one *operation*.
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
import { endpointsOf } from './endpoints';
import { copyOf, unite } from './merge';
import { toOperation } from './operation';
import { checkOptions, type Asked } from './options';
import { METHODS, sortIntoPaths, type Listed } from './paths';
import { serversOf } from './servers';
import { uniqueName } from './unique-name';

export { describeApi as describeApp };

export function describeApi(app: WholeApp, options: unknown): OpenApiDocument {
  const asked = checkOptions(options, app);
  const { info, servers } = asked;
  const { paths: byPath, omitted } = sortIntoPaths(app, endpointsOf(app, asked), (mounted) =>
    isShown(mounted, asked),
  );
  const groups = byPath.flatMap((endpoints) => {
    const { segments } = endpoints[0]!;
    return METHODS.map((method) => ({
      path: pathTemplate({ segments }).text,
      names: segments.flatMap(namesIn),
      method: method.toLowerCase(),
      endpoints: endpoints.filter((endpoint) => endpoint.method === method),
    })).filter((group) => group.endpoints.length > 0);
  });

  const schemas = new DocumentSchemas(asked.components);
  const { operations, components } = schemas.finish(
    groups.map(({ endpoints, names }) => endpoints.map((one) => toOperation(one, names, schemas))),
  );

  const paths: OpenApiDocument['paths'] = {};
  const united = groups.map(({ path, method, endpoints }, i) => {
    const hosts = serversOf(
      endpoints.map(({ route }) => route),
      servers,
    );
    const operation = {
      ...(hosts.length > 0 && { servers: copyOf(hosts) }),
      ...unite(operations[i]!),
    };
    (paths[path] ??= {})[method] = operation;
    return { operation, endpoints };
  });
  makeIdsUnique(united, app, asked);
  return {
    openapi: '3.1.0',
    info,
    ...(servers.length > 0 && { servers: copyOf([...servers]) }),
    paths,
    ...(components && { components }),
    ...(omitted.length > 0 && { 'x-bestmatch-omitted': omitted }),
  };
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
  operations: readonly { operation: Operation; endpoints: readonly Listed[] }[],
  { tables }: WholeApp,
  { versions }: Asked,
): void {
  const names = new Set(tables.flatMap(({ engine }) => [...engine.named.keys()]));
  const isChosen = ({ route, table }: Listed): boolean => {
    const { name } = route.mapping;
    return name === undefined || table.engine.named.reachedBy(name, versions.get(table)) === route;
  };
  const taken = new Set<string>();
  const chosen = operations.filter(({ endpoints }) => endpoints.some(isChosen));
  for (const { operation } of new Set([...chosen, ...operations])) {
    const { operationId: id } = operation;
    if (id !== undefined) operation.operationId = uniqueName(id, taken, names);
  }
}
