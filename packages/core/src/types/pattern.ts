/** What a comparator sees of a pattern. */
export interface PatternInfo {
  readonly source: string;
  /** `{*rest}` is not among them. */
  readonly variables: number;
  readonly constrainedVariables: number;
  /** A `.*` at the end is not among them. */
  readonly stars: number;
  /** `**` and `{*rest}`. */
  readonly doubleStars: number;
  /** A variable counts as one character, and `{*rest}` as two. */
  readonly length: number;
  /** Ends in `**` or `{*rest}`. */
  readonly open: boolean;
}

/** Orders two patterns that both fit `path`. A negative number puts `a` first. */
export type Comparator = (a: PatternInfo, b: PatternInfo, path: string) => number;
export type ComparatorOption = 'ant' | 'path-pattern' | 'leftmost' | 'narrowest' | Comparator;
