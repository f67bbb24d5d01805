import type { Params } from 'bestmatch';

export type Syntax = 'auto' | 'ant' | 'host';

type Letters<Text extends string> = Text extends `${infer Char}${infer Rest}`
  ? Char | Letters<Rest>
  : never;

/** What ends a name in Express's syntax. */
type Punctuation = Letters<'/\\{}()[]:;*.,-+?!@~=&%#|^<>"\' '>;

/** The name that starts the text, and what follows it. */
type ReadName<
  Text extends string,
  Name extends string = '',
> = Text extends `"${infer Quoted}"${infer Rest}`
  ? Name extends ''
    ? [Quoted, Rest]
    : [Name, Text]
  : Text extends `${infer Char}${infer Rest}`
    ? Char extends Punctuation
      ? [Name, Text]
      : ReadName<Rest, `${Name}${Char}`>
    : [Name, ''];

type Variable<Name extends string, Value, Depth extends unknown[]> = Name extends ''
  ? unknown
  : Depth extends []
    ? Record<Name, Value>
    : Partial<Record<Name, Value>>;

/** The variables of a path in Express 5's syntax. `Depth` has one entry for each open brace. */
type ExpressParams<
  Text extends string,
  Found = unknown,
  Depth extends unknown[] = [],
> = Text extends `${infer Char}${infer Rest}`
  ? Char extends ':' | '*'
    ? ReadName<Rest> extends [infer Name extends string, infer After extends string]
      ? ExpressParams<
          After,
          Found & Variable<Name, Char extends ':' ? string : string[], Depth>,
          Depth
        >
      : never
    : Char extends '{'
      ? ExpressParams<Rest, Found, [...Depth, unknown]>
      : Char extends '}'
        ? ExpressParams<Rest, Found, Depth extends [unknown, ...infer Outer] ? Outer : []>
        : ExpressParams<
            Char extends '\\' ? (Rest extends `${string}${infer After}` ? After : '') : Rest,
            Found,
            Depth
          >
  : Found;

/** Whether the path holds `**`, `{name}`, `{name:…}` or `{*name}`. */
type IsOurs<Text extends string> = Text extends `${string}**${string}`
  ? true
  : Text extends `${infer Before}{${infer Rest}`
    ? Before extends `${string}\\`
      ? IsOurs<Rest>
      : ReadName<Rest extends `*${infer Name}` ? Name : Rest> extends [
            infer Name,
            `${':' | '}' | '-'}${string}`,
          ]
        ? Name extends ''
          ? IsOurs<Rest>
          : true
        : IsOurs<Rest>
    : false;

type OwnParams<Path extends string, Reading extends Syntax> = Reading extends 'ant'
  ? Params<Path>
  : Reading extends 'auto'
    ? IsOurs<Path> extends true
      ? Params<Path>
      : ExpressParams<Path>
    : ExpressParams<Path>;

type EachParams<Path extends string, Reading extends Syntax> = Path extends unknown
  ? Flatten<OwnParams<Path, Reading>>
  : never;

type AnyKey<Each> = Each extends unknown ? keyof Each : never;
type ValueAt<Each, Key> = Each extends unknown
  ? Key extends keyof Each
    ? Each[Key]
    : never
  : never;

/** Of several paths, the variables that some lack are optional. */
type Merge<Each> = Pick<Each, keyof Each> & {
  [Key in Exclude<AnyKey<Each>, keyof Each>]?: ValueAt<Each, Key>;
};

type Flatten<Shape> = { [Key in keyof Shape]: Shape[Key] } & {};

/** What a RegExp captures cannot be read from its type, nor can a path that is not a literal. */
export type Captures = Record<string, string>;

/** The variables of a `host` condition. `never` stands for a mapping without one. */
type HostnameParams<Hostname extends string> = [Hostname] extends [never]
  ? unknown
  : Params<Hostname>;

/** `req.params` for a path and a `host`, inside groups that have the variables `Outer`. */
export type RouteParams<
  Outer,
  Path extends string | RegExp,
  Reading extends Syntax,
  Hostname extends string = never,
> = [Path] extends [string]
  ? string extends Path
    ? Outer & HostnameParams<Hostname> & Captures
    : Flatten<Outer & HostnameParams<Hostname> & Merge<EachParams<Path, Reading>>>
  : Outer & HostnameParams<Hostname> & Captures;

type RequiredKeys<Shape> = keyof {
  [Key in keyof Shape as Record<never, never> extends Pick<Shape, Key> ? never : Key]: unknown;
};

/**
 * The variables that a handler's own type requires, and that a path in our grammar does not give. A
 * path in Express's syntax is never checked, since Express accepts any type that a handler declares
 * for `params`.
 */
export type MissingVariables<
  Wanted,
  Given,
  Path extends string | RegExp,
  Reading extends Syntax,
> = Path extends string
  ? (Reading extends 'auto' ? IsOurs<Path> : Reading extends 'ant' ? true : false) extends true
    ? Exclude<RequiredKeys<Wanted>, keyof Given>
    : never
  : never;
