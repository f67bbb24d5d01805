import { isRecord } from '../../errors/check';
import type { Direction } from './schemas/foreign';
import { mapValues } from './schemas/keywords';

/** The fields of OpenAPI's objects that hold one object with schemas in it, or several by name. */
const HOLDS_OBJECT = /^(?:requestBody|get|put|post|delete|options|head|patch|trace)$/;
const HOLDS_OBJECTS = /^(?:parameters|requestBodies|content|encoding|headers|pathItems)$/;

/**
 * An Operation or Components object in which `change` has replaced the schema of each parameter,
 * header and media type.
 */
export function withSchemas<Value>(
  value: Value,
  change: (schema: unknown, direction: Direction) => unknown,
  direction: Direction = 'input',
): Value {
  if (!isRecord(value)) return value;
  const same = (inner: unknown): unknown => withSchemas(inner, change, direction);
  // A response has the opposite direction to its request, and so has the request of a callback.
  const opposite = (inner: unknown): unknown =>
    withSchemas(inner, change, direction === 'input' ? 'output' : 'input');
  return mapValues(value, (own, field) => {
    if (field === 'schema' && own !== undefined) return change(own, direction);
    if (field === 'responses') return each(own, opposite);
    if (field === 'callbacks') return each(own, (callback) => each(callback, opposite));
    if (HOLDS_OBJECTS.test(field)) return each(own, same);
    return HOLDS_OBJECT.test(field) ? same(own) : own;
  }) as Value;
}

function each(items: unknown, change: (item: unknown) => unknown): unknown {
  if (Array.isArray(items)) return items.map(change);
  return isRecord(items) ? mapValues(items, change) : items;
}
