import { checkOption, isRecord } from '#core/tooling';
import { checkIn, type Origin } from '../origin';
import { CONFIG, shapeAt, type ConfigShape } from '../shape';

/** What one file or variable says, or the overrides. */
export interface ConfigLayer {
  readonly origin: Origin;
  readonly values: Readonly<Record<string, unknown>>;
}

/** Checks the outermost keys, and turns text into the flags, numbers and lists that it stands for. */
export function toLayer(
  origin: Origin,
  given: unknown,
  ownKeys: readonly string[] = [],
): ConfigLayer {
  const keys = [...Object.keys(CONFIG.fields), ...ownKeys];
  const values = checkIn(
    () => origin.name,
    () => checkOption.object('', given, keys),
  );
  return { origin, values: readText(values, CONFIG) as ConfigLayer['values'] };
}

function readText(given: unknown, shape: ConfigShape | undefined): unknown {
  if (shape?.kind === 'value') {
    if (typeof given === 'string') return shape.read(given.trim());
    if (!shape.item) return given;
    if (Array.isArray(given)) return given.map((item) => readText(item, shape.item));
  }
  if (!shape || !isRecord(given)) return given;
  // Unlike an assignment, `fromEntries` makes `__proto__` a key like any other.
  return Object.fromEntries(
    Object.entries(given).map(([key, inner]) => [key, readText(inner, shapeAt(shape, key))]),
  );
}
