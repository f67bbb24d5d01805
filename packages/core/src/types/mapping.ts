/*
 * This folder has the public types. A *mapping* says which requests a route takes, *options* set up
 * a table, and the result of matching is a *match* or a *miss*.
 *
 * Invariant: it holds no code, and imports from no other folder.
 */
import type { Condition } from './condition';

type OneOrMore<Item> = Item | readonly Item[];

/** What the `Deprecation`, `Sunset` and `Link` headers say. Dates are `Date`s or ISO 8601 strings. */
export interface Deprecation {
  since?: Date | string | undefined;
  sunset?: Date | string | undefined;
  link?: string | undefined;
}

/** What a group says of all its routes. `docs/conditions.md` has the meaning of each field. */
export interface GroupMapping<Path extends string = string> {
  path?: OneOrMore<Path> | undefined;
  /** None means any. */
  method?: OneOrMore<string> | undefined;
  host?: OneOrMore<string> | undefined;
  query?: OneOrMore<string> | undefined;
  headers?: OneOrMore<string> | undefined;
  consumes?: OneOrMore<string> | undefined;
  produces?: OneOrMore<string> | undefined;
  /** `'2'`, `'2+'`, `'1..2'`, or a list of these. */
  version?: OneOrMore<string> | undefined;
  /** It takes the place of the notice for the request's version. */
  deprecated?: Deprecation | undefined;
  conditions?: OneOrMore<Condition> | undefined;
  profile?: OneOrMore<string> | undefined;
  /** Lower goes first, before anything else is compared. */
  order?: number | undefined;
  /** For `url`. A group does not pass its name on. */
  name?: string | undefined;
  tags?: OneOrMore<string> | undefined;
  /** An OpenAPI Operation object, merged into what `toOpenApi` writes. */
  openapi?: Readonly<Record<string, unknown>> | undefined;
  /** In an adapter: whose grammar the path is in. */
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
  /** Its own, else its nearest group's. It is there only if one was given. */
  readonly deprecated?: Readonly<Deprecation> | undefined;
  readonly conditions: readonly Condition[];
  readonly profile: string | undefined;
  readonly order: number;
  readonly name: string | undefined;
  readonly tags: readonly string[];
  /** Those of its groups, then its own. It is there only if one was given. */
  readonly openapi?: readonly Readonly<Record<string, unknown>>[] | undefined;
  readonly syntax: GroupMapping['syntax'];
}
