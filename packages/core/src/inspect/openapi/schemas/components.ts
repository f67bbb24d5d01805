import { isRecord } from '../../../errors/check';
import { compareText } from '../../../select/rank';
import { uniqueName } from '../unique-name';
import type { Direction } from './foreign';
import { mapValues } from './keywords';

export const SCHEMAS = '#/components/schemas/';

/** A schema that others refer to. */
export interface Component {
  /** The `$ref` that stands for the component until it has its final name. */
  readonly ref: string;
  /** The preferred name. The final one may differ, if another component has this name too. */
  readonly name: string;
  readonly direction: Direction;
  schema: unknown;
  /** True if it is from the option `components`. It is then listed even if nothing refers to it. */
  isGiven: boolean;
}

/**
 * The schemas of one document's `components`. They are named last, when it is known which are in
 * use and which are equal. A name thus depends on the document alone, and not on earlier calls.
 */
export class Components {
  private readonly byRef = new Map<unknown, Component>();

  add(name: string, direction: Direction): Component {
    // No name that a user gives can start with a NUL character.
    const ref = `${SCHEMAS}\0${this.byRef.size}`;
    const component = { ref, name: name || 'Schema', direction, schema: {}, isGiven: false };
    this.byRef.set(ref, component);
    return component;
  }

  at(ref: unknown): Component | undefined {
    return this.byRef.get(ref);
  }

  /** What a converted schema refers to, if it refers to a component. */
  targetOf(schema: unknown): unknown {
    return isRecord(schema) ? this.at(schema.$ref)?.schema : undefined;
  }

  /** Names the components that `content` leads to, and gives it with references by those names. */
  finish<Content>(content: Content): { content: Content; schemas: Record<string, unknown> } {
    const used = new Set([...this.byRef.values()].filter(({ isGiven }) => isGiven));
    const use = (component: Component): Set<Component> => used.add(component);
    this.relink(content, use);
    // The set grows while it is read.
    for (const { schema } of used) this.relink(schema, use);

    const groups = this.equalOnes([...used]);
    const names = namesOf(groups);
    const finalRef = (component: Component): string => SCHEMAS + names.get(component)!;
    const schemas = groups
      .map(([first]) => [names.get(first!)!, this.relink(first!.schema, finalRef)] as const)
      .sort(([a], [b]) => compareText(a, b));
    return { content: this.relink(content, finalRef), schemas: Object.fromEntries(schemas) };
  }

  /**
   * Groups the components that have one name and one meaning. Schemas may refer to each other in a
   * circle, so all start in one group, and groups are split until none has two that differ.
   */
  private equalOnes(components: readonly Component[]): Component[][] {
    let numbers = new Map<Component, number>();
    for (let count = 0; ;) {
      const byText = new Map<string, Component[]>();
      for (const component of components) {
        const schema = this.relink(component.schema, (target) => numbers.get(target));
        const text = JSON.stringify([component.name, schema]);
        if (!byText.get(text)?.push(component)) byText.set(text, [component]);
      }
      const groups = [...byText.values()];
      if (groups.length === count) return groups;
      count = groups.length;
      numbers = new Map(groups.flatMap((group, i) => group.map((one) => [one, i] as const)));
    }
  }

  /** A copy of a value in which each reference to a component is replaced. */
  private relink<Value>(value: Value, replace: (target: Component) => unknown): Value {
    if (Array.isArray(value)) return value.map((item) => this.relink(item, replace)) as Value;
    if (!isRecord(value)) return value;
    return mapValues(value, (own, key) => {
      const target = key === '$ref' && this.at(own);
      return target ? replace(target) : this.relink(own, replace);
    }) as Value;
  }
}

/**
 * Names the groups. If several prefer the name `Money`, it goes to the one from the option
 * `components`, or else to one that a response uses. One that only requests use then becomes
 * `MoneyInput`, and any other `Money_2`.
 */
function namesOf(groups: readonly (readonly Component[])[]): Map<Component, string> {
  const isOutput = (group: readonly Component[]): boolean =>
    group.some(({ direction }) => direction === 'output');
  const outputs = groups.filter(isOutput);
  const namesOfOutputs = new Set(outputs.map(([first]) => first!.name));
  const wanted = new Set(groups.map(([first]) => first!.name));
  const taken = new Set<string>();
  const names = new Map<Component, string>();
  // The components from the option count as outputs, and come first in the list.
  for (const group of new Set([...outputs, ...groups])) {
    const { name } = group[0]!;
    const isInputOfOther = !isOutput(group) && namesOfOutputs.has(name);
    const own = uniqueName(isInputOfOther ? `${name}Input` : name, taken, wanted);
    for (const component of group) names.set(component, own);
  }
  return names;
}
