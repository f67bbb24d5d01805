/*
 * A *snapshot* is a `WholeApp` as JSON: all that decides where a request goes, and no handlers.
 * `take.ts` makes one, `text.ts` prints and parses it, and `restore.ts` gives an app again. A
 * function of the user's cannot be kept, so the restored app has a *stand-in* for it.
 *
 * Invariant: every later release reads what this one writes. A change that an earlier release
 * could misread needs a new `VERSION`, and a sample in `test/formats`.
 */

export const FORMAT = 'bestmatch-snapshot';
export const VERSION = 1;

/** Stands where an option was a function. */
export const FUNCTION = '[function]';

export interface Snapshot {
  readonly format: typeof FORMAT;
  readonly version: number;
  /** In the order of mounting. */
  readonly routers: readonly RouterData[];
  /** In the order of the stack where that matters, and otherwise sorted. */
  readonly routes: readonly RouteData[];
  /** What the app did not show, as sentences. */
  readonly unknown: readonly string[];
}

/** One table at one mount. */
export interface RouterData {
  /** The mount path, with a number after it if several routers have that path. */
  readonly id: string;
  /** The id of the bestmatch router that it is mounted in. */
  readonly in?: string;
  readonly mount?: readonly MountData[];
  /** True if the routes are the framework's own. */
  readonly native?: boolean;
  /**
   * Set if the routes keep their order of adding. `'guards'` means that they count as middleware.
   */
  readonly unranked?: 'routes' | 'guards';
  /** Only the options that decide where a request goes. */
  readonly options?: Readonly<Record<string, unknown>>;
  readonly interceptors?: readonly InterceptorData[];
}

export interface MountData {
  readonly source: string;
  /** The path in our grammar, to be parsed under `options`. */
  readonly pattern?: string;
  readonly options?: Readonly<Record<string, unknown>>;
  readonly fromRoot?: boolean;
  /** The patterns that come before this one in a list of paths. */
  readonly earlier?: readonly string[];
}

export interface InterceptorData {
  readonly name: string;
  readonly path?: readonly string[];
  readonly exclude?: readonly string[];
  /**
   * Set if the interceptor has a `when`. Each route that it took has this word in its own `when`.
   */
  readonly when?: string;
}

export const LIST_FIELDS = ['host', 'query', 'headers', 'consumes', 'produces'] as const;

export interface RouteData extends Partial<
  Record<(typeof LIST_FIELDS)[number], readonly string[]>
> {
  /** The id of its router. */
  readonly router: string;
  readonly method?: readonly string[];
  readonly path: readonly (string | NativePathData)[];
  readonly version?: string;
  readonly deprecated?: Readonly<Record<string, unknown>>;
  /** The kinds of its custom conditions. */
  readonly conditions?: readonly string[];
  readonly order?: number;
  readonly name?: string;
  /** True if the route lists no method, and takes OPTIONS too. */
  readonly takesOptions?: boolean;
  /** Set if the route keeps its order of adding. It either ends a request or may pass it on. */
  readonly ordered?: 'answers' | 'mayPassOn';
  /** The `when` word of each interceptor that took the route. */
  readonly when?: readonly string[];
  readonly file?: string;
  readonly line?: number;
}

/**
 * The first three flags are fields of `NativePattern`. `leftmost` means that the pattern has a
 * `compare`, and `matcher` that only its `match` knows which paths it fits.
 */
export const PATH_FLAGS = [
  'trailingSlash',
  'emptyVariables',
  'opaque',
  'leftmost',
  'matcher',
] as const;

/** A path whose end is in the framework's own syntax. */
export interface NativePathData {
  readonly source: string;
  /** The path in our grammar, unless that is the same text as `source`. */
  readonly pattern?: string;
  /** How many segments at the start come from a group or a prefix. */
  readonly outerSegments?: number;
  readonly flags?: readonly (typeof PATH_FLAGS)[number][];
  readonly tail?: 'slash' | 'text';
  /** What the framework's matcher tests, as `/source/flags`. */
  readonly regex?: string;
  /** The paths that the framework tries after and before this one, as `keyOf` gives them. */
  readonly beats?: readonly string[];
  readonly losesTo?: readonly string[];
}

/** A path with an optional part gives two patterns with one source, so a key has both. */
export function keyOf({ source, pattern }: NativePathData): string {
  return pattern === undefined ? source : `${source} ${pattern}`;
}
