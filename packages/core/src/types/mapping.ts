import type { Condition } from './condition';

type OneOrMore<Item> = Item | readonly Item[];

/** What a group says of all its routes. `docs/conditions.md` has the meaning of each field. */
export interface GroupMapping<Path extends string = string> {
  path?: OneOrMore<Path>;
  /** None means any. */
  method?: OneOrMore<string>;
  host?: OneOrMore<string>;
  query?: OneOrMore<string>;
  headers?: OneOrMore<string>;
  consumes?: OneOrMore<string>;
  produces?: OneOrMore<string>;
  /** `'2'`, `'2+'` or `'1..2'`. */
  version?: string;
  conditions?: OneOrMore<Condition>;
  profile?: OneOrMore<string>;
  /** Lower goes first, before anything else is compared. */
  order?: number;
  /** For `url`. A group does not pass its name on. */
  name?: string;
  tags?: OneOrMore<string>;
  /** An OpenAPI Operation object, merged into what `toOpenApi` writes. */
  openapi?: Readonly<Record<string, unknown>>;
  /** In an adapter: whose grammar the path is in. */
  syntax?: 'auto' | 'ant' | 'host';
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
  readonly version: string | undefined;
  readonly conditions: readonly Condition[];
  readonly profile: string | undefined;
  readonly order: number;
  readonly name: string | undefined;
  readonly tags: readonly string[];
  /** Those of its groups, then its own. It is there only if one was given. */
  readonly openapi?: readonly Readonly<Record<string, unknown>>[];
  readonly syntax: GroupMapping['syntax'];
}
