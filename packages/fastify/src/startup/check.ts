import { reportConflicts } from '#core/adapter/report-conflicts';
import type { Engine } from '#core/table/engine';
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
  if (engine.settings.onConflict === 'ignore') return;
  const unawaited = unawaitedRoutes(app, router);
  app.addHook('onReady', async () => {
    reportConflicts(engine, (message) => warn(app, message), [
      ...unawaited,
      ...missedMiddleware(engine, endpoints, router),
      ...repeatedNativeRoutes(engine, router),
    ]);
  });
}

/** Fastify's logger is off by default, and then has no level. */
function warn({ log }: FastifyInstance, message: string): void {
  if (log.level === undefined) process.emitWarning(message, 'BestmatchWarning');
  else log.warn(message);
}
