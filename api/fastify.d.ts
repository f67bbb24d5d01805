// Written by 'npm run api'.

export = bestmatch;

type AfterRegex<Text extends string, Depth extends unknown[] = [
]> = Text extends `${infer Char}${infer Rest}` ? Char extends "\\" ? AfterRegex<Rest extends `${string}${infer After}` ? After : "", Depth> : Char extends "(" ? AfterRegex<Rest, [
    ...Depth,
    unknown
]> : Char extends ")" ? Depth extends [
    unknown,
    ...infer Outer
] ? AfterRegex<Rest, Outer> : Rest : AfterRegex<Rest, Depth> : "";

declare function bestmatch(...args: Parameters<typeof plugin>): ReturnType<typeof plugin>;

declare namespace bestmatch {
    export { plugin as default, fastifyDefaults, plugin, Params, PluginOptions };
}

type DefaultGeneric<Values, Schema extends FastifySchema, Provider extends FastifyTypeProvider> = UnlessTyped<FastifyRequest<RouteGenericInterface, RawServerDefault, RawRequestDefaultExpression, Schema, Provider>, {
    Params: Values;
}, RouteGenericInterface>;

type EndsInParameter<Text extends string> = Text extends `${string}:${infer Rest}` ? Rest extends `:${infer After}` ? EndsInParameter<After> : Rest extends `${string}${"/" | ":" | "{" | "}" | "." | "-"}${string}` ? EndsInParameter<Rest> : true : false;

declare module "fastify" {
    interface FastifyRequest {
        readonly routeMatch: Match | undefined;
        readonly routeMiss?: Miss | undefined;
        urlFor: RouteTableView["url"];
    }
    interface RouteShorthandOptions {
        mapping?: GroupMapping | undefined;
    }
    interface RegisterOptions {
        mapping?: Omit<GroupMapping, "path"> | undefined;
    }
    interface RouteShorthandMethod<RawServer extends RawServerBase = RawServerDefault, RawRequest extends RawRequestDefaultExpression<RawServer> = RawRequestDefaultExpression<RawServer>, RawReply extends RawReplyDefaultExpression<RawServer> = RawReplyDefaultExpression<RawServer>, TypeProvider extends FastifyTypeProvider = FastifyTypeProviderDefault, Logger extends FastifyBaseLogger = FastifyBaseLogger> {
        <const Path extends string, const Host extends string = never, const Schema extends FastifySchema = FastifySchema, Generic extends RouteGenericInterface = DefaultGeneric<RouteParams<Path, Host, Schema>, Schema, TypeProvider>, Config = ContextConfigDefault>(path: Path & IfTyped<Path, Host>, opts: RouteShorthandOptions<RawServer, RawRequest, RawReply, Generic, Config, Schema, TypeProvider, Logger> & WithHost<Host>, handler: Handler<RawServer, RawRequest, RawReply, Generic, Config, Schema, TypeProvider, Logger, RouteParams<Path, Host, Schema>>): FastifyInstance<RawServer, RawRequest, RawReply, Logger, TypeProvider>;
        <const Path extends string, const Host extends string = never, const Schema extends FastifySchema = FastifySchema, Generic extends RouteGenericInterface = DefaultGeneric<RouteParams<Path, Host, Schema>, Schema, TypeProvider>, Config = ContextConfigDefault>(path: Path & IfTyped<Path, Host>, handler: Handler<RawServer, RawRequest, RawReply, Generic, Config, Schema, TypeProvider, Logger, RouteParams<Path, Host, Schema>>): FastifyInstance<RawServer, RawRequest, RawReply, Logger, TypeProvider>;
        <const Path extends string, const Host extends string = never, const Schema extends FastifySchema = FastifySchema, Generic extends RouteGenericInterface = DefaultGeneric<RouteParams<Path, Host, Schema>, Schema, TypeProvider>, Config = ContextConfigDefault>(path: Path & IfTyped<Path, Host>, opts: RouteShorthandOptions<RawServer, RawRequest, RawReply, Generic, Config, Schema, TypeProvider, Logger> & WithHost<Host> & {
            handler: Handler<RawServer, RawRequest, RawReply, Generic, Config, Schema, TypeProvider, Logger, RouteParams<Path, Host, Schema>>;
        }): FastifyInstance<RawServer, RawRequest, RawReply, Logger, TypeProvider>;
    }
    interface FastifyInstance<RawServer extends RawServerBase = RawServerDefault, RawRequest extends RawRequestDefaultExpression<RawServer> = RawRequestDefaultExpression<RawServer>, RawReply extends RawReplyDefaultExpression<RawServer> = RawReplyDefaultExpression<RawServer>, Logger extends FastifyBaseLogger = FastifyBaseLogger, TypeProvider extends FastifyTypeProvider = FastifyTypeProviderDefault> {
        readonly routeTable: RouteTableView;
        route<const Path extends string, const Host extends string = never, const Schema extends FastifySchema = FastifySchema, Generic extends RouteGenericInterface = DefaultGeneric<RouteParams<Path, Host, Schema>, Schema, TypeProvider>, Config = ContextConfigDefault>(opts: RouteShorthandOptions<RawServer, RawRequest, RawReply, Generic, Config, Schema, TypeProvider, Logger> & WithHost<Host> & {
            method: RouteOptions["method"];
            url: Path & IfTyped<Path, Host>;
            handler: Handler<RawServer, RawRequest, RawReply, Generic, Config, Schema, TypeProvider, Logger, RouteParams<Path, Host, Schema>>;
        }): FastifyInstance<RawServer, RawRequest, RawReply, Logger, TypeProvider>;
    }
}

declare const fastifyDefaults: Readonly<{
    readonly preserveUrl: true;
    readonly onMismatch: "next";
    readonly followServer: true;
}>;

type FastifyParams<Name> = Flatten<{
    [Key in Exclude<Name & string, `${string}?`>]: string;
} & {
    [Key in Name & string as Key extends `${infer Optional}?` ? Optional : never]?: string;
}>;

type Flatten<Shape> = {
    [Key in keyof Shape]: Shape[Key];
} & {};

type Handler<Server extends RawServerBase, Message extends RawRequestDefaultExpression<Server>, Response extends RawReplyDefaultExpression<Server>, Generic extends RouteGenericInterface, Config, Schema extends FastifySchema, Provider extends FastifyTypeProvider, Logger extends FastifyBaseLogger, Values, Request extends {
    params: unknown;
} = FastifyRequest<Generic, Server, Message, Schema, Provider, Config, Logger>, Method extends (...args: never[]) => unknown = RouteHandlerMethod<Server, Message, Response, Generic, Config, Schema, Provider, Logger>> = (this: FastifyInstance<Server, Message, Response, Logger, Provider>, request: Request & UnlessTyped<Request, {
    params: Values;
}, unknown>, reply: Parameters<Method>[1]) => ReturnType<Method>;

type HostParams<Host extends string> = [
    Host
] extends [
    never
] ? unknown : string extends Host ? unknown : Params$1<Host>;

type IfTyped<Path extends string, Host extends string> = string extends Path ? never : IsOurs<Path> extends true ? unknown : [
    keyof HostParams<Host>
] extends [
    never
] ? never : unknown;

type InName<Text extends string, Found, Name extends string = ""> = Text extends `${infer Char}${infer Rest}` ? Char extends "/" | "-" | "." ? Names<Rest, Found | Name> : InName<Rest, Found, `${Name}${Char}`> : Found | Name;

type IsOurs<Source extends string> = [
    Extract<WithoutRegexes<Source>, `${string}${"{" | "**"}${string}`>
] extends [
    never
] ? false : true;

type Names<Text extends string, Found = never> = Text extends `${string}:${infer Rest}` ? Rest extends `:${infer After}` ? Names<After, Found> : InName<Rest, Found> : Found | (Text extends `${string}*` ? "*" : never);

type Params<Source extends string> = string extends Source ? Record<string, string> : IsOurs<Source> extends true ? Params$1<Source> : Source extends unknown ? FastifyParams<Names<WithoutRegexes<Source>>> : never;

declare const plugin: FastifyPluginAsync<PluginOptions>;

interface PluginOptions extends Options {
    interceptors?: readonly Interceptor<onRequestHookHandler>[] | undefined;
    linkPrefix?: LinkPrefix<FastifyRequest> | undefined;
    followServer?: boolean | undefined;
}

type RouteParams<Path extends string, Host extends string, Schema> = Flatten<Validated<Params<Path> & HostParams<Host>, Schema>>;

type UnlessTyped<Request extends {
    params: unknown;
}, Otherwise, Typed> = unknown extends Request["params"] ? Otherwise : Typed;

type Validated<Values, Schema> = Schema extends {
    params: infer Given;
} ? {
    [Name in keyof Values]: Given extends {
        properties: infer Properties;
    } ? Name extends keyof Properties ? Properties[Name] extends {
        type: "string";
    } ? Values[Name] : unknown : Values[Name] : unknown;
} : Values;

interface WithHost<Host> {
    mapping?: {
        host?: Host | readonly Host[] | undefined;
    } | undefined;
}

type WithoutRegexes<Text extends string> = Text extends `${infer Head}(${infer Rest}` ? EndsInParameter<Head> extends true ? `${Head}.${WithoutRegexes<AfterRegex<Rest>>}` : `${Head}(${WithoutRegexes<Rest>}` : Text;
