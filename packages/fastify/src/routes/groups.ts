import { checkField, looksLikeMapping, type Engine } from '#core/adapter';
import type { FullMapping } from 'bestmatch';
import type { FastifyInstance } from 'fastify';

/** A scope inherits from its parent, so a property reaches every scope inside. */
const GROUP = Symbol('bestmatch.group');

/** The `mapping` options of the plugins around a scope, joined. */
export function groupOf(scope: FastifyInstance): FullMapping | undefined {
  return Reflect.get(scope, GROUP);
}

/** Makes `app.register(routes, { mapping })` a group, unless that option is the plugin's own. */
export function watchGroups(app: FastifyInstance, engine: Engine<unknown>): void {
  app.addHook('onRegister', (scope, { mapping }: { mapping?: unknown }) => {
    if (!looksLikeMapping(mapping)) return;
    if (mapping.path !== undefined) {
      checkField.fail('path', mapping.path, "Write it as the plugin's prefix option.");
    }
    Reflect.set(scope, GROUP, engine.group(mapping, groupOf(scope)));
  });
}
