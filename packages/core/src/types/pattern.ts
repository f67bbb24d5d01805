/** What a comparator sees of a pattern. */
export interface PatternInfo {
  readonly source: string;
  /** The number of variables, not counting `{*rest}`. */
  readonly variables: number;
  readonly constrainedVariables: number;
  /** The number of single stars, not counting a final `.*`. */
  readonly stars: number;
  /** The number of `**` and `{*rest}`. */
  readonly doubleStars: number;
  /** A variable counts as one character, and `{*rest}` as two. */
  readonly length: number;
  /** Whether the pattern ends in `**` or `{*rest}`. */
  readonly open: boolean;
}

/** Orders two patterns that both fit `path`. A negative number puts `a` first. */
export type Comparator = (a: PatternInfo, b: PatternInfo, path: string) => number;
export type ComparatorOption = 'ant' | 'path-pattern' | 'leftmost' | 'narrowest' | Comparator;
