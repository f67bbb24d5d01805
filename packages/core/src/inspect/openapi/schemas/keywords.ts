/* The keywords of draft 7 and of OpenAPI 3.0, as OpenAPI 3.1 (draft 2020-12) writes them. */
import { isRecord } from '../../../errors/check';
import { isPortable, toUnicodeSyntax } from '../../../pattern/regex-syntax';
import type { Schema } from '../document';
import { isForeign, type Direction } from './foreign';

/** The keywords that hold a schema or a list of them. */
const HOLDS_SCHEMAS =
  /^(?:(?:all|any|one)Of|not|if|then|else|contains|contentSchema|propertyNames|items|(?:prefix|additional|unevaluated)Items|(?:additional|unevaluated)Properties)$/;
/** The keywords that hold schemas by name. */
export const HOLDS_NAMED_SCHEMAS =
  /^(?:properties|patternProperties|definitions|\$defs|dependencies|dependentSchemas)$/;
/**
 * The keywords that only serve to resolve references. They are dropped, since each reference is
 * rewritten to lead to a component.
 */
const FOR_REFERENCES =
  /^(?:definitions|\$(?:defs|id|schema|anchor|async|(?:dynamic|recursive)(?:Ref|Anchor)|ref))$/;
/** The keywords that can refuse `null` even where `type` allows it, besides `enum`. */
const MAY_REFUSE_NULL = /^(?:\$ref|(?:all|any|one)Of|not|if|const)$/;
const ANNOTATION = /^(?:title|description|default|examples?|deprecated|(?:read|write)Only|x-.*)$/;

/**
 * One level of a schema, with `$ref` in place of its own reference. `convert` is called for each
 * schema inside it.
 */
export function toDraft2020(
  given: Schema,
  $ref: string | undefined,
  direction: Direction,
  convert: (inner: unknown) => unknown,
): Schema {
  const entries = Object.entries(given).flatMap(([key, value]): [string, unknown][] => {
    if (FOR_REFERENCES.test(key) || key === 'nullable' || value === undefined) return [];
    // Without its pattern, the schema under `not` would fit more values, and so refuse them.
    if (key === 'not' && losesPattern(value)) return [];
    if (HOLDS_SCHEMAS.test(key)) {
      return [[key, Array.isArray(value) ? value.map(convert) : convert(value)]];
    }
    if (!HOLDS_NAMED_SCHEMAS.test(key) || !isRecord(value)) return [[key, value]];
    // A list in `dependencies` holds the names of properties.
    return [[key, mapValues(value, (own) => (Array.isArray(own) ? own : convert(own)))]];
  });
  const schema: Schema = { ...Object.fromEntries(entries), ...($ref !== undefined && { $ref }) };
  const converted = withValidPatterns(withSplitDependencies(withPrefixItems(schema)));
  return given.nullable === true ? allowingNull(converted, direction) : converted;
}

export function mapValues(
  object: object,
  change: (value: unknown, key: string) => unknown,
): Record<string, unknown> {
  return Object.fromEntries(Object.entries(object).map(([key, own]) => [key, change(own, key)]));
}

/** Draft 7 writes a tuple as a list in `items`, and ignores `additionalItems` without one. */
function withPrefixItems({ additionalItems, ...schema }: Schema): Schema {
  const { items, ...rest } = schema;
  if (!Array.isArray(items)) return schema;
  return {
    ...rest,
    ...(items.length > 0 && { prefixItems: items }),
    ...(additionalItems !== undefined && { items: additionalItems }),
  };
}

function withSplitDependencies({ dependencies, ...schema }: Schema): Schema {
  for (const [name, own] of Object.entries(isRecord(dependencies) ? dependencies : {})) {
    const keyword = Array.isArray(own) ? 'dependentRequired' : 'dependentSchemas';
    schema[keyword] = { ...(schema[keyword] as Schema), [name]: own };
  }
  return schema;
}

/** Validators compile patterns with the `u` flag. One that has no spelling for that is left out. */
function withValidPatterns({ ...schema }: Schema): Schema {
  if (typeof schema.pattern === 'string') {
    schema.pattern = validPattern(schema.pattern);
    if (schema.pattern === undefined) delete schema.pattern;
  }
  if (isRecord(schema.patternProperties)) {
    const all = Object.entries(schema.patternProperties);
    const kept = all
      .map(([key, own]) => [validPattern(key), own])
      .filter(([key]) => key !== undefined);
    schema.patternProperties = Object.fromEntries(kept);
    // These two keywords would otherwise apply to the properties of the pattern that was left out.
    if (kept.length < all.length) {
      delete schema.additionalProperties;
      delete schema.unevaluatedProperties;
    }
  }
  return schema;
}

function losesPattern(schema: unknown): boolean {
  if (typeof schema !== 'object' || !schema || isForeign(schema)) return false;
  return Object.entries(schema).some(([key, value]) =>
    key === 'pattern' && typeof value === 'string'
      ? validPattern(value) === undefined
      : losesPattern(value),
  );
}

function validPattern(written: string): string | undefined {
  if (isPortable(written)) return written;
  try {
    return [toUnicodeSyntax(written)].find(isPortable);
  } catch {
    return undefined;
  }
}

/**
 * Rewrites `nullable: true`. For Fastify's validator, it adds `null` to `type`, and the other
 * keywords still apply. Fastify's serializer sends the `null` whatever the other keywords say.
 */
function allowingNull(schema: Schema, direction: Direction): Schema {
  const { type, enum: values } = schema;
  const typed = type ? { ...schema, type: [...new Set([type, 'null'].flat())] } : schema;
  if (type && direction === 'input') return typed;
  if (!Object.keys(schema).some((key) => MAY_REFUSE_NULL.test(key))) {
    return Array.isArray(values) ? { ...typed, enum: [...new Set([...values, null])] } : typed;
  }
  const part = (isAnnotation: boolean): Schema =>
    Object.fromEntries(
      Object.entries(schema).filter(([key]) => ANNOTATION.test(key) === isAnnotation),
    );
  return { ...part(true), anyOf: [part(false), { type: 'null' }] };
}
