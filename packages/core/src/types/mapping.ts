/*
 * This folder has the public types. A *mapping* says which requests a route takes, *options* set up
 * a table, and the result of matching is a *match* or a *miss*.
 *
 * Invariant: the folder holds no code, and imports from no other folder.
 */
import type { Condition } from './condition';

type OneOrMore<Item> = Item | readonly Item[];

/** What the `Deprecation`, `Sunset` and `Link` headers say. Dates are `Date`s or ISO 8601 strings. */
export interface Deprecation {
  since?: Date | string | undefined;
  sunset?: Date | string | undefined;
  /** A page about the deprecation. */
  link?: string | undefined;
  /** Where the replacement is, sent as `rel="successor-version"`. */
  successor?: string | undefined;
  /** A page about the sunset, sent as `rel="sunset"`. */
  sunsetLink?: string | undefined;
  /** From the sunset on, the answer is 410. */
  enforce?: boolean | undefined;
}

/**
 * Add fields to this interface to type the `meta` of your routes.
 *
 * @example
 * declare module 'bestmatch' {
 *   interface RouteMeta {
 *     scope?: string;
 *   }
 * }
 */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface RouteMeta {}

/** Any key will do until `RouteMeta` has a field. From then on, a misspelt key does not compile. */
type Meta = Readonly<
  [keyof RouteMeta] extends [never] ? Record<string, unknown> : Partial<RouteMeta>
>;

/** What a group says of all its routes. `docs/conditions.md` has the meaning of each field. */
export interface GroupMapping<Path extends string = string> {
  path?: OneOrMore<Path> | undefined;
  /** A route with no method takes every method but OPTIONS. */
  method?: OneOrMore<string> | undefined;
  host?: OneOrMore<string> | undefined;
  query?: OneOrMore<string> | undefined;
  headers?: OneOrMore<string> | undefined;
  consumes?: OneOrMore<string> | undefined;
  produces?: OneOrMore<string> | undefined;
  /** `'2'`, `'2+'`, `'1..2'`, or a list of these. `'neutral'` means none, even under `allRoutes`. */
  version?: OneOrMore<string> | undefined;
  /** If the request's version has a notice too, the earlier of each date is sent. */
  deprecated?: Deprecation | undefined;
  conditions?: OneOrMore<Condition> | undefined;
  profile?: OneOrMore<string> | undefined;
  /** Lower goes first, before anything else is compared. */
  order?: number | undefined;
  /** The name by which `url` and `remove` find the route. A group does not pass its name on. */
  name?: string | undefined;
  tags?: OneOrMore<string> | undefined;
  /** Your own data, merged key by key from the groups inwards. Ranking ignores it. */
  meta?: Meta | undefined;
  /** Acknowledges what `conflicts` finds about the route, so that it is no longer reported. */
  ignoreConflicts?: boolean | undefined;
  /** An OpenAPI Operation object to merge into what `toOpenApi` writes, or `false` for no entry. */
  openapi?: Readonly<Record<string, unknown>> | false | undefined;
  /**
   * In an adapter, the syntax of the path: ours (`'ant'`), the framework's (`'host'`), or either.
   */
  syntax?: 'auto' | 'ant' | 'host' | undefined;
}

/** Which requests a route takes. */
export interface Mapping<Path extends string = string> extends GroupMapping<Path> {
  path: OneOrMore<Path>;
}

/** A mapping joined with those of its groups. Every list is there, if only empty. */
export interface FullMapping {
  readonly path: readonly string[];
  readonly method: readonly string[];
  readonly host: readonly string[];
  readonly query: readonly string[];
  readonly headers: readonly string[];
  readonly consumes: readonly string[];
  readonly produces: readonly string[];
  /** Several ranges are one string: `'1, 3+'`. */
  readonly version: string | undefined;
  /** The route's own notice, or else its nearest group's. Missing if none was given. */
  readonly deprecated?: Readonly<Deprecation> | undefined;
  readonly conditions: readonly Condition[];
  readonly profile: string | undefined;
  readonly order: number;
  readonly name: string | undefined;
  readonly tags: readonly string[];
  /** The `meta` of the route and its groups, merged. Our routes always have it, if only empty. */
  readonly meta?: Meta | undefined;
  /** The route's own value, or else its nearest group's. Missing if none was given. */
  readonly ignoreConflicts?: boolean | undefined;
  /** The `openapi` objects of the route's groups, then its own. Missing if none was given. */
  readonly openapi?: readonly Readonly<Record<string, unknown>>[] | undefined;
  /** True if the last of `openapi` is the route's own, and not a group's. */
  readonly hasOwnOpenApi?: boolean | undefined;
  /** True if the route or any of its groups has `openapi: false`. */
  readonly hiddenFromOpenApi?: boolean | undefined;
  readonly syntax: GroupMapping['syntax'];
}
