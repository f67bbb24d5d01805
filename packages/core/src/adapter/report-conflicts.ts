import { BestmatchError } from '../errors/error';
import { findConflicts } from '../inspect/conflicts/conflicts';
import { findUnreachable } from '../inspect/conflicts/unreachable';
import type { Engine } from '../table/engine';
import { currentInspection } from '../table/inspection';

/** One route that hides a thousand others should not fill the log. */
const MOST_SHOWN = 20;

/** Does what `onConflict` says, at start-up. `extra` holds the adapter's own findings. */
export function reportConflicts<Handler>(
  engine: Engine<Handler>,
  warn: (message: string) => void,
  extra: readonly string[] = [],
): void {
  const inspection = currentInspection();
  if (inspection) return void inspection.hostFindings.set(engine, extra);
  const { onConflict } = engine.settings;
  if (onConflict === 'ignore') return;
  const conflicts = onConflict === 'throw' ? findConflicts(engine) : findUnreachable(engine);
  // An adapter's finding may be a guard that does not run, so none of those is left out.
  const lines = [...extra, ...conflicts.slice(0, MOST_SHOWN).map(({ message }) => message)];
  if (conflicts.length > MOST_SHOWN) {
    lines.push(
      `${conflicts.length - MOST_SHOWN} more are not shown. Run 'bestmatch check' for all.`,
    );
  }
  if (onConflict === 'warn') for (const line of lines) warn(line);
  else if (lines.length > 0) {
    const heading = "The routes conflict, and onConflict is 'throw':";
    throw new BestmatchError('BESTMATCH_CONFLICT', [heading, ...lines].join('\n- '));
  }
}
