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
type HostParams<
  Text extends string,
  Found = unknown,
  Depth extends unknown[] = [],
> = Text extends `${infer Char}${infer Rest}`
  ? Char extends ':' | '*'
    ? ReadName<Rest> extends [infer Name extends string, infer After extends string]
      ? HostParams<
          After,
          Found & Variable<Name, Char extends ':' ? string : string[], Depth>,
          Depth
        >
      : never
    : Char extends '{'
      ? HostParams<Rest, Found, [...Depth, unknown]>
      : Char extends '}'
        ? HostParams<Rest, Found, Depth extends [unknown, ...infer Outer] ? Outer : []>
        : HostParams<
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
      : HostParams<Path>
    : HostParams<Path>;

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

/** `req.params` for a path, inside groups that have the variables `Outer`. */
export type RouteParams<Outer, Path extends string, Reading extends Syntax> = string extends Path
  ? Outer & Record<string, string>
  : Flatten<Outer & Merge<EachParams<Path, Reading>>>;
