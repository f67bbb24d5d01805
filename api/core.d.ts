// Written by 'npm run api'.

export { BestmatchError, combinePatterns, createRouteTable, diffTables, parsePattern, patternComparator, toOpenApi };

export type { AppExplanation, AppRoute, AppTable, Comparator, Condition, Conflict, ContentNegotiationOptions, Deprecation, ErrorCode, ExplainedRoute, Explanation, FullMapping, GroupMapping, Interceptor, LinkPrefix, Mapping, Match, MatchResult, Miss, MissCode, OpenApiDocument, OpenApiOptions, Options, Params, ParsedPattern, PatternInfo, PatternOptions, RequestView, Route, RouteGroup, RouteMeta, RouteRequest, RouteTable, RouteTableView, Suggestion, TableChange, TableDiff, VersionFormat, VersionResolver, VersionSource, VersioningOptions };

type AfterClass<Text extends string> = Text extends `${infer Char}${infer Rest}` ? Char extends "]" ? Rest : AfterClass<Char extends "\\" ? Tail<Rest> : Rest> : "";

type AfterRegex<Text extends string, Depth extends unknown[] = [
]> = Text extends `${infer Char}${infer Rest}` ? Char extends "\\" ? AfterRegex<Tail<Rest>, Depth> : Char extends "[" ? AfterRegex<AfterClass<Rest>, Depth> : Char extends "{" ? AfterRegex<Rest, [
    ...Depth,
    unknown
]> : Char extends "}" ? Depth extends [
    unknown,
    ...infer Outer
] ? AfterRegex<Rest, Outer> : Rest : AfterRegex<Rest, Depth> : "";

type AnyHandler = {
    handle(...args: unknown[]): unknown;
}["handle"];

interface AppExplanation extends Explanation {
    readonly interceptors: string[];
}

interface AppRoute<Handler = unknown> extends Route<Handler> {
    readonly mount: string;
    readonly native: boolean;
    readonly interceptors: readonly string[];
}

interface AppTable {
    routes(): AppRoute[];
    nativeRoutes(): AppRoute[];
    explain(request: RouteRequest): AppExplanation;
    conflicts(): Conflict[];
    url<Variables extends UrlValues<Variables>, Query extends UrlValues<Query>>(name: string, params?: Variables, query?: Query | URLSearchParams): string;
    unknown(): string[];
}

declare class BestmatchError extends Error {
    readonly code: ErrorCode;
    readonly key: string | undefined;
    constructor(code: ErrorCode, message: string, details?: {
        key?: string;
        cause?: unknown;
    });
}

type ColonName<Segment extends string> = Segment extends `:${infer Name}` ? Name extends "" | `${NoNameStart}${string}` ? never : Name : never;

declare function combinePatterns(outer: string, inner: string, options?: Pick<PatternOptions, "separator">): string;

type Comparator = (a: PatternInfo, b: PatternInfo, path: string) => number;

type ComparatorOption = "ant" | "path-pattern" | "leftmost" | "narrowest" | Comparator;

interface Condition {
    readonly kind: string;
    match(request: RequestView): boolean;
    compare?(other: this, request: RequestView): number;
    combine?(inner: this): Condition;
    readonly vary?: readonly string[] | undefined;
}

interface Conflict<Handler = unknown> {
    readonly kind: "ambiguous" | "unreachable" | "suspicious";
    readonly routes: Route<Handler>[];
    readonly example: ExampleRequest;
    readonly message: string;
}

type Content = Record<string, {
    schema?: Schema;
}>;

interface ContentNegotiationOptions {
    favorPathExtension?: boolean | undefined;
    favorParameter?: boolean | undefined;
    parameterName?: string | undefined;
    ignoreAcceptHeader?: boolean | undefined;
    defaultContentType?: string | readonly string[] | undefined;
    mediaTypes?: Readonly<Record<string, string>> | undefined;
}

declare function createRouteTable<Handler = unknown>(options?: Options): RouteTable<Handler>;

type DecidingRule = "order" | "path" | "host" | "method" | "consumes" | "produces" | "query" | "headers" | "version" | "conditions" | "tie-break";

interface Deprecation {
    since?: Date | string | undefined;
    sunset?: Date | string | undefined;
    link?: string | undefined;
    successor?: string | undefined;
    sunsetLink?: string | undefined;
    enforce?: boolean | undefined;
}

declare function diffTables(before: RouteTableView | AppTable, after: RouteTableView | AppTable): TableDiff;

type ErrorCode = "BESTMATCH_INVALID_OPTION" | "BESTMATCH_INVALID_MAPPING" | "BESTMATCH_INVALID_PATTERN" | "BESTMATCH_DUPLICATE_ROUTE" | "BESTMATCH_CONFLICT" | "BESTMATCH_CANNOT_BUILD_URL" | "BESTMATCH_INVALID_SETUP" | "BESTMATCH_INVALID_CONFIG" | "BESTMATCH_LOAD_FAILED";

interface ExampleRequest {
    readonly method: string;
    readonly url: string;
    readonly headers: Readonly<Record<string, string>>;
}

interface ExplainedRoute<Handler = unknown> {
    readonly route: Route<Handler>;
    readonly pattern: string;
    readonly outcome: "won" | "outranked" | "rejected";
    readonly rule: DecidingRule | undefined;
    readonly reason: string;
}

interface Explanation<Handler = unknown> {
    readonly result: MatchResult<Handler>;
    readonly candidates: ExplainedRoute<Handler>[];
    readonly suggestions: Suggestion<Handler>[];
    readonly interceptors?: string[];
}

type FirstSegment<Text extends string> = Text extends `${infer Head}/${string}` ? Head : Text;

type Flatten<Shape> = {
    [Key in keyof Shape]: Shape[Key];
} & {};

interface FullMapping {
    readonly path: readonly string[];
    readonly method: readonly string[];
    readonly host: readonly string[];
    readonly query: readonly string[];
    readonly headers: readonly string[];
    readonly consumes: readonly string[];
    readonly produces: readonly string[];
    readonly version: string | undefined;
    readonly deprecated?: Readonly<Deprecation> | undefined;
    readonly conditions: readonly Condition[];
    readonly profile: string | undefined;
    readonly order: number;
    readonly name: string | undefined;
    readonly tags: readonly string[];
    readonly meta?: Meta | undefined;
    readonly ignoreConflicts?: boolean | undefined;
    readonly openapi?: readonly Readonly<Record<string, unknown>>[] | undefined;
    readonly hasOwnOpenApi?: boolean | undefined;
    readonly hiddenFromOpenApi?: boolean | undefined;
    readonly syntax: GroupMapping["syntax"];
}

interface GroupMapping<Path extends string = string> {
    path?: OneOrMore<Path> | undefined;
    method?: OneOrMore<string> | undefined;
    host?: OneOrMore<string> | undefined;
    query?: OneOrMore<string> | undefined;
    headers?: OneOrMore<string> | undefined;
    consumes?: OneOrMore<string> | undefined;
    produces?: OneOrMore<string> | undefined;
    version?: OneOrMore<string> | undefined;
    deprecated?: Deprecation | undefined;
    conditions?: OneOrMore<Condition> | undefined;
    profile?: OneOrMore<string> | undefined;
    order?: number | undefined;
    name?: string | undefined;
    tags?: OneOrMore<string> | undefined;
    meta?: Meta | undefined;
    ignoreConflicts?: boolean | undefined;
    openapi?: Readonly<Record<string, unknown>> | false | undefined;
    syntax?: "auto" | "ant" | "host" | undefined;
}

type InBraces<Text extends string, Found, Name extends string = ""> = Text extends `${infer Char}${infer Rest}` ? Char extends "}" ? InSegment<Rest, Found | Name> : Char extends ":" ? InSegment<AfterRegex<Rest>, Found | Name> : InBraces<Rest, Found, Char extends "*" ? Name : `${Name}${Char}`> : Found;

type InSegment<Text extends string, Found> = Text extends `${infer Char}${infer Rest}` ? Char extends "/" ? Names<Rest, Found> : Char extends "{" ? InBraces<Rest, Found> : InSegment<Char extends "\\" ? Tail<Rest> : Rest, Found> : Found;

interface Interceptor<Handler = AnyHandler> {
    name?: string | undefined;
    path?: string | readonly string[] | undefined;
    exclude?: string | readonly string[] | undefined;
    when?: ((mapping: FullMapping & {
        readonly meta: NonNullable<FullMapping["meta"]>;
    }) => boolean) | undefined;
    handler: Handler;
}

type IsUnknown<Source extends string> = Source extends unknown ? Record<never, never> extends Record<Source, unknown> ? true : never : never;

type LinkPrefix<Request = RouteRequest> = string | {
    find(request: Request): string | undefined;
}["find"];

interface Mapping<Path extends string = string> extends GroupMapping<Path> {
    path: OneOrMore<Path>;
}

interface Match<Handler = unknown, Variables = Record<string, string>> {
    readonly matched: true;
    readonly handler: Handler;
    readonly route: Route<Handler>;
    readonly pattern: string;
    readonly fullPattern?: string;
    readonly params: Variables;
    readonly rawParams: Variables;
    readonly matrix: Matrix;
    readonly extension: string | undefined;
    readonly mediaType: string | undefined;
    readonly version: string | undefined;
    readonly release?: string | undefined;
    readonly canonicalPath: string;
    readonly url: string;
    readonly headers: ResponseHeaders;
}

type MatchResult<Handler = unknown> = Match<Handler> | Miss<Handler>;

type Matrix = Record<string, Record<string, string[]>>;

type Meta = Readonly<[
    keyof RouteMeta
] extends [
    never
] ? Record<string, unknown> : Partial<RouteMeta>>;

interface Miss<Handler = unknown> {
    readonly matched: false;
    readonly status: number;
    readonly code?: MissCode | undefined;
    readonly version?: string | undefined;
    readonly release?: string | undefined;
    readonly supportedVersions?: readonly string[] | undefined;
    readonly headers: ResponseHeaders;
    readonly detail: string;
    readonly wouldMatch?: Route<Handler> | undefined;
}

type MissCode = "NOT_FOUND" | "BAD_PATH" | "URL_TOO_LONG" | "METHOD_NOT_ALLOWED" | "UNSUPPORTED_MEDIA_TYPE" | "NOT_ACCEPTABLE" | "QUERY_MISMATCH" | "VERSION_MISSING" | "VERSION_INVALID" | "VERSION_UNSUPPORTED" | "GONE";

type Names<Text extends string, Found = never> = FirstSegment<Text> extends `${string}${"{" | "\\"}${string}` ? InSegment<Text, Found> : Text extends `${infer Head}/${infer Rest}` ? Names<Rest, Found | ColonName<Head>> : Found | ColonName<Text>;

type NamesOf<Source extends string> = Source extends unknown ? Names<Source> & string : never;

type NoNameStart = `${0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9}` | "-" | "." | ":" | "*" | "?";

interface Omission {
    method: string[];
    pattern: string;
    reason: string;
}

type OneOrMore<Item> = Item | readonly Item[];

type OpenApiDocument = {
    openapi: "3.1.0";
    info: {
        title: string;
        version: string;
        [field: string]: unknown;
    };
    servers?: Server[];
    paths: Record<string, Record<string, Operation>>;
    components?: Record<string, Record<string, unknown>>;
    "x-bestmatch-omitted"?: Omission[];
};

interface OpenApiOptions {
    version?: string | undefined;
    info?: {
        title?: string;
        version?: string;
        [field: string]: unknown;
    } | undefined;
    filter?: ((route: Route) => boolean) | undefined;
    components?: Readonly<Record<string, Readonly<Record<string, unknown>>>> | undefined;
    servers?: readonly {
        readonly url: string;
        readonly [field: string]: unknown;
    }[] | undefined;
    versionInPath?: boolean | undefined;
}

interface Operation {
    operationId?: string;
    tags?: string[];
    deprecated?: boolean;
    servers?: Server[];
    parameters?: Parameter[];
    requestBody?: {
        content: Content;
        [field: string]: unknown;
    };
    responses: Record<string, {
        description: string;
        content?: Content;
        [field: string]: unknown;
    }>;
    "x-bestmatch-conditions"?: string[];
    [field: string]: unknown;
}

interface Options {
    comparator?: ComparatorOption | undefined;
    caseSensitive?: boolean | undefined;
    suffixPatternMatch?: boolean | string | readonly string[] | undefined;
    trailingSlashMatch?: boolean | "redirect" | undefined;
    removeSemicolonContent?: boolean | undefined;
    ignoreDuplicateSlashes?: boolean | undefined;
    contextPath?: string | undefined;
    prefixes?: Readonly<Record<string, PrefixTest>> | undefined;
    profiles?: string | readonly string[] | undefined;
    versioning?: VersioningOptions | undefined;
    contentNegotiation?: ContentNegotiationOptions | undefined;
    regex?: "linear" | "native" | undefined;
    variableTypes?: Readonly<Record<string, string>> | undefined;
    maxUrlLength?: number | undefined;
    recordLocations?: boolean | undefined;
    onConflict?: "warn" | "throw" | "ignore" | undefined;
    onMismatch?: "error" | "next" | "respond" | undefined;
    preserveUrl?: boolean | undefined;
    syntax?: Mapping["syntax"] | undefined;
    alwaysUseFullPath?: boolean | undefined;
    interceptors?: readonly Interceptor[] | undefined;
    linkPrefix?: LinkPrefix | undefined;
}

interface Parameter {
    name: string;
    in: "path" | "query" | "header";
    required: boolean;
    schema: Schema;
    [field: string]: unknown;
}

type Params<Source extends string> = true extends IsUnknown<Source> ? Record<string, string> : Flatten<{
    [Name in SharedNames<Source>]: string;
} & {
    [Name in Exclude<NamesOf<Source>, SharedNames<Source>>]?: string;
}>;

interface ParsedPattern<Variables = Record<string, string>> extends PatternInfo {
    match(path: string): Variables | undefined;
}

declare function parsePattern<const Source extends string>(source: Source, options?: PatternOptions): ParsedPattern<Params<Source>>;

declare function patternComparator(path: string, options?: PatternOptions & {
    comparator?: ComparatorOption | undefined;
}): (a: string, b: string) => number;

interface PatternInfo {
    readonly source: string;
    readonly variables: number;
    readonly constrainedVariables: number;
    readonly stars: number;
    readonly doubleStars: number;
    readonly length: number;
    readonly open: boolean;
}

interface PatternOptions {
    separator?: string | undefined;
    caseSensitive?: boolean | undefined;
    regex?: "linear" | "native" | undefined;
    variableTypes?: Readonly<Record<string, string>> | undefined;
}

type PrefixTest = string | readonly string[] | ((mapping: FullMapping) => boolean);

type RequestHeaders = Readonly<Record<string, string | readonly string[] | undefined>>;

interface RequestView {
    readonly method: string;
    readonly path: string;
    readonly params: Readonly<Record<string, string>>;
    readonly query: Readonly<Record<string, string | undefined>>;
    readonly headers: RequestHeaders;
}

type ResponseHeaders = Readonly<Record<string, string>>;

interface Route<Handler = unknown> {
    readonly handler: Handler;
    readonly mapping: FullMapping;
    readonly location: SourceLocation | undefined;
}

interface RouteGroup<Handler> {
    add(mapping: Mapping | string, handler: Handler): Route<Handler> | undefined;
    group(mapping?: GroupMapping | string): RouteGroup<Handler>;
}

interface RouteMeta {
}

interface RouteRequest {
    readonly method?: string | undefined;
    readonly url?: string | undefined;
    readonly headers?: RequestHeaders | undefined;
    readonly hostname?: string | undefined;
    readonly trustsProxy?: boolean | undefined;
}

interface RouteTable<Handler = unknown> extends RouteGroup<Handler>, RouteTableView<Handler> {
}

interface RouteTableView<Handler = unknown> {
    match(request: RouteRequest): MatchResult<Handler>;
    routes(): Route<Handler>[];
    remove(route: Route<Handler> | string): boolean;
    explain(request: RouteRequest): Explanation<Handler>;
    conflicts(): Conflict<Handler>[];
    url<Variables extends UrlValues<Variables>, Query extends UrlValues<Query>>(name: string, params?: Variables, query?: Query | URLSearchParams): string;
}

type Schema = Record<string, unknown>;

interface Server {
    url: string;
    description?: string;
    variables?: Record<string, {
        default: string;
    }>;
}

type SharedNames<Source extends string, Name = NamesOf<Source>> = Name extends string ? (Source extends unknown ? (Name extends NamesOf<Source> ? never : Source) : never) extends never ? Name : never : never;

interface SourceLocation {
    readonly file: string;
    readonly line: number;
}

interface Suggestion<Handler = unknown> {
    readonly route: Route<Handler>;
    readonly pattern: string;
    readonly options: Options | undefined;
    readonly reason: string;
}

interface TableChange {
    readonly kind: "lost" | "moved" | "opened" | "unguarded";
    readonly example: ExampleRequest;
    readonly before: AppRoute | undefined;
    readonly after: AppRoute | undefined;
    readonly status: number | undefined;
    readonly interceptors: string[];
    readonly message: string;
}

interface TableDiff {
    readonly changes: TableChange[];
    readonly complete: boolean;
    readonly unknown: string[];
}

type Tail<Text extends string> = Text extends `${string}${infer Rest}` ? Rest : "";

declare function toOpenApi(table: RouteTableView | AppTable, options?: OpenApiOptions): OpenApiDocument;

type UrlValue = string | number | bigint | boolean;

type UrlValues<Given> = object & {
    readonly [Name in keyof Given]: UrlValue | readonly UrlValue[] | undefined;
};

interface VersionFormat<Version = unknown> {
    parse(text: string): Version | undefined;
    compare(a: Version, b: Version): number;
}

interface VersioningOptions {
    from: VersionSource | readonly VersionSource[];
    default?: string | VersionResolver | undefined;
    supported?: string | readonly string[] | undefined;
    format?: "number" | "semver" | "date" | VersionFormat | undefined;
    deprecated?: Readonly<Record<string, Deprecation>> | undefined;
    report?: boolean | undefined;
    aliases?: Readonly<Record<string, string>> | undefined;
    between?: "refuse" | "earlier" | undefined;
    echo?: string | undefined;
    allRoutes?: boolean | undefined;
}

type VersionResolver = (request: RequestView) => string | undefined;

type VersionSource = {
    header: string;
} | {
    query: string;
} | {
    variable: string;
} | {
    segment: number;
} | {
    mediaTypeParameter: string;
} | {
    mediaType: string;
} | VersionResolver;
