import type { GroupMapping, Match, Miss, RouteTableView } from 'bestmatch';
import type {
  ContextConfigDefault,
  FastifyBaseLogger,
  FastifyInstance,
  FastifyRequest,
  FastifySchema,
  FastifyTypeProvider,
  FastifyTypeProviderDefault,
  RawReplyDefaultExpression,
  RawRequestDefaultExpression,
  RawServerBase,
  RawServerDefault,
  RouteGenericInterface,
  RouteHandlerMethod,
  RouteOptions,
} from 'fastify';
import type { IfTyped, RouteParams } from './params';

/** Lets the compiler infer the `host` of a mapping. */
interface WithHost<Host> {
  mapping?: { host?: Host | readonly Host[] | undefined } | undefined;
}

/**
 * `Typed` if a generic or a type provider has typed the request's `params`, or else `Otherwise`.
 */
type UnlessTyped<
  Request extends { params: unknown },
  Otherwise,
  Typed,
> = unknown extends Request['params'] ? Otherwise : Typed;

/** The route's generic where the app gives none. This types `params` in the route's hooks. */
type DefaultGeneric<
  Values,
  Schema extends FastifySchema,
  Provider extends FastifyTypeProvider,
> = UnlessTyped<
  FastifyRequest<
    RouteGenericInterface,
    RawServerDefault,
    RawRequestDefaultExpression,
    Schema,
    Provider
  >,
  { Params: Values },
  RouteGenericInterface
>;

/** A handler as Fastify types it, whose request has these `params` if nothing else types them. */
type Handler<
  Server extends RawServerBase,
  Message extends RawRequestDefaultExpression<Server>,
  Response extends RawReplyDefaultExpression<Server>,
  Generic extends RouteGenericInterface,
  Config,
  Schema extends FastifySchema,
  Provider extends FastifyTypeProvider,
  Logger extends FastifyBaseLogger,
  Values,
  Request extends { params: unknown } = FastifyRequest<
    Generic,
    Server,
    Message,
    Schema,
    Provider,
    Config,
    Logger
  >,
  Method extends (...args: never[]) => unknown = RouteHandlerMethod<
    Server,
    Message,
    Response,
    Generic,
    Config,
    Schema,
    Provider,
    Logger
  >,
> = (
  this: FastifyInstance<Server, Message, Response, Logger, Provider>,
  request: Request & UnlessTyped<Request, { params: Values }, unknown>,
  reply: Parameters<Method>[1],
) => ReturnType<Method>;

declare module 'fastify' {
  interface FastifyRequest {
    /** `undefined` if no route of the table took the request, as in a not-found handler. */
    readonly routeMatch: Match | undefined;
    /** Why no route took the request, for logs and metrics. `undefined` if one did, native or not. */
    readonly routeMiss?: Miss | undefined;
    /**
     * The URL of a named route, with its prefixes and the `linkPrefix`. It stays in the version of
     * this request, unless it is given another.
     *
     * @example
     * reply.redirect(request.urlFor('showUser', { id: 7 }, { tab: 'repos' }));
     */
    urlFor: RouteTableView['url'];
  }

  interface RouteShorthandOptions {
    /** What the route asks of a request. A `path` or `method` here adds to the route's own. */
    mapping?: GroupMapping | undefined;
  }

  interface RegisterOptions {
    /** What every route of the plugin asks of a request. Their path goes in `prefix`. */
    mapping?: Omit<GroupMapping, 'path'> | undefined;
  }

  /*
   * These overloads come before Fastify's own, and differ from them only in `request.params`. A
   * call with a type argument, or with a path in Fastify's syntax, goes on to Fastify's.
   */
  interface RouteShorthandMethod<
    RawServer extends RawServerBase = RawServerDefault,
    RawRequest extends RawRequestDefaultExpression<RawServer> =
      RawRequestDefaultExpression<RawServer>,
    RawReply extends RawReplyDefaultExpression<RawServer> = RawReplyDefaultExpression<RawServer>,
    TypeProvider extends FastifyTypeProvider = FastifyTypeProviderDefault,
    Logger extends FastifyBaseLogger = FastifyBaseLogger,
  > {
    <
      const Path extends string,
      const Host extends string = never,
      const Schema extends FastifySchema = FastifySchema,
      Generic extends RouteGenericInterface = DefaultGeneric<
        RouteParams<Path, Host, Schema>,
        Schema,
        TypeProvider
      >,
      Config = ContextConfigDefault,
    >(
      path: Path & IfTyped<Path, Host>,
      opts: RouteShorthandOptions<
        RawServer,
        RawRequest,
        RawReply,
        Generic,
        Config,
        Schema,
        TypeProvider,
        Logger
      > &
        WithHost<Host>,
      handler: Handler<
        RawServer,
        RawRequest,
        RawReply,
        Generic,
        Config,
        Schema,
        TypeProvider,
        Logger,
        RouteParams<Path, Host, Schema>
      >,
    ): FastifyInstance<RawServer, RawRequest, RawReply, Logger, TypeProvider>;
    <
      const Path extends string,
      const Host extends string = never,
      const Schema extends FastifySchema = FastifySchema,
      Generic extends RouteGenericInterface = DefaultGeneric<
        RouteParams<Path, Host, Schema>,
        Schema,
        TypeProvider
      >,
      Config = ContextConfigDefault,
    >(
      path: Path & IfTyped<Path, Host>,
      handler: Handler<
        RawServer,
        RawRequest,
        RawReply,
        Generic,
        Config,
        Schema,
        TypeProvider,
        Logger,
        RouteParams<Path, Host, Schema>
      >,
    ): FastifyInstance<RawServer, RawRequest, RawReply, Logger, TypeProvider>;
    <
      const Path extends string,
      const Host extends string = never,
      const Schema extends FastifySchema = FastifySchema,
      Generic extends RouteGenericInterface = DefaultGeneric<
        RouteParams<Path, Host, Schema>,
        Schema,
        TypeProvider
      >,
      Config = ContextConfigDefault,
    >(
      path: Path & IfTyped<Path, Host>,
      opts: RouteShorthandOptions<
        RawServer,
        RawRequest,
        RawReply,
        Generic,
        Config,
        Schema,
        TypeProvider,
        Logger
      > &
        WithHost<Host> & {
          handler: Handler<
            RawServer,
            RawRequest,
            RawReply,
            Generic,
            Config,
            Schema,
            TypeProvider,
            Logger,
            RouteParams<Path, Host, Schema>
          >;
        },
    ): FastifyInstance<RawServer, RawRequest, RawReply, Logger, TypeProvider>;
  }

  interface FastifyInstance<
    RawServer extends RawServerBase = RawServerDefault,
    RawRequest extends RawRequestDefaultExpression<RawServer> =
      RawRequestDefaultExpression<RawServer>,
    RawReply extends RawReplyDefaultExpression<RawServer> = RawReplyDefaultExpression<RawServer>,
    Logger extends FastifyBaseLogger = FastifyBaseLogger,
    TypeProvider extends FastifyTypeProvider = FastifyTypeProviderDefault,
  > {
    /** The routes that were added after the plugin. */
    readonly routeTable: RouteTableView;
    route<
      const Path extends string,
      const Host extends string = never,
      const Schema extends FastifySchema = FastifySchema,
      Generic extends RouteGenericInterface = DefaultGeneric<
        RouteParams<Path, Host, Schema>,
        Schema,
        TypeProvider
      >,
      Config = ContextConfigDefault,
    >(
      opts: RouteShorthandOptions<
        RawServer,
        RawRequest,
        RawReply,
        Generic,
        Config,
        Schema,
        TypeProvider,
        Logger
      > &
        WithHost<Host> & {
          method: RouteOptions['method'];
          url: Path & IfTyped<Path, Host>;
          handler: Handler<
            RawServer,
            RawRequest,
            RawReply,
            Generic,
            Config,
            Schema,
            TypeProvider,
            Logger,
            RouteParams<Path, Host, Schema>
          >;
        },
    ): FastifyInstance<RawServer, RawRequest, RawReply, Logger, TypeProvider>;
  }
}
