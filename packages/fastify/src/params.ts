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

/** Whether a text ends in `:name`, so that a bracket after it opens that parameter's regex. */
type EndsInParameter<Text extends string> = Text extends `${string}:${infer Rest}`
  ? Rest extends `:${infer After}`
    ? EndsInParameter<After>
    : Rest extends `${string}${'/' | ':' | '{' | '}' | '.' | '-'}${string}`
      ? EndsInParameter<Rest>
      : true
  : false;

/** Replaces each parameter's regex with a dot. Both end a name, and a regex holds no variable. */
type WithoutRegexes<Text extends string> = Text extends `${infer Head}(${infer Rest}`
  ? EndsInParameter<Head> extends true
    ? `${Head}.${WithoutRegexes<AfterRegex<Rest>>}`
    : `${Head}(${WithoutRegexes<Rest>}`
  : Text;

type IsOurs<Source extends string> = [
  Extract<WithoutRegexes<Source>, `${string}${'{' | '**'}${string}`>,
] extends [never]
  ? false
  : true;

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

type FastifyParams<Name> = Flatten<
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
  : IsOurs<Source> extends true
    ? OurParams<Source>
    : Source extends unknown
      ? FastifyParams<Names<WithoutRegexes<Source>>>
      : never;

/** `never` stands for a mapping with no `host`. A host that is not a literal tells nothing. */
type HostParams<Host extends string> = [Host] extends [never]
  ? unknown
  : string extends Host
    ? unknown
    : OurParams<Host>;

/**
 * `unknown` for a route whose `params` we type, and `never` for one that is left to Fastify's own
 * types. We type a route whose path is in our grammar, or whose host has a variable.
 */
export type IfTyped<Path extends string, Host extends string> = string extends Path
  ? never
  : IsOurs<Path> extends true
    ? unknown
    : [keyof HostParams<Host>] extends [never]
      ? never
      : unknown;

/** Validation may turn a value into a number or another type, unless the schema keeps it a string. */
type Validated<Values, Schema> = Schema extends { params: infer Given }
  ? {
      [Name in keyof Values]: Given extends { properties: infer Properties }
        ? Name extends keyof Properties
          ? Properties[Name] extends { type: 'string' }
            ? Values[Name]
            : unknown
          : Values[Name]
        : unknown;
    }
  : Values;

/** `request.params` for a path, the `host` of its mapping and the route's `schema`. */
export type RouteParams<Path extends string, Host extends string, Schema> = Flatten<
  Validated<Params<Path> & HostParams<Host>, Schema>
>;
