// Written by 'npm run api'.

export { expressDefaults, presetFor, replaceRouter, router, tableOf };

export type { Group, Preset, PresetApp, PresetRouter, ReplacedApp, RouteChain, Router, RouterOptions };

type Adders<Self, Outer, Default extends Syntax> = {
    [Name in Verb]: AddRoute<Self, Outer, Default>;
} & {
    query?: AddRoute<Self, Outer, Default>;
    use: AddHandlers<Self, Outer & Captures> & UseAt<Self, Outer, Default>;
    route<const Path extends string | RegExp, Reading extends Syntax = Default, const Hostname extends string = never>(target: Target<Path, Reading, Hostname>): RouteChain<RouteParams<Outer, Path, Reading, Hostname>>;
    group<const Path extends string = "", Reading extends Syntax = Default, const Hostname extends string = never>(mapping?: GroupTarget<Path, Reading, Hostname>): Group<RouteParams<Outer, Path, "ant", Hostname>, Reading>;
    group<const Path extends string, Reading extends Syntax = Default>(path: OneOrMore<Path> | GroupTarget<Path, Reading, string> | undefined): Group<RouteParams<Outer, Path, "ant">, Reading>;
};

interface AddHandlers<Self, Given> {
    <First, Second extends Locals = Locals>(this: unknown extends First ? never : unknown, ...handlers: Fixed<Handlers<Omit<Given, keyof First> & First, Body, Body, First & Query, Second & Locals>>): Self;
    <P = Given, Res = Body, Req = Body, Q = Query, L extends Locals = Locals>(...handlers: Handlers<Fixed<P>, Res, Req, Q, L>): Self;
    <Q = Query, L extends Locals = Locals>(...handlers: Handlers<Given, Body, Body, Q, L>): Self;
    <P = Given, Res = Body, Req = Body, Q = Query, L extends Locals = Locals>(...handlers: Handlers<P, Res, Req, Q, L>): Self;
    <P = Given, Res = Body, Req = Body, Q = Query, L extends Locals = Locals>(...handlers: MixedHandlers<P, Res, Req, Q, L>): Self;
    (...handlers: MixedHandlers<Given>): Self;
}

interface AddRoute<Self, Outer, Default extends Syntax> {
    <const Path extends string | RegExp, Reading extends Syntax = Default, Q = Query, L extends Locals = Locals, Res = Body, Req = Body, const Hostname extends string = never>(this: NamesSyntax<Reading>, target: Target<Path, Reading, Hostname>, ...handlers: Handlers<RouteParams<Outer, Path, Reading, Hostname>, Res, Req, Q, L>): Self;
    <const Path extends string | RegExp, Reading extends Syntax = Default, Q = Query, L extends Locals = Locals, const Hostname extends string = never>(this: NamesSyntax<Reading>, target: Target<Path, Reading, Hostname>, ...handlers: Handlers<RouteParams<Outer, Path, Reading, Hostname>, Body, Body, Q, L>): Self;
    <const Path extends string | RegExp, Reading extends Syntax = Default, const Hostname extends string = never>(this: NamesSyntax<Reading>, target: Target<Path, Reading, Hostname>, ...handlers: MixedHandlers<RouteParams<Outer, Path, Reading, Hostname>>): Self;
    <const Path extends string | RegExp, P = RouteParams<Outer, Path, Default>, Res = Body, Req = Body, Q = Query, L extends Locals = Locals, const Hostname extends string = never>(this: Provides<P, RouteParams<Outer, Path, Default, Hostname>, Path, Default>, target: Target<Path, Syntax, Hostname>, ...handlers: Handlers<P, Res, Req, Q, L>): Self;
    <const Path extends string | RegExp, P = RouteParams<Outer, Path, Default>, Res = Body, Req = Body, Q = Query, L extends Locals = Locals, const Hostname extends string = never>(this: Provides<P, RouteParams<Outer, Path, Default, Hostname>, Path, Default>, target: Target<Path, Syntax, Hostname>, ...handlers: MixedHandlers<P, Res, Req, Q, L>): Self;
    <P = Variables, Res = Body, Req = Body, Q = Query, L extends Locals = Locals, const Path extends string | RegExp = string | RegExp>(this: Provides<P, RouteParams<Outer, Path, Default>, Path, Default>, target: Target<Path, Syntax, string>, ...handlers: Handlers<P, Res, Req, Q, L>): Self;
    <P = Variables, Res = Body, Req = Body, Q = Query, L extends Locals = Locals, const Path extends string | RegExp = string | RegExp>(this: Provides<P, RouteParams<Outer, Path, Default>, Path, Default>, target: Target<Path, Syntax, string>, ...handlers: MixedHandlers<P, Res, Req, Q, L>): Self;
    (target: Target<string | RegExp, Syntax, string>, ...handlers: MixedHandlers<Captures>): Self;
}

type AnyKey<Each> = Each extends unknown ? keyof Each : never;

interface AppRoutes<App, Outer, Default extends Syntax> extends Adders<ReplacedApp<App, Outer, Default>, Outer, Default> {
    readonly table: RouteTableView;
}

interface AppSettings {
    get(setting: string): Application["settings"];
}

type Body = Request["body"];

type Captures = Record<string, string>;

type EachParams<Path extends string, Reading extends Syntax> = Path extends unknown ? Flatten<OwnParams<Path, Reading>> : never;

declare const expressDefaults: Readonly<{
    readonly syntax: "host";
    readonly caseSensitive: false;
    readonly trailingSlashMatch: true;
    readonly removeSemicolonContent: false;
    readonly onMismatch: "next";
    readonly preserveUrl: true;
    readonly comparator: "narrowest";
}>;

interface ExpressModule {
    Router(options?: {
        caseSensitive?: boolean;
        strict?: boolean;
        mergeParams?: boolean;
    }): unknown;
}

type ExpressParams<Text extends string, Found = unknown, Depth extends unknown[] = [
]> = Text extends `${infer Char}${infer Rest}` ? Char extends ":" | "*" ? ReadName<Rest> extends [
    infer Name extends string,
    infer After extends string
] ? ExpressParams<After, Found & Variable<Name, Char extends ":" ? string : string[], Depth>, Depth> : never : Char extends "{" ? ExpressParams<Rest, Found, [
    ...Depth,
    unknown
]> : Char extends "}" ? ExpressParams<Rest, Found, Depth extends [
    unknown,
    ...infer Outer
] ? Outer : [
]> : ExpressParams<Char extends "\\" ? (Rest extends `${string}${infer After}` ? After : "") : Rest, Found, Depth> : Found;

type Fixed<Type> = [
    Type
][Type extends unknown ? 0 : never];

type Flatten<Shape> = {
    [Key in keyof Shape]: Shape[Key];
} & {};

declare global {
    namespace Express {
        interface Request {
            routeMatch?: Match;
            readonly routeMiss?: Miss;
            sentUrl?: string;
            urlFor: RouteTableView["url"];
        }
    }
}

interface Group<Outer = NoVariables, Default extends Syntax = "auto"> extends Adders<Group<Outer, Default>, Outer, Default> {
}

type GroupTarget<Path, Reading, Hostname> = TypedMapping<Reading, Hostname> & {
    path?: OneOrMore<Path> | undefined;
};

type Handlers<P, Res = Body, Req = Body, Q = Query, L extends Locals = Locals> = Nested<RequestHandler<P, Res, Req, Q, L>>[];

type HostnameParams<Hostname extends string> = [
    Hostname
] extends [
    never
] ? unknown : Params<Hostname>;

type IsOurs<Text extends string> = Text extends `${string}**${string}` ? true : Text extends `${infer Before}{${infer Rest}` ? Before extends `${string}\\` ? IsOurs<Rest> : ReadName<Rest extends `*${infer Name}` ? Name : Rest> extends [
    infer Name,
    `${":" | "}" | "-"}${string}`
] ? Name extends "" ? IsOurs<Rest> : true : IsOurs<Rest> : false;

type Letters<Text extends string> = Text extends `${infer Char}${infer Rest}` ? Char | Letters<Rest> : never;

type Locals = Response["locals"];

interface Mappings<Self> extends Omit<Adders<Self, NoVariables, "auto">, "use" | "query"> {
    readonly table: RouteTableView;
}

type Merge<Each> = Pick<Each, keyof Each> & {
    [Key in Exclude<AnyKey<Each>, keyof Each>]?: ValueAt<Each, Key>;
};

type MissingVariables<Wanted, Given, Path extends string | RegExp, Reading extends Syntax> = Path extends string ? (Reading extends "auto" ? IsOurs<Path> : Reading extends "ant" ? true : false) extends true ? Exclude<RequiredKeys<Wanted>, keyof Given> : never : never;

type MixedHandlers<P, Res = Body, Req = Body, Q = Query, L extends Locals = Locals> = (Nested<RequestHandler<P, Res, Req, Q, L> | ErrorRequestHandler<P, Res, Req, Q, L>> | readonly Nested<RequestHandler<P> | ErrorRequestHandler<P>>[])[];

type NamesSyntax<Reading> = unknown extends Reading ? never : unknown;

type Nested<Item> = Item | readonly Nested<Item>[];

type NoVariables = Record<never, never>;

type OneOrMore<Item> = Item | readonly Item[];

type OptionParams<Context extends string, Prefix extends string, Merges> = RouteParams<(true extends Merges ? Captures : unknown) & Partial<RouteParams<unknown, Prefix, "ant">>, Context, "ant">;

type OwnParams<Path extends string, Reading extends Syntax> = Reading extends "ant" ? Params<Path> : Reading extends "auto" ? IsOurs<Path> extends true ? Params<Path> : ExpressParams<Path> : ExpressParams<Path>;

interface Preset extends Omit<typeof expressDefaults, "syntax"> {
    readonly express: ExpressModule;
}

type PresetApp<App = Application> = App & PresetAppMappings<App>;

interface PresetAppMappings<App> extends Mappings<PresetApp<App>> {
}

declare function presetFor(express: ExpressModule): Preset;

type PresetOptions = Omit<RouterOptions, "contextPath" | "alwaysUseFullPath"> & Pick<Preset, "express">;

type PresetRouter = Router$1 & PresetRouterMappings;

interface PresetRouterMappings extends Mappings<PresetRouter> {
}

type Provides<Wanted, Given, Path extends string | RegExp, Reading extends Syntax> = [
    MissingVariables<Wanted, Given, Path, Reading>
] extends [
    never
] ? unknown : {
    pathLacks: MissingVariables<Wanted, Given, Path, Reading>;
};

type Punctuation = Letters<"/\\{}()[]:;*.,-+?!@~=&%#|^<>\"' ">;

type Query = Request["query"];

type ReadName<Text extends string, Name extends string = ""> = Text extends `"${infer Quoted}"${infer Rest}` ? Name extends "" ? [
    Quoted,
    Rest
] : [
    Name,
    Text
] : Text extends `${infer Char}${infer Rest}` ? Char extends Punctuation ? [
    Name,
    Text
] : ReadName<Rest, `${Name}${Char}`> : [
    Name,
    ""
];

type ReplacedApp<App = Application, Outer = NoVariables, Default extends Syntax = "auto"> = AppSettings & AppRoutes<App, Outer, Default> & App;

declare function replaceRouter<App extends Application>(app: App, options: PresetOptions): PresetApp<App>;

declare function replaceRouter<App extends Application, Reading extends Syntax = "auto", const Context extends string = "", Prefix extends string = "">(app: App, options?: TypedOptions<Reading, Context, Prefix, boolean>): ReplacedApp<App, OptionParams<Context, Prefix, false>, Reading>;

type RequiredKeys<Shape> = keyof {
    [Key in keyof Shape as Record<never, never> extends Pick<Shape, Key> ? never : Key]: unknown;
};

type RouteChain<Given = Captures> = {
    [Name in Verb]: AddHandlers<RouteChain<Given>, Given>;
} & Pick<IRoute, "path" | "stack">;

type RouteParams<Outer, Path extends string | RegExp, Reading extends Syntax, Hostname extends string = never> = [
    Path
] extends [
    string
] ? string extends Path ? Outer & HostnameParams<Hostname> & Captures : Flatten<Outer & HostnameParams<Hostname> & Merge<EachParams<Path, Reading>>> : Outer & HostnameParams<Hostname> & Captures;

declare function router(options: PresetOptions): PresetRouter;

declare function router<Reading extends Syntax = "auto", const Context extends string = "", Prefix extends string = "", Merges extends boolean = false>(options?: TypedOptions<Reading, Context, Prefix, Merges>): Router<OptionParams<Context, Prefix, Merges>, Reading>;

interface Router<Outer = NoVariables, Default extends Syntax = "auto"> extends Adders<Router<Outer, Default>, Outer, Default>, RequestHandler<object> {
    stack: Router$1["stack"];
    readonly table: RouteTableView;
    readonly normalize: RequestHandler;
    param(name: string, handler: RequestParamHandler): this;
}

interface RouterOptions extends Options {
    mergeParams?: boolean;
    strict?: boolean;
    interceptors?: readonly Interceptor<RequestHandler>[] | undefined;
    linkPrefix?: LinkPrefix<Request> | undefined;
}

type Syntax = "auto" | "ant" | "host";

declare function tableOf(app: (...args: never[]) => unknown): AppTable;

type Target<Path, Reading, Hostname> = OneOrMore<Path> | (TypedMapping<Reading, Hostname> & {
    path: OneOrMore<Path>;
});

type TypedFields = "syntax" | "contextPath" | "prefixes" | "mergeParams";

type TypedMapping<Reading, Hostname> = Omit<GroupMapping, "path" | "syntax" | "host"> & {
    syntax?: Reading | undefined;
    host?: OneOrMore<Hostname> | undefined;
};

type TypedOptions<Reading, Context, Prefix extends string, Merges> = {
    [Name in keyof Omit<RouterOptions, TypedFields>]?: RouterOptions[Name] | undefined;
} & {
    syntax?: Reading | undefined;
    contextPath?: Context | undefined;
    prefixes?: Record<Prefix, NonNullable<RouterOptions["prefixes"]>[string]> | undefined;
    mergeParams?: Merges | undefined;
};

interface UseAt<Self, Outer, Default extends Syntax> {
    <const Path extends string | RegExp, P = RouteParams<Outer, Path, Default>, Res = Body, Req = Body, Q = Query, L extends Locals = Locals>(path: OneOrMore<Path>, ...handlers: Handlers<Fixed<P>, Res, Req, Q, L>): Self;
    <const Path extends string | RegExp>(path: OneOrMore<Path>, ...handlers: Handlers<RouteParams<Outer, Path, Default>>): Self;
    <P = Captures, Res = Body, Req = Body, Q = Query, L extends Locals = Locals>(path: OneOrMore<string | RegExp>, ...handlers: Handlers<P, Res, Req, Q, L>): Self;
    <P = Captures, Res = Body, Req = Body, Q = Query, L extends Locals = Locals>(path: OneOrMore<string | RegExp>, ...handlers: MixedHandlers<P, Res, Req, Q, L>): Self;
    (path: OneOrMore<string | RegExp>, ...handlers: MixedHandlers<Captures>): Self;
}

type ValueAt<Each, Key> = Each extends unknown ? Key extends keyof Each ? Each[Key] : never : never;

type Variable<Name extends string, Value, Depth extends unknown[]> = Name extends "" ? unknown : Depth extends [
] ? Record<Name, Value> : Partial<Record<Name, Value>>;

type Variables = Request["params"];

type Verb = "all" | "get" | "head" | "post" | "put" | "patch" | "delete" | "options" | "checkout" | "connect" | "copy" | "link" | "lock" | "m-search" | "merge" | "mkactivity" | "mkcol" | "move" | "notify" | "propfind" | "proppatch" | "purge" | "report" | "search" | "subscribe" | "trace" | "unlink" | "unlock" | "unsubscribe";
