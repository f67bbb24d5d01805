import { keyOfInput, sentValue, type ComparedInput, type Input } from '../conditions/input';
import type { ParsedRequest } from '../request/parsed-request';

/** The items that require some value of one header or query key. */
interface ValueGroup<Item> {
  readonly input: Pick<ComparedInput, 'kind' | 'name'>;
  readonly byValue: Map<string | undefined, Item[]>;
}

/**
 * Routes by a value that they require of a header or a query key, such as `Action=RunInstances`.
 * The rules still have to test what the index finds.
 */
export class ValueIndex<Item> {
  private readonly groups = new Map<string, ValueGroup<Item>>();
  private readonly requiringNone: Item[] = [];

  /**
   * An item that requires several values goes under the one that the fewest others have so far. So
   * routes that all require `Version=1` are still told apart by their `Action`.
   */
  add(inputs: readonly Input[], item: Item): void {
    const crowdAt = (input: ComparedInput): number => this.itemsAt(input).length;
    const [rarest] = inputs.filter(isRequired).sort((a, b) => crowdAt(a) - crowdAt(b));
    if (!rarest) return void this.requiringNone.push(item);
    const { kind, name, value } = rarest;
    const key = keyOfInput(rarest);
    if (!this.groups.has(key)) this.groups.set(key, { input: { kind, name }, byValue: new Map() });
    const { byValue } = this.groups.get(key)!;
    if (!byValue.get(value)?.push(item)) byValue.set(value, [item]);
  }

  remove(inputs: readonly Input[], item: Item): void {
    const input = inputs.filter(isRequired).find((one) => this.itemsAt(one).includes(item));
    const items = input ? this.itemsAt(input) : this.requiringNone;
    items.splice(items.indexOf(item), 1);
    if (!input || items.length > 0) return;
    const { byValue } = this.groups.get(keyOfInput(input))!;
    byValue.delete(input.value);
    if (byValue.size === 0) this.groups.delete(keyOfInput(input));
  }

  /** Every item whose required values the request sends, and perhaps a few more. */
  collect(request: ParsedRequest): Item[] {
    const found = [...this.groups.values()].map(
      ({ input, byValue }) => byValue.get(sentValue(input, request)) ?? [],
    );
    return this.requiringNone.concat(...found);
  }

  private itemsAt(input: ComparedInput): Item[] {
    return this.groups.get(keyOfInput(input))?.byValue.get(input.value) ?? [];
  }
}

function isRequired(input: Input): input is ComparedInput {
  return 'isRequired' in input && input.isRequired;
}
