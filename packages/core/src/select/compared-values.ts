import { keyOfInput, type ComparedInput, type Input } from '../conditions/input';
import type { Pattern } from '../pattern/pattern';
import { HostIndex } from './host-index';

/** One value or host pattern, and how many routes name it. */
interface Counted<Item> {
  readonly item: Item;
  count: number;
}

/**
 * All that the routes of a table compare a request with: the values of headers and query keys, and
 * host patterns. The rules give the same answer for every other text, so the cache need not keep
 * what a client sent. The values are counted as routes come and go, so that no request has to
 * collect them.
 */
export class ComparedValues {
  readonly hosts = new HostIndex<Pattern>();
  private readonly hostsBySource = new Map<string, Counted<Pattern>>();
  private readonly valuesByInput = new Map<string, Map<string, Counted<string>>>();

  get hasHosts(): boolean {
    return this.hostsBySource.size > 0;
  }

  valuesOf(input: ComparedInput): ReadonlyMap<string, object> | undefined {
    return this.valuesByInput.get(keyOfInput(input));
  }

  /** Call this with 1 when a route is added, and with -1 when it is removed. */
  count(inputs: readonly Input[], change: 1 | -1): void {
    for (const input of inputs) {
      if ('patterns' in input) for (const one of input.patterns) this.countHost(one, change);
      if ('value' in input && input.value !== undefined)
        this.countValue(keyOfInput(input), input.value, change);
    }
  }

  private countHost(pattern: Pattern, change: number): void {
    const { item, count } = recount(this.hostsBySource, pattern.source, pattern, change);
    if (count === 0) this.hosts.remove(item, item);
    else if (count === change) this.hosts.add(item, item);
  }

  private countValue(key: string, value: string, change: number): void {
    const values = this.valuesByInput.get(key) ?? new Map<string, Counted<string>>();
    recount(values, value, value, change);
    if (values.size > 0) this.valuesByInput.set(key, values);
    else this.valuesByInput.delete(key);
  }
}

function recount<Item>(
  all: Map<string, Counted<Item>>,
  key: string,
  item: Item,
  change: number,
): Counted<Item> {
  const counted = all.get(key) ?? { item, count: 0 };
  counted.count += change;
  if (counted.count > 0) all.set(key, counted);
  else all.delete(key);
  return counted;
}
