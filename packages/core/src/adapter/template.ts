import { openApiPath } from '../inspect/openapi-path';
import type { Pattern } from '../pattern/pattern';
import { piecesOf, type Piece } from '../pattern/segment';

/** A pattern for a framework's API docs: `{name}` for each variable, and `*` for each wildcard. */
export function pathTemplate(pattern: Pattern): { text: string; hasWildcards: boolean } {
  const exact = openApiPath(pattern);
  if (exact !== undefined) return { text: exact, hasWildcards: false };
  const spell = (piece: Piece): string =>
    piece.kind === 'literal' ? piece.text : piece.kind === 'variable' ? `{${piece.name}}` : '*';
  const segments = pattern.segments.map((segment) => {
    if (segment.kind !== 'double-star') return piecesOf(segment).map(spell).join('');
    return segment.name === undefined ? '*' : `{${segment.name}}`;
  });
  return { text: `/${segments.join('/')}`, hasWildcards: true };
}
