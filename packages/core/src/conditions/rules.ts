/*
 * What a route may ask of a request besides its path.
 *
 * A *rule* is one kind of condition, such as the method or `produces`, and has a file of its own. A
 * rule checks what a mapping says, compiles that to a *value*, tests a request against a value,
 * says which of two values is the more specific, and words the *refusal* when no route is left. It
 * knows nothing of the table.
 *
 * A rule also declares what it reads of a request: its *inputs* for our cache (see `input.ts`), and
 * its `vary` for the caches on the way to the client.
 */
import { asList } from '../errors/check';
import type { FullMapping } from '../types/mapping';
import type { Settings } from '../options/settings';
import type { Pattern } from '../pattern/pattern';
import { consumesRule } from './consumes';
import { customRule } from './custom';
import { headersRule, queryRule } from './expression';
import { hostRule } from './host';
import { keyOfInput, type Input } from './input';
import { ALL_METHODS, methodRule, takesMethodOf } from './method';
import { producesRule } from './produces';
import type { ConditionField, Rule } from './rule';
import { versionRule } from './version';

/** The rules in the order of filtering. The first that leaves no route gives the status. */
export const RULES: readonly Rule[] = [
  hostRule,
  methodRule,
  consumesRule,
  producesRule,
  queryRule,
  headersRule,
  versionRule,
  customRule,
];

/** The rules in the order of ranking. `order` and the path come before them. */
export const RANKING: readonly Rule[] = [
  hostRule,
  queryRule,
  headersRule,
  consumesRule,
  producesRule,
  versionRule,
  methodRule,
  customRule,
];

/** What a route asks of a request besides its path. */
export class Conditions {
  /** The route's value for each rule, by the rule's index in `RULES`. */
  readonly values: readonly unknown[];
  /** A bit for each index of `values` that has a value. */
  readonly slots: number;
  readonly vary: readonly string[];
  readonly inputs: readonly Input[];
  /** The inputs that count even if the route does not take the request's method. */
  readonly inputsForOtherMethods: readonly Input[];
  /**
   * A key that routes share if they take the same methods and read the same parts of a request. All
   * the tenants of one path have one signature.
   */
  readonly signature: string;
  /** The route asks only for a method, so the answer can be known before a request arrives. */
  readonly methodOnly: boolean;
  /** The route asks for nothing but a method and perhaps a version. */
  readonly versionAtMost: boolean;
  /**
   * The conditions as text, without the method, host and version. Those three can each be written
   * in several ways, so their text cannot be compared.
   */
  readonly spelt: string;

  constructor(mapping: FullMapping, settings: Settings, takesOptions: boolean) {
    this.values = RULES.map((rule) => {
      const items = asList<unknown>(mapping[rule.field]);
      if (items.length > 0 || rule === versionRule) return rule.compile(items, settings);
      if (rule !== methodRule) return undefined;
      return takesOptions ? ALL_METHODS : rule.compile(items, settings);
    });
    const held = RULES.filter((rule) => this.of(rule) !== undefined);
    this.slots = held.reduce((bits, rule) => bits | (1 << RULES.indexOf(rule)), 0);
    this.vary = held.flatMap((rule) => rule.vary(this.of(rule), settings));
    const inputsOf = (rule: Rule): readonly Input[] => rule.inputs(this.of(rule), settings);
    this.inputs = held.flatMap(inputsOf);
    this.inputsForOtherMethods = held
      .filter((rule) => rule.countsForOtherMethods)
      .flatMap(inputsOf);
    const inputKeys = this.inputs.map(keyOfInput);
    this.signature = JSON.stringify([this.of(methodRule), this.slots, this.vary, inputKeys]);
    this.spelt = conditionsText({ ...mapping, method: [], host: [], version: undefined });
    this.methodOnly = held.length === 1;
    this.versionAtMost = held.every((rule) => rule === methodRule || rule === versionRule);
  }

  get hosts(): readonly Pattern[] | undefined {
    return this.of(hostRule);
  }

  takes(method: string): boolean {
    return takesMethodOf(this.of(methodRule)!, method);
  }

  of<Value>(rule: Rule<Value>): Value | undefined {
    return this.values[RULES.indexOf(rule)] as Value | undefined;
  }
}

/** The items in one field of a mapping, as text. A custom condition gives its `kind`. */
export function textsOf(mapping: FullMapping, field: ConditionField): readonly string[] {
  return field === 'conditions'
    ? mapping.conditions.map(({ kind }) => kind)
    : asList(mapping[field]);
}

/** The conditions of a mapping as sorted text. */
export function conditionsText(mapping: FullMapping): string {
  let text = '';
  for (const { field } of RULES) {
    const items = textsOf(mapping, field);
    if (items.length > 0) text += ` ${field}=${JSON.stringify(items.toSorted())}`;
  }
  return text;
}
