import type { Variant } from '../path/variant';
import type { Variables } from '../pattern/capture';
import { namesIn } from '../pattern/parse';
import type { Automaton } from './automaton';

/**
 * Where the variables are in any path that fits a variant, if each is a whole segment or the rest
 * of the path. The automaton has noted where the segments start, so `params` is a few slices.
 */
export class ParamLayout {
  /** Nothing but `slice` is needed on a path that is plainly spelt. */
  readonly isSimple: boolean;

  private constructor(
    private readonly names: readonly string[],
    /** The index of each variable's segment. */
    private readonly positions: readonly number[],
    /** A final `{*rest}`, with the index of its first segment. */
    private readonly rest: { readonly name: string; readonly position: number } | undefined,
    /** The last variable is followed by a listed extension, or by any (`'*'`). */
    private readonly extension: string | undefined,
  ) {
    this.isSimple = rest === undefined && extension === undefined;
  }

  /** Routes share the layouts in `known`, which keeps them in the processor's cache. */
  static of(variant: Variant, known: Map<string, ParamLayout>): ParamLayout | undefined {
    const { native, pattern } = variant.written;
    if (native?.match || pattern.doubleStars > Number(pattern.open)) return undefined;
    const names: string[] = [];
    const positions: number[] = [];
    let rest: ParamLayout['rest'];
    for (const [position, segment] of pattern.segments.entries()) {
      for (const name of namesIn(segment).map(asPropertyKey)) {
        if (segment.kind === 'mixed' || name === '__proto__') return undefined;
        if (segment.kind === 'double-star') rest = { name, position };
        else {
          names.push(name);
          positions.push(position);
        }
      }
    }
    const isCut = variant.added === 'extension' && pattern.segments.at(-1)!.kind === 'variable';
    const extension = isCut ? (variant.listed ?? '*') : undefined;
    const key = JSON.stringify([names, positions, rest, extension]);
    if (!known.has(key)) known.set(key, new ParamLayout(names, positions, rest, extension));
    return known.get(key);
  }

  /** The variables that are whole segments, as they stand in the URL. */
  slice(url: string, starts: Int32Array): Variables {
    const { names, positions } = this;
    const params: Variables = {};
    for (let i = 0; i < names.length; i++) {
      const position = positions[i]!;
      params[names[i]!] = url.substring(starts[position]!, starts[position + 1]! - 1);
    }
    return params;
  }

  /**
   * Adds the variables to `params`, for any path that the automaton has just walked. It gives up on
   * a `{*rest}` that is not plainly spelt, which has its own rules for escapes.
   */
  read(url: string, automaton: Automaton, params: Variables): Variables | undefined {
    const { names, positions, rest, extension } = this;
    if (rest && automaton.respelt >>> rest.position !== 0) return undefined;
    for (let i = 0; i < names.length; i++) {
      let value = automaton.segment(url, positions[i]!);
      if (extension !== undefined && i === names.length - 1) {
        value = value.slice(0, extension === '*' ? value.lastIndexOf('.') : -extension.length - 1);
      }
      params[names[i]!] = value;
    }
    const { starts, count } = automaton;
    if (rest) params[rest.name] = url.slice(starts[rest.position]! - 1, starts[count]! - 1);
    return params;
  }
}

/** V8 keeps one copy of each property key, and a store is quickest when given that very copy. */
function asPropertyKey(name: string): string {
  return Object.keys({ [name]: true })[0]!;
}
