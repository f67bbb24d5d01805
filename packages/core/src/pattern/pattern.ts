/**
 * The pattern language: parsing a pattern, fitting it to a path, and ranking two that fit. This
 * folder knows nothing of URLs or routes, so it serves host names and topics too.
 *
 * A *pattern* is a list of *segments*, cut at the separator of its *grammar*. A segment is a
 * literal, a variable, a star, a *double star* (`**` or `{*name}`, which take any number of
 * segments) or *mixed*: several *pieces*, as in `{name}.{format}`. A variable may have a
 * *constraint*, which is a regex or a named type. A pattern that ends in a double star is *open*.
 *
 * `/v2/{*name}/tags/{tag}` meets `/v2/a/b/tags/x` in three steps. `parse` makes its four segments.
 * `align` finds where each starts in the path: 0, 1, 3 and 4. `capture` cuts out the variables.
 *
 * Invariant: for a given pattern, fitting takes time linear in the path, unless the user has asked
 * for `regex: 'native'`.
 */

import type { PatternInfo } from '../types/pattern';
import { piecesOf, type Grammar, type Segment } from './segment';

/** A parsed pattern. A trailing slash is a last, empty literal, so `/` has one segment. */
export class Pattern implements PatternInfo {
  readonly variables: number = 0;
  readonly constrainedVariables: number = 0;
  readonly stars: number = 0;
  readonly doubleStars: number = 0;
  readonly length: number;
  readonly open: boolean;
  /** The pattern has only literals, so it equals any path that it fits. */
  readonly literal: boolean;

  constructor(
    readonly source: string,
    readonly segments: readonly Segment[],
    readonly grammar: Grammar,
  ) {
    let length = grammar.separator === '/' ? segments.length : segments.length - 1;
    for (const segment of segments) {
      if (segment.kind === 'double-star') {
        this.doubleStars++;
        length += 2;
        continue;
      }
      for (const piece of piecesOf(segment)) {
        length += piece.kind === 'literal' ? piece.text.length : 1;
        if (piece.kind === 'star') this.stars++;
        if (piece.kind === 'variable') this.variables++;
        if (piece.kind === 'variable' && piece.constraint) this.constrainedVariables++;
      }
    }
    const last = segments.at(-1);
    if (last?.kind === 'mixed' && last.pieces.at(-1)?.kind === 'star') {
      const before = last.pieces.at(-2);
      if (before?.kind === 'literal' && before.text.endsWith('.')) this.stars--;
    }
    this.length = length;
    this.open = last?.kind === 'double-star';
    this.literal = segments.every((segment) => segment.kind === 'literal');
  }

  /** Whether the two differ in nothing but the names of their variables. */
  sameShape(other: Pattern): boolean {
    return (
      this.segments.length === other.segments.length &&
      this.segments.every(({ kind, key }, i) => {
        return kind === other.segments[i]!.kind && key === other.segments[i]!.key;
      })
    );
  }
}
