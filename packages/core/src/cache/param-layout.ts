import type { Variant } from '../path/variant';
import type { Variables } from '../pattern/capture';
import { namesIn } from '../pattern/parse';
import type { Automaton } from './automaton';
import { lineFor, storeParam } from './param-store';

/** A variable that is a whole segment. A linked list of these is quicker to read than an array. */
interface Param {
  readonly name: string;
  /** The index of its segment. */
  readonly position: number;
  /** The `case` of `storeParam` that sets it. */
  readonly line: number;
  readonly next: Param | undefined;
}

/**
 * Where the variables are in any path that fits a variant, if each is a whole segment or the rest
 * of the path. The automaton has noted where the segments start, so `params` is a few slices.
 */
export class ParamLayout {
  /** True if `slice` gives all the variables of a plainly spelt path. */
  readonly isSimple: boolean;

  private constructor(
    private readonly first: Param | undefined,
    /** A final `{*rest}`, with the index of its first segment. */
    private readonly rest: { readonly name: string; readonly position: number } | undefined,
    /** What to cut off the last variable: a listed extension such as `'json'`, or `'*'` for any. */
    private readonly extension: string | undefined,
  ) {
    this.isSimple = rest === undefined && extension === undefined;
  }

  /**
   * Gives `undefined` if slices cannot give the variables, as for `/{a}-{b}`. Routes share the
   * layouts in `known`, since fewer layouts are more likely to be in the processor's cache.
   */
  static of(variant: Variant, known: Map<string, ParamLayout>): ParamLayout | undefined {
    const { native, pattern } = variant.written;
    if (native?.match) return undefined;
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
    if (!known.has(key)) known.set(key, new ParamLayout(listOf(names, positions), rest, extension));
    return known.get(key);
  }

  /** The variables that are whole segments, as they stand in the URL. */
  slice(url: string, starts: Int32Array): Variables {
    const params: Variables = {};
    for (let param = this.first; param !== undefined; param = param.next) {
      const { position } = param;
      const value = url.substring(starts[position]!, starts[position + 1]! - 1);
      storeParam(param.line, params, param.name, value);
    }
    return params;
  }

  /**
   * Adds the variables to `params`, for any path that the automaton has just walked. Gives `undefined`
   * if a `{*rest}` is not plainly spelt, such as `/a%2Fb`, since that has its own rules for escapes.
   */
  read(url: string, automaton: Automaton, params: Variables): Variables | undefined {
    const { rest, extension } = this;
    if (rest && automaton.respelt >>> rest.position !== 0) return undefined;
    for (let param = this.first; param !== undefined; param = param.next) {
      let value = automaton.segment(url, param.position);
      if (extension !== undefined && param.next === undefined) {
        value = value.slice(0, extension === '*' ? value.lastIndexOf('.') : -extension.length - 1);
      }
      storeParam(param.line, params, param.name, value);
    }
    const { starts, count } = automaton;
    if (rest) params[rest.name] = url.slice(starts[rest.position]! - 1, starts[count]! - 1);
    return params;
  }
}

function listOf(
  names: readonly string[],
  positions: readonly number[],
  from = 0,
): Param | undefined {
  if (from === names.length) return undefined;
  const line = lineFor(names.slice(0, from + 1));
  return {
    name: names[from]!,
    position: positions[from]!,
    line,
    next: listOf(names, positions, from + 1),
  };
}

/** V8 keeps one copy of each property key, and a store is quickest when given that very copy. */
function asPropertyKey(name: string): string {
  return Object.keys({ [name]: name })[0]!;
}
