/*
 * Tells `toOpenApi` where in an operation each part of a route's `schema` belongs. The schemas
 * themselves are passed on as the user wrote them, and the core converts them.
 */
import { isRecord, type Engine, type TableRoute } from '#core/adapter';
import type { Context } from '../framework/router';
import type { Registry } from '../routes/registry';

type ApiSource = NonNullable<Engine<unknown>['framework']['openApi']>;
type Json = Record<string, unknown>;

/** The fields of an Operation object that `@fastify/swagger` also takes from a route's `schema`. */
const OPERATION_FIELD =
  /^(?:summary|description|tags|operationId|deprecated|security|externalDocs|servers|x-.*)$/;
/** The tag by which `@fastify/swagger` hides a route. */
const HIDDEN_TAG = 'X-HIDDEN';
/** The core moves a schema under this type to the types in the route's `consumes` or `produces`. */
const JSON_TYPE = 'application/json';
/** An object with none of these keys is Fastify 4's short form, which lists only the properties. */
const FULL_FORM = /^(?:type|properties|\$ref|(?:all|any|one)Of|enum|const|not|if|items|~standard)$/;

export function describeSchemas(registryOf: () => Registry): ApiSource {
  const contextOf = (route: TableRoute): Context => registryOf().endpointAt(route.index).context;
  return {
    operationOf(route) {
      const { context, isSecondSpelling } = registryOf().endpointAt(route.index);
      const { schema } = context;
      if (isSecondSpelling) return 'hidden';
      if (!isRecord(schema)) return undefined;
      const { hide, tags } = schema;
      if (hide || (Array.isArray(tags) && tags.includes(HIDDEN_TAG))) return 'hidden';
      return toOperation(schema, context);
    },
    parametersOf(route) {
      const context = contextOf(route);
      const { params, query, querystring = query, headers } = Object(context.schema) as Json;
      return {
        path: inFullForm(params, context),
        query: inFullForm(querystring, context),
        header: inFullForm(headers, context),
      };
    },
    storeOf: (route) => contextOf(route).server,
  };
}

function toOperation(schema: Json, context: Context): Json {
  const responses = Object.entries(isRecord(schema.response) ? schema.response : {}).map(
    ([status, response]) => [
      status.replace(/xx$/, 'XX'),
      toResponse(response, schema.produces, context),
    ],
  );
  return {
    ...Object.fromEntries(Object.entries(schema).filter(([key]) => OPERATION_FIELD.test(key))),
    requestBody: { required: true, content: contentOf(schema.body, schema.consumes, context) },
    ...(responses.length > 0 && { responses: Object.fromEntries(responses) }),
  };
}

/** `@fastify/swagger` reads a response's `headers` from its schema, and so do we. */
function toResponse(given: unknown, types: unknown, context: Context): Json {
  const { headers, ...rest } = Object(given) as Json;
  const hasHeaders = isRecord(headers) && !isShortForm(given, context);
  const described = Object.entries(hasHeaders ? headers : {}).map(([name, schema]) => [
    name,
    { ...descriptionOf(schema), schema },
  ]);
  return {
    ...descriptionOf(given),
    ...(described.length > 0 && { headers: Object.fromEntries(described) }),
    content: contentOf(hasHeaders ? rest : given, types, context),
  };
}

/** Fastify takes one schema for every media type, or `{ content }` with one for each. */
function contentOf(given: unknown, types: unknown, context: Context): Json {
  if (isRecord(given) && isRecord(given.content)) {
    const entries = Object.entries(given.content).map(([type, media]) => {
      const { schema = {}, ...rest } = Object(media) as Json;
      return [type, { ...rest, schema: inFullForm(schema, context) }];
    });
    return Object.fromEntries(entries);
  }
  const listed: unknown[] = Array.isArray(types) && types.length > 0 ? types : [JSON_TYPE];
  return Object.fromEntries(listed.map((type) => [type, { schema: inFullForm(given, context) }]));
}

function inFullForm(schema: unknown, context: Context): unknown {
  return isShortForm(schema, context) ? { type: 'object', properties: schema } : schema;
}

function isShortForm(schema: unknown, { server }: Context): boolean {
  if (!server.version.startsWith('4.') || !isRecord(schema)) return false;
  const entries = Object.entries(schema);
  return entries.length > 0 && entries.every(([key, own]) => isRecord(own) && !FULL_FORM.test(key));
}

function descriptionOf(schema: unknown): { description?: string } {
  const { description } = Object(schema) as Json;
  return typeof description === 'string' ? { description } : {};
}
