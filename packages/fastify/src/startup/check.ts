/*
 * This folder finds mistakes in an app's set-up before it serves a request. A "finding" is one
 * sentence that names a route or a middleware path and says what to write. `onConflict: 'throw'`
 * refuses to start on one. A "warning" is a finding that never stops a start.
 *
 * The checks only read: they change no route, and under `onConflict: 'ignore'` they do not run.
 */
import { interceptorWarnings, quote, StartupCheck } from '#core/adapter';
import type { FastifyInstance } from 'fastify';
import type { FindMyWay } from '../framework/router';
import type { Endpoint } from '../routes/endpoint';
import type { NativeRoutes } from '../routes/native-routes';
import type { Registry } from '../routes/registry';
import { missedMiddleware, missedVersions } from './middleware-paths';
import { repeatedNativeRoutes, unawaitedRoutes, watchOutside } from './native-clashes';

/** Does what `onConflict` says, once all routes are there. Call this while the plugin loads. */
export function checkWhenReady(
  app: FastifyInstance,
  router: FindMyWay,
  registry: Registry,
  natives: NativeRoutes,
): void {
  const { engine } = registry;
  const unawaited = unawaitedRoutes(app, router);
  const outside = watchOutside(app, router);
  const check = new StartupCheck(
    engine,
    (message) => warn(app, message),
    () => [
      ...unawaited,
      ...missedMiddleware(registry, router),
      ...repeatedNativeRoutes(engine, router),
    ],
    () => [
      ...outside(),
      ...missedVersions(registry),
      ...missedByInterceptors(registry, natives),
      ...misplacedFields(registry),
    ],
  );
  app.addHook('onReady', async () => check.run());
}

/** Fastify ignores an unknown route option, so `{ produces }` for `{ mapping: { produces } }` is lost. */
function misplacedFields(registry: Registry): string[] {
  const { versioning, interceptors } = registry.settings;
  // Other plugins may use these two names, so each counts only where this app could mean it for us.
  const fields = [
    'produces',
    'consumes',
    ...(versioning ? ['version'] : []),
    ...(interceptors?.list.some(({ when }) => when) ? ['meta'] : []),
  ];
  const endpoints = registry.endpoints();
  return fields.flatMap((field) => {
    const isMisplaced = ({ declaration: { options }, constraints }: Endpoint): boolean =>
      // Fastify 4 reads `version` itself, as a constraint.
      Reflect.get(options, field) !== undefined && !(field === 'version' && constraints);
    const url = endpoints.find(isMisplaced)?.declaration.options.url;
    if (url === undefined) return [];
    return `The route ${quote(url)} has the option ${quote(field)}, which bestmatch does not read there. Write { mapping: { ${field}: … } }.`;
  });
}

function missedByInterceptors({ engine, settings }: Registry, natives: NativeRoutes): string[] {
  if (!settings.interceptors) return [];
  const own = engine.routes.map((route) => ({
    route,
    rules: settings,
    mount: '',
    isNative: false,
  }));
  const advice = 'Add such a route after await app.register(plugin), and inside its scope.';
  return interceptorWarnings(settings.interceptors, [...own, ...natives.describe()], advice);
}

/** Fastify's logger is off by default, and then has no level. */
function warn({ log }: FastifyInstance, message: string): void {
  if (log.level === undefined) process.emitWarning(message, 'BestmatchWarning');
  else log.warn(message);
}
