import { BestmatchError } from '../errors/error';
import { findConflicts } from '../inspect/conflicts/conflicts';
import { findUnreachable } from '../inspect/conflicts/unreachable';
import type { Engine } from '../engine/engine';

/** One route that hides a thousand others should not fill the log. */
const MOST_SHOWN = 20;

/** Does what `onConflict` says with the conflicts of a table, and with an adapter's own findings. */
export class StartupCheck {
  private readonly told = new Set<string>();

  constructor(
    private readonly engine: Engine<unknown>,
    private readonly warn: (message: string) => void,
    /** What only the adapter can see, such as a guard that no longer runs. */
    readonly findings: () => readonly string[] = () => [],
  ) {}

  /** Call it once the routes are there, and again if more come. It gives each warning once. */
  run(): void {
    const { engine } = this;
    const { onConflict } = engine.settings;
    if (onConflict === 'ignore') return;
    const conflicts = onConflict === 'throw' ? findConflicts(engine) : findUnreachable(engine);
    // An adapter's finding may be a guard that does not run, so none of those is left out.
    const lines = [
      ...this.findings(),
      ...conflicts.slice(0, MOST_SHOWN).map(({ message }) => message),
    ];
    if (conflicts.length > MOST_SHOWN) {
      lines.push(
        `${conflicts.length - MOST_SHOWN} more are not shown. Run 'bestmatch check' for all.`,
      );
    }
    if (onConflict === 'throw' && lines.length > 0) {
      const heading = "The routes conflict, and onConflict is 'throw':";
      throw new BestmatchError('BESTMATCH_CONFLICT', [heading, ...lines].join('\n- '));
    }
    for (const line of lines) {
      if (!this.told.has(line)) this.warn(line);
      this.told.add(line);
    }
  }
}
