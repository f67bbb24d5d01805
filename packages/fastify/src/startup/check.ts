import { StartupCheck, type Engine } from '#core/adapter';
import type { FastifyInstance } from 'fastify';
import type { Router } from '../host/router';
import type { Endpoint } from '../routes/endpoint';
import { missedMiddleware } from './missed-middleware';
import { repeatedNativeRoutes, unawaitedRoutes } from './native-clashes';

/** Does what `onConflict` says, once all routes are there. Call it while the plugin loads. */
export function checkWhenReady(
  app: FastifyInstance,
  router: Router,
  engine: Engine<unknown>,
  endpoints: readonly Endpoint[],
): void {
  const unawaited = unawaitedRoutes(app, router);
  const check = new StartupCheck(
    engine,
    (message) => warn(app, message),
    () => [
      ...unawaited,
      ...missedMiddleware(engine, endpoints, router),
      ...repeatedNativeRoutes(engine, router),
    ],
  );
  app.addHook('onReady', async () => check.run());
}

/** Fastify's logger is off by default, and then has no level. */
function warn({ log }: FastifyInstance, message: string): void {
  if (log.level === undefined) process.emitWarning(message, 'BestmatchWarning');
  else log.warn(message);
}
