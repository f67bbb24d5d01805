/*
 * Fastify's schemas are JSON Schema draft 7, and refer to each other by the `$id` that was given to
 * `addSchema`. OpenAPI 3.1 uses draft 2020-12, and refers to the document's components by pointer.
 * This file turns the first into the second.
 */
import type { FastifyInstance } from 'fastify';

export type Json = Record<string, unknown>;

interface Property {
  readonly name: string;
  readonly required: boolean;
  readonly schema: unknown;
}

/** A schema, and the one around it that its references starting with `#` are relative to. */
interface Located {
  readonly schema: unknown;
  readonly root: Json;
}

/** The keywords that hold a schema or a list of them, and those that hold schemas by name. */
const HOLDS_SCHEMAS =
  /^(?:(?:all|any|one)Of|not|if|then|else|contains|propertyNames|items|(?:prefix|additional|unevaluated)Items|(?:additional|unevaluated)Properties)$/;
const HOLDS_NAMED_SCHEMAS =
  /^(?:properties|patternProperties|definitions|\$defs|dependentSchemas)$/;
/** An object with none of these is Fastify 4's short form, which lists only the properties. */
const FULL_FORM = /^(?:type|properties|\$ref|(?:all|any|one)Of|enum|const|not|if|items)$/;

export function isObject(value: unknown): value is Json {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The schemas that operations refer to. Each keeps its name from one document to the next. */
export class Components {
  private readonly names = new Map<Json, string>();
  private readonly taken = new Set<string>();
  /** What has been referred to since `usedBy` began, and the scope that it is read in. */
  private used = new Map<Json, SchemaScope>();

  in(server: FastifyInstance): SchemaScope {
    return new SchemaScope(server, this);
  }

  /** Two scopes may each have a schema of one `$id`, so the second gets a number. */
  nameOf(root: Json, scope: SchemaScope): string {
    this.used.set(root, scope);
    let name = this.names.get(root);
    if (name !== undefined) return name;
    const id = typeof root.$id === 'string' ? root.$id : '';
    const wanted = id.replace(/^\w+:\/\/|#$/g, '').replace(/[^\w.-]+/g, '_') || 'Schema';
    name = wanted;
    for (let count = 2; this.taken.has(name); count++) name = `${wanted}_${count}`;
    this.taken.add(name);
    this.names.set(root, name);
    return name;
  }

  /** By name, the schemas that `describe` refers to, and those that they refer to in turn. */
  usedBy(describe: () => void): Json {
    this.used = new Map();
    describe();
    const schemas: [string, unknown][] = [];
    // The map grows while it is read.
    for (const [root, scope] of this.used)
      schemas.push([this.names.get(root)!, scope.convert(root)]);
    return Object.fromEntries(schemas);
  }
}

/** Reads schemas in one Fastify scope, whose shared schemas they may refer to. */
export class SchemaScope {
  constructor(
    private readonly server: FastifyInstance,
    private readonly components: Components,
  ) {}

  /** A schema as OpenAPI writes it, or `undefined` if it is no JSON Schema. */
  convert(given: unknown): unknown {
    const schema = toJsonSchema(given);
    return isObject(schema) ? this.rewrite(schema, schema) : schema;
  }

  /** What a schema refers to, if that is all it does, or else the schema itself. */
  resolve(given: unknown): unknown {
    const schema = toJsonSchema(given);
    if (!isObject(schema) || 'description' in schema) return schema;
    return this.target(schema.$ref, schema)?.schema ?? schema;
  }

  /** The properties of an object's schema, through `$ref`, `allOf`, `anyOf` and `oneOf`. */
  propertiesOf(given: unknown): Property[] {
    const schema = toJsonSchema(given);
    if (!isObject(schema)) return [];
    const found = new Map<string, unknown>();
    const required = new Set<unknown>();
    const seen = new Set<Json>();
    const visit = ({ schema: part, root }: Located, isDemanded: boolean): void => {
      if (!isObject(part) || seen.has(part)) return;
      seen.add(part);
      for (const [name, own] of Object.entries(isObject(part.properties) ? part.properties : {})) {
        if (!found.has(name)) found.set(name, this.rewrite(own, root));
      }
      if (isDemanded) for (const name of listIn(part.required)) required.add(name);
      const target = this.target(part.$ref, root);
      if (target) visit(target, isDemanded);
      for (const inner of listIn(part.allOf)) visit({ schema: inner, root }, isDemanded);
      for (const inner of [...listIn(part.anyOf), ...listIn(part.oneOf)]) {
        visit({ schema: inner, root }, false);
      }
    };
    visit({ schema, root: schema }, true);
    return [...found].map(([name, own]) => ({ name, required: required.has(name), schema: own }));
  }

  private rewrite(schema: unknown, root: Json): unknown {
    if (Array.isArray(schema)) return schema.map((inner) => this.rewrite(inner, root));
    if (!isObject(schema)) return schema;
    const { $id, $schema, $ref, nullable, ...keywords } = schema;
    const result: Json = {};
    for (const [key, value] of Object.entries(keywords)) {
      if (HOLDS_SCHEMAS.test(key)) result[key] = this.rewrite(value, root);
      else if (HOLDS_NAMED_SCHEMAS.test(key) && isObject(value)) {
        const named = Object.entries(value).map(([name, own]) => [name, this.rewrite(own, root)]);
        result[key] = Object.fromEntries(named);
      } else result[key] = value;
    }

    // A reference that leads nowhere is left out, as it would make the document invalid.
    const target = this.target($ref, root);
    if (target) {
      const name = this.components.nameOf(target.root, this);
      result.$ref = `#/components/schemas/${name}${target.pointer}`;
    }
    if (nullable === true && result.type) result.type = [...new Set([result.type, 'null'].flat())];
    if (!Array.isArray(result.items)) return result;
    const { items, additionalItems, ...rest } = result;
    return {
      ...rest,
      prefixItems: items,
      ...('additionalItems' in result && { items: additionalItems }),
    };
  }

  /** Follows `user`, `user#/properties/name`, `user#anchor`, or the same within `root`. */
  private target(ref: unknown, root: Json): (Located & { pointer: string }) | undefined {
    if (typeof ref !== 'string') return undefined;
    const [id = '', fragment = ''] = ref.split('#');
    const shared = id === '' ? undefined : this.sharedSchema(id, root);
    const owner = shared ?? root;
    const base = shared || id === '' ? '' : pointerTo(id, owner);
    const isPointer = fragment === '' || fragment.startsWith('/');
    const pointer = isPointer ? base?.concat(fragment) : pointerTo(`#${fragment}`, owner);
    const schema = pointer === undefined ? undefined : valueAt(pointer, owner);
    return schema === undefined ? undefined : { schema, root: owner, pointer: pointer! };
  }

  private sharedSchema(id: string, { $id: base }: Json): Json | undefined {
    const isRelative = typeof base === 'string' && URL.canParse(id, base);
    const ids = [id, `${id}#`, ...(isRelative ? [new URL(id, base).href] : [])];
    return ids.map((own) => this.server.getSchema(own)).find(isObject);
  }
}

/** Schemas of fluent-json-schema and of Zod 4 can write themselves as JSON Schema. Others cannot. */
function toJsonSchema(given: unknown): unknown {
  if (typeof given === 'boolean') return given;
  if (!isObject(given)) return undefined;
  if (given.isFluentSchema) return given.valueOf();
  if (typeof given.toJSONSchema === 'function') {
    return { ...given.toJSONSchema({ io: 'input', unrepresentable: 'any' }) };
  }
  const prototype: unknown = Object.getPrototypeOf(given);
  if (prototype !== null && Object.getPrototypeOf(prototype) !== null) return undefined;
  const entries = Object.entries(given);
  const isShortForm =
    entries.length > 0 && entries.every(([key, own]) => isObject(own) && !FULL_FORM.test(key));
  return isShortForm ? { type: 'object', properties: given } : given;
}

function listIn(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}

/** The JSON pointer to the part of a schema that has an `$id`. */
function pointerTo(id: string, schema: unknown): string | undefined {
  if (typeof schema !== 'object' || schema === null) return undefined;
  if ((schema as Json).$id === id) return '';
  for (const [key, inner] of Object.entries(schema)) {
    const rest = pointerTo(id, inner);
    if (rest === undefined) continue;
    return `/${encodeURIComponent(key.replaceAll('~', '~0').replaceAll('/', '~1'))}${rest}`.replaceAll(
      '%24',
      '$',
    );
  }
  return undefined;
}

function valueAt(pointer: string, schema: unknown): unknown {
  const keys = pointer.split('/').slice(1).map(decodeURIComponent);
  return keys.reduce<unknown>(
    (value, key) => (Object(value) as Json)[key.replaceAll('~1', '/').replaceAll('~0', '~')],
    schema,
  );
}
