import type { Pattern } from '../pattern/pattern';
import { piecesOf, type DoubleStar, type Piece, type Segment } from '../pattern/segment';
import { escapeSegment } from './escape';

/**
 * Prints a segment. The style `'message'` shows constraints: `{id:int}.json`. The style
 * `'template'` is for API documents: it gives `{id}.json`, escapes text as a URL does, and has `*`
 * for every wildcard without a name.
 */
export function printSegment(segment: Segment, style: 'message' | 'template'): string {
  const isTemplate = style === 'template';
  const print = (piece: Piece | DoubleStar): string => {
    if (piece.kind === 'literal') return isTemplate ? escapeSegment(piece.text) : piece.text;
    if (!isTemplate && piece.kind !== 'variable') return piece.key;
    if (!('name' in piece) || piece.name === undefined) return '*';
    const constraint = !isTemplate && piece.kind === 'variable' && piece.constraint;
    return `{${piece.name}${constraint ? `:${constraint.name ?? constraint.source}` : ''}}`;
  };
  return segment.kind === 'double-star' ? print(segment) : piecesOf(segment).map(print).join('');
}

/** A pattern for API documents: `/users/{id:\d+}` gives `/users/{id}`. */
export function pathTemplate({ segments }: Pick<Pattern, 'segments'>): {
  text: string;
  /**
   * The pattern has `?`, `*`, `**` or `{*rest}`, so the text does not say exactly what it matches.
   */
  hasWildcards: boolean;
} {
  const text = `/${segments.map((segment) => printSegment(segment, 'template')).join('/')}`;
  return { text, hasWildcards: segments.some(isWildcard) };
}

/** Whether a segment matches text that none of its variables holds, or more than one segment. */
export function isWildcard(segment: Segment): boolean {
  return (
    segment.kind === 'double-star' ||
    piecesOf(segment).some(({ kind }) => kind === 'star' || kind === 'one')
  );
}
