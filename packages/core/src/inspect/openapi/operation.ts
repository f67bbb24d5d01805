import { versionRule } from '../../conditions/version';
import { noticeOf } from '../../options/versioning';
import { namesIn } from '../../pattern/parse';
import { withMediaTypes } from './content';
import { requirementsOf } from './requirements';
import type { Operation } from './document';
import type { DocumentSchemas } from './document-schemas';
import { overlay, type OperationFields } from './merge';
import type { Listed } from './paths';

/**
 * The operation of one operation route. It starts from what the mapping implies. What the framework
 * knows is laid over that, and then each `openapi`, from the outermost group inwards. `names` are
 * the variables of the path's template.
 */
export function toOperation(
  operationRoute: Listed,
  names: readonly string[],
  schemas: DocumentSchemas,
): Operation {
  const { route, segments } = operationRoute;
  const { name, tags, openapi = [] } = route.mapping;
  const { parameters, others, versionInAccept } = requirementsOf(operationRoute, segments);
  const implied: OperationFields = {
    ...(name !== undefined && { operationId: name }),
    ...(tags.length > 0 && { tags }),
    ...noticeFields(operationRoute),
    parameters,
    ...(others.length > 0 && { 'x-bestmatch-conditions': others }),
  };
  const merged = [implied, schemas.fromFramework(operationRoute), ...openapi].reduce(overlay, {});
  const converted = openapi.length > 0 ? schemas.fromMapping(merged, operationRoute) : merged;
  const operation = withMediaTypes(converted, operationRoute, versionInAccept);

  // A path parameter must be in the template, and under the name that it has there.
  const own = segments.flatMap(namesIn);
  operation.parameters = operation.parameters!.flatMap((parameter) => {
    if (parameter.in !== 'path') return parameter;
    const inTemplate = names[own.indexOf(parameter.name)];
    return inTemplate === undefined ? [] : { ...parameter, name: inTemplate, required: true };
  });
  return operation;
}

function noticeFields({ route, table, version }: Listed): OperationFields {
  const read = route.conditions.of(versionRule) && version;
  const notice = noticeOf(route.mapping, read, table.engine.settings.versioning);
  if (!notice?.sunset) return notice ? { deprecated: true } : {};
  const sunset = new Date(notice.sunset).toISOString().replace(/T00:00:00\.000Z|\.000/, '');
  return { deprecated: true, 'x-sunset': sunset };
}
