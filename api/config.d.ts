// Written by 'npm run api'.

export { loadOptions, loadStrategies };

export type { Config, LoadParameters, Strategies };

interface Config extends Part<Omit<Options, "interceptors">> {
    interceptors?: readonly ConfiguredInterceptor[] | null | undefined;
    extends?: Modules;
    strategies?: Strategies | null;
}

interface ConfiguredInterceptor extends Omit<Interceptor, "when" | "handler"> {
    when?: Interceptor["when"] | string;
    handler: Interceptor["handler"] | string;
}

declare function loadOptions(parameters?: LoadParameters): Promise<Options>;

interface LoadParameters {
    cwd?: string | URL;
    env?: Readonly<Record<string, string | undefined>>;
    overrides?: Omit<Config, "extends">;
    context?: unknown;
    onLoadError?: (error: BestmatchError, name: string) => unknown;
}

declare function loadStrategies<Strategy = unknown>(kind: string, parameters?: LoadParameters): Promise<Strategy[]>;

type Modules = string | readonly string[];

type Part<Whole> = {
    [Key in keyof Whole]?: Key extends "versioning" | "contentNegotiation" ? Part<NonNullable<Whole[Key]>> | null | undefined : Whole[Key] | null;
};

interface Strategies {
    comparator?: string | null;
    versionResolvers?: Modules | null;
    [kind: string]: Modules | null | undefined;
}
