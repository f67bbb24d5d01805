import { namesIn } from '../pattern/parse';
import type { Matrix } from '../types/result';
import { decode } from './escape';
import type { PathMatch } from './path-match';

/** The `matrix` of a match. Its objects have no prototype, because the client picks their keys. */
export function matrixOf({ variant, path, starts }: PathMatch): Matrix {
  const matrix: Matrix = Object.create(null);
  const { cut } = path;
  if (!cut) return matrix;
  variant.pattern.segments.forEach((tried, i) => {
    const segment = variant.written.pattern.segments[i] ?? tried;
    const names = segment.kind === 'literal' ? [segment.text] : namesIn(segment);
    for (let index = starts[i]!; index < starts[i + 1]!; index++) {
      const content = cut[index];
      if (content === undefined) continue;
      for (const name of names.length > 0 ? names : [path.values[index]!]) {
        addPairs(matrix, name, content);
      }
    }
  });
  return matrix;
}

function addPairs(matrix: Matrix, name: string, content: string): void {
  for (const pair of content.split(';')) {
    const equals = pair.includes('=') ? pair.indexOf('=') : pair.length;
    if (equals === 0) continue;
    const pairs: Matrix[string] = (matrix[name] ??= Object.create(null));
    const values = (pairs[decode(pair.slice(0, equals))!] ??= []);
    for (const value of pair.slice(equals + 1).split(',')) values.push(decode(value)!);
  }
}
