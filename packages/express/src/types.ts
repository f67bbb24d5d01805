import type {
  ErrorRequestHandler,
  IRoute,
  Request,
  RequestHandler,
  RequestParamHandler,
  Response,
  Router as HostRouter,
} from 'express';
import type { GroupMapping, Mapping, Match, RouteTableView } from 'bestmatch';
import type { RouteParams, Syntax } from './params';

declare global {
  // eslint-disable-next-line @typescript-eslint/no-namespace -- Express's own point of extension
  namespace Express {
    interface Request {
      /** The match of the bestmatch route that has the request, if one has. */
      routeMatch?: Match;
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

type Handler<Variables, Q, L extends Locals> = RequestHandler<Variables, Body, Body, Q, L>;
type ErrorHandler<Variables, Q, L extends Locals> = ErrorRequestHandler<
  Variables,
  Body,
  Body,
  Q,
  L
>;

/** TypeScript gives a function's parameters their types only if one kind of function is expected. */
type Handlers<Variables, Q = Query, L extends Locals = Locals> = Nested<Handler<Variables, Q, L>>[];
type MixedHandlers<Variables, Q = Query, L extends Locals = Locals> = Nested<
  Handler<Variables, Q, L> | ErrorHandler<Variables, Q, L>
>[];

type Target<Path extends string, Reading extends Syntax> =
  OneOrMore<Path> | (Omit<Mapping<Path>, 'syntax'> & { syntax?: Reading });

/** What a RegExp captures cannot be read from its type. */
type RegExpTarget =
  OneOrMore<string | RegExp> | (Omit<Mapping, 'path'> & { path: OneOrMore<string | RegExp> });
type Captures = Record<string, string>;

/** `get`, `post`, `all` and the rest. */
interface AddRoute<Self, Outer, Default extends Syntax> {
  <
    const Path extends string,
    Reading extends Syntax = Default,
    Q = Query,
    L extends Locals = Locals,
  >(
    target: Target<Path, Reading>,
    ...handlers: Handlers<RouteParams<Outer, Path, Reading>, Q, L>
  ): Self;
  <const Path extends string, Reading extends Syntax = Default>(
    target: Target<Path, Reading>,
    ...handlers: MixedHandlers<RouteParams<Outer, Path, Reading>>
  ): Self;
  (target: RegExpTarget, ...handlers: Handlers<Captures>): Self;
  (target: RegExpTarget, ...handlers: MixedHandlers<Captures>): Self;
}

interface AddHandlers<Self, Variables> {
  <Q = Query, L extends Locals = Locals>(...handlers: Handlers<Variables, Q, L>): Self;
  (...handlers: MixedHandlers<Variables>): Self;
}

interface Use<Self, Outer, Default extends Syntax> extends AddHandlers<Self, Outer & Captures> {
  <const Path extends string>(
    path: OneOrMore<Path>,
    ...handlers: Handlers<RouteParams<Outer, Path, Default>>
  ): Self;
  (path: OneOrMore<string | RegExp>, ...handlers: Handlers<Captures>): Self;
  (path: OneOrMore<string | RegExp>, ...handlers: MixedHandlers<Captures>): Self;
}

// prettier-ignore
type Verb =
  | 'all' | 'get' | 'head' | 'post' | 'put' | 'patch' | 'delete' | 'options' | 'checkout'
  | 'connect' | 'copy' | 'link' | 'lock' | 'm-search' | 'merge' | 'mkactivity' | 'mkcol' | 'move'
  | 'notify' | 'propfind' | 'proppatch' | 'purge' | 'report' | 'search' | 'subscribe' | 'trace'
  | 'unlink' | 'unlock' | 'unsubscribe';

/** One path, to which handlers are added by method. */
export type RouteChain<Variables = Captures> = {
  [Name in Verb]: AddHandlers<RouteChain<Variables>, Variables>;
} & Pick<IRoute, 'path' | 'stack'>;

type Adders<Self, Outer, Default extends Syntax> = {
  [Name in Verb]: AddRoute<Self, Outer, Default>;
} & {
  /** Middleware runs in the order of adding. A group's runs for the group's routes. */
  use: Use<Self, Outer, Default>;
  route<const Path extends string, Reading extends Syntax = Default>(
    target: Target<Path, Reading>,
  ): RouteChain<RouteParams<Outer, Path, Reading>>;
  route(target: RegExpTarget): RouteChain;
  /** Routes that share a path, conditions or middleware. The path is in bestmatch's grammar. */
  group<const Path extends string = '', Reading extends Syntax = Default>(
    mapping?: OneOrMore<Path> | (Omit<GroupMapping<Path>, 'syntax'> & { syntax?: Reading }),
  ): Group<RouteParams<Outer, Path, 'ant'>, Reading>;
};

/** Something to add routes, middleware and groups to. `Outer` is what its path captures. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- an alias cannot name itself here
export interface Group<Outer = NoVariables, Default extends Syntax = 'auto'> extends Adders<
  Group<Outer, Default>,
  Outer,
  Default
> {}

/** Middleware that stands where an `express.Router()` would. */
export interface Router<Outer = NoVariables, Default extends Syntax = 'auto'>
  extends Adders<Router<Outer, Default>, Outer, Default>, RequestHandler<object> {
  stack: HostRouter['stack'];
  /** The ranked routes. */
  readonly table: RouteTableView;
  /**
   * Middleware that gives a request its canonical URL. As the app's first, it saves what comes
   * before the router from running twice for a URL such as `/users.json`.
   */
  readonly normalize: RequestHandler;
  param(name: string, handler: RequestParamHandler): this;
}
