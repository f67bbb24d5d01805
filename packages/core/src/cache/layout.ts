import { decode } from '../path/escape';
import type { Variant } from '../path/variant';
import type { Variables } from '../pattern/capture';
import { namesIn } from '../pattern/parse';

/** Where the variables are in any ordinary path that fits a variant. */
export class Layout {
  private constructor(
    private readonly names: readonly string[],
    /** The index of each variable's segment. */
    private readonly positions: readonly number[],
    /** The name of a final `{*rest}`, and the index of its first segment. */
    private readonly rest: string | undefined,
    private readonly restPosition: number,
  ) {}

  /** There is none if reading the variables takes more than cutting out whole segments. */
  static of({ written }: Variant, known: Map<string, Layout>): Layout | undefined {
    if (written.native?.match) return undefined;
    const { segments } = written.pattern;
    const names: string[] = [];
    const positions: number[] = [];
    let rest: string | undefined;
    for (const [i, segment] of segments.entries()) {
      for (const name of namesIn(segment)) {
        if (segment.kind === 'mixed' || name === '__proto__') return undefined;
        if (segment.kind === 'double-star') rest = asPropertyKey(name);
        else {
          names.push(asPropertyKey(name));
          positions.push(i);
        }
      }
    }
    // Routes share layouts, which keeps them in the processor's cache.
    const restPosition = rest === undefined ? 0 : segments.length - 1;
    const key = JSON.stringify([names, positions, rest, restPosition]);
    if (!known.has(key)) known.set(key, new Layout(names, positions, rest, restPosition));
    return known.get(key);
  }

  /** `end` is where the path stops, or where the extension that was cut off starts. */
  read(url: string, starts: Int32Array, end: number): Variables {
    const { names, positions, rest } = this;
    const params: Variables = {};
    for (let i = 0; i < names.length; i++) {
      const position = positions[i]!;
      params[names[i]!] = url.slice(starts[position], Math.min(starts[position + 1]! - 1, end));
    }
    if (rest !== undefined) params[rest] = url.slice(starts[this.restPosition]! - 1, end);
    return params;
  }

  /** Decodes what `read` gave, in place. A `{*rest}` has rules of its own, and is left to them. */
  decode(params: Variables): Variables | undefined {
    if (this.rest !== undefined) return undefined;
    for (const name of this.names) params[name] = decode(params[name]!)!;
    return params;
  }
}

/** V8 keeps one copy of each property key, and a store is quickest when given that very copy. */
function asPropertyKey(name: string): string {
  return Object.keys({ [name]: true })[0]!;
}
