import { escapeSegment } from '../path/escape';
import type { Pattern } from '../pattern/pattern';
import { piecesOf } from '../pattern/segment';

/**
 * A pattern as an OpenAPI path template: `/users/{id:\d+}` gives `/users/{id}`. A pattern with `?`,
 * `*`, `**` or `{*rest}` has none, since a template's variables have names and stay in one segment.
 */
export function openApiPath({ segments }: Pattern): string | undefined {
  let path = '';
  for (const segment of segments) {
    if (segment.kind === 'double-star') return undefined;
    path += '/';
    for (const piece of piecesOf(segment)) {
      if (piece.kind === 'literal') path += escapeSegment(piece.text);
      else if (piece.kind === 'variable') path += `{${piece.name}}`;
      else return undefined;
    }
  }
  return path || '/';
}
