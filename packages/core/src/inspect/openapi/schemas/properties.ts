import { isRecord } from '../../../errors/check';
import type { Components } from './components';

interface Property {
  readonly name: string;
  readonly required: boolean;
  /** `undefined` for a property that only `required` names. */
  readonly schema: unknown;
}

/** What the parts of a schema say of one property. */
interface Mentions {
  required: boolean;
  /** From the parts that every object must fit. */
  readonly always: unknown[];
  /** From the parts that only some must fit, such as the branches of `anyOf`. */
  readonly sometimes: unknown[];
}

/** The properties that a converted schema of an object names, in any of its parts. */
export function propertiesOf(schema: unknown, components: Components): Property[] {
  const found = new Map<string, Mentions>();
  const mentionsOf = (name: string): Mentions => {
    if (!found.has(name)) found.set(name, { required: false, always: [], sometimes: [] });
    return found.get(name)!;
  };
  const seen = new Set<unknown>();
  const visit = (part: unknown, isDemanded: boolean): void => {
    if (!isRecord(part) || seen.has(part)) return;
    seen.add(part);
    for (const [name, own] of Object.entries(Object(part.properties))) {
      mentionsOf(name)[isDemanded ? 'always' : 'sometimes'].push(own);
    }
    for (const name of itemsOf(part.required)) mentionsOf(String(name)).required ||= isDemanded;
    for (const inner of [components.targetOf(part), ...itemsOf(part.allOf)])
      visit(inner, isDemanded);
    const branches = [part.anyOf, part.oneOf, Object.values(Object(part.dependentSchemas))];
    for (const inner of [...branches.flatMap(itemsOf), part.then, part.else]) visit(inner, false);
  };
  visit(schema, true);
  return [...found].map(([name, { required, always, sometimes }]) => ({
    name,
    required,
    schema: combined('allOf', always) ?? combined('anyOf', sometimes),
  }));
}

function combined(keyword: string, schemas: readonly unknown[]): unknown {
  const distinct = [...new Map(schemas.map((one) => [JSON.stringify(one), one])).values()];
  return distinct.length > 1 ? { [keyword]: distinct } : distinct[0];
}

function itemsOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}
