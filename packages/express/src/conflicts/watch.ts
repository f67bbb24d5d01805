import { StartupCheck } from '#core/adapter';
import type { Registry } from '../routes/registry';
import { findLostGuards } from './lost-guards';

let isServing = false;

/** From the first request to any router, start-up is over and a conflict stops nothing. */
export function noteServing(): void {
  isServing = true;
}

/**
 * Gives a function to call when a router changes. Express does not tell a router that the app is
 * complete, so `onConflict` is applied once the code that is adding routes has finished its turn.
 * A throw there ends the process before it has read a request.
 */
export function conflictWatcher(registry: Registry): () => void {
  const told = new Set<string>();
  let isDue = false;

  const warn = (message: string): void => {
    if (!told.has(message)) process.emitWarning(message, 'BestmatchWarning');
    told.add(message);
  };
  const startup = new StartupCheck(registry.engine, warn, () => findLostGuards(registry));
  const check = (): void => {
    isDue = false;
    try {
      startup.run();
    } catch (error) {
      if (!isServing && registry.settings.onConflict === 'throw') throw error;
      warn(error instanceof Error ? error.message : String(error));
    }
  };
  return () => {
    if (isDue) return;
    isDue = true;
    setImmediate(check);
  };
}
