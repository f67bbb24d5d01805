import { checkField, checkOption, isRecord } from '../../errors/check';
import { quote } from '../../errors/text';
import type { MountedRoute } from '../../whole-app/app';
import { RESERVED_HEADERS } from './requirements';
import type { Content, OpenApiDocument } from './document';
import { copyOf, type OperationFields } from './merge';
import type { Asked } from './options';
import { withSchemas } from './schema-places';
import { Components } from './schemas/components';
import { mapValues } from './schemas/keywords';
import { propertiesOf } from './schemas/properties';
import { SchemaReader, type SchemaStore } from './schemas/reader';

const ADVICE =
  'Write JSON Schema, or a schema that offers Standard JSON Schema, as those of zod 4 do.';

/** All the schemas of one document, wherever they were written. */
export class DocumentSchemas {
  private readonly components = new Components();
  private readonly readers = new Map<SchemaStore | undefined, [SchemaReader, SchemaReader]>();
  /** The option `components`, less its `schemas`, with the schemas in it converted. */
  private readonly others: OperationFields;

  constructor(private readonly given: Asked['components']) {
    const { schemas = {}, ...others } = given;
    const reader = this.readerFor(undefined, 'document');
    for (const name of Object.keys(schemas)) {
      if (!reader.define(name)) failOption(`components.schemas.${name}`, schemas[name]);
    }
    this.others = withSchemas(
      copyOf(others),
      (schema, direction) => reader.read(schema, direction) ?? failOption('components', schema),
    );
  }

  /** What the framework says of a route, as an Operation object. */
  fromFramework(mounted: MountedRoute): OperationFields {
    const { route, table } = mounted;
    const { openApi } = table.engine.framework;
    const given = openApi?.operationOf(route);
    if (!isRecord(given)) return {};
    const reader = this.readerFor(mounted, 'framework');
    const { requestBody, responses, ...operation } = withSchemas(given, (schema, direction) =>
      reader.read(schema, direction),
    );
    const parameters = Object.entries(openApi!.parametersOf?.(route) ?? {}).flatMap(
      ([place, schema]) => this.parametersIn(place, reader.read(schema, 'input')),
    );
    return {
      ...operation,
      ...(parameters.length > 0 && { parameters }),
      ...(hasSchema(requestBody) && { requestBody }),
      ...(isRecord(responses) && {
        responses: mapValues(responses, (response, status) => this.complete(response, status)),
      }),
    };
  }

  /** An operation into which a route's `openapi` has been merged, with its schemas converted. */
  fromMapping(operation: OperationFields, mounted: MountedRoute): OperationFields {
    const reader = this.readerFor(mounted, 'document');
    const advice = `It is a schema of ${quote(mounted.route.mapping.path[0])}. ${ADVICE}`;
    return withSchemas(
      operation,
      (schema, direction) =>
        reader.read(schema, direction) ?? checkField.fail('openapi', schema, advice),
    );
  }

  /** The operations with final references, and the components that those lead to. */
  finish<Operations>(described: Operations): {
    operations: Operations;
    components: OpenApiDocument['components'];
  } {
    const { content, schemas } = this.components.finish({ described, others: this.others });
    const all = { ...(Object.keys(schemas).length > 0 && { schemas }), ...content.others };
    const components = Object.keys(all).length > 0 ? all : undefined;
    return { operations: content.described, components };
  }

  /** One parameter for each property of an object's schema. */
  private parametersIn(place: string, schema: unknown): OperationFields[] {
    return propertiesOf(schema, this.components)
      .filter(({ name }) => place !== 'header' || !RESERVED_HEADERS.includes(name.toLowerCase()))
      .map(({ name, required, schema: own }) => ({
        name,
        in: place,
        required: required || place === 'path',
        ...this.descriptionOf(own),
        schema: own,
      }));
  }

  /**
   * Completes a framework's response, which is mostly a bare schema, with that schema's
   * description.
   */
  private complete(response: unknown, status: string): OperationFields {
    const { content, ...rest } = response as { content?: Content };
    return {
      ...this.descriptionOf(Object.values(content ?? {})[0]?.schema),
      ...rest,
      ...(status !== '204' && hasSchema(response) && { content }),
    };
  }

  private descriptionOf(schema: unknown): { description?: string } {
    const description = [schema, this.components.targetOf(schema)]
      .map((one) => (Object(one) as OperationFields).description)
      .find((text) => typeof text === 'string');
    return description === undefined ? {} : { description };
  }

  private readerFor(
    mounted: MountedRoute | undefined,
    writtenFor: 'framework' | 'document',
  ): SchemaReader {
    const store = mounted?.table.engine.framework.openApi?.storeOf?.(mounted.route);
    const create = (mayReferOutside: boolean): SchemaReader =>
      new SchemaReader(this.components, {
        given: this.given.schemas ?? {},
        store,
        mayReferOutside,
      });
    if (!this.readers.has(store)) this.readers.set(store, [create(false), create(true)]);
    return this.readers.get(store)![writtenFor === 'framework' ? 0 : 1];
  }
}

/** Whether a body has a schema. A foreign schema that offers no JSON Schema does not count. */
function hasSchema(holder: unknown): boolean {
  const { content = {} } = Object(holder) as { content?: Content };
  return Object.values(content).some(({ schema }) => schema !== undefined);
}

function failOption(key: string, schema: unknown): never {
  checkOption.fail(key, schema, ADVICE);
}
