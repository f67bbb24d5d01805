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
    ? Names<Rest, Found | Name>
    : Char extends ':'
      ? Names<AfterRegex<Rest>, Found | Name>
      : InBraces<Rest, Found, Char extends '*' ? Name : `${Name}${Char}`>
  : Found;

type Names<Text extends string, Found = never> = Text extends `/:${infer Rest}`
  ? Rest extends `${infer Name}/${infer After}`
    ? Names<`/${After}`, Found | Name>
    : Found | Rest
  : Text extends `${infer Char}${infer Rest}`
    ? Char extends '{'
      ? InBraces<Rest, Found>
      : Names<Char extends '\\' ? Tail<Rest> : Rest, Found>
    : Found;

type NamesOf<Source extends string> = Source extends unknown ? Names<`/${Source}`> & string : never;

/** The names that every one of several patterns has. */
type SharedNames<Source extends string, Name = NamesOf<Source>> = Name extends string
  ? (Source extends unknown ? (Name extends NamesOf<Source> ? never : Source) : never) extends never
    ? Name
    : never
  : never;

/** Shows an intersection as one object. */
export type Flatten<Shape> = { [Key in keyof Shape]: Shape[Key] } & {};

/**
 * The variables of a pattern. Of a union of patterns, those that some lack are optional.
 *
 * @example
 * type P = Params<'/users/{id:\\d+}/files/{*rest}'>; // { id: string; rest: string }
 */
export type Params<Source extends string> = string extends Source
  ? Record<string, string>
  : Flatten<
      { [Name in SharedNames<Source>]: string } & {
        [Name in Exclude<NamesOf<Source>, SharedNames<Source>>]?: string;
      }
    >;
