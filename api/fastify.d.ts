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
    export { plugin as default, plugin, Params };
}

declare module "fastify" {
    interface FastifyInstance {
        readonly routeTable: RouteTableView;
    }
    interface FastifyRequest {
        readonly routeMatch: Match | undefined;
    }
    interface RouteShorthandOptions {
        mapping?: GroupMapping;
    }
    interface RegisterOptions {
        mapping?: Omit<GroupMapping, "path">;
    }
}

type Flatten<Shape> = {
    [Key in keyof Shape]: Shape[Key];
} & {};

type HostParams<Name> = Flatten<{
    [Key in Exclude<Name & string, `${string}?`>]: string;
} & {
    [Key in Name & string as Key extends `${infer Optional}?` ? Optional : never]?: string;
}>;

type InName<Text extends string, Found, Name extends string = ""> = Text extends `${infer Char}${infer Rest}` ? Char extends "/" | "-" | "." ? Names<Rest, Found | Name> : InName<Rest, Found, `${Name}${Char}`> : Found | Name;

type Names<Text extends string, Found = never> = Text extends `${string}:${infer Rest}` ? Rest extends `:${infer After}` ? Names<After, Found> : InName<Rest, Found> : Found | (Text extends `${string}*` ? "*" : never);

type Params<Source extends string> = string extends Source ? Record<string, string> : [
    Extract<WithoutRegexes<Source>, `${string}${"{" | "**"}${string}`>
] extends [
    never
] ? Source extends unknown ? HostParams<Names<WithoutRegexes<Source>>> : never : Params$1<Source>;

declare const plugin: FastifyPluginAsync<Options>;

type WithoutRegexes<Text extends string> = Text extends `${infer Head}(${infer Rest}` ? `${Head}.${WithoutRegexes<AfterRegex<Rest>>}` : Text;
