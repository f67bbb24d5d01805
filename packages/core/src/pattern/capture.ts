import type { Segments } from './align';
import type { Pattern } from './pattern';

export type Variables = Record<string, string>;

/** Gives the text of a variable's value: decoded for `params`, or as sent for `rawParams`. */
export interface Spelling {
  /** The segment at `index`, or the part of it between two offsets of the decoded value. */
  part(index: number, from?: number, to?: number): string;
  /** The segment at `index`, as one of those that `{*rest}` took. */
  restPart(index: number): string;
}

function decodedSpelling({ values }: Segments): Spelling {
  return {
    part: (index, from, to) => values[index]!.slice(from, to),
    restPart: (index) => values[index]!.replace(/[/\\]/g, encodeURIComponent),
  };
}

/** The variables of a pattern that `align` has fitted to a path. */
export function capture(
  { segments, grammar }: Pattern,
  path: Segments,
  starts: readonly number[],
  spelling: Spelling = decodedSpelling(path),
): Variables {
  const variables: Variables = {};
  segments.forEach((segment, i) => {
    const index = starts[i]!;
    if (segment.kind === 'variable') {
      setOwn(variables, segment.name, spelling.part(index));
    } else if (segment.kind === 'mixed') {
      const bounds = segment.split(path.values[index]!, path.keys[index]!)!;
      segment.pieces.forEach((piece, p) => {
        if (piece.kind !== 'variable') return;
        setOwn(variables, piece.name, spelling.part(index, bounds[p], bounds[p + 1]));
      });
    } else if (segment.kind === 'double-star' && segment.name !== undefined) {
      let rest = '';
      for (let at = index; at < starts[i + 1]!; at++) {
        rest +=
          grammar.separator +
          (grammar.separator === '/' ? spelling.restPart(at) : spelling.part(at));
      }
      setOwn(variables, segment.name, rest);
    }
  });
  return variables;
}

/** Assigning to `__proto__` would call its setter rather than make a key. */
function setOwn(variables: Variables, name: string, value: string): void {
  if (name !== '__proto__') variables[name] = value;
  else {
    const descriptor = { value, enumerable: true, writable: true, configurable: true };
    Object.defineProperty(variables, name, descriptor);
  }
}

/**
 * A copy that is quick to add to. On Node 20, each key added to a spread copy makes a new hidden
 * class, so a spread is used only for `__proto__`, which `Object.assign` would lose.
 */
export function copyOf(variables: Variables): Variables {
  return Object.hasOwn(variables, '__proto__') ? { ...variables } : Object.assign({}, variables);
}
