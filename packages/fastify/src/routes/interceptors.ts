import { asList, checkOption, isAsync } from '#core/adapter';
import type { Interceptors, ParsedInterceptor, InterceptorPlan, RouteMatch } from '#core/adapter';
import type { Settings, TableRoute } from '#core/adapter';
import type { FastifyRequest, onRequestHookHandler } from 'fastify';
import type { Declaration } from './declarations';

/**
 * Makes interceptors the first `onRequest` hooks of the routes that they apply to. Fastify runs a
 * route's hooks after those of its scopes, and a route without interceptors gets no extra hook.
 */
export class InterceptorHooks {
  /** The first table route of each declaration. Only `'/'` under a prefix has a second. */
  private readonly firstRoutes = new WeakMap<Declaration, TableRoute>();

  constructor(
    private readonly interceptors: Interceptors,
    private readonly settings: Settings,
  ) {
    for (const [index, { handler }] of interceptors.list.entries()) {
      if (!isAsync(handler) || handler.length < 3) continue;
      const advice = 'An async hook takes no done. Write async (request, reply) => { … }.';
      checkOption.fail(`interceptors.${index}.handler`, handler, advice);
    }
  }

  /** `declaration` is that of the route, or of the HEAD route that Fastify adds for it. */
  addTo(declaration: Declaration, route: TableRoute): void {
    const { interceptors, settings } = this;
    const first = this.firstRoutes.get(declaration);
    if (first) return interceptors.treatAs(route, first);
    this.firstRoutes.set(declaration, route);

    // `'/'` under the prefix `/admin` is one route, whether it is served at `/admin` or `/admin/`.
    const { options } = declaration;
    const isOnPrefix = options.prefix !== '' && ['', '/'].includes(options.routePath);
    const rules = isOnPrefix ? { ...settings, isOnPrefix } : settings;
    const hooks = hooksFor(interceptors.planFor(route, rules, ''));
    if (hooks.length > 0) options.onRequest = [...hooks, ...asList(options.onRequest)];
  }
}

function hooksFor(plan: InterceptorPlan): onRequestHookHandler[] {
  const selected = new WeakMap<FastifyRequest, readonly ParsedInterceptor[]>();
  const selectFor = (request: FastifyRequest): readonly ParsedInterceptor[] => {
    if (!selected.has(request))
      selected.set(request, plan.select(request.routeMatch as RouteMatch));
    return selected.get(request)!;
  };
  return plan.steps.map(({ interceptor, dependsOnPath }) => {
    const handler = interceptor.handler as onRequestHookHandler;
    if (!dependsOnPath) return handler;
    return function intercept(request, reply, done) {
      if (!selectFor(request).includes(interceptor)) return done();
      // Fastify waits for the promise of an async handler, so it has to be returned.
      return handler.call(this, request, reply, done);
    };
  });
}
