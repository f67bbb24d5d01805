import type { Conflict } from '../analysis/conflicts/conflict';
import { ConflictSearch } from '../analysis/conflicts/conflicts';
import { startUpAllowance as allowance } from '../analysis/examples/budget';
import type { Engine } from '../engine/engine';
import { BestmatchError } from '../errors/error';

/** One route that hides a thousand others should not fill the log. */
const MOST_SHOWN = 20;

const STOPPED_EARLY =
  'The check for conflicts stopped early, since so many routes could take the same requests. ' +
  "Run 'bestmatch check' for a full one, or set onConflict: 'ignore'.";

/** Does what `onConflict` says with the conflicts of a table, and with an adapter's own findings. */
export class StartupCheck {
  private readonly told = new Set<string>();
  private search: ConflictSearch<unknown> | undefined = undefined;

  constructor(
    private readonly engine: Engine<unknown>,
    private readonly warn: (message: string) => void,
    /** What only the adapter can see, such as a guard that no longer runs. */
    readonly findings: () => readonly string[] = () => [],
    /** Findings of the adapter that never stop a start. */
    readonly warnings: () => readonly string[] = () => [],
  ) {}

  /** Routes that all keep their order of adding run as they did, so they have no conflicts. */
  get hasRankedRoutes(): boolean {
    return this.engine.routes.some(({ ordered }) => !ordered);
  }

  /**
   * Call this once the routes are there, and again if more come. A later call looks only at the new
   * routes, and at those that they may hide. Each warning is given once.
   */
  run(): void {
    const { onConflict } = this.engine.settings;
    if (onConflict === 'ignore') return;
    const isStrict = onConflict === 'throw';
    const { findings, isComplete } = this.hasRankedRoutes
      ? (this.search ??= new ConflictSearch(this.engine)).run({ findsTies: isStrict, allowance })
      : { findings: [], isComplete: true };

    // An adapter's finding may be a guard that does not run, so none of those is left out.
    const certain = [
      ...this.findings(),
      ...linesOf(findings.filter(({ atStartUp }) => atStartUp === 'stops')),
    ];
    // These never stop a start.
    const doubts = [
      ...this.warnings(),
      ...linesOf(findings.filter(({ atStartUp }) => atStartUp === 'warns')),
      ...(isComplete ? [] : [STOPPED_EARLY]),
    ];
    for (const line of isStrict ? doubts : [...certain, ...doubts]) {
      if (!this.told.has(line)) this.warn(line);
      this.told.add(line);
    }
    if (isStrict && certain.length > 0) {
      const heading = "The routes conflict, and onConflict is 'throw':";
      throw new BestmatchError('BESTMATCH_CONFLICT', [heading, ...certain].join('\n- '));
    }
  }
}

function linesOf(conflicts: readonly Conflict[]): string[] {
  const lines = conflicts.slice(0, MOST_SHOWN).map(({ message }) => message);
  const left = conflicts.length - lines.length;
  return left > 0
    ? [...lines, `${left} more are not shown. Run 'bestmatch check' for all.`]
    : lines;
}
