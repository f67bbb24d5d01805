import type { Engine, TableRoute } from '#core/adapter';
import type { Registry } from '../routes/registry';
import { Components, isObject, type Json, type SchemaScope } from './components';

type ApiSource = NonNullable<Engine<unknown>['framework']['openApi']>;

/** The fields of an Operation object that `@fastify/swagger` also takes from a route's `schema`. */
const OPERATION_FIELD =
  /^(?:summary|description|tags|operationId|deprecated|security|externalDocs|servers|x-.*)$/;
/** The tag by which `@fastify/swagger` hides a route. */
const HIDDEN_TAG = 'X-HIDDEN';
/** OpenAPI ignores parameters for these. */
const RESERVED_HEADERS = ['accept', 'content-type', 'authorization'];
/** The core moves what is under this type to those of the route's `consumes` or `produces`. */
const JSON_TYPE = 'application/json';

/** Tells `toOpenApi` what the routes' schemas say. */
export function describeSchemas(registryOf: () => Registry): ApiSource {
  const components = new Components();
  const operationOf: ApiSource['operationOf'] = (route) => {
    const { context, isSecondSpelling } = registryOf().endpointAt(route.index);
    const { schema, server } = context;
    if (isSecondSpelling) return 'hidden';
    if (!isObject(schema)) return undefined;
    const { hide, tags } = schema;
    if (hide || (Array.isArray(tags) && tags.includes(HIDDEN_TAG))) return 'hidden';
    return toOperation(schema, route, components.in(server));
  };
  return {
    operationOf,
    components() {
      const schemas = components.usedBy(() => registryOf().engine.routes.forEach(operationOf));
      return Object.keys(schemas).length > 0 ? { schemas } : undefined;
    },
  };
}

function toOperation(schema: Json, route: TableRoute, scope: SchemaScope): Json {
  const isInPath = (name: string): boolean =>
    route.patterns.some(({ pattern }) =>
      [':', '}'].some((end) => pattern.source.includes(`{${name}${end}`)),
    );
  const parameters = [
    ...parametersOf(schema.params, 'path', scope).filter(({ name }) => isInPath(name)),
    ...parametersOf(schema.querystring ?? schema.query, 'query', scope),
    ...parametersOf(schema.headers, 'header', scope).filter(
      ({ name }) => !RESERVED_HEADERS.includes(name.toLowerCase()),
    ),
  ];
  const body = contentOf(schema.body, schema.consumes, scope);
  const responses = Object.entries(isObject(schema.response) ? schema.response : {}).map(
    ([status, response]) => [
      status.replace(/xx$/, 'XX'),
      toResponse(response, status, schema.produces, scope),
    ],
  );
  return {
    ...Object.fromEntries(Object.entries(schema).filter(([key]) => OPERATION_FIELD.test(key))),
    ...(parameters.length > 0 && { parameters }),
    ...(body && { requestBody: { required: true, content: body } }),
    ...(responses.length > 0 && { responses: Object.fromEntries(responses) }),
  };
}

/** One parameter for each property of an object's schema. */
function parametersOf(
  schema: unknown,
  place: string,
  scope: SchemaScope,
): (Json & { name: string })[] {
  return scope.propertiesOf(schema).map(({ name, required, schema: own }) => ({
    name,
    in: place,
    required: required || place === 'path',
    ...descriptionOf(own),
    schema: own,
  }));
}

function toResponse(given: unknown, status: string, types: unknown, scope: SchemaScope): Json {
  const { description = 'The response' } = descriptionOf(scope.resolve(given));
  const { headers } = Object(given) as Json;
  const described = Object.entries(isObject(headers) ? headers : {}).map(([name, header]) => [
    name,
    { ...descriptionOf(header), schema: scope.convert(header) ?? {} },
  ]);
  const content = status === '204' ? undefined : contentOf(given, types, scope);
  return {
    description,
    ...(described.length > 0 && { headers: Object.fromEntries(described) }),
    ...(content && { content }),
  };
}

/** Fastify takes one schema for every media type, or `{ content }` with one for each. */
function contentOf(given: unknown, types: unknown, scope: SchemaScope): Json | undefined {
  if (isObject(given) && isObject(given.content)) {
    const entries = Object.entries(given.content).map(([type, media]) => {
      const { schema, ...rest } = Object(media) as Json;
      return [type, { ...rest, schema: scope.convert(schema) ?? {} }];
    });
    return Object.fromEntries(entries);
  }
  const schema = scope.convert(given);
  if (schema === undefined) return undefined;
  if (isObject(schema)) delete schema.headers;
  const listed: unknown[] = Array.isArray(types) && types.length > 0 ? types : [JSON_TYPE];
  return Object.fromEntries(listed.map((type) => [type, { schema }]));
}

function descriptionOf(schema: unknown): { description?: string } {
  const { description } = Object(schema) as Json;
  return typeof description === 'string' ? { description } : {};
}
