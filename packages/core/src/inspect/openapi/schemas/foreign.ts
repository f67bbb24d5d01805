import { isRecord } from '../../../errors/check';

/** A request is the `'input'` of its schema, and a response the `'output'`. */
export type Direction = 'input' | 'output';

type Converter = (options: object) => unknown;

/** The ways in which the schemas of other libraries write themselves as JSON Schema. */
interface ForeignSchema {
  readonly '~standard'?: { readonly jsonSchema?: Readonly<Record<Direction, Converter>> };
  /** Zod before 4.2. */
  readonly toJSONSchema?: Converter;
  readonly isFluentSchema?: boolean;
}

/** Zod would throw on a type that JSON Schema lacks, such as a `Date`. Others ignore the option. */
const LENIENT = { unrepresentable: 'any' };

/** Whether a value is a schema of another library, or anything else that is not plain data. */
export function isForeign(value: unknown): value is object {
  if (!isRecord(value)) return typeof value === 'function';
  const prototype: unknown = Object.getPrototypeOf(value);
  const isInstance = prototype !== null && Object.getPrototypeOf(prototype) !== null;
  // The JSON Schema that Zod has written has a `~standard` too, but one that is not enumerable.
  return isInstance || !!value.isFluentSchema || Object.keys(value).includes('~standard');
}

/** The JSON Schema of a foreign schema, or `undefined` if it offers none. */
export function jsonSchemaOf(schema: ForeignSchema, direction: Direction): unknown {
  if (schema.isFluentSchema) return schema.valueOf();
  const standard = schema['~standard']?.jsonSchema;
  if (!standard) return schema.toJSONSchema?.({ io: direction, ...LENIENT });
  const write = (target: string): unknown =>
    standard[direction]({ target, libraryOptions: LENIENT });
  try {
    return write('draft-2020-12');
  } catch {
    // A library may offer only one of the two drafts.
    return write('draft-07');
  }
}
