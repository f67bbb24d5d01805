import type { Pattern } from '../pattern/pattern';
import { piecesOf, type DoubleStar, type Piece, type Segment } from '../pattern/segment';
import { escapeSegment } from './escape';

/**
 * A segment as text. A `'message'` shows what it asks for: `{id:int}.json`. A `'template'` is for
 * API documents: it has `{id}.json`, text as a URL spells it, and `*` for every wildcard.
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
  /** It has `?`, `*`, `**` or `{*rest}`, so the text does not say exactly what it matches. */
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
