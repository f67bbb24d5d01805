/**
 * A path in a framework's own syntax, as an adapter describes it to the core. An optional part
 * gives two of these, with one `source`.
 */
export interface NativePattern {
  /** The path as the user wrote it. Matches and listings show this. */
  readonly source: string;
  /**
   * The path in our grammar, for the index and for ranking. The shape must fit every path that the
   * framework would give to the route.
   */
  readonly shape: string;
  /** The route also takes the path with a trailing slash, whatever `trailingSlashMatch` says. */
  readonly trailingSlash?: boolean;
  /** A variable that is a whole segment also takes an empty one. */
  readonly emptyVariables?: boolean;
  /** The least that a final `**` takes: a slash, or a slash and a character. By default, nothing. */
  readonly tail?: 'slash' | 'text';
  /**
   * The framework's matcher, for what the shape cannot say. It is given the part of the path that
   * the shape took, in its plain spelling and still escaped. It gives the framework's `params`, or
   * `undefined` if the path does not fit.
   */
  readonly match?: (path: string) => Record<string, unknown> | undefined;
  /** The framework's own regex for the paths that `match` accepts, if it has one. */
  readonly regex?: RegExp | undefined;
  /** `match` accepts every path that the shape fits, so it is called only for the winner. */
  readonly exact?: boolean;
  /** The path is a RegExp, so its shape says nothing. It ranks just above open patterns. */
  readonly opaque?: boolean;
  /** Ranks two patterns that both have this function. If it gives 0, `'leftmost'` decides. */
  readonly compare?: (other: NativePattern) => number;
}

export type Syntax = 'auto' | 'ant' | 'host';

/** Reads one path of a mapping as the framework does. `undefined` leaves it to our grammar. */
export type NativePathReader = (
  path: string | RegExp,
  syntax: Syntax,
) => readonly NativePattern[] | undefined;
