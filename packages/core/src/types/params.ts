/** The text after the brace that closes a constraint. `Depth` has one entry for each open brace. */
type AfterRegex<
  Text extends string,
  Depth extends unknown[] = [],
> = Text extends `${infer Char}${infer Rest}`
  ? Char extends '\\'
    ? AfterRegex<Tail<Rest>, Depth>
    : Char extends '['
      ? AfterRegex<AfterClass<Rest>, Depth>
      : Char extends '{'
        ? AfterRegex<Rest, [...Depth, unknown]>
        : Char extends '}'
          ? Depth extends [unknown, ...infer Outer]
            ? AfterRegex<Rest, Outer>
            : Rest
          : AfterRegex<Rest, Depth>
  : '';

type AfterClass<Text extends string> = Text extends `${infer Char}${infer Rest}`
  ? Char extends ']'
    ? Rest
    : AfterClass<Char extends '\\' ? Tail<Rest> : Rest>
  : '';

type Tail<Text extends string> = Text extends `${string}${infer Rest}` ? Rest : '';

/** Reads on from just inside a `{`. */
type InBraces<
  Text extends string,
  Found,
  Name extends string = '',
> = Text extends `${infer Char}${infer Rest}`
  ? Char extends '}'
    ? InSegment<Rest, Found | Name>
    : Char extends ':'
      ? InSegment<AfterRegex<Rest>, Found | Name>
      : InBraces<Rest, Found, Char extends '*' ? Name : `${Name}${Char}`>
  : Found;

/** What a name cannot start with, among the characters that people put after a colon. */
type NoNameStart = `${0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9}` | '-' | '.' | ':' | '*' | '?';

type ColonName<Segment extends string> = Segment extends `:${infer Name}`
  ? Name extends '' | `${NoNameStart}${string}`
    ? never
    : Name
  : never;

type FirstSegment<Text extends string> = Text extends `${infer Head}/${string}` ? Head : Text;

/**
 * Reads on from the start of a segment. A segment without braces is read in one step, because the
 * compiler limits how deep a type may recurse.
 */
type Names<Text extends string, Found = never> =
  FirstSegment<Text> extends `${string}${'{' | '\\'}${string}`
    ? InSegment<Text, Found>
    : Text extends `${infer Head}/${infer Rest}`
      ? Names<Rest, Found | ColonName<Head>>
      : Found | ColonName<Text>;

type InSegment<Text extends string, Found> = Text extends `${infer Char}${infer Rest}`
  ? Char extends '/'
    ? Names<Rest, Found>
    : Char extends '{'
      ? InBraces<Rest, Found>
      : InSegment<Char extends '\\' ? Tail<Rest> : Rest, Found>
  : Found;

type NamesOf<Source extends string> = Source extends unknown ? Names<Source> & string : never;

/** The names that every one of several patterns has. */
type SharedNames<Source extends string, Name = NamesOf<Source>> = Name extends string
  ? (Source extends unknown ? (Name extends NamesOf<Source> ? never : Source) : never) extends never
    ? Name
    : never
  : never;

/**
 * True for `string`, and for a template such as `/a/${string}`. Only such a type, used as the key
 * of a `Record`, makes no key required.
 */
type IsUnknown<Source extends string> = Source extends unknown
  ? Record<never, never> extends Record<Source, unknown>
    ? true
    : never
  : never;

/** Shows an intersection as one object. */
export type Flatten<Shape> = { [Key in keyof Shape]: Shape[Key] } & {};

/**
 * The variables of a pattern. For a union of patterns, a variable is optional if one lacks it.
 *
 * @example
 * type P = Params<'/users/{id:\\d+}/files/{*rest}'>; // { id: string; rest: string }
 */
export type Params<Source extends string> =
  true extends IsUnknown<Source>
    ? Record<string, string>
    : Flatten<
        { [Name in SharedNames<Source>]: string } & {
          [Name in Exclude<NamesOf<Source>, SharedNames<Source>>]?: string;
        }
      >;
