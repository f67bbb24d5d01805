import { asList, type Engine } from '#core/adapter';
import type { FastifyInstance } from 'fastify';
import { isAutomaticHead } from '../host/internals';
import type { Constraints, Context, RouteHandler, Router } from '../host/router';
import { describeForApiDocs } from './api-docs';
import type { NativeConstraints } from './constraints';
import { Declarations, type Declaration } from './declarations';
import { Endpoint } from './endpoint';
import { mappingOf } from './mapping';
import { ConstrainedRepeats } from './repeats';

/** Takes the routes that Fastify hands to its router, and puts them in the table instead. */
export class Registry {
  /** By the index of the table's route. */
  readonly endpoints: Endpoint[] = [];
  private readonly declarations = new Declarations();
  private readonly repeats = new ConstrainedRepeats();
  /** The last GET route under each URL, or `undefined` if that one was left out. */
  private readonly lastGet = new Map<string, Endpoint | undefined>();

  constructor(
    private readonly engine: Engine<unknown>,
    private readonly constraints: NativeConstraints,
  ) {}

  /** From here on, the routes of this scope and of those inside it. Others stay with the router. */
  takeRoutes(app: FastifyInstance, router: Router): void {
    const { declarations } = this;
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
      if (!declaration) return on(method, url, opts, handler, context);
      try {
        this.add(declaration, opts.constraints ?? {}, handler, context);
      } finally {
        declaration.passedAs = declaration.options.url;
      }
    };
    // Fastify asks this to skip an automatic HEAD route. Ours may share a URL, so each needs its own.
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
    const { options } = declaration;
    const { url, method } = options;
    if (method === 'HEAD' && this.lastGet.has(url) && isAutomaticHead(context)) {
      const endpoint = this.lastGet.get(url);
      if (endpoint) endpoint.head = context;
      describeForApiDocs(options, context, endpoint && this.engine.routes[endpoint.index]);
      return;
    }
    const isNeeded = declaration.passedAs === undefined || !this.ignoresLastSlash(url);
    const endpoint = isNeeded ? this.addToTable(declaration, wanted, handler, context) : undefined;
    if (asList<string>(method).includes('GET')) this.lastGet.set(url, endpoint);
  }

  /** If so, the route without the slash serves both of Fastify's spellings of `'/'` under a prefix. */
  private ignoresLastSlash(url: string): boolean {
    const { trailingSlashMatch, ignoreDuplicateSlashes } = this.engine.settings;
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
    const { url } = options;
    const own = asList<string>(options.method);
    const condition = this.constraints.conditionFor(wanted);
    if (condition) this.repeats.check(declaration, wanted);

    const { mapping, options: addOptions } = mappingOf(declaration, condition, engine);
    const route = engine.add(mapping, options.handler, addOptions);
    describeForApiDocs(options, context, route);
    if (!route) return undefined;

    const listed = route.mapping.method;
    const methods = addOptions.takesOptions || listed.length === own.length ? own : listed;
    const endpoint = new Endpoint(route.index, url, methods, condition, handler, context);
    this.endpoints[route.index] = endpoint;
    return endpoint;
  }
}
