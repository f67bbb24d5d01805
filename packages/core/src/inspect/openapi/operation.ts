import type { Settings } from '../../options/settings';
import type { Version } from '../../options/version-format';
import { namesIn } from '../../pattern/parse';
import { withMediaTypes } from './content';
import { demandsOf, serversOf } from './demands';
import type { Operation } from './document';
import type { Endpoint } from './endpoints';
import { overlay, unite, type Fields } from './merge';

/**
 * OpenAPI has one operation for a path and method, so it describes all the routes there: it allows
 * what any of them allows. `names` are the variables of the path's template.
 */
export function toOperation(
  endpoints: readonly Endpoint[],
  names: readonly string[],
  version: Version | undefined,
  settings: Settings,
): Operation {
  const servers = serversOf(endpoints.map(({ route }) => route));
  return {
    ...(servers.length > 0 && { servers }),
    ...unite(endpoints.map((endpoint) => describe(endpoint, names, version, settings))),
  };
}

/** What the mapping implies, then what the framework knows, then each `openapi` from the outside in. */
function describe(
  endpoint: Endpoint,
  names: readonly string[],
  version: Version | undefined,
  settings: Settings,
): Operation {
  const { route, pattern, fromFramework } = endpoint;
  const { name, tags, openapi = [] } = route.mapping;
  const { parameters, others, versionInAccept } = demandsOf(endpoint, version, settings);
  const implied: Fields = {
    ...(name !== undefined && { operationId: name }),
    ...(tags.length > 0 && { tags }),
    ...(isDeprecated(endpoint, version, settings) && { deprecated: true }),
    parameters,
    ...(others.length > 0 && { 'x-bestmatch-conditions': others }),
  };
  const merged = [implied, fromFramework ?? {}, ...openapi].reduce(overlay, {});
  const operation = withMediaTypes(merged, endpoint, versionInAccept);

  // A path parameter must be in the template, and under the name that it has there.
  const own = pattern.segments.flatMap(namesIn);
  operation.parameters = operation.parameters!.flatMap((parameter) => {
    if (parameter.in !== 'path') return parameter;
    const inTemplate = names[own.indexOf(parameter.name)];
    return inTemplate === undefined ? [] : { ...parameter, name: inTemplate, required: true };
  });
  return operation;
}

function isDeprecated(
  { route: { mapping } }: Endpoint,
  version: Version | undefined,
  { versioning }: Settings,
): boolean {
  if (mapping.deprecated) return true;
  if (mapping.version === undefined || !version || !versioning) return false;
  return versioning.deprecated.some((one) => versioning.format.compare(one.version, version) === 0);
}
