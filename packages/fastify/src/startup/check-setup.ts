import { BestmatchError, quote, usesOurGrammar } from '#core/adapter';
import type { FindMyWay } from '../framework/router';

/** Shared by all copies of this package in a process. */
const HAS_PLUGIN = Symbol.for('bestmatch.claimed');

/** Refuses a set-up that would end in silent 404s. */
export function checkSetup(router: FindMyWay): void {
  if (HAS_PLUGIN in router) {
    throw new BestmatchError(
      'BESTMATCH_INVALID_SETUP',
      'The bestmatch plugin is already registered on this server. Register it once, above all its routes, and give a part of the app its own conditions with app.register(routes, { prefix, mapping }).',
    );
  }
  const early = router.routes.find(({ path }) => usesOurGrammar(path));
  if (early) {
    throw new BestmatchError(
      'BESTMATCH_INVALID_SETUP',
      `The route ${early.method} ${quote(early.path)} was added before the bestmatch plugin had loaded, so Fastify reads its braces as text. Write await app.register(plugin) above it.`,
    );
  }
  Reflect.set(router, HAS_PLUGIN, true);
}
