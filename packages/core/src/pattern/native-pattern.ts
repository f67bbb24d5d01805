/**
 * A path in a framework's own syntax, as an adapter describes it to the core. An optional part
 * gives two of these, with one `source`.
 */
export interface NativePattern {
  /** As the user wrote it. Matches and listings show this. */
  readonly source: string;
  /** In our grammar. It is what gets indexed and ranked, and must fit all that the framework's would. */
  readonly shape: string;
  /** Also serves the path with a trailing slash, whatever `trailingSlashMatch` says. */
  readonly trailingSlash?: boolean;
  /** A variable that is a whole segment also takes an empty one. */
  readonly emptyVariables?: boolean;
  /** The least that a final `**` takes: a slash, or a slash and a character. By default, nothing. */
  readonly tail?: 'slash' | 'text';
  /**
   * The framework's matcher, for what the shape cannot say. It gets the plain spelling of the part of
   * the path that the shape took, still escaped, and gives the framework's `params` for it.
   */
  readonly match?: (path: string) => Record<string, unknown> | undefined;
  /** The framework's own regex for the paths that `match` accepts, if it has one. */
  readonly regex?: RegExp | undefined;
  /** `match` accepts whatever the shape fits, so only a winner needs it. Lookups stay fast. */
  readonly exact?: boolean;
  /** The shape says nothing (a RegExp path), so the pattern ranks just above open ones. */
  readonly opaque?: boolean;
  /** Two patterns that both have this compare by it, and on 0 by `'leftmost'`. */
  readonly compare?: (other: NativePattern) => number;
}

export type Syntax = 'auto' | 'ant' | 'host';

/** Reads one path of a mapping as the framework does, or leaves it to our grammar with `undefined`. */
export type NativePathReader = (
  path: string | RegExp,
  syntax: Syntax,
) => readonly NativePattern[] | undefined;
