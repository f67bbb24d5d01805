import type { Engine } from '../../engine/engine';
import { findAmbiguous } from './ambiguous';
import type { Conflict } from './conflict';
import { findUnreachable } from './unreachable';

export function findConflicts<Handler>(engine: Engine<Handler>): Conflict<Handler>[] {
  return [...findUnreachable(engine), ...findAmbiguous(engine)];
}
