import type { Params as OurParams } from 'bestmatch';

/** The text after the bracket that closes a regex. `Depth` has one entry for each open bracket. */
type AfterRegex<
  Text extends string,
  Depth extends unknown[] = [],
> = Text extends `${infer Char}${infer Rest}`
  ? Char extends '\\'
    ? AfterRegex<Rest extends `${string}${infer After}` ? After : '', Depth>
    : Char extends '('
      ? AfterRegex<Rest, [...Depth, unknown]>
      : Char extends ')'
        ? Depth extends [unknown, ...infer Outer]
          ? AfterRegex<Rest, Outer>
          : Rest
        : AfterRegex<Rest, Depth>
  : '';

/** A regex ends a name as a dot does, and nothing in it is a variable. */
type WithoutRegexes<Text extends string> = Text extends `${infer Head}(${infer Rest}`
  ? `${Head}.${WithoutRegexes<AfterRegex<Rest>>}`
  : Text;

/** Reads on from just after a colon. The name of an optional parameter keeps its `?`. */
type InName<
  Text extends string,
  Found,
  Name extends string = '',
> = Text extends `${infer Char}${infer Rest}`
  ? Char extends '/' | '-' | '.'
    ? Names<Rest, Found | Name>
    : InName<Rest, Found, `${Name}${Char}`>
  : Found | Name;

type Names<Text extends string, Found = never> = Text extends `${string}:${infer Rest}`
  ? Rest extends `:${infer After}`
    ? Names<After, Found>
    : InName<Rest, Found>
  : Found | (Text extends `${string}*` ? '*' : never);

type Flatten<Shape> = { [Key in keyof Shape]: Shape[Key] } & {};

type HostParams<Name> = Flatten<
  { [Key in Exclude<Name & string, `${string}?`>]: string } & {
    [Key in Name & string as Key extends `${infer Optional}?` ? Optional : never]?: string;
  }
>;

/**
 * The `params` of a route, whether its path is in our grammar or in Fastify's.
 *
 * @example
 * app.get<{ Params: Params<'/users/{id}'> }>('/users/{id}', (request) => request.params.id);
 */
export type Params<Source extends string> = string extends Source
  ? Record<string, string>
  : [Extract<WithoutRegexes<Source>, `${string}${'{' | '**'}${string}`>] extends [never]
    ? Source extends unknown
      ? HostParams<Names<WithoutRegexes<Source>>>
      : never
    : OurParams<Source>;
