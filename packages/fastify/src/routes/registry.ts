/*
 * This folder turns Fastify's routes into routes of the table. A "declaration" is a route as the
 * app wrote it, which `onRoute` hooks see. An "endpoint" is the Fastify side of a route in the
 * table: the context that a request for it runs in.
 *
 * Every route in the table has exactly one endpoint, and Fastify's router never holds that route.
 */
import { asList, BestmatchError, Engine, type TableRoute } from '#core/adapter';
import type { FastifyInstance } from 'fastify';
import { isAutomaticHead } from '../framework/internals';
import type { Constraints, Context, RouteHandler, FindMyWay } from '../framework/router';
import type { PluginSettings } from '../settings';
import { parseJsonTypes } from './body-type';
import { NativeConstraints } from './constraints';
import { Declarations, type Declaration } from './declarations';
import { Endpoint } from './endpoint';
import { watchGroups } from './groups';
import { InterceptorHooks } from './interceptors';
import { tableEntryOf } from './mapping';
import { ConstrainedRepeats, repeatError } from './repeats';
import { typeReplies } from './reply-type';
import { describeForSwagger, hideFromSwagger } from './swagger';

/** Takes the routes that Fastify hands to its router, and puts them in the table instead. */
export class Registry {
  readonly engine: Engine<unknown>;
  readonly constraints: NativeConstraints;
  /** Goes up with each removal, which outdates whatever was built from the endpoints. */
  removals = 0;
  /** The endpoints, by the index of their route in the table. */
  private readonly byIndex: (Endpoint | undefined)[] = [];
  private readonly declarations = new Declarations();
  private readonly interceptorHooks: InterceptorHooks | undefined;
  private readonly repeats = new ConstrainedRepeats();
  /** The last GET route under each URL, or `undefined` if that one was left out. */
  private readonly lastGet = new Map<string, Endpoint | undefined>();

  constructor(
    private readonly router: FindMyWay,
    readonly settings: PluginSettings,
    traits: Engine<unknown>['framework'],
  ) {
    this.engine = new Engine(settings, { ...traits, onRemove: (route) => this.forget(route) });
    this.constraints = new NativeConstraints(router, !settings.followServer);
    this.interceptorHooks =
      settings.interceptors && new InterceptorHooks(settings.interceptors, settings);
  }

  endpointAt(routeIndex: number): Endpoint {
    return this.byIndex[routeIndex]!;
  }

  /** The endpoints in the order of adding, starting at the route with the index `from`. */
  endpoints(from = 0): Endpoint[] {
    return this.byIndex.slice(from).filter((endpoint) => endpoint !== undefined);
  }

  /** Takes every later route of this scope and of those inside it. Others stay with the router. */
  takeRoutes(app: FastifyInstance): void {
    const { declarations, router } = this;
    watchGroups(app, this.engine);
    app.addHook('onRoute', function (options) {
      declarations.add(this, options);
    });
    app.addHook('onReady', (done) => {
      declarations.clear();
      this.lastGet.clear();
      done();
    });

    const on = router.on.bind(router);
    router.on = (method, url, opts, handler, context) => {
      const declaration = context && declarations.pending(url, context.server);
      // The table would read an empty path as `/`. The router refuses it.
      const isRefused = url === '' && this.settings.followServer;
      if (!declaration || isRefused) return on(method, url, opts, handler, context);
      try {
        this.add(declaration, opts.constraints ?? {}, handler, context);
      } finally {
        declarations.markAsPassed(declaration);
      }
    };
    // Fastify skips the automatic HEAD route if `findRoute` finds one. Our routes may share a URL,
    // and each needs its own HEAD route.
    const findRoute = router.findRoute.bind(router);
    router.findRoute = (method, url, constraints) =>
      declarations.pending(url) ? null : findRoute(method, url, constraints);
  }

  private add(
    declaration: Declaration,
    wanted: Constraints,
    handler: RouteHandler,
    context: Context,
  ): void {
    const { url, method } = declaration.options;
    if (method === 'HEAD' && this.lastGet.has(url) && isAutomaticHead(context)) {
      const endpoint = this.lastGet.get(url);
      if (endpoint) endpoint.head = { context, declaration };
      this.prepare(declaration, context, endpoint?.route);
      return;
    }
    const isNeeded = declaration.passedAs === undefined || !this.ignoresFinalSlash(url);
    const endpoint = isNeeded ? this.addToTable(declaration, wanted, handler, context) : undefined;
    if (isNeeded) this.prepare(declaration, context, endpoint?.route);
    if (asList<string>(method).includes('GET')) this.lastGet.set(url, endpoint);
  }

  /** Whether `/admin` serves `/admin/` too, so that `'/'` under a prefix needs no second route. */
  private ignoresFinalSlash(url: string): boolean {
    const { trailingSlashMatch, ignoreDuplicateSlashes } = this.settings;
    return url.endsWith('//') ? ignoreDuplicateSlashes : trailingSlashMatch !== false;
  }

  private addToTable(
    declaration: Declaration,
    wanted: Constraints,
    handler: RouteHandler,
    context: Context,
  ): Endpoint | undefined {
    const { engine } = this;
    const { options } = declaration;
    const condition = this.constraints.conditionFor(wanted);
    const { mapping, group, takesOptions } = tableEntryOf(declaration, condition, engine);
    const add = (): TableRoute | undefined =>
      engine.add(mapping, options.handler, { group, takesOptions });
    let route;
    try {
      route = condition ? this.repeats.addOnce(declaration, wanted, add) : add();
    } catch (error) {
      const isRepeat =
        error instanceof BestmatchError && error.code === 'BESTMATCH_DUPLICATE_ROUTE';
      throw isRepeat ? repeatError(error, options.url, this.settings) : error;
    }
    if (!route) return undefined;

    const own = asList<string>(options.method);
    const listed = route.mapping.method;
    const methods = takesOptions || listed.length === own.length ? own : listed;
    const endpoint = new Endpoint(route, declaration, methods, condition, handler, context);
    return (this.byIndex[route.index] = endpoint);
  }

  /** Adds our hooks and parsers to a route. Fastify reads those only when the server gets ready. */
  private prepare(declaration: Declaration, context: Context, route: TableRoute | undefined): void {
    const { options } = declaration;
    if (!route) return hideFromSwagger(options, context);
    describeForSwagger(options, route);
    parseJsonTypes(context, route, this.settings);
    try {
      this.interceptorHooks?.addTo(declaration, route);
    } catch (error) {
      // A `when` has thrown. An app that goes on must not serve the route without its guards.
      this.engine.remove(route);
      throw error;
    }
    if (declaration.passedAs === undefined) typeReplies(options, route, this.settings);
  }

  private forget(route: TableRoute): void {
    const { declaration, context, head } = this.endpointAt(route.index);
    this.byIndex[route.index] = undefined;
    this.removals++;
    this.repeats.forget(route);
    hideFromSwagger(declaration.options, context);
    if (head) hideFromSwagger(head.declaration.options, head.context);

    // `'/'` under a prefix is two routes in the table, and one to the app.
    const twin = this.endpoints().find((other) => other.declaration === declaration);
    if (twin) this.engine.remove(twin.route);
  }
}
