import { isRecord } from '../../errors/check';
import type { Content, Operation, Parameter, Schema } from './document';
import { isFromLibrary } from './schemas/foreign';

/** An Operation object, or a part of one, as a user or a framework gave it. */
export type OperationFields = Readonly<Record<string, unknown>>;

/**
 * Lays one description of a route over another. Objects are merged, parameters by their place and
 * name, and tags add up. Anything else is replaced. The result shares no object with `over`.
 */
export function overlay(under: OperationFields, over: OperationFields): OperationFields {
  const { tags, parameters } = over;
  const merged = mergeDeep(under, over) as Record<string, unknown>;
  if (Array.isArray(tags) && Array.isArray(under.tags)) {
    merged.tags = distinct([...under.tags, ...tags]);
  }
  if (parameters !== undefined) {
    const earlier = (under.parameters ?? []) as Parameter[];
    const byKey = new Map(earlier.map((parameter) => [keyOf(parameter), parameter]));
    for (const given of [copyOf(parameters)].flat().filter(isRecord) as Parameter[]) {
      byKey.set(keyOf(given), overlayParameter(byKey.get(keyOf(given)), given));
    }
    merged.parameters = [...byKey.values()];
  }
  return merged;
}

/** A copy of every object and list in a value. The schemas of other libraries are kept as they are. */
export function copyOf<Value>(value: Value): Value {
  return mergeDeep(undefined, value) as Value;
}

function mergeDeep(under: unknown, over: unknown): unknown {
  if (Array.isArray(over)) return over.map(copyOf);
  if (!isRecord(over) || isFromLibrary(over)) return over;
  // A reference stands for a whole object, so it does not mix with another.
  const mixes = isRecord(under) && !isFromLibrary(under) && !('$ref' in over) && !('$ref' in under);
  const fields = new Map(Object.entries(mixes ? under : {}));
  for (const [key, value] of Object.entries(over)) {
    if (value !== undefined) fields.set(key, mergeDeep(fields.get(key), value));
  }
  return Object.fromEntries(fields);
}

function overlayParameter(under: Parameter | undefined, over: Partial<Parameter>): Parameter {
  if (!under) {
    const lacksSchema = !over.schema && !over.content && !over.$ref;
    return { ...over, ...(lacksSchema && { schema: { type: 'string' } }) } as Parameter;
  }
  // The pattern or the values of a string say nothing about a number.
  const type = over.schema?.type;
  const dropsSchema = over.content || (type !== undefined && type !== under.schema?.type);
  const { schema, ...rest } = under;
  const merged = mergeDeep(dropsSchema ? rest : { ...rest, schema }, over) as Parameter;
  // A parameter that the mapping requires stays required, whatever a schema says.
  return under.required ? { ...merged, required: true } : merged;
}

/**
 * One operation that allows what any of several allows. Other fields come from the first that has
 * them.
 */
export function unite(operations: readonly Operation[]): Operation {
  const united = firstWins(operations);
  for (const key of ['tags', 'x-bestmatch-conditions'] as const) {
    if (united[key]) united[key] = distinct(operations.flatMap((one) => one[key] ?? []));
  }
  if (!operations.every(({ deprecated }) => deprecated)) delete united.deprecated;
  // The operation lasts as long as the last of its routes.
  const sunsets = operations.map((one) => one['x-sunset'] as string | undefined);
  if (sunsets.includes(undefined)) delete united['x-sunset'];
  else united['x-sunset'] = sunsets.sort((a, b) => Date.parse(b!) - Date.parse(a!))[0]!;

  united.parameters = uniteParameters(operations.map(({ parameters = [] }) => parameters));
  if (united.parameters.length === 0) delete united.parameters;

  if (united.requestBody) {
    const bodies = operations.map(({ requestBody }) => requestBody ?? { content: ANY_CONTENT });
    united.requestBody = uniteContents(bodies);
    if (!bodies.every((body) => 'required' in body && body.required)) {
      delete united.requestBody.required;
    }
  }
  const statuses = distinct(operations.flatMap(({ responses }) => Object.keys(responses)));
  united.responses = Object.fromEntries(
    statuses.map((status) => [
      status,
      uniteContents(operations.flatMap(({ responses }) => responses[status] ?? [])),
    ]),
  );
  return united;
}

/** A route that names no type, beside one that does, takes or gives any. */
const ANY_CONTENT: Content = { '*/*': {} };

function uniteContents<Holder extends { content?: Content }>(holders: readonly Holder[]): Holder {
  const united = firstWins(holders);
  if (holders.length === 1 || !united.content || '$ref' in united) return holders[0]!;
  const contents = holders.map(({ content }) => content ?? ANY_CONTENT);
  const entries = distinct(contents.flatMap(Object.keys)).map((type) => {
    const described = contents.flatMap((content) => content[type] ?? []);
    return [type, { ...firstWins(described), ...uniteSchemas(described) }];
  });
  return { ...united, content: Object.fromEntries(entries) as Content };
}

function uniteParameters(byRoute: readonly (readonly Parameter[])[]): Parameter[] {
  const byKey = new Map<string, Parameter[]>();
  for (const parameter of byRoute.flat()) {
    const key = keyOf(parameter);
    if (!byKey.get(key)?.push(parameter)) byKey.set(key, [parameter]);
  }
  return [...byKey.values()].map((same) => {
    if (same[0]!.$ref) return same[0]!;
    const required = same.length === byRoute.length && same.every((one) => one.required);
    return { ...firstWins(same), required, ...uniteSchemas(same) };
  });
}

function uniteSchemas(holders: readonly { schema?: Schema }[]): { schema?: Schema } {
  const given = holders.flatMap(({ schema }) => schema ?? []);
  const schemas = [...new Map(given.map((schema) => [JSON.stringify(schema), schema])).values()];
  return schemas.length > 1 ? { schema: { anyOf: schemas } } : {};
}

function keyOf({ name, in: place, $ref }: Partial<Parameter>): string {
  return `${$ref} ${place} ${place === 'header' ? String(name).toLowerCase() : name}`;
}

function firstWins<Item extends object>(items: readonly Item[]): Item {
  return items.reduceRight((later, item) => ({ ...later, ...item }));
}

function distinct<Item>(items: readonly Item[]): Item[] {
  return [...new Set(items)];
}
