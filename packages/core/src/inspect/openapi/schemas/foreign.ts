import { isRecord } from '../../../errors/check';

/** A request is the `'input'` of its schema, and a response the `'output'`. */
export type Direction = 'input' | 'output';

type Converter = (options: object) => unknown;

/** The ways in which the schemas of other libraries write themselves as JSON Schema. */
interface ForeignSchema {
  readonly '~standard'?: { readonly jsonSchema?: Readonly<Record<Direction, Converter>> };
  readonly toJSONSchema?: Converter;
  readonly isFluentSchema?: boolean;
}

const MARKS = ['~standard', 'toJSONSchema', 'isFluentSchema'];

/** Zod would throw on a type that JSON Schema lacks, such as a `Date`. Others ignore the option. */
const LENIENT = { unrepresentable: 'any' };

/** Whether a value is a schema of another library, or any other object that is not plain data. */
export function isForeign(value: unknown): value is object {
  return isFromLibrary(value) || (isRecord(value) && !isPlain(value));
}

/** Whether a value has the marks of a library's schema. Such a schema may be a function. */
export function isFromLibrary(value: unknown): boolean {
  if (!isRecord(value) && typeof value !== 'function') return false;
  // The JSON Schema that zod has written has these members too, but does not enumerate them.
  const keys = isPlain(value) ? Object.keys(value) : undefined;
  return MARKS.some((key) => keys?.includes(key) ?? key in value);
}

function isPlain(value: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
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
