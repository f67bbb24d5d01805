import type {
  Application,
  ErrorRequestHandler,
  IRoute,
  Request,
  RequestHandler,
  RequestParamHandler,
  Response,
  Router as ExpressRouter,
} from 'express';
import type { GroupMapping, Match, Miss, RouteTableView } from 'bestmatch';
import type { Preset, RouterOptions } from './options';
import type { Captures, MissingVariables, RouteParams, Syntax } from './params';

declare global {
  // eslint-disable-next-line @typescript-eslint/no-namespace -- Express's own point of extension
  namespace Express {
    interface Request {
      /** The match of the bestmatch route that has the request, or that will get it. */
      routeMatch?: Match;
      /** Why no route takes the request, if a bestmatch router has found none. */
      readonly routeMiss?: Miss;
      /** The URL as the client sent it, whatever has happened to `url` and `originalUrl`. */
      sentUrl?: string;
      /**
       * The URL of a named route anywhere in the app, with its mounts' paths in front.
       *
       * @example
       * res.redirect(req.urlFor('showUser', { id: 7 }, { tab: 'repos' }));
       */
      urlFor: RouteTableView['url'];
    }
  }
}

type NoVariables = Record<never, never>;
type Nested<Item> = Item | readonly Nested<Item>[];
type OneOrMore<Item> = Item | readonly Item[];

/** Express leaves the types of both bodies open. */
type Body = Request['body'];
type Query = Request['query'];
type Locals = Response['locals'];
type Variables = Request['params'];

/** TypeScript gives a function's parameters their types only if one kind of function is expected. */
type Handlers<P, Res = Body, Req = Body, Q = Query, L extends Locals = Locals> = Nested<
  RequestHandler<P, Res, Req, Q, L>
>[];

/**
 * Handlers with error handlers among them. As in Express, those in an array need not agree on a
 * body.
 */
type MixedHandlers<P, Res = Body, Req = Body, Q = Query, L extends Locals = Locals> = (
  | Nested<RequestHandler<P, Res, Req, Q, L> | ErrorRequestHandler<P, Res, Req, Q, L>>
  | readonly Nested<RequestHandler<P> | ErrorRequestHandler<P>>[]
)[];

/** The fields of a mapping that decide the type of `req.params`, and the rest as they are. */
type TypedMapping<Reading, Hostname> = Omit<GroupMapping, 'path' | 'syntax' | 'host'> & {
  syntax?: Reading | undefined;
  host?: OneOrMore<Hostname> | undefined;
};

type Target<Path, Reading, Hostname> =
  OneOrMore<Path> | (TypedMapping<Reading, Hostname> & { path: OneOrMore<Path> });

type GroupTarget<Path, Reading, Hostname> = TypedMapping<Reading, Hostname> & {
  path?: OneOrMore<Path> | undefined;
};

/**
 * Used as the type of `this`, this rules an overload out and names the variables that are missing.
 */
type Provides<Wanted, Given, Path extends string | RegExp, Reading extends Syntax> = [
  MissingVariables<Wanted, Given, Path, Reading>,
] extends [never]
  ? unknown
  : { pathLacks: MissingVariables<Wanted, Given, Path, Reading> };

/** As the type of `this`, it leaves `get<any, any, …>` to the overloads that read it as Express does. */
type NamesSyntax<Reading> = unknown extends Reading ? never : unknown;

/** Keeps the compiler from inferring `Type` from this place. */
type Fixed<Type> = [Type][Type extends unknown ? 0 : never];

/**
 * `get`, `post`, `all` and the rest. The compiler takes the first overload that fits:
 *
 * - In the first three, the path decides `req.params`. The handlers agree on their bodies, or do
 *   not, or have error handlers among them.
 * - In the next four, a handler or a type argument decides it. Their type parameters are those of
 *   `express.Router()`, in its two orders.
 * - The last is not generic, since `call`, `apply` and `Parameters` see that one alone.
 */
interface AddRoute<Self, Outer, Default extends Syntax> {
  <
    const Path extends string | RegExp,
    Reading extends Syntax = Default,
    Q = Query,
    L extends Locals = Locals,
    Res = Body,
    Req = Body,
    const Hostname extends string = never,
  >(
    this: NamesSyntax<Reading>,
    target: Target<Path, Reading, Hostname>,
    ...handlers: Handlers<RouteParams<Outer, Path, Reading, Hostname>, Res, Req, Q, L>
  ): Self;
  <
    const Path extends string | RegExp,
    Reading extends Syntax = Default,
    Q = Query,
    L extends Locals = Locals,
    const Hostname extends string = never,
  >(
    this: NamesSyntax<Reading>,
    target: Target<Path, Reading, Hostname>,
    ...handlers: Handlers<RouteParams<Outer, Path, Reading, Hostname>, Body, Body, Q, L>
  ): Self;
  <
    const Path extends string | RegExp,
    Reading extends Syntax = Default,
    const Hostname extends string = never,
  >(
    this: NamesSyntax<Reading>,
    target: Target<Path, Reading, Hostname>,
    ...handlers: MixedHandlers<RouteParams<Outer, Path, Reading, Hostname>>
  ): Self;

  <
    const Path extends string | RegExp,
    P = RouteParams<Outer, Path, Default>,
    Res = Body,
    Req = Body,
    Q = Query,
    L extends Locals = Locals,
    const Hostname extends string = never,
  >(
    this: Provides<P, RouteParams<Outer, Path, Default, Hostname>, Path, Default>,
    target: Target<Path, Syntax, Hostname>,
    ...handlers: Handlers<P, Res, Req, Q, L>
  ): Self;
  <
    const Path extends string | RegExp,
    P = RouteParams<Outer, Path, Default>,
    Res = Body,
    Req = Body,
    Q = Query,
    L extends Locals = Locals,
    const Hostname extends string = never,
  >(
    this: Provides<P, RouteParams<Outer, Path, Default, Hostname>, Path, Default>,
    target: Target<Path, Syntax, Hostname>,
    ...handlers: MixedHandlers<P, Res, Req, Q, L>
  ): Self;
  <
    P = Variables,
    Res = Body,
    Req = Body,
    Q = Query,
    L extends Locals = Locals,
    const Path extends string | RegExp = string | RegExp,
  >(
    this: Provides<P, RouteParams<Outer, Path, Default>, Path, Default>,
    target: Target<Path, Syntax, string>,
    ...handlers: Handlers<P, Res, Req, Q, L>
  ): Self;
  <
    P = Variables,
    Res = Body,
    Req = Body,
    Q = Query,
    L extends Locals = Locals,
    const Path extends string | RegExp = string | RegExp,
  >(
    this: Provides<P, RouteParams<Outer, Path, Default>, Path, Default>,
    target: Target<Path, Syntax, string>,
    ...handlers: MixedHandlers<P, Res, Req, Q, L>
  ): Self;
  (target: Target<string | RegExp, Syntax, string>, ...handlers: MixedHandlers<Captures>): Self;
}

/**
 * Adds handlers without a path, as a method of a route or `use` does. `Given` is what the path
 * captures.
 */
interface AddHandlers<Self, Given> {
  /**
   * For one or two written type arguments. They can mean the query and the locals, or `params` and
   * the response's body as in Express, so code that means either compiles.
   */
  <First, Second extends Locals = Locals>(
    this: unknown extends First ? never : unknown,
    ...handlers: Fixed<
      Handlers<Omit<Given, keyof First> & First, Body, Body, First & Query, Second & Locals>
    >
  ): Self;
  <P = Given, Res = Body, Req = Body, Q = Query, L extends Locals = Locals>(
    ...handlers: Handlers<Fixed<P>, Res, Req, Q, L>
  ): Self;
  <Q = Query, L extends Locals = Locals>(...handlers: Handlers<Given, Body, Body, Q, L>): Self;
  <P = Given, Res = Body, Req = Body, Q = Query, L extends Locals = Locals>(
    ...handlers: Handlers<P, Res, Req, Q, L>
  ): Self;
  <P = Given, Res = Body, Req = Body, Q = Query, L extends Locals = Locals>(
    ...handlers: MixedHandlers<P, Res, Req, Q, L>
  ): Self;
  (...handlers: MixedHandlers<Given>): Self;
}

/** `use` with a path. The overloads go as those of `AddRoute` do. */
interface UseAt<Self, Outer, Default extends Syntax> {
  <
    const Path extends string | RegExp,
    P = RouteParams<Outer, Path, Default>,
    Res = Body,
    Req = Body,
    Q = Query,
    L extends Locals = Locals,
  >(
    path: OneOrMore<Path>,
    ...handlers: Handlers<Fixed<P>, Res, Req, Q, L>
  ): Self;
  <const Path extends string | RegExp>(
    path: OneOrMore<Path>,
    ...handlers: Handlers<RouteParams<Outer, Path, Default>>
  ): Self;
  <P = Captures, Res = Body, Req = Body, Q = Query, L extends Locals = Locals>(
    path: OneOrMore<string | RegExp>,
    ...handlers: Handlers<P, Res, Req, Q, L>
  ): Self;
  <P = Captures, Res = Body, Req = Body, Q = Query, L extends Locals = Locals>(
    path: OneOrMore<string | RegExp>,
    ...handlers: MixedHandlers<P, Res, Req, Q, L>
  ): Self;
  (path: OneOrMore<string | RegExp>, ...handlers: MixedHandlers<Captures>): Self;
}

// prettier-ignore
type Verb =
  | 'all' | 'get' | 'head' | 'post' | 'put' | 'patch' | 'delete' | 'options' | 'checkout'
  | 'connect' | 'copy' | 'link' | 'lock' | 'm-search' | 'merge' | 'mkactivity' | 'mkcol' | 'move'
  | 'notify' | 'propfind' | 'proppatch' | 'purge' | 'report' | 'search' | 'subscribe' | 'trace'
  | 'unlink' | 'unlock' | 'unsubscribe';

/** One path, to which handlers are added by method. */
export type RouteChain<Given = Captures> = {
  [Name in Verb]: AddHandlers<RouteChain<Given>, Given>;
} & Pick<IRoute, 'path' | 'stack'>;

type Adders<Self, Outer, Default extends Syntax> = {
  [Name in Verb]: AddRoute<Self, Outer, Default>;
} & {
  /** It is there if this version of Node knows the method QUERY. */
  query?: AddRoute<Self, Outer, Default>;
  /** Middleware runs in the order of adding. A group's runs for the group's routes. */
  use: AddHandlers<Self, Outer & Captures> & UseAt<Self, Outer, Default>;
  route<
    const Path extends string | RegExp,
    Reading extends Syntax = Default,
    const Hostname extends string = never,
  >(
    target: Target<Path, Reading, Hostname>,
  ): RouteChain<RouteParams<Outer, Path, Reading, Hostname>>;
  /** Routes that share a path, conditions or middleware. The path is in bestmatch's grammar. */
  group<
    const Path extends string = '',
    Reading extends Syntax = Default,
    const Hostname extends string = never,
  >(
    mapping?: GroupTarget<Path, Reading, Hostname>,
  ): Group<RouteParams<Outer, Path, 'ant', Hostname>, Reading>;
  group<const Path extends string, Reading extends Syntax = Default>(
    path: OneOrMore<Path> | GroupTarget<Path, Reading, string> | undefined,
  ): Group<RouteParams<Outer, Path, 'ant'>, Reading>;
};

/** Something to add routes, middleware and groups to. `Outer` is what its path and host capture. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- an alias cannot name itself here
export interface Group<Outer = NoVariables, Default extends Syntax = 'auto'> extends Adders<
  Group<Outer, Default>,
  Outer,
  Default
> {}

/** Middleware that stands where an `express.Router()` would. */
export interface Router<Outer = NoVariables, Default extends Syntax = 'auto'>
  extends Adders<Router<Outer, Default>, Outer, Default>, RequestHandler<object> {
  stack: ExpressRouter['stack'];
  /** The ranked routes. */
  readonly table: RouteTableView;
  /**
   * Middleware that gives every request its canonical URL, also one that the router would leave
   * alone. It does nothing unless it is the app's first.
   */
  readonly normalize: RequestHandler;
  param(name: string, handler: RequestParamHandler): this;
}

interface AppRoutes<App, Outer, Default extends Syntax> extends Adders<
  ReplacedApp<App, Outer, Default>,
  Outer,
  Default
> {
  /** The ranked routes. */
  readonly table: RouteTableView;
}

/**
 * `app.get(name)` reads a setting. This overload comes before the routes' `get`, which would also
 * take a lone string.
 */
interface AppSettings {
  get(setting: string): Application['settings'];
}

/** An Express app whose own `get`, `post`, `use` and the rest are ranked by bestmatch. */
export type ReplacedApp<
  App = Application,
  Outer = NoVariables,
  Default extends Syntax = 'auto',
> = AppSettings & AppRoutes<App, Outer, Default> & App;

/** `presetFor(express)`, with any other options spread over it. */
export type PresetOptions = Omit<RouterOptions, 'contextPath' | 'alwaysUseFullPath'> &
  Pick<Preset, 'express'>;

/** What `presetFor` adds to Express's own types. Those come first, so plain paths keep their `params`. */
interface Mappings<Self> extends Omit<Adders<Self, NoVariables, 'auto'>, 'use' | 'query'> {
  readonly table: RouteTableView;
}

/** An `express.Router()` that also takes mappings and groups. */
export type PresetRouter = ExpressRouter & PresetRouterMappings;
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- an alias cannot name itself here
interface PresetRouterMappings extends Mappings<PresetRouter> {}

/** An Express app that also takes mappings and groups. */
export type PresetApp<App = Application> = App & PresetAppMappings<App>;
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- an alias cannot name itself here
interface PresetAppMappings<App> extends Mappings<PresetApp<App>> {}

type TypedFields = 'syntax' | 'contextPath' | 'prefixes' | 'mergeParams';

/** `RouterOptions`, in a form from which the compiler infers what decides `req.params`. */
export type TypedOptions<Reading, Context, Prefix extends string, Merges> = {
  [Name in keyof Omit<RouterOptions, TypedFields>]?: RouterOptions[Name] | undefined;
} & {
  syntax?: Reading | undefined;
  contextPath?: Context | undefined;
  prefixes?: Record<Prefix, NonNullable<RouterOptions['prefixes']>[string]> | undefined;
  mergeParams?: Merges | undefined;
};

/** The variables that options give every route: of the context path, a prefix or the mount. */
export type OptionParams<Context extends string, Prefix extends string, Merges> = RouteParams<
  (true extends Merges ? Captures : unknown) & Partial<RouteParams<unknown, Prefix, 'ant'>>,
  Context,
  'ant'
>;
